import pytest

from ledcalc.errors import InputError
from ledcalc.values import columns, units

LAYOUT = columns.Layout(r"current|^if", r"volt|^vf", "current and voltage", "current_ma,voltage_v")


@pytest.mark.parametrize(
    ("text", "headings"),
    [
        ("1.5,2.7\n20,3.1", ("", "")),
        ("1.5 2.7\n\n# a comment\n20 3.1", ("", "")),
        ("My LED\nVF (V);IF (mA)\n2,7;1,500\n3,1;20,0", ("if (ma)", "vf (v)")),
        ("n\tCurrent\tVoltage\n\tmA\tV\n1\t1.5\t2.7\n2\t20\t3.1", ("current ma", "voltage v")),
    ],
)
def test_the_usual_layouts_give_the_same_rows(text, headings):
    table = columns.parse_table(text, "a.csv", LAYOUT)
    assert table.headings == headings
    assert [(float(row.first), float(row.second)) for row in table.rows] == [(1.5, 2.7), (20, 3.1)]


def test_a_comma_that_may_group_thousands_is_left_for_the_reader_to_refuse():
    assert columns.parse_table("500;3\n1,500;4", "a.csv", LAYOUT).rows[1].first == "1,500"


@pytest.mark.parametrize(
    ("heading", "exponent"),
    [
        *(("if (ma)", -3), ("current_ma", -3), ("i/µa", -6), ("current [a]", 0)),
        *(("current in milliamps", -3), ("amperes", 0), ("current", None), ("max current", None)),
    ],
)
def test_the_unit_of_a_heading(heading, exponent):
    assert columns.heading_exponent(heading, units.AMPERE) == exponent


def test_a_short_row_is_refused_with_its_line():
    with pytest.raises(InputError, match=r"a\.csv:3: a column is missing"):
        columns.parse_table("if,vf\n1,2.7\n5\n20,3.1", "a.csv", LAYOUT)


@pytest.mark.parametrize("error", ["#N/A", "#DIV/0!", "#NAME?", "#WERT!", "#####"])
def test_a_spreadsheet_error_is_not_skipped_as_a_comment(error):
    table = columns.parse_table(f"## My LED\nif,vf\n{error},2.7\n20,3.1", "a.csv", LAYOUT)
    assert [row.first for row in table.rows] == [error, "20"]
