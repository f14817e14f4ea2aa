"""A battery with internal resistance, and the point at which a driver settles on it."""

from bisect import bisect_right
from typing import NamedTuple

from ledcalc.model.conditions import Conditions, State
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import interpolate
from ledcalc.parts.records import Part

_SETTLED = 1e-9  # volts
_COLLAPSED = 0.05  # volts; far below any part, and still safe to divide by
_MAX_ROUNDS = 200


class Battery(NamedTuple):
    curve: tuple[tuple[float, float], ...]  # (share of capacity drawn, open-circuit volts)
    coulombs: float  # the capacity
    ohms: float
    cutoff: float  # volts

    def open_circuit(self, drawn: float) -> float:
        """The voltage with no load once the share `drawn` of the capacity is used."""
        index = min(max(bisect_right(self.curve, (drawn,)), 1), len(self.curve) - 1)
        return float(interpolate(drawn, self.curve[index - 1 : index + 1]))


def settle(part: Part, battery: Battery, drawn: float, before: Conditions, amperes: float) -> State:
    """The state once the share `drawn` of the capacity is used.

    It iterates VIN = open-circuit voltage − IIN·R, from the state `before`, in which the part took
    `amperes`. `rising_from` carries a pump's hysteresis: it is the lowest supply since the pump
    last went to a lower mode.
    """
    source, dip = battery.open_circuit(drawn), before.rising_from
    for _ in range(_MAX_ROUNDS):
        vin = max(source - amperes * battery.ohms, _COLLAPSED)
        dip = vin if dip is None else min(dip, vin)
        state = evaluate(part, before._replace(vin=vin, rising_from=dip))
        # Under PWM it is the current while lit that pulls the supply down.
        change, amperes = state.point.lit_input_current - amperes, state.point.lit_input_current
        if not state.point.running or abs(change) * battery.ohms < _SETTLED:
            break
    if dip != vin:
        at_dip = evaluate(part, before._replace(vin=dip, rising_from=None))
        if state.point.mode < at_dip.point.mode:
            return state._replace(conditions=state.conditions._replace(rising_from=vin))
    return state
