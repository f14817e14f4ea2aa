"""Ranges, test conditions and ratings that differ, and the checks that rest on them."""

import pytest
from boards.readings import read, severities
from support import ROOT, result, rules, run

DESIGN = ROOT / "examples" / "backlight.toml"


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *(("resistor", t) for t in ("1.5k..3k", "1k5...3k", "1.5..3k", "1.5-3k", "1k5 - 3k")),
        *(("resistor", t) for t in ("1.5k~3k", "1 to 3k", "1k5…3k", "470-1k", "1.5–3 kΩ 1%")),
        *(("resistor", t) for t in ("1.5k..3", "1500..3000", "1,5÷3k", "1k5～3k")),
        *(("resistor", t) for t in ("1.5−3k", "1.5〜3k", "1.5k-3000")),
        *(("inductor", t) for t in ("4.7-10uH", "4u7..10u")),
        ("capacitor", "1..4.7uF 16V"),
    ],
)
def test_a_range_is_not_a_value(kind, text):
    known = read(kind, value=text)
    assert known.value is None and known.doubt
    assert read(kind, description=text).value is None


@pytest.mark.parametrize("text", ["1.5/3k", "1.5 or 3k", "1k5/3k", ">1k5", "≤ 1.5k"])
def test_a_choice_or_a_bound_is_not_a_resistance(text):
    known = read("resistor", value=text)
    assert known.value is None and known.doubt


@pytest.mark.parametrize(
    ("kind", "fields", "reading"),
    [
        # A dash that makes no range.
        ("resistor", {"value": "1206-1k5-1%"}, "1.5 kΩ, 1%"),
        ("resistor", {"value": "1k5-0603"}, "1.5 kΩ"),
        ("capacitor", {"value": "1uF-16V-1206"}, "1 µF, 16 V"),
        ("inductor", {"value": "4018-6.8uH"}, "6.8 µH"),
        ("rectifier", {"value": "SOT-23-30V"}, "30 V"),
        ("capacitor", {"value": "105/1uF"}, "1 µF"),  # with its marking
        # Two ratings in one cell.
        *(
            ("capacitor", {"value": "1uF", "voltage": cell}, "1 µF, 10 V")
            for cell in ("25V 10V", "25V/10V", "10/25V", "25, 10", "10-25V", "25V or 10V")
        ),
        ("capacitor", {"value": "1uF", "voltage": ["25V", "10V"]}, "1 µF, 10 V"),
        ("capacitor", {"value": "1uF", "voltage": "6,3"}, "1 µF, 6.3 V"),
        ("capacitor", {"value": "1uF 10..25V X7R/Y5V"}, "1 µF, 10 V, Y5V"),
        ("capacitor", {"value": "1uF X7R/X7T"}, "1 µF, X7T"),
        ("resistor", {"value": "1k5 1-5%"}, "1.5 kΩ, 5%"),
        ("resistor", {"value": "1k5 1% 5%"}, "1.5 kΩ, 5%"),
        ("resistor", {"value": "1k5", "tolerance": "1%/5%"}, "1.5 kΩ, 5%"),
        ("inductor", {"value": "6.8uH", "saturation": "1A 150mA"}, "6.8 µH, 150 mA"),
        ("inductor", {"value": "6.8uH Isat 1A/150mA"}, "6.8 µH, 150 mA"),
        ("inductor", {"value": "6.8uH 0.2 ohm typ 0.3 ohm max"}, "6.8 µH, 300 mΩ"),
        ("rectifier", {"value": "40V/20V 1A/200mA"}, "20 V, 200 mA"),
        ("rectifier", {"description": "40V 1A, surge 25A, leakage 0.5mA"}, "40 V, 1 A"),
        ("zener", {"value": "24V/10V"}, "10 V"),
        # Test conditions.
        ("rectifier", {"description": "40V 900mV@3A 1A"}, "40 V, 1 A"),
        ("rectifier", {"description": "40V 1A 0.3V @ IF = 100 mA 20mA@10V"}, "40 V, 1 A"),
        ("rectifier", {"description": "0.5V@Tj=25C,IF=100mA 40V 1A"}, "40 V, 1 A"),
        ("rectifier", {"description": "0.5V @ (100 mA) 40V 1A"}, "40 V, 1 A"),
        ("rectifier", {"description": "0.5V at 100mA, 40V, 1A"}, "40 V, 1 A"),
        ("rectifier", {"description": "Schottky 900mV@3A"}, ""),
        ("capacitor", {"value": "1uF@1kHz 25V", "description": "-60% @ 10V"}, "1 µF, 25 V"),
        ("inductor", {"value": "6.8uH@100mA 1A"}, "6.8 µH, 1 A"),
        # Voltages in prose.
        ("capacitor", {"description": "CAP CER 10UF 2.5V X6S"}, "10 µF, 2.5 V, X6S"),
        ("capacitor", {"description": "1uF 12V"}, "1 µF, 12 V"),
        ("capacitor", {"value": "1uF10V"}, "1 µF, 10 V"),
        ("capacitor", {"value": "1uF", "description": "额定电压10V"}, "1 µF, 10 V"),
        ("capacitor", {"value": "1мкФ 10В"}, "1 µF, 10 V"),
        ("zener", {"value": "D_Zener", "other": "13V"}, "13 V"),
        ("capacitor", {"description": "1uF 1kV"}, "1 µF, 1 kV"),
        ("capacitor", {"description": "1uF 25V for the 10V rail"}, "1 µF, 25 V"),
        ("capacitor", {"description": "1uF, bypass cap 3V3"}, "1 µF"),
        ("capacitor", {"value": "1uF", "other": "3V3"}, "1 µF"),
        ("rectifier", {"description": "DIODE SCHOTTKY 15V 1A"}, "15 V, 1 A"),
        ("zener", {"description": "DIODE ZENER 5.1V 500MW"}, "5.1 V"),
        ("zener", {"description": "11.4V~12.6V 100nA@8V 350mW 12V Vf 0.9V"}, "12 V"),
        ("zener", {"description": "Zener 11.4V~12.6V"}, "11.4 V"),
    ],
)
def test_the_worst_rating_that_is_no_test_condition_counts(kind, fields, reading):
    known = read(kind, **fields)
    assert (str(known), severities(known)) == (reading, [])


