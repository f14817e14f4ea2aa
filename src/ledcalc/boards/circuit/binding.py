"""Binding roles to the designators in `refs`, and holding those against the nets."""

import re
from collections.abc import Mapping

from ledcalc.boards.circuit import resistors, tracing
from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.pinout import FLYING
from ledcalc.boards.circuit.record import KINDS, NOUNS, Circuit, roles_of
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component
from ledcalc.errors import InputError, listed, quoted


def find_circuit(nets: Nets, driver: Driver, refs: Mapping[str, str]) -> Circuit:
    circuit = Circuit(nets, driver)
    named = {role: _look_up(circuit, role, text) for role, text in refs.items() if role != "driver"}
    circuit.named = set(named)
    tracing.trace(circuit, named.get("rset", ()))
    for role, components in named.items():
        if role not in roles_of(driver.part):
            continue
        if role in circuit.roles:
            _compare(circuit, role, components)
            continue
        circuit.roles[role] = components
        if role == "rset" and components:
            join = resistors.in_parallel if "|" in refs[role] else resistors.in_series
            circuit.network = resistors.Network(join(components))
    return circuit


def _look_up(circuit: Circuit, role: str, text: str) -> list[Component]:
    """`R5`, `R5+R6` or `R5||R6`. Nothing, and a finding, unless all of them can serve."""
    nets, board = circuit.nets, circuit.nets.board
    if role not in roles_of(circuit.part):
        message = (
            f"refs names {quoted(text)} as {NOUNS[role]}, but the {circuit.part.name} has none."
        )
        circuit.report("ref-mismatch", "error", message)
        return []
    refs = [text] if board.get(text) else [ref.strip() for ref in re.split(r"\+|\|\|?", text)]
    if len({ref.upper() for ref in refs}) < len(refs) or (refs[1:] and "+" in text and "|" in text):
        raise InputError(f"{quoted(text)} must be as in R5, R5+R6 or R5||R6", f"refs.{role}")
    found = []
    for ref in refs:
        one, said = board.get(ref), f"refs names {quoted(ref)} as {NOUNS[role]}, but"
        if one is None:
            circuit.report("ref-missing", "error", f"{said} the {board.format} has no such part.")
        elif not one.fitted:
            circuit.report("ref-not-fitted", "error", f"{said} it is not fitted.", one)
        elif _can_serve(nets, one, role):
            found.append(one)
        else:
            message = f"{said} it is another kind of part: {quoted(one.label)}."
            circuit.report("value-unreadable", "error", message, one)
    return found if len(found) == len(refs) else []


def _can_serve(nets: Nets, one: Component, role: str) -> bool:
    """The user's word settles what an oddly named part is, but C3 is no resistor."""
    wanted, kind = KINDS[role], nets.kind[one]
    if kind == "other" and len(one.pins) <= 3:
        nets.kind[one] = wanted
    return nets.kind[one] in (DIODES if wanted == "diode" else (wanted,))


def _compare(circuit: Circuit, role: str, named: list[Component]) -> None:
    # Which flying capacitor is the first is nobody's concern.
    traced = [one for name in (FLYING if role in FLYING else [role]) for one in circuit.roles[name]]
    wrong = [one for one in named if one not in traced and one not in circuit.nets.links]
    if wrong and traced:
        message = (
            f"refs names {wrong[0].ref} as {NOUNS[role]} of {circuit.chip.ref}, but the nets give "
            f"{listed([one.ref for one in traced[:6]], 'and')}, and are followed. Correct refs."
        )
        circuit.report("ref-mismatch", "error", message, wrong[0])
    elif role == "cin" and (own := [one for one in named if one in traced]):
        circuit.roles[role] = own  # of all that are on the supply
