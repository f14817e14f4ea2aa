"""Cuts the lines of a CSV capture into cells, and finds where its samples start."""

import csv
import re
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.captures.signals import MAX_CHANNELS
from ledcalc.captures.source import Source

MAX_PREAMBLE = 200  # lines
NO_DATA = ("", "x", "z", "nan")
ISO_TIME = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d{1,18}))?(Z|[+-]\d\d:?\d\d)?")
SECONDS = {
    **dict.fromkeys(("s", "sec", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "usec", "micros", "microsecond", "microseconds"), 1e-6),
    **dict.fromkeys(("µs", "μs", "µsec", "μsec"), 1e-6),
    **dict.fromkeys(("ns", "nsec", "nanos", "nanosecond", "nanoseconds"), 1e-9),
    **dict.fromkeys(("ps", "picosecond", "picoseconds"), 1e-12),
}
_NUMBER = re.compile(r"[+-]?(?:\d++(?:[.,]\d*+)?|[.,]\d++)(?:[eE][+-]?\d++)?")
# Not a spreadsheet's #DIV/0! or #N/A, nor a row whose first cell is empty.
_COMMENT = re.compile(r'\s*+"?(#(?![A-Z/0]++[!?]|N/A)|;\s*+[^\W\d])')
_SIDE_COLUMNS = 3  # Tektronix and Siglent list their settings to the left of the samples


class Top(NamedTuple):
    """The first lines of a file."""

    delimiter: str | None  # None is any white space
    side: int  # columns to the left of the samples, which `labels` and `first` leave out
    labels: list[list[str]]  # the rows above the samples
    first: list[str]
    skip: int  # lines before the first row of samples
    notes: str  # the comments among them


def split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return line.replace('"', "").split()
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # a cell over its size limit, which is no number either way
        cells = [line]
    return [cell.strip() for cell in cells]


def is_comment(line: str) -> bool:
    return bool(_COMMENT.match(line))


def number(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def words(label: str) -> list[str]:
    return re.findall(r"[^\W_]+", label.lower()) or [""]


def is_time(label: str) -> bool:
    found = words(label)
    return found[0] in ("time", "timestamp", "t", "x") or found[-1] in SECONDS


def _is_moment(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or ISO_TIME.fullmatch(cell))


def _are_values(cells: Sequence[str]) -> bool:
    return all(_NUMBER.fullmatch(cell) or cell.lower() in NO_DATA for cell in cells)


def _trimmed(cells: Sequence[str]) -> list[str]:
    return list(cells[: max((n + 1 for n, cell in enumerate(cells) if cell), default=0)])


def read_top(text: str, source: Source) -> Top:
    """The delimiter is the one that makes samples of the most lines, and then the most cells."""
    lines = text.split("\n", MAX_PREAMBLE)[:MAX_PREAMBLE]
    tops = filter(None, (_try(lines, delimiter) for delimiter in (";", "\t", ",", None)))
    _, top = max(tops, key=lambda pair: pair[0], default=(None, None))
    if top is None:
        raise source.fail(
            f"no row of samples, all numbers, is in its first {MAX_PREAMBLE} lines; give VCD, "
            "sigrok's .sr, the CSV of an analyser or oscilloscope, or the TOML of `ledcalc program`"
        )
    if len(top.first) > MAX_CHANNELS:
        raise source.fail(f"more channels than the limit of {MAX_CHANNELS:,}")
    return top


def _try(lines: Sequence[str], delimiter: str | None) -> tuple[tuple[int, int], Top] | None:
    whole = {n: _trimmed(split(text, delimiter)) for n, text in enumerate(lines)}
    whole = {n: cells for n, cells in whole.items() if cells and not is_comment(lines[n])}
    opening = next(iter(whole.values()), [])
    side = _SIDE_COLUMNS * (opening[:1] == ["Record Length"] and len(opening) > _SIDE_COLUMNS + 1)
    rows = {n: cells[side:] for n, cells in whole.items() if cells[side:]}
    found = [n for n, cells in rows.items() if _is_moment(cells[0]) and _are_values(cells[1:])]
    # A lone `1,0` is two cells, and not a number with a decimal comma.
    if not found or any(len(rows[n]) == 1 and "," in rows[n][0] for n in found):
        return None
    above, skip = [n for n in rows if n < found[0]], found[0]
    # A spoilt first row is no heading: it is read, and refused, as a row of samples.
    while above and _is_spoilt([rows[n] for n in above[-2:]]):
        skip = above.pop()
    notes = "\n".join(line.strip(' \t",;') for line in lines[:skip] if is_comment(line))
    top = Top(delimiter, side, [rows[n] for n in above], rows[found[0]], skip, notes)
    return (len(found), len(top.first)), top


def _is_spoilt(rows: Sequence[Sequence[str]]) -> bool:
    *above, row = rows
    if len(row) > 1 and _is_moment(row[0]):
        return bool(above)
    headed = above and len(above[0]) >= len(row) > 1 and is_time(above[0][0])
    return bool(headed) and not is_time(row[0]) and _are_values(row[1:])
