"""Whether a Zener clamp conducts while the LEDs are lit."""

from collections.abc import Iterator

from ledcalc.boards.circuit import clamps
from ledcalc.boards.circuit.clamps import Clamp
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component
from ledcalc.design.components import capacitors
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import Survey
from ledcalc.design.operation import currents
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity
from ledcalc.model.pump import point_of
from ledcalc.values.units import VOLT, show

_FORWARD_VOLTS = 0.6  # assumed, for any diode in series
_HARMLESS = 0.1  # of an LED pin's current


def findings(circuit: Circuit, design: Design, survey: Survey) -> Iterator[Finding]:
    for clamp in clamps.find(circuit):
        yield from _judged(circuit, clamp, design, survey)


def _reversed(circuit: Circuit, clamp: Clamp) -> list[Component]:
    """The Zeners that have their cathode toward the output, as a clamp needs."""
    nets, steps = circuit.nets, zip(clamp.components, clamp.nets[1:], strict=True)
    return [c for c, far in steps if nets.kind[c] == "zener" and not nets.is_backwards(c, far)]


def _knee(circuit: Circuit, clamp: Clamp, design: Design) -> float:
    """The output voltage at which the clamp starts to conduct."""
    zeners = _reversed(circuit, clamp)
    forward = sum(circuit.nets.kind[c] in DIODES for c in clamp.components) - len(zeners)
    on_supply = circuit.pinout and clamp.nets[-1] == circuit.pinout.nets["VIN"]
    own = sum(circuit.ratings(zener).volts or 0.0 for zener in zeners)
    return own + forward * _FORWARD_VOLTS + (design.vin.low if on_supply else 0.0)


def _ohms(circuit: Circuit, clamp: Clamp) -> float:
    """What limits its current. Into RSET, even a small current dims the LEDs."""
    if circuit.pinout and clamp.nets[-1] == circuit.pinout.nets.get("RSET"):
        return 0.0
    return sum(map(circuit.nets.ohms, clamp.components))


def _judged(circuit: Circuit, clamp: Clamp, design: Design, survey: Survey) -> Iterator[Finding]:
    needed = working = capacitors.working_voltage(design, survey, design.circuit.roles["cout"])
    if pump := circuit.part.pump:  # its output is not regulated, and is mostly more than is needed
        highest_vf = max(state.point.vout - point_of(state).headroom for state in survey.nominal)
        needed = highest_vf + pump.headroom.typ
    zeners, first = _reversed(circuit, clamp), clamps.zeners(circuit, clamp)[0]
    volts = _knee(circuit, clamp, design)
    drop = _ohms(circuit, clamp) * max(currents.full_scale(design))  # with an LED's current
    if volts + drop * _HARMLESS > working:
        return
    names = listed([component.ref for component in clamp.components], "and")
    start = f"{names} {'in series clamp' if clamp.components[1:] else 'clamps'}"
    start += f" at {show(volts, VOLT)}"
    if not zeners and volts + drop <= working:
        message = f"{first.ref} has its anode on the output, and so shorts it. Turn it round."
        yield circuit.finding("polarity", "error", message, first)
    elif unrated := next((zener for zener in zeners if not circuit.ratings(zener).volts), None):
        least = show(working - volts, VOLT)
        message = f"The voltage of {unrated.ref} is not stated; it must be over {least}."
        yield circuit.finding("not-checked", "note", message, unrated)
    elif volts + drop <= needed:
        message = (
            f"{start}, but the LEDs need {show(needed, VOLT)}, so the clamp takes their current. "
            "Fit a Zener of a higher voltage."
        )
        yield circuit.finding("zener-clamp", "error", message, first)
    else:
        message = (
            f"{start}, and the output reaches {show(working, VOLT)}, so the clamp wastes current. "
            "Fit a Zener of a higher voltage."
        )
        # Under the supply, it conducts in 1x mode, where only the switches limit its current.
        severity: Severity = "warning" if volts + drop < design.vin.high else "note"
        yield circuit.finding("zener-clamp", severity, message, first)
