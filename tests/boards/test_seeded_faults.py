"""A good board for each part gives no warning, and each fault put into it is caught."""

import pytest
from boards import writers
from boards.circuits import GOOD, MA, Item, changed, diode, rewired, two
from boards.writers import NAMED, WIRED, check, found
from support import rules

DNP = {"dnp": True}
RSET_OHMS = {"cat3647": 3740, "set3643": 4020, "cat3604v": 4020, "cat32": 1500}
NOMINAL_MA = {"cat3647": 20.05, "set3643": 19.70, "cat3604v": 19.70, "cat3636": 20, "cat32": 15}
LEDS = {"cat3647": 3, "set3643": 3, "cat3604v": 4, "cat3636": 6, "cat32": 4}


def faults(part):
    """Each is a change, the rule that must fire, and the designator that it must blame."""
    yield {"C1": "100nF 10V X5R"}, "capacitor-value", "C1"
    yield {"C2": "100nF 25V X5R"}, "capacitor-value", "C2"
    yield {"C2": "1uF 25V Y5V"}, "capacitor-dielectric", "C2"
    yield {"C2": "1uF 4V X5R"}, "capacitor-rating", "C2"
    yield {"C1": "4.7uF 4V X5R"}, "capacitor-rating", "C1"
    yield {"C2": None}, "component-missing", "U1"
    yield {"C1": DNP}, "component-missing", "C1"
    yield {"C2": "C"}, "value-unreadable", "C2"
    yield {"U1": DNP}, "driver-missing", None
    yield {"U1": "CAT3604A"}, "driver-missing", None
    if ohms := RSET_OHMS.get(part):
        yield {"R1": f"{ohms * 10}"}, "current-target", "R1"
        yield {"R1": f"{ohms // 10}R"}, "led-current-rating", "R1"
        yield {"R1": f"{ohms / 100}R"}, "current-target", "R1"
        yield {"R1": f"{ohms}R 5%"}, "rset-tolerance", "R1"
        yield {"R1": "0R"}, "rset-short", "R1"
        yield {"R1": DNP}, "rset-open", "R1"
        yield {"R1": None}, "rset-open", "U1"
        yield {"R1": two(f"{ohms}", "N30", "N10")}, "rset-open", "R1"
        yield {"R1": "R"}, "value-unreadable", "R1"
        yield {"R2": two(f"{ohms}", "N30", "GND")}, "current-target", "R1"
    if part == "cat32":
        yield {"R1": "1k69"}, "current-target", "R1"
        yield {"L1": "68uH"}, "inductor-value", "L1"
        yield {"L1": "6.8nH"}, "inductor-value", "L1"
        yield {"L1": "1uH"}, "peak-current", "L1"
        yield {"L1": "6.8uH 100mA"}, "inductor-saturation", "L1"
        yield {"L1": None}, "component-missing", "U1"
        yield {"L1": None, "F1": two("500mA", "N10", "N1")}, "component-missing", "U1"
        yield {"L1": two("6.8uH", "N20", "N1")}, "component-missing", "U1"
        yield {"U1": rewired(GOOD[part]["U1"], GND=None)}, "pinout", "U1"
        yield {"D2": DNP, "TP1": Item("TP", (("1", "", "K2"),))}, "component-missing", "U1"
        yield {"R2": two("1k", "N30", "N12")}, "led-current-max", "R2"
        yield {"D9": "Schottky 10V 0.5A"}, "diode-rating", "D9"
        yield {"D9": DNP}, "component-missing", "D9"
        yield {"C2": "1uF 10V X7R"}, "capacitor-rating", "C2"
        yield {"D2": None}, "component-missing", "U1"
        yield {"D8": diode("BZX84C12", "GND", "N20")}, "zener-clamp", "D8"
        more = {f"D{n}": diode("White", f"K{n - 1}", f"K{n}") for n in (5, 6, 7)}
        yield more | {"U1": rewired(GOOD[part]["U1"], LED="K7")}, "switch-voltage", "U1"
    else:
        yield {"D3": None}, "led-pin-open", "U1"
        yield {"D1": DNP}, "led-pin-open", "U1"
        yield {"D7": diode("White", "N20", "K1")}, "led-strings", "D1"
        first, second = (name for _, name, net in GOOD[part]["U1"].pins if net in ("K1", "K2"))
        ganged = rewired(GOOD[part]["U1"], **{first: "K1", second: "K1"})
        yield {"D2": None, "U1": ganged}, "led-strings", "D1"
        yield {"C3": None}, "flying-capacitor-missing", "U1"
        yield {"C4": DNP}, "flying-capacitor-missing", "C4"
        yield {"C4": "10nF"}, "capacitor-value", "C4"
        yield {"C3": "1uF Z5U"}, "capacitor-dielectric", "C3"


