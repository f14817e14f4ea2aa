"""A map, and the zones of a chart, drawn by matplotlib: each zone has its colour and hatching."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import TypedDict

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Patch, PathPatch
from matplotlib.path import Path
from numpy.typing import ArrayLike

from ledcalc.output.chart import Map, Zone, cell_edges
from ledcalc.output.text import inert

# No blue or green, which the map's values use.
_COLOURS = ("#d62728", "#ff8c00", "#c218c2", "#000000", "#8c564b", "#b8a000", "#777777")
_HATCHES = ("//", "\\\\", "||", "..", "--", "o")


class _Look(TypedDict):
    facecolor: tuple[str, float]
    edgecolor: tuple[str, float]
    hatch: str
    linewidth: float


def _look(number: int, tint: float, ink: float) -> _Look:
    colour, hatch = _COLOURS[number % len(_COLOURS)], _HATCHES[number % len(_HATCHES)]
    return {"facecolor": (colour, tint), "edgecolor": (colour, ink), "hatch": hatch, "linewidth": 0}


def _runs(inside: Sequence[bool], edges: Sequence[float]) -> Iterator[tuple[float, float]]:
    start = 0
    for is_inside, points in groupby(inside):
        stop = start + len(list(points))
        if is_inside:
            yield edges[start], edges[stop]
        start = stop


def _legend(figure: Figure, zones: Sequence[Zone], looks: Sequence[_Look]) -> None:
    pairs = zip(zones, looks, strict=True)
    if patches := [Patch(label=inert(zone.label), **look) for zone, look in pairs]:
        figure.legend(
            handles=patches, loc="outside lower center", ncols=3, frameon=False, handleheight=1.4
        )


def shade_panels(figure: Figure, x: Sequence[float], zones: Sequence[Zone]) -> None:
    looks, edges = [_look(number, 0.06, 0.35) for number in range(len(zones))], cell_edges(x)
    for axes in figure.axes:
        axes.set_xlim(edges[0], edges[-1])
        for zone, look in zip(zones, looks, strict=True):
            for left, right in _runs(zone.inside, edges):
                axes.axvspan(left, right, **look)
    _legend(figure, zones, looks)


def draw_map(figure: Figure, axes: Axes, chart: Map) -> None:
    across, up, scale = cell_edges(chart.x), cell_edges(chart.y), chart.value_span()
    values = np.reshape(chart.values, (len(chart.y), len(chart.x)))
    axes.grid(False)
    mesh = axes.pcolormesh(
        across, up, values, cmap="GnBu", vmin=scale.low, vmax=scale.high, rasterized=True
    )
    axes.set_facecolor("#bbbbbb")  # where there is no value
    if not np.isnan(values).all():
        figure.colorbar(mesh, label=inert(chart.value_label))
    looks = [_look(number, 0.0, 0.7) for number in range(len(chart.zones))]
    masks = [np.reshape(zone.inside, values.shape) for zone in chart.zones]
    if masks:  # paler under the zones, so that their hatching shows and the rest stands out
        veil = _area(np.any(masks, axis=0), across, up)
        axes.add_patch(PathPatch(veil, facecolor=("white", 0.6), linewidth=0))
    for mask, look in zip(masks, looks, strict=True):
        axes.add_patch(PathPatch(_area(mask, across, up), **look))
        axes.add_collection(LineCollection(_outline(mask, across, up), color=look["edgecolor"][0]))
    _legend(figure, chart.zones, looks)


def _area(mask: ArrayLike, across: Sequence[float], up: Sequence[float]) -> Path:
    boxes = [
        [(left, low), (right, low), (right, high), (left, high)]
        for row, low, high in zip(np.asarray(mask).tolist(), up, up[1:], strict=False)
        for left, right in _runs(row, across)
    ]
    return Path.make_compound_path_from_polys(np.array(boxes))


def _outline(
    mask: ArrayLike, across: Sequence[float], up: Sequence[float]
) -> list[list[tuple[float, float]]]:
    """The edges between the cells that are inside and those that are not."""
    upright, level = np.argwhere(np.diff(mask, axis=1)), np.argwhere(np.diff(mask, axis=0))
    return [[(across[x + 1], up[y]), (across[x + 1], up[y + 1])] for y, x in upright] + [
        [(across[x], up[y + 1]), (across[x + 1], up[y + 1])] for y, x in level
    ]
