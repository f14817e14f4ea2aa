from ledcalc.design.report import Report
from ledcalc.output.blocks import Block, Grid, Lead, Remark, counted, defaults_remark, fixed
from ledcalc.values.units import plain

_FIGURES = (
    ("peak_ma", "Peak mA", 1),
    ("efficiency_pct", "Eff. %", 2),
    ("input_ma", "IIN mA", 2),
    ("junction_c", "TJ °C", 1),
)


def view(report: Report) -> list[Block]:
    design, points = report.design, report.result["points"]
    inputs = list(dict.fromkeys([*(axis.column for axis in report.detail), "vin_v"]))
    figures = [figure for figure in _FIGURES if figure[0] in points[0]]
    broken = sum(bool(point["broken"]) for point in points)
    rows = [
        [
            *(f"{point[name]:.6g}" for name in inputs),
            plain(point["led_ma"]),
            point["mode" if design.part.pump else "conduction"] or "-",
            *(fixed(point[key], places) for key, _, places in figures),
            *([", ".join(point["broken"])] if broken else []),
        ]
        for point in points
    ]
    headers = [*inputs, "LED mA", "Mode", *(header for _, header, _ in figures)]
    align = "r" * len(inputs) + "rl" + "r" * len(figures)
    if broken:
        headers, align = [*headers, "Broken"], align + "w"
    return [
        Lead(
            f"{design.part.name}: {counted(len(points), 'point')}, {broken or 'none'} past a limit"
        ),
        Grid(headers, align, rows, keys=len(report.detail)),
        Remark(
            "Figures are for the middle of each range that is not swept, and the top of ambient. "
            "Limits are checked over those whole ranges, with tolerances."
        ),
        *defaults_remark(report.result["defaults"]),
    ]
