"""A part's figure as a limit on a State."""

from collections.abc import Callable

from ledcalc.design.rules.limit import Limit, Remedy
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num
from ledcalc.parts.records import Figure, Part
from ledcalc.values.units import VOLT, show


def maximum(
    rule: str, subject: str, measure: Callable[[State], Num], figure: Figure, remedy: Remedy
) -> Limit:
    name = "the absolute maximum" if rule.endswith("absolute") else "the maximum"
    return Limit(
        rule, subject, measure, "over", figure.max, name, figure.unit, figure.source, remedy
    )


def while_running(
    part: Part,
    rule: str,
    subject: str,
    measure: Callable[[State], Num],
    figure: Figure,
    remedy: Remedy,
) -> Limit:
    def place(state: State) -> str:
        text = f" at {show(state.conditions.vin, VOLT)}"
        if part.pump:
            text += f" in {part.pump.modes[state.point.mode].name}"
        if state.conditions.rising_from is not None:
            text += " on a rising supply"
        return text

    limit = maximum(rule, subject, measure, figure, remedy)
    return limit._replace(when=lambda state: state.point.running, where=place)


def supply(state: State) -> Num:
    return state.conditions.vin
