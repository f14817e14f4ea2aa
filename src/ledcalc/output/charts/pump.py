"""The plot of `pump`: efficiency against a falling and a rising supply."""

import math
from itertools import groupby

from ledcalc.design.calculators.pump import PumpReport
from ledcalc.design.document import Design
from ledcalc.design.operation import operating
from ledcalc.output.chart import Band, Chart, Mark, Panel
from ledcalc.output.charts import supply
from ledcalc.output.views.shared import load_text

_VF_STEPS = 12  # inside the range too, because the mode changes move with VF


def chart(report: PumpReport) -> Chart:
    design = report.design
    falling, rising = supply.trace(design), supply.trace(design, rising=True)
    marks = []
    for mode, group in groupby((s for s in falling if s.point.regulated), lambda s: s.point.mode):
        states = list(group)
        inside = states[len(states) // 3]
        name = report.detail.pump.modes[mode].name
        marks.append(Mark(name, inside.conditions.vin, inside.point.efficiency * 100))
    lines = [supply.efficiency("supply falling", falling)]
    if len(report.result["modes"]) > 1:  # only a change of mode has hysteresis
        lines.append(supply.efficiency("supply rising", rising)._replace(style="dashed"))
    panel = Panel(
        "Efficiency, %",
        lines,
        marks,
        height=3,
        bands=_vf_band(design),
        least_y_span=supply.EFFICIENCY_SPAN,
    )
    title = f"{design.part.name}: {load_text(report.result['banks'])}"
    return Chart(title, supply.X_LABEL, [panel])


def _vf_band(design: Design) -> list[Band]:
    """The efficiency on a falling supply, over the whole range of forward voltage."""
    cases = [
        operating.conditions(design, design.vin.low, step / _VF_STEPS, ambient)
        for step in range(_VF_STEPS + 1)
        for ambient in design.ambient.ends
    ]
    cases = list({case.leds: case for case in cases}.values())
    if len(cases) == 1:
        return []
    voltages = supply.supplies(design, [cases[0], cases[-1]])
    curves = [supply.efficiency("", supply.states(design, case, voltages)).y for case in cases]
    valid = [[y for y in column if not math.isnan(y)] for column in zip(*curves, strict=True)]
    low = [min(column, default=math.nan) for column in valid]
    high = [max(column, default=math.nan) for column in valid]
    return [Band("over the VF range", voltages, low, high)]
