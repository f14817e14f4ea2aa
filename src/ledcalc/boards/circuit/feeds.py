"""How the supply reaches a driver: the ways from VIN, GND and the inductor to what powers them."""

from collections.abc import Callable, Sequence

from ledcalc.boards.circuit.graph import Cost, Edge, Graph, Route
from ledcalc.boards.circuit.nets import ACTIVE, may_be_supply, named_ground, named_supply
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.record import Circuit, Feed
from ledcalc.boards.components import fitting
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component
from ledcalc.parts.circuit import GROUND, INDUCTOR, OUTPUT, SUPPLY

_IN_A_FEED: tuple[Kind, ...] = ("resistor", "bead", "fuse", "inductor", "diode", "rectifier")
_Test = Callable[[str], bool]


class Feeds:
    """Fills in a circuit's feeds and grounds, and adds a fault for each feed that is broken."""

    def __init__(self, circuit: Circuit, graph: Graph, pins: Pinout) -> None:
        self.circuit, self.graph, self.pins, self.nets = circuit, graph, pins, circuit.nets
        self.own = set(filter(None, pins.nets.values()))

    def is_ground(self, net: str) -> bool:
        """A net with a ground's name is one, unless it is an island of passive components."""
        grounds = self.circuit.grounds
        if net not in grounds and net not in self.own and named_ground(net):
            joined = (e for e in self.graph.edges_on(net) if e.way != "gap")
            if self._is_live(net) or any(named_ground(edge.far) for edge in joined):
                grounds.add(net)
        return net in grounds

    def is_taken(self, net: str) -> bool:
        """Whether a net is ground, the supply, the output, or on a pin."""
        is_fed = any(net in feed.nets for feed in self.circuit.feeds.values())
        return is_fed or net in self.own or net == self.circuit.output or self.is_ground(net)

    def _is_live(self, net: str) -> bool:
        return bool(self.graph.powering(net)) or self.graph.is_port(net)

    def fill_ground(self) -> None:
        circuit, graph, nets, pins = self.circuit, self.graph, self.nets, self.pins
        circuit.grounds = set(pins.grounds)
        if not pins.grounds:
            circuit.add_fault("pinout", f"The GND pin of {circuit.chip.ref} is open. Ground it.")
        # The ground of whatever powers the driver, and of the capacitors on its supply.
        supply = pins.nets[SUPPLY] or ""
        around = (*graph.powering(supply), *nets.components_on(supply, "capacitor"))
        theirs = {net for component in around for net in nets.nets_of(component)}
        has_named = any(named_ground(net) and self._is_live(net) for net in theirs)
        others = {net for name, net in pins.nets.items() if name != GROUND}

        def is_return(net: str) -> bool:
            if has_named:
                return self._is_live(net) and (named_ground(net) or net in theirs)
            return named_ground(net) or self._is_live(net) or bool(graph.pads_on(net))

        def is_barred(net: str) -> bool:
            return net not in pins.grounds and (net in others or named_supply(net))

        for start in sorted(pins.grounds - others):  # `pin-short` reports the rest
            routes = self._routes(start, graph.through("resistor", "wire"), is_barred, is_return)
            if end := next(filter(is_return, routes), None):
                circuit.feeds[GROUND] = Feed(start, routes[end])
                circuit.grounds.update(circuit.feeds[GROUND].nets)
            else:
                self._report(GROUND, "the GND pin of", self._gaps(list(routes), named_ground))

    def fill(self, name: str, start: str | None, subject: str) -> None:
        """The supply is the nearest net that is named as a rail, or that something can power."""
        circuit, graph = self.circuit, self.graph
        inputs = circuit.nets_for("supply", "enable")

        def is_barred(net: str) -> bool:
            is_own = net not in inputs and (net in self.own or net == circuit.output)
            return is_own or self.is_ground(net)

        routes = self._routes(start, self._toward_supply, is_barred, self._is_source)
        source = next(filter(self._is_source, routes), None)
        gaps = [] if source else self._gaps(list(routes), lambda net: not is_barred(net))
        if not (source or gaps):
            loose = (n for n in routes if may_be_supply(n) or graph.is_port(n) or graph.pads_on(n))
            source = next(loose, None)
        if start and source:
            circuit.feeds[name] = Feed(start, routes[source])
        elif routes or not start or name != SUPPLY:  # or else `pin-short` reports it
            self._report(name, subject, gaps)

    def _routes(
        self, start: str | None, cost: Cost, is_barred: _Test, is_end: _Test
    ) -> dict[str, Route]:
        if not start or is_barred(start):
            return {}
        if is_end(start):
            return {start: ()}
        routes = self.graph.reach(start, cost, lambda net: is_barred(net) or is_end(net))
        return {net: route for net, route in routes.items() if not is_barred(net)}

    def _toward_supply(self, edge: Edge) -> float | None:
        if edge.way == "diode":
            return 1.0 if edge.sign <= 0 and self.nets.kind[edge.component] != "led" else None
        return self.graph.through("resistor", "wire")(edge)

    def _is_source(self, net: str) -> bool:
        return bool(self.graph.powering(net)) or self.is_rail(net)

    def is_rail(self, net: str) -> bool:
        """Whether it has a rail's name, or is the output of a regulator or another driver."""
        if named_supply(net):
            return True
        chips = (c for c in self.nets.components_on(net, "other") if c is not self.circuit.chip)
        pins = (pin for chip in chips for pin in chip.pins if self.nets.net_of(pin) == net)
        return any(pin.name.upper() in (OUTPUT, "OUT") for pin in pins)

    def _gaps(self, among: Sequence[str], may_feed: _Test) -> list[tuple[Component, str]]:
        """What would join these nets to the rest of the board, and why each does not."""
        nets, found = self.nets, []
        for net in among:
            for link in nets.components_on(net, *_IN_A_FEED, *ACTIVE, fitted=False):
                far = [end for end in nets.wired_nets(link) if end not in among]
                if nets.kind[link] not in ("connector", "battery") and any(map(may_feed, far)):
                    found.append((link, fitting.not_fitted([link])))
            for part, _, far_net, way, _ in self.graph.edges_on(net):
                why = {"gap": "is an open jumper", "diode": "blocks the current"}.get(way)
                if why and far_net not in among and may_feed(far_net) and nets.kind[part] != "led":
                    found.append((part, f"{part.ref} {why}"))
        return found

    def _report(self, name: str, subject: str, gaps: list[tuple[Component, str]]) -> None:
        start = f"No supply reaches {subject} {self.circuit.chip.ref}"
        at, why = gaps[0] if gaps else (None, "")
        is_missing = name == INDUCTOR.name and at and not at.fitted
        rule = "component-missing" if is_missing else "supply-wiring"
        self.circuit.add_fault(rule, f"{start}: {why}." if why else f"{start}. Connect it.", at)
