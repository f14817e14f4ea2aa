"""The fractional charge pump, with one LED on each pin. Keys and states may hold arrays."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate
from typing import TypedDict

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import (
    AdvisedRating,
    Ceiling,
    PowerStage,
    is_running,
    open_led_outcome,
    supply,
)
from ledcalc.design.operation import currents, operating, survey
from ledcalc.design.operation.survey import is_range
from ledcalc.design.rules import components
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.outcome import LOAD, Outcome
from ledcalc.findings.record import Severity
from ledcalc.model import pump as model
from ledcalc.model.conditions import Conditions, State
from ledcalc.model.numeric import (
    Num,
    Truth,
    any_of,
    anywhere,
    both,
    clip,
    greatest,
    is_zero,
    maximum,
    minimum,
    negate,
    total,
    where,
)
from ledcalc.model.pump import point_of
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Pump
from ledcalc.values.readers import Span
from ledcalc.values.units import AMPERE, CELSIUS, MILLI, NUMBER, VOLT, plain, show

JUST_UNDER = 1e-7  # volts; a step small enough to stand on the other side of a threshold
_VF_STEP = 1e-5  # of the VF range; how exactly a crossing is found
_SLACK = 1e-6  # keeps rounding from hiding a limit behind its upper bound


class PumpFigures(TypedDict):
    """The result keys of a point. They are valid only where it is regulated."""

    efficiency_pct: float | None
    input_ma: float | None
    vout_v: float | None
    headroom_v: float | None
    loss_mw: float | None
    junction_c: float | None


class PumpStage(PowerStage):
    noun, command, mode_column = "a charge pump", "pump", "mode"
    figure_names = tuple(PumpFigures.__annotations__)

    @property
    def pump(self) -> Pump:
        assert self.part.pump
        return self.part.pump

    @property
    def lockout(self) -> Figure:
        return self.pump.uvlo

    def conditions(self, base: Conditions) -> Conditions:
        banks = currents.banks(self.design)
        size = self.part.channels // len(banks)

        def enabled(pins: Iterable[Num]) -> Num:
            """How many of these pins are in banks that are on."""
            pairs = zip(pins, base.leds, strict=True)
            return total(0 if is_zero(count) else count * (g.current > 0) for count, g in pairs)

        return base._replace(
            leds=tuple(
                group._replace(number=maximum(bank.fitted - bank.open, 0))
                for bank, group in zip(banks, base.leds, strict=True)
            ),
            tied_pins=enabled(size - bank.fitted for bank in banks),
            open_led=enabled(bank.open for bank in banks) > 0,
            lockout=self.design.lockout,
        )

    @property
    def mode_names(self) -> Sequence[str]:
        return [mode.name for mode in self.pump.modes]

    def has_mode(self, state: State) -> Truth:
        """Whether the supply is over UVLO. Without enough headroom, it keeps its last mode."""
        return state.conditions.vin >= self.pump.uvlo.typ

    def has_figures(self, state: State) -> Truth:
        return state.point.regulated

    def figures(self, state: State) -> PumpFigures:
        point = point_of(state)
        return {
            "efficiency_pct": point.efficiency * 100,
            "input_ma": point.input_current / MILLI,
            "vout_v": point.vout,
            "headroom_v": point.headroom,
            "loss_mw": point.loss / MILLI,
            "junction_c": point.junction,
        }

    def mode_changes(self, conditions: Conditions) -> list[Num]:
        return model.change_voltages(self.pump, conditions)

    def place(self, state: State) -> str:
        rising = "" if state.conditions.rising_from is None else " on a rising supply"
        return f"{super().place(state)} in {self.mode_names[state.point.mode]}{rising}"

    def corners(self, stacked: bool) -> list[Conditions]:
        """The hardest case for the LEDs' headroom, and then the easiest."""
        design, places = self.design, survey.vf_ends(self.design)
        hardest = operating.conditions(
            design, design.vin.low, places[-1], design.ambient.low, stacked
        )
        if len(places) > 1 or is_range(design.ambient):
            return [hardest, operating.conditions(design, design.vin.high, 0.0, None, stacked)]
        return (
            [hardest, hardest._replace(vin=design.vin.high)] if is_range(design.vin) else [hardest]
        )

    def is_near_a_limit(self, corners: Sequence[State]) -> Truth:
        """Whether the input current, the output or the heat may break a limit inside the ranges.

        No other figure can be worse between the corners.
        """
        if len(corners) == 1:
            return False
        design, pump, limits = self.design, self.pump, self.part.limits
        most = model.ceiling(pump, corners[0].conditions, corners[-1].conditions)
        junction = design.ambient.high + design.theta_ja * most.loss
        near = [
            most.lit_input_current > pump.input_limit.typ - _SLACK,
            most.vout > pump.vout_absolute.max - _SLACK,
            junction > min(limits.junction.max, pump.thermal_shutdown.typ) - _SLACK,
        ]
        if cout := design.circuit.roles.get("cout"):
            volts = maximum(most.vout, design.vin.high) + _SLACK
            near.append(components.may_fail_at(design, cout, volts))
        return any_of(near)

    def search(self, stacked: bool) -> list[Conditions]:
        return survey.over_ambients(self.design, stacked, self._mode_tops)

    def _mode_tops(self, at_vf: Callable[[Num], Conditions]) -> Iterator[Conditions]:
        """Yield the conditions at the top of each mode, where heat and output are worst."""
        vin, places = self.design.vin, survey.vf_ends(self.design)
        if len(places) > 1:
            # Inside the VF range, the worst is where a mode change crosses an end of the supply.
            places += _crossings(lambda at: self.mode_changes(at_vf(at)), vin)
        for base in map(at_vf, places):
            yield base
            if not is_range(vin):
                continue
            voltages, count = self.mode_changes(base), len(self.pump.modes)
            tops = [clip(v - JUST_UNDER, *vin) for v in accumulate(voltages[: count - 1], minimum)]
            for volts in (*reversed(tops), vin.high):
                yield base._replace(vin=volts)
            # After a dip into a mode, the pump stays in it until a higher supply.
            for dip, leaves in zip(tops, voltages[count:], strict=True):
                yield base._replace(vin=clip(leaves - JUST_UNDER, dip, vin.high), rising_from=dip)

    def limits(self) -> Iterator[Limit[State]]:
        pump = self.pump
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
            inputs=("vin",),
        )
        yield AtLeast(
            rule="dropout",
            subject="the supply",
            measure=supply,
            name="the dropout voltage",
            bound=lambda state: state.point.least_vin,
            unit=VOLT,
            source=pump.headroom.source,
            remedy="Raise the supply, or lower the current or the forward voltage",
            key="vin",
            inputs=LOAD,
        )
        if clamp := pump.vout_clamp:
            yield AtMost(
                rule="dropout",
                subject="the output that the LEDs need",
                measure=lambda state: (
                    state.point.vout - point_of(state).headroom + pump.headroom.typ
                ),
                name="the output clamp",
                bound=clamp.typ,
                unit=VOLT,
                source=clamp.source,
                remedy="Use LEDs with a lower forward voltage",
                key="vf",
                inputs=LOAD,
            )
        yield AtMost(
            rule="input-current-limit",
            subject="the input current",
            measure=lambda state: state.point.lit_input_current,
            name="the limit",
            bound=pump.input_limit.typ,
            unit=AMPERE,
            source=pump.input_limit.source,
            remedy="Lower the current, or raise the supply",
            key="ma",
            inputs=LOAD,
            when=is_running,
            where=self.place,
        )
        yield AtMost(
            rule="vout-absolute",
            subject="the output",
            measure=lambda state: state.point.vout,
            name="the absolute maximum",
            bound=pump.vout_absolute.max,
            unit=VOLT,
            source=pump.vout_absolute.source,
            remedy="Lower the supply",
            key="vin",
            inputs=LOAD,
            when=is_running,
            where=self.place,
        )
        yield AtMost(
            rule="thermal-shutdown",
            subject="the junction",
            measure=lambda state: state.point.junction,
            name="the shutdown point",
            bound=pump.thermal_shutdown.typ,
            unit=CELSIUS,
            source=pump.thermal_shutdown.source,
            remedy=lambda state: _thermal_cycling(pump, state),
            key="ambient",
            inputs=LOAD,
            when=is_running,
            where=self.place,
        )

    def led_count(self) -> Limit[Design]:
        return AtMost(
            rule="led-count",
            subject="the LED count",
            measure=_led_count,
            name="the channel count",
            bound=self.part.channels,
            unit=NUMBER,
            source=self.part.cite("Features"),
            remedy="Use fewer LEDs, or a part with more channels",
            key="leds",
            inputs=("leds",),
        )

    def open_led_outcomes(self) -> Iterator[Outcome]:
        source = self.part.cite("Protection Mode")
        if self.pump.open_led == "ignored":
            effect = "The part ignores an open channel and keeps the others lit."
            return self._open_channels("note", effect, source)
        effect = (
            "The pump is assumed to climb to its highest mode and its output clamp, which "
            "wastes power; disable that bank, or tie the pin to VOUT."
        )
        return self._open_channels("warning", effect, source, effect)

    def _open_channels(
        self, severity: Severity, effect: str, source: str, if_all: str = "No LED is left to light."
    ) -> Iterator[Outcome]:
        """Yield an error if every LED is open, and `effect` at `severity` if only some are."""
        design = self.design
        all_dark = design.open_leds >= design.leds
        yield open_led_outcome(design, "error", all_dark, if_all, source)
        some_dark = both(design.open_leds > 0, negate(all_dark))
        yield open_led_outcome(design, severity, some_dark, effect, source)

    def output_voltage(self, states: Sequence[State]) -> Num:
        points = [state.point for state in states]
        highest = greatest(point.vout * point.running for point in points)
        return where(any_of(point.running for point in points), highest, self.design.vin.high)

    def ceiling(self) -> Ceiling:
        most = max(mode.ratio for mode in self.pump.modes) * self.design.vin.low
        clamp = self.pump.vout_clamp
        return Ceiling(min(most, clamp.typ) if clamp else most, "that the lowest supply can give")

    def advised_rating(self) -> AdvisedRating | None:
        """The protection level, up to which an open LED drives the output."""
        fault = self.pump.vout_reset or self.pump.vout_clamp
        return (
            AdvisedRating(fault.typ, fault.source, lambda: "an open LED can cause")
            if fault
            else None
        )


