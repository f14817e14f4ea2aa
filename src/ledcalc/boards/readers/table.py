"""A BOM's rows as components, without its titles, rules, repeated headers and totals."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from ledcalc.boards.components import fields, fitting
from ledcalc.boards.components.names import letters
from ledcalc.boards.readers import designators, header
from ledcalc.boards.readers.header import Columns, Header, Row
from ledcalc.boards.records import BOM, Cell, Listing, Mark, Source, collect
from ledcalc.errors import InputError, quoted
from ledcalc.findings.record import Finding

_TOTAL = re.compile(r"(?i)(?:grand |sub-? ?)?totals?\b|summe|gesamt|合计|итого")
_MARKED = r"([^\s,;()]++) ?\(([^()]{1,30})\)"
_QUANTITY = re.compile(r"([0-9]{1,6})(?:[.,]0*)?(?!\S)")
_AMOUNTS = ("value", "comment", "amount")
_DESCRIBING = ("value", "comment", "name", "mpn", "footprint", "symbol", "libref", "description")


class Table(NamedTuple):
    rows: Sequence[Row]
    head: Header
    name: str = ""  # of a workbook's sheet


def read(tables: Sequence[Table], columns: Columns, file: str) -> Source:
    tables = [table._replace(head=_with_values(table, columns)) for table in tables]
    listings = (listing for table in tables for listing in _listings(table, columns, file))
    guesses = dict.fromkeys(table.head.guess for table in tables if table.head.guess)
    notes = [Finding("columns-guessed", "note", text, f"the {BOM}", file=file) for text in guesses]
    return collect(file, BOM, listings)._replace(findings=notes)


def _with_values(table: Table, columns: Columns) -> Header:
    if table.head.guess or not set(_AMOUNTS).isdisjoint(table.head.meanings):
        return table.head
    from ledcalc.boards.readers import guessing

    return guessing.with_values(table.rows, table.head, columns)


def _listings(table: Table, columns: Columns, file: str) -> Iterator[Listing]:
    rows, head, _ = table
    # KiBot lists the parts that are not fitted on a sheet called DNF.
    sheet = (
        _flag(f"it is on the sheet {quoted(table.name)}") if fitting.has_mark(table.name) else ()
    )
    section: tuple[Cell, ...] = ()
    cells: tuple[Cell, ...] = ()
    unclear = _unclear_answers(table)
    owed, runs_on = 0, False
    for index in range(head.start, len(rows)):
        line, texts = rows[index]
        filled = list(filter(None, map(str.strip, texts)))
        if len(filled) == 1:
            section = _section(filled[0], section)
        if not _may_list_parts(filled, runs_on or owed > 0):
            continue
        try:  # `located` is too slow for every row
            cell, own = _split_row(texts, head, unclear)
            names, unfitted = _names(cell)
            usual = 2 * sum(map(designators.is_usual, names)) >= max(len(names), 1)
            if not usual and (again := _header_at(rows, index, columns)):
                head = again
                continue
            if not names or not (usual or _is_oddly_named(cell, names, own)):
                continue
            quantity = _quantity(own)
            refs = designators.expand(names, quantity)
        except InputError as error:
            raise InputError(error.message, error.place or f"{file}:{line}") from None
        # OrCAD continues a long list on the next lines, and merged cells look the same.
        if own or not (runs_on or owed > 0):
            cells, owed = (*own, *sheet, *section), quantity or 0
        owed, runs_on = owed - len(refs), cell.endswith(",")
        yield from _row_listings(refs, line, cells, unfitted)


def _flag(why: str) -> tuple[Cell, ...]:
    return (Cell("", "flag", why),)


def _may_list_parts(filled: list[str], expected: bool) -> bool:
    """`expected` is true if the row above has not yet listed all of its designators."""
    if len(filled) == 1:
        return expected or header.holds_designators(filled[0])
    return bool(filled) and not filled[0].endswith(":") and not _TOTAL.match(filled[0])


def _split_row(
    texts: Sequence[str], head: Header, unclear: set[tuple[str, str]]
) -> tuple[str, list[Cell]]:
    """A row's designators, and its other cells."""
    texts = _repaired(texts, head)
    if head.units:
        own = dict(zip(head.meanings, texts, strict=False)).get("unit", "")
        texts = [
            fields.with_unit(text, unit or (own if meaning in _AMOUNTS else ""))
            for meaning, text, unit in zip(head.meanings, texts, head.units, strict=False)
        ]
    refs, cells = [], []
    for name, meaning, text in zip(head.names, head.meanings, texts, strict=False):
        if meaning == "ref":
            refs.append(text)
        elif text and meaning != "ignored" and (cell := _cell(name, meaning, text)).text:
            if unclear and (name, cell.text) in unclear:
                cell = cell._replace(meaning="unclear")
            cells.append(cell)
    for text in texts[len(head.names) :]:  # a cell beyond the last heading may still hold a mark
        if fitting.is_mark(text.strip()):
            cells.append(Cell("last cell", "other", text.strip()))
    return " ".join(refs).strip(), cells


