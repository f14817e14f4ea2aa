"""Part numbers and case sizes. The expected figures are from the makers' catalogues."""

import random
import re

import pytest
from boards.readings import read, severities
from support import ROOT

from ledcalc.boards.components import part_numbers, ratings
from ledcalc.boards.components.part_formats import FORMATS
from ledcalc.boards.records import Component, Pin
from ledcalc.parts import catalogue, circuit

CAPACITORS = [
    ("GRM188C80E106ME47D", "10 µF, 2.5 V, X6S", "0603"),
    ("GRM155R60G106ME44D", "10 µF, 4 V, X5R", "0402"),
    ("81-GRM21BR6YA475KE51L", "4.7 µF, 35 V, X5R", "0805"),
    ("GCM1555C1H4R7CA16D", "4.7 pF, 50 V, C0G", "0402"),
    ("C0603X5R1A104K030BC", "100 nF, 10 V, X5R", "0201"),
    ("C1005X5R1C105K050BC", "1 µF, 16 V, X5R", "0402"),
    ("CGA4J3X7R1H105K125AB", "1 µF, 50 V, X7R", "0805"),
    ("CL05A105KL5NRNC", "1 µF, 35 V, X5R", "0402"),
    ("CC0805KKX7RYBB103", "10 nF, 250 V, X7R", "0805"),
    ("JMK105BJ105KV-F", "1 µF, 6.3 V, X5R", "0402"),
    ("GMK316AB7106KL-TR", "10 µF, 35 V, X7R", "1206"),
    ("LMK107F105ZA-T", "1 µF, 10 V, Y5V", "0603"),
    ("MSASJ168BC6226MTNA01", "22 µF, 6.3 V, X6S", "0603"),
    ("0603X475K6R3CT", "4.7 µF, 6.3 V, X5R", "0603"),
    ("0402CG101J500NT", "100 pF, 50 V, C0G", "0402"),
    ("TT21X475K160CT", "4.7 µF, 16 V, X5R", "0805"),
    ("TCC0603X7R104K500CT", "100 nF, 50 V, X7R", "0603"),
    ("C0603X5R106M100NT", "10 µF, 10 V, X5R", "0603"),
    ("C0603C105K4RACTU", "1 µF, 16 V, X7R", "0603"),
    ("C0402C109C5GACTU", "1 pF, 50 V, C0G", "0402"),
    ("0603ZD105KAT2A", "1 µF, 10 V, X5R", "0603"),
    ("12065C105KAT2A", "1 µF, 50 V, X7R", "1206"),
    ("KGM15AR71C104KT", "100 nF, 16 V, X7R", "0603"),
    ("CM05X5R475M06AH", "4.7 µF, 6.3 V, X5R", "0402"),
    ("C1608X7R105KETS", "1 µF, 16 V, X7R", "0603"),
    ("C0805X105K050T", "1 µF, 50 V, X7R", "0805"),
    ("FCC0603X106K100CT", "10 µF, 10 V, X5R", "0603"),
    ("250R14W105KV4T", "1 µF, 25 V, X7R", "0603"),
    ("FN18X224K500PBG", "220 nF, 50 V, X7R", "0603"),
    ("CS1608X5R105K250NRB", "1 µF, 25 V, X5R", "0603"),
    ("V105K0603X5R500NDT", "1 µF, 50 V, X5R", "0603"),
    ("VJ0805Y105KXQTW1BC", "1 µF, 10 V, X7R", "0805"),
    ("LMK212BJ475", "4.7 µF, 10 V, X5R", "0805"),
    ("GRM188R61E105", "1 µF, 25 V, X5R", "0603"),
    ("GRM42-6X5R475K6.3", "4.7 µF, 6.3 V, X5R", "1206"),
    ("CGA0603X7R104K500JT", "100 nF, 50 V, X7R", "0603"),
    ("NMC0603X5R105K16TRPF", "1 µF, 16 V, X5R", "0603"),
    ("ECJ-1VF1C105Z", "1 µF, 16 V, Y5V", "0603"),
    ("TAJA106K016RNJ", "10 µF, 16 V, tantalum", None),
    ("T491A475K006AT", "4.7 µF, 6.3 V, tantalum", None),
]
OTHERS = {
    "resistor": {
        "RK73H1JTTD1502F": "15 kΩ, 1%", "RK73B1ETTP152J": "1.5 kΩ, 5%", "RK73Z1JTTD": "0 Ω",
        "RK73H2ATTD49R9F": "49.9 Ω, 1%", "RN73H1JTTD1501B25": "1.5 kΩ, 0.1%",
        "RK73HW3ATTE1001F": "1 kΩ, 1%", "SR732ATTDR100F": "100 mΩ, 1%",
        "RMCF0603FT1K50": "1.5 kΩ, 1%", "RMCF0402JT100K": "100 kΩ, 5%", "RMCF0603ZT0R00": "0 Ω",
        "RNCP0603FTD15K0CT-ND": "15 kΩ, 1%", "CSR0603FKR100": "100 mΩ, 1%",
        "ERA-3AEB152V": "1.5 kΩ, 0.1%", "ERA2AED3741X": "3.74 kΩ, 0.5%",
        "ERA-6ARW103V": "10 kΩ, 0.05%", "MCT06030C4999FP500": "49.9 Ω, 1%",
        "CQ03WAF500JT5E": "50 Ω, 1%", "25121WF1182T4E": "11.8 kΩ, 1%",
        "CR0603-FX-1501ELF": "1.5 kΩ, 1%", "RS-03K1501FT": "1.5 kΩ, 1%",
        "FRC0603J152 TS": "1.5 kΩ, 5%", "RTT031501FTP": "1.5 kΩ, 1%",
        "MCR03EZPFX1501": "1.5 kΩ, 1%", "RC1608F152CS": "1.5 kΩ, 1%",
        "RG1608P-152-B-T5": "1.5 kΩ, 0.1%", "RM06FTN1501": "1.5 kΩ, 1%",
        "AR03BTCX4422": "44.2 kΩ, 0.1%", "WR06X1501FTL": "1.5 kΩ, 1%",
        "CPF0402B324RE1": "324 Ω, 0.1%", "CRGCQ0603F1K5": "1.5 kΩ, 1%", "CR0402-J/-000GLF": "0 Ω",
        "RNF14FTD1K50": "1.5 kΩ, 1%", "NRC06F1501TRF": "1.5 kΩ, 1%",
    },
    "inductor": {
        "YSPI1365-101M": "100 µH", "101M": "100 µH", "R68": "680 nH", "SPM6530T-R68M": "680 nH",
        "IHLP2020BZERR47M01": "470 nH", "IHLP2525CZER100M01": "10 µH", "NR3010T220M": "22 µH",
        "SLF7045T-100M1R3-PF": "10 µH", "VLF4012AT-4R7M1R1": "4.7 µH", "RCH110NP-100M": "10 µH",
        "CDRH3D16-100N": "10 µH", "MLZ2012N150LT000": "15 µH", "LK1608100K-T": "10 µH",
        "LPS4018-682MRC": "6.8 µH", "XAL4020-221MEB": "220 nH", "0805CS-101XJLB": "100 nH",
        "B82422A1222K100": "2.2 µH", "DR73-100-R": "10 µH", "LB2012T100M": "10 µH",
        "LQH32CN220K": "22 µH", "Bourns SRN4018-100M": "10 µH", "DO3316P-103": "10 µH",
        "SLC1175-121ME": "120 nH", "MPI4040R3-100-R": "10 µH",
        "XFL2010-400ME": "40 nH", "SLC7530S_500ML": "50 nH", "1255AY-100M=P3": "10 µH",
    },
    "rectifier": {
        "B5819W": "40 V, 1 A", "1N5817": "20 V, 1 A", "1N5822": "40 V, 3 A", "SS14": "40 V, 1 A",
        "SS310": "100 V, 3 A", "BAT54SLT1G": "30 V, 200 mA", "PMEG2005EJ,115": "20 V, 500 mA",
        "PMEG10010ELR": "100 V, 1 A", "PMEG60T10ELR": "60 V, 1 A", "PMEG1020EA": "10 V, 2 A",
        "B0530W-7-F": "30 V, 500 mA", "MBRS1100T3G": "100 V, 1 A", "STPS1L30A": "30 V, 1 A",
        "SD103CWS": "20 V, 350 mA", "RB521S-30": "30 V, 200 mA", "ZHCS750": "40 V, 750 mA",
        "NSR0530HT1G": "30 V, 500 mA", "CDBU0240": "40 V, 200 mA", "BAS40-04": "40 V",
        "RB751V-40": "30 V, 30 mA", "CUS10S30": "30 V, 1 A", "MSS1P4": "40 V, 1 A",
        "BAT54JFILM": "40 V, 300 mA", "BAT54C.215": "30 V, 200 mA", "NSR0240HT1G": "40 V",
    },
    "zener": {
        "MMSZ5240B": "10 V", "1N5252B": "24 V", "MMSZ5267BT1G": "75 V", "1N4733A": "5.1 V",
        "1N4764A": "100 V", "MMSZ4699": "12 V", "1N4717": "43 V", "SMBJ5349B": "12 V",
        "1SMA5929BT3G": "15 V", "BZT52C24-7-F": "24 V", "BZT52H-C5V6": "5.6 V",
        "BZX84-A8V2,215": "8.2 V", "BZX84C18LT1G": "18 V", "MM3Z22VT1G": "22 V",
        "MMSZ5V1T1G": "5.1 V", "PDZ5.1B": "5.1 V", "ZMM55-C10": "10 V", "DFLZ33-7": "33 V",
        "UDZSTE-175.1B": "5.1 V", "KDZVTR24B": "24 V", "DZ2S051X0L": "5.1 V", "AZ23C24": "24 V",
        "BZX384-B10.115": "10 V", "BZX84-C5V1.215": "5.1 V", "BZX84C5,1": "5.1 V",
    },
}  # fmt: skip


