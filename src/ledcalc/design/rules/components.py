"""The rules for the capacitors, the inductor and the diode."""

from collections.abc import Iterator

from ledcalc.design import capacitors
from ledcalc.design.capacitors import NOUNS
from ledcalc.design.capacitors import Role as Role
from ledcalc.design.capacitors import recommended as recommended
from ledcalc.design.capacitors import working_voltage as working_voltage
from ledcalc.design.document import Design
from ledcalc.design.rules import outcome
from ledcalc.design.rules.outcome import Outcome
from ledcalc.design.survey import Survey
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import Num, Truth, both, either, maximum, negate
from ledcalc.values.units import AMPERE, FARAD, HENRY, VOLT, show

# These hold their value over temperature at least as well as the recommended ones.
_STABLE_DIELECTRICS = ("C0G", "NP0", "X8R", "X7S", "X6S")


def outcomes(design: Design, survey: Survey) -> Iterator[Outcome]:
    """The rules for the components that the design gives."""
    if design.part.boost:
        yield _inductor_value(design)
    yield from _capacitor_outcomes(design, survey, "cin", Design.cin.given(design))
    yield from _capacitor_outcomes(
        design, survey, "cout", Design.cout.given(design), design.cout_rating
    )


def capacitor(
    design: Design,
    survey: Survey,
    role: Role,
    farads: float | None = None,
    rating: float | None = None,
    dielectric: str | None = None,
) -> list[Finding]:
    """Judge whatever is known of one capacitor on a board."""
    found = _capacitor_outcomes(design, survey, role, farads, rating, dielectric)
    return outcome.findings(design.part, found)


def _is_under(value: Num, needed: Num) -> Truth:
    return value < needed * (1 - 1e-6)


def _capacitor_outcomes(
    design: Design,
    survey: Survey,
    role: Role,
    farads: float | None = None,
    rating: float | None = None,
    dielectric: str | None = None,
) -> Iterator[Outcome]:
    figure, noun = recommended(design, role), NOUNS[role]
    if farads is not None:
        yield Outcome(
            "capacitor-value",
            "warning",
            _is_under(farads, figure.min),
            lambda: (
                f"The {noun} is {show(farads, FARAD)}, under the recommended "
                f"{show(figure.min, FARAD)}. Fit {show(figure.typ, FARAD)}."
            ),
            figure.source,
            role,
        )
    if rating is not None:
        yield from _rating_outcomes(design, survey, role, rating)
    if dielectric:
        good = design.part.capacitors.dielectrics
        yield Outcome(
            "capacitor-dielectric",
            "warning",
            dielectric.upper() not in (*good, *_STABLE_DIELECTRICS),
            lambda: (
                f"The {noun} is {dielectric}, which does not keep its capacitance as "
                f"{listed(good, 'and')} do. Fit {listed(good)}."
            ),
            figure.source,
            role,
        )


def _rating_outcomes(
    design: Design, survey: Survey, role: Role, rating: float
) -> Iterator[Outcome]:
    working = working_voltage(design, survey, role)
    advised, source = capacitors.advised_rating(design, role)
    source, key = source or recommended(design, role).source, f"{role}_rating"

    def message(volts: float, reason: str) -> str:
        needed = capacitors.needed_rating(design, survey, role)
        return (
            f"The {NOUNS[role]} is rated {show(rating, VOLT)}, under the {show(volts, VOLT)} "
            f"{reason}. Fit one rated {show(needed, VOLT)} or more."
        )

    overloaded = _is_under(rating, working)
    yield Outcome(
        "capacitor-rating", "error", overloaded, lambda: message(working, "across it"), source, key
    )
    highest = capacitors.highest_voltage(design, survey, role)

    def advice() -> str:
        if highest > advised:
            return message(highest, "across it at full scale")
        from_table = design.part.boost and not capacitors.open_circuit_voltage(design)
        return message(
            advised, f"that {'the datasheet calls for' if from_table else 'an open LED can bring'}"
        )

    yield Outcome(
        "capacitor-rating",
        "warning",
        both(_is_under(rating, maximum(advised, highest)), negate(overloaded)),
        advice,
        source,
        key,
    )


def _inductor_value(design: Design) -> Outcome:
    figure, henries = design.part.need_boost().inductance, design.inductor
    return Outcome(
        "inductor-value",
        "warning",
        either(_is_under(henries, figure.min), _is_under(figure.max, henries)),
        lambda: (
            f"The inductor is {show(henries, HENRY)}, outside the datasheet's "
            f"{show(figure.min, HENRY)} to {show(figure.max, HENRY)}. The loop is compensated "
            f"inside the part; fit {show(figure.typ, HENRY)}."
        ),
        figure.source,
        "inductor",
    )


def diode_voltage(design: Design, survey: Survey) -> float:
    working = capacitors.highest_voltage(design, survey, "cout")
    return float(max(working, capacitors.open_circuit_voltage(design)))


def diode(
    design: Design, survey: Survey, volts: float | None, amperes: float | None = None
) -> list[Finding]:
    """A diode blocks the output voltage, and on average carries the LED current."""
    blocked = diode_voltage(design, survey)
    carried = max(state.conditions.leds[0].current for state in survey.at_full_scale().nominal)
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
