"""The limits on a boost converter's operating point."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.states import is_running, place, supply
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import either, negate
from ledcalc.parts.records import Boost
from ledcalc.values.units import AMPERE, PERCENT, VOLT


def boost_limits(design: Design, boost: Boost) -> Iterator[Limit[State]]:
    part = design.part
    yield AtMost(
        rule="peak-current",
        subject="the inductor's peak",
        measure=lambda state: state.boost.peak,
        name="the switch's minimum current limit",
        bound=lambda state: state.stage.current_limit,
        unit=AMPERE,
        source=boost.current_limit.source,
        remedy=lambda _: _peak_remedy(design),
        key="inductor",
        when=is_running,
        where=place(part),
    )
    if design.isat is not None:
        yield AtMost(
            rule="inductor-saturation",
            subject="the inductor's peak",
            measure=lambda state: state.boost.peak,
            name="its saturation current",
            bound=design.isat,
            unit=AMPERE,
            source="the inductor's isat",
            remedy="Fit an inductor with a higher rating",
            key="isat",
            when=is_running,
            where=place(part),
        )
    if design.isat is not None and (advised := boost.inductor_current):
        yield AtLeast(
            rule="inductor-saturation",
            subject="the inductor's saturation current",
            measure=lambda _: design.isat,
            name="the recommended minimum",
            bound=advised.min,
            unit=AMPERE,
            source=advised.source,
            remedy="Fit an inductor with a higher rating",
            key="isat",
            severity="warning",
            unless="inductor-saturation",
        )
    yield AtMost(
        rule="duty-max",
        subject="the duty cycle",
        measure=lambda state: state.boost.duty * 100,
        name="the maximum",
        bound=boost.duty.max,
        unit=PERCENT,
        source=boost.duty.source,
        remedy="Raise the supply, or use fewer LEDs",
        key="vin",
        when=is_running,
        where=place(part),
    )
    yield AtMost(
        rule="switch-voltage",
        subject="the SW pin",
        measure=lambda state: state.boost.switch_voltage,
        name="the absolute maximum",
        bound=boost.switch_absolute.max,
        unit=VOLT,
        source=boost.switch_absolute.source,
        remedy="Use fewer LEDs in series",
        key="leds",
    )
    if not boost.linear_is_documented:
        yield AtMost(
            rule="linear-operation",
            subject="the supply",
            measure=supply,
            name="the string and diode voltage",
            bound=lambda state: state.boost.linear_vin,
            unit=VOLT,
            source="assumed: documented for the LT1932, and not for this part",
            remedy="Switching stops and the LED pin drops the excess; test it, or add an LED",
            key="vin",
            severity="warning",
        )
    yield AtLeast(
        rule="dropout",
        subject="the supply",
        measure=supply,
        name="the dropout voltage",
        bound=lambda state: state.boost.least_vin,
        unit=VOLT,
        source=boost.switch[0].resistance.source,
        remedy="No duty cycle delivers this power; raise the supply, or lower the load or dcr",
        key="vin",
        when=lambda state: negate(either(state.boost.running, state.conditions.open_led)),
    )


def _peak_remedy(design: Design) -> str:
    from ledcalc.design.inductors import larger_is_better  # it applies these limits itself

    if larger_is_better(design):
        return "Use a larger inductor, less current or fewer LEDs"
    return "Raise the supply, or use less current or fewer LEDs"
