"""Values, ratings, part numbers, not-fitted marks and drivers' names, as BOMs spell them."""

import csv
import io

import pytest
from boards import readings
from hypothesis import given
from hypothesis import strategies as st
from support import result, rules


def listing(**cells):
    text = io.StringIO()
    csv.writer(text).writerows([cells, cells.values()])
    return result("bom -", stdin=text.getvalue())


def read(ref, value, **cells):
    (component,) = listing(Reference=ref, Value=value, **cells)["bom"]["components"]
    return component


@pytest.mark.parametrize(
    ("text", "ohms"),
    [
        *(
            (text, 3740)
            for text in ("3k74", "3K74", "3.74k", "3,74 kΩ", "3.74\u00a0k\u2126", "3740")
        ),
        *((text, 3740) for text in ("3.74K OHM", "3740R", "1206 3k74", "3740 0603 1%", "3,74 кОм")),
        *((text, 3740) for text in ("R_0603_3k74", "0603,3k74", "3.74E3", "3k74/1%/0.1W/100ppm")),
        *{"0R": 0, "0": 0, "46ohm": 46, "3K3 1%": 3300, "26K1 1/2W": 26100, "562E": 562}.items(),
        *{"1M": 1e6, "2m": 0.002, "1Meg": 1e6, "R47": 0.47, "1210": 1210, "1210 R": 1210}.items(),
        *((text, None) for text in ("R", "?", "", "R0603", "0603", "0603 R", "1,500", "100nF")),
        *((text, None) for text in ("3k 74", "3 740", "3 740R", "3k74/4k02", "2x 7k5", "3.74 êÎì")),
        *((text, None) for text in ("3.7.4k", "1e99", "${RSET}", "7k5 x2")),
    ],
)
def test_a_resistance_is_read_or_left_unread(text, ohms):
    assert read("R5", text).get("value_ohm") == ohms


@pytest.mark.parametrize(
    ("ref", "text", "reading"),
    [
        ("C1", "4,7u", "4.7 µF"),
        ("C1", "0.1UF", "100 nF"),
        ("C1", "1uf/16V", "1 µF, 16 V"),
        ("C1", "22u/6.3V", "22 µF, 6.3 V"),
        ("C1", "4u7 X5R 25V", "4.7 µF, 25 V, X5R"),
        ("C1", "4.7_uF", "4.7 µF"),
        ("C1", "1μF 6V3 y5v", "1 µF, 6.3 V, Y5V"),
        ("C1", "10 NF", "10 nF"),
        ("C1", "1uF,X7R,16V", "1 µF, 16 V, X7R"),
        ("C1", "1e-06", "1 µF"),
        ("C1", "104", None),
        ("C1", "0.1", None),
        ("C1", "4.7?F", None),
        ("L1", "3.3uH_SPM6530", "3.3 µH"),
        ("L1", "6u8 20% Irms 1A Isat 450mA", "6.8 µH, 20%, 450 mA"),
        ("L1", "SRN4018-6R8M", "6.8 µH"),
        ("L1", "CLQ4D10NP-4R7MC", "4.7 µH, 162 mΩ"),
        ("L1", "LQH3C100K24", "10 µH, 300 mΩ"),
        ("D1", "MBR0530T1G", "30 V, 500 mA"),
        ("D1", "ZHCS400TA", "40 V, 400 mA"),
        ("D1", "Schottky 0.45V 30V 200mA", "30 V, 200 mA"),
    ],
)
def test_ratings_are_read_from_the_value(ref, text, reading):
    assert read(ref, text).get("read_as") == reading


