"""The plot of `battery`: voltage and efficiency over a discharge."""

from itertools import groupby

from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.output.charts.supply import EFFICIENCY_SPAN
from ledcalc.output.views.battery import pack_text
from ledcalc.studies.battery import BatteryReport
from ledcalc.studies.discharge import Discharge
from ledcalc.values.units import plain

_STEPS = 50  # a smooth line needs more than the run time does


def chart(report: BatteryReport) -> Chart:
    result, run = report.result, report.detail
    moments = Discharge(run.design, run.battery, _STEPS).moments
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
    pack = pack_text(result["cell"], result["cells"], result["capacity_mah"], result)
    return Chart(
        f"{report.design.part.name} on {pack}: {plain(result['runtime_h'], 3)} h",
        "Time, h",
        [
            Panel("Battery, V", volts),
            Panel("Efficiency, %", [efficiency], marks, least_y_span=EFFICIENCY_SPAN),
        ],
    )
