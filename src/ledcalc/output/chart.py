"""A plot, described once for both the terminal and a file."""

import math
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import Literal, NamedTuple, TypeAlias

from ledcalc.values.readers import Span

Ticks: TypeAlias = Sequence[tuple[float, str]]


class Series(NamedTuple):
    """A plot's line. A nan in `y` leaves a gap, and a `step` holds each value to the next x."""

    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "step", "dots", "bars"] = "line"


def merged(series: Iterable[Series]) -> list[Series]:
    """Join equal series into one line with both labels, or they would hide each other."""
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
        return _widened(chain(*curves, (y for y, _ in self.y_ticks)), self.least_y_span)


def _widened(values: Iterable[float], least_width: float) -> Span:
    finite = [value for value in values if math.isfinite(value)]
    low, high = min(finite, default=0.0), max(finite, default=1.0)
    margin = max(least_width - (high - low), 0.0) / 2
    return Span(low - margin, high + margin)


class Zone(NamedTuple):
    """A shaded set of points, such as those that break a rule."""

    label: str
    inside: Sequence[bool]  # for each point


def cell_edges(centres: Sequence[float]) -> list[float]:
    """Return the edges of a cell round each of two or more ascending points, halfway between."""
    inner = [(left + right) / 2 for left, right in pairwise(centres)]
    return [2 * centres[0] - inner[0], *inner, 2 * centres[-1] - inner[-1]]


class Chart(NamedTuple):
    """Panels stacked over one x axis."""

    title: str
    x_label: str
    panels: Sequence[Panel]
    x_ticks: Ticks = ()
    zones: Sequence[Zone] = ()  # of the points of the first series


class Map(NamedTuple):
    """A value over a grid. `x` and `y` ascend, and in `values` and a zone, `x` runs fastest."""

    title: str
    x_label: str
    y_label: str
    value_label: str
    x: Sequence[float]
    y: Sequence[float]
    values: Sequence[float]  # nan where there is none
    zones: Sequence[Zone] = ()
    x_ticks: Ticks = ()
    y_ticks: Ticks = ()
    least_value_span: float = 0.0

    def value_span(self) -> Span:
        return _widened(self.values, self.least_value_span)


class Box(NamedTuple):
    """The space that a label takes, in pixels or in character cells."""

    left: float
    bottom: float
    right: float
    top: float

    def moved(self, across: float, up: float) -> "Box":
        return Box(self.left + across, self.bottom + up, self.right + across, self.top + up)

    def overlaps(self, other: "Box") -> bool:
        side_by_side = self.right <= other.left or other.right <= self.left
        return not (side_by_side or self.top <= other.bottom or other.top <= self.bottom)


def clear_of(taken: Sequence[Box], box: Box, across: float, up: float) -> Box:
    """Move a label's box in steps of `across` and `up` until it overlaps none of `taken`."""
    while any(map(box.overlaps, taken)):
        box = box.moved(across, up)
    return box
