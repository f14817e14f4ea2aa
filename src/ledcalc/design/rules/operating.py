"""The limits on a part's surroundings and operating point. Each measures a State."""

from collections.abc import Callable, Iterator

from ledcalc.design.document import Design
from ledcalc.design.rules.limit import Limit
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num, greatest, least, negate
from ledcalc.model.pump import thermal_lit_share
from ledcalc.parts.records import Boost, Figure, Part, Pump
from ledcalc.values.units import CELSIUS, NUMBER, VOLT, plain, show


def limits(design: Design) -> Iterator[Limit]:
    part = design.part
    yield from surroundings(design)
    yield _while_running(
        part,
        "junction-max",
        "the junction",
        lambda state: state.point.junction,
        part.limits.junction,
        "Lower the current, the supply or the ambient",
    )._replace(key="ambient")
    if part.pump:
        yield from _pump_limits(part, part.pump)
    if part.boost:
        yield from _boost_limits(design, part.boost)


def _most(
    rule: str, subject: str, measure: Callable[[State], Num], figure: Figure, remedy: str
) -> Limit:
    name = "the absolute maximum" if rule.endswith("absolute") else "the maximum"
    return Limit(
        rule, subject, measure, "over", figure.max, name, figure.unit, figure.source, remedy
    )


def _while_running(
    part: Part,
    rule: str,
    subject: str,
    measure: Callable[[State], Num],
    figure: Figure,
    remedy: str,
) -> Limit:
    def place(state: State) -> str:
        text = f" at {show(state.conditions.vin, VOLT)}"
        if part.pump:
            text += f" in {part.pump.modes[state.point.mode].name}"
        if state.conditions.rising_from is not None:
            text += " on a rising supply"
        return text

    limit = _most(rule, subject, measure, figure, remedy)
    return limit._replace(when=lambda state: state.point.running, where=place)


def _between(
    key: str,
    rule: str,
    subject: str,
    figure: Figure,
    lowest: Callable[[State], Num],
    highest: Callable[[State], Num],
) -> tuple[Limit, Limit]:
    remedy = f"Keep it from {show(figure.min, figure.unit)} to {show(figure.max, figure.unit)}"
    over = _most(rule, subject, highest, figure, remedy)._replace(key=key)
    return over._replace(measure=lowest, side="under", bound=figure.min, name="the minimum"), over


def _vin(state: State) -> Num:
    return state.conditions.vin


def _ambient(state: State) -> Num:
    return state.conditions.ambient


def surroundings(design: Design) -> Iterator[Limit]:
    """The limits that read only a state's conditions."""
    part, figures = design.part, design.part.limits
    under, over = _between("vin", "supply-range", "the supply", figures.vin, _vin, _vin)
    yield under._replace(erratum="supply")
    yield over._replace(unless="supply-absolute")
    remedy = "This can destroy the part; lower it"
    yield _most("supply-absolute", "the supply", _vin, figures.vin_absolute, remedy)._replace(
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
        count = _most(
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


def _pump_limits(part: Part, pump: Pump) -> Iterator[Limit]:
    lockout = Limit(
        rule="undervoltage-lockout",
        subject="the supply",
        measure=_vin,
        side="under",
        bound=pump.uvlo.typ,
        name="the undervoltage lockout",
        unit=VOLT,
        source=pump.uvlo.source,
        remedy="The part shuts down and forgets its setting; raise the supply",
        key="vin",
    )
    yield lockout
    dropout = lockout._replace(
        rule="dropout",
        bound=lambda state: state.point.least_vin,
        name="the dropout voltage",
        source=pump.headroom.source,
        remedy="Raise the supply, or lower the current or the forward voltage",
    )
    yield dropout
    if clamp := pump.vout_clamp:
        yield dropout._replace(
            subject="the output that the LEDs need",
            measure=lambda state: state.point.vout - state.point.headroom + pump.headroom.typ,
            side="over",
            bound=clamp.typ,
            name="the output clamp",
            source=clamp.source,
            remedy="Use LEDs of a lower forward voltage",
            key="vf",
        )
    yield _while_running(
        part,
        "input-current-limit",
        "the input current",
        lambda state: state.point.lit_input_current,
        pump.input_limit,
        "Lower the current, or raise the supply",
    )._replace(name="the limit", bound=pump.input_limit.typ, key="ma")
    yield _while_running(
        part,
        "vout-absolute",
        "the output",
        lambda state: state.point.vout,
        pump.vout_absolute,
        "Lower the supply",
    )._replace(key="vin")

    def cycling(state: State) -> str:
        share = thermal_lit_share(pump, state.conditions.ambient, state.point.junction)
        restart = show(pump.thermal_shutdown.typ - pump.thermal_hysteresis.typ, CELSIUS)
        lit = f"about {plain(share * 100, 2)}% of the time" if share else "only once"
        return f"The part stops until it has cooled to {restart}, so it lights {lit}; cut the loss"

    yield _while_running(
        part,
        "thermal-shutdown",
        "the junction",
        lambda state: state.point.junction,
        pump.thermal_shutdown,
        "",
    )._replace(
        name="the shutdown point", bound=pump.thermal_shutdown.typ, remedy=cycling, key="ambient"
    )


def _boost_limits(design: Design, boost: Boost) -> Iterator[Limit]:
    part = design.part
    peak = _while_running(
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
    yield _while_running(
        part,
        "duty-max",
        "the duty cycle",
        lambda state: state.point.duty * 100,
        boost.duty,
        "Raise the supply, or use fewer LEDs",
    )._replace(key="vin")
    yield _most(
        "switch-voltage",
        "the SW pin",
        lambda state: state.point.switch_voltage,
        boost.switch_absolute,
        "Use fewer LEDs in series",
    )._replace(name="the absolute maximum", key="leds")
    yield Limit(
        rule="linear-operation",
        subject="the supply",
        measure=_vin,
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
        measure=_vin,
        side="under",
        bound=lambda state: state.point.least_vin,
        name="the dropout voltage",
        unit=VOLT,
        source=boost.switch[0].resistance.source,
        remedy="No duty cycle delivers this power; raise the supply, or lower the load or dcr",
        key="vin",
        when=lambda state: negate(state.point.running | state.conditions.open_led),
    )
