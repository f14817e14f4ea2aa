"""Whether diodes, LEDs and polarised capacitors are the right way round."""

from collections.abc import Iterator

from ledcalc.boards.circuit import polarity
from ledcalc.boards.circuit.cut import Cut
from ledcalc.boards.circuit.record import Circuit, some_of
from ledcalc.boards.components import traits
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component
from ledcalc.findings.record import Finding


def polarised(cut: Cut, members: list[Component]) -> list[Component]:
    """The diodes and polarised capacitors that have a pin of known polarity."""
    known = (c for c in members if cut.nets.kind[c] in (*DIODES, "capacitor") and polarity.signs(c))
    return [c for c in known if cut.nets.kind[c] in DIODES or traits.is_polarised(c)]


def findings(cut: Cut, members: list[Component], volts: dict[str, float]) -> Iterator[Finding]:
    """`members` are all `polarised`. `volts` has the voltage of each net that could be solved."""
    circuit, nets = cut.circuit, cut.nets
    pins = circuit.pinout.nets if circuit.pinout else {}
    volts = volts | {pins[n] or "": float("+" in n) for n in circuit.table.pins_for("flying")}
    for component in members:
        if nets.kind[component] in DIODES:
            yield from _contradiction(circuit, component, ("anode", "cathode"))
        else:
            yield from _contradiction(circuit, component, ("positive end", "negative end"))
            ends = {sign: nets.net_of(pin) or "" for pin, sign in polarity.signs(component).items()}
            at = {sign: 0.0 if cut.is_ground(n) else volts.get(n) for sign, n in ends.items()}
            plus, minus = at.get(1), at.get(-1)
            if plus is not None and minus is not None and plus < minus:
                message = f"{component.ref} has its positive end on the lower voltage."
                yield circuit.finding("polarity", "error", f"{message} Turn it round.", component)
    yield from _reversed_diodes(cut)


def _contradiction(circuit: Circuit, part: Component, ends: tuple[str, str]) -> Iterator[Finding]:
    named, laid = polarity.by_names(part), polarity.by_footprint(part)
    if wrong := next((pin for pin in laid if named.get(pin, laid[pin]) != laid[pin]), None):
        message = (
            f"Pad {wrong.number} of {part.ref} is the {ends[named[wrong] < 0]} in its symbol, but "
            f"the {ends[laid[wrong] < 0]} of its footprint, so it would be fitted backwards. "
            "Renumber the symbol's pins."
        )
        yield circuit.finding("polarity", "warning", message, part)


def _reversed_diodes(cut: Cut) -> Iterator[Finding]:
    circuit, nets = cut.circuit, cut.nets
    for switch in circuit.nets_for("switch"):
        for edge in cut.graph.edges_on(switch):
            if edge.sign < 0 and edge.component in circuit.roles.get("diode", ()):
                ref = edge.component.ref
                message = f"{ref} has its cathode on SW, so nothing is boosted. Turn it round."
                yield circuit.finding("polarity", "error", message, edge.component)
    for path in circuit.paths:
        for edge in (edge for edge in path.route if edge.way == "diode"):
            part = edge.component
            signs = ((polarity.of_display(pin), nets.net_of(pin)) for pin in part.pins)
            if edge.sign < 0:
                message = f"{part.ref} has its cathode toward the output, so it stays dark."
                yield circuit.finding("polarity", "error", f"{message} Turn it round.", part)
            elif not {(-1, edge.near), (1, edge.far)}.isdisjoint(signs):
                message = (
                    f"By the names of its pins, {part.ref} has its LEDs' cathode toward the "
                    "output, so they stay dark. Swap the two lines."
                )
                yield circuit.finding("polarity", "error", message, part)


def remarks(cut: Cut, members: list[Component]) -> list[str]:
    """What was taken for granted about pins that have no names."""
    nets, graph, found = cut.nets, cut.graph, []
    diodes = (c for c in members if nets.kind[c] in DIODES and graph.edges_of(c))
    unknown = [
        diode
        for diode in sorted(diodes, key=lambda diode: diode.line)
        if not graph.edges_of(diode)[0].sign
        and not (nets.kind[diode] == "zener" and traits.clamp(diode).two_way)
    ]
    if unknown:
        found.append(
            f"Polarity is not checked for {some_of(unknown)}: no pin or pad is named as the "
            f"cathode. {'Each' if unknown[1:] else 'It'} is taken to be the right way round."
        )
    for transistor in (c for c in members if nets.kind[c] == "transistor" and c in cut.assigned):
        pins = (pin for pin in transistor.pins if nets.net_of(pin) == graph.gate(transistor))
        if (pin := next(pins, None)) and pin.name in ("", pin.number):
            found.append(f"Pad {pin.number} of {transistor.ref} is taken for its gate or base.")
    return found
