"""Current sinks with no power stage. They behave as an ideal charge pump that is always in 1x."""

import math
from functools import lru_cache

from ledcalc.model import pump
from ledcalc.model.conditions import Conditions
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Mode, Part, Pump


@lru_cache(maxsize=64)
def as_pump(part: Part) -> Pump:
    """The part's figures as those of a pump with one mode, no resistance and no limits."""
    sink = part.sink
    assert sink

    def constant(value: float) -> Figure:
        return sink.headroom._replace(min=value, typ=value, max=value)

    only = Mode(
        name="1x", numerator=1, denominator=1, resistance=constant(0.0), quiescent=sink.quiescent
    )
    return Pump(
        modes=(only,),
        headroom=sink.headroom,
        uvlo=sink.uvlo,
        thermal_shutdown=sink.thermal_shutdown,
        thermal_hysteresis=sink.thermal_hysteresis,
        hysteresis=constant(0.0),
        hysteresis_from="exit",
        input_limit=constant(math.inf),
        vout_absolute=constant(math.inf),
        open_led="ignored",
    )


def evaluate(part: Part, conditions: Conditions) -> pump.PumpPoint:
    return pump.operating_point(as_pump(part), conditions.thermal_resistance(part), conditions)
