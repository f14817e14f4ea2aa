"""The plot of `montecarlo`: a histogram of the LED current."""

from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.output.views.shared import yield_text
from ledcalc.studies.montecarlo import MontecarloReport


def chart(report: MontecarloReport) -> Chart:
    design, result = report.design, report.result
    bars = Series(
        "LEDs",
        [row["led_ma"] for row in result["histogram"]],
        [row["share_pct"] for row in result["histogram"]],
        "bars",
    )
    marks = [Mark("worst case", ma) for ma in (result["band_min_ma"], result["band_max_ma"])]
    # The design's limits are on full scale, and the histogram is at its level.
    limits = {"ma_min": design.ma_min, "ma_max": design.ma_max}
    if (share := report.detail) is not None:
        marks += [Mark(name, value * share) for name, value in limits.items() if value]
    return Chart(
        f"{design.part.name}: {yield_text(result['yield_pct'])} yield "
        f"of {result['samples']:,} boards",
        "LED current, mA",
        [Panel("Share of LEDs, %", [bars], marks, height=3)],
    )