@pytest.mark.parametrize(("number", "reading", "case"), CAPACITORS)
def test_a_capacitors_number_gives_its_ratings_and_case(number, reading, case):
    known = read("capacitor", mpn=number)
    assert (str(known), known.case, known.not_understood) == (reading, case, "")
    assert part_numbers.kind_of(number) == "capacitor"


@pytest.mark.parametrize(
    ("kind", "number", "reading"),
    [(kind, *row) for kind, rows in OTHERS.items() for row in rows.items()],
)
def test_a_number_gives_its_figures_as_the_value_or_the_part_number(kind, number, reading):
    for known in (read(kind, mpn=number), read(kind, value=number)):
        assert (str(known), known.not_understood, known.conflicts) == (reading, "", ())


@pytest.mark.parametrize(
    ("kind", "number"),
    [
        *(("inductor", n) for n in ("744043100", "SRN4018-102M", "0603WL101JT")),
        *(("inductor", n) for n in ("LQW18AN10NG00D", "FP1007-R100M", "100N", "100m", "L-100NH")),
        *(("inductor", n) for n in ("6U8-600MA", "IND-0603-100N", "AB-100M-220M")),
        *(("rectifier", n) for n in ("MBRS2040", "SS1040", "B5819WT", "1N4148", "1N4007")),
        *(("inductor", n) for n in ("PE-0805CD101JTT", "S1210-101K")),  # in nanohenries
        *(("rectifier", n) for n in ("SS12D00", "SS49E", "B250C1500", "PMEG45T15EPD")),
        *(("zener", n) for n in ("1N4720", "DDZ9697", "BZX84")),
        ("capacitor", "885012206076"),
        ("resistor", "C25804"),
    ],
)
def test_a_number_that_is_not_understood_gives_no_figure(kind, number):
    known = read(kind, mpn=number)
    assert str(known) == "" and number in known.not_understood


