"""The limits on a charge pump's operating point."""

from collections.abc import Iterator

from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.states import is_running, place, supply
from ledcalc.model.evaluator import State
from ledcalc.model.pump import thermal_lit_share
from ledcalc.parts.records import Part, Pump
from ledcalc.values.units import AMPERE, CELSIUS, VOLT, plain, show


def pump_limits(part: Part, pump: Pump) -> Iterator[Limit[State]]:
    yield AtLeast(
        rule="undervoltage-lockout",
        subject="the supply",
        measure=supply,
        name="the undervoltage lockout",
        bound=pump.uvlo.typ,
        unit=VOLT,
        source=pump.uvlo.source,
        remedy="The part shuts down and loses its setting; raise the supply",
        key="vin",
    )
    yield AtLeast(
        rule="dropout",
        subject="the supply",
        measure=supply,
        name="the dropout voltage",
        bound=lambda state: state.pump.least_vin,
        unit=VOLT,
        source=pump.headroom.source,
        remedy="Raise the supply, or lower the current or the forward voltage",
        key="vin",
    )
    if clamp := pump.vout_clamp:
        yield AtMost(
            rule="dropout",
            subject="the output that the LEDs need",
            measure=lambda state: state.pump.vout - state.pump.headroom + pump.headroom.typ,
            name="the output clamp",
            bound=clamp.typ,
            unit=VOLT,
            source=clamp.source,
            remedy="Use LEDs with a lower forward voltage",
            key="vf",
        )
    yield AtMost(
        rule="input-current-limit",
        subject="the input current",
        measure=lambda state: state.pump.lit_input_current,
        name="the limit",
        bound=pump.input_limit.typ,
        unit=AMPERE,
        source=pump.input_limit.source,
        remedy="Lower the current, or raise the supply",
        key="ma",
        when=is_running,
        where=place(part),
    )
    yield AtMost(
        rule="vout-absolute",
        subject="the output",
        measure=lambda state: state.pump.vout,
        name="the absolute maximum",
        bound=pump.vout_absolute.max,
        unit=VOLT,
        source=pump.vout_absolute.source,
        remedy="Lower the supply",
        key="vin",
        when=is_running,
        where=place(part),
    )
    yield AtMost(
        rule="thermal-shutdown",
        subject="the junction",
        measure=lambda state: state.pump.junction,
        name="the shutdown point",
        bound=pump.thermal_shutdown.typ,
        unit=CELSIUS,
        source=pump.thermal_shutdown.source,
        remedy=lambda state: _thermal_cycling(pump, state),
        key="ambient",
        when=is_running,
        where=place(part),
    )


def _thermal_cycling(pump: Pump, state: State) -> str:
    share = thermal_lit_share(pump, state.conditions.ambient, state.pump.junction)
    restart = show(pump.thermal_shutdown.typ - pump.thermal_hysteresis.typ, CELSIUS)
    lit = f"about {plain(share * 100, 2)}% of the time" if share else "only once"
    return f"The part stops until it has cooled to {restart}, so it lights {lit}; reduce the loss"
