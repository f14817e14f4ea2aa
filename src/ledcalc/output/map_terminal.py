"""A map, and the zones of a chart, drawn in characters: each zone has a letter."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from itertools import cycle
from string import ascii_lowercase
from typing import NamedTuple

from ledcalc.errors import listed
from ledcalc.output.chart import Map, Zone, cell_edges
from ledcalc.values.readers import Span
from ledcalc.values.units import plain

MAP_ROWS = 16
_SHADES, _ASCII_SHADES = "·░▒▓█", ".:-=#"


class Letters:
    """Gives each zone a letter, and remembers for the legend which were shown.

    Where zones overlap the largest is shown, since it is the first that a design runs into.
    """

    def __init__(self, zones: Sequence[Zone]) -> None:
        by_size = sorted(zones, key=lambda zone: -sum(zone.inside))
        self._zones = list(zip(cycle(ascii_lowercase), by_size))
        self._shown: set[str] = set()

    def of(self, points: Sequence[int]) -> str:
        """The letter for these points, as a capital if several zones hold them; else empty."""
        found = [letter for letter, zone in self._zones if any(zone.inside[at] for at in points)]
        shown = found[0].upper() if len(found) > 1 else "".join(found)
        self._shown.add(shown)
        return shown

    def legend(self) -> list[str]:
        shown = {letter.lower() for letter in self._shown}
        entries = [f"{letter} {zone.label}" for letter, zone in self._zones if letter in shown]
        if hidden := [zone.label for letter, zone in self._zones if letter not in shown]:
            return [*entries, f"A capital: other rules too, such as {listed(hidden, 'and')}"]
        return entries + ["A capital: other rules too"] * any(map(str.isupper, self._shown))


class Cell(NamedTuple):
    nearest: int  # the point that gives the cell its value
    covered: range  # every point in it, so that a narrow zone is not lost


def cells(values: Sequence[float], span: Span, count: int) -> list[Cell]:
    """`count` cells of equal size, whose centres run from one end of `span` to the other."""
    edges, half = cell_edges(values)[1:-1], (span.high - span.low) / (count - 1) / 2
    found = []
    for centre in (span.at(place / (count - 1)) for place in range(count)):
        nearest = bisect_left(edges, centre)
        first, last = bisect_left(values, centre - half), bisect_right(values, centre + half)
        found.append(Cell(nearest, range(min(first, nearest), max(last, nearest + 1))))
    return found


def shaded_rows(chart: Map, columns: int, unicode: bool) -> tuple[list[str], list[list[str]]]:
    """The rows of the map from the top, and the groups of entries in its legend."""
    shades, scale = _SHADES if unicode else _ASCII_SHADES, chart.value_span()
    step, letters = (scale.high - scale.low) / len(shades), Letters(chart.zones)

    def character(row: Cell, column: Cell) -> str:
        covered = [y * len(chart.x) + x for y in row.covered for x in column.covered]
        value = chart.values[row.nearest * len(chart.x) + column.nearest]
        if letter := letters.of(covered):
            return letter
        if math.isnan(value):
            return " "
        return shades[min(int((value - scale.low) / step), len(shades) - 1)]

    across = cells(chart.x, Span(chart.x[0], chart.x[-1]), columns)
    down = reversed(cells(chart.y, Span(chart.y[0], chart.y[-1]), MAP_ROWS))
    rows = ["".join(character(row, column) for column in across) for row in down]
    bounds = [plain(scale.low + step * place, 3) for place in range(len(shades) + 1)]
    ranges = [f"{shade} {bounds[at]}-{bounds[at + 1]}" for at, shade in enumerate(shades)]
    has_values = not all(map(math.isnan, chart.values))
    return rows, [[f"{chart.value_label}:", *ranges] * has_values, letters.legend()]


def zone_strips(
    zones: Sequence[Zone], x: Sequence[float], span: Span, columns: int
) -> tuple[list[str], list[str]]:
    """A line of its letter for each zone along an x axis, and the entries of the legend."""
    across, lettered = cells(x, span, columns), list(zip(cycle(ascii_lowercase), zones))
    strips = [
        "".join(letter if any(zone.inside[at] for at in cell.covered) else " " for cell in across)
        for letter, zone in lettered
    ]
    return strips, [f"{letter} {zone.label}" for letter, zone in lettered]


def tick_line(placed: Iterable[tuple[int, str]], width: int) -> str:
    """Each label centred on its column, and kept within the width."""
    line = ""
    for column, label in placed:
        start = min(column - len(label) // 2, width - len(label))
        if start > len(line):
            line = line.ljust(start) + label
    return line
