"""Reads a CSV capture from sigrok, Saleae or an oscilloscope."""

import math
import re
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ledcalc.captures.capture import Capture, Request, stated_rate
from ledcalc.captures.csv import decoded, sigrok
from ledcalc.captures.csv.layout import Clock, Column, Layout, detect
from ledcalc.captures.csv.rows import CUT_SHORT, Rows
from ledcalc.captures.csv.top import Top, read_top
from ledcalc.captures.samples import Floats
from ledcalc.captures.signals import Signals
from ledcalc.captures.source import Block, Source
from ledcalc.errors import located, quoted
from ledcalc.values.units import SECOND, show

_MOST_CLOCKS = 32  # time columns that are read; each costs a pass over the file
_TEXT_SHARE = 0.1  # a column with more text than this is not taken for a damaged pin
_RISING_SHARE = 0.9  # a column that rises in more of its rows is a counter or another time


class _Spacing:
    """Tells a file with a row for each sample from one with a row for each change."""

    def __init__(self) -> None:
        self.least, self.most, self.rows, self.repeats = math.inf, 0.0, 0, 0

    def add(self, steps: Floats, values: Floats) -> None:
        self.rows += len(values)
        if self.repeats < 2:  # a list of changes may repeat a row once, to mark the end
            has_data = ~np.isnan(values).all(axis=0)
            self.repeats += int((values[1:] == values[:-1])[:, has_data].all(axis=1).sum())
        if len(steps := steps[steps > 0]):
            self.least = min(self.least, float(steps.min()))
            self.most = max(self.most, float(steps.max()))

    def period(self, span: float, analog: bool) -> float:
        """Return the sample period, or 0 for irregular rows. Rounded times make it longer."""
        if self.rows < 3 or not self.least <= self.most < 2.5 * self.least:
            return 0.0
        if not analog and self.repeats < 2:
            return 0.0
        mean = span / (self.rows - 1)
        return mean if self.most < 1.1 * mean else self.most


class _Extent(NamedTuple):
    first: float
    last: float
    spacing: _Spacing


def read(source: Source, request: Request) -> Capture:
    """Read a CSV capture, with one pass over the file for each time column."""
    text = next(source.blocks(), Block("", 1)).text
    decoded.check_text(text, request.inputs, source)
    top = read_top(text, source)
    decoded.check_headings(top.labels[-1] if top.labels else [], request.inputs, source)
    rate = _stated_rate(top, source) or request.rate
    layout = sigrok.detect(top, rate, source) or detect(top, rate, source)
    signals = Signals(source, [column.channel for column in layout.columns], request)
    extents = {
        clock: _read_columns(source, top, layout, columns, signals)
        for clock, columns in _by_clock(source, layout, signals).items()
    }
    index = signals.choose()
    clock = layout.columns[index].clock
    first, last, spacing = extents[clock]
    analog = any(signals.channels[n].kind == "volts" for n in signals.likely())
    period = 1 / clock.rate if clock.rate else spacing.period(last - first, analog)
    if signals.supply is not None and (own := layout.columns[signals.supply].clock) != clock:
        its = extents[own]
        signals.end_supply(its.last + its.spacing.period(its.last - its.first, analog=True))
    format = "oscilloscope CSV" if analog and layout.format == "CSV" else layout.format
    return signals.capture(index, format, last + period, period, period > 0)


def _stated_rate(top: Top, source: Source) -> float | None:
    stated = re.search(r"(?im)^#? ?sample ?rate: ?([^\n]{1,40}?Hz)", top.notes)
    with located(source.name):
        return stated_rate(stated[1] if stated else None)


def _by_clock(source: Source, layout: Layout, signals: Signals) -> dict[Clock, dict[int, Column]]:
    """The columns to read, grouped by their time column. Tells `signals` about the others."""
    groups: dict[Clock, dict[int, Column]] = {}
    # Some analysers' tables have plain headings, such as `Time [s],Value`, over bytes or text.
    only_text = all(column.unreadable for column in layout.columns)
    hint = f". If this is a protocol analyser's table, {decoded.RAW_EXPORT}" * only_text
    for index, column in enumerate(layout.columns):
        if index == signals.supply and (column.unreadable or column.other_quantity):
            name = quoted(column.channel.name)
            raise source.fail(
                f"the supply {name} holds neither volts nor levels", layout.skip or None
            )
        if column.has_words:
            signals.worded.add(index)
        if column.unreadable or column.other_quantity:
            signals.unlikely.add(index)
        if column.unreadable:
            signals.problems[index] = source.fail(column.unreadable + hint, layout.skip or None)
        else:
            groups.setdefault(column.clock, {})[index] = column
    watched = {
        clock: group for clock, group in groups.items() if group.keys() & signals.watched.keys()
    }
    if len(watched) > _MOST_CLOCKS:
        message = f"more time columns than the limit of {_MOST_CLOCKS}"
        raise source.fail(f"{message}; pick the enable pin with --channel")
    return watched


def _read_columns(
    source: Source, top: Top, layout: Layout, columns: Mapping[int, Column], signals: Signals
) -> _Extent:
    """Pass the samples of columns that share a time to `signals`, and return their extent."""
    rows, spacing = Rows(source, top, layout, columns), _Spacing()
    first = last = math.nan
    whole_numbers = rows.clock.assumed and not rows.clock.units_in_cells
    rises = np.zeros(len(columns), int)
    for times, values, lines in rows.read():
        steps = np.diff(times, prepend=times[0] if math.isnan(last) else last)
        if (steps < 0).any():
            row = int((steps < 0).argmax())
            message = f"time runs backwards, by {show(-steps[row], SECOND)}; sort the rows by time"
            raise source.fail(message, lines[row])
        spacing.add(steps, values)
        rises += (values[1:] > values[:-1]).sum(axis=0)
        whole_numbers = whole_numbers and not rows.origin and not (times % 1).any()
        for (index, column), cells in zip(columns.items(), values.T, strict=True):
            if index in signals.watched:
                signals.add(index, times, cells, column.scale)
        first, last = float(times[0]) if math.isnan(first) else first, float(times[-1])
    if math.isnan(last):
        raise source.fail(f"there are no samples in it; {CUT_SHORT}")
    if whole_numbers and last > first:
        message = "its times are whole numbers with no unit; use a heading such as Time [us]"
        raise source.fail(message, top.skip or None)
    signals.problems |= rows.problems
    counting = max((spacing.rows - 1) * _RISING_SHARE, 2)
    signals.unlikely |= {n for n, count in zip(columns, rises, strict=True) if count > counting}
    most_bad = max(spacing.rows * _TEXT_SHARE, 1)
    signals.unlikely |= {index for index, count in rows.bad_cells.items() if count > most_bad}
    return _Extent(first, last, spacing)
