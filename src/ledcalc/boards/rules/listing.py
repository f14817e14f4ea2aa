"""Faults in how a component is listed: unreadable, contradictory, ambiguous or repeated."""

from collections.abc import Callable, Iterator

from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components import fitting, part_numbers
from ledcalc.boards.components.ratings import UNITS, Ratings, same, unknown_sources
from ledcalc.boards.records import Board, Component
from ledcalc.errors import quoted
from ledcalc.findings.record import SEVERITIES, Finding, Severity
from ledcalc.parts import catalogue
from ledcalc.parts.circuit import ROLES

_EXAMPLES = {"resistor": "4.7k", "inductor": "10uH"}
_QUANTITIES = {"inductor": "inductance", "capacitor": "capacitance"}
# The ratings that each rule rests on.
_RESTS_ON: dict[str, Callable[[Ratings], object]] = {
    **dict.fromkeys(("capacitor-rating", "zener-clamp"), lambda known: known.volts),
    **dict.fromkeys(("rset-tolerance", "current-min", "current-max"), lambda k: k.tolerance),
    "capacitor-dielectric": lambda known: known.dielectric,
    "capacitor-bias": lambda known: (known.volts, known.dielectric),
    "diode-rating": lambda known: (known.volts, known.amperes),
    "inductor-saturation": lambda known: (known.amperes, known.tolerance),
    "design-difference": lambda known: known.unit and str(known),
}


def of_component(
    board: Board, component: Component, known: Ratings, worst: Severity = "error"
) -> Iterator[Finding]:
    """`worst` lowers the severities, for a component that no driver depends on."""

    def finding(rule: str, severity: Severity, message: str) -> Finding:
        return board.finding(rule, max(severity, worst, key=SEVERITIES.index), component, message)

    ref, mark = component.ref, component.mark
    for severity, what in known.conflicts:
        yield finding("value-conflict", severity, f"{ref} {what}. Correct one of them.")
    if rival := component.rival:
        other = quoted(rival.label) if rival.fitted == component.fitted else "not fitted"
        message = (
            f"{ref} is {quoted(component.label)} here, but {other} on line {rival.line}. "
            "Only this listing is used; remove one."
        )
        yield finding("ref-duplicate", "error", message)
    if mark and not mark.sure:
        message = (
            f"It is ambiguous whether {ref} is fitted: {fitting.reason(mark)}. It is taken as "
            "fitted. Give it a row or a field of its own that says DNP, or nothing."
        )
        about_fitting = mark.cell.meaning in ("dnp", "scoped_dnp", "fitted")
        yield finding("fitting-ambiguous", "error" if about_fitting else "warning", message)


def with_columns(circuit: Circuit, finding: Finding) -> Finding:
    """A finding that rests on a cell under an unknown heading names it."""
    if (figures := _RESTS_ON.get(finding.rule)) is None:
        return finding
    nets, message = circuit.nets, finding.message
    at = [c for c in nets.board.named(finding.ref or "") if c.line == finding.line]
    for component in circuit.roles.get("rset", at) if finding.rule.startswith("current") else at:
        kind = nets.kind[component]
        for heading, text in unknown_sources(component, kind, circuit.table, figures):
            field = f"{heading or 'unnamed'} field"
            message += f" {component.ref}'s rating is read from its {field}, {quoted(text)}."
    return finding._replace(message=message)


def of_board(nets: Nets) -> Iterator[Finding]:
    """The findings about the file, whichever drivers it has."""
    board = nets.board
    yield from board.source.findings
    first_with: dict[str, Component] = {}
    reported = set()
    for component in board.components:
        if not component.fitted or nets.kind[component] not in UNITS:
            continue
        for number in component.all("order", "mpn"):
            first = first_with.setdefault(number.upper(), component)
            if first is component or first.texts == component.texts:
                continue
            if (pair := (first, component.label)) not in reported and _differ(
                nets, first, component, number
            ):
                reported.add(pair)
                message = (
                    f"{first.ref} is {quoted(first.label)} and {component.ref} is "
                    f"{quoted(component.label)}, but both are ordered as {quoted(number)}. One of "
                    "them will get the wrong part; correct its order number."
                )
                yield board.finding("order-conflict", "warning", component, message)


