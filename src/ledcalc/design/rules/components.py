"""The rules for the capacitors, the inductor and the diode."""

from collections.abc import Iterator

from ledcalc.design import capacitors
from ledcalc.design.document import Design
from ledcalc.design.rules import capacitors as capacitor_rules
from ledcalc.design.rules.capacitors import Capacitor, is_under
from ledcalc.design.rules.outcome import Outcome
from ledcalc.design.survey import Survey
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import either
from ledcalc.values.units import AMPERE, HENRY, VOLT, show


def outcomes(design: Design, survey: Survey) -> Iterator[Outcome]:
    """The rules for the components that the design gives."""
    if design.part.boost:
        yield _inductor_value(design)
    cin = Capacitor(Design.cin.given(design), case=design.cin_case)
    cout = Capacitor(Design.cout.given(design), design.cout_rating, case=design.cout_case)
    yield from capacitor_rules.outcomes(design, survey, "cin", cin)
    yield from capacitor_rules.outcomes(design, survey, "cout", cout)


def _inductor_value(design: Design) -> Outcome:
    figure, henries = design.part.need_boost().inductance, design.inductor
    return Outcome(
        "inductor-value",
        "warning",
        either(is_under(henries, figure.min), is_under(figure.max, henries)),
        lambda: (
            f"The inductor is {show(henries, HENRY)}, outside the datasheet's "
            f"{show(figure.min, HENRY)} to {show(figure.max, HENRY)}. The loop is compensated "
            f"inside the part; fit {show(figure.typ, HENRY)}."
        ),
        figure.source,
        "inductor",
    )


def diode_voltage(design: Design, survey: Survey, stacked: bool = True) -> float:
    working = capacitors.highest_voltage(design, survey, "cout", stacked)
    return float(max(working, capacitors.open_circuit_voltage(design)))


def diode(
    design: Design, survey: Survey, volts: float | None, amperes: float | None = None
) -> list[Finding]:
    """A diode blocks the output voltage, and on average carries the LED current."""
    nominal, worst = (diode_voltage(design, survey, stacked) for stacked in (False, True))
    carried = max(state.conditions.leds[0].current for state in survey.at_full_scale().nominal)
    source, found = f"{design.part.name} Diode Selection", []
    if volts is not None and volts <= worst:
        is_error = volts <= nominal
        message = (
            f"The diode is rated {show(volts, VOLT)}, not over the "
            f"{show(nominal if is_error else worst, VOLT)} that it must block"
            f"{'' if is_error else ' with tolerances stacked'}. Fit one that is rated higher."
        )
        found.append(Finding("diode-rating", "error" if is_error else "warning", message, source))
    if amperes is not None and amperes < carried:
        message = (
            f"The diode is rated {show(amperes, AMPERE)}, under the {show(carried, AMPERE)} that "
            "it carries on average. Fit one that is rated higher."
        )
        found.append(Finding("diode-rating", "error", message, source))
    return found
