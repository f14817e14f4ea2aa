"""`ledcalc bom` on a library, and how it tells one from a BOM."""

import pytest
from support import refusal, result, run

import ledcalc

MIXED = """IPN,Category,Description
HN-1,Inductors,10uH 1A
HN-2,Connectors,6 pins
HN-3,Capacitors,to be defined
,Capacitors,1uF
HN-5,Capacitors,1,5uF
HN-6,Misc,a gift
"""


def test_the_rows_that_are_not_used_have_reasons_and_lines(tmp_path):
    (tmp_path / "a.csv").write_text(MIXED)
    entries = ledcalc.bom(tmp_path / "a.csv")["entries"]
    assert (entries[0]["value_h"], entries[0]["isat_a"]) == (1e-5, 1)
    assert {entry["line"]: entry["unused"] for entry in entries[1:]} == {
        3: "its kind has no role",
        4: "its value is not known",
        5: "it has no part number",
        6: "it has more cells than there are headings",
        7: "its kind is not known",
    }
    shown = " ".join(run("bom -", stdin=MIXED).out.split())
    assert "6 rows: 1 can be used" in shown and "its value is not known 1 4" in shown


def test_a_long_library_has_a_short_table():
    rows = (f"HN-{n},Resistor {n} ohm\nHX-{n},Screw\n" for n in range(1, 300))
    shown = run("bom -", stdin="IPN,Description\n" + "".join(rows)).out
    assert "598 rows: 299 can be used" in shown and shown.count("\n") < 20


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("LCSC Part,MFR.Part,Description\nC1525,QC1,1uF\nC1526,QC2,2uF\n", "library"),
        ("kind,mpn,description\ncapacitor,C1005X5R1A105K,\ndiode,B5819W,\n", "library"),
        ("LCSC Part,MFR.Part,Description\nC1,QC1,1uF\nC2,QC2,2uF\n", "library"),
        ("IPN,Value,Dielectric\nHN-1,1uF,X5R\nHN-2,1uF,X7R\n", "library"),
        ("IPN,Value,Shelf,Stock\nHN-1,1uF,B1,5\nHN-2,1k,B2,0\n", "library"),
        ("name;description;ipn;total_instock\n1k5;Widerstand;P1;1\n1uF;50 V;P2;0\n", "library"),
        ("Wo,Qty,Value,MPN,Stock\nC1,1,1uF,QC1,5\nR1,1,1k,QR1,5\n", "BOM"),
        ("Designator,Value,MPN,Stock\nC1,1uF,QC1,5\n", "BOM"),
        ("Part No,Value,LCSC\nC1,1uF,C1525\nR1,1k,C1526\n", "BOM"),
        ("Wo,Value,MPN\nC1001,1uF,QC1\nR1001,1k,QR1\n", "BOM"),
        ("IPN,Value,Location\nHN-1,1uF,B1\nHN-2,1k,B2\n", "BOM"),
    ],
)
def test_which_it_is(text, form):
    assert result("bom -", stdin=text)["bom"]["format"] == form


def test_a_library_whose_shelves_look_like_designators():
    text = "IPN,Value,Location\nHN-1,1uF,B1\n"
    assert result("bom - --as-library", stdin=text)["bom"]["entries"][0]["value_f"] == 1e-6
    assert "no --variant" in refusal("bom - --as-library --variant a", stdin=text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Qty,Value,MPN\n1,1uF,QC1\n", "no columns of designators"),
        ("Designator,Value,MPN\n", "this BOM has no components"),
        ("Designator,Value,MPN\nC1,4,7uF,QC1\n", "decimal comma"),
        ('IPN,Description\nHN-1,"1uF\n', ":2: a quote is never closed"),
    ],
)
def test_a_broken_file_gets_its_own_error(text, message):
    assert message in refusal("bom -", stdin=text)


@pytest.mark.parametrize(("refs", "is_doubted"), [("U2A,U2B", False), ("U2A,U3B", True)])
def test_the_units_of_one_chip_have_a_quantity_of_one(refs, is_doubted):
    text = f'Designator,Value,Qty\nU1,CAT32,1\n"{refs}",LM358,1\n'
    assert ("row-unread" in run("bom -", stdin=text).out) == is_doubted
