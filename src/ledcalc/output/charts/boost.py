"""The plot of `boost`: efficiency and inductor current against the supply."""

import math
from itertools import pairwise

from ledcalc.design.calculators.boost import BoostReport
from ledcalc.design.document import Design
from ledcalc.design.kinds.boost import boost_stage
from ledcalc.design.operation.survey import corners
from ledcalc.model.boost import CONDUCTIONS, point_of
from ledcalc.output.blocks import counted
from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.output.charts import supply
from ledcalc.values.readers import Span
from ledcalc.values.units import HENRY, MILLI, show, show_ma


def chart(report: BoostReport) -> Chart:
    design = report.design
    states = supply.trace(design)
    voltages = [state.conditions.vin for state in states]
    marks = [
        Mark(f"{CONDUCTIONS[after.point.mode]} from here", after.conditions.vin)
        for before, after in pairwise(states)
        if before.point.mode != after.point.mode and before.point.running
    ]
    limit = boost_stage(design).boost.current_limit.min / MILLI
    currents = [
        _worst_peak(design, voltages),
        supply.series("peak", states, lambda state: point_of(state).peak / MILLI),
        supply.series("RMS", states, lambda state: point_of(state).rms / MILLI),
        Series(
            boost_stage(design).limit_name, [voltages[0], voltages[-1]], [limit, limit], "dashed"
        ),
    ]
    efficiency = supply.efficiency("efficiency", states)
    strings = f"{design.strings} strings of " if design.strings > 1 else ""
    return Chart(
        f"{design.part.name}: {strings}{counted(design.leds, 'LED')} in series at "
        f"{show_ma(report.result['per_led_ma'])}, {show(design.inductor, HENRY)}",
        supply.X_LABEL,
        [
            Panel("Efficiency, %", [efficiency], marks, least_y_span=supply.EFFICIENCY_SPAN),
            Panel("Inductor, mA", currents),
        ],
    )


def _worst_peak(design: Design, voltages: list[float]) -> Series:
    stacked = corners(design.replace(vin=Span(voltages[0], voltages[0]))).stacked
    curves = [supply.states(design, corner.conditions, voltages) for corner in stacked]
    peaks = [
        max(
            (point_of(state).peak / MILLI for state in column if state.point.running),
            default=math.nan,
        )
        for column in zip(*curves, strict=True)
    ]
    return Series("worst-case peak", voltages, peaks)
