"""The rule for a boost's Zener clamp, and the clamp to suggest. Keys may hold arrays."""

from collections.abc import Iterator

from ledcalc.design.components import capacitors, clamp
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import OpenLed, Survey
from ledcalc.design.rules.limit import AtMost
from ledcalc.design.rules.outcome import CURRENT, LOAD, Outcome
from ledcalc.findings.record import Finding
from ledcalc.model.boost import diode_drop
from ledcalc.model.conditions import State
from ledcalc.model.numeric import Num, both, negate
from ledcalc.parts.records import Boost
from ledcalc.values import eseries
from ledcalc.values.units import VOLT, WATT, plain, show

RULE = "zener-clamp"
SOURCE = f"the design's zener, with an assumed tolerance of {plain(clamp.TOLERANCE * 100)}%"
_SMALL_WATTS = 0.5  # assumed: the most that the common small Zeners are rated for
_ROOM = 1.1  # assumed: a Zener leaks below its voltage, and a cold LED needs more


def own_protection(boost: Boost) -> OpenLed | None:
    """The most that the chip itself lets the output reach, if that is known."""
    figure = boost.open_output or boost.over_voltage
    if figure and figure.stated != ("min",):
        return OpenLed(figure.max, figure.source)
    # A chip with an LED pin may protect itself in another way than by a threshold.
    if boost.open_protection and (figure or not boost.led_pin):
        source = "assumed: no highest threshold is given, so the most that the SW pin stands"
        return OpenLed(boost.switch_absolute.max, source)
    return None


def _tolerance(state: State) -> float:
    """The Zener's tolerance in a state with tolerances stacked, or else 0."""
    stage = state.conditions.stage
    return clamp.TOLERANCE if stage and stage.worst_switch else 0.0


def _open_switch(design: Design, boost: Boost, tolerance: float) -> Num:
    """Return the SW pin's voltage when the LEDs are open and the Zener conducts."""
    return clamp.open_output(design, tolerance) + diode_drop(boost, design.diode_vf)


def outcomes(design: Design, boost: Boost, survey: Survey) -> Iterator[Outcome]:
    """Check that the Zener is off in normal work, and protects the chip when the LEDs are open."""
    if (zener := design.zener) is None:
        return

    def remedy(_: State) -> str:
        volts = suggested(design, boost, survey)
        return f"Fit a Zener of {show(volts, VOLT)}" if volts else _none_fits(design)

    yield from AtMost[State](
        rule=RULE,
        subject="the voltage across the Zener",
        measure=lambda state: clamp.working_voltage(design, state),
        name="its breakdown voltage",
        bound=lambda state: zener * (1 - _tolerance(state)),
        unit=VOLT,
        source=SOURCE,
        remedy=lambda state: f"It takes the LEDs' current. {remedy(state)}",
        key="zener",
        inputs=LOAD,
    ).outcomes(*survey)
    idle = False
    if own := own_protection(boost):
        idle = clamp.open_output(design, -clamp.TOLERANCE) > own.volts
        text = f"The chip's own protection acts first, at up to {show(own.volts, VOLT)}, so the "
        text += "Zener does nothing. Leave it out, or fit a lower one."
        yield Outcome(RULE, "note", idle, lambda: text, own.source, "zener", ())
    else:
        yield from AtMost[State](
            rule=RULE,
            subject="the open-LED SW voltage",
            measure=lambda state: _open_switch(design, boost, _tolerance(state)),
            name="the absolute maximum",
            bound=boost.switch_absolute.max,
            unit=VOLT,
            source=boost.switch_absolute.source,
            remedy=remedy,
            key="zener",
            inputs=(),
        ).outcomes(survey.nominal[:1], survey.stacked[:1])
    watts = clamp.watts(design)
    yield Outcome(
        RULE,
        "note",
        both(watts > _SMALL_WATTS, negate(idle)),
        lambda: (
            f"With the LEDs open the Zener dissipates up to {show(watts, WATT, 3)}, more than the "
            f"{show(_SMALL_WATTS, WATT)} of a small one. Fit one that is rated for it."
        ),
        SOURCE,
        "zener",
        CURRENT,
    )


def suggested(design: Design, boost: Boost, survey: Survey) -> float | None:
    """A standard voltage that keeps the rule, with room over the LEDs if there is any."""
    working = max(clamp.working_voltage(design, state) for states in survey for state in states)
    least, own = max(working / (1 - clamp.TOLERANCE), 2.0), own_protection(boost)

    def protects(volts: float) -> bool:
        trial = design.replace(zener=volts)
        if own:
            return bool(clamp.open_output(trial, -clamp.TOLERANCE) <= own.volts)
        return bool(_open_switch(trial, boost, clamp.TOLERANCE) <= boost.switch_absolute.max)

    return next(filter(protects, (eseries.at_least("E24", least * x) for x in (_ROOM, 1))), None)


def _none_fits(design: Design) -> str:
    text = "No standard Zener lies between the LEDs' voltage and the chip's limit"
    return text + ("; use fewer LEDs in series" if design.leds > 1 else "")


def unprotected_notes(design: Design, boost: Boost, survey: Survey) -> Iterator[Finding]:
    """A note if nothing limits the output when the LEDs are open."""
    if design.zener is not None or boost.open_protection or own_protection(boost):
        return
    advice = _none_fits(design)
    if volts := suggested(design, boost, survey):
        advice = f"If they can be unplugged, add a Zener clamp: --zener {plain(volts)}"
        trial = design.replace(zener=volts)
        if design.cout_rating is not None and design.cout_rating < clamp.open_output(trial):
            rating = capacitors.needed_rating(trial, survey, design.circuit.roles["cout"])
            advice += f" --cout-rating {plain(rating)}"
    message = f"The {design.part.name} has no protection, so open LEDs can destroy it. {advice}."
    yield Finding(RULE, "note", message, design.part.cite("Open-Circuit Protection"), "zener")
