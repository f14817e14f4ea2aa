"""What hangs on the RSET pin besides RSET. The CAT32 gives 225 × 0.1 V / R."""

import pytest
from boards.circuits import GOOD, Item, changed, diode, plug, two
from boards.writers import check, currents, found
from support import result, rules

BOOST = GOOD["cat32"]
LOGIC = "--ma 15 --method logic --low 6"
DC = "--ma 15 --method dc --vmax 3.3 --low 6"
PWM = "--ma 15 --method rset-pwm --vmax 3.3"
NAMES = pytest.mark.parametrize("names", ["GSD", "BEC", ("", "", "")])


def fet(gate, source, drain, names="GSD"):
    return Item("2N7002", tuple(zip("123", names, (gate, source, drain), strict=True)), "SOT-23")


def stepped(transistor, ends=("N30", "X"), **more):
    return changed(BOOST, R1="3k74 1%", R2=two("2k49 1%", *ends), Q1=transistor, **more)


def wiring(document):
    return [(f["severity"], f["ref"]) for f in found(document, "rset-wiring")]


@NAMES
@pytest.mark.parametrize("gate", ["N12", "N11", "PULLED", "ALONE", None])
def test_a_transistor_may_be_above_or_below_its_resistor(names, gate):
    pull = {"R8": two("100k", "PULLED", "GND")}
    above = stepped(fet(gate, "X", "N30", names), ("X", "GND"), **pull)
    for board in (above, stepped(fet(gate, "GND", "X", names), **pull)):
        document = check(board, LOGIC)
        assert currents(document) == [("U1", 15.0522)]
        assert not rules(document) and not wiring(document)
        hot = check(changed(board, R1="1k5 1%", R2="330R 1%"), "--ma 15")
        assert "83.18 mA" in found(hot, "rset-network")[0]["message"]
        assert "error" in rules(hot).values()


@pytest.mark.parametrize(
    ("ohms", "rail", "severity", "words"),
    [
        ("10k", "N10", "error", "the LEDs are dark"),
        # 225 × (3.1 V - 0.1 V) / 100 kΩ, and the same at 4.1 V
        ("100k", "N10", "warning", "6.75 mA at 3.1 V and 9 mA at 4.1 V"),
        ("100k", "N20", "warning", "takes current away"),
        ("100k", "+3V3", "warning", "takes current away"),
    ],
)
def test_a_pull_up_takes_current_away(ohms, rail, severity, words):
    document = check(changed(BOOST, R3=two(ohms, "N30", rail)), "--ma 15 --vin 3.1..4.1")
    assert wiring(document) == [(severity, "R3")]
    assert words in found(document, "rset-wiring")[0]["message"]


def test_a_pull_up_on_a_tap_of_rset_takes_its_share():
    # The tap is at (0.1 mA + 0.03 mA) / 3.01 mS = 43.19 mV, so 225 × 56.81 µA is left of 15 mA.
    parts = {"R1": two("1k 1%", "N30", "X"), "R2": two("500R 1%", "X", "GND")}
    document = check(changed(BOOST, R3=two("100k", "X", "N10"), **parts), "--ma 15 --vin 3")
    assert "2.218 mA at 3 V" in found(document, "rset-wiring")[0]["message"]


@NAMES
@pytest.mark.parametrize("source", ["N10", None])
def test_a_step_needs_a_grounded_transistor(names, source):
    board = stepped(fet("N12", source, "X", names))
    assert wiring(check(board, LOGIC)) == [("warning", "Q1")]
    assert [f["rule"] for f in check(board, "--ma 15")["findings"]] == ["rset-network"]


def test_only_names_show_that_the_resistor_is_on_the_gate():
    assert wiring(check(stepped(fet("X", "GND", "N12")), LOGIC)) == [("warning", "Q1")]
    assert not wiring(check(stepped(fet("X", "GND", "N12", ("", "", ""))), LOGIC))


@NAMES
@pytest.mark.parametrize("flags", [DC, PWM])
def test_a_drain_gives_no_control_voltage(names, flags):
    board = changed(BOOST, R2=two("84k5 1%", "N30", "X"), Q1=fet("N12", "GND", "X", names))
    assert wiring(check(board, flags)) == [("warning", "Q1")]
    assert not wiring(check(changed(board, R3=two("1k", "X", "N10")), flags))
    assert not wiring(check(changed(board, J1=plug("X", "GND")), flags))


@pytest.mark.parametrize("more", [{}, {"J1": plug("DIM", "GND")}])
def test_a_control_net_needs_nothing_else_on_it(more):
    board = changed(BOOST, R1="1k54 1%", R2=two("84k5 1%", "N30", "DIM"), **more)
    document = check(board, DC)
    assert (document["findings"], currents(document)) == ([], [("U1", 14.8767)])


def test_an_unconnected_pad_is_no_control_net():
    board = changed(BOOST, R2=two("84k5 1%", "N30", "unconnected-(R2-Pad2)"))
    assert rules(check(board, DC))["component-missing"] == "error"


@NAMES
def test_a_switch_across_rset(names):
    short = changed(BOOST, Q1=fet("N11", "GND", "N30", names))
    assert wiring(check(short, "--ma 15")) == [("warning", "Q1")]
    parts = {"R1": two("300R 1%", "N30", "X"), "R2": two("1k2 1%", "X", "GND")}
    document = check(changed(BOOST, Q1=fet("N12", "GND", "X", names), **parts), "--ma 15")
    assert "75 mA" in found(document, "rset-wiring")[0]["message"]
    assert "error" in rules(document).values()


