from itertools import groupby

from ledcalc.design.report import Report
from ledcalc.output.blocks import pack_text
from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.values.units import plain


def chart(report: Report) -> Chart:
    result, moments = report.result, report.detail
    hours = [moment.seconds / 3600 for moment in moments]
    marks = []
    for mode, group in groupby(moments, lambda moment: moment.mode):
        stretch = list(group)
        first = stretch[len(stretch) // 8]
        marks.append(Mark(mode, first.seconds / 3600, first.efficiency * 100))
    volts = [Series("at the driver", hours, [moment.terminal for moment in moments])]
    if result["esr_ohm"]:
        volts.append(Series("open circuit", hours, [m.open_circuit for m in moments], "dashed"))
    efficiency = Series("efficiency", hours, [moment.efficiency * 100 for moment in moments])
    return Chart(
        f"{report.design.part.name} on {pack_text(result)}: {plain(result['runtime_h'])} h",
        "Time, h",
        [Panel("Battery, V", volts), Panel("Efficiency, %", [efficiency], marks)],
    )
