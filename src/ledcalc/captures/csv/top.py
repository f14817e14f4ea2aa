"""Finds the delimiter of a CSV capture, and the line where its samples start."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple, TypeAlias

from ledcalc.captures.channels import MAX_CHANNELS
from ledcalc.captures.csv.cells import (
    NO_DATA,
    is_comment,
    is_data,
    is_time,
    join_quoted,
    number,
    sample,
    seconds,
    split,
)
from ledcalc.captures.csv.headings import may_name_time, names_count, words
from ledcalc.captures.source import Source

MAX_PREAMBLE = 200  # lines
_SIDE_COLUMNS = 3  # Tektronix and Siglent list their settings to the left of the samples
_MOST_SKIPPED = 2  # rows of units, or damaged rows, between a heading and its first time
_WIDTH_ROWS = 9

Rows: TypeAlias = Sequence[list[str]]


class Top(NamedTuple):
    """The first lines of a file."""

    delimiter: str | None  # None is any white space
    side: int  # columns to the left of the samples, which `labels` and `rows` leave out
    labels: Rows  # the rows above the samples
    rows: Rows  # the first rows of samples
    skip: int  # lines before the first row of samples
    notes: str  # the comments in those lines

    def column(self, index: int) -> list[str]:
        """The first cells of a column that are not empty."""
        return [row[index] for row in self.rows if index < len(row) and row[index]]

    @property
    def width(self) -> int:
        """The usual count of cells in a row, without any text at its end."""
        widths = Counter(
            max((n + 1 for n, cell in enumerate(row) if is_data(cell)), default=1)
            for row in self.rows[:_WIDTH_ROWS]
        )
        return widths.most_common(1)[0][0]


class _Start(NamedTuple):
    row: int
    good_rows: int  # how many rows look like samples


def read_top(text: str, source: Source) -> Top:
    """Return the first lines, as split by the delimiter that fits them best."""
    lines = join_quoted(text.split("\n", MAX_PREAMBLE)[:MAX_PREAMBLE])
    tops = filter(None, (_try(lines, delimiter, source) for delimiter in (";", "\t", ",", None)))
    _, top = max(tops, key=lambda pair: pair[0], default=(None, None))
    if top is None:
        raise source.fail(
            f"there is no row of samples in its first {MAX_PREAMBLE} lines; give VCD, sigrok's "
            ".sr, the CSV of an analyser or oscilloscope, or the program command's TOML"
        )
    return top


def _try(
    lines: Sequence[str], delimiter: str | None, source: Source
) -> tuple[tuple[bool, int, bool, int], Top] | None:
    """The top as this delimiter reads it, after a score of how well the delimiter fits."""
    side, numbered = _split_rows(lines, delimiter)
    rows = list(numbered.values())
    if max(map(len, rows), default=0) > MAX_CHANNELS:
        raise source.fail(f"more channels than the limit of {MAX_CHANNELS:,}")
    headed = _under_a_time_heading(rows)
    start = headed or _at_numbers_only(rows) or _at_longest_column(rows)
    if start is None:
        return None
    samples = rows[start.row :]
    # A lone `1,0` is two cells, and not a number with a decimal comma.
    if any(len(row) == 1 and "," in row[0] and is_time(row[0]) for row in samples):
        return None
    skip = list(numbered)[start.row]
    comments = [line.strip(' \t",;') for line in lines[:skip] if is_comment(line, delimiter)]
    labels = rows[: start.row] or _heading_in_comment(comments, delimiter, len(samples[0]))
    table = [lines[n] for n in numbered][max(start.row - 1, 0) :]
    if delimiter is None and _has_other_delimiter(table):
        return None
    top = Top(delimiter, side, labels, samples, skip, "\n".join(comments))
    # Splitting at a decimal comma leaves the real delimiter between digits, as in `5;0`.
    broken = any(_is_joined(cell) for cell in samples[0])
    clear = bool(headed) and len(rows[start.row - 1]) > 1 and 2 * start.good_rows > len(rows)
    return (clear, start.good_rows, not broken, sum(map(is_time, samples[0]))), top


def _heading_in_comment(comments: Sequence[str], delimiter: str | None, width: int) -> Rows:
    """Return the heading in the last comment, where NumPy and many scripts write it."""
    for comment in comments[-1:]:
        text = comment.lstrip("# ")
        # With spaces between the columns, a unit in brackets stays with its name.
        cells = split(text if delimiter else re.sub(r" ([(\[])", r"\1", text), delimiter)
        if len(cells) == width > 1 and any(map(may_name_time, cells)):
            return [cells]
    return []


def _has_other_delimiter(lines: Sequence[str]) -> bool:
    """Whether every line has the same count of one delimiter. Its spaces are then only text."""
    # A decimal comma is not a delimiter, so the numbers are left out.
    texts = [
        re.sub(r"\S+", lambda word: "0" if is_time(word[0]) else word[0], line) for line in lines
    ]
    counts = ({text.strip(" ").count(mark) for text in texts} for mark in ",;\t")
    return any(len(found) == 1 and found != {0} for found in counts)


def _is_joined(cell: str) -> bool:
    pieces = cell.replace("\t", ";").split(";")
    return len(pieces) > 1 and any(number(piece.strip(' "')) is not None for piece in pieces)


def _split_rows(lines: Sequence[str], delimiter: str | None) -> tuple[int, dict[int, list[str]]]:
    """The count of side columns, and the cells to their right in each line that has any."""
    rows: dict[int, list[str]] = {}
    time_columns: list[int] = []
    for index, line in enumerate(lines):
        cells = split(line, delimiter)
        while cells and not cells[-1]:
            cells.pop()
        if cells and not is_comment(line, delimiter, time_columns):
            rows[index] = cells
            if not any(map(is_time, cells)):
                time_columns = [n for n, cell in enumerate(cells) if may_name_time(cell)]
    first = next(iter(rows.values()), [])
    side = _SIDE_COLUMNS * (first[:1] == ["Record Length"] and len(first) > _SIDE_COLUMNS + 1)
    return side, {index: cells[side:] for index, cells in rows.items() if cells[side:]}


def _runs(rows: Rows) -> Iterator[tuple[int, int, int]]:
    """The column, first row and length of each unbroken run of possible times in a column."""
    for column in range(max(map(len, rows), default=0)):
        first = 0
        for found, group in groupby(column < len(row) and is_time(row[column]) for row in rows):
            length = len(list(group))
            if found:
                yield column, first, length
            first += length


def _under_a_time_heading(rows: Rows) -> _Start | None:
    """The rows under a heading such as `Time [s]`, whatever their other columns hold."""
    starts = []
    for column, first, length in _runs(rows):
        above = range(first - 1, max(first - 2 - _MOST_SKIPPED, -1), -1)
        heading = next((n for n in above if _is_heading(rows[n], column, rows[first])), None)
        if heading is not None:
            between = range(heading + 1, first)
            damaged = (n for n in between if not _has_labels(rows[n], column, rows[first]))
            starts.append((heading, _Start(next(damaged, first), length)))
    # A setting such as `Horizontal Units,s` also looks like a heading, but it comes earlier.
    longest = max((start.good_rows for _, start in starts), default=0)
    long = [(heading, start) for heading, start in starts if 2 * start.good_rows > longest]
    if not long:
        return None
    heading = max(heading for heading, _ in long)
    # A later heading must not hide samples: start at the first table that has the same heading.
    return min(start for other, start in starts if rows[other] == rows[heading])


def _is_heading(row: list[str], column: int, samples: list[str]) -> bool:
    """Whether `row` heads `column` as a time. Text in a row of samples is not a heading."""
    if column >= len(row) or not may_name_time(row[column]):
        return False
    # A channel may be named by a whole number, but not by a fraction or a date.
    if any(is_time(cell) and not cell.isdecimal() for cell in row[: len(samples)]):
        return False
    is_damaged_time = seconds(" ".join(words(row[column])[-2:])) is not None  # `about 5 us`
    # Rigol heads its times with X.
    if row[column].lower() in NO_DATA or is_time(row[0]) or is_damaged_time:
        return _has_labels(row, column, samples)
    return True


def _has_labels(row: list[str], column: int, samples: list[str]) -> bool:
    """Whether `row` has words where `samples` has numbers. If not, it is a damaged sample."""
    return any(
        names_count(above) if n == column else is_time(below) and sample(above) is None
        for n, (above, below) in enumerate(zip(row, samples, strict=False))
    )


def _at_numbers_only(rows: Rows) -> _Start | None:
    found = [
        index
        for index, row in enumerate(rows)
        if is_time(row[0]) and all(sample(cell) is not None for cell in row[1:])
    ]
    if not found:
        return None
    # The rows before may be samples too, with text in a cell. The very first may be a heading.
    first = found[0]
    while first and len(row := rows[first - 1]) > 1 and is_time(row[0]):
        if first == 1 and row[0].isdecimal():
            break
        first -= 1
    return _Start(first, len(found) + found[0] - first)


def _at_longest_column(rows: Rows) -> _Start | None:
    _, first, length = max(_runs(rows), key=lambda run: run[2], default=(0, 0, 0))
    return _Start(first, length) if length > max(len(rows) // 2, 1) else None
