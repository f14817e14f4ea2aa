"""Each report format, and users' text staying text in it."""

import csv
import io
import re
from urllib.parse import unquote
from xml.etree import ElementTree

import pytest
from boards import writers
from boards.circuits import GOOD, changed
from support import ROOT, run

from ledcalc.findings.names import BOARD_RULES, DESIGN_RULES, FILE_RULES

BAD = changed(GOOD["cat32"], R1="1k69", C1="1uF", C2="1uF Y5V")
REF = "=R[/x]<&%0A,::\x1b[31m\ufffe1"
HOSTILE = {REF if ref == "R1" else ref: item for ref, item in BAD.items()}
HOSTILE[REF] = HOSTILE[REF]._replace(value="x\n::error::]]>", footprint="Resistor")


def report(form, board=BAD, path="-"):
    text = writers.kicad9(board).replace("\\u001b", "\x1b")
    if path != "-":
        path.write_text(text, "utf-8")
    return run(f"check --ma 15 --format {form}", path, stdin=text)


def test_github_annotations(tmp_path):
    path = tmp_path / "50%,a.kicad_pcb"
    outcome = report("github", path=path)
    *lines, last = outcome.out.splitlines()
    assert (outcome.status, last) == (1, "Failed: 1 driver, 1 error, 2 warnings, 1 note")
    commands = [re.fullmatch(r"::(\w+) ([^:]*)::(.*)", line).groups() for line in lines]
    assert [command[0] for command in commands] == ["error", "warning", "warning", "notice"]
    properties = dict(pair.split("=") for pair in commands[0][1].split(","))
    assert unquote(properties["file"]) == str(path)
    assert properties["title"] == "current-target (R1)"
    assert "1k69" in path.read_text("utf-8").split("\n")[int(properties["line"]) - 1]
    assert "11.2%25 under" in commands[0][2]


def test_junit():
    root = ElementTree.fromstring(report("junit").out)
    cases = root.findall("testsuite/testcase")
    failed = [case.get("name") for case in cases if case.find("failure") is not None]
    assert failed == ["R1 current-target"]
    assert (root.get("tests"), root.get("failures")) == (str(len(cases)), "1")
    strict = ElementTree.fromstring(report("junit --strict").out)
    assert len(strict.findall(".//failure")) == 3


def test_junit_names_are_unique_and_a_clean_board_is_not_an_empty_suite():
    out = run("check --part cat3647 --ma 20 --vin 1..7 --ambient -60..120 --format junit").out
    names = [case.get("name") for case in ElementTree.fromstring(out).iter("testcase")]
    assert "ambient-range #2" in names
    assert len(set(names)) == len(names)
    clean = ElementTree.fromstring(report("junit", GOOD["cat32"]).out)
    assert (clean.get("tests"), clean.get("failures")) == ("1", "0")


@pytest.mark.parametrize("form", ["table", "toml", "json", "csv", "github", "junit"])
def test_no_format_passes_a_control_character_or_starts_a_command(form):
    outcome = report(form, HOSTILE)
    assert outcome.status == 1
    assert "\x1b" not in outcome.out + outcome.err
    assert "[/x]" in outcome.out + outcome.err
    assert not re.search(r"(?m)^\s*::error::", outcome.out + outcome.err)


def test_hostile_text_reads_back_from_xml_and_is_no_formula_in_csv():
    root = ElementTree.fromstring(report("junit", HOSTILE).out)
    assert any("::error::]]>" in failure.get("message") for failure in root.iter("failure"))
    rows = csv.DictReader(io.StringIO(run("bom - --format csv", stdin="Ref,Value\nR1,=1+1\n").out))
    assert next(rows)["value"] == "'=1+1"


@pytest.mark.parametrize("columns", [60, 80])
@pytest.mark.parametrize("command", ["check", "bom"])
def test_tables_fit(command, columns):
    out = run(f"{command} -", stdin=writers.kicad9(BAD), columns=columns, encoding="ascii").out
    assert "1.69 kOhm" in out
    assert max(map(len, out.splitlines())) <= columns


def test_the_manual_lists_every_rule():
    page, _ = (ROOT / "docs" / "rules.md").read_text("utf-8").split("## Captures")
    listed = dict(re.findall(r"(?m)^\| `([a-z-]+)` \| (.*) \|$", page))
    assert listed == DESIGN_RULES | BOARD_RULES | FILE_RULES


def test_github_paths_count_from_the_workspace(files, tmp_path, monkeypatch):
    files({"hw/b.kicad_pcb": writers.kicad9(BAD)})
    monkeypatch.chdir("hw")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path))
    for path in ("b.kicad_pcb", "../hw/./b.kicad_pcb", tmp_path / "hw" / "b.kicad_pcb"):
        assert "::error file=hw/b.kicad_pcb," in run("check --ma 15 --format github", path).out


def test_github_gets_the_worst_first():
    board = changed(BAD, C2="1uF 10V X7R")
    titles = re.findall(r"title=([a-z-]+)", report("github --strict", board).out)
    assert titles[:3] == ["capacitor-rating", "current-target", "capacitor-value"]


def test_junit_shows_warnings_in_gitlab_and_a_summary_in_the_log():
    outcome = report("junit")
    skipped = [element.text for element in ElementTree.fromstring(outcome.out).iter("skipped")]
    assert len(skipped) == 2
    assert all("warning: " in text and text in outcome.err for text in skipped)
    assert outcome.err.splitlines()[-1] == "Failed: 1 driver, 1 error, 2 warnings, 1 note"
