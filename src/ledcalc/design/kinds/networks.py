"""Dimming by PWM on the enable pin, or by a second resistor on the RSET pin.

`rdim` goes to a control voltage (`rset-pwm` and `dc`), or through a switch to ground (`logic`).
At full scale it adds to RSET's current. Keys may hold arrays.
"""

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
from ledcalc.findings.record import Finding, errata
from ledcalc.model import current, dimming
from ledcalc.model.dimming import Method
from ledcalc.model.numeric import Num, anywhere, maximum
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Networks, Rset
from ledcalc.values.units import AMPERE, MILLI, VOLT, plain, show, show_ma, significant

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, NetworkRow

_NOISE = 1e-9
# The datasheet's names for RSET and for the second resistor.
_RESISTOR_NAMES: dict[Method | None, tuple[str, str]] = {
    "rset-pwm": ("RSET", "RPWM"),
    "dc": ("RSET", "RADJ"),
    "logic": ("RMIN", "RINCR"),
}


class RsetNetwork(Network):
    def __init__(self, design: Design, rset: Num, rdim: Num) -> None:
        self.pin = _pin(design)
        # An open switch lets the far end of `rdim` float to the pin's own voltage.
        volts = self.pin.voltage.typ if design.method == "logic" else _control_volts(design)
        super().__init__(design, rset, rdim, volts)

    def current(self, volts: Num, rset_factor: Num = 1.0, rdim_factor: Num = 1.0) -> Num:
        ohms = self.rset * rset_factor, self.rdim * rdim_factor
        return dimming.network_current(self.pin, *ohms, volts)

    def volts_for(self, amperes: Num) -> Num:
        return (self.brightest - amperes) * self.rdim / self.pin.gain.typ


class RsetPinDimmer(PwmDimmer, NetworkDimmer):
    @property
    def signal(self) -> str:
        return "On/off" if self.design.has_network else super().signal

    @property
    def summary(self) -> str:
        return "PWM, DC or logic"

    @property
    def options(self) -> Sequence[str]:
        return () if self.design.dims_steadily else super().options

    @property
    def window(self) -> Figure:
        return _figures(self.design).frequency

    @property
    def resistor_names(self) -> tuple[str, str]:
        return _RESISTOR_NAMES[self.design.method]

    def network(self) -> RsetNetwork:
        design = self.design
        rset = choosing.exact_rset(design) if design.rset is None else design.rset
        return RsetNetwork(
            design, rset, self.exact_rdim(rset) if design.rdim is None else design.rdim
        )

    def rset_share(self) -> Num:
        design, pin = self.design, _pin(self.design)
        wanted = design.need(Design.ma) * MILLI
        if design.rdim is not None:
            added = current.full_scale(pin, design.rdim)
        elif design.method == "rset-pwm":
            added = wanted / (1 + _pwm_ratio(design))
        elif design.method == "dc":
            added = _swing(design, wanted) * pin.voltage.typ / _control_volts(design)
        else:
            added = _swing(design, wanted)
        if anywhere(added >= wanted):
            raise InputError(
                "this resistor alone gives more current than ma; use a larger one", "rdim"
            )
        return wanted - added

    def exact_rdim(self, rset: Num) -> Num:
        return _exact_rdim(self.design, rset)

    def lit(self, full_scale: list[Num]) -> list[Num]:
        if not self.design.dims_steadily:
            return full_scale
        return [self.network().average(currents.level_fraction(self.design))]

    def duty(self) -> Num | None:
        if self.design.dims_steadily:
            return None
        fraction = currents.level_fraction(self.design)
        if not self.design.has_network:
            return fraction
        network = self.network()
        return network.average(fraction) / network.brightest

    def dim_end_outcomes(self, allowance: float) -> Iterator[Outcome]:
        return _dim_end_outcomes(self.design, self.network(), allowance)

    def outcomes(self) -> Iterator[Outcome]:
        if self.design.has_network and self.design.has_current:
            yield from _control_outcomes(self.design, self.network())

    def operating_outcomes(self) -> Iterator[Outcome]:
        design = self.design
        if design.method is None:
            yield Outcome(
                "level-method",
                "note",
                currents.level_fraction(design) < 1,
                lambda: (
                    f"The level is taken as PWM on {design.part.enable.pin}. A current that is "
                    "dimmed at the RSET pin is less efficient; give method to say how this design "
                    "is dimmed."
                ),
                "the design's level",
                "level",
                inputs=(),
            )

    def completed(self) -> Design:
        design = self.design
        if not design.has_network:
            return design
        if design.method != "logic":
            return choosing.with_resistors(design.replace(vmax=design.vmax))
        if design.rset is not None and design.rdim is None and design.low:
            # An RSET that misses the dimmed current was sized for full scale. Two replace it.
            ma = current.full_scale(_pin(design), design.rset) / MILLI
            if abs(ma / design.low - 1) > design.ma_tol / 100:
                design = design.replace(rset=None, ma=design.ma or significant(ma))
        return choosing.with_resistors(design)

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        design, hertz, duty = self.design, request.hertz, request.duty
        if design.method is None or not design.has_network:
            return super().dim(request)
        network = self.network()
        findings = [] if hertz is None else self.wave_findings(hertz, 1.0)
        result: DimResult = {"method": design.method}
        result["network"] = _resistors(design, network) | _bands(design, network)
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
        return result, findings + (errata(self.part, "gain") if design.method == "logic" else [])


