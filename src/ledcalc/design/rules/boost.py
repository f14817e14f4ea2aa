"""The limits on a boost converter's operating point."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.rules.bounds import maximum, supply, while_running
from ledcalc.design.rules.limit import Limit
from ledcalc.model.numeric import negate
from ledcalc.parts.records import Boost
from ledcalc.values.units import VOLT


def boost_limits(design: Design, boost: Boost) -> Iterator[Limit]:
    part = design.part
    peak = while_running(
        part,
        "peak-current",
        "the inductor's peak",
        lambda state: state.point.peak,
        boost.current_limit,
        "Use a larger inductor, less current or fewer LEDs",
    )._replace(
        bound=lambda state: state.conditions.stage.current_limit,
        name="the switch's least current limit",
        key="inductor",
    )
    yield peak
    if design.isat is not None:
        yield peak._replace(
            rule="inductor-saturation",
            bound=design.isat,
            name="its saturation current",
            source="the inductor's isat",
            remedy="Fit an inductor that is rated higher",
            key="isat",
        )
    yield while_running(
        part,
        "duty-max",
        "the duty cycle",
        lambda state: state.point.duty * 100,
        boost.duty,
        "Raise the supply, or use fewer LEDs",
    )._replace(key="vin")
    yield maximum(
        "switch-voltage",
        "the SW pin",
        lambda state: state.point.switch_voltage,
        boost.switch_absolute,
        "Use fewer LEDs in series",
    )._replace(name="the absolute maximum", key="leds")
    yield Limit(
        rule="linear-operation",
        subject="the supply",
        measure=supply,
        side="over",
        bound=lambda state: state.point.linear_vin,
        name="the string and diode voltage",
        unit=VOLT,
        source="assumed: documented for the LT1932, and not for this part",
        remedy="Switching stops and the LED pin burns the excess; test it, or add an LED",
        key="vin",
        severity="warning",
    )
    yield Limit(
        rule="dropout",
        subject="the supply",
        measure=supply,
        side="under",
        bound=lambda state: state.point.least_vin,
        name="the dropout voltage",
        unit=VOLT,
        source=boost.switch[0].resistance.source,
        remedy="No duty cycle delivers this power; raise the supply, or lower the load or dcr",
        key="vin",
        when=lambda state: negate(state.point.running | state.conditions.open_led),
    )
