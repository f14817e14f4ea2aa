"""What the solved circuit shows. The CAT32 has 4 × 3.3 V + 0.12 V on its output, at 15 mA."""

import random
import re

import pytest
from boards import writers
from boards.circuits import GOOD, Item, changed, chip, diode, plug, rewired, two
from boards.writers import check, found
from support import rules

from ledcalc.boards import limits

BOOST, PUMP = GOOD["cat32"], GOOD["cat3647"]
# The voltage of each net, and the current that a load on it disturbs.
VOLTS = {
    "N20": 13.32,
    "K1": 10.02,
    "K2": 6.72,
    "K3": 3.42,
    "K4": 0.12,
    "N30": 0.1,
    "GND": 0,
    "N10": 4.2,
}
AMPERES = dict.fromkeys(("N20", "K1", "K2", "K3", "K4"), 0.015) | {"N30": 0.1 / 1500}


def strays(document):
    return [(f["severity"], f["ref"]) for f in found(document, "stray-current")]


def fet(gate, source, drain):
    return Item("2N7002", (("1", "G", gate), ("2", "S", source), ("3", "D", drain)), "SOT-23")


@pytest.mark.parametrize(
    ("ohms", "ends", "severity", "words"),
    [
        ("100k", ("N20", "GND"), None, ""),  # 0.9%
        ("47k", ("N20", "GND"), "note", "283 µA"),
        ("10k", ("N20", "GND"), "warning", "1.33 mA"),
        ("1R", ("N20", "GND"), "error", "shorts the output"),
        ("10k", ("K1", "K2"), "note", "D2 by 2.2%"),
        ("10R", ("K1", "K2"), "error", "D2 dark"),
        ("100R", ("K4", "GND"), "warning", "raises the current of D"),
        ("1R", ("N10", "GND"), "error", "shorts the supply"),
        ("100R", ("N10", "GND"), None, ""),
        ("10k", ("N30", "N11"), "error", "dark"),
        *(("0R", ends, "error", "shorts") for ends in ("N20 GND", "K2 GND", "N1 N20", "K1 K2")),
    ],
)
def test_a_resistor_is_graded_by_its_effect(ohms, ends, severity, words):
    ends = ends.split() if isinstance(ends, str) else ends
    document = check(changed(BOOST, R5=two(ohms, *ends)), "--ma 15")
    assert strays(document) == [(severity, "R5")] * bool(severity)
    assert all(words in finding["message"] for finding in found(document, "stray-current"))


def test_a_link_across_several_leds_is_named():
    assert strays(check(changed(BOOST, R5=two("0R", "K1", "K3")))) == [("error", "R5")]


@pytest.mark.parametrize(
    ("added", "passes"),
    [
        ({"R5": two("1M", "N1", "GND")}, True),  # 13 µA, against 1% of 15 mA
        ({"R5": two("150k", "N1", "GND")}, True),
        ({"R5": two("150k", "N1", "GND"), "R6": two("150k", "N1", "GND")}, False),
        ({"R5": two("1M", "N1", "N30")}, False),  # RSET carries only 67 µA
        ({"J5": plug("N1")}, True),
        ({"J5": plug("N20", "GND")}, True),
        ({"J5": plug("N20", "GND", "N12")}, False),
    ],
)
def test_what_cannot_be_solved_passes_only_if_it_can_take_no_current(added, passes):
    broken = rules(check(changed(BOOST, **added), "--ma 15"))
    assert broken == {} if passes else broken["wiring-unknown"] == "warning"


@pytest.mark.parametrize(("net", "severity"), [("N30", "error"), ("K1", "warning")])
def test_the_enable_signal_of_a_single_sheet_is_driven(net, severity):
    """It takes all of RSET's current away, or adds about 60 mA to the first LED's."""
    sheet = changed(BOOST, U9=None, R9=None)
    assert rules(check(sheet, "--ma 15")) == {}
    document = check(changed(sheet, R5=two("100R", net, "N11")), "--ma 15")
    assert strays(document) == [(severity, "R5")]


