"""What is in series with LEDs that are off the board, and with a Zener."""

import pytest
from boards.circuits import GOOD, Item, changed, chip, diode, plug, rewired, two
from boards.writers import check, found
from support import rules

BOOST, PUMP = GOOD["cat32"], GOOD["cat3647"]
BARE_BOOST = changed(BOOST, D1=None, D2=None, D3=None, D4=None)
BARE_PUMP = changed(PUMP, D1=None, D2=None, D3=None)


@pytest.mark.parametrize("ohms", ["10R", "470R", "10k"])
@pytest.mark.parametrize("flags", ["", "--vf 3..3.4"])
@pytest.mark.parametrize(("end", "other"), [("K4", "N20"), ("N20", "K4")])
def test_a_ballast_counts_wherever_the_leds_are(ohms, flags, end, other):
    on = changed(BOOST, D4=diode("White", "K3", "X"), R5=two(ohms, "X", "K4"))
    off = changed(BARE_BOOST, J2=plug("X", other), R5=two(ohms, "X", end))
    first, second = (check(board, f"--ma 15 --leds 4 {flags}") for board in (on, off))
    assert rules(first) == rules(second)
    assert first["design"].get("ballast") == second["design"].get("ballast")
    assert bool(rules(second)) == (ohms == "10k" or (ohms, flags) == ("470R", ""))


def test_strings_off_the_board_have_their_own_resistors_or_share_one():
    board = changed(BARE_BOOST, J2=plug("N20", "X", "Y"), R5=two("22R", "X", "K4"))
    shared = check(board, "--ma 15 --leds 3 --strings 2")
    assert "string-ballast" in rules(shared)
    assert any("R5 is in series with several" in f["message"] for f in shared["findings"])
    design = check(changed(board, R6=two("22R", "Y", "K4")), "--ma 15 --leds 3")["design"]
    assert (design["strings"], design["ballast"]) == (2, 22)


@pytest.mark.parametrize(("ohms", "expected"), [("100R", {}), ("10k", {"dropout": "warning"})])
@pytest.mark.parametrize("on_output", [False, True])
def test_resistors_before_a_pumps_connector(ohms, expected, on_output):
    resistors = {f"R1{n}": two(ohms, f"X{n}", "N20" if on_output else f"K{n}") for n in (1, 2, 3)}
    others = ("K1", "K2", "K3") if on_output else ("N20",)
    board = changed(BARE_PUMP, J2=plug("X1", "X2", "X3", *others), **resistors)
    assert rules(check(board, "--ma 20 --leds 3")) == expected


@pytest.mark.parametrize("ohms", ["10k", "100k"])
@pytest.mark.parametrize("gap", [None, {"dnp": True}])
@pytest.mark.parametrize(
    ("board", "pin", "rule"), [(BOOST, "K4", "component-missing"), (PUMP, "K2", "led-pin-open")]
)
def test_a_sense_resistor_is_no_way_off_the_board(board, pin, rule, gap, ohms):
    adc = chip("ADC", "A B VSS VDD", {"A": "X", "B": "Y", "VSS": "GND", "VDD": "N10"})
    board = changed(board, D2=gap, R5=two(ohms, pin, "X"), R6=two(ohms, "N20", "Y"), U2=adc)
    (finding,) = found(check(board), rule)
    assert ("D2 is not fitted" if gap else "R5") in finding["message"]


def test_a_connector_that_is_not_fitted_is_named():
    document = check(changed(BARE_BOOST, J2=plug("N20", "K4")._replace(dnp=True)), "--ma 15")
    assert "J2 is not fitted (" in found(document, "component-missing")[0]["message"]


@pytest.mark.parametrize("letters", ["TP", "J"])
def test_bare_pads_need_no_fitting(letters):
    pads = {
        f"{letters}{n}": Item("Pad", (("1", "", net),), "Pad", dnp=True)
        for n, net in enumerate(("N20", "K1", "K2", "K3"), 1)
    }
    assert rules(check(BARE_PUMP | pads, "--ma 20")) == {}


@pytest.mark.parametrize("flags", ["", "--vf 3.3", "--led-type white"])
@pytest.mark.parametrize(("ohms", "expected"), [("47R", {}), ("220R", {"dropout": "warning"})])
def test_a_drop_is_added_to_the_vf_that_is_evaluated(flags, ohms, expected):
    # At 20 mA, 220 Ω and a white LED need 7.7 V. Twice the supply is 6 V.
    board = changed(PUMP, R5=two(ohms, "N20", "X"), D1=rewired(PUMP["D1"], A="X"))
    assert rules(check(board, f"--ma 20 --vin 3..4.2 {flags}")) == expected


@pytest.mark.parametrize(
    ("upper", "lower", "severity"),
    [  # The four LEDs need 13.3 V.
        ("BZT52C9V1", diode("BZT52C9V1", "GND", "M"), None),
        ("BZT52C5V1", diode("BZT52C5V1", "GND", "M"), "error"),
        ("BZT52C9V1", diode("BZT52C9V1", "M", "GND"), "error"),
        ("BZT52C15", diode("BZT52C15", "M", "GND"), None),
        ("BZT52C5V1", diode("1N4148", "GND", "M"), None),
        ("BZT52C5V1", two("100k", "M", "GND"), None),
        ("BZT52C5V1", two("1k", "M", "GND"), "note"),
        ("BZT52C5V1", two("10R", "M", "GND"), "error"),
        ("BZT52C5V1", two("10k", "M", "N30"), "error"),
    ],
)
def test_a_zener_is_judged_with_what_is_in_series(upper, lower, severity):
    board = BOOST | {"D7": diode(upper, "M", "N20"), "D8" if lower.pins[0][1] else "R8": lower}
    document = check(board, "--ma 15")
    assert [f["severity"] for f in found(document, "zener-clamp")] == [severity] * bool(severity)
    assert not found(document, "polarity")


@pytest.mark.parametrize(("ohms", "fails"), [("470R", False), ("1k", True)])
def test_a_resistor_that_strings_share_may_overload_the_switch(ohms, fails):
    # Three LEDs need 9.9 V. At 15 mA, 470 Ω adds 7.05 V and 1 kΩ adds 15 V; the limit is 20 V.
    board = changed(BARE_BOOST, J2=plug("N20", "X"), R5=two(ohms, "X", "K4"))
    assert ("switch-voltage" in rules(check(board, "--ma 15 --leds 3 --strings 2"))) == fails
