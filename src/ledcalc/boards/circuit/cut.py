"""A driver's circuit, cut out of its board, and the components in it that have no role."""

from collections.abc import Collection, Iterable
from typing import NamedTuple

from ledcalc.boards.circuit.copies import are_alternatives
from ledcalc.boards.circuit.graph import Edge, Graph, components_of, distinct, nets_of
from ledcalc.boards.circuit.nets import named_ground, named_supply
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.circuit.resistors import FEEDBACK, PIN
from ledcalc.boards.circuit.solver import GROUND
from ledcalc.boards.records import Component
from ledcalc.parts import circuit as tables


class Group(NamedTuple):
    """Components with no role that are joined to each other, the nearest to the circuit first."""

    edges: tuple[Edge, ...]
    inner: tuple[str, ...]  # the nets that only they are on

    @property
    def components(self) -> list[Component]:
        return components_of(self.edges)

    @property
    def nets(self) -> list[str]:
        return nets_of(self.edges)


class Cut:
    """The walk stops at ground, at rails, and at nets that something else drives."""

    def __init__(self, circuit: Circuit, graph: Graph) -> None:
        self.circuit, self.graph, self.nets = circuit, graph, circuit.nets
        self._pins = set(circuit.nets_for("sink", "feedback", "set"))
        self._enables = circuit.nets_for("enable")  # high while the driver runs, whatever holds it
        self.supplies = {
            net
            for name, feed in circuit.feeds.items()
            if name != tables.GROUND
            for net in feed.nets
        }
        self.supplies.update(circuit.nets_for("supply"))
        if circuit.table.anodes == tables.SUPPLY:
            self.supplies.update(path.route[0].near for path in circuit.paths)
        self.switching = self._own(circuit.nets_for("switch", "flying", "compensation"))
        lit = nets_of(edge for path in circuit.paths for edge in path.route)
        self.lit = self._own([circuit.output, *circuit.nets_for("sink"), *lit])
        legs = (end for leg in circuit.network.legs for end in leg.ends)
        named = (end for end in legs if end not in (PIN, FEEDBACK, GROUND))
        self.setting = self._own([*circuit.nets_for("set", "feedback"), circuit.foot, *named])
        self.working = dict.fromkeys(self.lit + self.setting)  # where a stray current matters
        self.assigned = {
            circuit.chip,
            *circuit.in_series(),
            *circuit.in_roles(),
            *(led for load in circuit.loads.values() for led in load.spares),
            *(component for load in circuit.loads.values() for component in load.exits),
            *circuit.shorted_to,
        }
        ballast = circuit.roles.get("ballast", ())
        if any(group[0] not in ballast for path in circuit.paths for group in path.resistors):
            # The clamp's design rule does not know of that drop, so the clamp is solved too.
            self.assigned.difference_update(circuit.roles.get("zener", ()))
        self.strays = self.groups(self.working)

    def _own(self, nets: Iterable[str | None]) -> list[str]:
        found = dict.fromkeys(filter(None, nets))
        return [net for net in found if not (self.is_ground(net) or net in self.supplies)]

    def is_ground(self, net: str) -> bool:
        return net in self.circuit.grounds or (named_ground(net) and net not in self._pins)

    def is_rail(self, net: str) -> bool:
        return net in self.supplies or (named_supply(net) and net not in self.working)

    def opaque_on(self, net: str) -> list[Component]:
        """What may drive or load a net in a way that no value tells."""
        graph, chip = self.graph, self.circuit.chip

        def is_known(component: Component) -> bool:
            if self.nets.kind[component] in ("capacitor", "probe") or component is chip:
                return True
            if component in graph.drivers:
                return are_alternatives(chip, component)
            if self.nets.kind[component] == "led" and graph.is_on_one_net(component):
                return True
            edges = graph.edges_of(component)
            if any(edge.way != "switch" and net in edge.ends for edge in edges):
                return True
            is_passive = self.nets.kind[component] not in ("other", "connector", "battery")
            return is_passive and len(self.nets.wired_nets(component)) < 2

        graph.solver.spend(len(self.nets.components_on(net)))
        return [c for c in self.nets.components_on(net) if not is_known(c)]

    def is_signal(self, net: str) -> bool:
        """Whether something outside the circuit may hold a net high or low."""
        gates = (c for c in self.nets.components_on(net, "transistor") if self.graph.gate(c) == net)
        is_driven = bool(set(self.opaque_on(net)).difference(gates))
        return is_driven or net in (*self.circuit.network.controls, *self._enables)

    def is_held(self, net: str) -> bool:
        """Whether the driver, a rail or ground decides a net's voltage."""
        is_own = net in self.working or net in self.switching
        return is_own or self.is_ground(net) or self.is_rail(net)

    def is_boundary(self, net: str) -> bool:
        return self.is_held(net) or self.is_signal(net)

    def groups(self, starts: Collection[str]) -> list[Group]:
        """What conducts from these nets and has no role."""
        graph, seen, found = self.graph, set[Edge](), []

        def is_free(edge: Edge) -> bool:
            is_new = edge not in seen and edge.component not in self.assigned
            return is_new and edge.way not in ("gap", "switch")

        def stops(net: str) -> bool:
            return net in starts or self.is_boundary(net)

        for first in (edge for net in starts for edge in graph.edges_on(net)):
            if not is_free(first):
                continue
            reached: Iterable[str] = ()
            if not stops(first.far):
                reached = graph.reach(first.far, lambda e: 1.0 if is_free(e) else None, stops)
            inner = tuple(net for net in reached if not stops(net))
            own = (edge for edge in graph.edges_of(first.component) if first.near in edge.ends)
            beyond = filter(is_free, (edge for net in inner for edge in graph.edges_on(net)))
            edges = distinct((first, *own, *beyond))
            seen.update(edges, (edge.flipped() for edge in edges))
            found.append(Group(tuple(edges), inner))
        return found

    def members(self) -> list[Component]:
        """Every fitted component on the circuit's own nets."""
        own = (*self.working, *self.switching, *(n for group in self.strays for n in group.inner))
        return list(dict.fromkeys(c for net in own for c in self.nets.components_on(net)))
