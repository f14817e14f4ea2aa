"""The plot of `compare`: the efficiency of each part that fits, against the supply."""

from ledcalc.output.chart import Chart, Panel, merged
from ledcalc.output.charts import supply
from ledcalc.output.views.compare import need_text
from ledcalc.studies.compare import CompareReport


def chart(report: CompareReport) -> Chart:
    lines = merged(
        supply.efficiency(design.part.name, supply.trace(design)) for design in report.detail
    )
    title = f"{need_text(report.result)}: {'the parts that fit' if lines else 'no part fits'}"
    return Chart(
        title,
        supply.X_LABEL,
        [Panel("Efficiency, %", lines, height=3, least_y_span=supply.EFFICIENCY_SPAN)],
    )
