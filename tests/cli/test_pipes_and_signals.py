"""Closed pipes, a full disk and Ctrl-C, in a real process."""

import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

LEDCALC = [sys.executable, "-m", "ledcalc"]


ENDLESS = [
    *LEDCALC,
    *["sweep", "--part", "cat32", "--ma", "15", "--axis", "vin=3..4:1e9", "--format", "csv"],
]
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and terminals")


@posix
@pytest.mark.parametrize("line", ["parts", "parts --toml", "rset --help", "--version"])
def test_a_pipe_that_is_closed_before_any_output_gives_141(line):
    reader, writer = os.pipe()
    os.close(reader)
    process = subprocess.run([*LEDCALC, *line.split()], stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (process.stderr, process.returncode) == (b"", 141)


@posix
def test_a_closed_pipe_is_quiet():
    with subprocess.Popen(ENDLESS, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert (process.stderr.read(), process.wait()) == (b"", 141)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_one_message():
    with Path("/dev/full").open("w") as full:
        process = subprocess.run(
            [*LEDCALC, "parts"], stdout=full, stderr=subprocess.PIPE, text=True
        )
    assert (process.returncode, process.stderr.count("\n")) == (2, 1)


@posix
def test_long_work_shows_progress_on_a_terminal_and_stops_on_ctrl_c():
    ours, theirs = os.openpty()
    command = [*LEDCALC, *["montecarlo", "--part", "cat32", "--ma", "15", "--samples", "1e9"]]
    with subprocess.Popen(
        command,
        stdout=subprocess.PIPE,
        stderr=theirs,
        env=os.environ | {"TERM": "xterm"},
        # A background job inherits an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        os.close(theirs)
        seen = b""
        while b"%" not in seen:
            seen += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        assert (process.stdout.read(), process.wait()) == (b"", 130)
    seen += os.read(ours, 100_000)
    os.close(ours)
    assert b"Drawing boards" in seen and b"Traceback" not in seen
    assert seen.rindex(b"\x1b[?25h") > seen.rindex(b"\x1b[?25l")  # the cursor is shown again
