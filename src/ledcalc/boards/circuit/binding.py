"""Binding roles to the designators in `refs`, and comparing those with the nets."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.pinout import FLYING
from ledcalc.boards.circuit.record import KINDS, NOUNS, Circuit, roles_of
from ledcalc.boards.components import fitting, names
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component, prefer_fitted
from ledcalc.design.document import Design
from ledcalc.errors import InputError, listed, quoted
from ledcalc.findings.record import Finding


class _Named(NamedTuple):
    """A designator in `refs`, and the footprints of this driver's board that have it."""

    ref: str
    components: list[Component]


def find_circuit(nets: Nets, driver: Driver, design: Design) -> Circuit:
    circuit = Circuit(nets, driver)
    refs = {role: text for role, text in design.refs.items() if role != "driver"}
    bound: dict[str, list[Component]] = {}
    for role, text in refs.items():
        if role not in roles_of(driver.part):
            message = (
                f"refs names {quoted(text)} as {NOUNS[role]}, but the {driver.part.name} has none."
            )
            circuit.faults.append(circuit.finding("ref-mismatch", "error", message))
            continue
        named = [_look_up(circuit, design, ref) for ref in _designators(circuit, role, text)]
        components = [component for each in named for component in each.components]
        # The user's word settles what an oddly named component is.
        unknown = (c for c in components if nets.kind[c] == "other" and len(c.pins) <= 3)
        nets.kind.update(dict.fromkeys(unknown, KINDS[role]))
        faults = list(_unusable(circuit, role, named))
        circuit.faults += faults
        bound[role] = [] if faults else components
    circuit.named = set(bound)
    if nets.nets_of(driver.component):
        from ledcalc.boards.circuit import tracing  # a BOM does not need it

        tracing.fill_roles(circuit, bound.get("rset", ()), design.strings, design.has_network)
    if "rset" in circuit.roles and (design.has_network or "rdim" in bound):
        _split_network(circuit)
    for role, components in bound.items():
        if role in circuit.roles:
            _compare(circuit, role, components)
        else:
            _bind(circuit, role, components, "|" in refs[role])
    return circuit


def _designators(circuit: Circuit, role: str, text: str) -> list[str]:
    """Those of `R5`, `R5+R6` or `R5||R6`."""
    if circuit.nets.board.named(text):
        return [text]
    refs = [ref.strip() for ref in re.split(r"\+|\|\|?", text)]
    if len({ref.upper() for ref in refs}) < len(refs) or ("+" in text and "|" in text):
        raise InputError(f"{quoted(text)} must be as in R5, R5+R6 or R5||R6", f"refs.{role}")
    return refs


def _look_up(circuit: Circuit, design: Design, ref: str) -> _Named:
    """On a panel, the R1 of Board_1-U1 is Board_1-R1, or the R1 that is on its nets."""
    nets, chip = circuit.nets, circuit.chip
    sibling = names.split(chip.ref).sibling(ref)
    if design.refs.get("driver", chip.ref).upper() != chip.ref.upper():
        ref = sibling  # the design is for the original, and this driver is a renamed copy
    found = nets.board.named(ref) or nets.board.named(sibling)
    own = set(nets.nets_of(chip))
    shared = {component: len(own.intersection(nets.nets_of(component))) for component in found}
    most = max(shared.values(), default=0)
    return _Named(ref, prefer_fitted([c for c in found if shared[c] == most]))


def _unusable(circuit: Circuit, role: str, named: list[_Named]) -> Iterator[Finding]:
    kinds = DIODES if KINDS[role] == "diode" else (KINDS[role],)
    for ref, components in named:
        start = f"refs names {quoted(ref)} as {NOUNS[role]}, but"
        if not components:
            message = f"{start} the {circuit.nets.board.format} has no such part."
            yield circuit.finding("ref-missing", "error", message)
        for component in components:
            if not component.fitted:
                message = f"{start} {fitting.not_fitted([component])}."
                yield circuit.finding("ref-not-fitted", "error", message, component)
            elif circuit.nets.kind[component] not in kinds:
                message = f"{start} it is another kind of part: {quoted(component.label)}."
                yield circuit.finding("value-unreadable", "error", message, component)


def _split_network(circuit: Circuit) -> None:
    """Give the traced dimming resistors a role of their own."""
    circuit.roles["rset"] = resistors.components_of(circuit.network.fixed)
    circuit.roles["rdim"] = resistors.components_of(circuit.network.dimming)


def _bind(circuit: Circuit, role: str, named: list[Component], in_parallel: bool) -> None:
    circuit.roles[role] = named
    branches = (resistors.in_parallel if in_parallel else resistors.in_series)(named)
    if role == "rset":
        circuit.network = circuit.network._replace(fixed=branches)
    elif role == "rdim":
        circuit.network = circuit.network._replace(dimming=branches)


def _compare(circuit: Circuit, role: str, named: list[Component]) -> None:
    """Add a fault if the nets have filled the role with other components."""
    # The two flying capacitors may be named in either order.
    traced = [c for name in (FLYING if role in FLYING else [role]) for c in circuit.roles[name]]
    right = {component.ref for component in traced}
    wrong = [c for c in named if c.ref not in right and c not in circuit.nets.links]
    if wrong and (traced or role in ("rdim", "ballast")):  # other roles are reported as missing
        found = listed([component.ref for component in traced[:6]], "and") if traced else "none"
        message = (
            f"refs names {wrong[0].ref} as {NOUNS[role]} of {circuit.chip.ref}, but the nets give "
            f"{found}. The nets are followed; correct refs."
        )
        circuit.faults.append(circuit.finding("ref-mismatch", "error", message, wrong[0]))
    elif role == "cin" and (own := [component for component in named if component in traced]):
        circuit.roles[role] = own  # of all that are on the supply
