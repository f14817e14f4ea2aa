"""A board as a graph: nets, the components that conduct between them, and one search over both."""

import heapq
import re
from collections.abc import Callable, Collection, Iterable
from functools import cached_property
from itertools import count, pairwise, product
from typing import Literal, NamedTuple

from ledcalc.boards import limits
from ledcalc.boards.circuit import polarity
from ledcalc.boards.circuit.nets import ACTIVE, Nets, is_labelled, named_ground, named_supply
from ledcalc.boards.circuit.solver import Solver, TooHardError
from ledcalc.boards.components import traits
from ledcalc.boards.components.kinds import DIODES, Kind
from ledcalc.boards.records import Component, Pin

# A `switch` may be open or closed. A `gap` is a solder jumper that is open as built.
Way = Literal["resistor", "wire", "diode", "switch", "gap"]
_WAYS: dict[Kind, Way] = {
    **dict.fromkeys(("resistor", "adjustable"), "resistor"),
    **dict.fromkeys(("inductor", "bead", "fuse"), "wire"),
    **dict.fromkeys(DIODES, "diode"),
    **dict.fromkeys(("transistor", "switch", "jumper"), "switch"),
}
_PORT_PIN = re.compile(r"(?i)(?:P[A-K]?\d|R[A-E]\d|GPIO|IO\d)")


class Edge(NamedTuple):
    """A way through a component, seen from the net `near`."""

    component: Component
    near: str
    far: str
    way: Way
    sign: int = 0  # of a diode: 1 if its anode is near, -1 if its cathode is, 0 if not known

    @property
    def ends(self) -> tuple[str, str]:
        return self.near, self.far

    def flipped(self) -> "Edge":
        return self._replace(near=self.far, far=self.near, sign=-self.sign)


Route = tuple[Edge, ...]
Cost = Callable[[Edge], float | None]  # None if the search may not pass


def components_of(edges: Iterable[Edge]) -> list[Component]:
    return list(dict.fromkeys(edge.component for edge in edges))


def distinct(edges: Iterable[Edge]) -> list[Edge]:
    """Each edge once, whichever end it was seen from."""
    found: dict[object, Edge] = {}
    for edge in edges:
        found.setdefault((edge.component, frozenset(edge.ends)), edge)
    return list(found.values())


def nets_of(edges: Iterable[Edge]) -> list[str]:
    return list(dict.fromkeys(end for edge in edges for end in edge.ends))


