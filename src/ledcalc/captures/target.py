"""Compares the end of a capture with what the design asks for."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ledcalc.captures import pins
from ledcalc.captures.pins import Pin
from ledcalc.captures.pwm import ModeLight
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.operation import currents
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.parts.circuit import BANKS
from ledcalc.values.units import MILLI, plain, show_ma
from ledcalc.wire.timeline import State, Timeline

Status: TypeAlias = Literal["met", "missed", "unchecked", "none"]
_NOISE = 1e-9


class Comparison(NamedTuple):
    status: Status
    findings: Sequence[Finding] = ()


def compare(
    design: Design, pin: Pin, timeline: Timeline, explained: bool, modes: ModeLight | None
) -> Comparison:
    """Compare the final state with the design's target.

    `explained` says that another warning or error accounts for an unknown final state.
    """
    wanted, final = _wanted_light(design, timeline), timeline.final
    if not wanted and "lockout" not in design.given:
        return Comparison("none")
    if design.level.is_duty and timeline.final_wave and not design.has_network:
        return _compare_duty(design, timeline.final_wave.duty * 100)
    if final.light is None:
        if misses := list(_known_misses(design, timeline, wanted)):
            return Comparison("missed", misses)
        message = "The final state is unknown, so the target is not checked."
        return Comparison("unchecked", [] if explained else [_unchecked(message, "level")])
    if modes and modes.is_final and currents.is_off(design) and not any(final.light):
        message = (
            f"The part ends at {show_light(design, [modes.in_1x])} in 1x, which the design's "
            f"ranges reach; the design asks for no light. Hold {pin.name} low to switch off."
        )
        missed = Finding("target-missed", "error", message, "the design", "level")
        return Comparison("missed", [missed])
    findings = [
        *(_light_findings(design, pin, final, wanted) if wanted else ()),
        *_lockout_findings(design, final, bool(wanted)),
    ]
    if any(finding.rule == "target-missed" for finding in findings):
        return Comparison("missed", findings)
    return Comparison("unchecked" if findings else "met", findings)


def _compare_duty(design: Design, percent: float) -> Comparison:
    if abs(percent - design.level.value) <= design.level.value * design.ma_tol / 100 + _NOISE:
        return Comparison("met")
    message = f"The PWM ends at {plain(percent)}% duty; the design asks for {design.level}."
    return Comparison("missed", [Finding("target-missed", "error", message, "the design", "level")])


def doubted(design: Design, comparison: Comparison, doubts: Iterable[Finding]) -> Comparison:
    """Add findings that put the currents in doubt. Unless they are waived, no target is met."""
    status, found = comparison.status, list(doubts)
    if status == "met" and any(finding.rule not in design.ignore for finding in found):
        status = "unchecked"
    return Comparison(status, [*comparison.findings, *found])


def _unchecked(message: str, key: str) -> Finding:
    return Finding("target-unchecked", "warning", message, "the design", key)


def _wanted_light(design: Design, timeline: Timeline) -> Sequence[float]:
    """Return the target's light, or nothing. With RSET, a current alone is no target."""
    if design.circuit.has_banks and design.has_current:
        return currents.lit(design)
    if "level" not in design.given:
        return []
    fraction = currents.level_fraction(design)
    if design.circuit.has_banks:
        if fraction:  # only 0% is the same current at every full scale
            currents.need_current(design)
        return [0.0] * len(BANKS)
    if not fraction:  # a shutdown gives this, even where no setting does
        return [0.0]
    if (step := dimmer_of(design).share()) is not None:
        return [step]
    if design.has_current and not timeline.final_wave:
        # A network's nearest current. If that is not the level, `level-range` says so.
        return [currents.average(design) / currents.full_scale(design)[0]]
    return [fraction]


def _light_findings(
    design: Design, pin: Pin, final: State, wanted: Sequence[float]
) -> Iterator[Finding]:
    part, light = design.part, final.light or ()
    stepped = dimmer_of(design).timing is not None
    tolerance = 0.0 if stepped else design.ma_tol / 100
    hidden = pins.hides_level(design, pin) and any(light)
    nearest = light
    if hidden:  # the control signal may give any current between the network's two ends
        nearest = (min(max(wanted[0], light[0] * pins.dimmest_share(design)), light[0]),)
    if not all(
        math.isclose(got, asked, abs_tol=_NOISE + asked * tolerance)
        for got, asked in zip(nearest, wanted, strict=True)
    ):
        got = "in shutdown" if final.mode == "shutdown" else f"at {show_light(design, nearest)}"
        if hidden:
            got += " or less" if nearest[0] < wanted[0] else " or more"
        command = "program" if stepped else "dim"
        remedy = f"Compare the timeline with the output of the {command} command"
        if not any(wanted):
            remedy = f"Hold {part.enable.pin} low to switch off"
        asked = show_light(design, wanted)
        message = f"The part ends {got}; the design asks for {asked}. {remedy}."
        yield Finding("target-missed", "error", message, "the design", "level")
    elif hidden:
        remedy = "Measure the control voltage" if design.method == "dc" else "Replay that signal"
        yield _unchecked(
            f"The level of {show_light(design, wanted)} is not checked: the control signal at "
            f"{design.circuit.control_pin} sets it, and this capture is of {pin.name}. {remedy}.",
            "level",
        )


def _known_misses(design: Design, timeline: Timeline, wanted: Sequence[float]) -> Iterator[Finding]:
    """Report a target that the writes rule out, although some registers are unknown."""
    wrong = [
        name
        for name, asked, choices in zip(BANKS.upper(), wanted, timeline.final_choices, strict=False)
        if not any(math.isclose(got, asked, abs_tol=_NOISE) for got in choices)
    ]
    if wrong:
        message = (
            f"The design asks for {show_light(design, wanted)}. The writes in the capture rule "
            f"that out for bank{'s' * (len(wrong) > 1)} {listed(wrong, 'and')}, whatever the other "
            "registers hold. Compare the timeline with the output of the program command."
        )
        yield Finding("target-missed", "error", message, "the design", "level")
    if timeline.final.lockout is not None:
        yield from _lockout_findings(design, timeline.final, bool(wanted))


def _lockout_findings(design: Design, final: State, has_light: bool) -> Iterator[Finding]:
    shut_down = final.mode == "shutdown"
    # After a shutdown the currents decide: they are missed, or else the pump is meant to be off.
    if "lockout" not in design.given or (shut_down and has_light):
        return
    lockout = False if shut_down else final.lockout
    if lockout is None:
        yield _unchecked(
            "The lockout is not checked, because the capture does not show what REG6 holds. "
            "Capture from a shutdown, or give the starting design with --previous.",
            "lockout",
        )
    elif lockout != design.lockout:
        got, asked = ("set", "clear") if lockout else ("clear", "set")
        message = f"The part ends with its lockout {got}; the design has it {asked}. Write REG6."
        yield Finding("target-missed", "error", message, "the design", "lockout")


def show_light(design: Design, light: Sequence[float]) -> str:
    if design.circuit.has_banks:
        return ", ".join(
            f"{name} {show_ma(amperes / MILLI) if amperes else 'off'}"
            for name, amperes in zip(BANKS.upper(), light, strict=True)
        )
    percent = f"{plain(light[0] * 100)}%"
    if not design.has_current:
        return percent
    return f"{show_ma(currents.full_scale(design)[0] * light[0] / MILLI)} ({percent})"
