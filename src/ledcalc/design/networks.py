"""A boost's dimming network: RSET, and a second resistor on the same pin. Keys may hold arrays.

`rdim` goes to a control voltage (`rset-pwm` and `dc`), or through a switch to ground (`logic`).
At full scale its far end is at 0 V with every method, so it adds to RSET's current.
"""

from typing import NamedTuple

from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.errors import InputError
from ledcalc.model import current, dimming
from ledcalc.model.current import Spread
from ledcalc.model.dimming import Method
from ledcalc.model.numeric import Num, anywhere, clip, greatest, least, where
from ledcalc.parts.records import Rset
from ledcalc.values.units import VOLT, show

# The design keys that each method uses.
METHOD_KEYS: dict[Method, tuple[str, ...]] = {
    "shdn": (),
    "rset-pwm": ("rdim", "vmax", "vmax_tol"),
    "dc": ("rdim", "vmax", "vmax_tol", "low"),
    "logic": ("rdim", "low"),
}
# The datasheet's names for RSET and for the second resistor.
RESISTOR_NAMES: dict[Method | None, tuple[str, str]] = {
    "rset-pwm": ("RSET", "RPWM"),
    "dc": ("RSET", "RADJ"),
    "logic": ("RMIN", "RINCR"),
}


class Network(NamedTuple):
    pin: Rset
    method: Method
    rset: Num
    rdim: Num
    dimmest_volts: Num  # on the far end of `rdim`; an open switch lets it float to the pin's own
    tolerance: Num  # of each resistor, as a fraction
    volts_tolerance: Num

    def current(self, volts: Num) -> Num:
        return dimming.network_current(self.pin, self.rset, self.rdim, volts)

    @property
    def brightest(self) -> Num:
        return self.current(0.0)

    @property
    def dimmest(self) -> Num:
        return self.current(self.dimmest_volts)

    def volts_for(self, amperes: Num) -> Num:
        """The control voltage that gives a steady current."""
        return (self.brightest - amperes) * self.rdim / self.pin.gain.typ

    def average(self, fraction: Num) -> Num:
        """The current nearest to a share of full scale that the network can give."""
        brightest, dimmest = self.brightest, self.dimmest
        if self.method == "logic":
            return where(2 * brightest * fraction > brightest + dimmest, brightest, dimmest)
        return clip(brightest * fraction, dimmest, brightest)

    def spread(self, volts: Num) -> Spread:
        """The lowest and highest current, from the resistors and the control voltage alone."""
        factors = (1 - self.tolerance, 1 + self.tolerance)

        def currents(rset_factor: Num, volts_factor: Num) -> list[Num]:
            # `rdim` adds current below the pin's voltage, and takes it away above.
            rset, control = self.rset * rset_factor, volts * volts_factor
            return [
                dimming.network_current(self.pin, rset, self.rdim * factor, control)
                for factor in factors
            ]

        return Spread(
            least(currents(factors[1], 1 + self.volts_tolerance)),
            greatest(currents(factors[0], 1 - self.volts_tolerance)),
        )


def has_network(design: Design) -> bool:
    return design.method not in (None, "shdn")


def of(design: Design) -> Network | None:
    """The design's network. A resistor that it does not give has its exact, unrounded value."""
    method = design.method
    if method is None or method == "shdn":
        return None
    pin = design.part.need_rset()
    rset = exact_rset(design) if design.rset is None else design.rset
    rdim = exact_rdim(design, rset) if design.rdim is None else design.rdim
    volts, spread = pin.voltage.typ, 0.0
    if method != "logic":
        volts, spread = _control_volts(design), design.vmax_tol / 100
    return Network(pin, method, rset, rdim, volts, design.rset_tol / 100, spread)


def exact_rset(design: Design) -> Num:
    """The RSET whose full scale is `ma`, with the second resistor's share counted."""
    pin, wanted = design.part.need_rset(), design.need(Design.ma) * MILLI
    if not has_network(design):
        added = 0.0
    elif design.rdim is not None:
        added = current.full_scale(pin, design.rdim)
    elif design.method == "rset-pwm":
        added = wanted / (1 + _pwm_ratio(design))
    elif design.method == "dc":
        added = _swing(design, wanted) * pin.voltage.typ / _control_volts(design)
    else:
        added = _swing(design, wanted)
    if anywhere(added >= wanted):
        raise InputError("this resistor alone gives more current than ma; use a larger one", "rdim")
    return current.ideal_resistance(pin, wanted - added)


def exact_rdim(design: Design, rset: Num) -> Num:
    """The second resistor that goes with `rset`, by the datasheet's equations."""
    pin = design.part.need_rset()
    alone = current.full_scale(pin, rset)
    if design.method == "rset-pwm":
        return rset * _pwm_ratio(design)
    if design.method == "dc":
        return adjust_resistance(design, alone)
    if design.ma is None or anywhere(alone >= design.ma * MILLI):
        raise InputError(
            "with method logic, rset gives the dimmed current and rdim adds the rest; give rdim, "
            "or a higher ma, or remove rset",
            "rset",
        )
    return current.ideal_resistance(pin, design.ma * MILLI - alone)


def adjust_resistance(design: Design, amperes: Num) -> Num:
    """The datasheet's RADJ: it takes a current down to `low`, and leaves out its own load."""
    pin = design.part.need_rset()
    return pin.gain.typ * (_control_volts(design) - pin.voltage.typ) / _swing(design, amperes)


def _pwm_ratio(design: Design) -> Num:
    """RPWM over RSET. The PWM's high level then lifts the pin to its switch-off voltage."""
    return _control_volts(design) / _off_volts(design) - 1


def _off_volts(design: Design) -> float:
    figures = design.part.networks
    return max(figures.rset_off.typ if figures else 0, design.part.need_rset().voltage.typ)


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
