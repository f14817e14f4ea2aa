"""The rules for a dimming network on the RSET pin."""

from collections.abc import Iterator

from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.networks import Network
from ledcalc.design.rules.limit import AtLeast, AtMost
from ledcalc.design.rules.outcome import Outcome
from ledcalc.model import dimming
from ledcalc.model.numeric import Num, maximum
from ledcalc.values.units import AMPERE, VOLT, plain, show, show_ma

_NOISE = 1e-9


def dim_end_outcomes(design: Design, network: Network, allowance: float) -> Iterator[Outcome]:
    """The rules for the current at the dim end, which the choice of resistors can keep."""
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


def control_outcomes(design: Design, network: Network) -> Iterator[Outcome]:
    if "level" in design.given:
        yield _level(design, network)
    if network.method == "logic":
        return
    if absolute := network.pin.absolute:
        yield from AtMost[Network](
            rule="logic-absolute",
            subject="the RSET pin under the control signal",
            measure=lambda network: pin_voltage(design, network),
            name="its absolute maximum",
            bound=absolute.max,
            unit=VOLT,
            source=absolute.source,
            remedy="Size the network for the real level, with --vmax",
            key="logic" if design.logic is not None else "vmax",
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
        )


def pin_voltage(design: Design, network: Network) -> Num:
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
    return Outcome("level-range", "warning", missed, message, "the design's level", "level")
