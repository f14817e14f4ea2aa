"""Two named columns of numbers from a CSV file, as people and spreadsheets write it."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc import files
from ledcalc.errors import InputError
from ledcalc.values import notation, units
from ledcalc.values.units import Unit

MAX_BYTES = 2 * files.MEGABYTE

# A spreadsheet's error, such as #N/A or #DIV/0!, is a bad cell and not a comment.
_COMMENT = re.compile(r"\s*(?:```|#(?!N/[AV]\b|NV\b|[A-Z/0]+[!?]|#+[,;\t|]))")
_NUMERIC = re.compile(r"[+-]?[.,]?\d")
_WITH_COMMA = re.compile(r"[+-]?\d*,\d+(?![\d.,])")
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}(?!\d)")
_PREFIX_EXPONENTS = {"": 0, "m": -3, "milli": -3, "u": -6, "µ": -6, "μ": -6, "micro": -6}


class Layout(NamedTuple):
    """The columns to find. A file without a header must hold only these two, in this order."""

    first: str  # a pattern that is searched for in each lower-case heading; the first match counts
    second: str  # the same, but exactly one heading must match
    names: str  # for messages, as "charge and voltage"
    header: str  # an example, as "soc_pct,voltage_v"

    @property
    def advice(self) -> str:
        return f"give two columns, as under the header {self.header}"


class Row(NamedTuple):
    line: int
    first: str
    second: str


class Table(NamedTuple):
    name: str  # of the file, for messages
    headings: tuple[str, str]  # in lower case, with any row of units; empty without a header
    rows: Sequence[Row]


def read_table(path: str, layout: Layout) -> Table:
    name = files.display_name(path)
    return parse_table(files.decode(files.read_bytes(path, MAX_BYTES), name), name, layout)


def parse_table(text: str, name: str, layout: Layout) -> Table:
    lines = _split(text, name)
    columns, headings, start = _find_header(lines, name, layout)
    body = lines[start:]
    for number, cells in body:
        if len(cells) <= max(columns):
            raise InputError(f"a column is missing; {layout.advice}", f"{name}:{number}")
    first, second = (_with_points([cells[column] for _, cells in body]) for column in columns)
    numbers = (number for number, _ in body)
    return Table(name, headings, list(map(Row, numbers, first, second)))


def heading_exponent(heading: str, unit: Unit) -> int | None:
    """The power of ten of the unit in a heading: -3 for `if (ma)`. None if it names no unit."""
    spellings = "|".join((*unit.spellings, unit.pint_name or unit.spellings[0]))
    prefixes = "|".join(_PREFIX_EXPONENTS)
    found = re.findall(rf"(?<![^\W\d_])({prefixes})(?:{spellings})s?(?![^\W\d_])", heading)
    return _PREFIX_EXPONENTS[found[-1]] if found else None


def read_volts(cell: str) -> float:
    """A voltage under 100 V, which may be written in volts or in millivolts."""
    # `3,306` is the same voltage whether it is decimal volts or grouped millivolts.
    value = notation.parse(cell.replace(",", "."), units.VOLT)
    return value / 1000 if value > 100 else value


def _split(text: str, name: str) -> list[tuple[int, list[str]]]:
    """The number and the cells of each line that is neither empty nor a comment."""
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t,;|"') and not _COMMENT.match(line)
    ]
    last = lines[-1][1].strip() if lines else ""
    separator = next((mark for mark in "\t;|," if mark in last), " ")
    try:
        reader = csv.reader((line for _, line in lines), delimiter=separator, skipinitialspace=True)
        rows = [[cell.strip() for cell in cells] for cells in reader]
    except csv.Error as error:
        raise InputError(f"not readable as CSV: {error}", name) from None
    if len(rows) != len(lines):
        raise InputError("a quote is not closed on its line", name)
    for cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    return [(number, cells) for (number, _), cells in zip(lines, rows, strict=True)]


def _find_header(
    lines: Sequence[tuple[int, list[str]]], name: str, layout: Layout
) -> tuple[tuple[int, int], tuple[str, str], int]:
    """The two columns' positions, their headings, and the index of the first row of data."""
    for index, (_, cells) in enumerate(lines):
        if columns := _named_columns(cells, layout):
            below = lines[index + 1][1] if index + 1 < len(lines) else []
            unit_row = [] if re.search(r"\d", "".join(below)) else below
            first, second = (
                " ".join([cells[column], *unit_row[column : column + 1]]).lower()
                for column in columns
            )
            return columns, (first, second), index + (2 if unit_row else 1)
    # Without a header only the plain form is safe, since a third column could be anything.
    if not lines or not all(len(cells) == 2 and _NUMERIC.match(cells[0]) for _, cells in lines):
        raise InputError(f"no columns of {layout.names} are named; {layout.advice}", name)
    return (0, 1), ("", ""), 0


def _named_columns(cells: Sequence[str], layout: Layout) -> tuple[int, int] | None:
    names = {index: cell.lower() for index, cell in enumerate(cells) if not _NUMERIC.match(cell)}
    second = [index for index, name in names.items() if re.search(layout.second, name)]
    first = [
        index
        for index, name in names.items()
        if re.search(layout.first, name) and index not in second
    ]
    return (first[0], second[0]) if first and len(second) == 1 else None


def _with_points(cells: list[str]) -> list[str]:
    """Return a column with its decimal commas as points.

    `1,500` is ambiguous alone, but not in a column that also holds `0,5` or `12,25`.
    """
    if any(_WITH_COMMA.match(cell) and not _THOUSANDS.match(cell) for cell in cells):
        return [cell.replace(",", ".") for cell in cells]
    return cells
