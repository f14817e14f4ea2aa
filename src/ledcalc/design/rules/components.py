"""The rules for the inductor, the diode and the capacitors."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ledcalc.design.components import capacitors
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.rules.outcome import CURRENT, LOAD, Inputs, Outcome
from ledcalc.errors import listed
from ledcalc.model import capacitor as capacitor_model
from ledcalc.model.numeric import Num, Truth, both, either, greatest, maximum, negate, total
from ledcalc.parts.circuit import Role
from ledcalc.values.units import AMPERE, FARAD, HENRY, VOLT, show

# These hold their value over temperature at least as well as the recommended ones.
_STABLE_DIELECTRICS = ("C0G", "NP0", "X8R", "X7S", "X6S")
SMALL_CASES = ("01005", "0201")  # these keep no more than the smallest case that is modelled
# The recommended values are marked values, and the datasheets' own circuits lose some too.
_LEAST_UNDER_BIAS = 1 / 3
_OVER_THE_MOST = 2  # assumed: a ceramic on an output may keep only half of its marked value


class Capacitor(NamedTuple):
    """What is known of a capacitor; None is not known."""

    farads: float | None = None
    rating: float | None = None
    dielectric: str | None = None
    case: str | None = None


def is_under(value: Num, needed: Num) -> Truth:
    return value < needed * (1 - 1e-6)


def outcomes(design: Design, survey: Survey) -> Iterator[Outcome]:
    """The rules for the components that the design gives. `picks` judges those of a library."""
    for role in design.circuit.roles.values():
        if role.kind == "inductor":
            yield _inductor_value(design)
        elif role.kind == "capacitor" and not design.picked(role.name):
            farads, rating, case = capacitors.given(design, role)
            yield from capacitor_outcomes(
                design, survey, role, Capacitor(farads, rating, case=case)
            )


def _voltage_inputs(role: Role) -> Inputs:
    if role.stress == "none":
        return ()
    return ("vin",) if role.stress == "supply-voltage" else LOAD


def capacitor_outcomes(
    design: Design, survey: Survey, role: Role, known: Capacitor
) -> Iterator[Outcome]:
    figure, noun = design.recommended(role.name), capacitors.noun(role)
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
            role.key,
            inputs=(),
        )
    if farads is not None and "max" in figure.stated and "max" not in figure.information_only:
        yield Outcome(
            "capacitor-value",
            "warning",
            is_under(figure.max * _OVER_THE_MOST, farads),
            lambda: (
                f"The {noun} is {show(farads, FARAD)}, far over the recommended maximum of "
                f"{show(figure.max, FARAD)}. Fit {show(figure.typ, FARAD)}."
            ),
            figure.source,
            role.key,
            inputs=(),
        )
    if rating is not None:
        yield from _rating_outcomes(design, survey, role, rating)
        yield from _open_led_outcomes(design, role, rating)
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
            role.key,
            inputs=(),
        )


def bias_outcome(
    design: Design, survey: Survey, role: Role, parallel: Sequence[Capacitor]
) -> Outcome:
    """Check that capacitors in parallel, each with a case, keep enough under DC bias."""
    figure, volts = design.recommended(role.name), capacitors.highest_voltage(design, survey, role)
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
            f"The {capacitors.noun(role)}, {show(farads, FARAD)} in {case}, keeps only about "
            f"{show(typical, FARAD, 2)} at {show(volts, VOLT, 3)} ({show(low, FARAD, 2)} to "
            f"{show(high, FARAD, 2)}), under a third of the recommended {show(figure.min, FARAD)}. "
            f"{remedy}, or check the maker's curve."
        )

    too_little = high < figure.min * _LEAST_UNDER_BIAS
    return Outcome(
        "capacitor-bias",
        "warning",
        too_little,
        message,
        figure.source,
        f"{role.key}_case",
        _voltage_inputs(role),
    )


def may_fail_at(design: Design, role: Role, volts: Num) -> Truth:
    """Whether the design's own capacitor might break a rule at any voltage up to `volts`."""
    _, rating, case = capacitors.given(design, role)
    found = False if rating is None else is_under(rating, volts)
    if case:  # of the ratings that the design may get, the lowest keeps the least
        lowest = capacitors.rating(design, role, 0.0)
        left = capacitor_model.effective(capacitors.marked_value(design, role), case, lowest, volts)
        found = either(found, left.high < design.recommended(role.name).min * _LEAST_UNDER_BIAS)
    return found


