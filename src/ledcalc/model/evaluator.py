"""The one entry to the device model, for every part and for floats and arrays alike."""

from typing import Any, NamedTuple

from ledcalc.model import boost, pump
from ledcalc.model.conditions import Conditions
from ledcalc.parts.records import Part


class State(NamedTuple):
    """Conditions, and what the part does in them."""

    conditions: Conditions
    point: Any  # a PumpPoint or a BoostPoint, by the part's topology


def evaluate(part: Part, conditions: Conditions) -> State:
    model = pump.evaluate if part.pump else boost.evaluate
    return State(conditions, model(part, conditions))
