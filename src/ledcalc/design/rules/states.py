"""What the limits on an operating point share."""

from collections.abc import Callable

from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num, Truth
from ledcalc.parts.records import Part
from ledcalc.values.units import VOLT, show


def supply(state: State) -> Num:
    return state.conditions.vin


def is_running(state: State) -> Truth:
    return state.point.running


def place(part: Part) -> Callable[[State], str]:
    """Describes a state for a message, as in ` at 3.3 V in 1.5x`."""

    def describe(state: State) -> str:
        text = f" at {show(state.conditions.vin, VOLT)}"
        if part.pump:
            text += f" in {part.pump.modes[state.pump.mode].name}"
        if state.conditions.rising_from is not None:
            text += " on a rising supply"
        return text

    return describe