def _rating_outcomes(
    design: Design, survey: Survey, role: Role, rating: float
) -> Iterator[Outcome]:
    working, advice = (
        capacitors.working_voltage(design, survey, role),
        capacitors.advice(design, role),
    )
    source = advice.source if advice else design.recommended(role.name).source
    key, inputs = f"{role.key}_rating", _voltage_inputs(role)

    def message(volts: float, reason: str) -> str:
        needed = capacitors.needed_rating(design, survey, role)
        return (
            f"The {capacitors.noun(role)} is rated {show(rating, VOLT)}, under the "
            f"{show(volts, VOLT)} {reason}. Fit one rated {show(needed, VOLT)} or more."
        )

    overloaded = is_under(rating, working)
    yield Outcome(
        "capacitor-rating",
        "error",
        overloaded,
        lambda: message(working, "across it"),
        source,
        key,
        inputs,
    )
    highest = capacitors.highest_voltage(design, survey, role, stacked=True)

    def warning() -> str:
        if advice is None or highest > advice.volts:
            return message(highest, "across it at full scale, with tolerances")
        return message(advice.volts, f"that {advice.reason()}")

    needed = maximum(advice.volts, highest) if advice else highest
    yield Outcome(
        "capacitor-rating",
        "warning",
        both(is_under(rating, needed), negate(overloaded)),
        warning,
        source,
        key,
        inputs,
    )


def _open_led_outcomes(design: Design, role: Role, rating: Num) -> Iterator[Outcome]:
    """Check a diode's or a capacitor's rating against the output with the LEDs unplugged."""
    if unplugged := capacitors.open_led(design, role):
        yield Outcome(
            "open-led-rating",
            "warning",
            is_under(rating, unplugged.volts),
            lambda: (
                f"The {capacitors.noun(role)} is rated {show(rating, VOLT)}, under the "
                f"{show(unplugged.volts, VOLT)} that the output can reach if the LEDs are open or "
                "unplugged. Fit one that is rated higher"
                + (", or add a Zener clamp (--zener)." if design.zener is None else ".")
            ),
            unplugged.source,
            f"{role.key}_rating" if role.key else None,
            inputs=(),
            unless=f"{role.kind}-rating",
            erratum="open-led" if role.kind == "diode" else "",
        )


def _inductor_value(design: Design) -> Outcome:
    figure, henries = design.recommended("inductor"), design.inductor

    def message() -> str:
        usual, text = show(figure.typ, HENRY), f"The inductor is {show(henries, HENRY)},"
        if figure.min == figure.max:
            return f"{text} but the datasheet gives only {usual}. Fit that, or test the loop."
        ends = [show(end, HENRY) for end in (figure.min, figure.max)]
        reason = (
            "can be unstable"
            if "ccomp" in design.circuit.roles
            else "is compensated inside the part"
        )
        text += f" outside the datasheet's {ends[0]} to {ends[1]}."
        return f"{text} The loop {reason}; fit {usual}."

    return Outcome(
        "inductor-value",
        "warning",
        either(is_under(henries, figure.min), is_under(figure.max, henries)),
        message,
        figure.source,
        "inductor",
        ("inductor",),
    )


def diode_voltage(design: Design, survey: Survey, stacked: bool = True) -> Num:
    """The most that the diode must block."""
    working = capacitors.highest_voltage(design, survey, design.circuit.roles["diode"], stacked)
    return maximum(working, stage_of(design).open_voltage())


def diode_current(survey: Survey) -> Num:
    """The diode's mean current, which is that of all strings at full scale."""
    return greatest(state.conditions.leds[0].current for state in survey.at_full_scale().nominal)


def diode_outcomes(
    design: Design, survey: Survey, volts: float | None, amperes: float | None = None
) -> Iterator[Outcome]:
    """Check a diode's ratings against what it blocks and what it carries."""
    nominal, worst = (diode_voltage(design, survey, stacked) for stacked in (False, True))
    carried = diode_current(survey)
    source = design.part.cite("Diode Selection")
    if volts is not None:

        def message(blocked: float, case: str = "") -> str:
            return (
                f"The diode is rated {show(volts, VOLT)}, not over the {show(blocked, VOLT)} that "
                f"it must block{case}. Fit one that is rated higher."
            )

        error = Outcome(
            "diode-rating", "error", volts <= nominal, lambda: message(nominal), source, inputs=LOAD
        )
        yield error
        yield error._replace(
            severity="warning",
            broken=both(volts <= worst, volts > nominal),
            message=lambda: message(worst, " with tolerances stacked"),
        )
        yield from _open_led_outcomes(design, design.circuit.roles["diode"], volts)
    if amperes is not None:
        yield Outcome(
            "diode-rating",
            "error",
            amperes < carried,
            lambda: (
                f"The diode is rated {show(amperes, AMPERE)}, under the {show(carried, AMPERE)} "
                "that it carries on average. Fit one that is rated higher."
            ),
            source,
            inputs=CURRENT,
        )
