"""A table fits a screen, and leaves out nothing that the verdict depends on."""

import re

import pytest
from report_designs import BOOSTS, DESIGNS
from support import ROOT, result, run

from ledcalc.output.brevity import merged
from ledcalc.parts import catalogue

LINES = {"report": 36, "boost": 40}
LIBRARY = f"--library '{ROOT / 'examples' / 'library.csv'}'"
RGB = "--part cat3636 --ma-a 20 --ma-b 15 --ma-c 6 --led-type-a red --led-type-b green"
RGB += " --led-type-c blue"
STRINGS = "--ma 30 --leds 3 --strings 2 --ballast 150 --vf 3.1..3.2"
EXTRAS = f"--max-height 3 --led-type white --ambient -20..70 --logic 3.3 {LIBRARY}"
RICH = [
    RGB,
    f"{RGB} --max-height 1 --logic 3.3 --ma-max 30 --vin 3..5.5 {LIBRARY}",
    *(f"--part {name} --ma 15 --leds 2 --vf 2 {EXTRAS}" for name in ("cat4002a", "set3643")),
    *(f"--part {name} {STRINGS} --vin 3..5.5 {EXTRAS}" for name in BOOSTS),
    *(f"--part {name} --ma 15 --leds 4 --vin 3..5.5 --max-height 2" for name in BOOSTS),
    "--part tps61165 --ma 100 --leds 8 --vin 5..18",
    "--part cat32 --ma 15 --leds 3 --zener 15",
    f"--part lt1932 {STRINGS} --method dc --vmax 3.3 --zener 16 --vin 2.7..6 {EXTRAS}",
]


def words(text):
    return " ".join(text.split())


@pytest.mark.parametrize("design", [*DESIGNS, *RICH])
def test_a_passing_answer_fits_and_keeps_its_warnings_and_gaps(design):
    is_boost = design.split()[1] in BOOSTS and "--ref" not in design
    for command in ("report", "boost") if is_boost else ("report",):
        table, data = run(f"{command} {design}"), result(f"{command} {design}")
        if design in RICH:
            assert table.status == 0, table.out
        if table.status == 0:
            assert len(table.out.splitlines()) <= LINES[command], table.out
        text = words(table.out)
        for finding in data["findings"]:
            if finding["rule"] != "erratum":
                head = f"{finding['severity']} {finding['rule']}"
                assert head in text or f"Note: {finding['message']}" in text
        assert all(gap in text for gap in data[command].get("unchecked", ()))
        defaults = text.partition("Defaults: ")[2]
        assert all(f"{key} " in defaults for key in data[command]["defaults"])


def test_the_designs_have_every_part():
    assert {design.split()[1] for design in DESIGNS} == set(catalogue.names())


@pytest.mark.parametrize("command", LINES)
def test_verbose_shows_every_finding_and_remark_whole(command):
    data = result(f"{command} {RICH[-1]}")
    text = words(run(f"{command} {RICH[-1]} --verbose").out)
    assert all(finding["message"] in text for finding in data["findings"])
    assert all(remark in text for remark in data[command]["remarks"])
    assert "--verbose" not in text
    assert run(f"{command} {RICH[-1]}").out.endswith("Add --verbose for the rest.\n")


@pytest.mark.parametrize(
    ("line", "phrase", "bears"),
    [
        ("report --part lt1932 --ma 15", "LB2016B100", False),
        ("boost --part lt1932 --ma 15", "LB2016B100", False),
        ("pump --part cat3636 --ma 20", "two capacitors", False),
        ("report --part cat3636 --ma 20", "an eighth", False),
        ("report --part cat3636 --ma 1.25", "an eighth", True),
        ("report --part cat3636 --ma-a 20 --ma-b 4", "next address", False),
        ("report --part cat3647 --ma 20", "The features", None),
        ("report --part cat3604v --ma 28", "The features", True),
        ("report --part cat32 --ma 15", "gain of 255;", False),
        ("report --part cat32 --ma 15 --rset 1700", "gain of 255;", True),
    ],
)
def test_an_erratum_is_shown_only_where_it_bears(line, phrase, bears):
    assert (phrase in words(run(line).out)) == bool(bears)
    in_data = any(phrase in finding["message"] for finding in result(line)["findings"])
    assert in_data == (bears is not None)


def test_one_current_has_one_row_with_its_worst_case():
    table = run("report --part cat32 --ma 15").out
    (row,) = re.findall(r"(?im)^(?:\w+ )?current.*", table)
    # The band is that of Table 4; 20 mA is the recommended maximum.
    assert words(row) == "LED current 15 mA 12.38 to 17.68 mA 5 to 20 mA nom. 5 mA"
    assert "mA; typically " in table


def test_a_step_that_is_asked_for_shows_every_point():
    def supplies(flags):
        return re.findall(r"(?m)^ (\d\.\d\d)  dcm", run(f"boost --part cat32 --ma 15 {flags}").out)

    assert supplies("") == ["3.00", "3.60", "4.20"]
    assert len(supplies("--step 0.1")) == 13


def test_only_texts_that_differ_in_one_name_are_merged():
    assert merged(["No fit for a.", "Other.", "No fit for b.", "Other."]) == [
        "No fit for a and b.",
        "Other.",
    ]
    for texts in (["It is 3 V.", "It is 4 V."], ["Bank A is red.", "Bank B is blue."]):
        assert merged(texts) == texts
