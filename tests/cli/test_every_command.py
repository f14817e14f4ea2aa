"""What every command does alike."""

import csv
import re
import shlex
import subprocess
import sys
import tomllib

import pytest
from support import refusal, result, run

from ledcalc import files
from ledcalc.cli import app
from ledcalc.parts import catalogue

LEDCALC = [sys.executable, "-m", "ledcalc"]
PLOTTED = [
    "pump --part cat3636 --ma-a 20 --ma-b 10 --vin 2..5.5",
    "pump --part cat3647 --ma 30 --vf 9 --vin 3",
    "boost --part cat32 --ma 20 --leds 2 --vin 2..7",
    "dim --part cat3647 --ma 20 --to 50%",
    "dim --part cat3636 --to 5mA",
    "dim --part cat3604v",
    "dim --part cat3604v --ma 20 --pwm 200 --duty 50",
    "dim --part cat32",
    "dim --part cat32 --ma 15 --method rset-pwm --vmax 3.3 --duty 20",
    "dim --part cat32 --ma 15 --method dc --vmax 3.3",
    "dim --part cat32 --ma 15 --method logic --low 5",
    "program --part cat3636 --ma-a 20 --ma-b 10 --ma-c 4 --lockout",
    "program --part cat3636 --ma-a off",
    "program --part set3643 --to 25%",
    "montecarlo --part cat32 --ma 15 --samples 1000 --ma-min 14",
    "battery --part cat3647 --ma 20 --esr 0.3",
    "battery --part cat3647 --ma 20 --cell nimh",
    "compare --leds 4 --ma 20 --vin 3..4.2",
    "compare --leds 40 --ma 20 --vin 3.3",
]
LINES = [
    "parts",
    "parts cat32",
    "parts set3643",
    "rset --part cat32 --ma 17 --pair",
    "check --part cat3647 --ma 40",
    "sweep --part cat32 --axis ma=5..45:3 --axis inductor=1u..10u:2",
    *PLOTTED,
]


def numbers(text):
    return set(re.findall(r"\d+(?:\.\d+)?", text))


@pytest.mark.parametrize("line", LINES)
def test_every_format(line):
    toml, as_json, as_csv = (run(f"{line} --format {form}") for form in ("toml", "json", "csv"))
    assert toml.toml == as_json.json
    assert toml.toml["schema"] == 1 and isinstance(toml.toml["findings"], list)
    assert not re.search(r"= -?(nan|inf)|\.\d*[1-9]\d{6}", toml.out)
    assert toml.status == as_json.status == as_csv.status
    assert len({len(row) for row in csv.reader(as_csv.out.splitlines())}) <= 1


@pytest.mark.parametrize("line", LINES)
@pytest.mark.parametrize(("columns", "encoding"), [(80, "utf-8"), (60, "cp1252"), (40, "ascii")])
def test_tables_fit_and_cut_no_number(line, columns, encoding):
    narrow = run(line, columns=columns, encoding=encoding).out
    assert max(map(len, narrow.splitlines())) <= columns
    assert numbers(narrow) == numbers(run(line, columns=200).out)
    assert "\\" not in narrow and "…" not in narrow


@pytest.mark.parametrize("line", PLOTTED)
def test_plots(line, tmp_path):
    plain = run(f"{line} --toml")
    plotted = run(f"{line} --toml --plot --plot-file", tmp_path / "a.svg")
    assert (plotted.status, plotted.out) == (plain.status, plain.out)
    assert len(plotted.err.splitlines()) > 8 and max(map(len, plotted.err.splitlines())) <= 80
    assert "</svg>" in (tmp_path / "a.svg").read_text("utf-8")


def test_the_pump_plot_has_both_directions_and_its_modes(tmp_path):
    picture = run(
        "pump --part cat3647 --ma 20 --plot --plot-file", tmp_path / "a.PNG", encoding="ascii"
    )
    assert all(word in picture.out.partition("Efficiency, %")[2] for word in ("rising", "1.33x"))
    assert (tmp_path / "a.PNG").read_bytes().startswith(b"\x89PNG")
    assert ".svg or .png" in refusal("pump --part cat3647 --ma 20 --plot-file a.pdf")