@pytest.mark.parametrize(
    "parts",
    [
        {"D7": diode("1N4148", "N12", "N30")},
        {"J1": plug("N30", "GND")},
        {"R3": two("10k", "N30", "N11"), "C7": two("1nF 50V C0G", "N30", "GND")},
        {"Q1": fet("N30", "GND", "N12")},
    ],
)
def test_anything_else_on_the_pin_is_named(parts):
    assert wiring(check(changed(BOOST, **parts), "--ma 15")) == [("note", next(iter(parts)))]


@pytest.mark.parametrize(
    "net", ["DIM_0-3V3", "DAC_0-2V", "AO1-5V", "VIN_DIM", "+3V3_PWM", "/VCC_ADJ", "VDD_CTRL"]
)
def test_a_voltage_in_a_signals_name_makes_no_rail(net):
    board = changed(BOOST, R1="1k54 1%", R2=two("84k5 1%", "N30", net), J1=plug(net, "GND"))
    assert check(board, DC)["findings"] == []
    assert [f["rule"] for f in check(board, "--ma 15")["findings"]] == ["rset-network"]


@pytest.mark.parametrize(
    "net", ["+3.3V", "5V", "VCC", "+BATT", "VDD_3V3", "+5V_USB", "/PWM/VBAT", "Board_0-3V3"]
)
def test_a_rail_is_known_by_its_whole_name(net):
    board = changed(BOOST, R2=two("84k5 1%", "N30", net), J1=plug(net, "GND"))
    assert wiring(check(board, "--ma 15")) == [("warning", "R2")]


def test_a_resistor_across_the_filter_is_negligible_or_a_divider():
    parts = {"R2": two("74k5 1%", "N30", "F"), "R3": two("10k 1%", "F", "DIM")}
    board = changed(BOOST, R1="1k54 1%", C7=two("100nF 50V X7R", "F", "GND"), **parts)
    # As a delta, 1 MΩ adds 74.5 kΩ × 10 kΩ / 1 MΩ to 84.5 kΩ, which is 0.9%.
    document = check(changed(board, R4=two("1M", "F", "GND")), DC)
    assert (document["findings"], currents(document)) == ([], [("U1", 14.8767)])
    for ohms in ("470k", "10k"):
        document = check(changed(board, R4=two(ohms, "F", "GND")), DC)
        assert wiring(document) == [("warning", "R3")]
        assert "component-missing" not in rules(document)


@NAMES
@pytest.mark.parametrize("rail", ["+3V3", "N10"])
def test_a_drains_pull_up_must_be_small_beside_rdim(names, rail):
    board = changed(BOOST, R2=two("31k6 1%", "N30", "X"), Q1=fet("N12", "GND", "X", names))
    weak = changed(board, R3=two("100k", "X", rail))
    for flags in (PWM, DC):
        assert wiring(check(weak, flags)) == [("warning", "R3")]
    assert "131.6 kΩ" in found(check(weak, PWM), "rset-wiring")[0]["message"]
    assert not wiring(check(changed(weak, J1=plug("X", "GND")), PWM))
    # 225 × 3.2 V / 41.6 kΩ is 17.3 mA, which still takes all of the 15 mA away.
    usual = changed(board, R3=two("10k", "X", rail))
    assert not wiring(check(usual, PWM))
    assert wiring(check(changed(usual, R3="22k"), PWM)) == [("warning", "R3")]  # 13.4 mA
    assert wiring(check(usual, DC)) == [("warning", "R3")]


@NAMES
@pytest.mark.parametrize("rail", ["+3V3", "N10"])
def test_a_step_must_float_when_it_is_off(names, rail):
    board = stepped(fet("N12", "GND", "X", names), R3=two("10k", "X", rail))
    assert wiring(check(board, LOGIC)) == [("warning", "R3")]
    assert [f["rule"] for f in check(board, "--ma 15")["findings"]] == ["rset-network"]
    assert not wiring(check(changed(board, R3=two("10k", "N12", rail)), LOGIC))


@pytest.mark.parametrize(("ma", "full"), [(15, 15.0522), (6, 6.016), (10, 15.0522)])
def test_an_undeclared_step_is_on_unless_only_off_meets_the_target(ma, full):
    document = check(stepped(fet("N12", "GND", "X")), f"--ma {ma}")
    assert currents(document) == [("U1", pytest.approx(full, abs=1e-3))]


@pytest.mark.parametrize(
    ("first", "second", "blamed"), [(1, 10, ["R2"]), (5, 1, ["R1"]), (5, 10, ["R1", "R2"])]
)
def test_a_loose_tolerance_is_reported_at_its_own_resistor(files, first, second, blamed):
    bom = f"Ref,Value\nU1,CAT32\nR1,3k74 {first}%\nR2,2k49 {second}%\n"
    design = '[design]\npart = "cat32"\nma = 15\nmethod = "logic"\nlow = 6\n'
    files({"b.csv": bom, "d.toml": design + 'refs = { rset = "R1", rdim = "R2" }\n'})
    findings = result("check d.toml b.csv")["findings"]
    assert [f["ref"] for f in findings if f["rule"] == "rset-tolerance"] == blamed
