"""The limits on a part's surroundings and operating point. Each measures a State."""

from collections.abc import Callable, Iterator

from ledcalc.design.document import Design
from ledcalc.design.rules.boost import boost_limits
from ledcalc.design.rules.bounds import maximum, supply, while_running
from ledcalc.design.rules.limit import Limit
from ledcalc.design.rules.pump import pump_limits
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num, greatest, least
from ledcalc.parts.records import Figure
from ledcalc.values.units import NUMBER, VOLT, show


def limits(design: Design) -> Iterator[Limit]:
    part = design.part

    def cooling(state: State) -> str:
        # A switching boost's currents rise as its supply falls.
        if part.boost and state.conditions.vin < state.point.linear_vin:
            return "Lower the current or the ambient, or raise the supply"
        return "Lower the current, the supply or the ambient"

    yield from surroundings(design)
    yield while_running(
        part,
        "junction-max",
        "the junction",
        lambda state: state.point.junction,
        part.limits.junction,
        cooling,
    )._replace(key="ambient")
    if part.pump:
        yield from pump_limits(part, part.pump)
    if part.boost:
        yield from boost_limits(design, part.boost)


def _between(
    key: str,
    rule: str,
    subject: str,
    figure: Figure,
    lowest: Callable[[State], Num],
    highest: Callable[[State], Num],
) -> tuple[Limit, Limit]:
    remedy = f"Keep it from {show(figure.min, figure.unit)} to {show(figure.max, figure.unit)}"
    over = maximum(rule, subject, highest, figure, remedy)._replace(key=key)
    return over._replace(measure=lowest, side="under", bound=figure.min, name="the minimum"), over


def _ambient(state: State) -> Num:
    return state.conditions.ambient


def surroundings(design: Design) -> Iterator[Limit]:
    """The limits that read only a state's conditions."""
    part, figures = design.part, design.part.limits
    under, over = _between("vin", "supply-range", "the supply", figures.vin, supply, supply)
    yield under._replace(erratum="supply")
    yield over._replace(unless="supply-absolute")
    remedy = "This can destroy the part; lower it"
    yield maximum("supply-absolute", "the supply", supply, figures.vin_absolute, remedy)._replace(
        key="vin"
    )
    yield from _between(
        "ambient", "ambient-range", "the ambient", figures.ambient, _ambient, _ambient
    )
    if vf := figures.vf:
        yield from _between(
            "vf",
            "vf-range",
            "the LED forward voltage",
            vf,
            lambda state: least(group.lit_vf(vf.max) for group in state.conditions.leds),
            lambda state: greatest(group.lit_vf(vf.min) for group in state.conditions.leds),
        )
    if part.boost:
        remedy = "Use fewer, or two strings"
        count = maximum(
            "led-count", "the LED count", lambda _: design.leds, part.boost.series_leds, remedy
        )
        yield count._replace(key="leds", severity="warning", name="the recommended maximum")
    else:
        yield Limit(
            rule="led-count",
            subject="the LED count",
            measure=lambda _: design.leds,
            side="over",
            bound=part.channels,
            name="the channel count",
            unit=NUMBER,
            source=f"{part.name} Features",
            remedy="Use fewer LEDs, or a part with more channels",
            key="leds",
        )
    if design.logic is not None:
        yield from logic_limits(design)


def logic_limits(design: Design) -> Iterator[Limit]:
    enable = design.part.enable
    low = Limit(
        rule="logic-low",
        subject="the logic level",
        measure=lambda _: design.logic,
        side="under",
        bound=enable.high.min,
        name=f"{enable.pin}'s least high level",
        unit=VOLT,
        source=enable.high.source,
        remedy="Add a level shifter",
        key="logic",
    )
    yield low
    high = low._replace(
        rule="logic-absolute",
        side="over",
        name=f"{enable.pin}'s absolute maximum",
        remedy="Add a divider or a level shifter",
    )
    if enable.absolute:
        yield high._replace(bound=enable.absolute.max, source=enable.absolute.source)
    if margin := enable.above_vin:
        yield high._replace(
            bound=lambda state: state.conditions.vin + margin.max,
            name=f"{high.name} (VIN + {show(margin.max, VOLT)})",
            source=margin.source,
        )
