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
    assert currents(document) == [("U1", 15)]
    assert rules(document) == {"capacitor-rating": "error"}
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


WHOLE = """Ref,Value,Role
U1,CAT32,driver
R1,1k5,rset
L1,6.8uH,inductor
D1,MBR0540,diode
C1,4.7uF,cin
C2,1uF,cout
D2-D5,LED,led
"""


@pytest.mark.parametrize("role", ["rset", "inductor", "diode", "cin", "cout"])
def test_a_role_column_must_have_every_role(role):
    rows = [row for row in WHOLE.splitlines() if not row.endswith(role)]
    (finding,) = found(result("check - --ma 15", stdin="\n".join(rows)), "component-missing")
    assert finding["severity"] == "error"
    assert f"the role {role}." in finding["message"]


def test_only_a_role_column_claims_to_be_whole():
    assert rules(result("check - --ma 15", stdin=WHOLE)) == {}
    assert rules(result("check - --ma 15 --ballast 22", stdin=WHOLE))["component-missing"]
    plain = WHOLE.replace("Role", "Remark")
    assert rules(result("check - --ma 15 --ref rset=R1", stdin=plain)) == {}


@pytest.mark.parametrize(
    ("rows", "differs"),
    [
        ("D2-D4,LED,led", True),
        ("D2-D4,LED,", True),
        ("D2-D4,LED,\nU2,MCU,", False),  # on a whole board, other LEDs may be indicators
        ("D2-D5,LED,led\nD6,Red,", False),
    ],
)
def test_the_leds_of_a_role_column_are_counted(rows, differs):
    text = WHOLE.replace("D2-D5,LED,led", rows)
    expected = {"design-difference": "warning"} if differs else {}
    assert rules(result("check - --ma 15 --leds 4", stdin=text)) == expected


@pytest.mark.parametrize(("leds", "differs"), [("D1-D3", False), ("D1-D2", True), ("D1-D4", True)])
def test_the_leds_of_a_pump_are_counted(leds, differs):
    text = f"Ref,Value,Role\nU1,CAT3647,driver\nR1,3k74,rset\n{leds},LED,led\n"
    assert ("design-difference" in rules(result("check - --ma 20 --leds 3", stdin=text))) == differs


@pytest.mark.parametrize(
    ("heading", "fitted"),
    [
        *((name, False) for name in ("Bestellmenge", "Order Qty.", "Quantité commandée", "Aantal")),
        *((name, False) for name in ("Cantidad de pedido", "Ilość", "订购数量", "注文数", "수량")),
        *(
            (name, True)
            for name in ("Quantity Available", "Lagermenge", "Backorder Qty", "库存数量")
        ),
    ],
)
def test_a_quantity_of_zero(heading, fitted):
    rows = result("bom -", stdin=f"Ref,Value,{heading}\nU1,CAT32,1\nR1,1k5,0\n")["bom"][
        "components"
    ]
    assert [row["fitted"] for row in rows] == [fitted, True]


def test_a_part_that_is_in_stock_is_still_fitted():
    text = "Ref,Value,Qty,Order Qty\nU1,CAT32,1,1\nR1,1k5,1,0\n"
    assert all(row["fitted"] for row in result("bom -", stdin=text)["bom"]["components"])


@pytest.mark.parametrize(
    ("heading", "own_number", "severity"),
    [
        *((name, "", "error") for name in ("LibRef", "Design Item ID", "Stores")),
        *((name, "", "warning") for name in ("Device", "Alternate")),
        *((name, "RC0603FR-071K5L", "warning") for name in ("LibRef", "Stores", "Description")),
    ],
)
def test_a_part_number_counts_in_any_column(heading, own_number, severity):
    def conflict(number):
        text = f"Ref,Value,MPN,{heading}\nU1,CAT32,,\nR1,1k5,{own_number},{number}\n"
        return rules(result("check - --ma 15 --ref rset=R1", stdin=text)).get("value-conflict")

    assert (conflict("RC0603FR-0715KL"), conflict("ERJ-3EKF1501V")) == (severity, None)


FREE = """Ref,Value,Role
U1,CAT3647,LED driver
R1,3k74,RSET
"C1,C2",1uF,flying caps
D1-D3,White,backlight
"""


@pytest.mark.parametrize(
    "text",
    [
        FREE,
        FREE + "D4,Green,LED\nU2,DRV8833,Driver\n",
        FREE.replace("LED driver", "driver"),
        "Ref,Value,Role\nU1,CAT3647,\nR1,3k74,RSET\nC1-C4,1uF,\n",
    ],
)
@pytest.mark.parametrize("flags", ["", "--ref rset=R1", "--part cat3647 --leds 3"])
def test_a_role_column_of_free_text_is_no_parts_list(text, flags):
    document = result(f"check - --ma 20 {flags}", stdin=text)
    assert (rules(document), document["design"]["refs"]) == ({}, {"driver": "U1", "rset": "R1"})


