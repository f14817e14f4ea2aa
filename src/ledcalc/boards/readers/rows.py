"""A table's rows, headings and cells, whatever the table lists."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

from ledcalc.boards import limits
from ledcalc.boards.components import fields
from ledcalc.boards.records import Cell
from ledcalc.errors import InputError, listed, quoted

SEARCHED_ROWS = 200
AMOUNTS = ("value", "comment", "amount")


class Row(NamedTuple):
    line: int
    cells: Sequence[str]


class Header(NamedTuple):
    start: int  # the index of the first row under it
    meanings: list[str]
    names: Sequence[str]
    units: Sequence[str]  # empty, unless a column's name or a column of its own gives one
    guess: str = ""  # says which columns were found by their content

    @property
    def known(self) -> int:
        return sum(meaning != "other" for meaning in self.meanings)

    def with_meanings(self, meanings: list[str]) -> "Header":
        """Return the header with these meanings, and with the units that its names give."""
        units = [fields.unit_of(name) for name in self.names]
        has_units = any(units) or "unit" in meanings
        return self._replace(meanings=meanings, units=units if has_units else ())


class Table(NamedTuple):
    rows: Sequence[Row]
    head: Header
    name: str = ""  # of a workbook's sheet


class Size(NamedTuple):
    """The most that is read of one kind of table."""

    noun: str
    text: int  # characters
    rows: int
    cells: int


def bom_size() -> Size:
    return Size("BOM", limits.TABLE_BYTES, limits.ROWS, limits.CELLS)


class Search(NamedTuple):
    """How to know the header of one kind of table, in a text file or in a workbook."""

    at_row: Callable[[Sequence[Row], int], Header | None]  # the header that this row makes
    guess: Callable[[Sequence[Row]], Header | None]  # by content, if no row makes a header
    not_found: Callable[[Sequence[Row]], InputError]
    size: Size
    any_names: bool = False  # whether a header may have no known name, as when the user gives them

    def find(self, rows: Sequence[Row]) -> Header | None:
        indexes = range(min(len(rows), SEARCHED_ROWS))
        return next(filter(None, (self.at_row(rows, index) for index in indexes)), None)


def likeliest_header(rows: Sequence[Row]) -> tuple[int, str]:
    """Return the line of the fullest early row, and its cells for a message if it has several."""
    filled = [(row.line, [cell for cell in row.cells if cell.strip()]) for row in rows[:50]]
    line, cells = max(filled, key=lambda row: len(row[1]), default=(1, []))
    shown = [quoted(cell[:30]) for cell in cells[:8]]
    return line, listed(shown, "and") if len(shown) > 1 else ""


def column_cells(rows: Sequence[Row], column: int) -> list[str]:
    return [cell for row in rows for cell in row.cells[column : column + 1] if cell.strip()]


def cells_of(texts: Sequence[str], head: Header) -> list[Cell]:
    """Return a row's cells that say something, with their units. Designators are left out."""
    if head.units:
        own = dict(zip(head.meanings, texts, strict=False)).get("unit", "")
        texts = [
            fields.with_unit(text, unit or (own if meaning in AMOUNTS else ""))
            for meaning, text, unit in zip(head.meanings, texts, head.units, strict=False)
        ]
    return [
        cell
        for name, meaning, text in zip(head.names, head.meanings, texts, strict=False)
        if text and meaning not in ("ref", "ignored") and (cell := _cell(name, meaning, text)).text
    ]


@lru_cache(maxsize=1024)
def _cell(heading: str, meaning: str, text: str) -> Cell:
    """Make a cell. Most repeat down their column, so the cache keeps each only once."""
    return Cell(heading.strip(), meaning, fields.tidy(text))