class Graph:
    """`drivers` are all the LED drivers on the board. They power and control nothing."""

    def __init__(self, nets: Nets, drivers: Collection[Component], solver: Solver) -> None:
        self.nets, self.drivers, self.solver = nets, drivers, solver
        self._edges: dict[Component, list[Edge]] = {}
        self._on: dict[str, list[Edge]] = {}
        self._active: dict[str, list[Component]] = {}
        self._powering: dict[str, list[Component]] = {}

    def reach(self, start: str, cost: Cost, stops: Callable[[str], bool]) -> dict[str, Route]:
        """The cheapest route to each net, nearest first. It may end on a stop, but passes none."""
        routes: dict[str, Route] = {}
        order = count()
        queue: list[tuple[float, int, str, Route]] = [(0.0, next(order), start, ())]
        while queue:
            spent, _, net, route = heapq.heappop(queue)
            if net in routes:
                continue
            routes[net] = route
            if len(routes) > limits.CIRCUIT_NETS:
                raise TooHardError
            edges = () if route and stops(net) else self.edges_on(net)
            self.solver.spend(len(edges))
            for edge in edges:
                if edge.far not in routes and (more := cost(edge)) is not None:
                    heapq.heappush(queue, (spent + more, next(order), edge.far, (*route, edge)))
        return routes

    def ohms(self, edge: Edge) -> float | None:
        """0 for anything but a resistor; None if it has no fixed and readable value."""
        if edge.way != "resistor":
            return 0.0
        is_fixed = self.nets.kind[edge.component] == "resistor"
        return self.nets.ratings(edge.component, brief=True).value if is_fixed else None

    def resistance(self, route: Iterable[Edge]) -> float:
        """Of edges in series. A resistor of unknown value is taken for a wire."""
        return sum(self.ohms(edge) or 0.0 for edge in route)

    def through(self, *ways: Way) -> Cost:
        """The cost that finds the route of least resistance through these ways."""
        return lambda edge: 1 + (self.ohms(edge) or 0.0) if edge.way in ways else None

    def edges_on(self, net: str) -> list[Edge]:
        if net not in self._on:
            edges = (edge for c in self.nets.components_on(net) for edge in self.edges_of(c))
            ends = (own for edge in edges for own in (edge, edge.flipped()))
            self._on[net] = [edge for edge in ends if edge.near == net]
        return self._on[net]

    def beside(self, edge: Edge) -> list[Edge]:
        """The edge, and those of the same way that are in parallel with it."""
        nets = self.nets
        if len(nets.components_on(edge.near)) > len(nets.components_on(edge.far)):
            return [other.flipped() for other in self.beside(edge.flipped())]
        self.solver.spend(len(self.edges_on(edge.near)))
        return [e for e in self.edges_on(edge.near) if (e.far, e.way) == (edge.far, edge.way)]

    def edges_of(self, component: Component) -> list[Edge]:
        """Empty if nothing can flow through it at DC, or if its inside is not known."""
        if component not in self._edges:
            self._edges[component] = [e for e in self._inside(component) if e.near != e.far]
        return self._edges[component]

    def _inside(self, component: Component) -> Iterable[Edge]:
        kind, ends = self.nets.kind[component], self.nets.nets_of(component)
        way = _WAYS.get(kind)
        if way is None or component in self.drivers:
            return []
        if way == "diode":
            return self._junctions(component)
        if kind == "transistor":
            ends = [net for net in ends if net != self.gate(component)]
        elif self._is_gap(component):
            pads = [pin.net and self.nets.net_of(pin) for pin in sorted(component.pins)]
            pairs = pairwise(pads)
            return [Edge(component, near, far, "gap") for near, far in pairs if near and far]
        elif len(ends) > 2:
            ends = self.nets.wired_nets(component)
        return [Edge(component, ends[0], ends[1], way)] if len(ends) == 2 else []

    def _junctions(self, diode: Component) -> list[Edge]:
        nets, signs = self.nets, polarity.signs(diode)
        ends = nets.nets_of(diode)
        ends = nets.wired_nets(diode) if len(ends) > 2 else ends
        if self.is_on_one_net(diode):
            return []
        if nets.kind[diode] == "zener" and traits.clamp(diode).two_way:
            signs = {}
        anodes, cathodes = (
            [n for n in ends if any(nets.net_of(pin) == n and signs[pin] == own for pin in signs)]
            for own in (1, -1)
        )
        if len(ends) == 2 and not (anodes and cathodes):
            return [Edge(diode, ends[0], ends[1], "diode")]
        if anodes and cathodes and (len(anodes) == 1 or len(cathodes) == 1):
            return [Edge(diode, *pair, "diode", 1) for pair in product(anodes, cathodes)]
        return self._dice(diode, ends, bool(anodes[1:]))

    def is_on_one_net(self, diode: Component) -> bool:
        """Whether both of its ends are joined, or one is open. A grounded slug is not an end."""
        nets = self.nets
        pins = [pin for pin in diode.pins if not (diode.pins[2:] and named_ground(pin.net or ""))]
        pins = pins if len({pin.net for pin in pins}) > 1 else list(diode.pins)
        return len({nets.net_of(pin) for pin in pins} - {None}) == 1

    def _dice(self, diode: Component, ends: list[str], has_anodes: bool) -> list[Edge]:
        """The likely inside of a diode with more than two nets, and no names to tell it."""
        nets, is_clamp = self.nets, self.nets.kind[diode] == "zener"
        grounds, others = (
            [net for net in ends if named_ground(net) is wanted] for wanted in (True, False)
        )
        if is_clamp and grounds:  # an array of clamps
            return [Edge(diode, grounds[0], net, "diode") for net in others]
        if len(others) == 2:  # an LED with a grounded slug
            return [Edge(diode, others[0], others[1], "diode")]
        # Several dice have a common pad, which is on the busiest net.
        others.sort(key=lambda net: -len(nets.components_on(net, "capacitor")))
        is_led = nets.kind[diode] in ("led", "diode") and not has_anodes
        return [Edge(diode, others[0], net, "diode") for net in others[1:] if is_led]

    def _is_gap(self, component: Component) -> bool:
        is_jumper = self.nets.kind[component] == "jumper" and len(component.pins) <= 3
        return is_jumper and traits.bridged_pins(component) == ()

    def gate(self, transistor: Component) -> str | None:
        """The net of its gate or base, by the pin's name, or else the likeliest of three.

        That is one that leads nowhere or to a chip. If none does, it is the first pad that is on
        no rail and no driver.
        """
        nets = self.nets
        if named := [pin for pin in transistor.pins if _is_gate(transistor, pin)]:
            return nets.net_of(named[0]) if len({pin.net for pin in named}) == 1 else None
        ends = dict.fromkeys(filter(None, map(nets.net_of, sorted(transistor.pins))))

        def likelihood(net: str) -> int:
            chips = nets.components_on(net, "other")
            if named_ground(net) or named_supply(net):
                return 0
            if len(nets.components_on(net)) == 1 or any(c not in self.drivers for c in chips):
                return 2
            return 0 if chips else 1

        return max(ends, key=likelihood) if len(ends) == 3 else None

    def active_on(self, net: str) -> list[Component]:
        """The chips, connectors and switches that may drive a net, or lead it off the board."""
        if net not in self._active:
            self._active[net] = [
                c
                for c in self.nets.components_on(net, *ACTIVE)
                if not (c in self.drivers or self._is_gap(c))
                and not (self.nets.kind[c] == "transistor" and self.gate(c) == net)
            ]
        return self._active[net]

    def powering(self, net: str) -> list[Component]:
        """Those of `active_on` that may carry more than a signal, as a port pin cannot."""

        def is_port(chip: Component) -> bool:
            pins = (pin for pin in chip.pins if self.nets.net_of(pin) == net)
            return self.nets.kind[chip] == "other" and all(_PORT_PIN.match(p.name) for p in pins)

        if net not in self._powering:
            self._powering[net] = [c for c in self.active_on(net) if not is_port(c)]
        return self._powering[net]

    def pads_on(self, net: str) -> list[Component]:
        """Where a wire may be soldered. Bare pads need no fitting."""
        unfitted = self.nets.components_on(net, "probe", "connector", fitted=False)
        return self.nets.components_on(net, "probe") + list(filter(_is_bare, unfitted))

    def is_port(self, net: str) -> bool:
        """Whether another sheet, or a connector that is fitted by hand, may drive a net."""
        if self.nets.components_on(net, "connector", "battery", fitted=False):
            return True
        return self.is_sheet and (is_labelled(net) or bool(self.pads_on(net)))

    @cached_property
    def is_sheet(self) -> bool:
        """Whether the file is one sheet of a design: it has no connector, battery or other chip."""
        nets = self.nets
        chips = (c for c in nets.of_kind("other") if c.pins and traits.is_chip(c, "other"))
        others = (*nets.of_kind("connector"), *nets.of_kind("battery"), *chips)
        return all(component in self.drivers for component in others)


def _is_gate(transistor: Component, pin: Pin) -> bool:
    name = pin.name.upper().partition("@")[0].partition("_")[0]
    if name == "B":  # a FET's bulk, unless there is an emitter
        return any(other.name.upper().startswith("E") for other in transistor.pins)
    return bool(re.fullmatch(r"G\d?|B\d|GATE|BASE", name))


def _is_bare(component: Component) -> bool:
    named = re.search(r"(?i)solder_?wire|wire_?pad|test_?point", component.first("footprint"))
    return len(component.pins) == 1 or bool(named)