def test_a_code_that_is_not_understood_is_named_and_the_rest_is_used():
    known = read("capacitor", value="1uF 16V", mpn="GRM188Q93Z105KE15D")
    assert str(known) == "1 µF, 16 V" and known.case == "0603"
    assert "voltage code 3Z and dielectric code Q9" in known.not_understood
    known = read("resistor", value="1k5", mpn="ERJ-3EKF1509V")
    assert (known.value, known.conflicts) == (1500, ())
    assert "value code 1509" in known.not_understood
    assert read("resistor", value="1k5", mpn="TBD").not_understood == ""


@pytest.mark.parametrize(
    ("kind", "value", "number", "reading", "found"),
    [
        ("zener", "24V", "MMSZ5240B", "10 V", ["error"]),
        ("zener", "BZX84C24", "BZX84C10", "10 V", ["error"]),
        ("zener", "10V", "MMSZ5240B", "10 V", []),
        ("zener", "24V", "SS14", "24 V", ["error"]),
        ("rectifier", "Schottky", "MMSZ5240B", "", ["error"]),
        ("rectifier", "SS14", "SS12", "20 V, 1 A", ["warning"]),
        ("rectifier", "SS12", "SS14", "40 V, 1 A", []),
        ("rectifier", "40V 350mA", "1N5819WS", "40 V, 350 mA", []),
        ("inductor", "6.8uH", "RMCF0603FT100K", "6.8 µH", ["error"]),
        *(
            ("inductor", "6.8uH", bead, "6.8 µH", ["error"])
            for bead in ("BLM18PG121SN1D", "MH2029-300Y", "CIM10U601NC", "UPZ1608E101-2R0TF")
        ),
        ("capacitor", "1uF", "LQM21PN1R0MC0D", "1 µF", ["error"]),
        ("capacitor", "1uF", "YSPI1365-101M", "1 µF", ["error"]),
        ("capacitor", "1uF", "744043100", "1 µF", ["error"]),
        ("capacitor", "LQM21PN1R0MC0D", "", "", ["error"]),
        ("capacitor", "100uF", "UWT1E101MCL1GS", "100 µF", []),  # its 101M is no inductance
        ("inductor", "10uH", "744043100", "10 µH", []),
        ("inductor", "10uH", "DO3316P-100M", "10 µH", []),  # a copy of a series in nanohenries
        ("resistor", "1k5", "LPS4018-152MRC", "1.5 kΩ", ["error"]),
        ("capacitor", "1uF 16V", "EMK107BJ105KA, JMK107BJ105KA", "1 µF, 6.3 V, X5R", ["warning"]),
    ],
)
def test_the_part_number_outranks_the_value(kind, value, number, reading, found):
    known = read(kind, value=value, mpn=number)
    assert (str(known), severities(known)) == (reading, found)


