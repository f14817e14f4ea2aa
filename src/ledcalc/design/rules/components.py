"""The rules for capacitors, the inductor and the diode, and the ratings that they need."""

from collections.abc import Iterator
from typing import Literal

from ledcalc.design.document import Design
from ledcalc.design.report import Row
from ledcalc.design.survey import Survey
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num, Truth, leading, pick
from ledcalc.parts.records import Figure
from ledcalc.values.units import AMPERE, FARAD, HENRY, VOLT, show

Role = Literal["cin", "cout", "cfly"]
_NOUNS = {"cin": "input capacitor", "cout": "output capacitor", "cfly": "flying capacitor"}
# Ceramics are also sold at 4 V, which a lithium cell given as "3.7" exceeds when it is full.
_RATINGS = (6.3, 10, 16, 25, 35, 50, 100, 250, 630, 1000)
_MARGIN = 1.05  # of a chosen rating over the working voltage; assumed


def _short(value: Num, needed: Num) -> Truth:
    return value < needed * (1 - 1e-6)


def _outside(value: Num, figure: Figure) -> Truth:
    return _short(value, figure.min) | _short(figure.max, value)


def recommended(design: Design, role: Role) -> Figure:
    capacitors = design.part.capacitors
    figure = {"cin": capacitors.input, "cout": capacitors.output, "cfly": capacitors.flying}[role]
    return figure or capacitors.output


def working_voltage(design: Design, survey: Survey, role: Role) -> float:
    """The most that a capacitor holds in normal running. A flying one charges to the supply."""
    if role != "cout":
        return design.vin.high
    states = [state for state in survey.nominal if design.part.boost or state.point.running]
    return max((state.point.vout for state in states), default=design.vin.high)


def _advised_rating(design: Design, role: Role) -> tuple[float, str]:
    """A rating that the datasheet calls for whatever the working voltage, and its source."""
    pump, boost = design.part.pump, design.part.boost
    if role == "cout" and boost:
        rows = boost.cout_ratings
        index = leading(design.leds > row.leds for row in rows[:-1])
        return pick([row.voltage.min for row in rows], index), rows[0].voltage.source
    # An open LED drives a pump's output up to its protection level.
    if role == "cout" and pump and (fault := pump.vout_reset or pump.vout_clamp):
        return fault.typ, fault.source
    return 0.0, ""


def needed_rating(design: Design, survey: Survey, role: Role) -> float:
    volts, advised = working_voltage(design, survey, role), _advised_rating(design, role)[0]
    fitting = (rating for rating in _RATINGS if rating >= volts * _MARGIN and rating >= advised)
    return float(next(fitting, _RATINGS[-1]))


def capacitor_row(design: Design, survey: Survey, role: Role, name: str | None = None) -> Row:
    """A line of the bill of materials: the given capacitor, or else the one to fit."""
    farads = {"cin": design.cin, "cout": design.cout}.get(role, recommended(design, role).typ)
    volts = (role == "cout" and design.cout_rating) or needed_rating(design, survey, role)
    return {
        "role": name or role,
        "value": show(farads, FARAD, 6),
        "rating": f"{show(volts, VOLT)}, {listed(design.part.capacitors.dielectrics)}",
        "candidates": [],
        "value_f": farads,
        "rating_v": volts,
    }


def capacitor(
    design: Design,
    survey: Survey,
    role: Role,
    farads: float | None = None,
    rating: float | None = None,
    dielectric: str | None = None,
) -> list[Finding]:
    """Judge whatever is known of one capacitor."""
    figure, noun, found = recommended(design, role), _NOUNS[role], []
    if farads is not None and _short(farads, figure.min):
        message = (
            f"The {noun} is {show(farads, FARAD)}, under the recommended "
            f"{show(figure.min, FARAD)}. Fit {show(figure.typ, FARAD)}."
        )
        found.append(Finding("capacitor-value", "warning", message, figure.source, role))
    if rating is not None:
        volts = working_voltage(design, survey, role)
        advised, source = _advised_rating(design, role)
        if _short(rating, max(volts, advised)):
            severity: Severity = "error" if _short(rating, volts) else "warning"
            why = "the datasheet calls for" if design.part.boost else "an open LED can bring"
            against = f"the {show(advised, VOLT)} that {why}"
            if severity == "error":
                against = f"the {show(volts, VOLT)} across it"
            message = (
                f"The {noun} is rated {show(rating, VOLT)}, under {against}. "
                f"Fit one rated {show(needed_rating(design, survey, role), VOLT)} or more."
            )
            source = source or figure.source
            found.append(Finding("capacitor-rating", severity, message, source, f"{role}_rating"))
    good = design.part.capacitors.dielectrics
    # These hold their value over temperature at least as well as the recommended ones.
    if dielectric and dielectric.upper() not in (*good, "C0G", "NP0", "X8R", "X7S", "X6S"):
        message = (
            f"The {noun} is {dielectric}, which does not keep its capacitance as "
            f"{listed(good, 'and')} do. Fit {listed(good)}."
        )
        found.append(Finding("capacitor-dielectric", "warning", message, figure.source, role))
    return found


def breaches(design: Design, state: State) -> Iterator[tuple[str, Severity, Truth]]:
    """Where the design's own components break these rules, for arrays of states."""
    for role in ("cin", "cout"):
        figure = recommended(design, role)
        yield "capacitor-value", "warning", _short(getattr(design, role), figure.min)
    if (rating := design.cout_rating) is not None:
        yield "capacitor-rating", "error", _short(rating, state.point.vout)
        yield "capacitor-rating", "warning", _short(rating, _advised_rating(design, "cout")[0])
    if boost := design.part.boost:
        yield "inductor-value", "warning", _outside(design.inductor, boost.inductance)


def inductor(design: Design) -> list[Finding]:
    figure = design.part.need_boost().inductance
    if not _outside(design.inductor, figure):
        return []
    message = (
        f"The inductor is {show(design.inductor, HENRY)}, outside the datasheet's "
        f"{show(figure.min, HENRY)} to {show(figure.max, HENRY)}. The loop is compensated "
        f"inside the part; fit {show(figure.typ, HENRY)}."
    )
    return [Finding("inductor-value", "warning", message, figure.source, "inductor")]


def diode(
    design: Design, survey: Survey, volts: float | None, amperes: float | None = None
) -> list[Finding]:
    """A diode blocks the output voltage, and on average carries the LED current."""
    blocked = working_voltage(design, survey, "cout")
    carried = max(state.conditions.leds[0].current for state in survey.nominal)
    source, found = f"{design.part.name} Diode Selection", []
    if volts is not None and volts <= blocked:
        message = (
            f"The diode is rated {show(volts, VOLT)}, not over the {show(blocked, VOLT)} that it "
            "must block. Fit one that is rated higher."
        )
        found.append(Finding("diode-rating", "error", message, source))
    if amperes is not None and amperes < carried:
        message = (
            f"The diode is rated {show(amperes, AMPERE)}, under the {show(carried, AMPERE)} that "
            "it carries on average. Fit one that is rated higher."
        )
        found.append(Finding("diode-rating", "error", message, source))
    return found
