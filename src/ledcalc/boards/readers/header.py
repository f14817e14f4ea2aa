"""Finding a BOM's header row, and what each of its columns means."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ledcalc.boards.components import fields
from ledcalc.boards.components.names import split
from ledcalc.boards.readers.rows import Header, Row, column_cells, likeliest_header
from ledcalc.errors import InputError, quoted

MAX_COLUMNS = 1000
_SAMPLE = 30
# R0603 and C1206 are footprints. C1C5 is two designators.
_DESIGNATOR = re.compile(
    r"(?i)([BCDFJKLMPQRSTUXY]|IC|LED|SW|TP|FB|JP|CN|DA|VD)(?!0[2468]0\d|1206|1210)\d{1,4}"
    r"(?:\1\d{1,4})*\b"
)
# Tools disagree about these headings, so the cells below decide.
_MAYBE_REF = {
    *("part", "parts", "name", "component", "components", "id", "item", "designation", "bauteil"),
    *("position", "positions", "pos", "location", "locations", "bezeichnung"),
}
_DESCRIBING = {"value", "comment", "amount", "name", "mpn", "description", "symbol", "libref"}


class Columns(NamedTuple):
    """The columns that the user names, each by its header or by its number from 1."""

    ref: str | None = None
    value: str | None = None
    mpn: str | None = None
    dnp: str | None = None


def at_row(rows: Sequence[Row], index: int, columns: Columns) -> Header | None:
    """The header that this row makes, if any. With numbered columns, a row of parts will do."""
    names = rows[index].cells[:MAX_COLUMNS]
    chosen = named_columns(names, columns)
    if len(names) < 2 or chosen is None:
        return None
    meanings, start = [fields.meaning(name[:80]) for name in names], index + 1
    if columns.ref is None:
        if (column := _ref_column(rows, index, meanings)) is None:
            return None
        chosen.setdefault(column, "ref")
    elif _is_number(columns.ref):
        if holds_designators(names[int(columns.ref) - 1]):
            start, meanings = index, ["other"] * len(names)
        elif not _designator_share(rows[start : start + 1], int(columns.ref) - 1):
            return None
    return completed(Header(start, meanings, names, ()), chosen, rows, columns)


def named_columns(names: Sequence[str], columns: Columns) -> dict[int, str] | None:
    """The meaning of each column that the user names. None if one is not among `names`."""
    chosen = {}
    for meaning, name in columns._asdict().items():
        if name is not None:
            if (column := _named(names, name)) is None:
                return None
            chosen[column] = meaning
    return chosen


def completed(
    head: Header, chosen: Mapping[int, str], rows: Sequence[Row], columns: Columns
) -> Header | None:
    """The header with the `chosen` meanings in place of the headings' own, if it is a BOM's."""
    names, meanings = head.names, list(head.meanings)
    taken = {*chosen.values(), *(("comment", "name") if columns.value else ())}
    for column, meaning in enumerate(meanings):
        # Only a list that is split by board side has two columns of designators.
        if meaning in taken and not (meaning == "ref" and _is_side(names[column])):
            meanings[column] = "other" if meaning in ("ref", "mpn") else "alternative"
        elif meaning == "name" and _only_counts(rows[head.start : head.start + _SAMPLE], column):
            meanings[column] = "ignored"
        elif meaning == "ordered" and "quantity" in head.meanings:
            meanings[column] = "other"  # a part that is in stock is fitted, and yet not ordered
        meanings[column] = chosen.get(column, meanings[column])
    if "ref" not in meanings or _DESCRIBING.isdisjoint(meanings):
        return None
    return head.with_meanings(meanings)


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


def holds_designators(cell: str) -> bool:
    """Whether a cell starts with a designator. The test is strict, so that LM358 fails it."""
    first = re.match(r"\s*([^\s,;]{0,80})", cell)
    word = first[1] if first else ""
    return any(_DESIGNATOR.match(text) for text in (word, split(word).base))


def _designator_share(rows: Sequence[Row], column: int) -> float:
    cells = column_cells(rows, column)
    return sum(map(holds_designators, cells)) / len(cells) if cells else 0.0


def _only_counts(rows: Sequence[Row], column: int) -> bool:
    """Whether a column only numbers the rows, as KiBoM's `Component` does."""
    return column_cells(rows, column)[:3] in (["1"], ["1", "2"], ["1", "2", "3"])


def _ref_column(rows: Sequence[Row], index: int, meanings: list[str]) -> int | None:
    """The column whose heading and cells both suggest designators. A known heading wins a tie."""
    below = rows[index + 1 : index + 1 + _SAMPLE]
    scores = {
        column: _designator_share(below, column) + (0.5 if meanings[column] == "ref" else 0)
        for column, name in enumerate(rows[index].cells[: len(meanings)])
        if meanings[column] == "ref" or fields.squeezed(name) in _MAYBE_REF
    }
    best = max(scores, key=scores.__getitem__, default=None)
    if best is None or scores[best] < 0.2:
        return None
    # A "Reference" may be an order number, with the designators under another heading.
    others = (column for column, meaning in enumerate(meanings) if meaning in ("other", "name"))
    is_unlike = not _designator_share(below, best) and column_cells(below, best)
    return (
        None
        if is_unlike and any(_designator_share(below, column) > 0.8 for column in others)
        else best
    )


def not_found(rows: Sequence[Row], columns: Columns, file: str) -> InputError:
    """Return the error for a file with no header. It shows the row that is most like one."""
    flags = "name the columns, as in --ref-column Where --value-column What, or number them from 1"
    line, shown = likeliest_header(rows)
    if not shown:
        return InputError("this is not a BOM, a netlist or a board that ledcalc reads", file)
    for meaning, name in columns._asdict().items():
        if name is not None and all(_named(row.cells, name) is None for row in rows[:50]):
            message = f"--{meaning}-column {quoted(name)} is none of {shown}"
            return InputError(message, f"{file}:{line}")
    message = f"no columns of designators and values are found among {shown}; {flags}"
    return InputError(message, f"{file}:{line}")