TYPED = {
    "resistor": {
        "1,6": "1.6 Ω", "0R8": "800 mΩ", "R82": "820 mΩ", "820m": "820 mΩ", "k47": "470 Ω",
        "R4K7": "4.7 kΩ", "4_7k": "4.7 kΩ", "10k1%": "10 kΩ, 1%", "10_1%": "10 Ω, 1%",
        "10 sense": "10 Ω", "Rset=10": "10 Ω", "10 milliohm": "10 mΩ", "10Ω ±0.1Ω": "10 Ω",
        "10R/1%/0.1Wat": "10 Ω, 1%, 100 mW", "1.5ohm 1/4W": "1.5 Ω, 250 mW",
        "10/1W": "10 Ω, 1 W", "3.3 ¼W": "3.3 Ω, 250 mW", "1R5 0W25": "1.5 Ω, 250 mW",
    },
    "capacitor": {
        "C1uF": "1 µF", "C0.1uF50V": "100 nF, 50 V", "u22": "220 nF", "n1": "100 pF",
        "u22/50V X7R": "220 nF, 50 V, X7R", "4_7uF_6_3V": "4.7 µF, 6.3 V", "0805_1uF": "1 µF",
        "1u50V": "1 µF, 50 V", "100nFX7R": "100 nF, X7R", "1uF for U22": "1 µF",
        "0.5pF ±0.05pF": "0.5 pF", "1 microfarad": "1 µF",
    },
    "inductor": {
        "6.8uH large inductor": "6.8 µH", "L10u": "10 µH", "10uH1A": "10 µH, 1 A",
        "4R7 shielded": "4.7 µH", "u47": "470 nH", "10uH 0R3": "10 µH",
    },
}  # fmt: skip


@pytest.mark.parametrize("kind", TYPED)
def test_a_value_is_found_as_people_type_it(kind):
    assert {text: str(readings.read(kind, value=text)) for text in TYPED[kind]} == TYPED[kind]


@pytest.mark.parametrize(
    ("kind", "text"),
    [
        *(("resistor", t) for t in ("10R||10R", "10R + 10R", "4E7", "4k71%", "10 kilo", "10 (k)")),
        *(("resistor", t) for t in ("10, 15", "10 + 100nF", "1/2W", "see note 3", "R0603", "u22")),
        *(("capacitor", t) for t in ("2u25V", "C105", "near U22", "±0.5pF", "k47")),
        *(("inductor", t) for t in ("22", "10uHh", "DCR 4R7", "INDUCTOR")),
    ],
)
def test_an_ambiguous_text_is_unreadable(kind, text):
    known = readings.read(kind, value=text)
    assert (known.value, known.only_number, bool(known.doubt)) == (None, "", True)


@given(
    st.sampled_from(["4.7uF", "4u7", "4,7 µF", "C4.7uF", "4700n"]),
    st.permutations(["25V", "X7R", "0805", "10%", "ceramic", None]),
    st.sampled_from([" ", "/", "_", ", ", "; "]),
)
def test_the_order_of_the_words_does_not_matter(value, words, separator):
    known = readings.read("capacitor", value=separator.join(word or value for word in words))
    assert str(known) == "4.7 µF, 25 V, X7R"


def test_a_resistors_power_rating_is_the_lowest_stated():
    assert read("R1", "1R5", Power="1/8W")["read_as"] == "1.5 Ω, 125 mW"
    assert read("R1", "1R5", **{"Load power": "60mW"})["read_as"] == "1.5 Ω"
    known = readings.read("resistor", value="1R5 63mW", description="RES 1.5 OHM 1/16W")
    assert (known.watts, known.conflicts) == (0.0625, ())


def test_ratings_are_read_from_other_columns():
    assert read("C1", "1u", Voltage="16", Dielectric="x5r")["read_as"] == "1 µF, 16 V, X5R"
    assert read("C1", "", Description="CAP CER 1UF 25V X7R 0603")["read_as"] == "1 µF, 25 V, X7R"
    assert read("C1", "1u", Notes="on the 3.3V rail")["read_as"] == "1 µF"
    assert [read("R1", "1k", Tol=t)["tolerance_pct"] for t in ("5", "±5 %", "0.05", "J")] == [5] * 4


