import math
from bisect import bisect_left
from collections.abc import Sequence

from ledcalc.design.report import Report, Row
from ledcalc.output.chart import Chart, Mark, Panel, Series, merged
from ledcalc.wire.timeline import FIRST_EVENTS
from ledcalc.wire.trace import UNDEFINED, Trace

_POINTS = 1500  # in a series
_MARKS = 4


def chart(report: Report) -> Chart:
    part, result = report.design.part, report.result
    trace, events = report.detail[0], result["events"]
    faults: dict[str, float] = {}
    for event in events:
        if "rule" in event:
            faults.setdefault(event["rule"], event["time_us"] / 1e3)
    marks = [Mark(rule, time) for rule, time in faults.items()][:_MARKS]
    pin = Panel(
        part.enable.pin, [_pin(part.enable.pin, trace)], marks, [(0, "low"), (1, "high")], 1
    )
    in_ma = bool(part.registers or result["full_scale_ma"])
    labels = "ABC" if part.registers else ["LED"]
    end = trace.times[-1] * 1e3
    if result["omitted_events"]:  # nothing is known of the current where they were
        gap = {"time_us": events[FIRST_EVENTS - 1]["time_us"], "state": "unknown"}
        events = [*events[:FIRST_EVENTS], gap, *events[FIRST_EVENTS:]]
    series = merged(_current(label, bank, events, in_ma, end) for bank, label in enumerate(labels))
    panels, first = [pin], series[0]
    if known := [value for one in series for value in one.y if not math.isnan(value)]:
        lost = [
            Mark("unknown", x) for x, y in zip(first.x, first.y[:-1], strict=False) if math.isnan(y)
        ]
        y_label = "LED current, " + ("mA" if in_ma else "%")
        panels.append(Panel(y_label, series, lost[:_MARKS], [] if any(known) else [(0, "0")]))
    return Chart(f"{part.name}: replay", "Time, ms", panels)


def _pin(label: str, trace: Trace) -> Series:
    """Where edges are too dense to draw, each slice of time keeps its first two and its last."""
    times, count = trace.times, len(trace.levels)
    kept: Sequence[int] = range(count)
    if count > _POINTS:
        slices = _POINTS // 3
        step = (times[-1] - times[0]) / slices
        firsts = [bisect_left(times, times[0] + n * step) for n in range(slices)]
        near = {first + offset for first in (*firsts, count) for offset in (-1, 0, 1)}
        kept = sorted(index for index in near if 0 <= index < count)
    levels = [math.nan if trace.levels[n] == UNDEFINED else trace.levels[n] for n in kept]
    x = [times[n] * 1e3 for n in (*kept, count)]
    return Series(label, x, [*levels, levels[-1]], "step")


def _current(label: str, bank: int, events: Sequence[Row], in_ma: bool, end: float) -> Series:
    """Unknown is a gap, and PWM its average."""
    x: list[float] = []
    y: list[float] = []
    for event in events:
        known = event["state"] != "unknown"
        value = (event["led_ma"][bank] if in_ma else event["percent"]) if known else math.nan
        settles = known and event["event"] in ("pulses", "write")
        time = (event["time_us"] + settles * event.get("duration_us", 0.0)) / 1e3
        if not y or not (value == y[-1] or (math.isnan(value) and math.isnan(y[-1]))):
            x.append(max([time, *x[-1:]]))
            y.append(value)
    stride = len(x) // _POINTS + 1
    gaps = [index for index, value in enumerate(y) if math.isnan(value)]
    kept = sorted({*range(0, len(x), stride), *gaps[:: len(gaps) // _POINTS + 1], len(x) - 1})
    return Series(label, [*(x[n] for n in kept), end], [*(y[n] for n in kept), y[-1]], "step")