def test_zeners_in_series_are_one_clamp():
    board = changed(BOOST, D5=diode("BZT52C7V5", "Z", "N20"), D6=diode("BZT52C7V5", "K4", "Z"))
    assert rules(check(board, "--ma 15 --zener 15")) == {}
    assert "zener-clamp" in rules(check(changed(board, D6="BZT52C3V3"), "--ma 15"))


def test_the_enable_signal_cannot_feed_the_inductor():
    board = changed(BOOST, L1=two("6.8uH 600mA", "N11", "N1"), J1=plug("N10", "N11", "GND"))
    assert rules(check(board, "--ma 15")) == {"supply-wiring": "warning"}


@pytest.mark.parametrize(
    "added",
    [
        {"C5": two("10nF", "K1", "GND")},
        {"D1": diode("White", "N20", "X"), "F1": two("100mA", "X", "K1")},
        {"U1": rewired(PUMP["U1"], EN="E"), "R5": two("100k", "E", "GND")}
        | {"D5": diode("1N4148W", "N11", "E"), "D6": diode("1N4148W", "N12", "E")},
    ],
)
def test_usual_additions_do_not_hide_a_pumps_shape(added):
    assert rules(check(changed(PUMP, **added), "--ma 20", writers.kicad4)) == {}


def test_ma_tol_is_the_limit():
    board = changed(BOOST, R5=two("10k", "N20", "GND"))  # 8.9%
    assert strays(check(board, "--ma 15 --ma-tol 10")) == [("note", "R5")]


def test_small_currents_add_up():
    board = BOOST | {f"R1{n}": two("100k", "N20", "GND") for n in range(7)}  # 0.89% each
    (finding,) = found(check(board, "--ma 15"), "stray-current")
    assert (finding["severity"], "932 µA" in finding["message"]) == ("warning", True)


def test_a_measuring_divider_is_not_driven_by_its_input():
    board = changed(BOOST, R5=two("22k", "N20", "N12"), R6=two("4k7", "N12", "GND"))
    assert "499 µA" in found(check(board), "stray-current")[0]["message"]


@pytest.mark.parametrize("seed", range(60))
def test_every_component_has_a_role_or_is_harmless_or_is_named(seed):
    """Small currents leave the voltages as they were, so Ohm's law gives each of them."""
    chance, board, shares = random.Random(seed), dict(BOOST), {}
    for number in range(50, 50 + chance.randint(1, 3)):
        first = chance.choice(list(AMPERES))
        second = chance.choice([net for net in (*VOLTS, "N1") if net != first])
        ohms = int(10 ** chance.uniform(3, 8))
        if chance.random() < 0.2:
            board[f"U{number}"] = chip("X1", "A B C", {"A": first, "B": second, "C": "GND"})
            shares[f"U{number}"] = 1.0
        else:
            board[f"R{number}"] = two(f"{ohms}R", first, second)
            amperes = abs(VOLTS[first] - VOLTS.get(second, 1e9)) / ohms  # SW has no DC voltage
            shares[f"R{number}"] = amperes / min(AMPERES.get(net, 1) for net in (first, second))
    document = check(board, "--ma 15 --vin 4.2")
    roles = {row["ref"] for row in document["check"]["drivers"][0]["components"]}
    named = set(re.findall(r"[RU]\d+", " ".join(f["message"] for f in document["findings"])))
    assert {ref for ref, share in shares.items() if share > 0.0105} <= roles | named
    assert named.isdisjoint(shares) or sum(shares.values()) > 0.0095


@pytest.mark.parametrize(
    ("change", "ref"),
    [
        ({"C5": two("1nF", "N1", "GND")}, "C5"),
        ({"R5": two("10R", "N1", "X"), "C5": two("100nF", "X", "GND")}, "R5"),
        ({"L2": two("6.8uH", "N10", "N1")}, "L2"),
        ({"D8": diode("BZT52C12", "GND", "N1")}, "D8"),
        ({"R5": two("?", "N20", "GND")}, "R5"),
        ({"RV1": two("10k", "K1", "K2")}, "RV1"),
        ({"Q1": fet("N12", "GND", "N20")}, "Q1"),
        ({"J1": plug("K2", "GND")}, "J1"),
        ({"D5": diode("White", "N20", "X"), "D6": diode("White", "Y", "K4")}, "D5"),
    ],
)
def test_what_cannot_be_worked_out_is_a_warning(change, ref):
    document = check(changed(BOOST, **change), "--ma 15")
    assert rules(document) == {"wiring-unknown": "warning"}
    assert found(document, "wiring-unknown")[0]["ref"] == ref


