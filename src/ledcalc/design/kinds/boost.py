"""The boost converter, with strings of LEDs on one pin. Keys and states may hold arrays."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import TypedDict

from ledcalc.design.components import capacitors, clamp, inductors
from ledcalc.design.document import Design, remembered
from ledcalc.design.kinds import boost_clamp
from ledcalc.design.kinds.dimmer import network_of
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.kinds.stage import (
    AdvisedRating,
    Ceiling,
    OpenLed,
    PowerStage,
    Scatter,
    Survey,
    is_running,
    open_led_outcome,
    supply,
)
from ledcalc.design.operation import currents, operating, survey
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.outcome import EVERYTHING, LOAD, Outcome
from ledcalc.findings.record import Finding
from ledcalc.model import capacitor
from ledcalc.model.boost import (
    CONDUCTIONS,
    LIT,
    cathode_voltage,
    diode_drop,
    point_of,
    protected_voltage,
)
from ledcalc.model.conditions import Conditions, Stage, State
from ledcalc.model.numeric import (
    Num,
    Truth,
    any_of,
    anywhere,
    both,
    either,
    greatest,
    leading,
    maximum,
    minimum,
    negate,
    pick,
)
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Boost
from ledcalc.values.units import AMPERE, MILLI, NUMBER, PERCENT, VOLT, show

_DARK = 1e-12  # amperes; the model divides by its current
_SUPPLY_STEPS = 16


class BoostFigures(TypedDict):
    """The result keys of a point. They are valid only where the converter runs."""

    duty: float | None
    peak_ma: float | None
    rms_ma: float | None
    ripple_mv: float | None
    efficiency_pct: float | None
    input_ma: float | None
    vout_v: float | None
    loss_mw: float | None
    junction_c: float | None


class BoostStage(PowerStage):
    noun, command, mode_column = "a boost converter", "boost", "conduction"
    figure_names = tuple(BoostFigures.__annotations__)
    mode_names = CONDUCTIONS

    @property
    def boost(self) -> Boost:
        assert self.part.boost
        return self.part.boost

    @property
    def loop_frequency(self) -> Figure:
        return self.boost.frequency

    @property
    def lockout(self) -> Figure | None:
        return self.boost.uvlo

    @property
    def caveat(self) -> str:
        cause = f"The {self.part.name}'s switching loss is {self.boost.switching_basis}"
        return f"{cause}, so its efficiency is an estimate."

    @property
    def limit_name(self) -> str:
        is_guaranteed = "min" in self.boost.current_limit.stated
        return f"{'minimum' if is_guaranteed else 'typical'} current limit"

    def conditions(self, base: Conditions) -> Conditions:
        (string,) = base.leds
        return base._replace(
            leds=(string._replace(current=maximum(string.current, _DARK)),),
            stage=_components(self.design),
            open_led=currents.live_strings(self.design) == 0,
            stays_on=self.design.method == "rset-pwm",
        )

    def has_mode(self, state: State) -> Truth:
        return state.point.running

    def has_figures(self, state: State) -> Truth:
        return state.point.running

    def figures(self, state: State) -> BoostFigures:
        point = point_of(state)
        return {
            "duty": point.duty,
            "peak_ma": point.peak / MILLI,
            "rms_ma": point.rms / MILLI,
            "ripple_mv": point.ripple / MILLI,
            "efficiency_pct": point.efficiency * 100,
            "input_ma": point.input_current / MILLI,
            "vout_v": point.vout,
            "loss_mw": point.loss / MILLI,
            "junction_c": point.junction,
        }

    def corners(self, stacked: bool) -> list[Conditions]:
        return survey.over_ambients(self.design, stacked, partial(self._cases, stacked, 0))

    def is_near_a_limit(self, corners: Sequence[State]) -> Truth:
        """Whether the duty or the junction, which can be worse inside the supply, is near a limit.

        In 5,000 random designs away from dropout, the inside added at most 0.002 and 2 °C.
        """
        if not survey.is_range(self.design.vin):
            return False
        heat = 10 * maximum(self.design.theta_ja / self.part.limits.theta_ja.typ, 1.0)
        return any_of(
            (state.conditions.vin < 1.5 * state.point.least_vin)
            | (point_of(state).duty > self.boost.guaranteed_duty / 100 - 0.01)
            | (state.point.junction > self.part.limits.junction.max - heat)
            for state in corners
        )

    def search(self, stacked: bool) -> list[Conditions]:
        return survey.over_ambients(
            self.design, stacked, partial(self._cases, stacked, _SUPPLY_STEPS)
        )

    def _cases(
        self, stacked: bool, steps: int, at_vf: Callable[[Num], Conditions]
    ) -> Iterator[Conditions]:
        """Yield the conditions at each end of VF, over `steps` steps of the supply.

        Each limit has its own worst corner, so `stacked` tries all four of frequency and
        inductance.
        """
        design, boost, vin = self.design, self.boost, self.design.vin
        supplies = [vin.low]
        if survey.is_range(vin):
            grid = (vin.at(step / steps) for step in range(steps))
            bends = (row.vin for row in boost.switch if vin.low < row.vin < vin.high)
            supplies = sorted({*vin, *grid, *bends})
        tolerance = design.inductor_tol / 100
        for base in map(at_vf, survey.vf_ends(design)):
            stages = [base.stage]
            if stacked and base.stage:
                stages = [
                    base.stage._replace(
                        frequency=hertz, inductance=design.inductor * factor, worst_switch=True
                    )
                    for hertz in (boost.frequency.min, boost.frequency.max)
                    for factor in (1 - tolerance, 1 + tolerance)
                ]
            for stage, volts in product(stages, supplies):
                yield base._replace(vin=volts, stage=stage)

    def scatter(self) -> list[Scatter]:
        henries, tolerance = self.design.inductor, self.design.inductor_tol / 100
        low, high = henries * (1 - tolerance), henries * (1 + tolerance)
        return [
            Scatter("inductor", low, (low + high) / 2, high, "H"),
            Scatter("frequency", *self.boost.frequency[:3], "Hz"),
            Scatter("current_limit", *self.boost.current_limit[:3], "A"),
        ]

    def scattered(self, conditions: Conditions, values: Sequence[Num]) -> Conditions:
        henries, hertz, limit = values
        own = components_of(conditions)
        return conditions._replace(
            stage=own._replace(inductance=henries, frequency=hertz, current_limit=limit)
        )

    def limits(self) -> Iterator[Limit[State]]:
        design, boost = self.design, self.boost
        yield AtMost(
            rule="peak-current",
            subject="the inductor's peak",
            measure=lambda state: point_of(state).peak,
            name=f"the switch's {self.limit_name}",
            bound=lambda state: components_of(state.conditions).current_limit,
            unit=AMPERE,
            source=boost.current_limit.source,
            remedy=lambda _: _peak_remedy(design),
            key="inductor",
            erratum="switch-limit",
            inputs=EVERYTHING,
            when=is_running,
            where=self.place,
        )
        if design.isat is not None:
            yield AtMost(
                rule="inductor-saturation",
                subject="the inductor's peak",
                measure=lambda state: point_of(state).peak,
                name="its saturation current",
                bound=design.isat,
                unit=AMPERE,
                source="the inductor's isat",
                remedy="Fit an inductor with a higher rating",
                key="isat",
                inputs=EVERYTHING,
                when=is_running,
                where=self.place,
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
                inputs=(),
                severity="warning",
                unless="inductor-saturation",
            )
        yield AtMost(
            rule="duty-max",
            subject="the duty cycle",
            measure=lambda state: point_of(state).duty * 100,
            name="the maximum",
            bound=lambda state: (
                boost.guaranteed_duty
                if components_of(state.conditions).worst_switch
                else boost.duty.max
            ),
            unit=PERCENT,
            source=boost.duty.source,
            remedy=lambda _: f"Raise the supply, or use {_less_voltage(design)}",
            key="vin",
            erratum="duty",
            inputs=EVERYTHING,
            when=is_running,
            where=self.place,
        )
        yield from self._voltage_limits()
        yield AtLeast(
            rule="dropout",
            subject="the supply",
            measure=supply,
            name="the dropout voltage",
            bound=lambda state: state.point.least_vin,
            unit=VOLT,
            source=boost.switch[0].resistance.source,
            remedy="No duty cycle delivers this power; raise the supply, or lower the load or dcr",
            key="vin",
            inputs=EVERYTHING,
            when=lambda state: negate(either(state.point.running, state.conditions.open_led)),
        )

    def highest_switch_voltage(self) -> float:
        """The SW pin's voltage in a single design at which it first breaks a limit."""
        boost = self.boost
        bounds = [figure.max for figure in (boost.switch_absolute, boost.switch_working) if figure]
        if boost.over_voltage:
            drop = diode_drop(boost, self.design.diode_vf) if boost.pin_on_output else 0.0
            bounds.append(boost.over_voltage.min + drop)
        return min(bounds)

    def _voltage_limits(self) -> Iterator[Limit[State]]:
        """The limits on a string that is too long, or too short."""
        boost = self.boost
        yield AtMost(
            rule="switch-voltage",
            subject="the SW pin",
            measure=lambda state: point_of(state).switch_voltage,
            name="the absolute maximum",
            bound=boost.switch_absolute.max,
            unit=VOLT,
            source=boost.switch_absolute.source,
            remedy=lambda _: f"Use {_less_voltage(self.design)}",
            key="leds",
            inputs=LOAD,
        )
        if threshold := boost.over_voltage:
            yield AtMost(
                rule="over-voltage",
                subject="the output" if boost.pin_on_output else "the SW pin",
                measure=lambda state: protected_voltage(
                    boost, state.point.vout, components_of(state.conditions)
                ),
                name="the protection's threshold",
                bound=threshold.min,
                unit=VOLT,
                source=threshold.source,
                remedy=lambda _: (
                    f"The chip takes the LEDs as open; use {_less_voltage(self.design)}"
                ),
                key="leds",
                inputs=LOAD,
                erratum="over-voltage",
            )
        if working := boost.switch_working:
            yield AtMost(
                rule="switch-voltage",
                subject="the SW pin",
                measure=lambda state: point_of(state).switch_voltage,
                name="the recommended maximum",
                bound=working.max,
                unit=VOLT,
                source=working.source,
                remedy=lambda _: f"Use {_less_voltage(self.design)}",
                key="leds",
                inputs=LOAD,
                severity="warning",
                unless="over-voltage",
            )
        if self.design.circuit.senses_current:
            yield AtMost(
                rule="linear-operation",
                subject="the supply",
                measure=supply,
                name="the string and diode voltage",
                bound=lambda state: point_of(state).linear_vin,
                unit=VOLT,
                source="the circuit: the inductor and the diode join the LEDs to the supply",
                remedy="The chip cannot limit or stop the current; add an LED, or lower the supply",
                key="vin",
                inputs=LOAD,
                when=_is_lit,
            )
            yield AtMost(
                rule="linear-operation",
                subject="the supply",
                measure=supply,
                name="the LEDs' own voltage",
                bound=lambda state: state.conditions.leds[0].number * state.conditions.leds[0].vf,
                unit=VOLT,
                source="the circuit: in shutdown nothing parts the LEDs from the supply",
                remedy="They stay lit in shutdown; add an LED, or lower the supply",
                key="vin",
                inputs=LOAD,
                severity="warning",
                when=_is_lit,
                unless="linear-operation",
            )
        elif not boost.linear_source:
            yield AtMost(
                rule="linear-operation",
                subject="the supply",
                measure=supply,
                name="the string and diode voltage",
                bound=lambda state: point_of(state).linear_vin,
                unit=VOLT,
                source="assumed: documented for the LT1932, and not for this part",
                remedy="Switching stops and the LED pin drops the excess; test it, or add an LED",
                key="vin",
                inputs=LOAD,
                severity="warning",
            )

    def led_count(self) -> Limit[Design]:
        longest = self.boost.series_leds
        return AtMost(
            rule="led-count",
            subject="the LED count",
            measure=lambda design: design.leds,
            name="the recommended maximum",
            bound=longest.max if longest else math.inf,
            unit=NUMBER,
            source=longest.source if longest else "",
            remedy=_count_remedy,
            key="leds",
            inputs=("leds",),
            severity="warning",
        )

    def open_led_outcomes(self) -> Iterator[Outcome]:
        design, source = self.design, self.part.cite("Open-Circuit Protection", "Description")
        all_dark = currents.live_strings(design) == 0
        effect = partial(_unlimited_output_text, self.boost)
        if known := self.open_led():
            effect, source = partial(_limited_output_text, known), known.source
        yield open_led_outcome(design, "error", all_dark, effect, source)
        shared = "The strings that are left carry the whole current; rate the LEDs for it."
        some_dark = both(design.open_leds > 0, negate(all_dark))
        yield open_led_outcome(design, "warning", some_dark, shared, source)

    def cooling(self, state: State) -> str:
        # While it switches, its currents rise as its supply falls.
        if state.conditions.vin < point_of(state).linear_vin:
            return "Lower the current or the ambient, or raise the supply"
        return super().cooling(state)

    def output_voltage(self, states: Sequence[State]) -> Num:
        return greatest(state.point.vout for state in states)

    def ceiling(self) -> Ceiling:
        if threshold := self.boost.over_voltage:
            return Ceiling(threshold.min, "at which the protection starts", "over-voltage", "error")
        most = self.boost.switch_absolute.max
        return Ceiling(most, "that the SW pin can stand", "switch-voltage", "error")

    def open_led(self) -> OpenLed | None:
        own = boost_clamp.own_protection(self.boost)
        if self.design.zener is None:
            return own
        volts = clamp.open_output(self.design)
        if own is None:
            return OpenLed(volts, boost_clamp.SOURCE)
        source = boost_clamp.SOURCE if anywhere(volts < own.volts) else own.source
        return OpenLed(minimum(volts, own.volts), source)

    def outcomes(self, survey: Survey) -> Iterator[Outcome]:
        return boost_clamp.outcomes(self.design, self.boost, survey)

    def protection_notes(self, survey: Survey) -> Iterator[Finding]:
        return boost_clamp.unprotected_notes(self.design, self.boost, survey)

    def remarks(self) -> Iterator[str]:
        if self.design.circuit.senses_current and self.open_led() is None:
            yield (
                f"The {self.part.name} has no protection, so open LEDs can destroy it, whatever "
                "the ratings. If they can be unplugged, add a Zener clamp (--zener)."
            )

    def open_voltage(self) -> Num:
        known = self.open_led()
        volts = known.volts if known else self.boost.switch_absolute.max
        return volts * (currents.live_strings(self.design) == 0)

    def advised_rating(self) -> AdvisedRating | None:
        # Where the open-LED voltage is known, it has a rule of its own.
        rows, when_open = self.boost.cout_ratings, 0.0 if self.open_led() else self.open_voltage()
        if not rows:
            advice = AdvisedRating(
                when_open, self.boost.switch_absolute.source, lambda: "an open LED can cause"
            )
            return None if self.open_led() else advice
        index = leading(self.design.leds > row.leds for row in rows[:-1])
        return AdvisedRating(
            maximum(pick([row.voltage.min for row in rows], index), when_open),
            rows[0].voltage.source,
            lambda: "an open LED can cause" if when_open else "the datasheet calls for",
        )

    def inductor_currents(self, survey: Survey) -> tuple[float | None, float]:
        peak = survey.at_full_scale().greatest(lambda state: point_of(state).peak)
        if peak is not None and (advised := self.boost.inductor_current):
            peak = max(peak, advised.min)
        return peak, self.boost.current_limit.max


