"""The heights of a board's own components, against `max_height`."""

from collections.abc import Iterator

from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.records import Component
from ledcalc.design.document import Design
from ledcalc.design.rules import heights, outcome
from ledcalc.errors import listed
from ledcalc.findings.record import Finding

_SOURCE = "the design's max_height"


def findings(circuit: Circuit, design: Design, inductor: Component | None) -> Iterator[Finding]:
    """`design` has the values of this `inductor`, which may be one of several alternatives."""
    if design.max_height is None:
        return
    others = set(circuit.roles.get("inductor", ())) - {inductor}
    members = (c for c in circuit.members() if c not in others)
    known = {c: _height(circuit, design, c, inductor) for c in members}
    for component, metres in known.items():
        if metres and heights.is_too_high(design, metres):
            message = (
                f"{component.ref} is up to {heights.millimetres(metres)} high, over "
                f"{heights.limit_text(design)}. Use a lower one."
            )
            rule = "inductor-height" if component is inductor else "package-height"
            yield circuit.finding(rule, "warning", message, component, _SOURCE)
    # Where the board does not tell, the design's own rules say what can be had.
    is_told = {"package-height": known[circuit.chip], "inductor-height": inductor}
    untold = (each for each in heights.outcomes(design) if not is_told.get(each.rule, True))
    yield from circuit.placed(outcome.findings(design.part, untold), circuit.chip)
    unknown = dict.fromkeys(component.ref for component, metres in known.items() if not metres)
    message = (
        f"Not checked against {heights.limit_text(design)}, because their heights are not known: "
        f"{listed([*unknown, 'the rest of the board'], 'and')}."
    )
    yield circuit.finding(heights.NOT_CHECKED, "note", message, source=_SOURCE)


def _height(
    circuit: Circuit, design: Design, component: Component, inductor: Component | None
) -> float | None:
    """In metres, from a library, or else from the datasheet's packages, inductors and diodes."""
    if component.entry and component.entry.height:
        return component.entry.height
    if component is inductor:
        return design.named_inductor.height if design.named_inductor else None
    text = (component.first("mpn") or component.value).upper()
    if component is not circuit.chip:
        return next((row.height for row in circuit.table.diodes if row.name.upper() in text), None)
    packages = circuit.part.packages
    codes = {order.code.partition("-")[0].upper(): p for p in packages for order in p.orders}
    ordered = {package.height for code, package in codes.items() if code in text}
    sizes = ordered or {package.height for package in packages}
    return sizes.pop() if len(sizes) == 1 else None
