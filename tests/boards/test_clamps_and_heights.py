"""A board's Zener clamp and its heights, against the design's `zener` and `max_height`."""

import pytest
from boards import writers
from boards.circuits import GOOD, changed, diode, renamed, two
from boards.test_sinks_and_sense_boosts import SENSE
from boards.writers import check, found
from support import rules, run

BOOST = GOOD["cat32"]
WEAK = changed(SENSE, D1="MBR0530")  # 30 V, where the chip lets the output reach 39 V
CLAMPED = changed(WEAK, D8=diode("BZT52C24", "K", "N20"))


@pytest.mark.parametrize(
    ("board", "flags", "expected"),
    [
        (WEAK, "", {"open-led-rating": "warning"}),
        (CLAMPED, "", {}),
        (changed(CLAMPED, C2="10uF 50V"), "--leds 8 --vf 3.3", {"zener-clamp": "error"}),
        (CLAMPED, "--zener 24", {}),
        (CLAMPED, "--zener 22", {"design-difference": "warning"}),
        (changed(CLAMPED, D8="BZT52C33"), "", {"open-led-rating": "warning"}),
        (changed(CLAMPED, D8="D_Zener"), "", {}),
        (changed(WEAK, D8=diode("BZT52C24", "GND", "N20")), "", {"open-led-rating": "warning"}),
        (changed(SENSE, D8=diode("BZT52C24", "N20", "K")), "", {"polarity": "error"}),
        (SENSE, "--zener 24", {"component-missing": "error"}),
        # The SW pin of the CAT32 cannot stand 30 V, but a TVS is not there to protect it.
        (changed(BOOST, D8=diode("SMAJ30A", "K4", "N20")), "", {}),
    ],
)
def test_a_clamp(board, flags, expected):
    assert rules(check(board, flags)) == expected


def test_a_clamp_that_does_not_protect_is_named():
    document = check(changed(BOOST, D8=diode("BZT52C30", "K4", "N20")))
    assert ("error", "D8") in [(f["severity"], f["ref"]) for f in found(document, "zener-clamp")]


def test_a_clamp_also_sees_the_drop_of_other_resistors():
    """Two strings take 13.2 V, and 15 mA drops 3.3 V in the 220 Ω that they share."""
    second = {f"D1{n}": diode("White", f"M{n}" if n else "A", f"M{n + 1}") for n in range(4)}
    board = changed(BOOST | second, D1=diode("White", "A", "K1"), R5=two("220R", "N20", "A"))
    board = renamed(changed(board, D8=diode("BZT52C15", "K4", "N20")), M4="K4")
    assert "zener-clamp" in rules(check(board))
    assert "zener-clamp" not in rules(check(changed(board, R5="1R")))


@pytest.mark.parametrize(
    ("writer", "flags"), [(writers.kicad9, ""), (writers.bom, "--ref rset=R1,zener=D8")]
)
def test_the_design_as_built_has_the_clamp(writer, flags):
    design = run(f"check - --toml {flags}", stdin=writer(CLAMPED)).toml["design"]
    assert (design["zener"], design["refs"]["zener"]) == (24, "D8")


def test_clamps_in_series_add():
    board = changed(CLAMPED, D7=diode("BZT52C12", "K", "N20"))  # 36 V in all
    assert "open-led-rating" in rules(
        check(board, "--ref rset=R1,diode=D1,zener=D7+D8", writers.bom)
    )


def test_heights():
    """The MBR0520's package is up to 1.35 mm high, and L1 is no inductor of the datasheet's."""
    document = check(BOOST, "--ma 15 --max-height 1.2")
    assert rules(document) == {"package-height": "warning"}
    assert [finding["ref"] for finding in found(document, "package-height")] == ["D9"]
    (note,) = (f["message"] for f in found(document, "not-checked") if "1.2 mm" in f["message"])
    assert all(ref in note for ref in ("L1", "C2", "D1", "R1"))
    assert "D9" not in note
    assert rules(check(BOOST, "--ma 15 --max-height 1.4")) == {}


def test_the_height_of_a_listed_inductor():
    board = changed(BOOST, L1="CLQ4D10-6R8", D9="SS14")  # 1.2 mm
    assert [f["ref"] for f in found(check(board, "--max-height 1.1"), "inductor-height")] == ["L1"]
