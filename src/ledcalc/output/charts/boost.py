from itertools import pairwise

from ledcalc.design.report import Report
from ledcalc.model.boost import CONDUCTIONS
from ledcalc.output.blocks import counted
from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.output.charts import supply
from ledcalc.values.units import HENRY, show, show_ma


def chart(report: Report) -> Chart:
    design = report.design
    states = supply.trace(design)
    marks = [
        Mark(f"{CONDUCTIONS[b.boost.conduction]} from here", b.conditions.vin)
        for a, b in pairwise(states)
        if a.boost.conduction != b.boost.conduction and a.point.running
    ]
    ends = [states[0].conditions.vin, states[-1].conditions.vin]
    limit = design.part.need_boost().current_limit.min * 1e3
    currents = [
        supply.series("peak", states, "peak", 1e3),
        supply.series("RMS", states, "rms", 1e3),
        Series("least current limit", ends, [limit, limit], "dashed"),
    ]
    return Chart(
        f"{design.part.name}: {counted(design.leds, 'LED')} in series at "
        f"{show_ma(report.result['led_ma'])}, {show(design.inductor, HENRY)}",
        supply.X_LABEL,
        [
            Panel("Efficiency, %", [supply.series("efficiency", states, "efficiency", 100)], marks),
            Panel("Inductor, mA", currents),
        ],
    )
