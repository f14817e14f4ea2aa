"""Dimming by PWM on the enable pin, or by a second resistor on the RSET pin.

`rdim` goes to a control voltage (`rset-pwm` and `dc`), or through a switch to ground (`logic`).
At full scale it adds to RSET's current. Keys may hold arrays.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ledcalc.design.components import choosing
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Network
from ledcalc.design.kinds.second_resistor import (
    SecondResistorDimmer,
    control_volts,
    highest_pin_voltage,
    too_low_rdim,
    wanted_swing,
)
from ledcalc.design.operation import currents
from ledcalc.design.rules.outcome import Outcome
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, errata
from ledcalc.model import current, dimming
from ledcalc.model.dimming import Method
from ledcalc.model.numeric import Num, anywhere
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Rset
from ledcalc.values.units import MILLI, significant

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import NetworkRow

# The datasheet's names for RSET and for the second resistor.
_RESISTOR_NAMES: dict[Method | None, tuple[str, str]] = {
    "rset-pwm": ("RSET", "RPWM"),
    "dc": ("RSET", "RADJ"),
    "logic": ("RMIN", "RINCR"),
}


class RsetNetwork(Network):
    caveat = (
        "The chip's own error is assumed to scale it; an error in the RSET pin's voltage would "
        "move it further."
    )

    def __init__(self, design: Design, rset: Num, rdim: Num) -> None:
        self.pin = _pin(design)
        # An open switch lets the far end of `rdim` float to the pin's own voltage.
        volts = self.pin.voltage.typ if design.method == "logic" else _control_volts(design)
        super().__init__(design, rset, rdim, volts)

    def current(
        self,
        volts: Num,
        rset_factor: Num = 1.0,
        rdim_factor: Num = 1.0,
        chip_factor: Num = 1.0,
        rfb_factor: Num = 1.0,
    ) -> Num:
        ohms = self.rset * rset_factor, self.rdim * rdim_factor
        return dimming.network_current(self.pin, *ohms, volts) * chip_factor

    def volts_for(self, amperes: Num) -> Num:
        return (self.brightest - amperes) * self.rdim / self.pin.gain.typ

    def pin_voltage(self, volts: Num) -> Num:
        return dimming.network_pin_voltage(self.pin, self.rset, self.rdim, volts)


class RsetPinDimmer(SecondResistorDimmer):
    @property
    def summary(self) -> str:
        return "PWM, DC or logic"

    @property
    def resistor_names(self) -> tuple[str, str]:
        return _RESISTOR_NAMES[self.design.method]

    @property
    def absolute(self) -> Figure | None:
        return _pin(self.design).absolute

    def network_with(self, rset: Num, rdim: Num) -> Network:
        return RsetNetwork(self.design, rset, rdim)

    def rset_share(self) -> Num:
        design, pin = self.design, _pin(self.design)
        wanted = design.need(Design.ma) * MILLI
        if design.rdim is not None:
            added = current.full_scale(pin, design.rdim)
        elif design.method == "rset-pwm":
            added = wanted / (1 + _pwm_ratio(design))
        elif design.method == "dc":
            added = wanted_swing(design, wanted) * pin.voltage.typ / _control_volts(design)
        else:
            added = wanted_swing(design, wanted)
        if anywhere(added >= wanted):
            raise too_low_rdim()
        return wanted - added

    def exact_rdim(self, rset: Num) -> Num:
        design, pin = self.design, _pin(self.design)
        alone = current.full_scale(pin, rset)
        if design.method == "rset-pwm":
            return rset * _pwm_ratio(design)
        if design.method == "dc":
            return _adjust_resistance(design, alone)
        if design.ma is None or anywhere(alone >= design.ma * MILLI):
            raise InputError(
                "with method logic, rset gives the dimmed current and rdim adds the rest; give "
                "rdim, or a higher ma, or remove rset",
                "rset",
            )
        return current.ideal_resistance(pin, design.ma * MILLI - alone)

    def operating_outcomes(self) -> Iterator[Outcome]:
        design = self.design
        yield from super().operating_outcomes()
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
        if design.method != "logic":
            return super().completed()
        if design.rset is not None and design.rdim is None and design.low:
            # An RSET that misses the dimmed current was sized for full scale. Two replace it.
            ma = current.full_scale(_pin(design), design.rset) / MILLI
            if abs(ma / design.low - 1) > design.ma_tol / 100:
                design = design.replace(rset=None, ma=design.ma or significant(ma))
        return choosing.with_resistors(design)

    def resistors(self, network: Network) -> "NetworkRow":
        design, pin = self.design, _pin(self.design)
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
            row["r_pwm_ideal_ohm"] = self.exact_rdim(network.rset)
        else:
            full = design.ma * MILLI if design.ma else current.full_scale(pin, network.rset)
            row["r_adj_ohm"] = network.rdim
            row["r_adj_ideal_ohm"] = _adjust_resistance(design, full)
        row["vmax_v"] = network.dimmest_volts
        row["rset_pin_v"] = highest_pin_voltage(design, network)
        return row

    def network_errata(self) -> list[Finding]:
        return errata(self.part, "gain") if self.design.method == "logic" else []


def _pin(design: Design) -> Rset:
    assert design.part.rset
    return design.part.rset


# Sizing, by the datasheet's equations.


def _adjust_resistance(design: Design, amperes: Num) -> Num:
    """The datasheet's RADJ: it takes a current down to `low`, and leaves out its own load."""
    pin = _pin(design)
    return pin.gain.typ * (_control_volts(design) - pin.voltage.typ) / wanted_swing(design, amperes)


def _pwm_ratio(design: Design) -> Num:
    """RPWM over RSET. The PWM's high level then lifts the pin to its switch-off voltage."""
    return _control_volts(design) / _off_volts(design) - 1


def _off_volts(design: Design) -> float:
    """The voltage on the RSET pin that switches the LEDs off."""
    assert design.part.networks
    return max(design.part.networks.rset_off.typ, _pin(design).voltage.typ)


def _control_volts(design: Design) -> Num:
    return control_volts(design, _off_volts(design))


DIMMER = RsetPinDimmer
