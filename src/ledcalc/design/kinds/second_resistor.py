"""What the dimmers share that offer a second resistor, `rdim`, beside PWM on the enable pin.

Keys may hold arrays.
"""

from abc import abstractmethod
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ledcalc.design.components import choosing
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Network, NetworkDimmer, Request
from ledcalc.design.kinds.pwm import PwmDimmer, pwm_row
from ledcalc.design.operation import currents
from ledcalc.design.rules.limit import AtLeast, AtMost
from ledcalc.design.rules.outcome import CURRENT, Outcome
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import Num, anywhere, maximum
from ledcalc.parts.figures import Figure
from ledcalc.values.units import AMPERE, MILLI, VOLT, plain, show, show_ma

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, NetworkRow

_NOISE = 1e-9


class SecondResistorDimmer(PwmDimmer, NetworkDimmer):
    @property
    @abstractmethod
    def absolute(self) -> Figure | None:
        """The most that the pin with the network can stand."""

    @abstractmethod
    def network_with(self, rset: Num, rdim: Num) -> Network:
        """Return this kind's network with these two resistors."""

    @abstractmethod
    def resistors(self, network: Network) -> "NetworkRow":
        """The resistors, for the result of `dim`."""

    @abstractmethod
    def network_errata(self) -> list[Finding]: ...

    @property
    def signal(self) -> str:
        return "On/off" if self.design.has_network else super().signal

    @property
    def options(self) -> Sequence[str]:
        return () if self.design.dims_steadily else super().options

    def network(self) -> Network:
        design = self.design
        rset = choosing.exact_rset(design) if design.rset is None else design.rset
        return self.network_with(
            rset, self.exact_rdim(rset) if design.rdim is None else design.rdim
        )

    def lit(self, full_scale: list[Num]) -> list[Num]:
        if not self.design.dims_steadily:
            return super().lit(full_scale)
        return [self.network().average(currents.level_fraction(self.design))]

    def duty(self) -> Num | None:
        if self.design.dims_steadily:
            return None
        if not self.design.has_network:
            return super().duty()
        network = self.network()
        return network.average(currents.level_fraction(self.design)) / network.brightest

    def lit_share(self) -> Num:
        if not self.design.has_network:
            return super().lit_share()
        if not self.design.has_current:
            return 1.0
        network = self.network()
        average = network.average(currents.level_fraction(self.design))
        return (average - network.dimmest) / (network.brightest - network.dimmest)

    def dim_end_outcomes(self, allowance: float) -> Iterator[Outcome]:
        return _dim_end_outcomes(self.design, self.network(), allowance)

    def outcomes(self) -> Iterator[Outcome]:
        if not self.design.has_network:
            yield from super().outcomes()
        elif self.design.has_current:
            yield from _control_outcomes(self.design, self.network(), self.absolute)

    def operating_outcomes(self) -> Iterator[Outcome]:
        if not self.design.has_network:
            yield from super().operating_outcomes()

    def remarks(self) -> Iterator[str]:
        if not self.design.has_network:
            yield from super().remarks()

    def completed(self) -> Design:
        design = self.design
        if not design.has_network:
            return design
        return choosing.with_resistors(design.replace(vmax=design.vmax))

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        design, hertz, duty = self.design, self.design.pwm, request.duty
        if design.method is None or not design.has_network:
            return super().dim(request)
        network = self.network()
        findings = [] if hertz is None else self.wave_findings(hertz, 1.0)
        result: DimResult = {"method": design.method}
        result["network"] = self.resistors(network) | _bands(design, network)
        average, swing = currents.average(design), network.brightest - network.dimmest
        if network.method == "rset-pwm":
            share = (network.brightest - average) / swing if duty is None else duty / 100
            result["pwm"] = pwm_row(hertz, share, (network.brightest - share * swing) / MILLI)
            findings += self.on_time_findings(hertz, 1 - share)
        elif "level" in design.given:
            low, high = currents.band(design, average)
            result["target"] = {
                "led_ma": average / MILLI,
                "min_ma": low / MILLI,
                "max_ma": high / MILLI,
            }
            if network.method == "dc":
                result["target"]["control_v"] = network.volts_for(average)
        tolerances = ("rset_tol",) if network.method == "logic" else ("rset_tol", "vmax_tol")
        result["defaults"] = design.defaults("series", *tolerances)
        return result, findings + self.network_errata()


# Sizing.


def control_volts(design: Design, least: float) -> Num:
    """The top of the control signal. Only over `least` does it dim."""
    if design.vmax is None:
        raise InputError("this method needs the control signal's high level; add --vmax, as 3.3")
    if anywhere(design.vmax <= least):
        message = f"this voltage cannot dim; it must be over {show(least, VOLT)}"
        raise InputError(message, "vmax" if "vmax" in design.given else "logic")
    return design.vmax


def wanted_swing(design: Design, full: Num) -> Num:
    """The amperes between full scale and the dimmed current."""
    if design.method == "logic" and anywhere(design.low <= 0):
        raise InputError("method logic needs the dimmed current, above zero; add --low, as 5mA")
    if anywhere(design.low * MILLI >= full * (1 - 1e-6)):
        raise InputError("the dimmed current is not below the full scale; lower it", "low")
    return full - design.low * MILLI


