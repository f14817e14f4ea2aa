from ledcalc.design.report import Report
from ledcalc.output.chart import Chart, Panel, merged
from ledcalc.output.charts import supply
from ledcalc.output.views.compare import need_text


def chart(report: Report) -> Chart:
    lines = merged(
        supply.series(design.part.name, supply.trace(design), "efficiency", 100)
        for design in report.detail
    )
    title = f"{need_text(report.result)}: {'the parts that fit' if lines else 'no part fits'}"
    return Chart(title, supply.X_LABEL, [Panel("Efficiency, %", lines, height=3)])
