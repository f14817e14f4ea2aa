"""A BOM's rows as components, without its titles, rules, repeated headers and totals."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain

from ledcalc.boards.components import fields, fitting
from ledcalc.boards.components.names import letters
from ledcalc.boards.readers import designators, header, quantities
from ledcalc.boards.readers.header import Columns
from ledcalc.boards.readers.quantities import Tally
from ledcalc.boards.readers.rows import (
    AMOUNTS,
    Header,
    Row,
    Search,
    Table,
    bom_size,
    cells_of,
    column_cells,
)
from ledcalc.boards.records import BOM, Cell, Listing, Mark, Source, collect
from ledcalc.errors import InputError, quoted
from ledcalc.findings.record import Finding

_TOTAL = re.compile(r"(?i)(?:grand |sub-? ?)?totals?\b|summe|gesamt|合计|итого")
_MARKED = r"([^\s,;()]++) ?\(([^()]{1,30})\)"
_LABELS = (*AMOUNTS, "name", "mpn", "description", "symbol", "libref", "footprint")
_MOST_DOUBTS = 100


def search(columns: Columns, file: str) -> Search:
    """Return the search for a BOM's header."""

    def guess(rows: Sequence[Row]) -> Header | None:
        from ledcalc.boards.readers import guessing

        return guessing.find(rows, columns)

    return Search(
        lambda rows, index: header.at_row(rows, index, columns),
        guess,
        lambda rows: header.not_found(rows, columns, file),
        bom_size(),
        any(columns),
    )


def read(tables: Sequence[Table], columns: Columns, file: str) -> Source:
    readers = [_Reader(_with_values(table, columns), columns, file) for table in tables]
    source = collect(file, BOM, chain.from_iterable(reader.listings() for reader in readers))
    findings = dict.fromkeys(finding for reader in readers for finding in reader.findings())
    headings = (table.head.names[table.head.meanings.index("ref")] for table in tables)
    is_in_doubt = all(fields.meaning(heading) != "ref" for heading in headings)
    return source._replace(findings=list(findings), refs_in_doubt=is_in_doubt)


def _with_values(table: Table, columns: Columns) -> Table:
    if table.head.guess or not set(AMOUNTS).isdisjoint(table.head.meanings):
        return table
    from ledcalc.boards.readers import guessing

    return table._replace(head=guessing.with_values(table.rows, table.head, columns))


class _Reader:
    """Reads a table from the top, since a row may depend on those above it."""

    def __init__(self, table: Table, columns: Columns, file: str) -> None:
        self.table, self.head, self.columns, self.file = table, table.head, columns, file
        self.unclear = _unclear_answers(table)
        # KiBot lists the parts that are not fitted on a sheet called DNF.
        is_unfitted = fitting.has_mark(table.name)
        self.sheet = _flag(f"it is on the sheet {quoted(table.name)}") if is_unfitted else ()
        self.section: tuple[Cell, ...] = ()
        self.cells: tuple[Cell, ...] = ()  # of the last row that had any
        self.tallies: list[Tally] = []
        self.owing: Tally | None = None  # a row that has listed fewer parts than its quantity
        self.runs_on = False

    def listings(self) -> Iterator[Listing]:
        for index in range(self.head.start, len(self.table.rows)):
            try:  # `located` is too slow for every row
                yield from self._row(index)
            except InputError as error:
                place = error.place or f"{self.file}:{self.table.rows[index].line}"
                raise InputError(error.message, place) from None

    def findings(self) -> Iterator[Finding]:
        """Yield what was guessed or left unread, once all of the listings are taken."""
        head, source = self.table.head, f"the {BOM}"
        if head.guess:
            yield Finding("columns-guessed", "note", head.guess, source, file=self.file)
        doubts = list(quantities.doubts(self.tallies, head.names[head.meanings.index("ref")]))
        if len(doubts) > _MOST_DOUBTS:
            rest = f"{len(doubts) - _MOST_DOUBTS:,} more rows, from here on, are not read in full."
            doubts[_MOST_DOUBTS:] = [("warning", doubts[_MOST_DOUBTS][1], rest)]
        source += f"'s sheet {quoted(self.table.name)}" if self.table.name else ""
        for severity, line, message in doubts:
            yield Finding("row-unread", severity, message, source, file=self.file, line=line)

    def _row(self, index: int) -> Iterator[Listing]:
        line, texts = self.table.rows[index]
        filled = list(filter(None, map(str.strip, texts)))
        is_expected = self.runs_on or self.owing is not None
        if len(filled) == 1:
            self.section = _section(filled[0], self.section)
            is_footer = not (is_expected or header.holds_designators(filled[0]))
        else:
            is_footer = not filled or filled[0].endswith(":") or bool(_TOTAL.match(filled[0]))
        if is_footer and len(filled) < 3:
            return
        cell, own = _split_row(texts, self.head, self.unclear)
        quantity = quantities.of_row(own)
        if is_footer and not (quantity and header.holds_designators(cell)):
            return
        if (found := self._designators(index, cell, own, quantity)) is None:
            return
        refs, unfitted = found
        # OrCAD continues a long list on the next lines, and merged cells look the same.
        if refs and (own or not is_expected):
            self.cells = (*own, *self.sheet, *self.section)
        listings = list(_row_listings(refs, line, self.cells, unfitted))
        if refs or _may_be_part(cell, own, quantity):
            self._count(Tally(line, _label(own), cell, quantity), listings)
        self.runs_on = cell.endswith(",") if refs else self.runs_on
        yield from listings

    def _designators(
        self, index: int, cell: str, own: Sequence[Cell], quantity: int | None
    ) -> tuple[list[str], dict[str, str]] | None:
        """Return a row's designators, and why some are not fitted. None for another header."""
        bare, unfitted = _without_remarks(cell)
        refs = designators.read(bare, quantity)
        if designators.are_usual(refs):
            return refs, unfitted
        # A second table may have other columns. With numbered ones, any row would be a header.
        again = header.at_row(self.table.rows, index, self.columns)
        if again and not (self.columns.ref or "").isdigit():
            self.head = again
            return None
        return refs if _label(own) and not _is_total(cell, own) else [], unfitted

    def _count(self, tally: Tally, listings: Sequence[Listing]) -> None:
        """Count a row's parts. Without a quantity, they count for a row above that lacks some."""
        owing = self.owing
        if listings and tally.quantity is None and owing and tally.label in ("", owing.label):
            tally = owing
        elif tally.quantity or not listings:
            self.tallies.append(tally)
        distinct = {listing.ref.upper(): listing for listing in listings}
        for listing in distinct.values():
            tally.found += 1
            tally.marked += listing.cells is not self.cells
        self.owing = tally if 0 < tally.found < (tally.quantity or 0) else None


