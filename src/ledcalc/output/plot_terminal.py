"""A chart drawn in characters, by plotext."""

import math
import os
import shutil
import textwrap
from collections.abc import Sequence
from typing import TextIO

import plotext

from ledcalc.output.chart import Chart, Panel, Series
from ledcalc.output.text import encodable, inert
from ledcalc.values.readers import Span
from ledcalc.values.units import plain

Ticks = Sequence[tuple[float, str]]

_COLOURS = ("cyan", "orange", "green", "magenta", "blue", "red")
_MARKERS = "*+ox#%"  # without colour, only these tell two series apart
_FRAME = str.maketrans("─│┌┐└┘├┤┬┴┼", "-|+++++++++")
_LABEL_WIDTH = 6  # of the y labels, so that stacked panels line up


class _Canvas:
    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.width = max(min(shutil.get_terminal_size().columns, 100), 40)
        self.colour = stream.isatty() and not os.environ.get("NO_COLOR")
        self.unicode = encodable("⣿─", stream) == "⣿─"

    def text(self, words: str) -> str:
        return encodable(inert(words), self.stream)

    def panel(self, panel: Panel, x_span: Span, x_ticks: Ticks) -> list[str]:
        rows = 2 + 5 * panel.height
        ys = [y for series in panel.series for y in series.y if math.isfinite(y)]
        y_span = _span(ys + [at for at, _ in panel.y_ticks])
        row = (y_span.high - y_span.low) / rows
        if panel.marks:
            y_span = Span(y_span.low, y_span.high + 1.5 * row)  # room for their labels
        y_ticks = panel.y_ticks or _round_ticks(y_span, rows // 2)
        plotext.clear_figure()
        plotext.theme("clear")
        plotext.limit_size(False, False)
        plotext.plot_size(self.width, rows + 3)
        plotext.xlim(*x_span)
        plotext.ylim(*y_span)
        plotext.xticks([at for at, _ in x_ticks], [self.text(label) for _, label in x_ticks])
        labels = [self.text(label).rjust(_LABEL_WIDTH) for _, label in y_ticks]
        plotext.yticks([at for at, _ in y_ticks], labels)
        # The first series is drawn last, so that it stays on top.
        keys = [self.series(*numbered) for numbered in reversed(list(enumerate(panel.series)))]
        for number, mark in enumerate(panel.marks):
            if mark.y is None:
                plotext.vertical_line(mark.x)
            height = y_span.high - number % 3 * 1.2 * row if mark.y is None else mark.y + 1.3 * row
            side = "right" if mark.x > x_span.at(0.85) else "left"
            plotext.text(self.text(mark.label), mark.x, height, alignment=side)
        picture = plotext.build() if self.colour else plotext.uncolorize(plotext.build())
        heading = "   ".join([self.text(panel.y_label), *(keys[::-1] if keys[1:] else [])])
        return [heading, *(picture if self.unicode else picture.translate(_FRAME)).splitlines()]

    def series(self, number: int, series: Series) -> str:
        """Draw it, and return its entry in the legend."""
        colour = _COLOURS[number % len(_COLOURS)]
        fine = self.unicode and series.style != "dots" and (self.colour or not number)
        marker = "braille" if fine else _MARKERS[number % len(_MARKERS)]
        for run in _runs(series):
            draw = plotext.scatter if series.style == "dots" else plotext.plot
            draw(*zip(*run, strict=True), marker=marker, color=colour, fillx=series.style == "bars")
        key = f"{'⠒⠒' if fine else marker * 2} {self.text(series.label)}"
        return str(plotext.colorize(key, colour)) if self.colour else key


def render(chart: Chart, stream: TextIO) -> str:
    canvas = _Canvas(stream)
    xs = [x for panel in chart.panels for series in panel.series for x in series.x]
    span = _span(xs + [mark.x for panel in chart.panels for mark in panel.marks])
    ticks = _spaced(chart.x_ticks or _round_ticks(span, 8), span, canvas.width - _LABEL_WIDTH - 2)
    lines = textwrap.wrap(canvas.text(chart.title), canvas.width)
    for panel in chart.panels:
        lines += canvas.panel(panel, span, ticks)
    lines.append(canvas.text(chart.x_label).center(canvas.width))
    return "".join(line.rstrip() + "\n" for line in lines)


def _span(values: Sequence[float]) -> Span:
    low, high = min(values, default=0.0), max(values, default=1.0)
    return Span(low, high) if high - low > 1e-9 * abs(high) else Span(low - 1, high + 1)


def _round_ticks(span: Span, most: int) -> Ticks:
    least_step = (span.high - span.low) / most
    decade = 10.0 ** math.floor(math.log10(least_step))
    step = next(size * decade for size in (1, 2, 5, 10) if size * decade >= least_step)
    places = range(math.ceil(span.low / step - 1e-9), math.floor(span.high / step + 1e-9) + 1)
    return [(min(max(n * step, span.low), span.high), plain(n * step, 9)) for n in places]


def _spaced(ticks: Ticks, span: Span, columns: int) -> Ticks:
    """Those that have room. plotext would drop the others in an order that differs by run."""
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
