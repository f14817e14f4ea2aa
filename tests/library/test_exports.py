"""Libraries under the headings of common exports, and as spreadsheets save them."""

import csv
import io

import openpyxl
import pytest
from library.libraries import library
from support import ROOT

from ledcalc.errors import InputError
from ledcalc.library import reading

EXPORTS = {
    "Digi-Key inductors": (
        "Datasheet,Image,DK Part #,Mfr Part #,Mfr,Supplier,Description,Stock,Price,@ qty,Min Qty,"
        "Package,Series,Product Status,Type,Material - Core,Inductance,Tolerance,"
        "Current Rating (Amps),Current - Saturation (Isat),DC Resistance (DCR),"
        "Inductance Frequency - Test,Package / Case,Supplier Device Package,Height - Seated (Max)\n"
        '-,-,"9-1-2-ND,9-1-1-ND",QX30-A,Acme,Acme,FIXED IND 10UH 1.2A 200 MOHM SMD,"12,345",0.31,1,'
        '1,"Tape & Reel (TR),Cut Tape (CT)",QX,Active,"Drum Core, Wirewound",Ferrite,10 µH,±20%,'
        '1.2 A,900mA,200mOhm Max,100 kHz,Nonstandard,-,"0.039"" (1.00mm)"\n',
        "inductor: 10 µH, 20%, Isat 900 mA, 1.2 A, DCR 200 mΩ, height 1 mm",
        ("QX30-A", "", "Acme", (("9-1-2-ND", "Digi-Key"), ("9-1-1-ND", "Digi-Key")), 12345),
        [(1, 0.31, "")],
    ),
    "Digi-Key diodes": (
        "DK Part #,Mfr Part #,Mfr,Description,Stock,Price,@ qty,Technology,"
        "Voltage - DC Reverse (Vr) (Max),Current - Average Rectified (Io),"
        'Voltage - Forward (Vf) (Max) @ If,Current - Reverse Leakage @ Vr,"Capacitance @ Vr, F"\n'
        "9-2-ND,QD4,Acme,DIODE SCHOTTKY 40V 500MA SOD123,0,$0.05,3000,Schottky,40 V,500mA,"
        '510 mV @ 500 mA,20 µA @ 40 V,"170pF @ 0V, 1MHz"\n',
        "diode: Schottky, 40 V, 500 mA, VF 510 mV",
        ("QD4", "", "Acme", (("9-2-ND", "Digi-Key"),), 0),
        [(3000, 0.05, "$")],
    ),
    "Mouser": (
        "Mouser Part Number,Mfr Part Number,Mfr.,Datasheet,Availability,Pricing,RoHS,Capacitance,"
        "Voltage Rating DC,Dielectric,Tolerance,Case Code - mm,Case Code - in,Height,Product\n"
        '99-QC1,QC1,Acme,,"1,200 In Stock","0,12 €",Yes,0.1 uF,16 VDC,X5R,10 %,0603,="0201",'
        "0.3 mm,General Type MLCCs\n",
        "capacitor: 100 nF, 10%, 16 V, X5R, 0201, height 0.3 mm",
        ("QC1", "", "Acme", (("99-QC1", "Mouser"),), 1200),
        [(1, 0.12, "EUR")],
    ),
    "LCSC": (
        "LCSC Part#,Mfr.Part #,Manufacturer,Description,Package,Stock,Price(USD),Inductance,"
        "Current - Saturation(Isat),Current Rating,DC Resistance(DCR)\n"
        'C99,QL22,Acme,Power Inductors ROHS,"SMD,4x4x1.8mm",70,0.04,22uH,800mA,650mA,360mΩ\n',
        "inductor: 22 µH, Isat 800 mA, 650 mA, DCR 360 mΩ, height 1.8 mm",
        ("QL22", "", "Acme", (("C99", "LCSC"),), 70),
        [(1, 0.04, "USD")],
    ),
    "JLCPCB": (
        "LCSC Part,First Category,Second Category,MFR.Part,Package,Solder Joint,Manufacturer,"
        "Library Type,Description,Datasheet,Price,Stock\n"
        "C1525,Resistors,Chip Resistor - Surface Mount,QR374,0603,2,Acme,Basic,"
        '100mW 75V ±100ppm/℃ ±1% 3.74kΩ 0603,,"1-199:0.0011,200-:0.0005",900\n',
        "resistor: 3.74 kΩ, 1%, 75 V, 100 mW, 0603",
        ("QR374", "", "Acme", (("C1525", "LCSC"),), 900),
        [(1, 0.0011, ""), (200, 0.0005, "")],
    ),
    "InvenTree": (
        "Part ID,Part Name,Part Description,IPN,Revision,Keywords,Units,Category ID,Category Name,"
        "Minimum Stock,In Stock,Active,Assembly,Minimum Cost,Maximum Cost\n"
        "7,C_1uF_0603,Ceramic 25V X7R,CAP-007,A,mlcc,pcs,4,Capacitors,10,250.00000,1,0,0.01,0.02\n",
        "capacitor: 1 µF, 25 V, X7R, 0603",
        ("", "CAP-007", "", (), 250),
        [(1, 0.02, "")],
    ),
    "Part-DB": (
        "id;name;comment;description;ipn;category.id;category.full_name;footprint.name;"
        "manufacturer.name;manufacturer_product_number;partLots.0.amount;partLots.1.amount;"
        "orderdetails.0.supplier.name;orderdetails.0.supplierpartnr;"
        "orderdetails.0.pricedetails.0.price;orderdetails.0.pricedetails.0.currency.iso_code\n"
        "3;Clamp;was 12V;18V 200mW;Z-3;9;Diodes → Zener;SOD-523;Acme;QZ18;5;7;TME;T18;0.03;EUR\n",
        "zener: 18 V, 200 mW",
        ("QZ18", "Z-3", "Acme", (("T18", "TME"),), 12),
        [(1, 0.03, "EUR")],
    ),
    "a company's": (
        "Approved parts\n\nPart Number,Manufacturer,Manufacturer Part Number,Value,isat_ma,DCR mΩ,"
        "height_mm,Price @ 1,Price @ 100,Currency\n"
        "HN-0042,Acme,QL68,6u8H,750,180,1.2,0.4,0.3,CHF\n",
        "inductor: 6.8 µH, Isat 750 mA, DCR 180 mΩ, height 1.2 mm",
        ("QL68", "HN-0042", "Acme", (), None),
        [(1, 0.4, "CHF"), (100, 0.3, "CHF")],
    ),
}
ROWS = [
    ["IPN", "Description", "Isat (mA)", "Height", "Package", "Price"],
    ["HN-1", "Inductor 4,7 µH ±20% 0,25 Ω", "800", "1,2", "", "0,15"],
    ["HN-2", "Capacitor 1 µF 25 V X7R", "", "0,9", "603", "0,02"],
]
READ = [
    "4.7 µH, 20%, Isat 800 mA, DCR 250 mΩ, height 1.2 mm",
    "1 µF, 25 V, X7R, 0603, height 0.9 mm",
]


