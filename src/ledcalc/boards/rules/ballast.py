"""The resistors in series with a boost's LED strings."""

from collections.abc import Iterator

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.leds import Parallel
from ledcalc.boards.circuit.record import Circuit
from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.findings.record import Finding
from ledcalc.values.units import OHM, VOLT, show, significant

_LEAST_LED_VOLTS = 1.0  # even an infrared LED needs more


def _per_string(circuit: Circuit) -> list[float]:
    """The ohms in each string. Empty if the strings, or a resistor's value, are not known."""
    named = circuit.roles.get("ballast", [])
    if any(circuit.ratings(resistor).value is None for resistor in named):
        return []

    def ohms(group: Parallel) -> float:
        branches = resistors.in_parallel(list(group))
        return resistors.resistance(branches, lambda r: circuit.ratings(r).value or 0.0)

    traced = [own for load in circuit.loads.values() for own in load.ballasts()]
    strings = traced or [[(resistor,)] for resistor in named]
    return [significant(sum(map(ohms, groups))) for groups in strings]


def traced(circuit: Circuit) -> float | None:
    """The ballast that every string has at least; None if it is not known."""
    return min(_per_string(circuit), default=None) if circuit.part.boost else None


def _may_be_in_vf(design: Design) -> bool:
    """A design with `vf` and no `ballast` may have added the ballast's drop to `vf`."""
    return "vf" in design.given and "ballast" not in design.given


def _drop(design: Design, ohms: float) -> float:
    return ohms * max(currents.full_scale(design)) / design.strings if design.has_current else 0.0


def _is_in_vf(design: Design, ohms: float) -> bool:
    if not _may_be_in_vf(design):
        return False
    return max(design.vf) - _drop(design, ohms) / design.leds >= _LEAST_LED_VOLTS


def keys(circuit: Circuit, design: Design) -> dict[str, object]:
    """Here and in `findings`, the design has the board's current and LEDs."""
    ohms = traced(circuit)
    if ohms is None or not (ohms or "ballast" in design.given) or _is_in_vf(design, ohms):
        return {}
    return {"ballast": ohms}


def _not_in_design(circuit: Circuit, design: Design, ohms: float) -> Finding:
    start = f"The board has a ballast of {show(ohms, OHM)}, and the design gives vf but no ballast."
    remedy, at = f"add ballast = {ohms:g} to the design.", circuit.roles["ballast"][0]
    if _is_in_vf(design, ohms):
        message = (
            f"{start} Its drop is taken to be part of vf, and is not added. If vf is that of the "
            f"LEDs alone, {remedy}"
        )
        return circuit.finding("design-difference", "note", message, at, "the design")
    message = (
        f"{start} Its drop of {show(_drop(design, ohms), VOLT, 3)} is too large to be part of vf, "
        f"so it is added. Correct the resistor, or {remedy}"
    )
    return circuit.finding("design-difference", "warning", message, at, "the design")


def findings(circuit: Circuit, design: Design) -> Iterator[Finding]:
    if not circuit.part.boost:
        return
    own = circuit.roles.get("ballast", [])
    if each := _per_string(circuit):
        least, most = min(each), max(each)
        if least < most:
            message = (
                f"One string has {show(least, OHM)} in series and another {show(most, OHM)}, so "
                "their currents differ. The lower is checked as the ballast; make them equal."
            )
            yield circuit.finding("led-strings", "warning", message, own[0])
        if least and _may_be_in_vf(design):
            yield _not_in_design(circuit, design, least)
    strings = (string for load in circuit.loads.values() for string in load.strings)
    in_series = (resistor for string in strings for group in string.resistors for resistor in group)
    if shared := next((resistor for resistor in in_series if resistor not in own), None):
        message = (
            f"{shared.ref} is in series with several strings, so it does not balance them. Its "
            "drop is not counted; add it to vf."
        )
        yield circuit.finding("not-checked", "note", message, shared)
