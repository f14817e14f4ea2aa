"""Parsing, help and suggestions."""

import re
import subprocess
import sys

import pytest
from support import ROOT, refusal, result, run

from ledcalc.cli import app
from ledcalc.design.document import GROUPS, KEYS

RSET = "rset --part cat3647 --ma 20"


def test_only_the_public_names_of_typer_are_used():
    code = "".join(path.read_text("utf-8") for path in (ROOT / "src").rglob("*.py"))
    public = {"Typer", "Option", "Argument", "Context", "Exit", "TyperException"}
    assert set(re.findall(r"\btyper\.(\w+)", code)) <= public
    assert "from typer" not in code


def test_only_the_command_that_is_run_is_loaded():
    script = (
        f"import sys; from ledcalc.cli import app; app.run({RSET.split()}); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], encoding="utf-8")
    assert re.findall(r"ledcalc\.cli\.commands\.(\w+)", loaded) == ["rset"]


def test_the_help_lists_each_key_under_its_group():
    sections = dict(re.findall(r"(?m)^(\w.*):\n((?:  .*\n)+)", run("check --help").out))
    for key in KEYS.values():
        assert re.search(rf"(?m)^  {key.flags[0]}\b", sections[GROUPS[key.group]]), key.name


def test_a_flag_that_the_help_leaves_out_still_works():
    assert "--cout" not in run("rset --help").out
    assert result(f"{RSET} --cout=2u2")["design"]["cout"] == 2.2e-6


def test_repeats_switches_and_values_that_look_like_flags():
    line = "check --part cat3636 --ma 5 --ma 20 --ambient -40..85 --ref cin=C1 --refs cout=C2"
    design = result(f"{line} --lockout --no-lockout")["design"]
    assert (design["ma"], design["ambient"], design["lockout"]) == (20, [-40, 85], False)
    assert design["refs"] == {"cin": "C1", "cout": "C2"}
    assert "unknown part '--help'" in refusal("rset --part --help")
    assert "--odd.toml: cannot read" in refusal("check -- --odd.toml")


@pytest.mark.parametrize("line", ["bom", f"{RSET} extra", f"{RSET} --pair=1", "--ma 20 rset"])
def test_other_mistakes_point_to_the_help(line):
    assert re.search(r"see `ledcalc (\w+ )?--help`", refusal(line))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *(("--current", "--ma"), ("--iled", "--ma"), ("--ILED", "--ma"), ("-ma", "--ma")),
        *(("--temp", "--ambient"), ("--temperature", "--ambient"), ("--vbat", "--vin")),
        *(("--ma_max", "--ma-max"), ("--led-current", "--ma"), ("--inductr", "--inductor")),
    ],
)
def test_a_usual_name_for_a_flag_gets_a_suggestion(typed, meant):
    assert f"did you mean {meant}?" in refusal(f"{RSET} {typed} 20")
    assert f"did you mean {meant}?" in refusal(f"{RSET} {typed}=20")


def test_a_flag_that_the_command_lacks_is_not_suggested():
    assert "see `ledcalc parts --help`" in refusal("parts --current 20")


@pytest.mark.parametrize(("typed", "meant"), [("current", "ma"), ("temp", "ambient")])
def test_a_usual_name_for_a_key_gets_a_suggestion(typed, meant):
    design = f'[design]\npart = "cat32"\n{typed} = 20\n'
    assert f"did you mean '{meant}'?" in refusal("check -", stdin=design)


@pytest.mark.parametrize("name", ["", *app.COMMANDS])
def test_the_short_help_fits_a_screen(name):
    text = run(f"{name} -h", encoding="ascii").out
    assert text.count("\n") <= 30 and max(map(len, text.splitlines())) <= 80
    assert "Example:" in text and "--help" in text


@pytest.mark.parametrize("flag", ["-h", "--help"])
@pytest.mark.parametrize(
    ("name", "ma", "leds"),
    [
        ("boost", "all strings together", "in each string"),
        ("compare", "Each LED's current, whatever", "LEDs in all, whatever"),
        ("rset", "a boost: all strings", "a boost: in each string"),
    ],
)
def test_the_help_says_what_ma_and_leds_mean(flag, name, ma, leds):
    text = run(f"{name} {flag}", columns=80).out
    assert re.search(rf"(?m)^  --ma MA .*{ma}", text)
    assert re.search(rf"(?m)^  --leds N .*{leds}", text)
