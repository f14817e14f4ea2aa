"""A BOM must agree with the board whose nets it borrows."""

import pytest
from boards import writers
from boards.circuits import GOOD, Item, changed, plug, two
from support import result, rules

BOOST = GOOD["cat32"]
LEDS = ("D1", "D2", "D3", "D4")
CONFLICT = {"value-conflict": "warning"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {}),
        ({"U1": "LT1932"}, {"value-conflict": "error"}),
        ({"U1": "CAT32"}, {}),
        ({"D2": None}, {"component-missing": "error"}),
        (dict.fromkeys(LEDS), {}),
        *(({"D2": value}, CONFLICT) for value in ("10k", "100nF", "Red")),
        *(({"D2": value}, {}) for value in ("6500K", "LED", "Cool white")),
        ({"C2": "2.2uF 16V X7R"}, CONFLICT),
        ({"C2": "1uF 25V X7R"}, {}),
        ({"C2": "1uF 16V X7R 1206"}, CONFLICT),
        ({"C2": {"footprint": "C_1206_3216Metric"}}, CONFLICT),
        ({"R1": {"footprint": "R0805"}}, CONFLICT),
        ({"R1": {"footprint": "RESC1608X55N"}}, {}),
        ({"R9": "47k"}, {}),
    ],
)
def test_what_a_bom_may_not_change(files, changes, expected):
    board = changed(BOOST, **{led: {"footprint": "LED_0603"} for led in LEDS})
    rows = (f"{ref},{i.value},{i.footprint}\n" for ref, i in changed(board, **changes).items())
    files({"b.kicad_pcb": writers.kicad9(board), "b.csv": "Ref,Value,Footprint\n" + "".join(rows)})
    assert rules(result("check b.kicad_pcb b.csv --ma 15")) == expected


def bom_of(board):
    return "Ref,Value\n" + "".join(f"{ref},{item.value}\n" for ref, item in board.items())


@pytest.mark.parametrize("line", ["", "a.csv", "a.csv b.kicad_pcb"])
def test_the_files_of_different_designs_are_not_compared(files, line):
    start = '[[design]]\npart = "cat32"\n'
    designs = f'{start}ma = 15\nboard = "a.csv"\nrefs = {{ rset = "R1" }}\n'
    designs += f'{start}ma = 10\nboard = "b.kicad_pcb"\n'
    other = writers.kicad9(changed(BOOST, R1="2k26 1%"))
    files({"d.toml": designs, "a.csv": bom_of(BOOST), "b.kicad_pcb": other})
    assert rules(result(f"check d.toml {line}")) == {}


@pytest.mark.parametrize("change", [{"C2": "2.2uF 16V X7R"}, {"C2": None}, {"D2": None}])
def test_a_difference_names_the_board(files, change):
    files({"b.kicad_pcb": writers.kicad9(BOOST), "b.csv": bom_of(changed(BOOST, **change))})
    findings = result("check b.kicad_pcb b.csv --ma 15")["findings"]
    (fault,) = (finding for finding in findings if finding["severity"] != "note")
    assert "in b.kicad_pcb" in fault["message"]


@pytest.mark.parametrize(("ohms", "fails"), [("1k5 1%", False), ("2k26 1%", True)])
def test_a_bom_that_is_checked_alone_has_the_nets_of_its_design(files, ohms, fails):
    design = '[design]\npart = "cat32"\nma = 15\nboard = ["a.kicad_pcb", "a.csv"]\n'
    bom = bom_of(changed(BOOST, R1=ohms))
    files({"d.toml": design, "a.csv": bom, "a.kicad_pcb": writers.kicad9(BOOST)})
    document = result("check d.toml a.csv")
    assert [driver["file"] for driver in document["check"]["drivers"]] == ["a.csv"]
    assert set(rules(document)) == ({"current-target", "value-conflict"} if fails else set())


LINKED = changed(BOOST, L1=two("6.8uH 600mA", "N5", "N1"), R5=two("0R", "N10", "N5"))
MISSING = {"component-missing": "error"}


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, {}),
        ({"R5": {"dnp": True}}, MISSING),
        ({"R5": {"dnp": True}, "C5": two("1uF 10V X5R", "N5", "GND")}, MISSING),
        ({"R5": {"dnp": True}, "J1": plug("N5", "GND")}, {}),
        ({"R5": {"dnp": True}, "R6": two("0R", "N10", "N5")}, {}),
    ],
)
def test_an_inductor_needs_its_feed(files, changes, expected):
    files({"b.kicad_pcb": writers.kicad9(changed(LINKED, **changes))})
    assert rules(result("check b.kicad_pcb --ma 15")) == expected


@pytest.mark.parametrize("link", [None, "DNP"])
def test_a_bom_must_fit_the_feed_of_the_inductor(files, link):
    files({"b.kicad_pcb": writers.kicad9(LINKED), "b.csv": bom_of(changed(LINKED, R5=link))})
    assert rules(result("check b.kicad_pcb b.csv --ma 15")) == MISSING


@pytest.mark.parametrize(
    ("changes", "expected"),
    [({}, {}), ({"Q1": None}, MISSING), ({"R5": "1R"}, CONFLICT), ({"R6": "10R"}, {})],
)
def test_switches_and_links_are_compared(files, changes, expected):
    switch = Item("2N7002", (("1", "G", "N12"), ("2", "S", "GND"), ("3", "D", "N31")), "SOT-23")
    board = changed(LINKED, R1="3k74 1%", R2=two("2k49 1%", "N30", "N31"), Q1=switch)
    board |= {"R6": two("0R", "N10", "N6"), "J1": plug("N6", "GND")}  # another circuit's link
    files({"b.kicad_pcb": writers.kicad9(board), "b.csv": bom_of(changed(board, **changes))})
    assert rules(result("check b.kicad_pcb b.csv --ma 15")) == expected
