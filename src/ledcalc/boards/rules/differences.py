"""Where the board is not what the design says."""

from collections.abc import Iterator, Mapping

from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components.ratings import same
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.findings.record import Finding, Severity
from ledcalc.values import units
from ledcalc.values.units import show

# Each key's role and unit, and the sign of a difference that can do no harm.
_NUMBERS = {
    "rset": ("rset", units.OHM, 0),
    "rset_tol": ("rset", units.PERCENT, -1),
    "rdim": ("rdim", units.OHM, 0),
    "rfb": ("rfb", units.OHM, 0),
    "inductor": ("inductor", units.HENRY, 0),
    "inductor_tol": ("inductor", units.PERCENT, -1),
    "isat": ("inductor", units.AMPERE, 1),
    "zener": ("zener", units.VOLT, 0),
    "cin": ("cin", units.FARAD, 1),
    "cout": ("cout", units.FARAD, 0),
    "cout_rating": ("cout", units.VOLT, 1),
    "ballast": ("ballast", units.OHM, 0),
    "leds": ("", units.NUMBER, 0),
    "strings": ("", units.NUMBER, 0),
}
_ROLES = {key: role for key, (role, _, _) in _NUMBERS.items()} | {
    "cin_case": "cin",
    "cout_case": "cout",
    "inductor_part": "inductor",
}


def at_fault(circuit: Circuit, key: str | None) -> Component | None:
    """The component that gives a design key its value."""
    return next(iter(circuit.roles.get(_ROLES.get(key or "", ""), ())), None)


def findings(circuit: Circuit, design: Design, board: Mapping[str, object]) -> Iterator[Finding]:
    """`board` holds the design keys that the board settles."""
    differences = *_numbers(circuit, design, board), *_names(circuit, design, board)
    for key, real, wanted, harmless in differences:
        message = (
            f"The board has {key} = {real}, and the design {wanted}. The board's value is "
            "checked; make them agree."
        )
        severity: Severity = "note" if harmless else "warning"
        at = at_fault(circuit, key)
        yield circuit.finding("design-difference", severity, message, at, "the design")


_Difference = tuple[str, str, str, bool]  # the key, both values, and whether it is harmless


def _numbers(
    circuit: Circuit, design: Design, board: Mapping[str, object]
) -> Iterator[_Difference]:
    for key, (role, unit, harmless) in _NUMBERS.items():
        wanted, real = design.given.get(key), board.get(key)
        if not (isinstance(wanted, float | int) and isinstance(real, float | int)):
            continue
        # The design's capacitor may be one of several on its net.
        each = [circuit.ratings(c).value or 0 for c in circuit.roles.get(role, ())]
        if any(same(wanted, value) for value in (real, *(each if unit is units.FARAD else ()))):
            continue
        if not (key == "rset_tol" and real > wanted):  # which `rset-tolerance` reports
            yield key, show(real, unit, 6), show(wanted, unit, 6), (real - wanted) * harmless > 0


def _names(circuit: Circuit, design: Design, board: Mapping[str, object]) -> Iterator[_Difference]:
    for role, wanted in (("cin", design.cin_case), ("cout", design.cout_case)):
        cases = [circuit.ratings(capacitor).case for capacitor in circuit.roles.get(role, ())]
        if wanted and cases and None not in cases and wanted not in cases:
            largest = max(filter(None, cases))
            yield f"{role}_case", largest, wanted, largest > wanted
    row = design.named_inductor
    if row and (real := board.get("inductor_part", row.name)) != row.name:
        yield "inductor_part", str(real or "another inductor"), row.name, False