@pytest.mark.parametrize(
    "change",
    [
        {"D8": diode("BZT52C18", "GND", "N1")},
        {"D4": diode("White", "K3", "X"), "Q1": fet("N12", "K4", "X")},
        {"J1": plug("N20", "K4")},
        {"Q1": fet("K2", "GND", "N12")},
    ],
)
def test_an_idle_clamp_a_series_switch_and_a_second_connection_are_no_faults(change):
    document = check(changed(BOOST, **change), "--ma 15")
    assert (rules(document), document["check"]["drivers"][0]["leds"]) == ({}, 4)


def test_a_zener_conducts_at_its_stated_voltage():
    board = changed(BOOST, D8=diode("BZT52C13", "K4", "N20"))
    assert rules(check(board, "--vf 3.26")) == {"zener-clamp": "error"}  # 13.04 V across it
    assert rules(check(board, "--vf 3.24")) == {"zener-clamp": "warning"}  # within its tolerance
    assert rules(check(board, "--vf 3")) == {}


def test_a_driver_whose_pins_are_not_known_does_not_pass_on_its_refs():
    board = changed(PUMP, U1=plug("N10", "GND", "A", "B", "C")._replace(value="CAT3647"))
    assert rules(check(board, "--ma 20 --ref rset=R1")) == {"wiring-unknown": "warning"}


def test_leds_on_the_same_pins_need_the_same_resistance():
    board = changed(PUMP, U1=rewired(PUMP["U1"], LED1="K2"), R5=two("47R", "K1", "K2"))
    assert rules(check(board)) == {"led-strings": "warning"}


def test_by_shape_two_flying_capacitors_cannot_share_a_net():
    board = changed(PUMP, C4=two("1uF", "N42", "N44"))
    assert "flying-capacitor-missing" in rules(check(board, "", writers.kicad4))


def test_an_open_jumper_breaks_a_string():
    jumper = two("SolderJumper_2_Open", "X", "K4")
    document = check(changed(BOOST, D4=diode("White", "K3", "X"), JP1=jumper))
    assert "the jumper JP1 is open" in found(document, "component-missing")[0]["message"]


def test_a_shorted_led_with_a_slug_names_its_link():
    led = Item("White", (("1", "", "K2"), ("2", "", "K1"), ("3", "", "GND")))
    document = check(changed(BOOST, D2=led, R5=two("0R", "K1", "K2")))
    assert (rules(document), strays(document)) == ({"stray-current": "error"}, [("error", "R5")])


def test_a_displays_pin_names_give_its_polarity():
    display = chip("TFT", "GND LEDA LEDK", {"GND": "GND", "LEDA": "K4", "LEDK": "N20"})
    board = changed(BOOST, D1=None, D2=None, D3=None, D4=None, DS1=display)
    assert rules(check(board)) == {"polarity": "error"}


def test_a_pumps_led_pin_is_judged_at_its_highest_voltage():
    # 1 kΩ takes 0.13 mA at the pin's least voltage, and about 1.6 mA from a supply of 5 V.
    board = changed(PUMP, R5=two("1k", "K1", "GND"))
    assert strays(check(board, "--vin 5 --vf 3.3")) == [("warning", "R5")]


@pytest.mark.parametrize("limit", ["CIRCUIT_NETS", "SOLVER_STEPS"])
def test_reaching_a_limit_is_a_finding(limit, monkeypatch):
    monkeypatch.setattr(limits, limit, 20)
    monkeypatch.setattr(limits, "DRIVER_STEPS", 500)
    ladder = {
        f"R{n}": two("10M", f"X{n}" if n > 100 else "N20", f"X{n + 1}") for n in range(100, 160)
    }
    document = check(BOOST | ladder, "--ma 15", writers.netlist8)
    assert "too large to solve" in found(document, "wiring-unknown")[0]["message"]
