"""BOMs in the layouts that tools and people write."""

import csv
import io
import zipfile

import openpyxl
import pytest
from support import ROOT, refusal, result, rules

SAMPLES = ROOT.parent / "shared" / "samples"
PARTS = {"C1": "1uF", "C2": "1uF", "C3": "1uF", "R5": "3k74", "U1": "CAT3647"}
LAYOUTS = {
    "kicad script": """"Source:","/a/b.sch"
"Component Count:","5"

"Individual Components:"

"Item","Qty","Reference(s)","Value","LibPart"
"","","C1","1uF","Device:C"
"","","C2","1uF","Device:C"
"","","C3","1uF","Device:C"
"","","R5","3k74","Device:R"
"","","U1","CAT3647","x:y"

"Collated Components:"

"Item","Qty","Reference(s)","Value","LibPart"
"1","3","C1, C2, C3","1uF","Device:C"
"2","1","R5","3k74","Device:R"
"3","1","U1","CAT3647","x:y"
""",
    "orcad": "Lamp  Revised: Monday, May 3, 2010\n\nBill Of Materials    May 3,2010   Page1\n\n"
    "Item\tQuantity\tReference\tPart\n______________________\n\n"
    "1\t3\tC1,C2,\t1uF\n\t\tC3\n2\t1\tR5\t3k74\n3\t1\tU1\tCAT3647\n",
    "eagle by value": '"Qty";"Value";"Device";"Package";"Parts";\n'
    '"3";"1uF";"C-EUC0603";"C0603";"C1, C2, C3";\n"1";"3k74";"R-EU_R0603";"0.1" pitch";"R5";\n'
    '"1";"CAT3647";"X";"QFN";"U1";\n',
    "eagle by value as text": """Partlist exported from lamp.sch at 03.05.2010 12:00

Qty Value   Device     Package Parts      Description
3   1uF     C-EUC0603  C0603   C1, C2, C3 CAPACITOR, European symbol
1   3k74               R0603   R5         RESISTOR, European symbol
1   CAT3647 CAT3647    QFN     U1
""",
    "right-aligned text": """Item  Qty  Ref Des   Part Number     Value
----  ---  -------   -----------  --------
   1    3  C1-3                        1uF
   2    1  R5        X 1              3k74
   3    1  U1                      CAT3647
""",
    "assembly house": "Order 17,,,,\nItem #,*Designator,*Qty,Description / Value,Price\n"
    "1,C1~C3,3,1uF,0.03\n2,R5,1,3k74,0.01\n3,U1,1,CAT3647,1.2\n,Total,5,USD,1.24\n",
    "kibom": "Component,Description,Part,References,Value,Quantity Per PCB\n"
    "1,,C,C1-C2 C3,1uF,3\n2,,R,R5,3k74,1\n3,,X,U1,CAT3647,1\n\nSchematic Version:,V2\n",
    "pcbnew": '"Id";"Designator";"Package";"Quantity";"Designation";"Supplier and ref";\n'
    '1;"C1,C2,C3";"C";3;"1uF";;;\n2;"R5";"R";1;"3k74";;;\n3;"U1";"Q";1;"CAT3647";;;\n',
    "librepcb": "Quantity,Designators,Value,Device,MPN,Value[2]\n"
    '3,"C1, C2, C3",1uF,,,2.2uF\n1,R5,3k74,,,\n1,U1,CAT3647,,,\n',
    "diptrace": '"#";"RefDes";"Value";"Name";"Quantity"\n"1";"C1 - C3";"1uF";"CAP_0603";"3"\n'
    '"2";"R5";"3k74";"RES_0603";"1"\n"3";"U1";"";"CAT3647";"1"\n',
    "french": "sep=;\nRéférence;Repère;Valeur\nAB-1;C1..C3;1uF\nAB-2;R5;3k74\nAB-3;U1;CAT3647\n",
    "chinese": "序号,型号,位号,数量\n1,1uF,C1，C2，C3,3\n2,3k74,R5,1\n3,CAT3647,U1,1\n",
    "markdown": "| Ref | Value |\n|---|---|\n| C1 C2 C3 | 1uF |\n| R5 | 3k74 |\n| U1 | CAT3647 |\n",
    "unquoted commas": "Designator,Comment\nC1,C2,C3,1uF\nR5,3k74\nU1,CAT3647\nRev2 of the lamp\n",
    "wrapped cell": 'Ref,Value\n"C1,\nC2,\nC3",1uF\nR5,3k74\nU1,CAT3647\n',
}


