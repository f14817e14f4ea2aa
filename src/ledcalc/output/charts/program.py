"""The plot of `program`: the waveform on the enable pin."""

from ledcalc.design.calculators.program import ProgramReport
from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.output.views.program import setting_text
from ledcalc.values.units import plain

# A wait is drawn as at most this many pulse widths. To scale, the pulses would be invisible.
_LONGEST = 8


def chart(report: ProgramReport) -> Chart:
    part, result, waveform = report.design.part, report.result, report.detail
    pulse = min(segment.seconds for segment in waveform)
    x, starts, ticks, now = [0.0], [], [(0.0, "0")], 0.0
    for segment in waveform:
        starts.append(x[-1])
        now += segment.seconds
        x.append(x[-1] + min(segment.seconds / pulse, _LONGEST))
        if segment.seconds >= _LONGEST * pulse:
            ticks.append((x[-1], plain(now * 1e3, 5)))
    # The pulses begin after the shutdown and the set-up, or after one idle high.
    marks, index = [], 2 if result["start"] == "power-up" else 1
    for write in result["writes"]:
        for label, pulses in (
            (f"REG{write['register']}", write["address_pulses"]),
            (str(write["data_pulses"]), write["data_pulses"]),
        ):
            if pulses:
                marks.append(Mark(label, starts[index], 1))
            index += 2 * pulses
    if result["send_pulses"]:
        marks.append(Mark(str(result["send_pulses"]), starts[index], 1))
    levels = [segment.level for segment in (*waveform, waveform[-1])]
    series = Series(part.enable.pin, x, levels, "step")
    panel = Panel(part.enable.pin, [series], marks, [(0, "low"), (1, "high")], height=1)
    title = f"{part.name}: {setting_text(result)}"
    return Chart(title, "Time, ms (long waits are shortened)", [panel], ticks)