@pytest.mark.parametrize("name", EXPORTS)
def test_an_export(tmp_path, name):
    text, figures, numbers, prices = EXPORTS[name]
    (entry,) = library(tmp_path, text)
    assert f"{entry.kind}: {entry}" == figures
    assert (
        entry.part_number,
        entry.house_number,
        entry.maker,
        entry.orders,
        entry.stock,
    ) == numbers
    assert list(entry.prices) == prices
    assert (entry.unusable, entry.conflicts, entry.unread) == ("", (), ())
    assert not (entry.isat_assumed or entry.obsolete)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "mac-roman"])
@pytest.mark.parametrize("mark", ",;\t")
def test_as_a_spreadsheet_saves_it(tmp_path, encoding, mark):
    stream = io.StringIO()
    csv.writer(stream, delimiter=mark).writerows([["Parts", ""], [], *ROWS, [""] * 6, ROWS[0]])
    entries = list(library(tmp_path, stream.getvalue().encode(encoding)))
    assert [str(entry) for entry in entries] == READ
    assert [(entry.line, entry.price().each) for entry in entries] == [(4, 0.15), (5, 0.02)]


def test_a_workbook_with_a_sheet_for_each_kind(tmp_path):
    book = openpyxl.Workbook()
    for name, row in zip("LC", ROWS[1:], strict=True):
        sheet = book.create_sheet(name)
        sheet.append(ROWS[0])
        sheet.append(row)
    book.save(tmp_path / "a.xlsx")
    entries = list(reading.read([str(tmp_path / "a.xlsx")]))
    assert [(entry.sheet, str(entry)) for entry in entries] == list(zip("LC", READ, strict=True))


def test_the_example_is_read_whole():
    entries = list(reading.read([str(ROOT / "examples" / "library.csv")]))
    assert {(entry.unusable, entry.conflicts, entry.unread) for entry in entries} == {("", (), ())}
    assert all(entry.height and entry.price() and entry.stock for entry in entries)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Value,Package\n1uF,0603\n", "0.csv:1: a library needs a column of part numbers"),
        ("some words\n", "this is not a table"),
        ("MPN,Description\n", "has no entries"),
        ('MPN,Description\nA1,1uF\nA2,"1uF\n', "0.csv:3: a quote is never closed"),
    ],
)
def test_a_file_that_is_no_library(tmp_path, text, message):
    with pytest.raises(InputError, match=message):
        library(tmp_path, text)


def test_the_limit_is_for_all_files_together(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "ENTRIES", 3)
    text = "MPN,Value\nA1,1uF\nA2,2uF\n"
    assert len(library(tmp_path, text)) == 2
    with pytest.raises(InputError, match=r"1\.csv: more entries than the limit of 3"):
        library(tmp_path, text, text)


def test_units_under_the_headings_and_other_spellings(tmp_path):
    text = "IPN,Inductance,Isat,HEIGHT \uff08MM\uff09,DCR\n"
    text += ",uH,[mA],,\nA1,\uff11\uff10,5,9.00E-01,0.2\n"
    (entry,) = library(tmp_path, text)
    assert str(entry) == "10 µH, Isat 5 mA, DCR 200 mΩ, height 0.9 mm"
