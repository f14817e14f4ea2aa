"""The one entry to the device model, for every part and for floats and arrays alike."""

from typing import NamedTuple

from ledcalc.model import boost, pump
from ledcalc.model.boost import BoostPoint
from ledcalc.model.conditions import Conditions, Stage
from ledcalc.model.pump import PumpPoint
from ledcalc.parts.records import Part


class State(NamedTuple):
    """Conditions, and what the part does in them. The properties are for a known topology."""

    conditions: Conditions
    point: PumpPoint | BoostPoint

    @property
    def pump(self) -> PumpPoint:
        assert isinstance(self.point, PumpPoint)
        return self.point

    @property
    def boost(self) -> BoostPoint:
        assert isinstance(self.point, BoostPoint)
        return self.point

    @property
    def stage(self) -> Stage:
        assert self.conditions.stage is not None
        return self.conditions.stage


def evaluate(part: Part, conditions: Conditions) -> State:
    """The steady operating point, in SI units and °C. Arrays in `conditions` broadcast."""
    model = pump.evaluate if part.pump else boost.evaluate
    return State(conditions, model(part, conditions))
