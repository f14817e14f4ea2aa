"""Binding roles to the designators in `refs`, and comparing those with the nets."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components import fitting, names
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component, prefer_fitted
from ledcalc.design.document import Design
from ledcalc.errors import listed, located, quoted
from ledcalc.findings.record import Finding
from ledcalc.parts.circuit import ROLES
from ledcalc.values.designators import Group, read_group

if TYPE_CHECKING:
    from ledcalc.boards.circuit.graph import Graph


class _Named(NamedTuple):
    """A designator in `refs`, and the footprints of this driver's board that have it."""

    ref: str
    components: list[Component]


def find_circuit(nets: Nets, graph: "Graph | None", driver: Driver, design: Design) -> Circuit:
    """Fill the roles from the nets, if there is a `graph` of them, and else from `refs`."""
    circuit = Circuit(nets, driver, graph)
    bound = _bound(circuit, design)
    circuit.named = set(bound)
    method = design.method if design.has_network else None
    if graph and nets.nets_of(driver.component):
        from ledcalc.boards.circuit import assign  # a BOM does not need it

        assign.fill_roles(circuit, graph, bound.get("rset", ()), design.strings, method or "")
    if "rset" in circuit.roles and (method or "rdim" in bound):
        _split_network(circuit)
    for role, components in bound.items():
        if role in circuit.roles:
            _compare(circuit, role, components)
        else:
            connection = _group(circuit, role, design.refs[role]).connection
            _bind(circuit, role, components, connection == "parallel")
    return circuit


def _bound(circuit: Circuit, design: Design) -> dict[str, list[Component]]:
    """The components that `refs` names for each role; none if one of them cannot be used."""
    nets, bound = circuit.nets, {}
    for role, text in design.refs.items():
        if role in circuit.role_names:
            named = [_look_up(circuit, design, ref) for ref in _group(circuit, role, text).refs]
            components = [component for each in named for component in each.components]
            # The user's word settles what an oddly named component is.
            for odd in (c for c in components if nets.kind[c] == "other" and len(c.pins) <= 3):
                nets.set_kind(odd, ROLES[role].kind)
            faults = list(_unusable(circuit, role, named))
            circuit.faults += faults
            bound[role] = [] if faults else components
        elif role != "driver":
            start = f"refs names {quoted(text)} as {ROLES[role].noun}"
            message = f"{start}, but the {circuit.part.name} has none."
            circuit.faults.append(circuit.finding("ref-mismatch", "error", message))
    return bound


def _group(circuit: Circuit, role: str, text: str) -> Group:
    if circuit.nets.board.named(text):
        return Group([text], "series")
    with located(f"refs.{role}"):
        return read_group(text)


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
    kinds = DIODES if ROLES[role].kind in DIODES else (ROLES[role].kind,)
    for ref, components in named:
        start = f"refs names {quoted(ref)} as {ROLES[role].noun}, but"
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
    circuit.network = circuit.network.with_role(role, resistors.joined(named, in_parallel))


def _compare(circuit: Circuit, role: str, named: list[Component]) -> None:
    """Add a fault if the nets have filled the role with other components."""
    # The two flying capacitors may be named in either order.
    alike = [name for name in circuit.roles if ROLES[name].key == ROLES[role].key]
    traced = [component for name in alike for component in circuit.roles[name]]
    right = {component.ref for component in traced}
    wrong = [c for c in named if c.ref not in right and c not in circuit.nets.links]
    if wrong and (traced or ROLES[role].optional):  # other roles are reported as missing
        found = listed([component.ref for component in traced[:6]], "and") if traced else "none"
        message = (
            f"refs names {wrong[0].ref} as {ROLES[role].noun} of {circuit.chip.ref}, but the nets "
            f"give {found}. The nets are followed; correct refs."
        )
        circuit.faults.append(circuit.finding("ref-mismatch", "error", message, wrong[0]))
    elif role == "cin" and (own := [component for component in named if component in traced]):
        circuit.roles[role] = own  # of all that are on the supply
