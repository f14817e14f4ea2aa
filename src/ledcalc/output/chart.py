"""A plot, described once for both the terminal and a file."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple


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
        key = repr((line.x, line.y))  # in which one nan equals another
        same = lines.get(key)
        lines[key] = line._replace(label=f"{same.label}, {line.label}") if same else line
    return list(lines.values())


class Mark(NamedTuple):
    """A label at a point, or without `y` a labelled vertical line."""

    label: str
    x: float
    y: float | None = None


class Panel(NamedTuple):
    y_label: str
    series: Sequence[Series]
    marks: Sequence[Mark] = ()
    y_ticks: Sequence[tuple[float, str]] = ()
    height: int = 2  # relative to the other panels


class Chart(NamedTuple):
    """Panels stacked over one x axis."""

    title: str
    x_label: str
    panels: Sequence[Panel]
    x_ticks: Sequence[tuple[float, str]] = ()
