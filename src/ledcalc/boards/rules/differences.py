"""Where the board is not what the design says."""

from collections.abc import Mapping
from typing import Any

from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components.ratings import same
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.findings.record import Severity
from ledcalc.values import units
from ledcalc.values.units import show

# Each key's role and unit, and the sign of a difference that can do no harm.
_KEYS = {
    "rset": ("rset", units.OHM, 0),
    "rset_tol": ("rset", units.PERCENT, -1),
    "inductor": ("inductor", units.HENRY, 0),
    "inductor_tol": ("inductor", units.PERCENT, -1),
    "isat": ("inductor", units.AMPERE, 1),
    "cin": ("cin", units.FARAD, 1),
    "cout": ("cout", units.FARAD, 0),
    "cout_rating": ("cout", units.VOLT, 1),
    "leds": ("", units.NUMBER, 0),
    "strings": ("", units.NUMBER, 0),
}


def at_fault(circuit: Circuit, key: str | None) -> Component | None:
    """The component that gives a design key its value."""
    group = circuit.roles.get(_KEYS[key][0]) if key in _KEYS else None
    return group[0] if group else None


def report(circuit: Circuit, design: Design, board: Mapping[str, Any]) -> None:
    for key, (role, unit, harmless) in _KEYS.items():
        wanted, real = design.given.get(key), board.get(key)
        wanted = wanted if isinstance(wanted, float | int) else None
        if wanted is None or real is None or same(wanted, real):
            continue
        # Among several capacitors on a net, the design's may well be one.
        values = (circuit.ratings(one).value or 0 for one in circuit.roles.get(role, ()))
        if unit is units.FARAD and any(same(wanted, value) for value in values):
            continue
        if key == "rset_tol" and real > wanted:
            continue  # `rset-tolerance` says so
        severity: Severity = "note" if (real - wanted) * harmless > 0 else "warning"
        message = (
            f"The board has {key} = {show(real, unit, 6)}, and the design {show(wanted, unit, 6)}. "
            "The board's is the one checked; make them agree."
        )
        circuit.report("design-difference", severity, message, at_fault(circuit, key), "the design")
