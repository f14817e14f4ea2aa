"""The states in which a design's worst cases lie. Keys may hold arrays."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import accumulate, product
from typing import NamedTuple, TypeAlias

from ledcalc.design import currents, leds, operating
from ledcalc.design.document import Design, remembered
from ledcalc.model.conditions import Conditions
from ledcalc.model.evaluator import State, evaluate
from ledcalc.model.numeric import Num, Truth, anywhere, both, clip, maximum, minimum, negate, where
from ledcalc.model.pump import change_voltages
from ledcalc.parts.records import Part
from ledcalc.values.readers import Span

JUST_UNDER = 1e-7  # volts; a step small enough to stand on the other side of a threshold
_VF_STEP = 1e-5  # of the VF range; how exactly a crossing is found
_BOOST_STEPS = 16
AtVf: TypeAlias = Callable[[Num], Conditions]  # for a place in the VF range, from 0 to 1


class Survey(NamedTuple):
    """States with nominal parts and with tolerances stacked, at the level and at full scale.

    A level must not hide what breaks at full scale, because most parts power up there.
    """

    nominal: list[State]
    stacked: list[State]
    undimmed: list[State]  # this and the next are empty unless the design is dimmed
    undimmed_stacked: list[State]

    def at_full_scale(self) -> "Survey":
        """Components are rated for full scale, whatever the level."""
        return Survey(self.undimmed, self.undimmed_stacked, [], []) if self.undimmed else self

    def greatest(self, measure: Callable[[State], Num], stacked: bool = True) -> float | None:
        """The most that `measure` reaches while the part runs; None if it never runs."""
        states = self.nominal + self.stacked if stacked else self.nominal
        return max((measure(state) for state in states if state.point.running), default=None)


def survey(design: Design, inside: bool = True) -> Survey:
    """`inside` also searches between the ends of `vf` and a boost's `vin`."""
    return _whole_survey(design) if inside else _survey(design, inside=False)


@remembered
def quick_survey(design: Design) -> Survey:
    """Enough states to break the same rules as `survey`, for studies that judge many designs.

    Searching between the ends of a boost's supply takes six times as long. Only its duty and its
    junction can be worse there, and not by much, so that is done only near a limit.
    """
    if design.part.pump or not _is_range(design.vin):
        return survey(design)
    ends = survey(design, inside=False)
    near = (_is_near_a_limit(design.part, state) for states in ends for state in states)
    return survey(design) if any(map(anywhere, near)) else ends


def _is_near_a_limit(part: Part, state: State) -> Truth:
    """The margins come from 5,000 random boost designs.

    Away from dropout, the inside of the range added at most 0.002 to the duty and 2 °C.
    """
    point = state.boost
    return (
        (state.conditions.vin < 1.5 * point.least_vin)
        | (point.duty > part.need_boost().duty.max / 100 - 0.01)
        | (point.junction > part.limits.junction.max - 10)
    )


@remembered
def _whole_survey(design: Design) -> Survey:
    return _survey(design, inside=True)


def _survey(design: Design, inside: bool) -> Survey:
    search = _pump_conditions if design.part.pump else _boost_conditions

    def states(design: Design, stacked: bool) -> list[State]:
        ambients = [design.ambient.high]
        if _is_range(design.ambient) and leds.follows_temperature(design):
            ambients.append(design.ambient.low)
        bases = (partial(_base, design, stacked, ambient) for ambient in ambients)
        found = [case for base in bases for case in search(design, base, stacked, inside)]
        if _is_range(design.ambient) and not stacked and len(ambients) == 1:
            # With a constant VF, cold breaks no limit but its own, so one state is enough.
            found.append(found[0]._replace(ambient=design.ambient.low))
        return [evaluate(design.part, conditions) for conditions in found]

    at_level = states(design, False), states(design, True)
    if not currents.is_dimmed(design):
        return Survey(*at_level, [], [])
    full = design.undimmed()
    return Survey(*at_level, states(full, False), states(full, True))


def _is_range(span: Span) -> bool:
    return span.low is not span.high and anywhere(span.low < span.high)


def _base(design: Design, stacked: bool, ambient: Num, vf_at: Num) -> Conditions:
    # Among the tolerances, more current is worse for every operating limit.
    return operating.conditions(design, design.vin.low, vf_at, ambient, highest_current=stacked)


def _vf_ends(design: Design) -> list[Num]:
    spans = (leds.stated_vf(design, bank.name) for bank in currents.banks(design))
    return [0.0, 1.0] if any(map(_is_range, spans)) else [0.0]


def _pump_conditions(
    design: Design, at_vf: AtVf, stacked: bool, inside: bool
) -> Iterator[Conditions]:
    """Within a mode, heat and output rise with the supply, so the worst is at each mode's top."""
    pump, vin = design.part.need_pump(), design.vin
    places = _vf_ends(design)
    if inside and len(places) > 1:
        # Inside the VF range, the worst is where a mode change crosses an end of the supply.
        places += _crossings(lambda at: change_voltages(pump, at_vf(at)), vin)
    for vf_at in places:
        base = at_vf(vf_at)
        yield base
        if not _is_range(vin):
            continue
        voltages, count = change_voltages(pump, base), len(pump.modes)
        tops = [clip(v - JUST_UNDER, *vin) for v in accumulate(voltages[: count - 1], minimum)]
        for supply in (*reversed(tops), vin.high):
            yield base._replace(vin=supply)
        # After a dip into a mode, the pump stays in it until a higher supply.
        for dip, leaves in zip(tops, voltages[count:], strict=True):
            yield base._replace(vin=clip(leaves - JUST_UNDER, dip, vin.high), rising_from=dip)


def _crossings(changes: Callable[[Num], list[Num]], vin: Span) -> Iterator[Num]:
    """The places in the VF range just past which a mode change lies above an end of `vin`.

    In an array, a point that has no such place gets the low end of the range.
    """
    for index, (first, last) in enumerate(zip(changes(0.0), changes(1.0), strict=True)):
        for end in vin if _is_range(vin) else vin[:1]:
            if not anywhere(crosses := both(first <= end, end < last)):
                continue
            # A change moves in a straight line with VF, unless another bank takes over.
            guess = where(crosses, (end - first) / maximum(last - first, JUST_UNDER), 0.0)
            low, high = (clip(guess + side * _VF_STEP, 0.0, 1.0) for side in (-0.4, 0.4))
            found = both(changes(low)[index] <= end, end < changes(high)[index])
            low, high = where(found, low, 0.0), where(found, high, crosses * 1.0)
            while anywhere(wide := high - low > _VF_STEP):
                middle = (low + high) / 2
                under = changes(middle)[index] <= end
                low = where(both(wide, under), middle, low)
                high = where(both(wide, negate(under)), middle, high)
            yield high


def _boost_conditions(
    design: Design, at_vf: AtVf, stacked: bool, inside: bool
) -> Iterator[Conditions]:
    """Each limit has its own worst corner, so all four of frequency and inductance are tried."""
    boost, vin = design.part.need_boost(), design.vin
    supplies = [vin.low]
    if _is_range(vin):
        grid = (vin.at(step / _BOOST_STEPS) for step in range(_BOOST_STEPS) if inside)
        bends = (row.vin for row in boost.switch if vin.low < row.vin < vin.high)
        supplies = sorted({*vin, *grid, *bends})
    tolerance = design.inductor_tol / 100
    for vf_at in _vf_ends(design):
        base = at_vf(vf_at)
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
