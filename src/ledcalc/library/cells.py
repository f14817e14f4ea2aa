"""A library's row, as the cells that have each meaning."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.boards.components import fields
from ledcalc.boards.readers.rows import Row, Table
from ledcalc.library.headings import narrow

_BLANKS = {"", "-", "--", "–", "—", "*", "?", "n/a", "na", "none", "null", "tbd", "#n/a", "unknown"}
# A comma alone is also a part of some numbers, such as BAT54,215.
_BETWEEN_ORDERS = re.compile(r" ?[;|] ?|, |(?<=-ND)[, ]")
_EXPONENT = re.compile(r"[0-9](?:[.,][0-9]+)?[eE][+-][0-9]{2}")
_ROUNDED = re.compile(r"\d[.,]\d+E\+\d+")  # what a spreadsheet makes of a long number


class Cell(NamedTuple):
    heading: str
    text: str
    unit: str  # the heading's

    @property
    def amount(self) -> str:
        """The text, with the heading's unit if it is a bare number."""
        return fields.with_unit(self.text, self.unit)


class Sheet:
    """One table of a library."""

    def __init__(self, table: Table, file: str) -> None:
        self.file, self.name, self.head = file, table.name, table.head
        self.columns: dict[str, list[int]] = {}
        for column, meaning in enumerate(table.head.meanings):
            self.columns.setdefault(meaning, []).append(column)
        # A repeated header, with its row of units if it has one.
        titles = [row.cells for row in table.rows[: table.head.start][-2:]]
        self.rows = [
            Line(self, row)
            for row in table.rows[table.head.start :]
            if row.cells not in titles and any(map(str.strip, row.cells))
        ]


class Line(NamedTuple):
    sheet: Sheet
    row: Row

    def cells(self, *meanings: str) -> list[Cell]:
        """The cells that say something, in the order of the meanings."""
        head, texts = self.sheet.head, self.row.cells
        return [
            Cell(head.names[column], _plain(text), head.units[column])
            for meaning in meanings
            for column in self.sheet.columns.get(meaning, ())
            if (text := _text(texts, column))
        ]

    def all(self, *meanings: str) -> list[str]:
        texts, columns = self.row.cells, self.sheet.columns
        return [text for m in meanings for n in columns.get(m, ()) if (text := _text(texts, n))]

    def first(self, *meanings: str) -> str:
        return next(iter(self.all(*meanings)), "")

    def numbers(self, meaning: str) -> list[str]:
        """The part, house or order numbers, without any that a spreadsheet has rounded."""
        texts = self.all(meaning)
        if meaning == "order":
            texts = [number for text in texts for number in order_numbers(text)]
        return [text for text in texts if not ("E+" in text and _ROUNDED.fullmatch(text))]

    @property
    def is_shifted(self) -> bool:
        """Whether it has text beyond the last heading, as after a comma that is not in quotes."""
        return any(map(str.strip, self.row.cells[len(self.sheet.head.names) :]))


def order_numbers(text: str) -> list[str]:
    return list(filter(None, _BETWEEN_ORDERS.split(text)))


def _plain(text: str) -> str:
    """Spell a number as people do. A spreadsheet may write 0.4 as 4.00E-01."""
    text = narrow(text)
    if _EXPONENT.fullmatch(text) and 1e-4 <= (number := float(text.replace(",", "."))) < 1e7:
        return f"{number:.10g}"
    return text


def _text(texts: Sequence[str], column: int) -> str:
    text = fields.tidy(texts[column]) if column < len(texts) else ""
    if text.startswith('="') and text.endswith('"'):  # how an export keeps the zero of 0603
        text = text[2:-1]
    return "" if len(text) < 8 and text.lower() in _BLANKS else text
