"""The findings that need the design: its rules for PWM, and its target."""

import math
from collections.abc import Iterator, Sequence
from functools import cache

from ledcalc.captures.faults import more_cases, show_time
from ledcalc.design import currents, settings
from ledcalc.design.currents import MILLI
from ledcalc.design.document import BANKS, Design
from ledcalc.design.operating import wakes_pumping
from ledcalc.design.rules import pwm as pwm_rules
from ledcalc.findings.record import Finding
from ledcalc.model.dimming import pulse_fractions
from ledcalc.values.units import plain, show_ma, significant
from ledcalc.wire.timeline import Event, Timeline, Wave

_DIGITS = 4  # so that a measured 599.999 Hz counts as 600 Hz


def loses_wake_time(event: Event) -> bool:
    """Whether this PWM loses on-time while the part wakes up. That depends on the supply."""
    wave, light = event.detail, event.state.light
    return isinstance(wave, Wave) and light is not None and light[0] < wave.duty - 1e-9


def pwm_findings(design: Design, events: Sequence[Event]) -> Iterator[Finding]:
    part = design.part
    if part.pulses or part.registers:
        return
    pumping = bool(part.pwm) and wakes_pumping(design)

    @cache
    def findings_at(hertz: float, duty: float) -> list[Finding]:
        found = pwm_rules.frequency_findings(part, hertz)
        return found + (pwm_rules.duty_findings(part.pwm, hertz, duty, pumping) if part.pwm else [])

    cases: dict[str, dict[float, Finding]] = {}
    for event in events:
        wave = event.detail
        assert isinstance(wave, Wave)
        for duty in wave.duty_range or [wave.duty]:
            for finding in findings_at(*_rounded(wave.hertz, duty)):
                cases.setdefault(finding.rule, {}).setdefault(event.time, finding)
    for by_time in cases.values():
        time, *later = by_time
        text = by_time[time].message
        message = f"From {show_time(time)}: {text}{more_cases(len(later), later[:3])}"
        yield by_time[time]._replace(message=message)


def _rounded(hertz: float, duty: float) -> tuple[float, float]:
    """Round the off-time, which has the limits. At a very low duty, round the on-time instead."""
    shown = significant(hertz, _DIGITS)
    if duty < 0.01:
        return shown, significant(duty / hertz, _DIGITS) * shown
    return shown, 1 - significant((1 - duty) / hertz, _DIGITS) * shown


def target_findings(design: Design, timeline: Timeline) -> Iterator[Finding]:
    """For a part with RSET, a current is only the full scale; the target is the `level`."""
    part, final = design.part, timeline.final
    if final.light is None:
        return
    wanted, tolerance = _target(design)
    if wanted and not all(
        math.isclose(got, asked, abs_tol=1e-9 + asked * tolerance)
        for got, asked in zip(final.light, wanted, strict=True)
    ):
        got = "in shutdown" if final.mode == "shutdown" else f"at {_light(design, final.light)}"
        command = "program" if part.pulses or part.registers else "dim"
        message = (
            f"The part ends {got}; the design asks for {_light(design, wanted)}. "
            f"Compare the timeline with the output of the {command} command."
        )
        yield Finding("target-missed", "error", message, "the design", "level")
    if "lockout" in design.given and final.lockout is not None and final.lockout != design.lockout:
        got, asked = ("set", "clear") if final.lockout else ("clear", "set")
        message = f"The part ends with its lockout {got}; the design has it {asked}. Write REG6."
        yield Finding("target-missed", "error", message, "the design", "lockout")


def _target(design: Design) -> tuple[Sequence[float], float]:
    """The light that the design asks for, if any, and its relative tolerance."""
    part = design.part
    if part.registers:
        return currents.lit(design) if design.has_current else [], 0.0
    if "level" not in design.given:
        return [], 0.0
    if part.pulses:
        return [pulse_fractions(part.pulses)[settings.pulse_count(design, part.pulses)]], 0.0
    return [currents.level_fraction(design)], design.ma_tol / 100


def _light(design: Design, light: Sequence[float]) -> str:
    if design.part.registers:
        return ", ".join(
            f"{name} {show_ma(amperes / MILLI) if amperes else 'off'}"
            for name, amperes in zip(BANKS.upper(), light, strict=True)
        )
    percent = f"{plain(light[0] * 100)}%"
    if not design.has_current:
        return percent
    return f"{show_ma(currents.full_scale(design)[0] * light[0] / MILLI)} ({percent})"
