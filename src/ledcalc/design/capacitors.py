"""What a design's capacitors must withstand, and the ones to fit. Keys may hold arrays."""

from typing import Literal

from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.design.survey import Survey
from ledcalc.model.numeric import Num, any_of, greatest, leading, maximum, pick, where
from ledcalc.parts.records import Figure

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


def working_voltage(design: Design, survey: Survey, role: Role) -> Num:
    """The most that a capacitor holds in normal running. A flying one charges to the supply."""
    if role != "cout":
        return design.vin.high
    points = [state.point for state in survey.nominal]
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


def highest_voltage(design: Design, survey: Survey, role: Role) -> Num:
    """The working voltage at the level or at full scale, whichever is higher."""
    surveys = (survey, survey.at_full_scale()) if survey.undimmed else (survey,)
    return greatest(working_voltage(design, each, role) for each in surveys)


def needed_rating(design: Design, survey: Survey, role: Role) -> Num:
    """The lowest standard voltage rating that is enough."""
    working, advised = highest_voltage(design, survey, role), advised_rating(design, role)[0]
    volts = maximum(working * _MARGIN, advised)
    return pick(_RATINGS, leading(volts > rating for rating in _RATINGS[:-1]))
