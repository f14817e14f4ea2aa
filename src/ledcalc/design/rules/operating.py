"""The limits that are measured in the states of a survey."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.rules.boost import boost_limits
from ledcalc.design.rules.limit import AtMost, Limit
from ledcalc.design.rules.outcome import Outcome
from ledcalc.design.rules.pump import pump_limits
from ledcalc.design.rules.states import is_running, place
from ledcalc.design.rules.surroundings import range_limits
from ledcalc.design.survey import Survey
from ledcalc.model.evaluator import State
from ledcalc.values.units import CELSIUS


def limits(design: Design) -> Iterator[Limit[State]]:
    part = design.part

    def cooling(state: State) -> str:
        # A switching boost's currents rise as its supply falls.
        if part.boost and state.conditions.vin < state.boost.linear_vin:
            return "Lower the current or the ambient, or raise the supply"
        return "Lower the current, the supply or the ambient"

    yield from range_limits(design)
    yield AtMost(
        rule="junction-max",
        subject="the junction",
        measure=lambda state: state.point.junction,
        name="the maximum",
        bound=part.limits.junction.max,
        unit=CELSIUS,
        source=part.limits.junction.source,
        remedy=cooling,
        key="ambient",
        when=is_running,
        where=place(part),
    )
    if part.pump:
        yield from pump_limits(part, part.pump)
    if part.boost:
        yield from boost_limits(design, part.boost)


def outcomes(design: Design, survey: Survey) -> Iterator[Outcome]:
    for limit in limits(design):
        yield from limit.outcomes(*survey)
