"""A BOM's quantities as a check that each of its rows is read in full."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import lru_cache

from ledcalc.boards.records import Cell
from ledcalc.errors import quoted
from ledcalc.findings.record import Severity

_NUMBER = re.compile(r"(?i)([0-9]{1,6})(?:[.,]0*)?(?:x|pcs?\.?)?(?!\S)")
_CART = r"(?i)customer|line ?note"  # a distributor's heading for the designators
_FEW_ROWS = 5


class Tally:
    """A row's quantity, and the designators that were read for it."""

    __slots__ = ("cell", "found", "label", "line", "marked", "quantity")

    def __init__(self, line: int, label: str, cell: str, quantity: int | None) -> None:
        self.line, self.label, self.cell, self.quantity = line, label, cell, quantity
        self.found = 0
        self.marked = 0  # as not fitted, which the quantity may leave out


def of_row(cells: Sequence[Cell]) -> int | None:
    """Return the row's quantity. Of two, the smaller is for one board."""
    least = None
    for cell in cells:
        if cell.meaning == "quantity" and (number := _number(cell.text)) is not None:
            least = number if least is None else min(least, number)
    return least


@lru_cache(maxsize=256)
def _number(text: str) -> int | None:
    return int(match[1]) if (match := _NUMBER.match(text)) else None


def doubts(tallies: Sequence[Tally], heading: str) -> Iterator[tuple[Severity, int | None, str]]:
    """Yield the severity, line and message for each row that may not be read in full."""
    if all(tally.found == tally.quantity for tally in tallies):
        return
    counted = [tally for tally in tallies if tally.found and tally.quantity]
    boards = _boards(counted)
    totals: Counter[tuple[str, int | None]] = Counter()
    for tally in counted:  # a row for each designator may repeat the quantity of its whole group
        totals[tally.label, tally.quantity] += tally.found
    wrong = {
        tally
        for tally in counted
        if (tally.quantity or 0) / boards not in _counts(tally, totals[tally.label, tally.quantity])
    }
    # An order has spares, and its quantities can only show that too many designators were read.
    spare = {tally for tally in wrong if (tally.quantity or 0) > tally.found}
    if spare and (re.search(_CART, heading) or len(spare) > max(len(counted) / 2, _FEW_ROWS)):
        wrong -= spare
        message = (
            f"In {len(spare):,} of {len(counted):,} rows the quantity is more than the "
            "designators, as in an order. So it does not show that each row is read in full."
        )
        yield "note", None, message
    for tally in tallies:
        if tally in wrong or (not tally.found and tally.quantity != 0):
            yield "warning", tally.line, _message(tally, boards)


def _counts(tally: Tally, of_group: int) -> Iterator[float]:
    """Yield what a quantity may count: all, those fitted, its group, or U2A and U2B as one."""
    yield from (tally.found, tally.found - tally.marked, of_group)
    units = re.findall(r"(?<!\w)([A-Za-z]{1,8}\d{1,9})[A-Za-z](?!\w)", tally.cell)
    yield tally.found - len(units) + len(set(units))


def _boards(tallies: Sequence[Tally]) -> int:
    """Return the number of boards that the quantities are for: the factor that most rows share."""
    shares = (divmod(tally.quantity or 0, tally.found) for tally in tallies)
    factors = Counter(factor for factor, rest in shares if not rest)
    factor = max(factors, key=factors.__getitem__, default=1)
    return factor if factors[factor] > max(len(tallies) / 2, 1) else 1


def _message(tally: Tally, boards: int) -> str:
    row = f"The row of {quoted(tally.label)}" if tally.label else "A row"
    if not tally.found:
        why = f"{quoted(tally.cell)} is no list of" if tally.cell else "it has no"
        return f"{row} is not read: {why} designators. If it is on the board, name it, as in R1."
    batch = f" for {boards:,} boards" if boards > 1 else ""
    noun = "designator" if tally.found == 1 else "designators"
    return (
        f"{row} has a quantity of {tally.quantity}{batch}, but {quoted(tally.cell)} is read as "
        f"{tally.found:,} {noun}. Correct the quantity, or list each designator, as in R1, R2."
    )
