"""The findings for broken timing, and for what a capture cannot show."""

from collections.abc import Iterator
from itertools import pairwise

from ledcalc.captures.capture import Analog, Capture, show_volts
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity, errata
from ledcalc.parts.records import Figure, Part
from ledcalc.values.units import HERTZ, SECOND, show
from ledcalc.wire.cycles import alike
from ledcalc.wire.timeline import State, Tally, Timeline, TimingRule, Violation
from ledcalc.wire.trace import FEW_SAMPLES, Trace

_CAPTURE = "the capture"
_SAMPLES_PER_LIMIT = 4
_SHORTEST_DELAY = 1e-6  # that firmware uses; a slower sample may miss its pulses without a trace
_LONGEST_EDGE = 100e-6  # a voltage that is between the thresholds for longer has stopped there
_MASK = "An interrupt is the usual cause: mask interrupts during"

# What follows from each fault, and what to do about it.
_ADVICE: dict[TimingRule, str] = {
    "short-pulse": "The part may ignore it. Put a delay of a microsecond or more between the "
    "writes to the GPIO.",
    "long-low": f"The part may have shut down. {_MASK} a burst. If it is meant as off, hold it "
    "for {off}.",
    "long-high": f"The burst is cut in two. {_MASK} a write.",
    "short-off": "The part may or may not have been reset. To switch off, hold the pin low for "
    "longer; a pulse must end within {low}.",
    "setup-time": "The part may miss the first pulse. After enabling it, wait {setup}.",
    "data-early": "The part may count it as more of the address. Wait {data} after an address.",
    "data-late": "The part has timed out, and may take it for an address. Wait {data} after an "
    "address, with interrupts masked.",
    "address-early": "Keep the pin high for {reset} after each write.",
    "pulse-count": "Two bursts may have run together, or data come so late that it is taken for "
    "an address. Wait {data} after an address.",
    "pwm-on-pulse-pin": "Dim this part with the pulses that `ledcalc program` gives.",
}


def show_time(seconds: float) -> str:
    """A moment in a capture, with the digits to find it by."""
    return show(round(seconds, 9), SECOND, 10)


def show_measured(violation: Violation) -> tuple[str, str]:
    """The measured value and the limit, with enough digits to tell them apart."""
    if violation.is_count:
        return f"{violation.measured:,} pulses", f"{violation.limit}"
    limit = show(violation.limit, SECOND)
    texts = (show(violation.measured, SECOND, digits) for digits in range(4, 9))
    return next((text for text in texts if text != limit), limit), limit


def again(count: int, times: list[float]) -> str:
    """The sentence for `count` more cases, the first of which are at `times`."""
    if not count:
        return ""
    more = "once more" if count == 1 else f"{count:,} more times"
    moments = [show_time(time) for time in times] + ["later"] * (count > len(times))
    when = f", at {listed(moments, 'and')}" if times else ""
    return f" This happens {more}{when}."


def findings(part: Part, timeline: Timeline) -> Iterator[Finding]:
    """One for each kind of fault. The timeline lists every case."""
    for (rule, fatal), tally in timeline.violations.items():
        time, first = tally.cases[0]
        others = again(tally.count - 1, [time for time, _ in tally.cases[1:]])
        if rule == "pwm-on-pulse-pin":
            others = ""  # its count is of cycles
        advice = _ADVICE[rule].format(**_windows(part))
        message = f"At {show_time(time)}, {_statement(part, first)}. {advice}{others}"
        yield Finding(rule, "error" if fatal else "warning", message, first.source)
        if rule == "address-early" and not fatal:
            yield from errata(part, "address-delay")


def _statement(part: Part, violation: Violation) -> str:
    measured, limit = show_measured(violation)
    if violation.is_count:
        return f"the {violation.subject} has {measured}, over the maximum of {limit}"
    over = violation.measured > violation.limit
    bound = f"{'over the maximum' if over else 'under the minimum'} of {limit}"
    if violation.rule != "pwm-on-pulse-pin":
        return f"the {violation.subject} is {measured}, {bound}"
    if not over:
        effect = "the part counts every one of them as a pulse"
    else:
        effect = f"{bound}, so each {'may shut' if violation.fatal else 'shuts'} the part down"
    return f"PWM starts on {part.enable.pin}, with lows of {measured}: {effect}"


def _windows(part: Part) -> dict[str, str]:
    registers = part.registers
    listener = registers or part.pulses
    assert listener
    timing = listener.timing
    setup = show(timing.setup.min, SECOND)
    windows = {
        "off": show(timing.shutdown.min, SECOND),
        "low": show(timing.low.max, SECOND),
        "setup": f"{setup} or more",
    }
    if registers:
        reset, data = f"{show(registers.reset_delay.min, SECOND)} or more", registers.data_delay
        windows |= {
            "setup": f"{setup} to {show(timing.setup.max, SECOND)}, or else {reset}",
            "data": f"{show(data.min, SECOND)} to {show(data.max, SECOND)}",
            "reset": reset,
        }
    return windows


