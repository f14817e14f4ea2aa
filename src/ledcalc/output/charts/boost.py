import math
from itertools import pairwise

from ledcalc.design.calculators.boost import BoostReport
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.survey import survey
from ledcalc.model.boost import CONDUCTIONS
from ledcalc.output.blocks import counted
from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.output.charts import supply
from ledcalc.values.readers import Span
from ledcalc.values.units import HENRY, show, show_ma


def chart(report: BoostReport) -> Chart:
    design = report.design
    states = supply.trace(design)
    voltages = [state.conditions.vin for state in states]
    marks = [
        Mark(f"{CONDUCTIONS[after.boost.conduction]} from here", after.conditions.vin)
        for before, after in pairwise(states)
        if before.boost.conduction != after.boost.conduction and before.boost.running
    ]
    limit = design.part.need_boost().current_limit.min / MILLI
    currents = [
        _worst_peak(design, voltages),
        supply.series("peak", states, lambda state: state.boost.peak / MILLI),
        supply.series("RMS", states, lambda state: state.boost.rms / MILLI),
        Series("minimum current limit", [voltages[0], voltages[-1]], [limit, limit], "dashed"),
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
    corners = survey(design.replace(vin=Span(voltages[0], voltages[0])), inside=False).stacked
    curves = [supply.states(design, corner.conditions, voltages) for corner in corners]
    peaks = [
        max((state.boost.peak / MILLI for state in column if state.boost.running), default=math.nan)
        for column in zip(*curves, strict=True)
    ]
    return Series("worst-case peak", voltages, peaks)