def values(data, flags=""):
    components = result(f"bom - {flags}", stdin=data)["bom"]["components"]
    return {row["ref"]: row["value"] for row in components}


def manifest():
    if not SAMPLES.is_dir():
        return []
    rows = csv.DictReader(io.StringIO((SAMPLES / "MANIFEST.tsv").read_text()), delimiter="\t")
    return [
        (row["file"], int(row["expected"].split()[0])) for row in rows if "boards/" in row["file"]
    ]


@pytest.mark.parametrize(("name", "count"), manifest())
def test_a_real_file_gives_its_count_and_no_false_finding(name, count):
    document = result("bom", SAMPLES / name)
    assert len(document["bom"]["components"]) == count
    assert document["findings"] == []
    assert rules(result("check", SAMPLES / name)) == {"driver-missing": "error"}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_same_parts(layout):
    assert values(LAYOUTS[layout]) == PARTS


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "mac-roman"])
@pytest.mark.parametrize(("separator", "end"), [(";", "\r\n"), ("\t", "\r"), ("|", "\n")])
def test_encodings_separators_and_line_ends(encoding, separator, end):
    text = "My lamp\n\nREFERENCE;value\nR5;3,74 kΩ\nC1;1µF\n".replace(";", separator)
    resistor, capacitor = sorted(
        result("bom -", stdin=text.replace("\n", end).encode(encoding))["bom"]["components"],
        key=lambda row: row["line"],
    )
    assert (resistor["value_ohm"], resistor["line"], capacitor["value_f"]) == (3740, 4, 1e-6)


@pytest.mark.parametrize(
    ("cell", "quantity", "refs"),
    [
        ("D1-D2 D5-D7", "", "D1 D2 D5 D6 D7"),
        ("R08-R10", "", "R08 R09 R10"),
        ("LED-1, LED-2", "", "LED-1 LED-2"),
        ("J7+ J7-", "", "J7+ J7-"),
        ("U1-2", "1", "U1-2"),
        ("U1-2", "2", "U1 U2"),
        ("R1-1", "", "R1-1"),
        ("R1-C3", "", "R1-C3"),
        ("ICSP", "1", "ICSP"),
    ],
)
def test_designators(cell, quantity, refs):
    assert list(values(f"Ref;Value;Qty\n{cell};x;{quantity}\n")) == refs.split()


def test_marks_on_a_designator_or_over_a_section():
    text = "Ref;Value\nR1, R2 (DNP), R3;1k\nNot fitted:\nR4;2k\n"
    fitted = [row["fitted"] for row in result("bom -", stdin=text)["bom"]["components"]]
    assert fitted == [True, False, True, False]


def test_a_designator_listed_twice_with_two_values_is_a_finding():
    document = result("bom -", stdin="Ref,Value\nR5,3k74\nR5,37k4\n")
    assert rules(document) == {"ref-duplicate": "warning"}
    assert "line 3" in document["findings"][0]["message"]


def test_flags_name_the_columns():
    text = "A lamp\nWhere,What,Skip\nR5,3k74,\nR6,1k,x\n"
    assert "<stdin>:2" in refusal("bom -", stdin=text.replace("\nR", "\nrow "))
    assert "--ref-column 'Were' is none of" in refusal("bom - --ref-column Were", stdin=text)
    for flags in ("--ref-column where --value-column What", "--ref-column 1 --value-column 2"):
        document = result(f"bom - {flags} --dnp-column Skip", stdin=text)
        read = [(row["ref"], row["value"], row["fitted"]) for row in document["bom"]["components"]]
        assert read == [("R5", "3k74", True), ("R6", "1k", False)]
    headless = "3k74,R5\n1k,R6\n"
    assert values(headless, "--ref-column 2 --value-column 1") == {"R5": "3k74", "R6": "1k"}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('Ref,Value\nR1,"1k\nR5,3k74\n', ":2: a quote is never closed"),
        ('Ref,Value\nR1,"1k\nR5,"3k74"\n', ":2: a quote is never closed"),
        ("Ref,Value\nR5,3,74k\n", ":2: the decimal comma"),
        ("Ref,Value\nR5-R1,1k\n", "runs backwards"),
        ("Ref,Value\n", "no components"),
        ("Ref,Value\n<<<<<<< HEAD\nR5,1k\n=======\n", ":2: a merge conflict"),
        ("hello\n", "not a BOM"),
        ('[design]\npart = "cat32"\n', "a design file"),
        ("PK\x03\x04 broken", "not an XLSX"),
    ],
)
def test_what_cannot_be_read_safely_is_refused(text, cause):
    assert cause in refusal("bom -", stdin=text)


