"""Whether a driver's enable pin can go high, and stays within its limit."""

from collections.abc import Iterator, Mapping

from ledcalc.boards.circuit import bench
from ledcalc.boards.circuit.cut import Cut
from ledcalc.boards.circuit.graph import Edge, components_of, distinct, nets_of
from ledcalc.boards.circuit.nets import ACTIVE
from ledcalc.boards.circuit.record import Circuit, some_of
from ledcalc.boards.circuit.solver import GROUND as ZERO
from ledcalc.boards.circuit.solver import Branch
from ledcalc.design.document import Design
from ledcalc.design.rules import control, outcome
from ledcalc.findings.record import Finding
from ledcalc.values.readers import Span
from ledcalc.values.units import VOLT, show

_SIGNAL_OHMS = 50.0  # of a controller's output; assumed


def findings(cut: Cut, design: Design, working: Mapping[str, float]) -> Iterator[Finding]:
    """`working` has the voltages of the circuit's own nets while the LEDs are lit."""
    circuit = cut.circuit
    pins, name = circuit.pinout, circuit.part.enable.pin
    if pins is None or name not in pins.nets:
        message = f"The shape does not tell which pin of {circuit.chip.ref} is {name}."
        yield circuit.finding("not-checked", "note", f"{message} Name the pins to check it.")
        return
    pin = pins.nets[name]
    if pin and (cut.is_ground(pin) or pin in cut.working or pin in cut.switching):
        if list(pins.nets.values()).count(pin) < 2 and pin != circuit.output:  # or `pin-short`
            yield _enable(circuit, "is on a net of the LEDs or RSET. Drive it, or tie it to VIN.")
        return
    network = _EnableNetwork(cut, pin or "", working)
    # `logic-low` judges a signal that comes straight to the pin.
    logic = design.vin.high if pin in network.driven else design.logic or design.vin.high
    levels = {supply: network.highest(supply, logic) for supply in design.vin}
    if min(levels.values()) < circuit.part.enable.high.min:
        yield _never_high(cut, pin, network.edges, levels)
    elif network.unknown:
        message = (
            f"{network.unknown[0].ref} is taken to be able to raise the {name} pin of "
            f"{circuit.chip.ref}; what is inside it is not known."
        )
        yield circuit.finding("not-checked", "note", message, network.unknown[0])
    if pin not in cut.supplies:
        yield from _too_high(network, design)


def _too_high(network: "_EnableNetwork", design: Design) -> Iterator[Finding]:
    cut, circuit = network.cut, network.cut.circuit
    for supply in reversed(design.vin):
        held = design.replace(logic=network.pulled(supply), vin=Span(supply, supply))
        limits = (each for limit in control.logic_limits(held) for each in limit.outcomes([held]))
        if broken := [each for each in outcome.broken(limits) if each.rule == "logic-absolute"]:
            pulls = [edge for edge in network.edges if not cut.is_ground(edge.far)]
            by = f" through {pulls[0].component.ref}" if pulls else ""
            end = f"is pulled up{by}. {broken[0].message()}"
            yield _enable(circuit, end, pulls)._replace(source=broken[0].source)
            return


