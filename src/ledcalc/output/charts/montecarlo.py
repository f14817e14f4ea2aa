from ledcalc.design.report import Report
from ledcalc.output.blocks import yield_text
from ledcalc.output.chart import Chart, Mark, Panel, Series


def chart(report: Report) -> Chart:
    design, result = report.design, report.result
    bars = Series(
        "LEDs",
        [row["led_ma"] for row in result["histogram"]],
        [row["share_pct"] for row in result["histogram"]],
        "bars",
    )
    marks = [Mark("worst case", result[key]) for key in ("band_min_ma", "band_max_ma")]
    # The design's limits are on full scale, and the histogram is at its level.
    limits = {"ma_min": design.ma_min, "ma_max": design.ma_max}
    marks += [Mark(name, value * report.detail) for name, value in limits.items() if value]
    return Chart(
        f"{design.part.name}: {yield_text(result['yield_pct'])} yield "
        f"of {result['samples']:,} boards",
        "LED current, mA",
        [Panel("Share of LEDs, %", [bars], marks, height=3)],
    )
