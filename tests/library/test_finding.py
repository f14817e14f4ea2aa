"""Finding a library's entries by number and by value."""

import random

import pytest
from library.libraries import library

from ledcalc.library import decoding

NUMBERS = """IPN,MPN,LCSC,Description
HN-0042,GRM188R61A105KA61D,C1001,
HN-0043,BAT54,C1002,
HN-0044,CDRH3D16NP-100NC,,Inductor 10uH
HN-0045,"PMEG2005EH,115",,
HN-0046,7.44E+08,,Inductor 10uH
"""


@pytest.mark.parametrize(
    ("number", "line"),
    [
        (" hn-0042", 2), ("c1001", 2), ("GRM188R61A105KA61J", 2), ("GRM188R61A105KA61", 2),
        ("BAT54-7-F", 3), ("BAT54,215", 3), ("CDRH3D16-100NC", 4), ("PMEG2005EH", 5),
        ("HN-004", None), ("HN-0042A", None), ("C100", None), ("BAT54S", None), ("", None),
        ("GRM188R61A105MA61D", None), ("7.44E+08", None),
    ],
)  # fmt: skip
def test_a_number(tmp_path, number, line):
    entry = library(tmp_path, NUMBERS).find(number)
    assert (entry and entry.line) == line


def test_rows_that_share_a_number(tmp_path):
    head = "IPN,Description\n"
    parts = library(tmp_path, head + "A1,1uF 25V\nA2,1uF\n", head + "A1,1uF 16V\nA2,10uF\n")
    assert [(e.number, e.volts) for e in parts.of_kind("capacitor")] == [("A1", 16)]
    assert (parts.find("A1").volts, parts.find("A1").unusable) == (16, "")
    assert "but 16 V in" in next(iter(parts)).conflicts[0].message
    assert parts.find("A2").unusable == "its figures contradict each other"


def test_a_range_has_the_values_in_it_and_decodes_no_others(tmp_path, monkeypatch):
    draw = random.Random(1)
    ohms = [draw.randint(1, 60) * 100 for _ in range(200)]
    rows = (f"R{n},Resistor {r} ohm\nC{n},Capacitor {r}pF\n" for n, r in enumerate(ohms))
    parts = library(tmp_path, "IPN,Description\n" + "".join(rows))
    decoded, decode = [], decoding.entry
    monkeypatch.setattr(decoding, "entry", lambda *row: decoded.append(row) or decode(*row))
    wanted = sorted((r, n) for n, r in enumerate(ohms) if 1800 <= r <= 2200)
    assert [e.number for e in parts.between("resistor", 1800, 2200)] == [f"R{n}" for _, n in wanted]
    assert len(decoded) == len(wanted) > 0
    assert parts.values("resistor") == sorted(set(ohms))
