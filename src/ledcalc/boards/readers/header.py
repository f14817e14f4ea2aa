"""Finding a BOM's header row, and what each of its columns means."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.boards.components import fields
from ledcalc.errors import InputError, listed, quoted

SEARCHED_ROWS = 200
MAX_COLUMNS = 1000
_SAMPLE = 30
# Tools disagree about these headings, so the cells below decide.
_MAYBE_REF = {
    *("part", "parts", "name", "component", "components", "id", "item", "designation", "bauteil"),
    *("position", "positions", "pos", "location", "locations", "bezeichnung"),
}
_TELLING = {"value", "comment", "amount", "name", "mpn", "description", "symbol"}


class Row(NamedTuple):
    line: int
    cells: Sequence[str]


class Columns(NamedTuple):
    """The columns that the user names, each by its header or by its number from 1."""

    ref: str | None = None
    value: str | None = None
    mpn: str | None = None
    dnp: str | None = None


class Header(NamedTuple):
    start: int  # the index of the first row of parts
    meanings: list[str]
    names: Sequence[str]
    units: Sequence[str]  # empty, unless a column's name or a column of its own gives one

    @property
    def known(self) -> int:
        return sum(meaning != "other" for meaning in self.meanings)


def find(rows: Sequence[Row], columns: Columns) -> Header | None:
    for index in range(min(len(rows), SEARCHED_ROWS)):
        if header := at(rows, index, columns):
            return header
    return None


def at(rows: Sequence[Row], index: int, columns: Columns) -> Header | None:
    """The header, if this row is one. With numbered columns, so is the first row of parts."""
    names = rows[index].cells[:MAX_COLUMNS]
    if len(names) < 2:
        return None
    meanings = [fields.meaning(name[:80]) for name in names]
    chosen = {}
    for meaning, name in columns._asdict().items():
        if name is not None:
            if (column := _named(names, name)) is None:
                return None
            chosen[column] = meaning
    start = index + 1
    if columns.ref is None:
        if (column := _ref_column(rows, index, meanings)) is None:
            return None
        chosen.setdefault(column, "ref")
    elif _is_number(columns.ref) and holds_designators(names[int(columns.ref) - 1]):
        start, meanings = index, ["other"] * len(names)
    elif _is_number(columns.ref) and not _share(rows[start : start + 1], int(columns.ref) - 1):
        return None
    taken = {*chosen.values(), *(("comment", "name") if columns.value else ())}
    for column, meaning in enumerate(meanings):
        # Assembly houses split the designators by side. Any other second column is not theirs.
        if meaning in taken and not (meaning == "ref" and _is_side(names[column])):
            meanings[column] = "other" if meaning == "ref" or meaning == "mpn" else "alternative"
        elif meaning == "name" and _only_counts(rows[start : start + _SAMPLE], column):
            meanings[column] = "ignored"
        meanings[column] = chosen.get(column, meanings[column])
    if "ref" in meanings and _TELLING.intersection(meanings):
        units = [fields.unit_of(name) for name in names]
        return Header(start, meanings, names, units if any(units) or "unit" in meanings else ())
    return None


def _is_number(name: str) -> bool:
    return name.isascii() and name.isdigit() and len(name) < 5


def _is_side(name: str) -> bool:
    return fields.squeezed(name).startswith(("top", "bottom"))


def _named(names: Sequence[str], wanted: str) -> int | None:
    if _is_number(wanted):
        return int(wanted) - 1 if 0 < int(wanted) <= len(names) else None
    for spell in (str.casefold, fields.squeezed):
        spelled = [spell(name.strip()) for name in names]
        if spell(wanted.strip()) and spell(wanted.strip()) in spelled:
            return spelled.index(spell(wanted.strip()))
    return None


def _cells(rows: Sequence[Row], column: int) -> list[str]:
    return [cell for row in rows for cell in row.cells[column : column + 1] if cell.strip()]


def holds_designators(cell: str) -> bool:
    """Strictly, so that a column of such values as LM358 is not taken for them."""
    return bool(
        re.match(r"(?i)\s*(?:[BCDFJKLMPQRSTUXY]|IC|LED|SW|TP|FB|JP|CN|DA|VD)\d{1,4}\b", cell)
    )


def _share(rows: Sequence[Row], column: int) -> float:
    cells = _cells(rows, column)
    return sum(map(holds_designators, cells)) / len(cells) if cells else 0.0


def _only_counts(rows: Sequence[Row], column: int) -> bool:
    """KiBoM's `Component` numbers the rows."""
    return _cells(rows, column)[:3] in (["1"], ["1", "2"], ["1", "2", "3"])


def _ref_column(rows: Sequence[Row], index: int, meanings: list[str]) -> int | None:
    """The column that is named like one of designators and holds them; a sure name wins a tie."""
    below = rows[index + 1 : index + 1 + _SAMPLE]
    scores = {
        column: _share(below, column) + (0.5 if meanings[column] == "ref" else 0)
        for column, name in enumerate(rows[index].cells[: len(meanings)])
        if meanings[column] == "ref" or fields.squeezed(name) in _MAYBE_REF
    }
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and scores[best] >= 0.2 else None


def not_found(rows: Sequence[Row], columns: Columns, file: str) -> InputError:
    """The refusal, with the row that is most like a header."""
    flags = "name the columns, as in --ref-column Where --value-column What, or number them from 1"
    filled = [(row.line, [cell for cell in row.cells if cell.strip()]) for row in rows[:50]]
    line, cells = max(filled, key=lambda row: len(row[1]), default=(1, []))
    if len(cells) < 2:
        return InputError("this is not a BOM, a netlist or a board that ledcalc reads", file)
    shown = listed([quoted(cell[:30]) for cell in cells[:8]], "and")
    for meaning, name in columns._asdict().items():
        if name is not None and all(_named(row.cells, name) is None for row in rows[:50]):
            message = f"--{meaning}-column {quoted(name)} is none of {shown}"
            return InputError(message, f"{file}:{line}")
    message = f"no columns of designators and values are known among {shown}; {flags}"
    return InputError(message, f"{file}:{line}")