def boost_stage(design: Design) -> BoostStage:
    """The design's stage, for the command that evaluates boosts."""
    return BoostStage.of(design)


def components_of(conditions: Conditions) -> Stage:
    """The power stage of conditions that are known to be a boost's."""
    assert conditions.stage is not None
    return conditions.stage


@remembered
def _components(design: Design) -> Stage:
    """Return the design's power stage with nominal components."""
    boost, cout = BoostStage(design).boost, design.cout
    ballast = design.ballast / currents.sharing_strings(design)
    if design.cout_case:
        volts = _highest_output(design, boost, ballast)
        rating = capacitors.rating(design, design.circuit.roles["cout"], volts)
        cout = capacitor.typical(cout, design.cout_case, rating, volts)
    return Stage(
        inductance=design.inductor,
        dcr=design.dcr,
        diode_vf=diode_drop(boost, design.diode_vf),
        cout=cout,
        frequency=boost.frequency.typ,
        current_limit=boost.current_limit.min,
        core_q=design.inductor_q,
        ballast=ballast if "ballast" in design.given else 0,
        sense=_sense_ohms(design),
    )


def _is_lit(state: State) -> Truth:
    return state.conditions.leds[0].current > LIT


def _sense_ohms(design: Design) -> Num:
    """The sense resistor, with its exact value if the design leaves it open; 0 if there is none."""
    if not design.circuit.senses_current:
        return 0
    network = network_of(design)
    return (
        network.rset
        if network
        else resistor_setting(design).resistance(*currents.full_scale(design))
    )


