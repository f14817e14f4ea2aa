"""The rules for a wanted current or level that the part's steps cannot give."""

from ledcalc.design import currents
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, errata
from ledcalc.model import dimming
from ledcalc.parts.records import Registers
from ledcalc.values.units import plain, show_ma


def bank_findings(design: Design, registers: Registers) -> list[Finding]:
    steps = currents.lit(design)
    low_top = dimming.range_steps(registers.low_range)[-1]
    high_foot = registers.high_range.first.typ
    misses: dict[tuple[float, float], list[str]] = {}
    for bank, asked, step in zip(
        currents.banks(design), currents.wanted_at_level(design), steps, strict=True
    ):
        if abs(step - asked) > 1e-9:
            misses.setdefault((asked, step), []).append(bank.name.upper())
    found = []
    source = registers.high_range.step.source
    for (asked, step), names in misses.items():
        who = f"Banks {listed(names, 'and')} get" if names[1:] else f"Bank {names[0]} gets"
        text = f"{who} {show_ma(step / MILLI)}, not {show_ma(asked / MILLI)}"
        key = own if (own := f"ma_{names[0].lower()}") in design.given else "ma"
        (alone,) = dimming.bank_steps(registers, [asked])
        if alone < high_foot <= step or step <= low_top < alone:
            message = (
                f"{text}: all banks share one range, the low one up to {show_ma(low_top / MILLI)} "
                f"or the high one from {show_ma(high_foot / MILLI)}. Keep every bank within one."
            )
            found.append(Finding("current-range", "error", message, source, key))
        else:
            message = f"{text}: that is the nearest step. Ask for one that `ledcalc dim` lists."
            found.append(Finding("current-step", "warning", message, source, key))
    high_steps = dimming.range_steps(registers.high_range)
    if any(step and min(abs(step - high) for high in high_steps) > 1e-9 for step in steps):
        found += errata(design.part, "low-range")
    return found


def too_bright(design: Design) -> str | None:
    """Why `level` is out of reach, if it is further over full scale than `ma_tol` excuses."""
    asked = currents.asked_fraction(design)
    if asked <= 1 + design.ma_tol / 100 + 1e-9:
        return None
    full = show_ma(design.level.value / asked)
    return f"{show_ma(design.level.value)} is above the full scale of {full}"


def level_findings(design: Design) -> list[Finding]:
    part = design.part
    if reason := too_bright(design):
        message = f"The level of {reason}. Lower it, or raise the current."
        return [Finding("level-range", "error", message, "the design's level", "level")]
    if not part.pulses:
        return []
    asked, fractions = currents.level_fraction(design), dimming.pulse_fractions(part.pulses)
    got = fractions[dimming.nearest_pulses(part.pulses, asked)]
    dimmest = min(fraction for fraction in fractions if fraction)
    if got == asked or (got and asked >= dimmest * 0.75):
        return []
    remedy = "Lower the full scale" if asked else f"Hold {part.enable.pin} low to switch off"
    message = (
        f"The level of {plain(asked * 100)}% gives {plain(got * 100)}%: the dimmest lit level is "
        f"{plain(dimmest * 100)}%. {remedy}."
    )
    return [
        Finding("level-range", "warning", message, f"{part.name} {part.pulses.source}", "level")
    ]
