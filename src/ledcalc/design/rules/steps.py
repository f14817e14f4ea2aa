"""The rules for a wanted current or level that the part's steps cannot give."""

from collections.abc import Iterator
from functools import partial

from ledcalc.design import currents
from ledcalc.design.currents import MILLI
from ledcalc.design.document import BANKS, Design
from ledcalc.design.rules.outcome import Outcome, errata_where
from ledcalc.errors import listed
from ledcalc.model import dimming
from ledcalc.model.numeric import Truth, any_of, both, either, negate, pick
from ledcalc.parts.records import Pulses, Registers
from ledcalc.values.units import plain, show_ma

_NOISE = 1e-9


def bank_outcomes(design: Design, registers: Registers) -> Iterator[Outcome]:
    wanted, steps = currents.wanted_at_level(design), currents.lit(design)
    low_top = dimming.range_steps(registers.low_range)[-1]
    high_steps = dimming.range_steps(registers.high_range)
    source = registers.high_range.step.source

    def describe(index: int) -> str:
        """Banks that miss in the same way share a message, which is then given once."""
        names = [
            name.upper()
            for name, asked, step in zip(BANKS, wanted, steps, strict=True)
            if (asked, step) == (wanted[index], steps[index])
        ]
        who = f"Banks {listed(names, 'and')} get" if names[1:] else f"Bank {names[0]} gets"
        return f"{who} {show_ma(steps[index] / MILLI)}, not {show_ma(wanted[index] / MILLI)}"

    def range_message(index: int) -> str:
        return (
            f"{describe(index)}: all banks share one range, the low one up to "
            f"{show_ma(low_top / MILLI)} or the high one from {show_ma(high_steps[0] / MILLI)}. "
            "Keep every bank within one range."
        )

    def step_message(index: int) -> str:
        return (
            f"{describe(index)}: that is the nearest step. Ask for {show_ma(steps[index] / MILLI)}."
        )

    for index, (asked, step) in enumerate(zip(wanted, steps, strict=True)):
        first = negate(any_of(asked == earlier for earlier in wanted[:index]))
        missed = both(abs(step - asked) > _NOISE, first)
        if missed is False:
            continue
        (alone,) = dimming.bank_steps(registers, [asked])
        other_range = either(
            both(alone < high_steps[0], high_steps[0] <= step),
            both(step <= low_top, low_top < alone),
        )
        key = own if (own := f"ma_{BANKS[index]}") in design.given else "ma"
        in_range = both(missed, negate(other_range))
        message = partial(range_message, index)
        yield Outcome("current-range", "error", both(missed, other_range), message, source, key)
        yield Outcome(
            "current-step", "warning", in_range, partial(step_message, index), source, key
        )
    shared = [step for step in high_steps if step <= low_top + _NOISE]  # in both ranges
    low_only = (
        both(
            both(step > 0, step <= low_top), negate(any_of(abs(step - s) < _NOISE for s in shared))
        )
        for step in steps
    )
    yield from errata_where(design.part, "low-range", any_of(low_only))


def is_too_bright(design: Design) -> Truth:
    """Whether `level` is further over full scale than `ma_tol` allows."""
    return currents.asked_fraction(design) > 1 + design.ma_tol / 100 + _NOISE


def too_bright_text(design: Design) -> str:
    full = show_ma(design.level.value / currents.asked_fraction(design))
    return f"{show_ma(design.level.value)} is above the full scale of {full}"


def level_outcomes(design: Design) -> Iterator[Outcome]:
    if "level" not in design.given:
        return
    yield Outcome(
        "level-range",
        "error",
        is_too_bright(design),
        lambda: f"The level of {too_bright_text(design)}. Lower it, or raise the current.",
        "the design's level",
        "level",
    )
    if design.part.pulses:
        yield _pulse_outcome(design, design.part.pulses)


def _pulse_outcome(design: Design, pulses: Pulses) -> Outcome:
    part, fractions = design.part, dimming.pulse_fractions(pulses)
    asked = currents.level_fraction(design)
    given = pick(fractions, dimming.nearest_pulses(pulses, asked))
    dimmest = min(fraction for fraction in fractions if fraction)

    def message() -> str:
        text = f"The level of {plain(asked * 100)}% gives {plain(given * 100)}%"
        if asked > dimmest:
            below = max(fraction for fraction in fractions if fraction <= asked)
            above = min(fraction for fraction in fractions if fraction >= asked)
            return (
                f"{text}: the nearest levels are {plain(below * 100)}% and {plain(above * 100)}%. "
                "Ask for one of them, or change the full scale."
            )
        remedy = "Lower the full scale" if asked else f"Hold {part.enable.pin} low to switch off"
        return f"{text}: the dimmest lit level is {plain(dimmest * 100)}%. {remedy}."

    missed = abs(given - asked) > asked * design.ma_tol / 100 + _NOISE
    return Outcome(
        "level-range", "warning", missed, message, f"{part.name} {pulses.source}", "level"
    )


def method_outcomes(design: Design) -> Iterator[Outcome]:
    if design.part.networks and design.method is None:
        yield Outcome(
            "level-method",
            "note",
            currents.level_fraction(design) < 1,
            lambda: (
                f"The level is taken as PWM on {design.part.enable.pin}. A current that is dimmed "
                "at the RSET pin is less efficient; give method to say how this design is dimmed."
            ),
            "the design's level",
            "level",
        )
