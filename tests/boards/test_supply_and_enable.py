"""The way from the supply to a driver, and what takes its enable pin high."""

import pytest
from boards.circuits import GOOD, changed, diode, plug, renamed, rewired, two
from boards.writers import check, found
from support import rules

BOOST, PUMP = GOOD["cat32"], GOOD["cat3647"]
FILTERED = changed(BOOST, U1=rewired(BOOST["U1"], VIN="F"))
LIFTED = changed(BOOST, U1=rewired(BOOST["U1"], GND="AGND"))


def faults(document, rule):
    return [(f["severity"], f["ref"]) for f in found(document, rule)]


@pytest.mark.parametrize(
    ("board", "expected"),
    [
        (changed(FILTERED, R5=two("10R", "N10", "F")), []),  # the capacitor is at the inductor
        (changed(FILTERED, R5=two("10k", "N10", "F")), [("error", "R5")]),  # 0.5 mA drops 5 V
        (changed(FILTERED, D8=diode("BAT54", "F", "N10")), [("error", "D8")]),
        (changed(FILTERED, JP1=two("SolderJumper_2_Open", "N10", "F")), [("error", "JP1")]),
        (changed(FILTERED, R5=two("10R", "N12", "F")), [("error", "U1")]),  # a port pin
        (changed(BOOST, L1=two("6.8uH", "X", "N1"), R5=two("10R", "N10", "X")), [("error", "R5")]),
        (changed(LIFTED, FB1=two("Ferrite bead", "AGND", "GND")), []),
        (changed(LIFTED, R5=two("1R", "AGND", "GND")), [("warning", "R5")]),
        (changed(LIFTED, R1=two("1k5", "N30", "AGND")), [("error", "U1")]),
    ],
)
def test_the_supply_must_reach_the_driver(board, expected):
    document = check(board, "--ma 15")
    assert faults(document, "supply-wiring") == expected
    assert expected or rules(document) == {}


def test_the_driver_is_checked_after_the_drop():
    # 0.24 W through 3.3 Ω from 3 V leaves (3 + √(9 − 4 × 0.24 × 3.3)) / 2 = 2.7 V.
    board = changed(BOOST, L1=two("6.8uH", "X", "N1"), R5=two("3R3", "N10", "X"))
    document = check(board, "--ma 15")
    assert "leaves 2.7 V" in found(document, "supply-wiring")[0]["message"]
    assert "starts at 2.7 V" in " ".join(document["check"]["drivers"][0]["remarks"])


@pytest.mark.parametrize(
    ("net", "volts"),
    [("+5V", 5), ("VDD_3V3", 3.3), ("/pwr/+3.3V", 3.3), ("VCC3V3", 3.3), ("VBAT", None)],
)
def test_a_rails_name_gives_the_supply(net, volts):
    document = check(renamed(BOOST, N10=net), "--ma 15")
    assert (document["design"].get("vin"), rules(document)) == (volts, {})


@pytest.mark.parametrize(("vin", "warns"), [("4.5..5.5", False), ("3..4.2", True)])
def test_the_designs_range_must_hold_the_rail(vin, warns):
    document = check(renamed(BOOST, N10="+5V"), f"--ma 15 --vin {vin}")
    assert bool(found(document, "design-difference")) == warns


def test_an_outputs_name_is_no_supply():
    assert check(renamed(BOOST, N20="+24V"), "--ma 15")["findings"] == []


@pytest.mark.parametrize(
    ("board", "parts", "expected"),
    [
        (BOOST, {"R5": two("1M", "E", "N10")}, []),
        # Its own 100 kΩ leaves 4.2 V / 11, under the 1.3 V that it needs.
        (PUMP, {"R5": two("1M", "E", "N10")}, [("error", "R5")]),
        (PUMP, {"R5": two("180k", "E", "N10")}, [("warning", "R5")]),  # 1.07 V to 1.5 V
        (BOOST, {"R5": two("10k", "E", "+12V")}, [("error", "R5")]),
        (BOOST, {"R5": two("10k", "E", "+12V"), "R6": two("4k7", "E", "GND")}, []),
        (BOOST, {"R5": two("10k", "E", "N10", dnp=True)}, [("error", "U1")]),
        (BOOST, {"D8": diode("1N4148", "E", "N12")}, [("error", "U1")]),
        (BOOST, {"R5": two("10M", "E", "N20"), "R6": two("1M", "E", "GND")}, [("error", "U1")]),
        (BOOST, {"J1": plug("E", "GND")._replace(dnp=True)}, []),
    ],
)
def test_the_enable_pin_must_go_high_but_not_too_high(board, parts, expected):
    board = changed(board, U1=rewired(board["U1"], SHDN="E", EN="E"), **parts)
    assert faults(check(board), "enable-wiring") == expected


@pytest.mark.parametrize(("net", "passes"), [("BL_EN", True), ("Net-(U1-Pad5)", False)])
def test_the_labelled_nets_of_one_sheet_are_driven(net, passes):
    sheet = renamed(changed(BOOST, U9=None), N11=net)
    assert rules(check(sheet, "--ma 15")) == ({} if passes else {"enable-wiring": "error"})
