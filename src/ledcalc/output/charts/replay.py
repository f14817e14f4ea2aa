"""The plot of `replay`: the captured pin, the supply and the LED current over time."""

import math
from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from ledcalc.captures.result import EventRow, ReplayReport
from ledcalc.output.chart import Chart, Mark, Panel, Series, merged
from ledcalc.wire.timeline import FIRST_EVENTS
from ledcalc.wire.trace import UNDEFINED, Trace

_POINTS = 1500  # in a series
_MARKS = 4


def chart(report: ReplayReport) -> Chart:
    """Plot the pin, the supply if it is followed, and the LED current."""
    part, trace = report.design.part, report.detail.trace
    faults: dict[str, float] = {}
    for event in report.detail.events:
        if event.rule:
            faults.setdefault(event.rule, event.time * 1e3)
    marks = [Mark(rule, time) for rule, time in faults.items()][:_MARKS]
    pin = report.result["pin"]
    pin_panel = Panel(pin, [_pin(pin, trace)], marks, [(0, "low"), (1, "high")], 1)
    panels = [pin_panel, *_supply_panels(report), *_current_panels(report)]
    return Chart(f"{part.name}: replay", "Time, ms", panels)


def _supply_panels(report: ReplayReport) -> list[Panel]:
    """Plot the supply, if it is followed. Thinning keeps each slice's lowest sample."""
    supply, keys, trace = report.detail.supply, report.result["supply"], report.detail.trace
    if not (supply and keys):
        return []
    start, end, volts = trace.times[0], trace.times[-1], supply.volts
    first = max(bisect_right(supply.times, start) - 1, 0)
    shown = range(first, max(bisect_right(supply.times, end), first + 1))
    size = 2 * len(shown) // _POINTS + 1
    slices = [shown[n : n + size] for n in range(0, len(shown), size)]
    kept = sorted({n for part in slices for n in (min(part, key=volts.__getitem__), part[-1])})
    x = [start * 1e3, *(supply.times[n] * 1e3 for n in kept[1:]), end * 1e3]
    y = [min(max(volts[n], supply.span.low), supply.span.high) for n in (*kept, kept[-1])]
    lines = [Series("supply", x, y, "step")]
    if (lockout := keys["lockout_v"]) is None:
        return [Panel("Supply", lines, (), [(0, "low"), (1, "high")], 1)]
    lines.append(Series("lockout", [x[0], x[-1]], [lockout, lockout], "dashed"))
    return [Panel("Supply, V", lines, height=1)]


def _current_panels(report: ReplayReport) -> list[Panel]:
    """Plot the LED current, unless it is never known."""
    result, events = report.result, report.result["events"]
    in_ma = bool(report.design.circuit.has_banks or result["full_scale_ma"])
    if result["omitted_events"]:  # the current is unknown where events were left out
        gap: EventRow = {**events[FIRST_EVENTS - 1], "led_ma": None, "percent": None}
        events = [*events[:FIRST_EVENTS], gap, *events[FIRST_EVENTS:]]
    labels = "ABC" if report.design.circuit.has_banks else ["LED"]
    end = report.detail.trace.times[-1] * 1e3
    lines = merged(_current(label, bank, events, in_ma, end) for bank, label in enumerate(labels))
    known = [value for line in lines for value in line.y if not math.isnan(value)]
    if not known:
        return []
    points = zip(lines[0].x, lines[0].y[:-1], strict=False)
    unknown = [Mark("unknown", x) for x, y in points if math.isnan(y)]
    y_label = "LED current, " + ("mA" if in_ma else "%")
    return [Panel(y_label, lines, unknown[:_MARKS], [] if any(known) else [(0, "0")])]


def _pin(label: str, trace: Trace) -> Series:
    """Return the pin's line. Of dense edges it keeps each slice's first two and last."""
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


def _current(label: str, bank: int, events: Sequence[EventRow], in_ma: bool, end: float) -> Series:
    """Return a bank's line, with a gap for an unknown current and PWM as its average."""
    x: list[float] = []
    y: list[float] = []
    for event in events:
        light = (event["led_ma"][bank] if event["led_ma"] else None) if in_ma else event["percent"]
        value = math.nan if light is None else light
        changes_at_end = light is not None and event["event"] in ("pulses", "write")
        time = (event["time_us"] + changes_at_end * (event["duration_us"] or 0.0)) / 1e3
        if not y or not (value == y[-1] or (math.isnan(value) and math.isnan(y[-1]))):
            x.append(max([time, *x[-1:]]))
            y.append(value)
    stride = len(x) // _POINTS + 1
    gaps = [index for index, value in enumerate(y) if math.isnan(value)]
    kept = sorted({*range(0, len(x), stride), *gaps[:: len(gaps) // _POINTS + 1], len(x) - 1})
    return Series(label, [*(x[n] for n in kept), end], [*(y[n] for n in kept), y[-1]], "step")
