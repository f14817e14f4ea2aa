"""The limits on what a part is given: its supply, temperature, LEDs and control signal."""

from collections.abc import Callable, Iterator

from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.states import supply
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num, greatest, least, total
from ledcalc.parts.records import Figure
from ledcalc.values.units import NUMBER, VOLT, show


def range_limits(design: Design) -> Iterator[Limit[State]]:
    figures = design.part.limits
    yield from _within(
        figures.vin,
        rule="supply-range",
        subject="the supply",
        key="vin",
        lowest=supply,
        highest=supply,
        erratum_under="supply",
        unless_over="supply-absolute",
    )
    yield AtMost(
        rule="supply-absolute",
        subject="the supply",
        measure=supply,
        name="the absolute maximum",
        bound=figures.vin_absolute.max,
        unit=VOLT,
        source=figures.vin_absolute.source,
        remedy="This can destroy the part; lower it",
        key="vin",
    )
    yield from _within(
        figures.ambient,
        rule="ambient-range",
        subject="the ambient",
        key="ambient",
        lowest=lambda state: state.conditions.ambient,
        highest=lambda state: state.conditions.ambient,
    )
    if vf := figures.vf:
        yield from _within(
            vf,
            rule="vf-range",
            subject="the LED forward voltage",
            key="vf",
            lowest=lambda state: least(leds.lit_vf(vf.max) for leds in state.conditions.leds),
            highest=lambda state: greatest(leds.lit_vf(vf.min) for leds in state.conditions.leds),
        )


def _within(
    figure: Figure,
    *,
    rule: str,
    subject: str,
    key: str,
    lowest: Callable[[State], Num],
    highest: Callable[[State], Num],
    erratum_under: str = "",
    unless_over: str | None = None,
) -> Iterator[Limit[State]]:
    def remedy(_: State) -> str:
        return f"Keep it from {show(figure.min, figure.unit)} to {show(figure.max, figure.unit)}"

    yield AtLeast(
        rule=rule,
        subject=subject,
        measure=lowest,
        name="the minimum",
        bound=figure.min,
        unit=figure.unit,
        source=figure.source,
        remedy=remedy,
        key=key,
        erratum=erratum_under,
    )
    yield AtMost(
        rule=rule,
        subject=subject,
        measure=highest,
        name="the maximum",
        bound=figure.max,
        unit=figure.unit,
        source=figure.source,
        remedy=remedy,
        key=key,
        unless=unless_over,
    )


def led_count(design: Design) -> Limit[Design]:
    part = design.part
    if part.boost:
        return AtMost(
            rule="led-count",
            subject="the LED count",
            measure=lambda design: design.leds,
            name="the recommended maximum",
            bound=part.boost.series_leds.max,
            unit=NUMBER,
            source=part.boost.series_leds.source,
            remedy="Use fewer, or two strings",
            key="leds",
            severity="warning",
        )
    return AtMost(
        rule="led-count",
        subject="the LED count",
        measure=_pump_leds,
        name="the channel count",
        bound=part.channels,
        unit=NUMBER,
        source=f"{part.name} Features",
        remedy="Use fewer LEDs, or a part with more channels",
        key="leds",
    )


def _pump_leds(design: Design) -> Num:
    """Without `leds`, a bank that is off has none."""
    if "leds" in design.given or not design.part.registers:
        return design.leds
    return total(bank.fitted for bank in currents.banks(design))


def logic_limits(design: Design) -> Iterator[Limit[Design]]:
    enable = design.part.enable
    if design.logic is None:
        return
    yield AtLeast(
        rule="logic-low",
        subject="the logic level",
        measure=lambda design: design.logic,
        name=f"{enable.pin}'s minimum high level",
        bound=enable.high.min,
        unit=VOLT,
        source=enable.high.source,
        remedy="Add a level shifter",
        key="logic",
    )
    if enable.absolute:
        yield AtMost(
            rule="logic-absolute",
            subject="the logic level",
            measure=lambda design: design.logic,
            name=f"{enable.pin}'s absolute maximum",
            bound=enable.absolute.max,
            unit=VOLT,
            source=enable.absolute.source,
            remedy="Add a divider or a level shifter",
            key="logic",
        )
    if margin := enable.above_vin:
        yield AtMost(
            rule="logic-absolute",
            subject="the logic level",
            measure=lambda design: design.logic,
            name=f"{enable.pin}'s absolute maximum (VIN + {show(margin.max, VOLT)})",
            bound=lambda design: design.vin.low + margin.max,
            unit=VOLT,
            source=margin.source,
            remedy="Add a divider or a level shifter",
            key="logic",
        )
