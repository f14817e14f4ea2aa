"""Where a BOM orders another component than its board has."""

import re
from collections.abc import Iterator

from ledcalc.boards.circuit.drivers import Names
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.components import cases, fitting, ratings
from ledcalc.boards.components.kinds import COLOURS, DIODES, Kind, kind_of
from ledcalc.boards.components.ratings import UNITS, same
from ledcalc.boards.records import Component, Pin
from ledcalc.errors import quoted
from ledcalc.findings.record import Finding, Severity

_COLOUR_TEMPERATURE = r"(?i)\b\d{4} ?K\b"
_TWO_PINS = (Pin("1", "", None), Pin("2", "", None))


def compared(circuit: Circuit) -> list[Component]:
    """The components on which the two files must agree. Ties and jumpers are not bought."""
    if circuit.chip.laid is None:
        return []
    nets = circuit.nets
    found = [*circuit.members(), *circuit.in_series()]
    for net in circuit.network.controls:
        found += nets.components_on(net, "transistor")
    found = [
        c for c in found if c not in (e for load in circuit.loads.values() for e in load.exits)
    ]
    # A link with an end elsewhere serves another circuit on the same supply.
    own = {pin.net for component in found for pin in component.pins}
    joining = (link for link in nets.links if own.issuperset(pin.net for pin in link.pins))
    found += sorted(joining, key=lambda link: (link.line, link.ref))
    return [c for c in dict.fromkeys(found) if nets.kind[c] not in ("tie", "jumper")]


def of_circuit(circuit: Circuit) -> Iterator[Finding]:
    chip, laid, layout = circuit.chip, circuit.chip.laid, circuit.nets.board.layout
    if laid is None:
        return
    if (other := Names([circuit.part]).driver(laid)) and other.name != circuit.driver.name:
        what = f"the {circuit.driver.name}", f"the {other.name}"
        yield _conflict(circuit.nets, chip, "error", *what)
    # A BOM that lists none of the LEDs may leave them to be fitted by hand.
    by_hand = circuit.leds if not any(led.laid for led in circuit.leds) else []
    shared = circuit.roles["cin"] if circuit.is_shared("cin") else []
    for component in compared(circuit):
        if component.laid is None and component not in by_hand:
            message = f"{component.ref} is in {layout}, but the BOM does not list it. Add it."
            yield circuit.finding("component-missing", "error", message, component)
        yield from of_component(
            circuit.nets, component, "note" if component in shared else "warning"
        )


def of_component(nets: Nets, row: Component, severity: Severity) -> Iterator[Finding]:
    laid, kind = row.laid, nets.kind[row]
    if laid is None:
        return
    if laid.mark and not laid.fitted:
        yield _conflict(nets, row, severity, "fitted", f"not fitted ({fitting.reason(laid.mark)})")
    if row.texts == laid.texts:
        return
    if row.label != laid.label and _is_other_value(nets, row, laid):
        yield _conflict(nets, row, severity, quoted(row.label), quoted(laid.label))
    if kind in UNITS or kind in DIODES:
        size, pads = _size(row, kind), cases.in_name(laid.first("footprint"))
        if size and pads and size != pads:
            yield _conflict(nets, row, severity, f"size {size}", pads)


def _conflict(nets: Nets, row: Component, severity: Severity, listed: str, laid: str) -> Finding:
    message = (
        f"{row.ref} is listed as {listed}, but as {laid} in {nets.board.layout}. Correct one of "
        "them."
    )
    return nets.board.finding("value-conflict", severity, row, message)


def _is_other_value(nets: Nets, row: Component, laid: Component) -> bool:
    kind = nets.kind[row]
    if kind in UNITS:
        this, that = nets.ratings(row, brief=True).value, ratings.read(laid, kind, brief=True).value
        return this is not None and that is not None and not same(this, that)
    if kind not in DIODES:
        return False
    # The footprint and the pins make it a diode, so its value is read without them.
    value = re.sub(_COLOUR_TEMPERATURE, "", row.value)
    if (
        kind_of(Component("", 0, (("value", value), ("mpn", row.first("mpn"))), None, _TWO_PINS))
        in UNITS
    ):
        return True
    ordered, drawn = (set(re.findall(COLOURS, each.label.lower())) for each in (row, laid))
    return bool(ordered and drawn) and ordered.isdisjoint(drawn)


def _size(row: Component, kind: Kind) -> str | None:
    """Only a capacitor's value is searched, since a resistor may be of 1210 Ω."""
    in_value = cases.in_prose(row.value) if kind == "capacitor" else None
    return in_value or cases.in_name(row.first("footprint"))
