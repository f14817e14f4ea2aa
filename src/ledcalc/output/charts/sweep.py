"""The plot of `sweep`: lines for one axis, or a map for two."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ledcalc.design.document import KEYS
from ledcalc.errors import listed
from ledcalc.output.chart import Chart, Map, Panel, Series, Ticks, Zone
from ledcalc.output.charts.supply import EFFICIENCY_SPAN
from ledcalc.studies.axes import Axis
from ledcalc.studies.sweep import SweepPoint, SweepReport
from ledcalc.values import units

# More points than these would be finer than the picture.
_MOST_IN_A_LINE, _MOST_ON_A_SIDE = 1000, 150
_MOST_TICKS = 8
_EFFICIENCY = "Efficiency, %"


class _Scale(NamedTuple):
    label: str
    values: list[float]  # ascending, in the label's unit
    ticks: Ticks


def chart(report: SweepReport) -> Chart | Map:
    axes = report.detail.plotted_axes()
    points = report.detail.thinned(_MOST_IN_A_LINE if len(axes) == 1 else _MOST_ON_A_SIDE)
    points.sort(key=lambda point: [axis.of(point) for axis in axes])
    title, zones = _title_and_zones(report.design.part.name, axes, points)
    x = _scale(axes[-1], points)
    if len(axes) == 2:
        y, efficiency = _scale(axes[0], points), _efficiency(points)
        return Map(
            title, x.label, y.label, _EFFICIENCY, x.values, y.values, efficiency, zones,
            x.ticks, y.ticks, EFFICIENCY_SPAN,
        )  # fmt: skip
    return Chart(title, x.label, _panels(x, points), x.ticks, zones)


def _title_and_zones(
    part: str, axes: Sequence[Axis], points: Sequence[SweepPoint]
) -> tuple[str, list[Zone]]:
    rules = dict.fromkeys(rule for point in points for rule in point["broken"])
    zones = [Zone(rule, [rule in point["broken"] for point in points]) for rule in rules]
    title = f"{part}: sweep of {listed((axis.key for axis in axes), 'and')}"
    if not any(point["regulated"] for point in points):
        return f"{title}; no point is regulated", zones
    # Shading the whole picture would hide the figures and the other rules.
    if everywhere := [zone.label for zone in zones if all(zone.inside)]:
        title += f"; every point breaks {listed(everywhere, 'and')}"
    return title, [zone for zone in zones if zone.label not in everywhere]


def _panels(x: _Scale, points: Sequence[SweepPoint]) -> list[Panel]:
    def panel(label: str, values: Sequence[float], least_span: float, height: int = 1) -> Panel:
        # A line needs two neighbours, so a point between two gaps would not show.
        padded = [math.nan, *values, math.nan]
        alone = (
            math.isnan(before) and math.isnan(after) and not math.isnan(value)
            for before, value, after in zip(padded, values, padded[2:], strict=False)
        )
        series = Series(label, x.values, values, "dots" if x.ticks or any(alone) else "line")
        return Panel(label, [series], height=height, least_y_span=least_span)

    panels = [
        panel(_EFFICIENCY, _efficiency(points), EFFICIENCY_SPAN, height=2),
        panel("Input, mA", _figures(points, lambda point: point["input_ma"]), 5),
        panel("Junction, °C", _figures(points, lambda point: point["junction_c"]), 10),
    ]
    if "peak_ma" in points[0]:
        panels.insert(2, panel("Peak, mA", _figures(points, lambda point: point["peak_ma"]), 20))
    if not any(point["regulated"] for point in points):
        return [panels[0]._replace(y_ticks=[(0, "0"), (100, "100")], height=1)]
    return panels


def _efficiency(points: Sequence[SweepPoint]) -> list[float]:
    return _figures(points, lambda point: point["efficiency_pct"])


def _figures(
    points: Sequence[SweepPoint], figure: Callable[[SweepPoint], float | None]
) -> list[float]:
    values = (figure(point) if point["regulated"] else None for point in points)
    return [math.nan if value is None else value for value in values]


def _scale(axis: Axis, points: Sequence[SweepPoint]) -> _Scale:
    values = sorted({axis.of(point) for point in points})
    kind = KEYS[axis.key].kind
    if kind.form == "count":
        some = values[:: math.ceil(len(values) / _MOST_TICKS)]
        return _Scale(axis.key, values, [(value, str(value)) for value in some])
    if kind.measure is None:
        return _Scale(f"{axis.key}, {'mA' if axis.in_ma else '%'}", values, ())
    unit, factor = kind.measure.unit, 1.0
    symbol = ("m" if kind.measure.exponent else "") + unit.symbol
    if unit in (units.OHM, units.HENRY, units.FARAD):
        number, symbol = units.show(values[-1], unit, 12).split()
        factor = float(number) / values[-1]
    label = f"{axis.key}, {symbol}" if symbol else axis.key
    return _Scale(label, [value * factor for value in values], ())
