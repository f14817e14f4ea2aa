"""The lines of the parts list that `pump` and `boost` give."""

from typing import NotRequired, TypedDict

from ledcalc.design import capacitors
from ledcalc.design.capacitors import Role
from ledcalc.design.document import Design
from ledcalc.design.survey import Survey
from ledcalc.errors import listed
from ledcalc.values.units import FARAD, VOLT, show


class ComponentRow(TypedDict):
    role: str
    value: str
    rating: str
    candidates: list[str]
    value_ohm: NotRequired[float]
    value_h: NotRequired[float]
    dcr_ohm: NotRequired[float]
    saturation_ma: NotRequired[int | None]
    reverse_v: NotRequired[float]
    value_f: NotRequired[float]
    rating_v: NotRequired[float]


def capacitor_row(
    design: Design, survey: Survey, role: Role, name: str | None = None
) -> ComponentRow:
    """The given capacitor, or else the one to fit."""
    farads = capacitors.marked_value(design, role)
    given = design.cout_rating if role == "cout" else None
    volts = given or capacitors.needed_rating(design, survey, role)
    return {
        "role": name or role,
        "value": show(farads, FARAD, 6),
        "rating": f"{show(volts, VOLT)}, {listed(design.part.capacitors.dielectrics)}",
        "candidates": [],
        "value_f": farads,
        "rating_v": volts,
    }