def _pin(design: Design) -> Rset:
    assert design.part.rset
    return design.part.rset


def _figures(design: Design) -> Networks:
    assert design.part.networks
    return design.part.networks


# Sizing, by the datasheet's equations.


def _exact_rdim(design: Design, rset: Num) -> Num:
    """The second resistor that goes with `rset`, by the datasheet's equations."""
    pin = _pin(design)
    alone = current.full_scale(pin, rset)
    if design.method == "rset-pwm":
        return rset * _pwm_ratio(design)
    if design.method == "dc":
        return _adjust_resistance(design, alone)
    if design.ma is None or anywhere(alone >= design.ma * MILLI):
        raise InputError(
            "with method logic, rset gives the dimmed current and rdim adds the rest; give rdim, "
            "or a higher ma, or remove rset",
            "rset",
        )
    return current.ideal_resistance(pin, design.ma * MILLI - alone)


def _adjust_resistance(design: Design, amperes: Num) -> Num:
    """The datasheet's RADJ: it takes a current down to `low`, and leaves out its own load."""
    pin = _pin(design)
    return pin.gain.typ * (_control_volts(design) - pin.voltage.typ) / _swing(design, amperes)


def _pwm_ratio(design: Design) -> Num:
    """RPWM over RSET. The PWM's high level then lifts the pin to its switch-off voltage."""
    return _control_volts(design) / _off_volts(design) - 1


def _off_volts(design: Design) -> float:
    return max(_figures(design).rset_off.typ, _pin(design).voltage.typ)


def _control_volts(design: Design) -> Num:
    if design.vmax is None:
        raise InputError("this method needs the control signal's high level; add --vmax, as 3.3")
    if anywhere(design.vmax <= _off_volts(design)):
        message = f"this voltage cannot dim; it must be over {show(_off_volts(design), VOLT)}"
        raise InputError(message, "vmax" if "vmax" in design.given else "logic")
    return design.vmax


def _swing(design: Design, full: Num) -> Num:
    """The amperes between full scale and the dimmed current."""
    if design.method == "logic" and anywhere(design.low <= 0):
        raise InputError("method logic needs the dimmed current, above zero; add --low, as 5mA")
    if anywhere(design.low * MILLI >= full * (1 - 1e-6)):
        raise InputError("the dimmed current is not below the full scale; lower it", "low")
    return full - design.low * MILLI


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


def _control_outcomes(design: Design, network: RsetNetwork) -> Iterator[Outcome]:
    if "level" in design.given:
        yield _level(design, network)
    if network.method == "logic":
        return
    if absolute := network.pin.absolute:
        yield from AtMost[RsetNetwork](
            rule="logic-absolute",
            subject="the RSET pin under the control signal",
            measure=lambda network: _pin_voltage(design, network),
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


def _pin_voltage(design: Design, network: RsetNetwork) -> Num:
    """The RSET pin's voltage under the highest control signal."""
    volts = network.dimmest_volts
    volts = volts if design.logic is None else maximum(volts, design.logic)
    return dimming.network_pin_voltage(network.pin, network.rset, network.rdim, volts)


def _level(design: Design, network: Network) -> Outcome:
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


def _resistors(design: Design, network: RsetNetwork) -> "NetworkRow":
    pin = network.pin
    if network.method == "logic":
        low = design.low * MILLI or network.dimmest
        full = (design.ma or 0) * MILLI or network.brightest
        row: NetworkRow = {
            "r_min_ohm": network.rset,
            "r_min_ideal_ohm": current.ideal_resistance(pin, low),
            "r_incr_ohm": network.rdim,
        }
        if full > low:
            row["r_incr_ideal_ohm"] = current.ideal_resistance(pin, full - low)
        return row
    row = {"rset_ohm": network.rset}
    if network.method == "rset-pwm":
        row["r_pwm_ohm"] = network.rdim
        row["r_pwm_ideal_ohm"] = _exact_rdim(design, network.rset)
    else:
        full = design.ma * MILLI if design.ma else current.full_scale(pin, network.rset)
        row["r_adj_ohm"] = network.rdim
        row["r_adj_ideal_ohm"] = _adjust_resistance(design, full)
    row["vmax_v"] = network.dimmest_volts
    row["rset_pin_v"] = _pin_voltage(design, network)
    return row


def _bands(design: Design, network: RsetNetwork) -> "NetworkRow":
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


DIMMER = RsetPinDimmer
