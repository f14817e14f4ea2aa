"""What a design's capacitors must withstand, and the ones to fit. Keys may hold arrays."""

from typing import TYPE_CHECKING, Literal

from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.model import capacitor
from ledcalc.model.numeric import Num, any_of, greatest, leading, maximum, pick, where
from ledcalc.parts.records import Figure

if TYPE_CHECKING:
    from ledcalc.design.survey import Survey
    from ledcalc.model.evaluator import State

Role = Literal["cin", "cout", "cfly"]
NOUNS: dict[Role, str] = {
    "cin": "input capacitor",
    "cout": "output capacitor",
    "cfly": "flying capacitor",
}
# Ceramics are also sold at 4 V, which a lithium cell given as "3.7" exceeds when it is full.
_RATINGS = (6.3, 10.0, 16.0, 25.0, 35.0, 50.0, 100.0, 250.0, 630.0, 1000.0)
_MARGIN = 1.05  # of a chosen rating over the working voltage; assumed


def recommended(design: Design, role: Role) -> Figure:
    capacitors = design.part.capacitors
    figure = {"cin": capacitors.input, "cout": capacitors.output, "cfly": capacitors.flying}[role]
    return figure or capacitors.output


def marked_value(design: Design, role: Role) -> float:
    """The design's capacitance, or else the one that the datasheet recommends."""
    return {"cin": design.cin, "cout": design.cout}.get(role, recommended(design, role).typ)


def working_voltage(design: Design, survey: "Survey", role: Role) -> Num:
    """The most that a capacitor holds at the design's level, with nominal parts."""
    return _voltage(design, survey.nominal, role)


def highest_voltage(design: Design, survey: "Survey", role: Role, stacked: bool = False) -> Num:
    """The most that it holds at the level or at full scale; `stacked` adds the tolerances."""
    with_tolerances = survey.stacked + survey.undimmed_stacked if stacked else []
    return _voltage(design, survey.nominal + survey.undimmed + with_tolerances, role)


def _voltage(design: Design, states: list["State"], role: Role) -> Num:
    if role != "cout":  # a flying capacitor charges to the supply
        return design.vin.high
    points = [state.point for state in states]
    if design.part.boost:
        return greatest(point.vout for point in points)
    highest = greatest(point.vout * point.running for point in points)
    return where(any_of(point.running for point in points), highest, design.vin.high)


def open_circuit_voltage(design: Design) -> Num:
    """What a boost's output passes when the design has every string open; else 0."""
    boost = design.part.boost
    return boost.switch_absolute.max * (currents.live_strings(design) == 0) if boost else 0.0


def advised_rating(design: Design, role: Role) -> tuple[Num, str]:
    """A rating that the datasheet calls for whatever the working voltage, and its source."""
    pump, boost = design.part.pump, design.part.boost
    if role == "cout" and boost:
        rows = boost.cout_ratings
        index = leading(design.leds > row.leds for row in rows[:-1])
        listed = pick([row.voltage.min for row in rows], index)
        return maximum(listed, open_circuit_voltage(design)), rows[0].voltage.source
    # An open LED drives a pump's output up to its protection level.
    if role == "cout" and pump and (fault := pump.vout_reset or pump.vout_clamp):
        return fault.typ, fault.source
    return 0.0, ""


def needed_rating(design: Design, survey: "Survey", role: Role) -> Num:
    """The lowest standard voltage rating that is enough."""
    with_tolerances = highest_voltage(design, survey, role, stacked=True) / _MARGIN
    return _rating_for(
        design, role, maximum(highest_voltage(design, survey, role), with_tolerances)
    )


def _rating_for(design: Design, role: Role, working: Num) -> Num:
    volts = maximum(working * _MARGIN, advised_rating(design, role)[0])
    return pick(_RATINGS, leading(volts > rating for rating in _RATINGS[:-1]))


def case(design: Design, role: Role) -> str | None:
    return {"cin": design.cin_case, "cout": design.cout_case}.get(role)


def rating(design: Design, role: Role, volts: Num) -> Num:
    """The design's voltage rating, or else the one for a working voltage."""
    given = design.cout_rating if role == "cout" else None
    return _rating_for(design, role, volts) if given is None else given


def effective(design: Design, role: Role, size: str, volts: Num) -> capacitor.Estimate:
    """What is left of the design's capacitor at a DC voltage, in a case of this size."""
    return capacitor.effective(marked_value(design, role), size, rating(design, role, volts), volts)
