"""Judges the PWM in a capture by the part's rules."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ledcalc.captures import supply
from ledcalc.captures.pins import Pin
from ledcalc.captures.timing import more_cases, show_time
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Dimmer, dimmer_of
from ledcalc.findings.record import Finding
from ledcalc.values.units import HERTZ, SECOND, show, significant
from ledcalc.wire.follower import Follower
from ledcalc.wire.timeline import Event, Timeline, Wave
from ledcalc.wire.trace import Trace

_DIGITS = 4  # so that a measured 599.999 Hz counts as 600 Hz
_CLOCK_ERROR = 0.05  # assumed: an RC oscillator and a timer's rounding stay within this


def loses_wake_time(event: Event) -> bool:
    """Whether this PWM loses on-time while the part wakes up. That depends on the supply."""
    wave, light = event.detail, event.state.light
    return isinstance(wave, Wave) and light is not None and light[0] < wave.duty - 1e-9


class ModeLight(NamedTuple):
    """The shares of full scale that one run of slow PWM gives."""

    in_1x: float
    pumping: float
    is_final: bool  # the capture ends in this PWM


def light_by_mode(
    design: Design, trace: Trace, dropouts: Sequence[supply.Dropout], timeline: Timeline
) -> ModeLight | None:
    """Return the light of the last PWM that depends on the mode, if the design reaches both."""
    dimmer = dimmer_of(design)
    figures = dimmer.off_times
    if not (figures and any(map(loses_wake_time, timeline.waves))):
        return None
    if dimmer.wakes_pumping("best") or not dimmer.wakes_pumping("worst"):
        return None
    pumping = dimmer.wakes_pumping()
    other = supply.play(
        lambda piece, _: Follower(figures, piece, not pumping).run(), trace, dropouts
    )
    fast, slow = (other, timeline) if pumping else (timeline, other)
    pairs = [(a.state, b.state, False) for a, b in zip(fast.waves, slow.waves, strict=True)]
    if timeline.final_wave:
        pairs.append((fast.final, slow.final, True))
    for bright, dim, is_final in reversed(pairs):
        if bright.light and dim.light and bright.light != dim.light:
            return ModeLight(bright.light[0], dim.light[0], is_final)
    return None


def envelope_remarks(timeline: Timeline) -> Iterator[str]:
    if period := timeline.envelope_period:
        yield (
            f"The runs of PWM repeat every {show(period, SECOND)} up to the end of the capture. "
            "The final current, duty and frequency are averages over one repeat."
        )


def findings(design: Design, events: Sequence[Event]) -> Iterator[Finding]:
    """Check each run of PWM against the part's limits, with one finding for each rule."""
    dimmer = dimmer_of(design)
    if dimmer.timing:
        return
    findings_at = cache(dimmer.wave_findings)
    cases: dict[str, dict[float, Finding]] = {}
    for event in events:
        wave = event.detail
        assert isinstance(wave, Wave)
        for duty in wave.duty_range or [wave.duty]:
            for finding in findings_at(*_rounded(dimmer, wave.hertz, duty)):
                cases.setdefault(finding.rule, {}).setdefault(event.time, finding)
    for by_time in cases.values():
        time, *later = by_time
        text = by_time[time].message
        message = f"From {show_time(time)}: {text}{more_cases(len(later), later[:3])}"
        yield by_time[time]._replace(message=message)


def frequency_findings(design: Design, events: Sequence[Event]) -> Iterator[Finding]:
    """Check that each run of PWM has the design's frequency."""
    if design.pwm is None:
        return
    waves = ((event.time, event.detail) for event in events if isinstance(event.detail, Wave))
    wrong = [(time, w.hertz) for time, w in waves if abs(w.hertz / design.pwm - 1) > _CLOCK_ERROR]
    if wrong:
        (time, hertz), *later = wrong
        message = (
            f"From {show_time(time)}: the PWM is at {show(hertz, HERTZ)}, but the design's pwm is "
            f"{show(design.pwm, HERTZ)}. Make them agree."
            + more_cases(len(later), [time for time, _ in later[:3]])
        )
        yield Finding("pwm-frequency", "warning", message, "the design's pwm", "pwm")


def final_findings(design: Design, pin: Pin, wave: Wave | None) -> Iterator[Finding]:
    """Check a boost's on-time at the end only, because every fade passes through short ones."""
    if not wave:
        return
    at_low, at_high = pin.light or (0.0, 1.0)
    bright = wave.duty if at_high > at_low else 1 - wave.duty
    rounded = significant(bright / wave.hertz, _DIGITS) * wave.hertz
    for finding in dimmer_of(design).on_time_findings(wave.hertz, rounded):
        yield finding._replace(message=f"At the end of the capture: {finding.message}")


def _rounded(dimmer: Dimmer, hertz: float, duty: float) -> tuple[float, float]:
    """Round the time that is near a limit: the off-time, unless that is long or the duty is low."""
    shown = significant(hertz, _DIGITS)
    off_times = dimmer.off_times
    if duty < 0.01 or (off_times and (1 - duty) / hertz > 1.01 * off_times.power_down.typ):
        return shown, significant(duty / hertz, _DIGITS) * shown
    return shown, 1 - significant((1 - duty) / hertz, _DIGITS) * shown
