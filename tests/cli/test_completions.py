import os
import re
import select
import shutil
import subprocess

import pytest
from support import ROOT, run

FILES = {"bash": "ledcalc.bash", "zsh": "_ledcalc", "fish": "ledcalc.fish"}
SHELLS = {
    "bash": (["bash", "--norc", "-i"], "source {}"),
    "zsh": (["zsh", "-f", "-i"], "autoload compinit; compinit -uD; source {}"),
}
TYPED = {
    "mont": "montecarlo",
    "rset --pai": "--pair",
    "rset --part cat364": "cat3647",
    "rset --part=set": "set3643",
    "rset --series E19": "E192",
    "pump --direction ri": "rising",
    "check --ignore drop": "dropout",
    "battery --cell nim": "nimh",
    "parts set": "set3643",
    "completion fi": "fish",
    "check boa": "board.csv",
    "pump --from boa": "board.csv",
    "rset --part boa": "board.csv",
}


@pytest.mark.parametrize("shell", FILES)
def test_the_scripts_are_not_stale(shell):
    """To renew one: ledcalc completion SHELL > completions/FILE"""
    assert (ROOT / "completions" / FILES[shell]).read_text() == run(f"completion {shell}").out


def need(shell):
    if not shutil.which(shell):
        pytest.skip(f"{shell} is not installed")
    return ROOT / "completions" / FILES[shell]


@pytest.mark.parametrize("shell", SHELLS)
def test_a_tab_in_a_real_shell(shell, tmp_path):
    """`ledcalc` is a function here that echoes its last word, so no Python can have helped."""
    script, (command, load) = need(shell), SHELLS[shell]
    (tmp_path / "board.csv").touch()
    ours, theirs = os.openpty()
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    environment = {"PATH": os.environ["PATH"], "TERM": "vt100", "HOME": str(tmp_path)}
    process = subprocess.Popen(
        command, cwd=tmp_path, env=environment, start_new_session=True, **streams
    )

    def enter(keys):
        os.write(ours, f"{keys}\n".encode())
        seen = b""
        while not (answer := re.search(rb"<<([\w.=-]+)>>", seen)):
            assert select.select([ours], [], [], 60)[0], seen
            seen += os.read(ours, 1000)
        return answer[1].decode().removeprefix("--part=")

    try:
        enter(
            f"{load.format(repr(str(script)))}; " + 'ledcalc() { echo "<<${@: -1}>>"; }; ledcalc go'
        )
        assert {typed: enter(f"ledcalc {typed}\t") for typed in TYPED} == TYPED
    finally:
        process.kill()
        process.wait()
        os.close(ours)
        os.close(theirs)


def test_fish(tmp_path):
    (tmp_path / "board.csv").touch()
    for typed, expected in TYPED.items():
        script = f"source '{need('fish')}'; complete -C 'ledcalc {typed}'"
        output = subprocess.check_output(["fish", "-N", "-c", script], cwd=tmp_path, text=True)
        assert output.split()[0].removeprefix("--part=") == expected