@pytest.mark.parametrize("cell", ["", "c_out"])
def test_the_only_role_that_a_parts_list_leaves_out(cell):
    document = result("check - --ma 15", stdin=WHOLE.replace("cout", cell))
    assert rules(document) == {"component-missing": "error"}


def test_free_text_may_describe_other_circuits():
    text = WHOLE + "U2,TPS62130,buck\nL2,1uH,inductor\nR7,10k,rset\n"
    assert rules(result("check - --ma 15 --ref rset=R1", stdin=text)) == {}


@pytest.mark.parametrize(
    ("heading", "is_read"),
    [
        *((name, False) for name in ("Old MPN", "OldMPN", "MPN (old)", "MPN_obsolete", "Was")),
        *((name, False) for name in ("Previous part number", "Prev. P/N", "Former value")),
        *((name, True) for name in ("MPN", "Sold as", "Washer")),
    ],
)
def test_a_column_of_history_is_not_read(heading, is_read):
    text = f"Ref,Value,{heading}\nU1,CAT32,\nR1,1k5,RC0603FR-074K99L\n"
    assert bool(rules(result("check - --ma 15 --ref rset=R1", stdin=text))) == is_read


@pytest.mark.parametrize(
    ("heading", "cell", "fails"),
    [
        *((name, "2.5V", True) for name in ("Tension", "Напряжение", "Napięcie", "Jännite", "X")),
        *(("Jännite", cell, True) for cell in ("2,5 В", "2V5", "3 VDC", "2.5V X5R", "6V")),
        *(("Jännite", cell, False) for cell in ("3.3V", "5V", "+2.5V", "core 2.5V", "18V")),
        ("Rail", "2.5V", False),
    ],
)
def test_a_voltage_under_an_unknown_heading(heading, cell, fails):
    text = f'Ref,Value,{heading}\nU1,CAT32,\nR1,1k5,\nC2,1uF,"{cell}"\n'
    document = result("check - --ma 15 --ref rset=R1,cout=C2", stdin=text)
    assert rules(document) == ({"capacitor-rating": "error"} if fails else {})


@pytest.mark.parametrize(
    ("heading", "ref", "cell", "rule"),
    [
        *((name, "C2", "13V", None) for name in ("Vout", "Operating", "Anything")),
        *((name, "C2", "10V", None) for name in ("Vout", "Operating Voltage", "Test")),
        *(("Notes", "C2", cell, None) for cell in ("was 10V", "do not use 10V", "PSU 10V")),
        *((name, "R1", "5%", None) for name in ("Attrition", "VAT", "Ausschuss")),
        ("Notes", "L1", "15mA backlight", None),
        ("ILED", "L1", "15mA", None),
        *((name, "C2", "10V", "capacitor-rating") for name in ("WV", "Notes", "Anything")),
        ("Remarks", "C2", "min. 10V", "capacitor-rating"),
        ("Texte", "C2", "Condensateur 1uF 10V", "capacitor-rating"),
        *((name, "R1", "5%", "rset-tolerance") for name in ("Tolleranza", "Notes")),
        ("Anything", "R1", "±5%", "rset-tolerance"),
        ("Strom", "L1", "50mA", "inductor-saturation"),
        ("Notes", "L1", "saturates early, Isat 50mA", "inductor-saturation"),
    ],
)
def test_a_rating_under_an_unknown_heading_needs_evidence(heading, ref, cell, rule):
    values = {"U1": "CAT32", "R1": "1k5", "L1": "6.8uH", "C2": "1uF"}
    rows = "".join(f"{r};{value};{cell * (r == ref)}\n" for r, value in values.items())
    text = f"Ref;Value;{heading}\n{rows}"
    document = result("check - --ma 15 --ref rset=R1,inductor=L1,cout=C2", stdin=text)
    assert list(rules(document)) == [rule] * bool(rule)
    assert all(f"its {heading} field" in f["message"] for f in found(document, rule))


def test_a_row_of_two_roles_is_no_rival_to_itself():
    text = ROLES + '"C1,C2",1uF,"cin, cout"\nU2,MCU,host\n'
    assert result("check - --ma 15", stdin=text)["design"]["refs"]["cout"] == "C2"


def test_a_role_in_free_text_does_not_bind_beside_a_rival():
    text = ROLES + "L1,6.8uH,boost inductor\nL2,2.2uH,Inductor\nD1,SS14,boost diode\nD7,M7,Diode\n"
    assert result("check - --ma 15", stdin=text)["design"]["refs"] == {"driver": "U1", "rset": "R1"}
