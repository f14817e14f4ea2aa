"""The rows of a CSV capture: from sigrok, Saleae or an oscilloscope."""

import math
import re
from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np

from ledcalc.captures.capture import Capture, Request
from ledcalc.captures.cells import ISO_TIME, NO_DATA, Top, is_comment, read_top, split
from ledcalc.captures.layout import Layout, detect
from ledcalc.captures.samples import Array
from ledcalc.captures.signals import Signals
from ledcalc.captures.source import Block, Source
from ledcalc.errors import InputError, quoted
from ledcalc.values.units import SECOND, show

_CUT = "is the file cut short?"
_MOST_DATES = 20  # each costs a pass over the block


class _Spacing:
    """Tells a row per sample, and its period, from a row per change."""

    def __init__(self) -> None:
        self.least, self.most, self.rows, self.repeats = math.inf, 0.0, 0, 0

    def add(self, steps: Array, values: Array) -> None:
        self.rows += len(values)
        if self.repeats < 2:  # a row per change may repeat once, to mark the end
            self.repeats += int((values[1:] == values[:-1]).all(axis=1).sum())
        if len(steps := steps[steps > 0]):
            self.least = min(self.least, float(steps.min()))
            self.most = max(self.most, float(steps.max()))

    def period(self, span: float, analog: bool) -> float:
        """0 if the rows are no regular samples. Times with too few digits make it coarser."""
        if self.rows < 3 or not self.least <= self.most < 2.5 * self.least:
            return 0.0
        if not analog and self.repeats < 2:
            return 0.0
        mean = span / (self.rows - 1)
        return mean if self.most < 1.1 * mean else self.most


def read(source: Source, request: Request) -> Capture:
    blocks = source.blocks()
    opening = next(blocks, Block("", 1))
    top = read_top(opening.text, source)
    layout = detect(top, source, request.rate)
    signals = Signals(source, [column.channel for column in layout.columns], request)
    rows, spacing = _Rows(source, top, layout), _Spacing()
    first = last = math.nan
    whole = layout.clock.assumed
    for times, values, lines in rows.read(opening, blocks):
        steps = np.diff(times, prepend=times[0] if math.isnan(last) else last)
        if (steps < 0).any():
            row = int((steps < 0).argmax())
            message = f"time runs backwards, by {show(-steps[row], SECOND)}; sort the rows by time"
            raise source.fail(message, lines[row])
        spacing.add(steps, values)
        whole = whole and not rows.origin and not (times % 1).any()
        for index in signals.watched:
            signals.add(index, times, values[:, index] * layout.columns[index].scale)
        first, last = float(times[0]) if math.isnan(first) else first, float(times[-1])
    if math.isnan(last):
        raise source.fail(f"there are no samples in it; {_CUT}")
    if whole and last > first:
        message = "its times are whole numbers of no stated unit; head them Time [us] or the like"
        raise source.fail(message, top.skip or None)
    analog = any(signals.channels[index].kind == "volts" for index in signals.watched)
    period = 1 / rate if (rate := layout.clock.rate) else spacing.period(last - first, analog)
    format = "oscilloscope CSV" if analog and layout.format == "CSV" else layout.format
    return signals.capture(format, last + period, period, period > 0)


