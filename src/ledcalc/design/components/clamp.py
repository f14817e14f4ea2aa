"""A Zener clamp across a boost's LEDs. Keys may hold arrays.

Its cathode is on the output, and its anode on the LED pin or FB. With the LEDs open, the chip
regulates the Zener's current in place of theirs.
"""

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import network_of
from ledcalc.design.operation import currents
from ledcalc.model.conditions import State
from ledcalc.model.numeric import Num

TOLERANCE = 0.05  # assumed: that of the usual grades of Zener


def _anode_voltage(design: Design) -> float:
    """What the chip holds on the pin with the anode."""
    pin = next(p for p in design.circuit.pins if p.name == design.circuit.roles["zener"].between[0])
    assert pin.volts
    return pin.volts.typ


def open_output(design: Design, tolerance: float = TOLERANCE) -> Num:
    """The output at which the Zener conducts, with its voltage high by `tolerance`."""
    return design.need(Design.zener) * (1 + tolerance) + _anode_voltage(design)


def working_voltage(design: Design, state: State) -> Num:
    """Return the voltage across the Zener while the LEDs are lit."""
    (string,), stage = state.conditions.leds, state.conditions.stage
    assert stage
    volts = string.number * string.vf + string.current * stage.ballast
    if design.rfb is not None:  # the LEDs then end on the sense resistor, and not on FB
        volts = volts + string.current * stage.sense - _anode_voltage(design)
    return volts


def watts(design: Design) -> Num:
    """Return the most that the Zener dissipates with the LEDs open."""
    amperes = currents.summary(design).highest
    if design.rfb is not None and (network := network_of(design)):
        amperes = _anode_voltage(design) * (1 / (design.rfb + network.rset) + 1 / network.rdim)
    return design.need(Design.zener) * (1 + TOLERANCE) * amperes