@pytest.mark.parametrize(
    ("number", "reading"),
    [
        ("RC0603FR-073K74L", "3.74 kΩ, 1%"),
        ("603-RC0402JR-07562RL", "562 Ω, 5%"),
        ("RC0603FR-1010KL", "10 kΩ, 1%"),
        ("RC0402JR-070RL", "0 Ω"),
        ("RT0402BRD071KL", "1 kΩ, 0.1%"),
        ("CRCW06033K74FKEA", "3.74 kΩ, 1%"),
        ("CRCW0402562RFKED", "562 Ω, 1%"),
        ("CRCW08051M00JNEAHP", "1 MΩ, 5%"),
        ("CRCW06030000Z0EA", "0 Ω"),
        ("ERJ-3EKF3741V", "3.74 kΩ, 1%"),
        ("ERJ-1TYJ201U", "200 Ω, 5%"),
        ("ERJ3RBD1002V", "10 kΩ, 0.5%"),
        ("ERJ-PA3F7320V", "732 Ω, 1%"),
        ("ERJ-2RKF37R4X", "37.4 Ω, 1%"),
        ("ERJ-3GEYJ152V", "1.5 kΩ, 5%"),
        ("ERJ-3GEY0R00V", "0 Ω"),
        ("0603WAF3741T5E", "3.74 kΩ, 1%"),
        ("0603WAF499JT5E", "49.9 Ω, 1%"),
        ("0402WGF220KTCE", "2.2 Ω, 1%"),
        ("0603WAJ0103T5E", "10 kΩ, 5%"),
    ],
)
def test_a_resistors_part_number_gives_its_value(number, reading):
    assert read("R1", number)["read_as"] == read("R1", "", MPN=number)["read_as"] == reading


@pytest.mark.parametrize(
    ("number", "reading"),
    [
        ("GRM188R61C225KE15D", "2.2 µF, 16 V, X5R"),
        ("CL10B104KC8NNNC", "100 nF, 100 V, X7R"),
        ("C1608X5R1A106K080AC", "10 µF, 10 V, X5R"),
        ("CC0603MRX5R7BB106", "10 µF, 16 V, X5R"),
    ],
)
def test_a_capacitors_part_number_gives_its_ratings(number, reading):
    assert read("C1", number)["read_as"] == reading


@pytest.mark.parametrize(
    "cells",
    [
        {"Value": "3k74", "MPN": "CRCW060337K4FKEA"},
        {"Value": "3k74 1%", "MPN": "ERJ-3GEYJ392V"},
        {"Value": "3k9 1%", "MPN": "ERJ-3GEYJ392V"},
        {"Value": "3k74", "Comment": "4k02"},
        {"Value": "3k74", "Description": "RES 37.4K OHM 1%"},
    ],
)
def test_fields_that_disagree_are_a_finding(cells):
    assert rules(listing(Reference="R1", **cells)) == {"value-conflict": "warning"}


@given(st.integers(100, 999), st.integers(0, 3), st.sampled_from(["", " 1%", "/0603", " 1/10W"]))
def test_every_spelling_of_a_resistance_agrees(figures, zeros, tail):
    ohms = figures * 10**zeros
    kilo = f"{ohms / 1000:g}"
    infix = kilo.replace(".", "k") if "." in kilo else f"{kilo}k"
    texts = [f"{ohms}R{tail}", f"{kilo} kOhm{tail}", infix + tail, f"ERJ-3EKF{figures}{zeros}V"]
    rows = "".join(f"R{number};{text}\n" for number, text in enumerate(texts))
    components = result("bom -", stdin="Ref;Value\n" + rows)["bom"]["components"]
    assert [row["value_ohm"] for row in components] == [ohms] * len(texts)


@pytest.mark.parametrize(
    ("value", "cells", "fitted"),
    [
        *((v, {}, False) for v in ("DNP", "dnf", "NC", "n/c", "1k (DNP)", "1k/NC", "1k_DNI")),
        *((v, {}, False) for v in ("Do Not Place", "not fitted", "NC/1k")),
        *(("1k", {"DNP": text}, False) for text in ("DNP", "x", "Yes", "TRUE", "1")),
        *(("1k", {"DNP": text}, True) for text in ("", "no", "FALSE", "0", "~", "-")),
        *(("1k", {"Fitted": text}, False) for text in ("No", "Not Fitted", "0")),
        *(("1k", {"Qty": text}, False) for text in ("0", "1 (DNF)")),
        ("1k", {"Status": "do not populate"}, False),
        ("1k", {"Notes": "DNS"}, False),
        *(("1k", {name: "No"}, False) for name in ("Load", "In BOM", "Add into BOM")),
        *(("1k", {f"Exclude from {what}": "Excluded"}, False) for what in ("BOM", "board")),
        ("1k", {"Install": "NI"}, False),
        ("1k", {"Fitted": "Fitted"}, True),
        ("1k", {"Notes": "fit if R6 is DNP"}, True),
        ("1k", {"MPN": "NM-1234"}, True),
        *((v, {}, False) for v in ("0R/NP", "0R NP", "0R NF", "0/NF", "4k7 1% (N.F.)", "1k-NU")),
        *((v, {}, True) for v in ("1uF NP", "100 nF", "4.7 NF")),
        *((v, {}, True) for v in ("NCP1117", "10 NF", "NP0 10pF")),
    ],
)
def test_marks_of_not_being_fitted(value, cells, fitted):
    assert read("R1", value, **cells)["fitted"] is fitted