@pytest.mark.parametrize(
    ("fields", "number"),
    [
        ({"value": "MSS1260"}, "MSS1260"),
        ({"value": "744043100"}, "744043100"),
        ({"value": "L", "mpn": "SRN4018-102M"}, "SRN4018-102M"),
        ({"order": "C83454"}, "C83454"),
        ({"value": "4.7-10uH", "mpn": "744043100"}, ""),
        ({"value": "10uH", "mpn": "744043100"}, ""),
        ({"value": "BLM18PG121SN1D"}, ""),
    ],
)
def test_an_unknown_number_in_place_of_a_value_is_told_apart(fields, number):
    assert read("inductor", **fields).only_number == number


def test_a_series_is_no_order_number():
    series = ["RC0805F-07 series", "RC0805FR-07", "CRCW0603", "GRM188R61", "ERJ-3EKFxxxxV", "0603"]
    numbers = ["RC0805FR-071K5L", "C25804", "RC0042", "HN-0042", "744043100", "SRN4018-100M"]
    assert list(filter(part_numbers.is_series, series + numbers)) == series


def test_a_borrowed_symbols_description_is_not_the_diodes():
    texts = (("value", "NSR0320MW2T1G"), ("description", "40V 0.25A Schottky Diode"))
    pins = (Pin("1", "K", "OUT"), Pin("2", "A", "SW"))
    known = ratings.read(Component("D1", 1, texts, pins=pins), "rectifier")
    assert (str(known), known.conflicts) == ("20 V", ())


