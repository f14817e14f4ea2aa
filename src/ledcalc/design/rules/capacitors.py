"""The rules for a capacitor: its value, rating, dielectric and loss under DC bias."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ledcalc.design import capacitors
from ledcalc.design.capacitors import NOUNS, Role, recommended, working_voltage
from ledcalc.design.document import Design
from ledcalc.design.rules.outcome import Outcome
from ledcalc.design.survey import Survey
from ledcalc.errors import listed
from ledcalc.model import capacitor as capacitor_model
from ledcalc.model.numeric import Num, Truth, both, maximum, negate, total
from ledcalc.values.units import FARAD, VOLT, show

# These hold their value over temperature at least as well as the recommended ones.
_STABLE_DIELECTRICS = ("C0G", "NP0", "X8R", "X7S", "X6S")
# The recommended values are marked values, and the datasheets' own circuits lose some too.
_LEAST_UNDER_BIAS = 1 / 3


class Capacitor(NamedTuple):
    """What is known of a capacitor; None is not known."""

    farads: float | None = None
    rating: float | None = None
    dielectric: str | None = None
    case: str | None = None


def is_under(value: Num, needed: Num) -> Truth:
    return value < needed * (1 - 1e-6)


def outcomes(design: Design, survey: Survey, role: Role, known: Capacitor) -> Iterator[Outcome]:
    figure, noun = recommended(design, role), NOUNS[role]
    farads, rating, dielectric, case = known
    if case:
        yield bias_outcome(design, survey, role, [known])
    if farads is not None:
        yield Outcome(
            "capacitor-value",
            "warning",
            is_under(farads, figure.min),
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


def bias_outcome(
    design: Design, survey: Survey, role: Role, parallel: Sequence[Capacitor]
) -> Outcome:
    """Whether capacitors in parallel, each with a case, have too little left under DC bias."""
    figure, volts = recommended(design, role), capacitors.highest_voltage(design, survey, role)
    default, usual = capacitors.marked_value(design, role), capacitors.rating(design, role, volts)
    parts = [
        (default if farads is None else farads, case, usual if rating is None else rating)
        for farads, rating, _, case in parallel
        if case
    ]
    estimates = [capacitor_model.effective(*part, volts) for part in parts]
    low, typical, high = (total(column) for column in zip(*estimates, strict=True))

    def message() -> str:
        farads, case, rating = max(parts)
        better = max(farads, figure.min)
        enough = capacitor_model.smallest_case(better, rating, volts, figure.min / 2)
        remedy = f"Fit {show(better, FARAD)} in {enough}" if enough else "Fit several in parallel"
        return (
            f"The {NOUNS[role]}, {show(farads, FARAD)} in {case}, keeps only about "
            f"{show(typical, FARAD, 2)} at {show(volts, VOLT, 3)} ({show(low, FARAD, 2)} to "
            f"{show(high, FARAD, 2)}), under a third of the recommended {show(figure.min, FARAD)}. "
            f"{remedy}, or check the maker's curve."
        )

    too_little = high < figure.min * _LEAST_UNDER_BIAS
    return Outcome("capacitor-bias", "warning", too_little, message, figure.source, f"{role}_case")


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

    overloaded = is_under(rating, working)
    yield Outcome(
        "capacitor-rating", "error", overloaded, lambda: message(working, "across it"), source, key
    )
    highest = capacitors.highest_voltage(design, survey, role, stacked=True)

    def advice() -> str:
        if highest > advised:
            return message(highest, "across it at full scale, with tolerances")
        from_table = design.part.boost and not capacitors.open_circuit_voltage(design)
        return message(
            advised, f"that {'the datasheet calls for' if from_table else 'an open LED can cause'}"
        )

    yield Outcome(
        "capacitor-rating",
        "warning",
        both(is_under(rating, maximum(advised, highest)), negate(overloaded)),
        advice,
        source,
        key,
    )
