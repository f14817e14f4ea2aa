"""Dimming by PWM on the enable pin, or by a control voltage into the FB pin.

`rdim` goes from the control voltage to FB, and `rfb` from FB to the sense resistor. At 0 V they
divide the sense resistor's voltage, and so raise the current. Keys may hold arrays.
"""

from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Network
from ledcalc.design.kinds.second_resistor import (
    SecondResistorDimmer,
    control_volts,
    highest_pin_voltage,
    too_low_rdim,
    wanted_swing,
)
from ledcalc.findings.record import Finding, errata
from ledcalc.model.current import Spread
from ledcalc.model.dimming import feedback_gain
from ledcalc.model.numeric import Num, anywhere, maximum
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Sense
from ledcalc.values.units import MILLI

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import NetworkRow


class FeedbackNetwork(Network):
    caveat = "The error in the FB voltage and its bias current add as many mA as at full scale."

    def __init__(self, design: Design, rset: Num, rdim: Num) -> None:
        self.pin, self.rfb = _pin(design), design.need(Design.rfb)
        super().__init__(design, rset, rdim, _control_volts(design))

    def current(
        self,
        volts: Num,
        rset_factor: Num = 1.0,
        rdim_factor: Num = 1.0,
        chip_factor: Num = 1.0,
        rfb_factor: Num = 1.0,
    ) -> Num:
        held, rset = self.pin.voltage.typ * chip_factor, self.rset * rset_factor
        gain = feedback_gain(rset, self.rfb * rfb_factor)
        return maximum(held / rset - gain * (volts - held) / (self.rdim * rdim_factor), 0.0)

    def with_bias(self, chip: Spread) -> Spread:
        if self.pin.bias is None:
            return chip
        ohms = self.rdim * (self.rfb + self.rset) / (self.rdim + self.rfb + self.rset)
        share = self.pin.bias.max * ohms / self.pin.voltage.typ
        return Spread(chip.low - share, chip.high + share)

    def volts_for(self, amperes: Num) -> Num:
        return (self.brightest - amperes) * self.rdim / feedback_gain(self.rset, self.rfb)

    def pin_voltage(self, volts: Num) -> Num:
        """FB's voltage. Once the LEDs are dark, the resistors only divide the control voltage."""
        lower = self.rfb + self.rset
        return maximum(volts * lower / (lower + self.rdim), self.pin.voltage.typ)


class FeedbackDimmer(SecondResistorDimmer):
    @property
    def summary(self) -> str:
        return "PWM or DC"

    @property
    def resistor_names(self) -> tuple[str, str]:
        return "RSET", "RDIM"

    @property
    def absolute(self) -> Figure | None:
        return _pin(self.design).absolute

    def network_with(self, rset: Num, rdim: Num) -> Network:
        return FeedbackNetwork(self.design, rset, rdim)

    def rset_share(self) -> Num:
        design, held = self.design, _pin(self.design).voltage.typ
        wanted = design.need(Design.ma) * MILLI
        if design.rdim is None:
            return wanted - wanted_swing(design, wanted) * held / _control_volts(design)
        if anywhere(held / design.rdim >= wanted):
            raise too_low_rdim()
        return (wanted - held / design.rdim) / (1 + design.need(Design.rfb) / design.rdim)

    def exact_rdim(self, rset: Num) -> Num:
        design, held = self.design, _pin(self.design).voltage.typ
        gain = feedback_gain(rset, design.need(Design.rfb))
        return gain * (_control_volts(design) - held) / wanted_swing(design, held / rset)

    def resistors(self, network: Network) -> "NetworkRow":
        return {
            "rset_ohm": network.rset,
            "r_adj_ohm": network.rdim,
            "r_adj_ideal_ohm": self.exact_rdim(network.rset),
            "r_fb_ohm": self.design.need(Design.rfb),
            "vmax_v": network.dimmest_volts,
            "fb_pin_v": highest_pin_voltage(self.design, network),
        }

    def network_errata(self) -> list[Finding]:
        return errata(self.part, "network")


def _pin(design: Design) -> Sense:
    assert design.part.sense
    return design.part.sense


def _control_volts(design: Design) -> Num:
    return control_volts(design, _pin(design).voltage.typ)


DIMMER = FeedbackDimmer