class _Rows:
    def __init__(self, source: Source, top: Top, layout: Layout) -> None:
        self.source, self.delimiter, self.side = source, top.delimiter, top.side
        self.skip, self.clock, self.width = layout.skip, layout.clock, top.side + layout.width
        self.times = [] if layout.clock.column is None else [top.side + layout.clock.column]
        self.values = [top.side + column.at for column in layout.columns]
        self.origin: tuple[int, float] | None = None  # the first time of day
        self.open_line = 0  # the one that has no line end, if any has

    def _fail(self, problem: str, line: int) -> InputError:
        remedy = _CUT if line == self.open_line else "mend or remove the row"
        return self.source.fail(f"{problem}; {remedy}", line)

    def read(
        self, opening: Block, blocks: Iterator[Block]
    ) -> Iterator[tuple[Array, Array, Sequence[int]]]:
        """The times, the values by channel, and the line numbers, block by block."""
        count, rest = 0, opening.text.split("\n", self.skip)[self.skip :]
        block: Block | None = Block("".join(rest), self.skip + 1)
        while block:
            self.open_line = block.line + block.text.count("\n")
            table, lines = self._quickly(block) or self._carefully(block)
            if len(table):
                self._check_end(block, lines[-1])
                if not self.times:
                    steps, values = np.arange(count, count + len(table)), table
                else:
                    steps, values = table[:, 0], table[:, 1:]
                count += len(table)
                yield self.clock.offset + steps * self.clock.step, values, lines
            block = next(blocks, None)

    def _quickly(self, block: Block) -> tuple[Array, Sequence[int]] | None:
        """The block, if it is nothing but rows of the same count of plain numbers."""
        delimiter = self.delimiter
        text = block.text if delimiter == "," else block.text.replace(",", ".")
        if delimiter:
            for _ in range(2):  # Rigol ends its rows with one or two empty cells
                text = text.replace(delimiter + "\n", "\n")
        dated = self.origin and self._undated(text, self.origin[0])
        if not text.strip() or (self.origin and not dated):
            return None
        text = dated or text
        lines = text.removesuffix("\n").split("\n")
        try:
            table = np.loadtxt(lines, delimiter=delimiter, comments=None, ndmin=2)
        except ValueError:
            return None
        if table.shape != (len(lines), self.width) or not (abs(table) < 1e30).all():
            return None
        if self.origin:
            table[:, 0] -= self.origin[1]
        return table[:, self.times + self.values], range(block.line, block.line + len(lines))

    def _undated(self, text: str, origin: int) -> str | None:
        """With each row's date made seconds since `origin`, where a few seconds hold them all."""
        stamp, rows = ISO_TIME.match(text), text.removesuffix("\n").count("\n") + 1
        if not stamp or self.times != [0] or not self.delimiter:
            return None
        zone, dates = stamp[3] or "", re.findall(r"(?m)^[\d-]{10}T[\d:]{8}(?=\.)", text)
        starts = {date: _epoch(date + zone) for date in set(dates)}
        if len(dates) != rows or len(starts) > _MOST_DATES or (zone and text.count(zone) != rows):
            return None
        for date, start in starts.items():
            if start is None or start < origin:
                return None
            text = text.replace(date, str(start - origin))
        return text.replace(zone + self.delimiter, self.delimiter)

    def _carefully(self, block: Block) -> tuple[Array, Sequence[int]]:
        rows, numbers = [], []
        for number, line in enumerate(block.text.split("\n"), block.line):
            cells = split(line, self.delimiter)
            if not any(cells[self.side :]) or is_comment(line):
                continue
            if len(cells) < self.width:
                raise self._fail(f"the row has {len(cells)} of {self.width} cells", number)
            if any(cells[self.width :]):
                raise self._fail(f"the row has more than {self.width} cells", number)
            row = [self._time(cells[column], number) for column in self.times]
            rows.append(row + [self._value(cells[column], number) for column in self.values])
            numbers.append(number)
        return np.array(rows), numbers

    def _value(self, cell: str, line: int) -> float:
        if cell.lower() in NO_DATA:
            return math.nan
        if self.delimiter == "," and "," in cell and re.fullmatch(r"[1-9]\d{0,2},\d{3}", cell):
            raise self.source.fail(f"{quoted(cell)} is ambiguous; save it without commas", line)
        try:
            value = float(cell.replace(",", "."))
        except ValueError:
            value = math.inf
        if abs(value) < 1e30 and "_" not in cell:
            return value
        if 9e37 < abs(value) < 1e38:  # what SCPI instruments write for no reading
            return math.nan
        raise self._fail(f"{quoted(cell)} is not a number", line)

    def _time(self, cell: str, line: int) -> float:
        stamp = ISO_TIME.fullmatch(cell)
        if stamp and (whole := _epoch(stamp[1] + (stamp[3] or ""))) is not None:
            # Kept apart, because one float cannot hold a date to the nanosecond.
            fraction = float(f"0.{stamp[2] or 0}")
            self.origin = self.origin or (whole, fraction)
            return whole - self.origin[0] + (fraction - self.origin[1])
        if stamp or self.origin or math.isnan(value := self._value(cell, line)):
            raise self._fail(f"{quoted(cell)} is not a time", line)
        return value

    def _check_end(self, block: Block, line: int) -> None:
        """A last number that is cut in two is still a number, but has lost its exponent."""
        if line != self.open_line:
            return
        *earlier, last = (
            split(text, self.delimiter)[self.width - 1 : self.width] or [""]
            for text in block.text.rsplit("\n", 9)[-9:]
        )
        exponent = r"[eE][+-]?\d\d"
        lost = len(earlier) > 1 and all(re.search(exponent, row[0]) for row in earlier)
        if not last[0] or (lost and not re.search(exponent, last[0])):
            raise self._fail("the last row is not whole", line)


@lru_cache(maxsize=4)
def _epoch(text: str) -> int | None:
    try:
        moment = datetime.fromisoformat(text)
        return int(moment.replace(tzinfo=moment.tzinfo or UTC).timestamp())
    except (ValueError, OverflowError):
        return None
