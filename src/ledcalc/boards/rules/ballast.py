"""The resistors in series with a boost's LED strings."""

from collections.abc import Iterator

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.leds import Parallel
from ledcalc.boards.circuit.record import Circuit
from ledcalc.design.document import Design
from ledcalc.findings.record import Finding
from ledcalc.values.units import OHM, show, significant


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


def _is_in_vf(design: Design) -> bool:
    """A design with `vf` and no `ballast` may have added the ballast's drop to `vf`."""
    return "vf" in design.given and "ballast" not in design.given


def keys(circuit: Circuit, design: Design) -> dict[str, object]:
    ohms = traced(circuit)
    if ohms is None or _is_in_vf(design) or not (ohms or "ballast" in design.given):
        return {}
    return {"ballast": ohms}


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
        if least and _is_in_vf(design):
            message = (
                f"The board has a ballast of {show(least, OHM)}, and the design gives vf but no "
                "ballast. Its drop is taken to be part of vf, and is not added. If vf is that of "
                f"the LEDs alone, add ballast = {least:g} to the design."
            )
            yield circuit.finding("design-difference", "note", message, own[0], "the design")
    strings = (string for load in circuit.loads.values() for string in load.strings)
    in_series = (resistor for string in strings for group in string.resistors for resistor in group)
    if shared := next((resistor for resistor in in_series if resistor not in own), None):
        message = (
            f"{shared.ref} is in series with several strings, so it does not balance them. Its "
            "drop is not counted; add it to vf."
        )
        yield circuit.finding("not-checked", "note", message, shared)
