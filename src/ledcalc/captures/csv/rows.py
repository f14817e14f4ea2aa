"""Reads the rows of a CSV capture into arrays, for the columns that share one time column."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from ledcalc.captures.csv.cells import (
    ISO_TIME,
    is_comment,
    join_quoted,
    level,
    number,
    sample,
    seconds,
    split,
)
from ledcalc.captures.csv.layout import Column, Layout
from ledcalc.captures.csv.top import Top
from ledcalc.captures.samples import OVER_RANGE, Floats
from ledcalc.captures.source import Block, Source
from ledcalc.errors import InputError, quoted

CUT_SHORT = "is the file cut short?"
_MOST_DATES = 20  # different seconds in a block; each costs a pass over it
_THOUSANDS = re.compile(r"[1-9]\d{0,2},\d{3}\s*[^\W\d]*")


class Samples(NamedTuple):
    times: Floats
    values: Floats  # a column for each channel
    lines: Sequence[int]


class Rows:
    """Reads rows in blocks. A bad cell is only recorded, since its column may be unused."""

    def __init__(
        self, source: Source, top: Top, layout: Layout, columns: Mapping[int, Column]
    ) -> None:
        self.source, self.delimiter, self.side = source, top.delimiter, top.side
        self.skip, self.clock = layout.skip, next(iter(columns.values())).clock
        self.width, self.least_width = top.side + layout.width, top.side + layout.least_width
        self.times = [] if self.clock.column is None else [top.side + self.clock.column]
        self.values = {key: top.side + column.index_in_row for key, column in columns.items()}
        self.worded = {key for key, column in columns.items() if column.has_words}
        self.has_own_time = any(column.clock != self.clock for column in layout.columns)
        self.origin: tuple[int, float] | None = None  # the first date, if the times are dates
        self.open_line = 0  # the last line, if it has no line end
        self.problems: dict[int, InputError] = {}  # the first bad cell of each of `columns`
        self.bad_cells: Counter[int] = Counter()

    def _fail(self, problem: str, line: int) -> InputError:
        remedy = CUT_SHORT if line == self.open_line else "fix or remove the row"
        return self.source.fail(f"{problem}; {remedy}", line)

    def read(self) -> Iterator[Samples]:
        count = 0
        for block in self.source.blocks():
            if block.line == 1:
                block = Block(
                    "".join(block.text.split("\n", self.skip)[self.skip :]), self.skip + 1
                )
            self.open_line = block.line + block.text.count("\n")
            table, lines = self._quickly(block) or self._carefully(block)
            if not len(table):
                continue
            if lines[-1] == self.open_line:
                self._check_end(block)
            steps = table[:, 0] if self.times else np.arange(count, count + len(table), dtype=float)
            count += len(table)
            times = self.clock.offset + steps * self.clock.step
            yield Samples(times, table[:, len(self.times) :], lines)

    def _quickly(self, block: Block) -> tuple[Floats, Sequence[int]] | None:
        """The block, if every row is whole and the columns that are read hold no text."""
        delimiter, wanted = self.delimiter, [*self.times, *self.values.values()]
        text = block.text if delimiter == "," else block.text.replace(",", ".")
        if self.origin:
            text = self._undated(text, self.origin[0])
        if not text.strip() or '"' in text or "#" in text:
            return None
        lines = text.removesuffix("\n").split("\n")
        if not self._are_whole(text, lines):
            return None
        load = partial(
            np.loadtxt, lines, delimiter=delimiter, comments=None, usecols=wanted, ndmin=2
        )
        try:
            table = load(converters=self._time_converters() or None)
        except ValueError:
            try:  # a little slower, but it reads gaps and over-range marks
                table = load(converters=self._time_converters() | self._value_converters())
            except ValueError:
                return None
        if len(table) != len(lines) or not (abs(table[:, : len(self.times)]) < OVER_RANGE).all():
            return None
        if self.origin:
            table[:, 0] -= self.origin[1]
        return table, range(block.line, block.line + len(lines))

    def _time_converters(self) -> dict[int, Callable[[str], float]]:
        return dict.fromkeys(self.times, self._steps_or_error) if self.clock.units_in_cells else {}

    def _steps_or_error(self, cell: str) -> float:
        if (steps := self._steps(cell.strip())) is None:
            raise ValueError(cell)
        return steps

    def _steps(self, cell: str) -> float | None:
        """Return a time in steps of the clock; None if it is no number, or lacks its unit."""
        clock = self.clock
        if clock.units_in_cells and (time := seconds(cell)) is not None:
            return time / clock.step
        value = number(cell.replace("−", "-"))
        return None if value and clock.units_in_cells and clock.assumed else value

    def _value_converters(self) -> dict[int, Callable[[str], float]]:
        return {
            column: _level_or_error if key in self.worded else _sample_or_error
            for key, column in self.values.items()
        }

    def _are_whole(self, text: str, lines: Sequence[str]) -> bool:
        delimiter = self.delimiter
        if delimiter is None:
            return {len(line.split()) for line in lines} == {self.width}
        reads_last = self.width - 1 in (*self.times, *self.values.values())
        if reads_last and text.count(delimiter) == (self.width - 1) * len(lines):
            return True  # no row is too long unless another is too short, which loadtxt notices
        # Rigol ends its rows with one or two empty cells.
        counts = {line.rstrip(delimiter).count(delimiter) + 1 for line in lines}
        return self.least_width <= min(counts) and max(counts) <= self.width

    def _undated(self, text: str, origin: int) -> str:
        """The text with each row's date as seconds since `origin`; empty if that is not quick."""
        stamp, rows = ISO_TIME.match(text), text.removesuffix("\n").count("\n") + 1
        if not stamp or self.times != [0] or not self.delimiter:
            return ""
        zone, dates = stamp[3] or "", re.findall(r"(?m)^[\d-]{10}T[\d:]{8}(?=\.)", text)
        starts = {date: _epoch(date + zone) for date in set(dates)}
        if len(dates) != rows or len(starts) > _MOST_DATES or (zone and text.count(zone) != rows):
            return ""
        for date, start in starts.items():
            if start is None or start < origin:
                return ""
            text = text.replace(date, str(start - origin))
        return text.replace(zone + self.delimiter, self.delimiter)

    def _carefully(self, block: Block) -> tuple[Floats, Sequence[int]]:
        """Read a block cell by cell, which is slow but can name a fault's line."""
        rows, lines, wanted = [], [], [*self.times, *self.values.values()]
        for line, text in enumerate(join_quoted(block.text.split("\n")), block.line):
            cells = split(text, self.delimiter)
            if not any(cells[self.side :]) or is_comment(text, self.delimiter, wanted[:1]):
                continue
            self._check_width(cells, line)
            cells += [""] * (self.width - len(cells))
            if self.has_own_time and not any(cells[column] for column in wanted):
                continue  # this channel's list has ended, and another's goes on
            row = [self._time(cells[column], line) for column in self.times]
            rows.append(row + [self._value(key, cells[n], line) for key, n in self.values.items()])
            lines.append(line)
        return np.array(rows), lines

    def _check_width(self, cells: Sequence[str], line: int) -> None:
        """Refuse a missing or extra number, which may have shifted the pin's cell."""
        if len(cells) < self.least_width:
            raise self._fail(f"the row has {len(cells)} of {self.width} cells", line)
        if len(cells) > self.width == self.least_width and any(
            sample(cell) is not None for cell in cells[self.width :] if cell
        ):
            raise self._fail(f"the row has more than {self.width} cells", line)

    def _is_ambiguous(self, cell: str) -> bool:
        return self.delimiter == "," and "," in cell and bool(_THOUSANDS.fullmatch(cell))

    def _bad_cell(self, cell: str, line: int, expected: str) -> InputError:
        if self._is_ambiguous(cell):
            return self.source.fail(f"{quoted(cell)} is ambiguous; save it without commas", line)
        return self._fail(f"{quoted(cell)} is not {expected}", line)

    def _value(self, key: int, cell: str, line: int) -> float:
        value = level(cell) if key in self.worded else sample(cell)
        if value is not None and not self._is_ambiguous(cell):
            return value
        self.bad_cells[key] += 1
        if key not in self.problems:
            self.problems[key] = self._bad_cell(
                cell, line, "a level" if key in self.worded else "a number"
            )
        return math.nan

    def _time(self, cell: str, line: int) -> float:
        stamp = ISO_TIME.fullmatch(cell)
        if stamp and (whole := _epoch(stamp[1] + (stamp[3] or ""))) is not None:
            # The fraction is kept apart, because one float cannot hold a date to the nanosecond.
            fraction = float(f"0.{stamp[2] or 0}")
            self.origin = self.origin or (whole, fraction)
            return whole - self.origin[0] + (fraction - self.origin[1])
        value = None if self.origin or self._is_ambiguous(cell) else self._steps(cell)
        if value is None or not abs(value) < OVER_RANGE:
            raise self._bad_cell(cell, line, "a time" + " with a unit" * self.clock.units_in_cells)
        return value

    def _check_end(self, block: Block) -> None:
        """Report a last row that is cut short: its last cell is empty, or has lost its exponent."""
        *earlier, last = (
            "".join(split(text, self.delimiter)[self.width - 1 : self.width])
            for text in block.text.rsplit("\n", 9)[-9:]
        )
        exponent = r"[eE][+-]?\d\d"
        lost = len(earlier) > 1 and all(re.search(exponent, cell) for cell in earlier)
        if last and not (lost and number(last) is not None and not re.search(exponent, last)):
            return
        error = self._fail("the last row is not whole", self.open_line)
        if self.times == [self.width - 1]:
            raise error
        for key, column in self.values.items():
            if column == self.width - 1 and (last or not self.has_own_time):
                self.problems.setdefault(key, error)


@lru_cache(maxsize=4096)
def _sample_or_error(cell: str) -> float:
    if (value := sample(cell.strip())) is None:
        raise ValueError(cell)
    return value


@lru_cache(maxsize=64)
def _level_or_error(cell: str) -> float:
    if (value := level(cell.strip())) is None:
        raise ValueError(cell)
    return value


@lru_cache(maxsize=4)
def _epoch(text: str) -> int | None:
    try:
        moment = datetime.fromisoformat(text)
        return int(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())
    except (ValueError, OverflowError):
        return None