@pytest.mark.parametrize("name", app.COMMANDS)
def test_help_has_an_example(name):
    outcome = run(f"{name} --help", encoding="ascii")
    assert outcome.status == 0
    assert re.search(rf"Example:\n  .*ledcalc {name}", outcome.out, re.DOTALL)
    assert max(map(len, outcome.out.splitlines())) <= 80


@pytest.mark.parametrize(
    "name", sorted(set(app.COMMANDS) - {"check", "bom", "replay", "completion"})
)
def test_the_examples_in_help_run(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"(?m)^  ledcalc (.*)", run(f"{name} --help").out)
    assert examples and all(run(example).status in (0, 1) for example in examples)


def test_version():
    assert re.fullmatch(r"ledcalc \d+\.\d+\.\d+\n", run("--version").out)


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("rest", "did you mean 'rset'"),
        ("rset --part cat32 --maa 20", "did you mean --ma?"),
        ("rset --part cat32 --ma", "requires an argument"),
        ("rset --ma 20", "give --part"),
        ("rset --part cat32", "add --ma, or --rset"),
        ("rset --part cat32 --ma 20 --format xml", "unknown format"),
        ("rset --part cat32 --ma 20 --format json --toml", "disagree"),
        ("pump --part cat32 --ma 20", "the boost command"),
        ("boost --part cat3647 --ma 20", "the pump command"),
        ("program --part cat3604v --ma 20", "the dim command"),
        ("check -", "empty"),
        ("rset --from missing.toml", "missing.toml: cannot read"),
        ("rset --from .", "folder"),
        ("program --part cat3647 --vcd .", "folder"),
        ("program --part cat3647 --vcd missing/a.vcd", "cannot write"),
    ],
)
def test_bad_input_gets_one_message(line, says):
    assert says in refusal(line)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyboardInterrupt), files.writing(tmp_path / "a") as stream:
        stream.write(b"half")
        raise KeyboardInterrupt
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_bug_exits_70(monkeypatch, capsys):
    monkeypatch.delenv("LEDCALC_DEBUG", raising=False)
    monkeypatch.setattr(catalogue, "find", lambda name: 1 / 0)
    assert app.run(["parts", "cat32"]) == 70
    assert "bug in ledcalc" in capsys.readouterr().err


def test_users_text_stays_text(tmp_path):
    name = "=[bold]X[/x]\\u001b[2J\\n.end $x^$ <b>"
    source = (catalogue.FOLDER / "cat32.toml").read_text("utf-8")
    (tmp_path / "p.toml").write_text(source.replace('"CAT32"', f'"{name}"'), "utf-8")
    part = shlex.quote(str(tmp_path / "p.toml"))
    deck, svg = tmp_path / "a.cir", tmp_path / "a.svg"
    table = run(f"boost --ma 15 --part {part} --plot --spice", deck, "--plot-file", svg).out
    assert "=[bold]X[/x]\\x1b[2J\\n.end" in table and "\x1b" not in table
    assert deck.read_text().count("\n.end") == 1
    assert "$x^$ &lt;b&gt;" in svg.read_text("utf-8")
    rows = list(csv.DictReader(run(f"parts {part} --format csv").out.splitlines()))
    assert rows[0]["source"].startswith("'=[bold]")
    assert result(f"parts {part}")["parts"][0]["name"] == tomllib.loads(f'a="{name}"')["a"].lower()
    assert "\x1b" not in refusal("rset --part", "\x1b[2J")


@pytest.mark.parametrize("flags", ["", "--toml"])
def test_rset_imports_nothing_heavy(flags):
    command = [sys.executable, "-X", "importtime", *LEDCALC[1:], "rset", *flags.split()]
    process = subprocess.run([*command, "--part", "cat3647", "--ma", "20mA"], capture_output=True)
    imported = set(re.findall(r"\| +(\w+)", process.stderr.decode()))
    assert process.returncode == 0 and "typer" in imported
    assert not imported & {"numpy", "pint", "matplotlib", "plotext", *(["rich"] if flags else [])}
    assert b"ledcalc.design.kinds.stage" not in process.stderr
