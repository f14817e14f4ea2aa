from itertools import groupby

from ledcalc.design.report import Report
from ledcalc.output.blocks import load_text
from ledcalc.output.chart import Chart, Mark, Panel
from ledcalc.output.charts import supply


def chart(report: Report) -> Chart:
    design = report.design
    falling, rising = supply.trace(design), supply.trace(design, rising=True)
    marks = []
    for mode, group in groupby((s for s in falling if s.point.regulated), lambda s: s.pump.mode):
        states = list(group)
        middle = states[len(states) // 3]
        name = design.part.need_pump().modes[mode].name
        marks.append(Mark(name, middle.conditions.vin, middle.point.efficiency * 100))
    lines = [
        supply.series("supply falling", falling, "efficiency", 100),
        supply.series("supply rising", rising, "efficiency", 100)._replace(style="dashed"),
    ]
    title = f"{design.part.name}: {load_text(report.result['banks'])}"
    return Chart(title, supply.X_LABEL, [Panel("Efficiency, %", lines, marks, height=3)])
