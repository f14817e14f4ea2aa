"""The rules for a dimming network on the RSET pin, given as the keys of `[dim.network]`."""

from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Row
from ledcalc.design.rules import current, target
from ledcalc.findings.record import Finding
from ledcalc.model import dimming
from ledcalc.values import resistors
from ledcalc.values.units import OHM, VOLT, show, show_ma


def reach(design: Design, network: Row) -> list[Finding]:
    """Whether its two ends reach the wanted current and the level."""
    brightest, dimmest, found = network["max_ma"], network["min_ma"], []
    if design.ma and target.missed(design, brightest * MILLI):
        # The control resistor is sized from RSET, so all the currents scale with it.
        rset, remedy = network.get("rset_ohm"), "Use a finer --series."
        if rset and (ohms := resistors.choose(rset * brightest / design.ma, design.series)) != rset:
            remedy = f"Make up for it with --rset {show(ohms, OHM).replace(' ', '')}."
        message = f"The network gives {target.miss_text(design, brightest * MILLI)} {remedy}"
        found.append(Finding(target.RULE, "warning", message, "the design's ma_tol", "ma"))
    asked = brightest * design.level.fraction_of(brightest)
    if dimmest - asked > (design.ma_tol / 100) * asked + 1e-9:
        message = (
            f"The level of {show_ma(asked)} is below the {show_ma(dimmest)} that the network dims "
            f"to. Lower --low, or hold {design.part.enable.pin} low to switch off."
        )
        found.append(Finding("level-range", "warning", message, "the design's level", "level"))
    return found


def logic_step(design: Design, network: Row) -> list[Finding]:
    """The lower step is a steady current, and so must be one that the part regulates."""
    dimmed = design.replace(ma=network["min_ma"], rset=None)
    return [one for one in current.limit_findings(dimmed) if one.rule == "total-current-min"]


def control_signal(design: Design, method: str, network: Row) -> list[Finding]:
    pin, volts, found = design.part.need_rset(), network["rset_pin_v"], []
    if pin.absolute and volts > pin.absolute.max:
        message = (
            f"The logic level takes the RSET pin to {show(volts, VOLT)}, over its absolute maximum "
            f"of {show(pin.absolute.max, VOLT)}. Size the network for the real level, with --vmax."
        )
        found.append(Finding("logic-absolute", "error", message, pin.absolute.source, "logic"))
    if method == "rset-pwm" and design.logic:
        left = dimming.network_current(pin, network["rset_ohm"], network["r_pwm_ohm"], design.logic)
        if left / MILLI > network["min_ma"] + 1e-6:
            message = (
                f"The logic level of {show(design.logic, VOLT)} is under --vmax, and dims only to "
                f"{show_ma(left / MILLI)}. Size the network for the real level, with --vmax."
            )
            found.append(Finding("logic-low", "warning", message, "the design's logic", "logic"))
    return found
