"""A component is its footprint: repeated designators, panels, renamed copies and kinds."""

import pytest
from boards import writers
from boards.circuits import GOOD, MA, changed, two
from boards.writers import currents, found
from support import result, rules

from ledcalc.boards.components.kinds import kind_of
from ledcalc.boards.records import Component, Pin

BOOST = GOOD["cat32"]
REFS = "--ref driver=U1,rset=R1,cout=C2"
NAMINGS = ("{ref}", "Board_{n}-{ref}", "{ref}_{n}", "{letter}{ref}", "{ref}{LETTER}", "B{n}_{ref}")


def panel(*boards, refs="{ref}", nets="Board_{n}-{net}", writer=writers.kicad9):
    """The boards in one file, with their designators and nets renamed."""
    texts = []
    for n, board in enumerate(boards):
        names = {"n": n, "letter": "lrm"[n], "LETTER": "ABC"[n]}
        renamed = {
            refs.format(ref=ref, **names): item._replace(
                pins=tuple((*pin, net and nets.format(net=net, n=n)) for *pin, net in item.pins)
            )
            for ref, item in board.items()
        }
        texts.append(writer(renamed).split("\n"))
    return "\n".join([*texts[0][:-2], *(line for text in texts[1:] for line in text[1:-2]), ")"])


@pytest.mark.parametrize("refs", NAMINGS)
@pytest.mark.parametrize("flags", ["", REFS, "--ref rset=R1"])
def test_each_board_is_checked_on_its_own_nets(refs, flags):
    line = f"check - --part cat32 --ma 15 {flags}"
    assert result(line, stdin=panel(BOOST, BOOST, refs=refs))["findings"] == []
    document = result(line, stdin=panel(BOOST, changed(BOOST, R1="3k 1%"), refs=refs))
    assert [ma for _, ma in currents(document)] == [15, 7.5]
    assert rules(document) == {"current-target": "error"}


@pytest.mark.parametrize("part", GOOD)
@pytest.mark.parametrize("writer", [writers.kicad9, writers.kicad4])
@pytest.mark.parametrize("nets", ["Board_{n}-{net}", "{net}"])
def test_identical_copies_are_reported_once(part, writer, nets):
    text = panel(*[GOOD[part]] * 3, nets=nets, writer=writer)
    document = result(f"check - --ma {MA[part]}", stdin=text)
    assert rules(document) == {}
    assert [driver["copies"] for driver in document["check"]["drivers"]] == [3]


@pytest.mark.parametrize("refs", NAMINGS)
def test_a_fault_of_every_copy_is_reported_once(refs):
    bad = changed(BOOST, C1=None)
    (finding,) = result("check - --ma 15", stdin=panel(bad, bad, refs=refs))["findings"]
    assert finding["rule"] == "component-missing"
    assert "The same is found at" in finding["message"]


def test_a_pasted_copy_keeps_its_own_fault():
    text = panel(BOOST, changed(BOOST, R1="330R 1%"), nets="{net}")
    assert rules(result("check - --ma 15", stdin=text))["led-current-rating"] == "error"


def test_a_copy_does_not_borrow_a_component_that_it_lacks():
    text = panel(BOOST, changed(BOOST, R1={"dnp": True}))
    assert rules(result(f"check - --ma 15 {REFS}", stdin=text))["rset-open"] == "error"
    bom = "Ref,Value\nU1,CAT32\nR1,1k5\nU1_2,CAT32\n"
    document = result("check - --ma 15 --ref driver=U1,rset=R1", stdin=bom)
    assert "R1_2" in found(document, "ref-missing")[0]["message"]


@pytest.mark.parametrize(
    ("second", "ma", "severity"),
    [("1k5 1%", 30, "warning"), ("3k 1%", 22.5, "error"), ("DNP", 15, None)],
)
def test_two_footprints_with_one_name_are_two_components(second, ma, severity):
    text = writers.kicad9(changed(BOOST, R77=two(second, "N30", "GND"))).replace("R77", "R1")
    document = result(f"check - {REFS}", stdin=text)
    assert currents(document) == [("U1", ma)]
    assert rules(document).get("ref-duplicate") == severity


