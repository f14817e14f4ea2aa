"""A BOM's rows as components, without its titles, rules, repeated headers and totals."""

import re
from collections.abc import Iterator, Sequence

from ledcalc.boards.components import fields, fitting
from ledcalc.boards.components.kinds import prefix
from ledcalc.boards.readers import designators, header
from ledcalc.boards.readers.header import Columns, Header, Row
from ledcalc.boards.records import Component, Texts
from ledcalc.errors import InputError, located, quoted

_TOTAL = re.compile(r"(?i)(?:grand |sub-? ?)?totals?\b|summe|gesamt|合计|итого")
_MARKED = re.compile(r"([^\s,;()]++) ?\(([^()]{1,30})\)")
_QUANTITY = re.compile(r"([0-9]{1,6})(?:[.,]0*)?(?!\S)")
_AMOUNTS = ("value", "comment", "amount")
_DESCRIBING = ("value", "comment", "name", "mpn", "footprint", "symbol", "description")


def components(
    rows: Sequence[Row], head: Header, columns: Columns, file: str, fitted: bool = True
) -> Iterator[Component]:
    """`fitted` is false for a whole sheet of parts that are not."""
    texts: Texts = ()
    owed, runs_on, section = 0, False, fitted
    for index in range(head.start, len(rows)):
        line, cells = rows[index]
        filled = list(filter(None, map(str.strip, cells)))
        if not filled or filled[0].endswith(":") or _TOTAL.match(filled[0]) or len(filled) == 1:
            if len(filled) == 1 and (heading := _heading(filled[0])) is not None:
                section = fitted and heading
            if len(filled) != 1 or not (runs_on or owed > 0 or header.holds_designators(filled[0])):
                continue
        with located(f"{file}:{line}"):
            cells = _mended(cells, head)
            pairs = list(zip(head.meanings, cells, strict=False))
            pairs = _with_units(pairs, head) if head.units else pairs
            cell = " ".join([text for meaning, text in pairs if meaning == "ref"]).strip()
            names, unfitted = _names(cell)
            usual = 2 * sum(map(designators.is_usual, names)) >= max(len(names), 1)
            if not usual and (again := _header_at(rows, index, columns)):
                head = again
                continue
            own = fields.texts(pairs)
            if not names or not (usual or _is_oddly_named(cell, names, own)):
                continue
            quantity = _quantity(own)
            refs = designators.expand(names, quantity)
        # OrCAD runs a long list on over the next lines, and merged cells look the same.
        if own or not (runs_on or owed > 0):
            texts, owed = own, quantity or 0
            is_fitted = section and fitting.is_fitted(texts)
        owed, runs_on = owed - len(refs), cell.endswith(",")
        for ref in refs:
            one = Component(ref, line, texts, is_fitted and ref not in unfitted)
            yield fitting.unless_excluded(one) if "excluded" in head.meanings else one


def _with_units(pairs: list[tuple[str, str]], head: Header) -> list[tuple[str, str]]:
    own = dict(pairs).get("unit", "")
    return [
        (meaning, fields.with_unit(text, unit or (own if meaning in _AMOUNTS else "")))
        for (meaning, text), unit in zip(pairs, head.units, strict=False)
    ]


def _heading(text: str) -> bool | None:
    """Whether the parts under a heading are fitted; None if it does not say."""
    words = re.sub(r"(?i)\b(?:components|parts)\b|[:=*#-]", " ", text[:80]).strip()
    if fitting.is_mark(words):
        return False
    return True if words.lower() in ("fitted", "populated", "collated", "individual") else None


def _header_at(rows: Sequence[Row], index: int, columns: Columns) -> Header | None:
    """A second table may have other columns."""
    found = header.at(rows, index, columns)
    if found and (columns.ref or "").isdigit():
        return None  # any row would pass for one
    return found


def _names(cell: str) -> tuple[list[str], set[str]]:
    """The words of a cell of designators, and those that are marked, as in `R5 (DNP)`."""
    unfitted: set[str] = set()
    if "(" in cell:
        for match in _MARKED.finditer(cell[:10_000]):
            if fitting.is_mark(match[2]):
                unfitted.update(designators.expand(designators.words(match[1]), None))
        cell = re.sub(r"\([^()]{0,80}\)", " ", cell)
    return designators.words(cell), unfitted


def _is_oddly_named(cell: str, names: list[str], texts: Texts) -> bool:
    """Whether a row without a usual designator is a part, such as ICSP, and not a footer."""
    described = any(meaning in _DESCRIBING for meaning, _ in texts)
    prose = len(names) > 1 and "," not in cell and _quantity(texts) != len(names)
    lettered = all(any(map(str.isalpha, name)) for name in names)
    return described and lettered and not prose and cell.upper() != "N/A"


def _quantity(texts: Texts) -> int | None:
    number = _QUANTITY.match(dict(texts).get("quantity", ""))
    return int(number[1]) if number else None


def _mended(cells: Sequence[str], head: Header) -> Sequence[str]:
    """A row with more cells than its header has commas that should have been in quotes."""
    extra = len(cells) - len(head.meanings)
    if extra <= 0:
        return cells
    at, taken = head.meanings.index("ref"), 0
    for cell in cells[at + 1 : at + 1 + extra]:
        if not re.fullmatch(r"\s*[A-Za-z]{1,4}\d{1,4}\s*", cell) or prefix(cell) != prefix(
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