@lru_cache(maxsize=1024)
def _cell(heading: str, meaning: str, text: str) -> Cell:
    """Most cells repeat down their column, and are then made and kept only once."""
    return Cell(heading.strip(), meaning, fields.tidy(text))


def _unclear_answers(table: Table) -> set[tuple[str, str]]:
    """Under headings in an unknown language, the rarer of yes and no may mean "not fitted"."""
    rows, head, _ = table
    if not head.guess or head.known > 3:
        return set()
    unclear = set()
    for column in (n for n, meaning in enumerate(head.meanings) if meaning == "other"):
        texts = list(map(fields.tidy, header.column_cells(rows[head.start :], column)))
        answers = [None if text.isdigit() else fitting.answer(text) for text in texts]
        if set(answers) == {True, False}:
            rarer = answers.count(True) < answers.count(False)
            name = head.names[column]
            unclear |= {(name, t) for t, a in zip(texts, answers, strict=True) if a is rarer}
    return unclear


def _row_listings(
    refs: list[str], line: int, cells: tuple[Cell, ...], unfitted: dict[str, str]
) -> Iterator[Listing]:
    """A mark that names designators, as `R2 DNP` does, is only for those."""
    for cell in cells:
        if cell.meaning in fitting.NAMING and (named := fitting.marked_designators(cell)):
            why = fitting.reason(Mark(cell))
            with suppress(InputError):
                marked = designators.expand([name.upper() for name in named], None)
                # If it names none of this row, it may be about anything, such as a revision V2.
                if cell.meaning == "other" or not set(marked).isdisjoint(map(str.upper, refs)):
                    unfitted = unfitted | dict.fromkeys(marked, why)
                    cells = tuple(other for other in cells if other is not cell)
    for ref in refs:
        mark = unfitted.get(ref.upper())
        yield Listing(ref, line, cells + _flag(mark) if mark else cells)


def _section(text: str, before: tuple[Cell, ...]) -> tuple[Cell, ...]:
    """The mark of the parts under a heading. A line that says nothing about it keeps the last."""
    words = re.sub(r"(?i)\b(?:components|parts)\b|[:=*#-]", " ", text[:80]).strip()
    if fitting.is_mark(words):
        return _flag(f"it is under the heading {quoted(text)}")
    return () if words.lower() in ("fitted", "populated", "collated", "individual") else before


def _header_at(rows: Sequence[Row], index: int, columns: Columns) -> Header | None:
    """A second table may have other columns."""
    found = header.at_row(rows, index, columns)
    if found and (columns.ref or "").isdigit():
        return None  # with numbered columns, any row would count as a header
    return found


def _names(cell: str) -> tuple[list[str], dict[str, str]]:
    """The words of a cell of designators, and those that are marked, as in `R5 (DNP)`."""
    unfitted: dict[str, str] = {}
    if "(" in cell:
        for match in re.finditer(_MARKED, cell[:10_000]):
            if fitting.is_mark(match[2]):
                refs = designators.expand(designators.words(match[1].upper()), None)
                unfitted |= dict.fromkeys(refs, f"it is listed as {quoted(match[0])}")
        cell = re.sub(r"\([^()]{0,80}\)", " ", cell)
    return designators.words(cell), unfitted


def _is_oddly_named(cell: str, names: list[str], cells: Sequence[Cell]) -> bool:
    """Whether a row without a usual designator is a part, such as ICSP, and not a footer."""
    described = any(other.meaning in _DESCRIBING for other in cells)
    prose = len(names) > 1 and "," not in cell and _quantity(cells) != len(names)
    lettered = all(any(map(str.isalpha, name)) for name in names)
    return described and lettered and not prose and cell.upper() != "N/A"


def _quantity(cells: Sequence[Cell]) -> int | None:
    for cell in reversed(cells):
        if cell.meaning == "quantity":
            return int(number[1]) if (number := _QUANTITY.match(cell.text)) else None
    return None


def _repaired(cells: Sequence[str], head: Header) -> Sequence[str]:
    """A row with more cells than its header has commas that should have been in quotes."""
    extra = len(cells) - len(head.meanings)
    if extra <= 0:
        return cells
    at, taken = head.meanings.index("ref"), 0
    for cell in cells[at + 1 : at + 1 + extra]:
        if not re.fullmatch(r"\s*[A-Za-z]{1,4}\d{1,4}\s*", cell) or letters(cell) != letters(
            cells[at]
        ):
            break
        taken += 1
    cells = [*cells[:at], ",".join(cells[at : at + taken + 1]), *cells[at + taken + 1 :]]
    for column, meaning in enumerate(head.meanings if extra > taken else ()):
        split = ",".join(cells[column : column + 2])
        # pcbnew ends every row with a spare separator, and its `4,7uF` is whole.
        is_cut = meaning in _AMOUNTS and cells[column].isdigit()
        if is_cut and re.match(r"\d+,\d+ ?[kKMRunpµμΩ]", split):
            raise InputError(f"the decimal comma of {quoted(split)} splits it; put it in quotes")
    return cells