def too_low_rdim() -> InputError:
    return InputError("this resistor alone gives more current than ma; use a larger one", "rdim")


# The rules.


def _dim_end_outcomes(design: Design, network: Network, allowance: float) -> Iterator[Outcome]:
    whole = design.part.limits.total_current
    if whole and network.method != "rset-pwm":  # under PWM the current is full or zero
        yield from AtLeast[Network](
            rule="total-current-min",
            subject="the dimmest current",
            measure=lambda network: network.dimmest,
            name="the adjustable minimum",
            bound=whole.min,
            unit=AMPERE,
            source=whole.source,
            remedy=lambda _: _minimum_remedy(design, whole.min / MILLI),
            key="low",
            inputs=CURRENT,
            severity="warning",
            allowance=allowance,
        ).outcomes([network])
    if "low" in design.given or network.method != "logic":
        wanted = design.low * MILLI
        # A control voltage leaves a small difference of large currents, so it is less exact.
        scale = wanted if network.method == "logic" else network.brightest
        miss = abs(network.dimmest - wanted)
        yield Outcome(
            "level-range",
            "warning",
            miss > scale * design.ma_tol / 100 + _NOISE,
            lambda: _dim_end_message(design, network),
            "the design's method" if network.method == "rset-pwm" else "the design's low",
            "rdim",
            CURRENT,
        )


def _minimum_remedy(design: Design, least_ma: float) -> str:
    if design.low >= least_ma:
        return "Choose the resistors from a finer series, or with a higher --low"
    return f"Size the network with --low {plain(least_ma)}, or dim by PWM"


def _dim_end_message(design: Design, network: Network) -> str:
    reached = network.dimmest / MILLI
    text = f"The network dims to {show_ma(reached)}, not to {show_ma(design.low)}."
    if network.method == "dc" and "low" not in design.given:
        text += f" If that is intended, give --low {plain(reached, 3)}. Otherwise remove"
    else:
        text += " Remove"
    return f"{text} rset and rdim, so that they are chosen again, or use a finer series."


def _control_outcomes(
    design: Design, network: Network, absolute: Figure | None
) -> Iterator[Outcome]:
    """Check that the network reaches the level, and that the control signal suits it."""
    if "level" in design.given:
        yield _level_outcome(design, network)
    if network.method == "logic":
        return
    if absolute:
        yield from AtMost[Network](
            rule="logic-absolute",
            subject=f"the {design.circuit.control_pin} pin under the control signal",
            measure=lambda network: highest_pin_voltage(design, network),
            name="its absolute maximum",
            bound=absolute.max,
            unit=VOLT,
            source=absolute.source,
            remedy="Size the network for the real level, with --vmax",
            key="logic" if design.logic is not None else "vmax",
            inputs=CURRENT,
        ).outcomes([network])
    if network.method == "rset-pwm" and design.logic is not None:
        logic = design.logic
        left = network.current(logic)
        yield Outcome(
            "logic-low",
            "warning",
            left > network.dimmest + _NOISE,
            lambda: (
                f"The logic level of {show(logic, VOLT)} is under vmax, and dims only to "
                f"{show_ma(left / MILLI)}. Size the network for the real level, with --vmax."
            ),
            "the design's logic",
            "logic",
            CURRENT,
        )


def highest_pin_voltage(design: Design, network: Network) -> Num:
    """The voltage on the chip's pin under the highest control signal."""
    volts = network.dimmest_volts
    volts = volts if design.logic is None else maximum(volts, design.logic)
    return network.pin_voltage(volts)


def _level_outcome(design: Design, network: Network) -> Outcome:
    fraction = currents.level_fraction(design)
    asked, given = network.brightest * fraction, network.average(fraction)

    def message() -> str:
        text = f"The level of {show_ma(asked / MILLI)} gives {show_ma(given / MILLI)}"
        if network.method == "logic":
            steps = f"{plain(network.dimmest / MILLI)} and {show_ma(network.brightest / MILLI)}"
            return f"{text}: the only steps are {steps}. Ask for one of them."
        remedy = "Size it with a lower --low"
        if 0 < design.low * MILLI <= asked:
            remedy = "Ask for a higher level, choose other resistors"
        return (
            f"{text}, which is as far as the network dims. {remedy}, or hold "
            f"{design.part.enable.pin} low to switch off."
        )

    missed = abs(given - asked) > asked * design.ma_tol / 100 + _NOISE
    return Outcome(
        "level-range", "warning", missed, message, "the design's level", "level", CURRENT
    )


# The result of `dim`.


def _bands(design: Design, network: Network) -> "NetworkRow":
    full = currents.network_band(design, network, 0.0)
    low = currents.network_band(design, network, network.dimmest_volts)
    outside = network.spread(network.dimmest_volts)
    return {
        "max_ma": network.brightest / MILLI,
        "min_ma": round(network.dimmest / MILLI, 9),
        "full_min_ma": full.low / MILLI,
        "full_max_ma": full.high / MILLI,
        "low_min_ma": low.low / MILLI,
        "low_max_ma": low.high / MILLI,
        "low_network_min_ma": outside.low / MILLI,
        "low_network_max_ma": outside.high / MILLI,
    }