def test_the_datasheets_own_inductor_brings_its_resistance():
    boost = next(circuit.of(part) for part in catalogue.all_parts() if part.name == "CAT32")
    assert str(read("inductor", boost, mpn="LQH32CN100K11L")) == "10 µH, 300 mΩ"


@pytest.mark.parametrize(
    ("case", "footprints"),
    [
        ("0201", ["C_0201_0603Metric", "CAPC0603X33N", "0201 (0603 Metric)", "0603 Metric"]),
        ("0201", ["C0603X5R1A104K030BC", "0603[0201]"]),
        ("0402", ["CAPC1005X55N", "1005", "402", "C_0402_1005Metric_Pad0.74x0.62mm_HandSolder"]),
        ("0603", ["0603", "C0603", "1608M", "0603 (1608 Metric)", "CAPC0603(1608)100_L"]),
        ("0603", ["Capacitor_SMD:C_0603_1608Metric", "Lib2012:C0603K", "SM0603_Capa", "C0603N"]),
        ("0805", ["CAPC2013X140N", "C_0805_HandSoldering", "CAP_2012", "0805M"]),
        ("1206", ["C1206", "3216 metric"]),
        ("1210", ["C_1210_3225Metric"]),
        (None, ["0603M", "CP_EIA-3216-18_Kemet-A", "C_Disc_D5.0mm_P2.50mm", "C_0603_0805", "C"]),
    ],
)
def test_the_case_is_read_from_the_footprint(case, footprints):
    found = {text: read("capacitor", value="1u", footprint=text).case for text in footprints}
    assert found == dict.fromkeys(footprints, case)


def test_the_words_give_the_case_only_where_nothing_else_does():
    assert read("capacitor", value="1uF/16V/0402").case == "0402"
    assert read("capacitor", value="1u", description="CAP CER 1UF 16V X7R 0805").case == "0805"
    assert read("capacitor", value="1uF 0402", footprint="C0603").case == "0603"
    assert read("capacitor", value="1206 pF").case is None
    assert read("capacitor", value="10uF tantalum", footprint="1206").case is None


def test_case_sizes_that_disagree_are_a_conflict():
    known = read("capacitor", footprint="C_0603_1608Metric", mpn="C0603X5R1A104K030BC")
    assert (known.case, severities(known)) == ("0201", ["warning"])
    assert severities(read("capacitor", value="1u", footprint=["C0603", "0805"])) == ["warning"]
    assert severities(read("capacitor", value="1u", footprint=["C0603", "1608M"])) == []


def test_a_damaged_number_never_raises_an_error():
    generator = random.Random(1)
    numbers = [("capacitor", row[0]) for row in CAPACITORS]
    numbers += [(kind, number) for kind, rows in OTHERS.items() for number in rows]
    for kind, number in numbers * 20:
        letters = list(number)
        letters[generator.randrange(len(letters))] = generator.choice("0189RKMV.- ")
        known = read(kind, mpn="".join(letters))
        assert all(figure is None or figure >= 0 for figure in (known.value, known.volts))


def test_the_manual_names_every_maker():
    page = (ROOT / "docs" / "part-numbers.md").read_text("utf-8")
    makers = {name for form in FORMATS for name in re.findall(r"[A-Z][\w-]+", form.maker)}
    assert {name for name in makers if name not in " ".join(page.split())} == set()