def test_an_xlsx_workbook():
    book = openpyxl.Workbook()
    book.active.append(["Only a cover"])
    sheet = book.create_sheet("BoM")
    for column, cells in zip(
        "BCD", (("Designator", "R5"), ("Value", 3740), ("Tol", 0.05)), strict=True
    ):
        sheet[f"{column}3"], sheet[f"{column}4"] = cells
    for name, ref in (("DNF", "R6"), ("Old", "R7")):
        book.create_sheet(name).append(["References", "Value"])
        book[name].append([ref, "1k"])
    book["Old"].sheet_state = "hidden"
    book.save(data := io.BytesIO())
    first, second = result("bom -", stdin=data.getvalue())["bom"]["components"]
    assert (first["value"], first["tolerance_pct"], first["line"]) == ("3740", 5, 4)
    assert (second["ref"], second["fitted"]) == ("R6", False)


def test_an_ods_workbook():
    def row(*texts):
        cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
        return f"<table:table-row>{''.join(map(cell.format, texts))}</table:table-row>"

    padding = (
        '<table:table-row table:number-rows-repeated="1048000">'
        '<table:table-cell table:number-columns-repeated="1024"/></table:table-row>'
    )
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr(
            "content.xml",
            '<office:document-content><table:table table:name="A">'
            f"{row('Ref', 'Value')}{row('R5', '3k74')}{padding}"
            "</table:table></office:document-content>",
        )
    assert values(data.getvalue()) == {"R5": "3k74"}


def test_an_xls_workbook():
    data = (ROOT / "tests" / "boards" / "lamp.xls").read_bytes()
    assert values(data) == PARTS


@pytest.mark.parametrize(
    ("encoding", "header", "resistor", "capacitor"),
    [
        ("gbk", "位号,型号", "4.02kΩ ±1%", "1μF"),
        ("gbk", "Designator,Comment", "4.02k ±1%", "1uF"),
        ("gbk", "位号,型号", "4.02k 1%", "1uF"),
        ("cp950", "位號,Value", "4.02kΩ ±1%", "1μF"),
        ("cp932", "部品番号,定数", "4.02kΩ ±1%", "1μF"),
        ("cp949", "Ref,Value", "4.02kΩ ±1%", "1μF"),
        ("cp1253", "Ref,Value", "4.02kΩ ±1%", "1μF"),
        ("cp1251", "Обозначение,Номинал", "4.02 кОм ±1%", "1 мкФ"),
        ("cp1252", "Repère,Valeur", "4.02k ±1% ½W", "1µF"),
        ("mac-roman", "Repère,Valeur", "4.02kΩ ±1%", "1µF"),
    ],
)
def test_a_code_page_is_told_by_its_units_and_headers(encoding, header, resistor, capacitor):
    data = f"{header}\nR1,{resistor}\nC1,{capacitor}\n".encode(encoding)
    components = result("bom -", stdin=data)["bom"]["components"]
    power = ", 500 mW" if "½W" in resistor else ""
    assert [row["read_as"] for row in components] == ["1 µF", f"4.02 kΩ, 1%{power}"]


def test_a_stray_byte_does_not_spoil_utf_8():
    data = "Ref,Value,Note\nC1,1μF,caf".encode() + b"\xe9\n"
    assert result("bom -", stdin=data)["bom"]["components"][0]["value_f"] == 1e-6


def test_a_spare_separator_does_not_make_a_decimal_comma_a_split():
    text = '"Id";"Designator";"Designation";\n1;"C1";"4,7uF";;;\n'
    assert result("bom -", stdin=text)["bom"]["components"][0]["value_f"] == 4.7e-6
