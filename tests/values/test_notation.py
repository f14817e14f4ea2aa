"""Reading and writing values, ranges and tolerances."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refusal, result

from ledcalc.captures.capture import read_thresholds
from ledcalc.design.document import KEYS
from ledcalc.errors import InputError
from ledcalc.parts import catalogue
from ledcalc.studies.pack import Options, read_pack
from ledcalc.values import notation, units
from ledcalc.values.readers import Level

SPELLINGS = [
    *(("rset", text, 3740) for text in ("3.74k", "3K74", "3.74 k\u03a9", "3.74 k\u2126")),
    *(("rset", text, 3740) for text in ("3.74kOhm", "3740", "3,74k", "3.74e3", "3.74\u00a0kΩ")),
    *(("rset", text, 3740) for text in ("3.74 kiloohm", "3.74 k ohms", "3k74Ω", 3740)),
    ("rset", "562R", 562),
    ("rset", "1Meg", 1e6),
    ("rset", "1M", 1e6),
    ("dcr", "1m", 1e-3),
    ("dcr", "4R7", 4.7),
    ("dcr", "R25", 0.25),
    ("dcr", "0,250", 0.25),
    *(("inductor", text, 6.8e-6) for text in ("6u8", "6.8uH", "6.8UH", "6u8H", "6.8 microhenry")),
    *(("cin", text, 4.7e-6) for text in ("4,7 \u00b5F", "4,7 \u03bcF", "4.7_uF", "4700nF")),
    ("logic", "3V3", 3.3),
    ("logic", "1800mV", 1.8),
    *(("ma", text, 20) for text in ("20", "20mA", "20ma", "0.02A", "20 milliampere", "20000uA")),
    ("isat", "1A5", 1.5),
    ("rset_tol", "±1%", 1),
    ("ambient", "77degF", (25, 25)),
    ("ambient", "298.15K", (25, 25)),
    ("ambient", "25 degree_Celsius", (25, 25)),
    ("ambient", "-40C", (-40, -40)),
    ("ambient", "−40..85 °C", (-40, 85)),
    ("ambient", "32..104degF", (0, 40)),
    ("vin", "3.0..4.2", (3, 4.2)),
    ("vin", "3000..4200mV", (3, 4.2)),
    ("vin", "3..4V2", (3, 4.2)),
    ("vin", ["3V", 4.2], (3, 4.2)),
    *(("vin", text, (4.75, 5.25)) for text in ("5V±5%", "5V+-5%", "5V+/-5%", "5 V ± 5 %", "5±5%")),
    *(("vin", text, (4.75, 5.25)) for text in ("5 V +/- 0.25 V", "5000mV±5%", "+5V+−5pct")),
    *(("vin", text, (3.2, 3.4)) for text in ("3.3V±0.1V", "3.3±0.1", "3V3±100mV", "3.3±100mV")),
    *(("vin", text, (3.2, 3.4)) for text in ("3300mV±100", "3300mV±0.1V", "3,3 V ± 0,1 V")),
    ("vf", "3.2±0", (3.2, 3.2)),
    *(("ambient", text, (20, 30)) for text in ("25±5", "25°C±5K", "25±5K", "77±9F", "25C±9F")),
    ("ambient", "-20+-10%", (-22, -18)),
    ("rset_tol", "+-1%", 1),
    ("level", "50%", Level(50, True)),
    ("level", "5mA", Level(5, False)),
    ("ma_a", "OFF", 0),
]


@pytest.mark.parametrize(("key", "text", "expected"), SPELLINGS)
def test_spellings(key, text, expected):
    assert KEYS[key].read(text) == expected


@pytest.mark.parametrize(
    ("key", "text", "says"),
    [
        ("rset", "1,500", "1500 or 1.500"),
        ("rset", "3.74", "3.74kΩ"),
        ("rset", "37.4", "37.4kΩ"),
        ("rset", "1m", "did you mean"),
        ("inductor", "6.8", "6.8µH"),
        ("cout", "1", "1µF"),
        ("ma", "0.02", "20mA"),
        ("ma", "20MA", "20mA"),
        ("ma", "20V", "is a voltage"),
        ("ma", "20 parsec", "does not fit"),
        ("ma", "9**9**9", "not a value"),
        ("ma", "10+10", "not a value"),
        ("ma", "10²", "not a value"),
        ("ma", "1 0", "not a value"),
        ("ma", "1e999", "not a finite"),
        ("ma", "nan", "not a value"),
        ("ma", float("nan"), "not a finite"),
        ("ma", 10**400, "not a finite"),
        ("ma", True, "not a current"),
        ("ma", "1" * 100, "limit of 80"),
        ("ma", "-5", "outside"),
        ("vin", "4.2..3", "3..4.2"),
        ("vin", "3...4", "not a range"),
        ("vin", [1, 2, 3], "not a range"),
        ("vin", "5V±", "not a range"),
        ("vin", "±5%", "not a range"),
        ("vin", "5±1±1", "not a range"),
        ("vin", "3..4±5%", "not a value"),
        ("vin", "5V±-5%", "negative"),
        ("vin", "5V±1A", "'1A' is a current"),
        ("vin", "5A±5%", "'5A' is a current"),
        ("vin", "5V±5", "in '5V±5', the end '0V'"),
        ("logic", "3.3V±5%", "is a range; give one value"),
        ("level", "half", "as in 50% or 5mA"),
        ("level", "50", "50% or 50mA"),
        ("level", "150%", "outside"),
        ("leds", "2.5", "whole number"),
        ("series", "E95", "E96"),
    ],
)
def test_refusals_name_the_cause(key, text, says):
    with pytest.raises(InputError, match=says):
        KEYS[key].read(text)


MEASURED = [name for name, key in KEYS.items() if key.kind.measure and key.kind.form != "count"]


@pytest.mark.parametrize("key", MEASURED)
@pytest.mark.parametrize("wrong", ["abc", "x..1", "x±1", "1...2", [1, 2, 3], {}])
def test_the_example_in_an_error_is_in_the_keys_unit_and_is_accepted(key, wrong):
    with pytest.raises(InputError) as raised:
        KEYS[key].read(wrong)
    example = str(raised.value).rpartition(" as in ")[2]
    assert example.endswith(KEYS[key].kind.measure.unit.symbol.replace("°", ""))
    assert KEYS[key].read(example)


def test_a_tolerance_is_read_wherever_a_range_is():
    rows = result("sweep --part cat3647 --axis ma=20±2mA:2 --axis vin=4V+-5%:3")["sweep"]["points"]
    expected = [(ma, vin) for ma in (18, 22) for vin in (3.8, 4.0, 4.2)]
    assert sorted((row["ma"], row["vin_v"]) for row in rows) == expected
    assert "ambient=-40C..85C" in refusal("sweep --part cat3647 --ma 20 --axis ambient=25")
    assert tuple(read_thresholds("1±10%")) == (0.9, 1.1, False)
    assert tuple(read_thresholds("50%±20%")) == (30, 70, True)


@pytest.mark.parametrize("cell", ["2xalkaline", "2xAA", "2 x aaa", "AA --cells 2"])
def test_two_alkaline_cells(cell):
    name, _, count = cell.partition(" --cells ")
    pack = read_pack(Options(name, count or None))
    curve = pack.battery(catalogue.find("cat32")).curve
    assert pack.cell == "alkaline"
    assert [curve[0], curve[5], curve[-1]] == [(0, 3.16), (0.5, 2.5), (1, 2.0)]


@given(st.floats(1e-11, 1e10), st.sampled_from([units.OHM, units.FARAD, units.HERTZ, units.METRE]))
def test_what_is_shown_reads_back(value, unit):
    assert notation.parse(units.show(value, unit, 6), unit) == pytest.approx(value, rel=1e-5)


@given(
    st.text("0123456789.,eE+-−±kKmMuµRrVAΩ%°CF _*/ohsaxn", max_size=12), st.sampled_from([*KEYS])
)
def test_any_text_is_read_or_refused(text, key):
    try:
        value = KEYS[key].read(text)
    except InputError as error:
        assert error.message
    else:
        assert KEYS[key].read(KEYS[key].written(value)) == value