def limits_of_the_capture(
    part: Part, capture: Capture, timeline: Timeline, start: State
) -> Iterator[Finding]:
    final, pin = timeline.final, part.enable.pin
    if timeline.doubts.count:
        yield _sample_rate(timeline.doubts, timeline.resolution)
    elif capture.trace.sampled and (listener := part.pulses or part.registers):
        yield from _unseen_pulses(listener.timing.low, timeline.resolution)
    if capture.analog:
        yield from _thresholds(part, capture, capture.analog)
    if gaps := timeline.gaps:
        lasting = " The state is unknown until a shutdown." if part.pulses or part.registers else ""
        message = (
            f"At {show_time(gaps[0])}, the capture has no level for {pin}."
            f"{again(len(gaps) - 1, gaps[1:4])}{lasting}"
        )
        yield Finding("capture-gap", "warning", message, _CAPTURE)
    if timeline.unfinished:
        what = {
            "low": f"with {pin} low, too soon to tell whether the part shuts down",
            "address": "after an address, before its data or its time-out",
            "data": "so soon after a data pulse that more may follow",
            "pwm": "in what may be PWM, with too few like cycles to measure it",
        }[timeline.unfinished]
        times, remedy = capture.trace.times, "Capture for longer."
        if times[-1] - times[-2] <= timeline.resolution and not capture.trace.sampled:
            remedy = "The file stops at its last edge: add a row or a timestamp for a later time."
        yield Finding("capture-end", "warning", f"The capture ends {what}. {remedy}", _CAPTURE)
    excused = timeline.gaps or timeline.unfinished or any(fatal for _, fatal in timeline.violations)
    if start.mode == "unknown":
        severity: Severity = "warning" if final.mode == "unknown" else "note"
        message = (
            f"The capture starts with {pin} high, so what the part held is unknown. Give it with "
            f"{_start_flags(part)}, or capture from a shutdown."
        )
        yield Finding("unknown-start", severity, message, _CAPTURE)
    elif final.mode == "unknown" and not excused:
        message = (
            "The currents depend on what the previous design leaves open: the code of a bank "
            "that is off, or the range. Give it an ma_range, or capture from a shutdown."
        )
        yield Finding("unknown-start", "warning", message, "the previous design")


def _start_flags(part: Part) -> str:
    return "--start or --previous" if part.pulses else "--previous"


def cut_burst(part: Part, trace: Trace) -> Iterator[Finding]:
    """An instrument that triggers on a falling edge starts low, but not in a shutdown."""
    listener = part.pulses or part.registers
    if not listener or trace.levels[:5] != b"\0\1\0\1\0":
        return
    low, high, next_low, next_high = (end - start for start, end in pairwise(trace.times[:5]))
    fits = next_low <= listener.timing.low.max and low <= next_low * 1.1 + trace.resolution
    if fits and alike(high, next_high, trace.resolution):
        message = (
            f"The start is taken as a shutdown, but the first low, of {show(low, SECOND)}, "
            f"looks like one of the pulses after it. Give the start with {_start_flags(part)}."
        )
        yield Finding("unknown-start", "warning", message, _CAPTURE)


def _sample_rate(doubts: Tally, period: float) -> Finding:
    time, first = doubts.cases[0]
    measured, limit = show_measured(first)
    judge = f"judge it against the limit of {limit}" if first.limit else "measure the duty"
    remedy = "Sample faster"
    if (needed := _SAMPLES_PER_LIMIT / (first.limit or first.measured or period)) > 1 / period:
        remedy = f"Sample at {show(needed, HERTZ, 2)} or more"
    missed = ", and pulses may be missing" if first.measured < FEW_SAMPLES * period else ""
    message = (
        f"At {show_time(time)}, the {first.subject} measures {measured}. A sample rate of "
        f"{show(1 / period, HERTZ)} is too low to {judge}{missed}."
        f"{again(doubts.count - 1, [])} The replay takes the times as measured. {remedy}."
    )
    return Finding("sample-rate", "warning", message, first.source or _CAPTURE)


def _unseen_pulses(window: Figure, period: float) -> Iterator[Finding]:
    if period > _SHORTEST_DELAY * 1.001:
        message = (
            f"A sample rate of {show(1 / period, HERTZ)} is too low to show every pulse: the part "
            f"counts lows from {show(window.min, SECOND)}, and one under {show(period, SECOND)} "
            f"can fall between samples. Sample at {show(1 / _SHORTEST_DELAY, HERTZ)} or more."
        )
        yield Finding("sample-rate", "warning", message, window.source)


def _thresholds(part: Part, capture: Capture, analog: Analog) -> Iterator[Finding]:
    band, end = f"the thresholds of {show_volts(analog.thresholds)}", capture.trace.times[-1]
    remedy = "Check the drive and the probe's factor, or give --threshold, as in 30%..70%."
    if not capture.trace.edges and analog.volts.low < analog.volts.high:
        problem = f"The voltage spans {show_volts(analog.volts)}, and never crosses {band}."
    elif analog.first_runt is not None:
        problem = (
            f"At {show_time(analog.first_runt)}, the voltage turns back between {band}, which "
            f"the part may count as a pulse.{again(analog.runts - 1, [])}"
        )
    elif analog.between_from is not None and end - analog.between_from > _LONGEST_EDGE:
        problem = f"From {show_time(analog.between_from)}, the voltage stays between {band}."
    else:
        return
    yield Finding("logic-threshold", "warning", f"{problem} {remedy}", part.enable.high.source)
