"""The findings for what a capture cannot show: its start, its end, gaps and a low sample rate."""

from collections.abc import Iterator
from itertools import pairwise

from ledcalc.captures.capture import Analog, Capture, show_volts
from ledcalc.captures.timing import more_cases, show_measured, show_time
from ledcalc.design.kinds.dimmer import Dimmer
from ledcalc.findings.record import Finding, Severity
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Part
from ledcalc.values.units import HERTZ, SECOND, show
from ledcalc.wire.cycles import is_close
from ledcalc.wire.timeline import State, Tally, Timeline
from ledcalc.wire.trace import FEW_SAMPLES, Trace

_CAPTURE = "the capture"
_SAMPLES_PER_LIMIT = 4
_SHORTEST_DELAY = 1e-6  # the shortest pulse that firmware sends; slower sampling may miss it
_LONGEST_EDGE = 100e-6  # a voltage that is between the thresholds for longer has settled there


def findings(
    dimmer: Dimmer, pin: str, capture: Capture, timeline: Timeline, start: State
) -> Iterator[Finding]:
    """Report what the capture leaves in doubt. `start` is the state at its start."""
    if timeline.unresolved.count:
        yield _sample_rate(timeline.unresolved, timeline.resolution)
    elif capture.trace.sampled and (timing := dimmer.timing):
        yield from _unseen_pulses(timing.low, timeline.resolution)
    if capture.analog:
        yield from _thresholds(dimmer.part, capture, capture.analog)
    if gaps := timeline.gaps:
        lasting = " The state is unknown until a shutdown." if dimmer.timing else ""
        message = (
            f"At {show_time(gaps[0])}, the capture has no level for {pin}."
            f"{more_cases(len(gaps) - 1, gaps[1:4])}{lasting}"
        )
        yield Finding("capture-gap", "warning", message, _CAPTURE)
    if timeline.unfinished:
        what = {
            "low": f"with {pin} low, too soon to tell whether the part shuts down",
            "address": "after an address, before its data or its time-out",
            "data": "so soon after a data pulse that more may follow",
            "pwm": "in what may be PWM, with too few equal cycles to measure it",
        }[timeline.unfinished]
        times, remedy = capture.trace.times, "Capture for longer."
        if times[-1] - times[-2] <= timeline.resolution and not capture.trace.sampled:
            remedy = "The file stops at its last edge: add a row or a timestamp for a later time."
        yield Finding("capture-end", "warning", f"The capture ends {what}. {remedy}", _CAPTURE)
    yield from _unknown_start(dimmer, timeline, start)


def _unknown_start(dimmer: Dimmer, timeline: Timeline, start: State) -> Iterator[Finding]:
    final, pin = timeline.final, dimmer.part.enable.pin
    explained = (
        timeline.gaps or timeline.unfinished or any(fatal for _, fatal in timeline.violations)
    )
    if start.mode == "unknown":
        severity: Severity = "warning" if final.mode == "unknown" else "note"
        message = (
            f"The capture starts with {pin} high, so the part's setting is unknown. Give it with "
            f"{_start_flags(dimmer)}, or capture from a shutdown."
        )
        yield Finding("unknown-start", severity, message, _CAPTURE)
    elif final.mode == "unknown" and dimmer.timing and not explained:
        message = (
            "The currents depend on something that the previous design does not give: the code of "
            "a bank that is off, or the range. Add ma_range to it, or capture from a shutdown."
        )
        yield Finding("unknown-start", "warning", message, "the previous design")


def _start_flags(dimmer: Dimmer) -> str:
    return "--start or --previous" if dimmer.counts_pulses else "--previous"


def cut_burst(dimmer: Dimmer, trace: Trace) -> Iterator[Finding]:
    """Warn if the first low looks like a pulse, as when a falling edge was the trigger."""
    timing = dimmer.timing
    if not timing or trace.levels[:5] != b"\0\1\0\1\0":
        return
    low, high, next_low, next_high = (end - start for start, end in pairwise(trace.times[:5]))
    fits = next_low <= timing.low.max and low <= next_low * 1.1 + trace.resolution
    if fits and is_close(high, next_high, trace.resolution):
        message = (
            f"The start is taken as a shutdown, but the first low, of {show(low, SECOND)}, "
            f"looks like one of the pulses after it. Give the start with {_start_flags(dimmer)}."
        )
        yield Finding("unknown-start", "warning", message, _CAPTURE)


def _sample_rate(unresolved: Tally, period: float) -> Finding:
    time, first = unresolved.cases[0]
    measured, limit = show_measured(first)
    judge = f"judge it against the limit of {limit}" if first.limit else "measure the duty"
    remedy = "Sample faster"
    if (needed := _SAMPLES_PER_LIMIT / (first.limit or first.measured or period)) > 1 / period:
        remedy = f"Sample at {show(needed, HERTZ, 2)} or more"
    missed = ", and pulses may be missing" if first.measured < FEW_SAMPLES * period else ""
    message = (
        f"At {show_time(time)}, the {first.subject} measures {measured}. A sample rate of "
        f"{show(1 / period, HERTZ)} is too low to {judge}{missed}."
        f"{more_cases(unresolved.count - 1, [])} The replay takes the times as measured. {remedy}."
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
    remedy = "Check the drive and the probe's factor, or give --threshold, such as 30%..70%."
    if not capture.trace.edges and analog.volts.low < analog.volts.high:
        problem = f"The voltage spans {show_volts(analog.volts)}, and never crosses {band}."
    elif analog.first_runt is not None:
        problem = (
            f"At {show_time(analog.first_runt)}, the voltage turns back between {band}, which "
            f"the part may count as a pulse.{more_cases(analog.runts - 1, [])}"
        )
    elif analog.between_from is not None and end - analog.between_from > _LONGEST_EDGE:
        problem = f"From {show_time(analog.between_from)}, the voltage stays between {band}."
    else:
        return
    yield Finding("logic-threshold", "warning", f"{problem} {remedy}", part.enable.high.source)
