"""A chart drawn in characters, by plotext."""

import math
import os
import re
import shutil
import textwrap
from bisect import bisect_right
from collections.abc import Sequence
from typing import TextIO

import plotext

from ledcalc.output import map_terminal
from ledcalc.output.chart import Band, Box, Chart, Map, Mark, Panel, Series, Ticks, clear_of
from ledcalc.output.text import encodable, inert
from ledcalc.values.readers import Span
from ledcalc.values.units import plain

_COLOURS = ("cyan", "orange", "green", "magenta", "blue", "red")
_MARKERS = "*+ox#%"  # without colour, only these tell two series apart
_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")
_COLOUR_CODE = r"\x1b\[[\d;]*m"
_LABEL_WIDTH = 6  # of the y labels, so that stacked panels line up
_MOST_LABEL_ROWS = 4  # that are added above a panel's curves


class _Canvas:
    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.width = max(min(shutil.get_terminal_size().columns, 100), 40)
        self.columns = self.width - _LABEL_WIDTH - 2  # inside the frame
        self.colour = stream.isatty() and not os.environ.get("NO_COLOR")
        self.unicode = encodable("⣿─", stream) == "⣿─"

    def text(self, words: str) -> str:
        return encodable(inert(words), self.stream)

    def panel(self, panel: Panel, x_span: Span, x_ticks: Ticks) -> list[str]:
        rows, y_span, labels = self.make_room(panel, x_span)
        y_ticks = panel.y_ticks or _round_ticks(y_span, rows // 2)
        plotext.clear_figure()
        plotext.theme("clear")
        plotext.limit_size(False, False)
        plotext.plot_size(self.width, rows + 3)
        plotext.xlim(*x_span)
        plotext.ylim(*y_span)
        plotext.xticks([x for x, _ in x_ticks], [self.text(label) for _, label in x_ticks])
        y_labels = [self.text(label).rjust(_LABEL_WIDTH) for _, label in y_ticks]
        plotext.yticks([y for y, _ in y_ticks], y_labels)
        shaded = [self.band(band, x_span) for band in panel.bands]
        if not any(map(_runs, panel.series)):  # plotext leaves out the axes of an empty plot
            plotext.scatter([x_span.low], [y_span.low], marker=" ")
        # The first series is drawn last, so that it stays on top.
        keys = [self.series(*numbered) for numbered in reversed(list(enumerate(panel.series)))]
        for mark, box in zip(panel.marks, labels, strict=True):
            if mark.y is None:
                plotext.vertical_line(mark.x)
            x, y = x_span.at(box.left / (self.columns - 1)), y_span.at(box.bottom / (rows - 1))
            plotext.text(self.text(mark.label), x, y, alignment="left")
        picture = plotext.build() if self.colour else plotext.uncolorize(plotext.build())
        legend = [*reversed(keys), *shaded] if len(keys) > 1 or shaded else []
        heading = [self.text(panel.y_label)]
        for entry in legend:
            if len(re.sub(_COLOUR_CODE, "", f"{heading[-1]}   {entry}")) <= self.width:
                heading[-1] += f"   {entry}"
            else:
                heading.append(entry)
        return [*heading, *(picture if self.unicode else picture.translate(_FRAME)).splitlines()]

    def make_room(self, panel: Panel, x_span: Span) -> tuple[int, Span, list[Box]]:
        """The rows and the y range of a panel, with room for its labels, and their cells."""
        rows, y_span = 2 + 5 * panel.height, _span(panel.y_span())
        if not panel.marks:
            return rows, y_span, []
        row = (y_span.high - y_span.low) / (rows - 2)
        for extra in range(_MOST_LABEL_ROWS):
            taller = Span(y_span.low, y_span.high + (extra + 1) * row)
            labels = self.place(panel.marks, x_span, taller, rows + extra)
            if all(box.top <= rows + extra for box in labels):
                break
        return rows + extra, taller, labels

    def place(self, marks: Sequence[Mark], x_span: Span, y_span: Span, rows: int) -> list[Box]:
        """Return each label's cells. If crowded, a point's goes up and a vertical line's down."""
        taken: list[Box] = []
        for mark in marks:
            width, column = len(self.text(mark.label)), _cell(mark.x, x_span, self.columns)
            if column + width > self.columns:
                column = max(column - width + 1, 0)
            row = rows - 1 if mark.y is None else _cell(mark.y, y_span, rows) + 1
            box = Box(column, row, column + width + 1, row + 1)
            taken.append(clear_of(taken, box, 0, -1 if mark.y is None else 1))
        return taken

    def band(self, band: Band, x_span: Span) -> str:
        """Shade a band column by column, and return its entry in the legend."""
        shade = "░" if self.unicode else "."
        for column in range(self.columns):
            x = x_span.at(column / (self.columns - 1))
            ends = [_interpolate(band.x, curve, x) for curve in (band.low, band.high)]
            if all(map(math.isfinite, ends)):
                plotext.plot([x, x], ends, marker=shade, color="gray")
        return f"{shade * 2} {self.text(band.label)}"

    def series(self, number: int, series: Series) -> str:
        """Draw a series, and return its entry in the legend."""
        colour = _COLOURS[number % len(_COLOURS)]
        fine = self.unicode and series.style != "dots" and (self.colour or not number)
        marker = "braille" if fine else _MARKERS[number % len(_MARKERS)]
        for run in _runs(series):
            draw = plotext.scatter if series.style == "dots" else plotext.plot
            draw(*zip(*run, strict=True), marker=marker, color=colour, fillx=series.style == "bars")
        key = f"{'⠒⠒' if fine else marker * 2} {self.text(series.label)}"
        return str(plotext.colorize(key, colour)) if self.colour else key


def render(chart: Chart | Map, stream: TextIO) -> str:
    canvas = _Canvas(stream)
    lines = textwrap.wrap(canvas.text(chart.title), canvas.width)
    body, legend = _map(canvas, chart) if isinstance(chart, Map) else _panels(canvas, chart)
    lines += [*body, canvas.text(chart.x_label).center(canvas.width)]
    for group in legend:
        for number, entry in enumerate(group):
            if number and len(lines[-1]) + len(entry) + 2 <= canvas.width:
                lines[-1] += f"  {canvas.text(entry)}"
            else:
                lines += textwrap.wrap(canvas.text(entry), canvas.width, break_on_hyphens=False)
    return "".join(line.rstrip() + "\n" for line in lines)


def _map(canvas: _Canvas, chart: Map) -> tuple[list[str], list[list[str]]]:
    """The lines of the picture, and the groups of entries in its legend."""
    rows, legend = map_terminal.shaded_rows(chart, canvas.columns, canvas.unicode)
    x_span, y_span = Span(chart.x[0], chart.x[-1]), Span(chart.y[0], chart.y[-1])
    y_ticks = chart.y_ticks or _round_ticks(y_span, len(rows) // 2)
    beside = {len(rows) - 1 - _cell(y, y_span, len(rows)): label for y, label in y_ticks}
    x_ticks = _spaced(chart.x_ticks or _round_ticks(x_span, 8), x_span, canvas.columns)
    below = {_cell(x, x_span, canvas.columns): label for x, label in x_ticks}
    margin = max(_LABEL_WIDTH, *map(len, beside.values()))
    foot = "".join("┬" if column in below else "─" for column in range(canvas.columns))
    picture = [
        f"{'':{margin}}┌{'─' * canvas.columns}┐",
        *(
            f"{beside.get(at, ''):>{margin}}{'┤' if at in beside else '│'}{row}│"
            for at, row in enumerate(rows)
        ),
        f"{'':{margin}}└{foot}┘",
        map_terminal.tick_line(((margin + 1 + at, x) for at, x in below.items()), canvas.width),
    ]
    framed = picture if canvas.unicode else [line.translate(_FRAME) for line in picture]
    return [canvas.text(chart.y_label), *framed], legend


def _panels(canvas: _Canvas, chart: Chart) -> tuple[list[str], list[list[str]]]:
    """Return the lines of the panels, with a strip of letters for each zone, and the legend."""
    xs = [x for panel in chart.panels for series in panel.series for x in series.x]
    xs += [x for panel in chart.panels for band in panel.bands for x in band.x]
    span = _span(xs + [mark.x for panel in chart.panels for mark in panel.marks])
    ticks = _spaced(chart.x_ticks or _round_ticks(span, 8), span, canvas.columns)
    lines = [line for panel in chart.panels for line in canvas.panel(panel, span, ticks)]
    if not chart.zones:
        return lines, []
    x = chart.panels[0].series[0].x
    strips, legend = map_terminal.zone_strips(chart.zones, x, span, canvas.columns)
    return lines + [f"{'Broken':{_LABEL_WIDTH}} {strip}" for strip in strips], [legend]


def _span(values: Sequence[float]) -> Span:
    low, high = min(values, default=0.0), max(values, default=1.0)
    return Span(low, high) if high - low > 1e-9 * abs(high) else Span(low - 1, high + 1)


def _cell(value: float, span: Span, cells: int) -> int:
    return math.floor((value - span.low) / (span.high - span.low) * (cells - 1) + 0.5)


def _interpolate(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """The curve's y at `x`; nan outside the curve."""
    if len(xs) < 2 or not xs[0] <= x <= xs[-1]:
        return math.nan
    right = min(bisect_right(xs, x), len(xs) - 1)
    width = xs[right] - xs[right - 1]
    return ys[right] + (ys[right - 1] - ys[right]) * ((xs[right] - x) / width if width else 0)


def _round_ticks(span: Span, most: int) -> Ticks:
    least_step = (span.high - span.low) / most
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= least_step)
    places = range(math.ceil(span.low / step - 1e-9), math.floor(span.high / step + 1e-9) + 1)
    return [(min(max(n * step, span.low), span.high), plain(n * step, 9)) for n in places]


def _spaced(ticks: Ticks, span: Span, columns: int) -> Ticks:
    """The ticks that have room. plotext would drop the others in an order that differs by run."""
    kept: list[tuple[float, str]] = []
    free = -math.inf
    for at, label in ticks:
        column = (at - span.low) / (span.high - span.low) * columns
        if column - len(label) >= free:
            kept.append((at, label))
            free = column + len(label) / 2 + 1
    return kept


def _runs(series: Series) -> list[list[tuple[float, float]]]:
    """The stretches between gaps, with the corners of steps filled in."""
    runs: list[list[tuple[float, float]]] = [[]]
    for x, y in zip(series.x, series.y, strict=True):
        if runs[-1] and series.style == "step":
            runs[-1].append((x, runs[-1][-1][1]))
        if math.isfinite(y):
            runs[-1].append((x, y))
        else:
            runs.append([])
    return [run for run in runs if run]
