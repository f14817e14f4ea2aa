"""The resistors in series with the LEDs."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ledcalc.boards.circuit.record import LEAST_LED_VOLTS, Circuit
from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents
from ledcalc.errors import listed
from ledcalc.findings.record import Finding
from ledcalc.values.units import OHM, VOLT, plain, show, significant

if TYPE_CHECKING:
    from ledcalc.boards.circuit.bench import Bench


def _per_string(circuit: Circuit) -> list[float]:
    """The ohms in each string. Empty if the strings, or a resistor's value, are not known."""
    named = circuit.roles.get("ballast", [])
    if "ballast" not in circuit.table.roles or any(circuit.ratings(r).value is None for r in named):
        return []
    traced = [own for load in circuit.loads.values() for own in load.ballasts()]
    strings = traced or [[(resistor,)] for resistor in named]
    return [significant(sum(map(circuit.in_parallel, groups))) for groups in strings]


def traced(circuit: Circuit) -> float | None:
    """The ballast that every string has at least; None if it is not known."""
    return min(_per_string(circuit), default=None)


def _may_be_in_vf(design: Design) -> bool:
    """A design with `vf` and no `ballast` may have added the ballast's drop to `vf`."""
    return "vf" in design.given and "ballast" not in design.given


def _drop(design: Design, ohms: float) -> float:
    return ohms * max(currents.full_scale(design)) / design.strings if design.has_current else 0.0


def _is_in_vf(design: Design, ohms: float) -> bool:
    if not _may_be_in_vf(design):
        return False
    return max(design.vf) - _drop(design, ohms) / design.leds >= LEAST_LED_VOLTS


def keys(circuit: Circuit, design: Design) -> dict[str, object]:
    """Here and in `findings`, the design has the board's current and LEDs."""
    ohms = traced(circuit)
    if ohms is None or not (ohms or "ballast" in design.given) or _is_in_vf(design, ohms):
        return {}
    return {"ballast": ohms}


def findings(circuit: Circuit, design: Design) -> Iterator[Finding]:
    each = _per_string(circuit)
    least, most = min(each, default=0.0), max(each, default=0.0)
    if least < most:
        message = (
            f"One string has {show(least, OHM)} in series and another {show(most, OHM)}, so "
            "their currents differ. The lower is checked as the ballast; make them equal."
        )
        yield circuit.finding("led-strings", "warning", message, circuit.roles["ballast"][0])
    if least and _may_be_in_vf(design):
        yield _not_in_design(circuit, design, least)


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


def series_findings(bench: "Bench", design: Design) -> Iterator[Finding]:
    """The design's model has no resistor but a ballast, so the solved drop of others is judged."""
    circuit, own = bench.circuit, bench.circuit.roles.get("ballast", [])
    others = {p: [g for g in p.resistors if g[0] not in own] for p in bench.drops}
    if not any(others.values()):
        return
    path = max((path for path in others if others[path]), key=bench.drops.__getitem__)
    at = max(others[path], key=circuit.in_parallel)[0]
    names = listed([resistor.ref for group in others[path] for resistor in group][:8], "and")
    what = "several strings" if circuit.table.in_series else "an LED"
    start = f"The resistance of {names} is in series with {what}"
    drop = sum(bench.drop_across(edge) for edge in path.route if edge.component not in own)
    if not circuit.table.in_series and (share := bench.hogging()) > 1 + design.ma_tol / 100:
        message = (
            f"{start}, so another on the same pins carries {plain(share, 2)} times its share. Give "
            "each the same resistance."
        )
        yield circuit.finding("led-strings", "warning", message, at)
    ceiling, needed = stage_of(design).ceiling(), bench.needed()
    if needed - drop <= ceiling.volts < needed:
        message = (
            f"{start}, and would drop {show(drop, VOLT, 3)}. The LEDs then need "
            f"{show(needed, VOLT, 3)}, over the {show(ceiling.volts, VOLT, 3)} {ceiling.reason}. "
            "Remove the resistor; the driver sets the current."
        )
        yield circuit.finding(ceiling.rule, ceiling.severity, message, at)
    else:
        size = f" of up to {show(drop, VOLT, 3)}" if drop > 1e-3 else ""
        message = f"{start}. Its drop{size} is not counted; include it in vf."
        yield circuit.finding("not-checked", "note", message, at)
