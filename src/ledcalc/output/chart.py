"""A plot, described once for both the terminal and a file."""

import math
from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ledcalc.values.readers import Span

Ticks: TypeAlias = Sequence[tuple[float, str]]


class Series(NamedTuple):
    """A nan in `y` leaves a gap. A `step` holds each value until the next x."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "step", "dots", "bars"] = "line"


def merged(series: Iterable[Series]) -> list[Series]:
    """Equal series would hide each other, so they share a line."""
    lines: dict[str, Series] = {}
    for line in series:
        key = repr((line.x, line.y))  # compared as text, so that nan equals nan
        same = lines.get(key)
        lines[key] = line._replace(label=f"{same.label}, {line.label}") if same else line
    return list(lines.values())


class Band(NamedTuple):
    """The shaded area between two curves. `x` ascends; a nan in either curve leaves a gap."""

    label: str
    x: Sequence[float]
    low: Sequence[float]
    high: Sequence[float]


class Mark(NamedTuple):
    """A label at a point, or without `y` a labelled vertical line."""

    label: str
    x: float
    y: float | None = None


class Panel(NamedTuple):
    y_label: str
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    y_ticks: Ticks = ()
    height: int = 2  # relative to the other panels
    bands: Sequence[Band] = ()
    least_y_span: float = 0.0  # so that a tiny change is not stretched over the whole axis

    def y_span(self) -> Span:
        """The range that the y axis must cover."""
        curves = [series.y for series in self.series]
        curves += [curve for band in self.bands for curve in (band.low, band.high)]
        values = [y for curve in curves for y in curve if math.isfinite(y)]
        values += [y for y, _ in self.y_ticks]
        low, high = min(values, default=0.0), max(values, default=1.0)
        margin = max(self.least_y_span - (high - low), 0.0) / 2
        return Span(low - margin, high + margin)


class Chart(NamedTuple):
    """Panels stacked over one x axis."""

    title: str
    x_label: str
    panels: Sequence[Panel]
    x_ticks: Ticks = ()
