"""The states in which a design's worst cases lie. Keys may hold arrays."""

from collections.abc import Callable, Iterable

from ledcalc.design.document import Design, remembered
from ledcalc.design.kinds.stage import PowerStage, Survey, stage_of
from ledcalc.design.operation import currents, leds, operating
from ledcalc.model.conditions import Conditions, State
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, any_of, anywhere
from ledcalc.values.readers import Span


@remembered
def survey(design: Design) -> Survey:
    """Every state in which a figure can have its worst value."""
    return _survey(design, lambda stage, stacked: stage.search(stacked))


@remembered
def corners(design: Design) -> Survey:
    """A few states that break the same rules as `survey`, except where `needs_search`."""
    return _survey(design, lambda stage, stacked: stage.corners(stacked))


def needs_search(design: Design) -> Truth:
    """Whether a state between the corners might break a limit."""
    stage = stage_of(design)
    return any_of(stage.is_near_a_limit(states) for states in corners(design) if states)


@remembered
def quick_survey(design: Design) -> Survey:
    """Enough states to break the same rules as `survey`, for studies that judge many designs."""
    return survey(design) if anywhere(needs_search(design)) else corners(design)


def _survey(design: Design, cases: Callable[[PowerStage, bool], Iterable[Conditions]]) -> Survey:
    def states(design: Design, stacked: bool) -> list[State]:
        return [evaluate(design.part, case) for case in cases(stage_of(design), stacked)]

    at_level = states(design, False), states(design, True)
    if not currents.is_dimmed(design):
        return Survey(*at_level, [], [])
    full = design.undimmed()
    return Survey(*at_level, states(full, False), states(full, True))


# What the power stages build their cases from.


def is_range(span: Span) -> bool:
    return span.low is not span.high and anywhere(span.low < span.high)


def vf_ends(design: Design) -> list[Num]:
    """The places in the VF range, from 0 to 1, that are its ends."""
    spans = (leds.stated_vf(design, bank.name) for bank in currents.banks(design))
    return [0.0, 1.0] if any(map(is_range, spans)) else [0.0]


def over_ambients(
    design: Design,
    stacked: bool,
    cases: Callable[[Callable[[Num], Conditions]], Iterable[Conditions]],
) -> list[Conditions]:
    """Return `cases` at each end of `ambient` that matters.

    `cases` is given a function from a place in the VF range to the conditions there.
    """

    def at(ambient: Num) -> Callable[[Num], Conditions]:
        # Among the tolerances, more current is worse for every operating limit.
        return lambda vf_at: operating.conditions(design, design.vin.low, vf_at, ambient, stacked)

    cold, hot = design.ambient
    found = list(cases(at(hot)))
    if is_range(design.ambient) and leds.follows_temperature(design):
        found += cases(at(cold))
    elif is_range(design.ambient) and not stacked:
        # With a constant VF, cold breaks no limit but its own, so one state is enough.
        found.append(found[0]._replace(ambient=cold))
    return found
