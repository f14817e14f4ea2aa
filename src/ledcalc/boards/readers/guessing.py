"""Finding the columns of designators and values by their content, if the headings are unknown."""

import re
from collections.abc import Sequence

from ledcalc.boards.components import fields, part_numbers
from ledcalc.boards.readers import header
from ledcalc.boards.readers.header import Columns, holds_designators
from ledcalc.boards.readers.rows import AMOUNTS, SEARCHED_ROWS, Header, Row, column_cells
from ledcalc.errors import listed, quoted

_MOST_COLUMNS = 100
_LEAST_SHARE = 0.5  # of a column's filled cells that must be designators
_AMOUNT = (
    r"(?i)(?<![\w.-])\d+(?:[.,]\d+)? ?(?:[pnuµμ][FH]?\d*|[kRM]\d*|[kM]? ?(?:Ω|ohms?)|m[FH]"
    r"|[кМ]?Ом|к|[пн]Ф|мк[ФГ]н?)(?![^\W_])"
)
_NOUNS = {
    "ref": "designators",
    "value": "values",
    "description": "descriptions",
    "mpn": "part numbers",
}


def find(rows: Sequence[Row], columns: Columns) -> Header | None:
    """Return a header whose columns are guessed from their content, or None.

    The table starts at the first row with a designator, and the row above is its header.
    """
    sample = rows[:SEARCHED_ROWS]
    width = min(max((len(row.cells) for row in sample), default=0), _MOST_COLUMNS)
    scores = [_designator_score(column_cells(sample, column)) for column in range(width)]
    if width < 2 or not any(scores):
        return None
    ref = scores.index(max(scores))
    start, names = _start_and_headings(sample, ref, width)
    chosen = header.named_columns(names, columns)
    if chosen is None or columns.ref:
        return None
    meanings = [chosen.get(n) or fields.meaning(name[:80]) for n, name in enumerate(names)]
    meanings[ref] = "ref"
    head = Header(start, meanings, names, ())
    guessed = {ref: "ref"} | _value_column(sample[start:], head)
    return _with_guess(header.completed(head, chosen | guessed, rows, columns), guessed)


def _start_and_headings(rows: Sequence[Row], ref: int, width: int) -> tuple[int, list[str]]:
    """The index of the first row of parts, and the headings above it. There may be none."""
    cells = ("".join(row.cells[ref : ref + 1]) for row in rows)
    first = next(index for index, cell in enumerate(cells) if holds_designators(cell))
    # Rows of parts without a usual designator may come first, and they have numbers in them.
    above = next((index for index in reversed(range(first)) if _is_heading(rows[index])), None)
    if above is None:
        return first, [""] * width
    return above + 1, [*rows[above].cells, *[""] * width][:width]


def with_values(rows: Sequence[Row], head: Header, columns: Columns) -> Header:
    """The header with a guessed column of values, if its headings name none."""
    guessed = _value_column(rows[head.start : head.start + SEARCHED_ROWS], head)
    if "value" not in guessed.values():
        return head
    return _with_guess(header.completed(head, guessed, rows, columns), guessed) or head


def is_amount(text: str) -> bool:
    """Whether a text starts with a resistance, a capacitance or an inductance."""
    return bool(re.match(_AMOUNT, text))


def _is_heading(row: Row) -> bool:
    filled = [cell.strip() for cell in row.cells if cell.strip(" -_=:")]
    return len(filled) > 1 and not any(cell[0].isdigit() for cell in filled)


def _designator_score(cells: Sequence[str]) -> float:
    """Score how well a column's cells fit designators.

    Designators are all different and start with various letters, unlike LCSC's numbers.
    """
    found = {cell.strip().upper() for cell in cells if holds_designators(cell)}
    if len(found) < max(len(cells) - 1, 1) * _LEAST_SHARE:
        return 0.0
    return len(found) * (1.0 if len({cell[0] for cell in found}) > 1 else 0.4)


def _value_column(rows: Sequence[Row], head: Header) -> dict[int, str]:
    """The column with the most values. Failing that, one of descriptions or of part numbers."""
    if set(AMOUNTS).intersection(head.meanings):
        return {}
    free = {
        column: [fields.tidy(cell) for cell in column_cells(rows, column)]
        for column, meaning in enumerate(head.meanings[:_MOST_COLUMNS])
        if meaning == "other"
    }
    tests = {
        "value": is_amount,
        "description": lambda cell: re.search(_AMOUNT, cell),
        "mpn": part_numbers.kind_of,
    }
    found: dict[int, str] = {}
    for meaning, test in tests.items():
        counts = {
            n: sum(map(bool, map(test, cells))) for n, cells in free.items() if n not in found
        }
        best = max(counts, key=counts.__getitem__, default=None)
        if best is not None and counts[best] > len(free[best]) / 5 and meaning not in head.meanings:
            found[best] = meaning
    return found


def _with_guess(head: Header | None, guessed: dict[int, str]) -> Header | None:
    if head is None:
        return None
    names = [name.strip() or f"column {column + 1}" for column, name in enumerate(head.names)]
    taken = [f"{_NOUNS[meaning]} from {quoted(names[n])}" for n, meaning in guessed.items()]
    guess = (
        "Some headings are unknown, so the columns are taken by their content: "
        f"{listed(taken, 'and')}. If that is wrong, give --ref-column and --value-column."
    )
    return head._replace(names=names, guess=guess)
