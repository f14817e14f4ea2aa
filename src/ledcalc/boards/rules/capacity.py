"""How many LEDs in series a circuit can drive, where nothing says how many it has."""

import math
from collections.abc import Callable
from functools import partial
from typing import TypeAlias

from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.circuit.solver import TooHardError
from ledcalc.design.components import inductors
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation.survey import quick_survey
from ledcalc.design.rules import components, outcome
from ledcalc.design.rules.inquiry import Case, Inquiry, Rules
from ledcalc.design.rules.outcome import Outcome
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.values.readers import Span
from ledcalc.values.units import VOLT, show

LoadRules: TypeAlias = Callable[[Case], list[Finding]] | None  # None if the wiring is not solved
_USUAL_SUPPLIES = (3.3, 5.0, 12.0)


def remarks(circuit: Circuit, inquiry: Inquiry, rules: Rules, of_load: LoadRules) -> list[str]:
    """For the known supply, or else for each usual one that the part takes."""
    design, unknown = inquiry.design, inquiry.unknown
    if not (circuit.table.in_series and of_load) or "leds" not in unknown or "current" in unknown:
        return []
    supplies, rated = [design.vin], design.part.limits.vin
    if "vin" in unknown:
        usual = [volts for volts in _USUAL_SUPPLIES if rated.min <= volts <= rated.max]
        supplies = [Span(volts, volts) for volts in usual or [rated.min]]
    leds = "the design's LEDs" if design.led_type else f"LEDs of {_volts(design.vf)}"
    leds += "" if "inductor" in design.given else " and a suitable inductor"
    broken = partial(_broken, circuit, rules, of_load)
    try:
        counts = [_counts(design.replace(vin=vin), broken) for vin in supplies]
    except TooHardError:
        return []
    return [f"With {leds}, {circuit.chip.ref} can drive {'; '.join(counts)}."]


def _volts(span: Span) -> str:
    return " to ".join(show(end, VOLT, 3) for end in dict.fromkeys(span))


def _counts(design: Design, broken: Callable[[Design], list[str]]) -> str:
    """The first run of counts that break no rule, and the rules that end it."""
    good: list[int] = []
    tried: list[list[str]] = []
    for count in range(1, math.ceil(stage_of(design).ceiling().volts / design.vf.low) + 2):
        tried.append(broken(design.replace(leds=count)))
        if not tried[-1]:
            good.append(count)
        elif good:
            break
    supply = f"from {_volts(design.vin)}"
    if not good:
        fewest = min(tried, key=len)
        return f"none {supply} without breaking {listed(fewest, 'and')}"
    span = f"{good[0]} to {good[-1]}" if len(good) > 1 else f"only {good[0]}"
    limit = f" (more break {listed(tried[-1], 'and')})" if tried[-1] else ""
    return f"{span} in series {supply}{limit}"


def _broken(
    circuit: Circuit, rules: Rules, of_load: Callable[[Case], list[Finding]], design: Design
) -> list[str]:
    """The rules that depend on the count, with the board's ratings and stray currents."""
    design = inductors.with_inductor(design)
    states = quick_survey(design)
    found = list(rules(design, states))
    for diode in circuit.roles.get("diode", ()):
        found += components.diode_outcomes(design, states, circuit.ratings(diode).volts)
    for capacitor in circuit.roles.get("cout", ()):
        known = components.Capacitor(rating=circuit.ratings(capacitor).volts)
        found += components.capacitor_outcomes(design, states, circuit.table.roles["cout"], known)
    counted = (each for each in outcome.broken(found) if "leds" in each.inputs)
    faults: list[Outcome | Finding] = [*counted, *of_load(Case(design, states))]
    return list(dict.fromkeys(each.rule for each in faults if each.severity != "note"))