@pytest.mark.parametrize("refs", NAMINGS[:3])
def test_a_bom_borrows_the_nets_of_its_panel(refs, files):
    bom = writers.bom(changed(BOOST, C2="1uF 10V X7R"))
    files({"p.kicad_pcb": panel(BOOST, BOOST, refs=refs), "bom.csv": bom})
    document = result("check p.kicad_pcb bom.csv --ma 15")
    assert [(f["rule"], f["file"]) for f in document["findings"]] == [
        ("capacitor-rating", "bom.csv")
    ]


@pytest.mark.parametrize(
    ("ref", "value", "footprint", "kind"),
    [
        ("rC2", "1u", "", "capacitor"),
        ("R7", "1uF", "", "capacitor"),
        ("C7", "1k5", "Resistor_SMD:R_0603_1608Metric", "resistor"),
        ("R7", "1u", "Capacitor_SMD:C_0402_1005Metric", "capacitor"),
        ("C7", "1uF", "R_0603", "capacitor"),
        ("R7", "1k5", "C_0603", "resistor"),
        ("L7", "White", "LED_0603", "led"),
        ("L7", "600ohm ferrite bead", "", "bead"),
        ("L7", "6.8uH", "R_0805", "inductor"),
        ("LC2", "1uF", "", "capacitor"),
        ("CR1", "MBR0520", "D_SOD-123", "rectifier"),
        ("Z3", "6u8H", "L_1210", "inductor"),
        ("Board_0-D3", "White", "", "led"),
        ("U$4", "1k5", "R0603", "resistor"),
        ("U2_R5", "1k5", "", "resistor"),
        ("E1", "RC0603FR-071K5L", "", "resistor"),
        ("E1", "GRM188R71E105KA12D", "0603", "capacitor"),
        ("D7", "MMSZ5240B", "D_SOD-123", "zener"),
        ("D7", "CMHZ5248B", "D_SOD-123", "zener"),
        ("D7", "SS14", "D_SMA", "rectifier"),
        ("RV1", "10k", "", "adjustable"),
    ],
)
def test_the_kind_follows_all_the_evidence(ref, value, footprint, kind):
    texts = (("value", value), ("footprint", footprint))
    pins = (Pin("1", "", "A"), Pin("2", "", "B"))
    assert kind_of(Component(ref, 1, texts, pins=pins)) == kind
    assert kind_of(Component(ref, 1, texts)) == kind


@pytest.mark.parametrize("refs", NAMINGS)
@pytest.mark.parametrize(
    ("driver", "flags", "expected"),
    [
        ("CAT4240", REFS, {"driver-mismatch": "error"}),
        ({"dnp": True}, REFS, {"ref-not-fitted": "error"}),
        ("CAT4240", "", {"not-checked": "warning"}),
    ],
)
def test_every_copy_must_have_its_driver(refs, driver, flags, expected):
    text = panel(BOOST, changed(BOOST, U1=driver), refs=refs)
    assert rules(result(f"check - --part cat32 --ma 15 {flags}", stdin=text)) == expected


@pytest.mark.parametrize("ref", ["U1", "U1A"])
def test_an_alternative_footprint_is_no_copy(ref):
    text = writers.kicad9(changed(BOOST, U7=BOOST["U1"]._replace(dnp=True)))
    text = text.replace('"U7"', f'"{ref}"')
    assert rules(result(f"check - --part cat32 --ma 15 {REFS}", stdin=text)) == {}


def test_the_u1_of_another_sheet_is_no_copy():
    other = {"U1": BOOST["U9"], "R1": two("10k", "N11", "GND")}
    text = panel(BOOST, other, refs="B{n}_{ref}")
    assert rules(result(f"check - --part cat32 --ma 15 {REFS}", stdin=text)) == {}


@pytest.mark.parametrize("refs", NAMINGS)
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    "other", [{"U1": BOOST["U9"], "R1": two("10k", "N11", "GND")}, GOOD["cat3647"]]
)
def test_the_u1_of_another_product_on_the_panel_is_no_copy(refs, order, other):
    text = panel(*[BOOST, other][::order], refs=refs)
    document = result(f"check - --part cat32 --ma 15 {REFS}", stdin=text)
    assert rules(document) == {}
    assert 15 in [ma for _, ma in currents(document)]