GOOD = {
    "U1": "CAT32,,", "R1": "1k5 1%,,", "L1": "6.8uH 600mA,,", "D1": "MBR0520,,",
    "C1": "4.7uF 10V X5R,,", "C2": "1uF 16V X7R,,",
}  # fmt: skip


def errors(**changed):
    rows = "".join(f"{ref},{cells}\n" for ref, cells in (GOOD | changed).items())
    document = result("check", DESIGN, "-", stdin="Reference,Value,MPN,Voltage\n" + rows)
    return {rule for rule, severity in rules(document).items() if severity == "error"}


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        ({"C2": "1uF X7R,,25V 10V"}, {"capacitor-rating"}),
        ({"R1": "1.5k..3k,,"}, {"value-unreadable"}),
        ({"C2": "10uF 16V,GRM188C80E106ME47D,"}, {"capacitor-rating"}),
        ({"C2": "1uF 16V X5R,JMK105BJ105KV-F,"}, {"capacitor-rating"}),
        ({"R1": "1k5 1%,RK73H1JTTD1502F,"}, {"value-conflict", "current-target"}),
        ({"L1": "6.8uH 600mA,YSPI1365-101M,"}, {"value-conflict"}),
        ({"D1": "PMEG1020EA,,"}, {"diode-rating"}),
    ],
)
def test_a_bom_fails_on_what_is_really_ordered(changed, expected):
    assert errors() == set()
    assert errors(**changed) >= expected


@pytest.mark.parametrize(("name", "clamps"), [("MMSZ5240B", True), ("MMSZ5252B", False)])
def test_a_zener_is_known_by_its_name(name, clamps):
    board = (ROOT / "examples" / "passing.kicad_pcb").read_text("utf-8").rstrip().removesuffix(")")
    board += (
        f'(footprint "D_SOD-123" (property "Reference" "D9") (property "Value" "{name}")'
        '(pad "1" smd rect (net 7 "VOUT") (pinfunction "K"))'
        '(pad "2" smd rect (net 3 "GND") (pinfunction "A"))))'
    )
    assert ("zener-clamp" in rules(result("check", DESIGN, "-", stdin=board))) is clamps


def test_bom_takes_no_test_current_for_a_diodes_rating():
    rows = "Reference,Value,Description\nD1,B5819WS,40V 900mV@3A 1A\nD2,Schottky,40V 900mV@3A 1A\n"
    output = run("bom", "-", stdin=rows).out
    assert output.count("40 V, 1 A") == 2
