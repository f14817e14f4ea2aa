"""A BOM's columns: unknown headings, roles and order numbers."""

import pytest
from boards.writers import currents, found
from support import refusal, result, rules

ROWS = "U1;CAT32;1\nR1;1k5;1\nC1, C2;1uF;2\nL1;6.8uH;1\n"
ROLES = "Ref,Value,Role\nU1,CAT32,driver\nR1,1k5,rset\nR2,3k,\n"


@pytest.mark.parametrize(
    "text",
    [
        "Pozycja;Wartość elementu;Ilość\n" + ROWS,
        "Tunnus;Arvo;Määrä\n" + ROWS,
        "참조;값;수량\n" + ROWS,
        "Osaluettelo\n\nTunnus;Arvo;Määrä\n" + ROWS,
        ROWS,
        "Sıra\tAdet\tDeğer\tKonum\n1\t1\tCAT32\tU1\n2\t1\t1k5\tR1\n3\t2\t1uF\tC1 C2\n",
        "Kod,Adı,Yer\nC25804,CAT32,U1\nC1525,1k5,R1\nC1526,1uF,C1\n",
        "Mouser No,Mfr. No,Customer No,Order Qty.\n863-CAT32TDI-GT3,CAT32TDI-GT3,U1,5\n"
        "603-RC0603FR-071K5L,RC0603FR-071K5L,R1,50\n",
        "Order Code,Line Note,Manufacturer Part Number,Description\n"
        "1718198,U1,CAT32TDI-GT3,LED driver\n2447290,R1,MCWR06X1501FTL,Resistor 1.5 kohm 1%\n",
        "LCSC Part Number,Manufacture Part Number,Customer NO.,Description\n"
        "C12345,CAT32TDI-GT3,U1,LED driver\nC22843,0603WAF1501T5E,R1,1.5kΩ ±1% 0603\n",
    ],
)
def test_columns_are_found_by_their_content(text):
    document = result("check - --ma 15 --ref rset=R1", stdin=text)
    assert (rules(document), currents(document)) == ({}, [("U1", 15)])
    assert "designators from '" in found(document, "columns-guessed")[0]["message"]


def test_a_yes_or_no_under_an_unknown_heading_is_not_passed_over():
    text = "Tunnus;Arvo;Asennus\nU1;CAT32;yes\nR1;1k5;no\nC1;1uF;yes\n"
    assert "fitting-ambiguous" in rules(result("check - --ma 15 --ref rset=R1", stdin=text))


def test_a_table_of_something_else_is_refused():
    assert "no columns" in refusal("bom -", stdin="Time,Volts\n0,1.5\n1,3.3\n")


def test_the_role_column_is_read_as_refs():
    text = ROLES + "C2,1uF 10V,cout\nC3,1uF,decoupling\n"
    document = result("check - --ma 15", stdin=text)
    assert (currents(document), rules(document)) == ([("U1", 15)], {"capacitor-rating": "error"})
    assert document["design"]["refs"] == {"driver": "U1", "rset": "R1", "cout": "C2"}


def test_a_row_may_have_a_role_for_each_designator():
    text = 'Ref,Value,Role\nU1,CAT3647,\nR1,3k74,RSET\n"C3,C4",1uF,"cfly1, cfly2"\n'
    refs = result("check - --ma 20", stdin=text)["design"]["refs"]
    assert refs == {"driver": "U1", "rset": "R1", "cfly1": "C3", "cfly2": "C4"}


@pytest.mark.parametrize(
    ("text", "flags", "rule"),
    [
        ("Ref,Value\nU1,CAT32\nRSET,1k5\n", "", "current-unchecked"),
        (ROLES.replace("3k,", "3k,rset"), "", "ref-ambiguous"),
        (ROLES + "U2,CAT32,driver\n", "", "ref-ambiguous"),
        (ROLES, "--ref rset=R2", "ref-mismatch"),
        (ROLES.replace("1k5", "DNP"), "", "ref-not-fitted"),
        (ROLES.replace("CAT32", "HOUSE-7"), "--part cat32", "driver-mismatch"),
    ],
)
def test_a_role_is_never_guessed(text, flags, rule):
    assert rules(result(f"check - --ma 15 {flags}", stdin=text))[rule] == "error"


@pytest.mark.parametrize(
    "heading", ["LCSC", "LCSC Part #", "JLCPCB Part#", "Digi-Key_PN", "MPN", "Mouser"]
)
@pytest.mark.parametrize(
    ("value", "number", "warns"),
    [("100k", "C25803", True), ("1.5K", "C25803", False), ("100k", "TBD", False)],
)
def test_two_values_on_one_order_number(heading, value, number, warns):
    text = f"Ref,Value,{heading}\nU1,CAT32,\nR1,1k5,{number}\nR2,{value},{number}\n"
    for line in ("check - --ma 15 --ref rset=R1", "bom -"):
        assert rules(result(line, stdin=text)) == ({"order-conflict": "warning"} if warns else {})
