"""An entry's kind and figures, where they come from, and what is left unread."""

import pytest
from library.libraries import one


@pytest.mark.parametrize(
    ("description", "read"),
    [
        ("RES SMD 10 OHM 1% 1/10W 0603", "resistor: 10 Ω, 1%, 100 mW, 0603"),
        ("LED current-set resistor 3k74", "resistor: 3.74 kΩ"),
        ("LED driver inductor 10uH Isat 1A 2A rms H=0.9mm",
         "inductor: 10 µH, Isat 1 A, 2 A, height 0.9 mm"),
        ("10uH 3x3x1.5mm 120mΩ", "inductor: 10 µH, DCR 120 mΩ, height 1.5 mm"),
        ("Inductor 10uH 1.2A 1.5A", "inductor: 10 µH, Isat 1.2 A"),
        ("Inductor 10uH 1,200mA", "inductor: 10 µH"),
        ("Inductor 10uH rated 1A", "inductor: 10 µH, 1 A"),
        ("4u7 X5R 10V", "capacitor: 4.7 µF, 10 V, X5R"),
        ("CAP TANT 10UF 16V", "capacitor: 10 µF, 16 V, tantalum"),
        ("40V 1uA@40V 550mV@1A 1A Schottky Diodes", "diode: Schottky, 40 V, 1 A, VF 550 mV"),
        ("DIODE GEN PURP 75V 150MA", "diode: PN junction, 75 V, 150 mA"),
        ("Diode 40V 1A", "diode: 40 V, 1 A"),
        ("DIODE ZENER 22.8V~25.2V 24V 500MW", "zener: 24 V, 500 mW"),
        ("LED WHITE 20mA Vf=3.1V 0603", "led: white, 20 mA, VF 3.1 V, 0603"),
        ("MOSFET N-CH 60V 300MA", "transistor: NMOS, 60 V, 300 mA"),
        ("IC LED DRIVER RGLTR 40MA", "driver: "),
        ("White LED step-up driver", "driver: "),
        ("Crystal 16MHz 12pF", "other: "),
        ("FERRITE BEAD 600 OHM 0603", "other: "),
        ("RES ARRAY 4 RES 10K OHM", "other: "),
        ("Diode TVS 5V", "other: "),
        ("4u7", "unknown: "),
    ],
)  # fmt: skip
def test_a_description(tmp_path, description, read):
    entry = one(tmp_path, Description=description)
    assert f"{entry.kind}: {entry}" == read


@pytest.mark.parametrize(
    ("number", "read"),
    [
        ("GRM188R61A105KA61D", "capacitor: 1 µF, 10 V, X5R, 0603"),
        ("MBR0520LT1G", "diode: Schottky, 20 V, 500 mA"),
        ("1N4148W", "diode: PN junction"),
        ("CAT32TDI-GT3", "driver: CAT32"),
        ("SMAJ5.0A", "other: "),
    ],
)
def test_a_part_number_alone(tmp_path, number, read):
    entry = one(tmp_path, MPN=number)
    assert f"{entry.kind}: {entry}" == read


def test_columns_come_first_and_the_part_number_last(tmp_path):
    entry = one(tmp_path, MPN="GRM188R61E105KA12D", Description="Cap 1uF 16V", Voltage="10")
    assert (entry.volts, entry.dielectric, entry.height) == (10, "X5R", None)
    assert [entry.sources[key] for key in ("volts", "value", "dielectric")] == [
        "the column 'Voltage'",
        "the description",
        "the part number",
    ]
    assert [conflict.harmless for conflict in entry.conflicts] == [True, True]
    assert not entry.unusable


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"Value": "1uF", "Description": "Cap 2.2uF"}, "1 µF in the column 'Value', but 2.2 µF"),
        ({"Voltage": "25V", "MPN": "GRM188R61A105KA61D"}, "25 V in the column 'Voltage', but 10 V"),
        ({"Description": "Schottky diode", "MPN": "1N4148W"}, "but PN junction in the part number"),
        ({"Kind": "resistor", "Value": "1k", "MPN": "GRM188R61A105KA61D"}, "the kind capacitor"),
        (
            {"Description": "Inductor 1uH H=2mm", "Height": "1"},
            "1 mm in the column 'Height', but 2",
        ),
    ],
)
def test_a_contradiction_makes_it_unusable(tmp_path, cells, message):
    entry = one(tmp_path, **cells)
    assert entry.unusable == "its figures contradict each other"
    assert message in entry.conflicts[0].message


@pytest.mark.parametrize(
    ("cells", "isat", "assumed"),
    [
        ({"Description": "500mA"}, 0.5, True),
        ({"Current": "0.5"}, 0.5, True),
        ({"Description": "500mA", "Rated current": "500mA"}, None, False),
        ({"Description": "500mA", "Isat": "0.7"}, 0.7, False),
    ],
)
def test_an_inductors_unlabelled_current(tmp_path, cells, isat, assumed):
    entry = one(tmp_path, Inductance="10uH", **cells)
    assert (entry.isat, entry.isat_assumed) == (isat, assumed)


@pytest.mark.parametrize(
    ("heading", "text"),
    [
        ("Isat", "800"),
        ("Isat (mA)", "1,200"),
        ("DCR", "120"),
        ("Height", "0.04"),
        ("Price", "1,250"),
        ("Stock", "5.000"),
    ],
)
def test_an_ambiguous_number_is_not_read(tmp_path, heading, text):
    entry = one(tmp_path, Inductance="10uH", **{heading: text})
    assert (str(entry), entry.prices, entry.stock) == ("10 µH", (), None)
    assert entry.unread == (f"'{text}' under '{heading}'",)


def test_the_price_for_a_quantity(tmp_path):
    entry = one(tmp_path, Value="1uF", Price="10: $0.5, 100: $0.25", Status="Obsolete")
    assert [entry.price(count).each for count in (1, 99, 100)] == [0.5, 0.5, 0.25]
    assert entry.obsolete


@pytest.mark.parametrize(
    ("category", "kind"),
    [
        ("Inductors/Coils/Transformers", "inductor"),
        ("Passives/Inductors/Ferrite Beads", "other"),
        ("Resistors -> Resistor Networks", "other"),
        ("Light Emitting Diodes (LED)", "led"),
        ("Power Management > LED Drivers", "driver"),
    ],
)
def test_the_narrowest_category_gives_the_kind(tmp_path, category, kind):
    assert one(tmp_path, Category=category).kind == kind


@pytest.mark.parametrize(
    ("description", "read"),
    [
        ("Schottky 150V 10A 950mV DO-27", "diode: Schottky, 150 V, 10 A, VF 950 mV"),
        ("LED White 2.6V~2.9V 5mA 0603", "led: white, 5 mA, VF 2.9 V, 0603"),
        ("LED WHITE DIFFUSED 12V 20mA", "led: white, 20 mA, VF 12 V"),
        ("LED white 3.2V 20mA, reverse 5V", "led: white, 20 mA, VF 3.2 V"),
        ("Inductor 10uH DCR=50mR", "inductor: 10 µH, DCR 50 mΩ"),
        ("Inductor CMC 10UH 2A 2LN SMD", "other: "),
    ],
)
def test_figures_without_their_usual_labels(tmp_path, description, read):
    entry = one(tmp_path, Description=description)
    assert f"{entry.kind}: {entry}" == read


@pytest.mark.parametrize("text", ["1.234,50 €", "$1,234.50", "1,234.500"])
def test_a_price_with_both_separators(tmp_path, text):
    assert one(tmp_path, Value="1uF", Price=text).price().each == 1234.5