def _highest_output(design: Design, boost: Boost, ballast: Num) -> Num:
    """The output with nominal parts at full scale, the highest VF and the highest supply."""
    (amperes,) = currents.full_scale(design)
    cold, hot = design.ambient
    ambients = (hot,) if cold is hot else (cold, hot)
    vf = greatest(
        operating.led_voltage(design, "", design.vf.high, amperes, end) for end in ambients
    )
    regulated = design.leds * vf + amperes * ballast
    regulated = regulated + cathode_voltage(boost, amperes, _sense_ohms(design))
    return maximum(
        regulated, design.vin.high - diode_drop(boost, design.diode_vf) - amperes * design.dcr
    )


def _peak_remedy(design: Design) -> str:
    if inductors.larger_is_better(design):
        return f"Use a larger inductor, less current or {_less_voltage(design)}"
    return f"Raise the supply, or use less current or {_less_voltage(design)}"


def _less_voltage(design: Design) -> str:
    """What would lower a single design's output, to follow "use"."""
    (amperes,) = currents.full_scale(design)
    if amperes * design.ballast / design.strings > design.vf.high:
        return "a smaller ballast"
    return "fewer LEDs in series" if design.leds > 1 else "an LED with a lower forward voltage"


def _count_remedy(design: Design) -> str:
    """Say how to shorten a string.

    Another string helps only if the part can give its current too.
    """
    more, limits = design.strings + 1, design.part.limits
    most = (limits.total_current or limits.headline_current).max
    if currents.full_scale(design)[0] * more / design.strings > most:
        return "Use fewer in series, or a part for longer strings"
    return f"Use fewer in series, in {'two' if more == 2 else 'more'} strings"


def _limited_output_text(known: OpenLed) -> str:
    return f"No LED is lit, and the output can rise to {show(known.volts, VOLT)}."


def _unlimited_output_text(boost: Boost) -> str:
    limit = f"{boost.switch_absolute.max:g} V"
    if boost.open_protection:
        return (
            "No current flows, and the output rises to a protection level that the datasheet "
            f"does not state; rate the output capacitor and the diode for more than {limit}, "
            "or add a Zener clamp (--zener)."
        )
    return (
        "No current flows, and this part has no protection: the output can rise past the SW "
        f"pin's {limit} and destroy the switch. Add a Zener clamp across the LEDs (--zener)."
    )


STAGE = BoostStage
