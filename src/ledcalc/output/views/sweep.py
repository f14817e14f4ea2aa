"""The table of `sweep`: a row for each point."""

from ledcalc.design.document import KEYS
from ledcalc.output.blocks import Grid, Lead, Remark, View, counted, fixed
from ledcalc.output.brevity import small_print
from ledcalc.studies.axes import Axis
from ledcalc.studies.sweep import SweepPoint, SweepReport
from ledcalc.values.units import FARAD, HENRY, OHM, plain, show


def view(report: SweepReport) -> View:
    design, axes, points = report.design, report.detail.axes, report.result["points"]
    columns = {_header(axis): [_axis_cell(axis, point) for point in points] for axis in axes}
    if all(axis.key != "vin" for axis in axes):
        columns["vin_v"] = [plain(point["vin_v"]) for point in points]
    columns |= _figure_columns(points)
    if broken := sum(bool(point["broken"]) for point in points):
        columns["Broken"] = [", ".join(point["broken"]) for point in points]
    align = "".join({"Mode": "l", "Broken": "w"}.get(header, "r") for header in columns)
    summary = f"{counted(len(points), 'point')}, {broken or 'none'} past a limit"
    return [
        Lead(f"{design.part.name}: {summary}"),
        Grid(list(columns), align, list(zip(*columns.values(), strict=True)), keys=len(axes)),
        Remark(
            "Figures are for the middle of each range that is not swept, and the top of ambient. "
            "Limits are checked over those whole ranges, with tolerances."
        ),
        small_print(report.result),
    ]


def _figure_columns(points: list[SweepPoint]) -> dict[str, list[str]]:
    columns = {"LED mA": [plain(p["led_ma"]) if p["regulated"] else "-" for p in points]}
    columns["Mode"] = [point.get("mode") or point.get("conduction") or "-" for point in points]
    if "peak_ma" in points[0]:
        columns["Peak mA"] = [fixed(point["peak_ma"], 0) for point in points]
    columns["Eff. %"] = [fixed(point["efficiency_pct"], 1) for point in points]
    columns["IIN mA"] = [fixed(point["input_ma"], 1) for point in points]
    columns["TJ °C"] = [fixed(point["junction_c"], 0) for point in points]
    return columns


def _has_prefix(axis: Axis) -> bool:
    measure = KEYS[axis.key].kind.measure
    return measure is not None and measure.unit in (HENRY, FARAD, OHM)


def _header(axis: Axis) -> str:
    return axis.key if _has_prefix(axis) else axis.column


def _axis_cell(axis: Axis, point: SweepPoint) -> str:
    value, measure = axis.of(point), KEYS[axis.key].kind.measure
    return show(value, measure.unit, 5) if measure and _has_prefix(axis) else plain(value, 6)
