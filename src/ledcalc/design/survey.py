"""The states in which a design's worst cases lie, with nominal parts and with tolerances."""

from collections.abc import Callable, Iterator
from itertools import product
from typing import NamedTuple

from ledcalc.design import currents, operating
from ledcalc.design.document import Design
from ledcalc.model.conditions import Conditions
from ledcalc.model.evaluator import State, evaluate
from ledcalc.model.pump import change_voltages
from ledcalc.values.readers import Span

_JUST = 1e-7  # a step small enough to stand on the other side of a threshold
_BOOST_STEPS = 16


class Survey(NamedTuple):
    nominal: list[State]
    stacked: list[State]

    def greatest(self, field: str, stacked: bool = True) -> float | None:
        """The most that a field of the point reaches while the part runs; None if it never does."""
        states = self.nominal + self.stacked if stacked else self.nominal
        values = (getattr(state.point, field) for state in states if state.point.running)
        return max(values, default=None)


def survey(design: Design) -> Survey:
    search = _pump_conditions if design.part.pump else _boost_conditions
    nominal, stacked = list(search(design, False)), list(search(design, True))
    # Cold breaks no limit but its own, so one state is enough for it.
    nominal.append(nominal[0]._replace(ambient=design.ambient.low))
    return Survey(*([evaluate(design.part, one) for one in group] for group in (nominal, stacked)))


def _base(design: Design, vf_at: float, stacked: bool) -> Conditions:
    base = operating.conditions(design, design.vin.low, vf_at)
    if not stacked:
        return base
    # More current is worse for every operating limit.
    leds = (
        group._replace(current=group.current * currents.worst_case(design, group.current).high)
        for group in base.leds
    )
    return base._replace(leds=tuple(leds))


def _vf_ends(design: Design) -> list[float]:
    spans = (operating.bank_vf(design, bank) for bank in currents.banks(design))
    return [0.0, 1.0] if any(span.low < span.high for span in spans) else [0.0]


def _pump_conditions(design: Design, stacked: bool) -> Iterator[Conditions]:
    """Within a mode everything is monotonic, so the extremes lie on either side of a change."""
    pump, vin = design.part.need_pump(), design.vin

    places = _vf_ends(design)
    if len(places) > 1:
        # Inside the VF range, the worst is where a mode change crosses an end of the supply.
        places += _crossings(lambda at: change_voltages(pump, _base(design, at, stacked)), vin)
    for vf_at in places:
        base = _base(design, vf_at, stacked)
        voltages = change_voltages(pump, base)
        supplies = sides([*voltages, pump.uvlo.typ], vin)
        # The supply may have dipped into any mode before it rose.
        dips = {vin.low, *(v - _JUST for v in voltages[: len(pump.modes)] if vin.low < v - _JUST)}
        for supply in supplies:
            yield base._replace(vin=supply)
            for dip in sorted(dips):
                if dip < supply:
                    yield base._replace(vin=supply, rising_from=dip)


def sides(voltages: list[float], vin: Span) -> list[float]:
    """The ends of `vin`, and within it each of `voltages` and a point just below that."""
    around = {*vin.ends, *voltages, *(voltage - _JUST for voltage in voltages)}
    return sorted(voltage for voltage in around if vin.low <= voltage <= vin.high)


def _crossings(changes: Callable[[float], list[float]], vin: Span) -> Iterator[float]:
    """The places in the VF range just past which a mode change lies above an end of `vin`."""
    for index, (first, last) in enumerate(zip(changes(0.0), changes(1.0), strict=True)):
        for end in vin.ends:
            if first <= end < last:
                low, high = 0.0, 1.0
                while high - low > 1e-5:
                    middle = (low + high) / 2
                    low, high = (middle, high) if changes(middle)[index] <= end else (low, middle)
                yield high


def _boost_conditions(design: Design, stacked: bool) -> Iterator[Conditions]:
    """Each limit has its own worst corner, so all four of frequency and inductance are tried."""
    boost, vin = design.part.need_boost(), design.vin
    grid = [vin.low + (vin.high - vin.low) * step / _BOOST_STEPS for step in range(_BOOST_STEPS)]
    bends = (row.vin for row in boost.switch if vin.low < row.vin < vin.high)
    supplies = sorted({*grid, *bends, vin.high})
    tolerance = design.inductor_tol / 100
    for vf_at in _vf_ends(design):
        base = _base(design, vf_at, stacked)
        stages = [base.stage]
        if stacked and base.stage:
            stages = [
                base.stage._replace(
                    frequency=hertz, inductance=design.inductor * factor, worst_switch=True
                )
                for hertz in (boost.frequency.min, boost.frequency.max)
                for factor in (1 - tolerance, 1 + tolerance)
            ]
        for stage, supply in product(stages, supplies):
            yield base._replace(vin=supply, stage=stage)
