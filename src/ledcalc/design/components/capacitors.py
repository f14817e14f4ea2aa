"""What a design's capacitors must withstand, and the ones to fit. Keys may hold arrays."""

import re
from typing import NamedTuple

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import AdvisedRating, OpenLed, Survey, stage_of
from ledcalc.model.conditions import State
from ledcalc.model.numeric import Num, leading, maximum, pick
from ledcalc.parts.circuit import Role

# Ceramics are also sold at 4 V, which a lithium cell given as "3.7" exceeds when it is full.
_RATINGS = (6.3, 10.0, 16.0, 25.0, 35.0, 50.0, 100.0, 250.0, 630.0, 1000.0)
_MARGIN = 1.05  # of a chosen rating over the working voltage; assumed


class Given(NamedTuple):
    """What a design says of a capacitor; None where it leaves that open."""

    farads: float | None
    rating: float | None
    case: str | None


def noun(role: Role) -> str:
    """Return what a role's component is, as `flying capacitor`, and not which one it is."""
    return re.sub("^the (first |second )?", "", role.noun)


def given(design: Design, role: Role) -> Given:
    return {
        "cin": Given(Design.cin.given(design), None, design.cin_case),
        "cout": Given(Design.cout.given(design), design.cout_rating, design.cout_case),
    }.get(role.key, Given(None, None, None))


def marked_value(design: Design, role: Role) -> float:
    """The design's capacitance, or else the one that the datasheet recommends."""
    farads = given(design, role).farads
    if farads is None and role.name in design.stock:
        farads = design.stock[role.name].value
    return design.recommended(role.name).typ if farads is None else farads


def working_voltage(design: Design, survey: Survey, role: Role) -> Num:
    """The most that is across a component at the design's level, with nominal parts."""
    return _voltage(design, survey.nominal, role)


def highest_voltage(design: Design, survey: Survey, role: Role, stacked: bool = False) -> Num:
    """Return the most across a component at the level or at full scale.

    `stacked` adds the tolerances.
    """
    with_tolerances = survey.stacked + survey.undimmed_stacked if stacked else []
    return _voltage(design, survey.nominal + survey.undimmed + with_tolerances, role)


def _voltage(design: Design, states: list[State], role: Role) -> Num:
    if role.stress == "output-voltage":
        return stage_of(design).output_voltage(states)
    return design.vin.high if role.stress == "supply-voltage" else 0.0


def advice(design: Design, role: Role) -> AdvisedRating | None:
    """A rating that the datasheet calls for whatever the working voltage."""
    return stage_of(design).advised_rating() if role.stress == "output-voltage" else None


def open_led(design: Design, role: Role) -> OpenLed | None:
    """What is across a component when the LEDs are unplugged, if that is known and is more."""
    return stage_of(design).open_led() if role.stress == "output-voltage" else None


def needed_rating(design: Design, survey: Survey, role: Role) -> Num:
    """The lowest standard voltage rating that is enough."""
    with_tolerances = highest_voltage(design, survey, role, stacked=True) / _MARGIN
    return _rating_for(
        design, role, maximum(highest_voltage(design, survey, role), with_tolerances)
    )


def _rating_for(design: Design, role: Role, working: Num) -> Num:
    advised = advice(design, role)
    volts = maximum(working * _MARGIN, advised.volts if advised else 0.0)
    if unplugged := open_led(design, role):
        volts = maximum(volts, unplugged.volts)
    return pick(_RATINGS, leading(volts > rating for rating in _RATINGS[:-1]))


def rating(design: Design, role: Role, volts: Num) -> Num:
    """The design's voltage rating, or else the one for a working voltage."""
    own = given(design, role).rating
    return _rating_for(design, role, volts) if own is None else own