@pytest.mark.parametrize(
    ("ref", "value", "cells", "part"),
    [
        ("U1", "cat3647", {}, "cat3647"),
        ("DA1", "CAT32TDI-GT3CT-ND", {}, "cat32"),
        ("IC3", "LT1932ES6#TRMPBF", {}, "lt1932"),
        ("VR1", "CAT3643HV2-GT2", {}, "set3643"),
        ("D1", "CAT3604VHV4-T2", {}, "cat3604v"),
        ("U1", "LED driver", {"Mouser": "863-CAT3636HV3-T2"}, "cat3636"),
        ("U1", "PN10442", {"Description": "IC LED DRVR CAT3647 16TQFN"}, "cat3647"),
        ("U1", "", {"LibRef": "Drivers:CAT32"}, "cat32"),
        *(("U1", v, {}, None) for v in ("CAT3200", "CAT3224", "CAT3604", "CAT3604A", "CAT32C101")),
        *(("U1", v, {}, None) for v in ("CAT3604HV4-T2", "CAT3604AHV4-GT2", "CAT36470", "LT19321")),
        ("U1", "CAT3200", {"LibRef": "CAT32"}, None),
        ("U1", "TPS61040", {"Notes": "replaces the CAT32"}, None),
        ("R5", "1k5", {"Notes": "CAT32"}, None),
        ("TP1", "CAT32_SW", {}, None),
    ],
)
def test_a_driver_is_known_by_its_name_in_any_column(ref, value, cells, part):
    assert read(ref, value, **cells).get("driver") == part


@pytest.mark.parametrize(
    ("ref", "value", "cells", "reading", "conflict"),
    [
        ("R1", "", {"Resistance (kOhm)": "562"}, "562 kΩ", False),
        ("R1", "562", {"Unit": "kOhm"}, "562 kΩ", False),
        ("R1", "562", {"Unit": "pcs"}, "562 Ω", False),
        ("R1", "1k5", {"Notes": "was RC0603FR-0715KL"}, "1.5 kΩ", False),
        ("R1", "1k5 5%", {"Tolerance": "1%"}, "1.5 kΩ, 5%", False),
        ("R1", "1k5 1%", {"Description": "RES 1.5K OHM 5% 0603"}, "1.5 kΩ, 5%", True),
        ("C1", "1uF 6.3V", {"Voltage": "25V"}, "1 µF, 6.3 V", False),
        ("C1", "1uF 25V X7R", {"Description": "CAP 1UF 6.3V Y5V"}, "1 µF, 6.3 V, Y5V", True),
        ("C1", "1uF 25V", {"Notes": "on the 10V rail"}, "1 µF, 25 V", False),
        ("L1", "6.8uH", {"Current [mA]": "150"}, "6.8 µH, 150 mA", False),
        ("L1", "6.8uH", {"Isat": "150"}, "6.8 µH", False),
        ("L1", "6.8uH 1.2A", {"Sat Current": "150mA"}, "6.8 µH, 150 mA", False),
        ("L1", "6.8uH 1.2A 0.15A", {}, "6.8 µH, 150 mA", False),
        ("L1", "6.8uH 0.15A(Isat) 1.2A(Irms)", {}, "6.8 µH, 150 mA", False),
        ("L1", "6.8uH Irms 0.15A Isat 1.2A", {}, "6.8 µH, 1.2 A", False),
        ("L1", "6.8uH Isat 1.2A Irms 0.15A", {}, "6.8 µH, 1.2 A", False),
    ],
)
def test_units_in_headings_and_ratings_that_differ(ref, value, cells, reading, conflict):
    document = listing(Reference=ref, Value=value, **cells)
    assert document["bom"]["components"][0]["read_as"] == reading
    assert rules(document) == ({"value-conflict": "warning"} if conflict else {})