@pytest.mark.parametrize("writer", WIRED)
@pytest.mark.parametrize("part", GOOD)
def test_a_good_board_is_traced_and_gives_no_warning(part, writer):
    document = check(GOOD[part], f"--ma {MA[part]}", writer)
    (driver,) = document["check"]["drivers"]
    assert rules(document) == {}
    assert (driver["ref"], driver["part"], driver["leds"]) == ("U1", part, LEDS[part])
    assert driver.get("rset_ohm") == RSET_OHMS.get(part)
    assert driver["led_ma"] == pytest.approx(NOMINAL_MA[part], abs=0.005)
    roles = {row["ref"]: row["role"] for row in driver["components"]}
    assert (roles["C1"], roles["C2"]) == ("cin", "cout")
    without_names = "shape" if part in ("cat3647", "set3643") else "numbers"
    assert driver["found_by"] == ("names" if writer in NAMED else without_names)


@pytest.mark.parametrize("writer", [writers.kicad9, writers.kicad4])
@pytest.mark.parametrize(
    ("part", "change", "rule", "ref"), [(part, *fault) for part in GOOD for fault in faults(part)]
)
def test_a_fault_is_caught(part, change, rule, ref, writer):
    document = check(changed(GOOD[part], **change), f"--ma {MA[part]}", writer)
    assert rule in rules(document)
    assert found(document, rule)[0].get("ref") == ref


@pytest.mark.parametrize("writer", NAMED)
@pytest.mark.parametrize(
    ("part", "change", "rule"),
    [
        ("cat32", {"D9": diode("MBR0520", "N20", "N1")}, "polarity"),
        ("cat32", {"D2": diode("White", "K2", "K1")}, "polarity"),
        ("cat3647", {"D2": diode("White", "K2", "N20")}, "polarity"),
        ("cat3647", {"R1": {"fields": (("MPN", "RC0603FR-0737K4L"),)}}, "value-conflict"),
        ("cat32", {"L1": {"fields": (("MPN", "ELJ-EA4R7MF"),)}}, "value-conflict"),
        ("cat32", {"C2": {"fields": (("MPN", "GRM188R61A105KA61D"),)}}, "capacitor-rating"),
        ("cat32", {"U1": {"fields": (("MPN", "CAT3200TDI-GT3"),)}}, "value-conflict"),
        ("cat32", {"L1": {"fields": (("MPN", "ELJEA470KF"),)}}, "value-conflict"),
        ("cat32", {"D9": {"fields": (("MPN", "BZT52C5V1"),)}}, "value-conflict"),
        ("cat32", {"R1": {"fields": (("MPN", "CL10A105KB8NNNC"),)}}, "value-conflict"),
        ("cat32", {"C2": {"fields": (("MPN", "RC0603FR-071K5L"),)}}, "value-conflict"),
        ("cat32", {"R1": {"fields": (("Buy", "Yageo RC0603FR-0715KL"),)}}, "value-conflict"),
        ("cat32", {"L1": {"fields": (("Isat (mA)", "150"),)}}, "inductor-saturation"),
        ("cat32", {"C2": {"fields": (("Voltage", "6.3V"),)}}, "capacitor-rating"),
        ("cat32", {"D8": diode("BZX84C18", "N20", "GND")}, "polarity"),
        ("cat3647", {"R1": DNP}, "rset-open"),
    ],
)
def test_a_fault_that_needs_names_or_fields_is_caught(part, change, rule, writer):
    document = check(changed(GOOD[part], **change), f"--ma {MA[part]}", writer)
    assert rules(document).get(rule) == "error"


@pytest.mark.parametrize(
    ("part", "value", "cause", "remedy"),
    [
        ("cat32", "1k69", "misprints the gain of 225 as 255", "Fit 1.5 kΩ"),
        ("cat3647", "37k4", "10 times too large", "Fit 3.74 kΩ"),
        ("cat3647", "37.4", "100 times too small", "Fit 3.74 kΩ"),
        ("cat3647", "4k02", "whose gain is 132", "Fit 3.74 kΩ"),
    ],
)
def test_a_wrong_resistor_gets_its_cause_and_remedy(part, value, cause, remedy):
    (finding,) = found(check(changed(GOOD[part], R1=value), f"--ma {MA[part]}"), "current-target")
    assert cause in finding["message"]
    assert remedy in finding["message"]


def test_an_absurd_current_is_not_carried_into_the_model():
    document = check(changed(GOOD["cat3647"], R1="37R4"), "--ma 20")
    assert set(rules(document)) == {"current-target", "led-current-rating"}
