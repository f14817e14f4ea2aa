"""The one entry to the device model, for every part and for floats and arrays alike."""

from collections.abc import Callable
from functools import cache
from importlib import import_module

from ledcalc.model.conditions import Conditions, Point, State
from ledcalc.parts.records import Part


@cache
def _model(stage_kind: str) -> Callable[[Part, Conditions], Point]:
    """Return a power stage's `evaluate`, from the module that has the stage's name."""
    model: Callable[[Part, Conditions], Point] = import_module(
        f"ledcalc.model.{stage_kind}"
    ).evaluate
    return model


def evaluate(part: Part, conditions: Conditions) -> State:
    """The steady operating point, in SI units and °C. Arrays in `conditions` broadcast."""
    return State(conditions, _model(part.stage_kind)(part, conditions))
