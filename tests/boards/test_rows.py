"""Every row of a BOM is read in full, or gets a warning with its line."""

import csv
import io
import random

import pytest
from support import refusal, result, rules

HEAD = "Ref;Value;Qty\nU1;CAT32;1\nR90;1k5;1\n"


def read(text):
    """The designators but HEAD's, and the lines that have a warning."""
    document = result("bom -", stdin=text)
    refs = [row["ref"] for row in document["bom"]["components"] if row["ref"] not in ("U1", "R90")]
    warned = [f for f in document["findings"] if f["severity"] == "warning"]
    return "|".join(refs), [finding["line"] for finding in warned]


@pytest.mark.parametrize(
    ("cell", "quantity", "refs"),
    [
        ("C1C5", "2", "C1|C5"),
        ("C1C5", "", "C1|C5"),
        ("C1C5", "1", "C1C5"),
        ("C1-C3C5", "4", "C1|C2|C3|C5"),
        ("R1C5", "", "R1C5"),
        ("R1C5", "2", "C5|R1"),
        ("RS 1 RS 2", "2", "RS1|RS2"),
        ("RS 1, RS 2", "", "RS1|RS2"),
        ("R1, 2, 5-6", "4", "R1|R2|R5|R6"),
        ("R1 and R2", "2 pcs", "R1|R2"),
        ("0, 1, ON", "3", "0|1|ON"),
        ("0, 1, ON", "", "0|1|ON"),
        ("24", "1", "24"),
        ("LED A, LED B", "2", "LED A|LED B"),
        ("R1, R2 (DNP)", "1", "R1|R2"),
        ("R1, R2", "0", "R1|R2"),
        ("", "0", ""),
    ],
)
def test_a_row_is_read_in_full(cell, quantity, refs):
    assert read(f"{HEAD}{cell};1uF;{quantity}\n") == (refs, [])


@pytest.mark.parametrize(
    ("cell", "quantity", "refs"),
    [
        ("C1, C2", "3", "C1|C2"),
        ("C1, C2", "1", "C1|C2"),
        ("C1, C1", "2", "C1"),
        ("RS 1", "2", "RS1"),
        ("", "2", ""),
        ("N/A", "1", ""),
        ("see the drawing", "2", ""),
        ("see the drawing", "", ""),
    ],
)
def test_any_other_row_gets_a_warning_with_its_line(cell, quantity, refs):
    text = f"{HEAD}{cell};1uF;{quantity}\n"
    assert read(text) == (refs, [4])
    assert rules(result("check - --ma 15 --ref rset=R90", stdin=text))["row-unread"] == "warning"


@pytest.mark.parametrize(
    "text",
    [
        HEAD + "C1;1uF;2\nC2;1uF;\n",
        HEAD + "C1;1uF;2\nC2;1uF;2\n",
        HEAD + "C1,;1uF;2\nC2;;\n;Total;4\nDrawn by;A. N.;\n",
        "Ref;Value;Qty\nU1;CAT32;5\nR90;1k5;5\nC1 C2;1uF;10\n",
        "Ref;Value;Qty;Quantity\nU1;CAT32;1;3\nC1 C2;1uF;2;50\n",
        "Customer Reference;Value;Quantity\nU1;CAT32;1\nC1 C2;1uF;100\n",
        "Description;Ref;Qty\nTotal filter;C1 C2;2\n",
    ],
)
def test_quantities_that_are_no_fault(text):
    assert read(text) == ("C1|C2", [])


def test_another_part_does_not_make_up_a_rows_quantity():
    assert read(HEAD + "C1;1uF;2\nR5;1k;\n") == ("C1|R5", [4])


def test_a_batch_is_checked_by_its_factor():
    assert read("Ref;Value;Qty\nU1;CAT32;5\nR90;1k5;5\nC1;1uF;10\n") == ("C1", [4])


def test_the_quantities_of_an_order_are_said_to_check_nothing():
    text = "Ref;Value;Qty\n" + "".join(f"R{n};{n}k;{n}0\n" for n in range(1, 9))
    (finding,) = result("bom -", stdin=text)["findings"]
    assert (finding["rule"], finding["severity"]) == ("row-unread", "note")


def test_no_way_of_joining_designators_loses_one_in_silence():
    draw = random.Random(19)
    for _ in range(60):
        numbers = sorted(draw.sample(range(1, 80), draw.randint(1, 30)))
        gap = draw.choice(["", " ", "_", "."])
        cell = draw.choice(["", " ", ", ", "/", "+", ".", ":"]).join(f"C{gap}{n}" for n in numbers)
        if len(cell) <= 80 or (not gap and cell.isalnum()):
            refs, warned = read(f"{HEAD}{cell};1uF;{len(numbers)}\n")
            assert (refs.count("C") == refs.count("|") + 1 == len(numbers)) != (warned == [4]), cell


@pytest.mark.parametrize("text", ['0.1"', '0.1" pitch, 2 pins', 'Pins, 0.1", gold', '1" x 2"'])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_an_inch_mark_may_or_may_not_be_doubled(text, place):
    def row(ref, quantity, comment):
        cells = [ref, quantity]
        return [*cells[:place], comment, *cells[place:]]

    rows = [row("Designator", "Quantity", "Comment"), row("J1, J2", "2", text)]
    rows += [row("J3", "1", text), row("R1", "1", "1k"), row("X1", "1", text)]
    csv.writer(doubled := io.StringIO()).writerows(rows)
    altium = "".join(",".join(f'"{cell}"' for cell in cells) + "\r\n" for cells in rows)
    for data in (doubled.getvalue(), altium):
        document = result("bom -", stdin=data)
        assert [row["value"] for row in document["bom"]["components"]] == [*[text] * 3, "1k", text]
        assert document["findings"] == []


CONTAINER = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)


@pytest.mark.parametrize(
    "data",
    [
        CONTAINER + "FileHeader\0".encode("utf-16-le"),
        CONTAINER + "Board6\0".encode("utf-16-le"),
        b"|HEADER=Protel for Windows - Schematic Capture Ascii File Version 5.0|WEIGHT=9\n",
        b"|RECORD=Board|FILENAME=lamp.PcbDoc\n",
        b"\xef\xbb\xbf|RECORD=BOM|VERSION=6\r\n|RECORD=CatalogItem|R1|DESCRIPTION=1k \xb5\r\n",
    ],
)
@pytest.mark.parametrize("command", ["bom -", "check - --ma 15"])
def test_altiums_documents_are_refused_by_name(data, command):
    message = refusal(command, stdin=data)
    assert "Altium" in message
    assert "export a BOM" in message
