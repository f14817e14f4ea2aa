"""The limits on a charge pump's operating point."""

from collections.abc import Iterator

from ledcalc.design.rules.bounds import supply, while_running
from ledcalc.design.rules.limit import Limit
from ledcalc.model.evaluator import State
from ledcalc.model.pump import thermal_lit_share
from ledcalc.parts.records import Part, Pump
from ledcalc.values.units import CELSIUS, VOLT, plain, show


def pump_limits(part: Part, pump: Pump) -> Iterator[Limit]:
    lockout = Limit(
        rule="undervoltage-lockout",
        subject="the supply",
        measure=supply,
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
    yield while_running(
        part,
        "input-current-limit",
        "the input current",
        lambda state: state.point.lit_input_current,
        pump.input_limit,
        "Lower the current, or raise the supply",
    )._replace(name="the limit", bound=pump.input_limit.typ, key="ma")
    yield while_running(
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

    yield while_running(
        part,
        "thermal-shutdown",
        "the junction",
        lambda state: state.point.junction,
        pump.thermal_shutdown,
        cycling,
    )._replace(name="the shutdown point", bound=pump.thermal_shutdown.typ, key="ambient")