def _label(cells: Sequence[Cell]) -> str:
    for meaning in _LABELS:
        for cell in cells:
            if cell.meaning == meaning:
                return cell.text
    return ""


def _is_total(cell: str, cells: Sequence[Cell]) -> bool:
    return bool(_TOTAL.match(cell) or _TOTAL.match(_label(cells)))


def _may_be_part(cell: str, cells: Sequence[Cell], quantity: int | None) -> bool:
    """Whether a row that gave no designator looks like a part's, and not like a footer."""
    if not _label(cells) or _is_total(cell, cells):
        return False
    if quantity is not None:
        return True
    from ledcalc.boards.readers import guessing

    return bool(cell) and guessing.is_amount(_label(cells))


def _flag(why: str) -> tuple[Cell, ...]:
    return (Cell("", "flag", why),)


def _split_row(
    texts: Sequence[str], head: Header, unclear: set[tuple[str, str]]
) -> tuple[str, list[Cell]]:
    """A row's designators, and its other cells."""
    texts = _rejoined(texts, head)
    refs = [text for meaning, text in zip(head.meanings, texts, strict=False) if meaning == "ref"]
    cells = cells_of(texts, head)
    if unclear:
        cells = [
            c._replace(meaning="unclear") if (c.heading, c.text) in unclear else c for c in cells
        ]
    for text in texts[len(head.names) :]:  # a cell beyond the last heading may still hold a mark
        if fitting.is_mark(text.strip()):
            cells.append(Cell("last cell", "other", text.strip()))
    return " ".join(refs).strip(), cells


def _unclear_answers(table: Table) -> set[tuple[str, str]]:
    """Return the headings and texts of the cells that may be marks.

    Under headings in an unknown language, the rarer of yes and no may mean "not fitted".
    """
    rows, head, _ = table
    if not head.guess or head.known > 3:
        return set()
    unclear = set()
    for column in (n for n, meaning in enumerate(head.meanings) if meaning == "other"):
        texts = list(map(fields.tidy, column_cells(rows[head.start :], column)))
        answers = [None if text.isdigit() else fitting.answer(text) for text in texts]
        if set(answers) == {True, False}:
            rarer = answers.count(True) < answers.count(False)
            name = head.names[column].strip()
            unclear |= {(name, t) for t, a in zip(texts, answers, strict=True) if a is rarer}
    return unclear


def _row_listings(
    refs: list[str], line: int, cells: tuple[Cell, ...], unfitted: dict[str, str]
) -> Iterator[Listing]:
    """Yield a listing for each designator. A mark such as `R2 DNP` is only for those named."""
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
    """Return the mark of the parts under a heading. One that says nothing keeps `before`."""
    words = re.sub(r"(?i)\b(?:components|parts)\b|[:=*#-]", " ", text[:80]).strip()
    if fitting.is_mark(words):
        return _flag(f"it is under the heading {quoted(text)}")
    return () if words.lower() in ("fitted", "populated", "collated", "individual") else before


def _without_remarks(cell: str) -> tuple[str, dict[str, str]]:
    """Return a cell of designators without its brackets, and those marked as in `R5 (DNP)`."""
    unfitted: dict[str, str] = {}
    if "(" in cell:
        for match in re.finditer(_MARKED, cell[:10_000]):
            if fitting.is_mark(match[2]):
                refs = designators.expand(designators.words(match[1].upper()), None)
                unfitted |= dict.fromkeys(refs, f"it is listed as {quoted(match[0])}")
        cell = re.sub(r"\([^()]{0,80}\)", " ", cell)
    return cell.strip(), unfitted


def _rejoined(cells: Sequence[str], head: Header) -> Sequence[str]:
    """Join a row's designators again where commas without quotes have split them.

    A value that its decimal comma has split is refused.
    """
    extra = len(cells) - len(head.meanings)
    if extra <= 0:
        return cells
    at, taken = head.meanings.index("ref"), 0
    for cell in cells[at + 1 : at + 1 + extra]:
        is_designator = re.fullmatch(r"\s*[A-Za-z]{1,4}\d{1,4}\s*", cell)
        if not is_designator or letters(cell) != letters(cells[at]):
            break
        taken += 1
    cells = [*cells[:at], ",".join(cells[at : at + taken + 1]), *cells[at + taken + 1 :]]
    for column, meaning in enumerate(head.meanings if extra > taken else ()):
        split = ",".join(cells[column : column + 2])
        # pcbnew ends every row with a spare separator, and its `4,7uF` is whole.
        is_cut = meaning in AMOUNTS and cells[column].isdigit()
        if is_cut and re.match(r"\d+,\d+ ?[kKMRunpµμΩ]", split):
            raise InputError(f"the decimal comma of {quoted(split)} splits it; put it in quotes")
    return cells
