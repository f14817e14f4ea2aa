from ledcalc.design.report import Report
from ledcalc.output.chart import Chart, Panel, Series
from ledcalc.output.charts import supply
from ledcalc.output.views.compare import need_text


def chart(report: Report) -> Chart:
    # Parts with the same figures would hide each other, so they share a line.
    curves: dict[tuple[float, ...], Series] = {}
    for design in report.detail:
        line = supply.series(design.part.name, supply.trace(design), "efficiency", 100)
        if same := curves.get(tuple(line.y)):
            line = line._replace(label=f"{same.label}, {line.label}")
        curves[tuple(line.y)] = line
    lines = list(curves.values())
    title = f"{need_text(report.result)}: {'the parts that fit' if lines else 'no part fits'}"
    return Chart(title, supply.X_LABEL, [Panel("Efficiency, %", lines, height=3)])