class _EnableNetwork:
    """What is between the enable pin and the rails or signals that may take it high."""

    def __init__(self, cut: Cut, pin: str, working: Mapping[str, float]) -> None:
        self.cut, self.pin, self.working = cut, pin, working
        self.edges = _enable_edges(cut, pin) if pin else []
        self.nets = {pin, *nets_of(self.edges)}
        free, graph = sorted(net for net in self.nets if net and not cut.is_held(net)), cut.graph
        self.driven = [net for net in free if graph.active_on(net) or graph.is_port(net)]
        # A potentiometer, a resistor array or a double diode may lead to anything.
        hidden = {
            component: net
            for net in ([] if self.driven else free)
            for component in cut.opaque_on(net)
            if cut.nets.kind[component] not in ACTIVE and component not in graph.drivers
        }
        self.unknown, self.driven = (
            list(hidden),
            self.driven or list(dict.fromkeys(hidden.values())),
        )
        self.branches = [branch for edge in self.edges for branch in _enable_branches(cut, edge)]
        if inside := cut.circuit.part.enable.pull_down:
            self.branches.append(Branch(pin, ZERO, inside.typ))

    def highest(self, supply: float, logic: float) -> float:
        """The pin's voltage before the driver has started, with every signal high."""
        signals = [Branch(net, ZERO, _SIGNAL_OHMS, logic) for net in self.driven]
        return self._solved(
            supply, signals, dict.fromkeys(self.nets & self.cut.working.keys(), 0.0)
        )

    def pulled(self, supply: float) -> float:
        """Its voltage with every switch open. A chip holds its own net, and is taken to be low."""
        held = {net: self.working.get(net, 0.0) for net in self.nets if net in self.cut.working}
        return self._solved(
            supply, [], held | {n: 0.0 for n in self.driven if _has_chip(self.cut, n)}
        )

    def _solved(self, supply: float, more: list[Branch], held: dict[str, float]) -> float:
        held = held | bench.rails(self.cut, self.nets, supply)
        return round(self.cut.graph.solver.solve(self.branches + more, held).get(self.pin, 0.0), 4)


def _has_chip(cut: Cut, net: str) -> bool:
    return any(not cut.graph.edges_of(component) for component in cut.graph.active_on(net))


def _enable_edges(cut: Cut, pin: str) -> list[Edge]:
    """Of what else is on a signal, only its load to ground is counted."""
    graph, is_held = cut.graph, cut.is_held
    cost = graph.through("resistor", "wire", "diode")
    reached = [pin]
    if not (is_held(pin) or _has_chip(cut, pin)):
        reached = list(graph.reach(pin, cost, lambda net: is_held(net) or _has_chip(cut, net)))
    edges = (edge for net in reached if not is_held(net) for edge in graph.edges_on(net))
    ours = (edge for edge in edges if cut.is_ground(edge.far) or not _has_chip(cut, edge.near))
    return distinct(edge for edge in ours if edge.way not in ("gap", "switch"))


def _enable_branches(cut: Cut, edge: Edge) -> list[Branch]:
    """What is not known is read in the way that lets the pin go high."""
    if cut.graph.ohms(edge) is None and cut.is_ground(edge.far):
        return []
    is_plain = edge.way == "diode" and cut.nets.kind[edge.component] != "zener"
    return bench.branches_of(cut, edge._replace(sign=-1) if is_plain and not edge.sign else edge)


def _never_high(
    cut: Cut, pin: str | None, edges: list[Edge], levels: dict[float, float]
) -> Finding:
    circuit, nets = cut.circuit, cut.nets
    best, least = max(levels.values()), circuit.part.enable.high.min
    needs = f"under the {show(least, VOLT)} that turns it on"
    if best >= least:
        end = f"reaches only {show(min(levels.values()), VOLT, 3)} at the lowest supply, {needs}."
        return _enable(circuit, end, edges)._replace(severity="warning")
    if best > 0 and edges:
        end = (
            f"reaches only {show(best, VOLT, 3)} with {some_of(components_of(edges))}, {needs}. "
            "Correct the resistances, or the wiring."
        )
        return _enable(circuit, end, edges)
    gaps = [edge.component.ref for edge in cut.graph.edges_on(pin or "") if edge.way == "gap"]
    unfitted = [c for c in nets.components_on(pin, fitted=False) if nets.kind[c] != "capacitor"]
    cause = f" {unfitted[0].ref} is not fitted." if unfitted else ""
    cause = cause or (f" The jumper {gaps[0]} is open." if gaps else "")
    end = f"has nothing that can take it high, so the LEDs stay dark.{cause}"
    return _enable(circuit, f"{end} Drive it, or tie it to VIN.")


def _enable(circuit: Circuit, end: str, edges: list[Edge] | None = None) -> Finding:
    enable = circuit.part.enable
    message = f"The {enable.pin} pin of {circuit.chip.ref} {end}"
    at = edges[0].component if edges else None
    return circuit.finding("enable-wiring", "error", message, at, enable.high.source)