def _differ(nets: Nets, first: Component, second: Component, number: str) -> bool:
    """Whether two components under an order number have different values. `TBD` is no number."""
    if first.label == second.label or len(number) < 4 or not any(map(str.isdigit, number)):
        return False
    if part_numbers.is_series(number):
        return False
    this, that = (nets.ratings(component, brief=True).value for component in (first, second))
    return this is not None and that is not None and not same(this, that)


def of_circuit(circuit: Circuit) -> Iterator[Finding]:
    board = circuit.nets.board
    yield from _of_driver(circuit)
    for component in (circuit.chip, *circuit.leds):
        known = circuit.ratings(component) if component.entries else Ratings()
        yield from of_component(board, component, known)
    for component in circuit.others:
        yield from of_component(board, component, circuit.ratings(component))
    for role, group in circuit.roles.items():
        if not (shared := circuit.is_shared(role)):
            yield from _repeated(circuit, group)
        for component in group:
            known = circuit.ratings(component)
            yield from of_component(board, component, known, "note" if shared else "error")
            yield from _unread(circuit, role, component, shared)


def _of_driver(circuit: Circuit) -> Iterator[Finding]:
    driver, ref = circuit.driver, circuit.chip.ref
    if driver.conflict:
        message = (
            f"{ref} is listed both as a {driver.name} and as {quoted(driver.conflict)}, which "
            "is another chip. Correct one of them."
        )
        yield circuit.finding("value-conflict", "error", message)
    if driver.doubt:
        message = (
            f"{ref} is listed as a {driver.name}, but its part number {quoted(driver.doubt)} "
            "looks like another chip's. Correct one of them."
        )
        yield circuit.finding("value-conflict", "warning", message)
    if driver.name != driver.part.name:
        message = (
            f"{ref} is the {driver.name}, and is checked with the {driver.part.name}'s "
            "figures. Its own limits may differ."
        )
        if driver.name.lower() in catalogue.names():
            message += f' To use them, write part = "{driver.name.lower()}" in the design.'
        source = f"{driver.part.name} datasheet"
        yield circuit.finding("driver-equivalent", "note", message, source=source)


def _repeated(circuit: Circuit, group: list[Component]) -> Iterator[Finding]:
    """Footprints in a role that share their designator. A BOM would order only one of them."""
    first_with: dict[str, Component] = {}
    for component in group:
        first = first_with.setdefault(component.ref.upper(), component)
        if first is not component:
            message = (
                f"Two fitted footprints are named {first.ref}: {quoted(first.label)} and "
                f"{quoted(component.label)}. Both count. Rename one, or mark it DNP if they are "
                "alternatives."
            )
            agree = str(circuit.ratings(first)) == str(circuit.ratings(component))
            severity: Severity = "warning" if agree else "error"
            yield circuit.finding("ref-duplicate", severity, message, component)


def _unread(circuit: Circuit, role: str, component: Component, shared: bool) -> Iterator[Finding]:
    known = circuit.ratings(component)
    kind = ROLES[role].kind
    is_optional = kind == "inductor" or (kind == "capacitor" and not circuit.table.assumes_defaults)
    if known.only_number and is_optional:
        message = (
            f"{component.ref} is not checked, because its part number {quoted(known.only_number)} "
            f"is not known. Add its {_QUANTITIES[kind]} to its value, or "
            "list the part in a library (--library)."
        )
        yield circuit.finding("part-number-unknown", "note", message, component)
    elif known.doubt:
        needed = role in ("rset", "rdim") or role in circuit.named
        message = (
            f"{component.ref}, {ROLES[role].noun} of {circuit.chip.ref}, cannot be checked: "
            f"{known.doubt}. Write its value in the form {_EXAMPLES.get(kind, '1uF')}."
        )
        message += " Or list the part in a library (--library)." if known.only_number else ""
        severity: Severity = "error" if needed else "note" if shared else "warning"
        yield circuit.finding("value-unreadable", severity, message, component)
    elif known.not_understood:
        message = (
            f"{component.ref} is checked by its stated figures, because {known.not_understood} is "
            "not understood. Compare them with the maker's datasheet, or list the part in a "
            "library (--library)."
        )
        yield circuit.finding("part-number-unknown", "note", message, component)
