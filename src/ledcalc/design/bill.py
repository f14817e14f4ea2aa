"""The lines of the parts list that `pump` and `boost` give."""

import math
from typing import NotRequired, TypedDict

from ledcalc.design import capacitors, strings
from ledcalc.design.capacitors import Role
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.rules import components
from ledcalc.design.survey import Survey
from ledcalc.errors import listed
from ledcalc.model import capacitor
from ledcalc.values.units import FARAD, HENRY, OHM, VOLT, WATT, plain, show, show_ma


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
    case: NotRequired[str]  # the design's own, which the three capacitances are for
    effective_f: NotRequired[float]
    effective_min_f: NotRequired[float]
    effective_max_f: NotRequired[float]
    working_v: NotRequired[float]
    recommended_case: NotRequired[str | None]  # None: no modelled case keeps half


def resistor_rows(design: Design) -> list[ComponentRow]:
    return [
        {
            "role": role,
            "value": show(ohms, OHM, 6),
            "rating": f"{plain(design.rset_tol)}%",
            "candidates": [],
            "value_ohm": ohms,
        }
        for role, ohms in (("rset", design.rset), ("rdim", design.rdim))
        if ohms is not None
    ]


def ballast_rows(design: Design) -> list[ComponentRow]:
    if not design.ballast:
        return []
    return [
        {
            "role": "ballast",
            "value": show(design.ballast, OHM, 6),
            "rating": f"> {show(strings.ballast_watts(design), WATT, 2)}, one per string",
            "candidates": [],
            "value_ohm": design.ballast,
        }
    ]


def inductor_row(design: Design, survey: Survey, candidates: list[str]) -> ComponentRow:
    peak = survey.at_full_scale().greatest(lambda state: state.boost.peak)
    if peak is not None and (advised := design.part.need_boost().inductor_current):
        peak = max(peak, advised.min)
    peak_ma = None if peak is None else math.ceil(peak / MILLI)
    return {
        "role": "inductor",
        "value": show(design.inductor, HENRY, 6),
        "rating": f"Isat ≥ {show_ma(peak_ma, 6)}" if peak_ma else "",
        "candidates": candidates,
        "value_h": design.inductor,
        "dcr_ohm": design.dcr,
        "saturation_ma": peak_ma,
    }


def diode_row(design: Design, survey: Survey) -> ComponentRow:
    blocked = components.diode_voltage(design, survey)
    diodes = design.part.need_boost().diodes
    return {
        "role": "diode",
        "value": "Schottky",
        "rating": f"> {show(blocked, VOLT, 3)}",
        "candidates": [
            row.name
            for row in diodes
            if not components.diode(design, survey, row.voltage, row.current)
        ],
        "reverse_v": blocked,
    }


def capacitor_rows(design: Design, survey: Survey) -> list[ComponentRow]:
    """The given capacitors, or else the ones to fit."""
    roles: dict[str, Role] = {"cin": "cin", "cout": "cout"}
    if design.part.pump:
        roles |= {"cfly1": "cfly", "cfly2": "cfly"}
    return [_capacitor_row(design, survey, role, name) for name, role in roles.items()]


def _capacitor_row(design: Design, survey: Survey, role: Role, name: str) -> ComponentRow:
    farads = capacitors.marked_value(design, role)
    given = design.cout_rating if role == "cout" else None
    volts = given or capacitors.needed_rating(design, survey, role)
    working = capacitors.highest_voltage(design, survey, role)
    row: ComponentRow = {
        "role": name,
        "value": show(farads, FARAD, 6),
        "rating": f"{show(volts, VOLT)}, {listed(design.part.capacitors.dielectrics)}",
        "candidates": [],
        "value_f": farads,
        "rating_v": volts,
        "working_v": working,
        "recommended_case": capacitor.smallest_case(farads, volts, working, farads / 2),
    }
    if case := capacitors.case(design, role):
        left = capacitor.effective(farads, case, volts, working)
        row["case"], row["effective_f"] = case, left.typical
        row["effective_min_f"], row["effective_max_f"] = left.low, left.high
    return row