def pump_stage(design: Design) -> PumpStage:
    """The design's stage, for the command that evaluates pumps."""
    return PumpStage.of(design)


def _led_count(design: Design) -> Num:
    """Return `leds` if it is given, otherwise count the LEDs in lit banks."""
    if "leds" in design.given or not design.circuit.has_banks:
        return design.leds
    return total(bank.fitted for bank in currents.banks(design))


def _thermal_cycling(pump: Pump, state: State) -> str:
    """Say how much of the time the LEDs are lit in thermal shutdown, and the remedy."""
    share = model.thermal_lit_share(pump, state.conditions.ambient, state.point.junction)
    restart = show(pump.thermal_shutdown.typ - pump.thermal_hysteresis.typ, CELSIUS)
    lit = f"about {plain(share * 100, 2)}% of the time" if share else "only once"
    return f"The part stops until it has cooled to {restart}, so it lights {lit}; reduce the loss"


def _crossings(changes: Callable[[Num], list[Num]], vin: Span) -> Iterator[Num]:
    """The places in the VF range just past which a mode change lies above an end of `vin`.

    In an array, a point that has no such place gets the low end of the range.
    """
    for index, (first, last) in enumerate(zip(changes(0.0), changes(1.0), strict=True)):
        for end in vin if is_range(vin) else vin[:1]:
            if not anywhere(crosses := both(first <= end, end < last)):
                continue
            # A change moves in a straight line with VF, unless another bank takes over.
            guess = where(crosses, (end - first) / maximum(last - first, JUST_UNDER), 0.0)
            low, high = (clip(guess + side * _VF_STEP, 0.0, 1.0) for side in (-0.4, 0.4))
            found = both(changes(low)[index] <= end, end < changes(high)[index])
            low, high = where(found, low, 0.0), where(found, high, crosses * 1.0)
            while anywhere(wide := high - low > _VF_STEP):
                middle = (low + high) / 2
                under = changes(middle)[index] <= end
                low = where(both(wide, under), middle, low)
                high = where(both(wide, negate(under)), middle, high)
            yield high


STAGE = PumpStage
