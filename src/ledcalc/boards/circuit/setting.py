"""Sorting the resistors on an RSET or FB pin by the current that flows in them."""

import math
from collections.abc import Callable, Collection, Iterable

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.graph import Edge, Graph, distinct, nets_of
from ledcalc.boards.circuit.nets import is_labelled
from ledcalc.boards.circuit.resistors import FEEDBACK, PIN, Leg, Legs, Network
from ledcalc.boards.circuit.solver import GROUND, Branch, TooHardError, leaving
from ledcalc.boards.records import Component

_NEGLIGIBLE = 0.01  # the tolerance of the usual resistor
_MOST_LEGS = 64


def _closed(edges: Iterable[Edge]) -> list[Edge]:
    return [edge for edge in edges if edge.way in ("resistor", "wire")]


class Finder:
    """`pin` is the chip's net. `foot` is the top of a sense resistor, or else `pin` again.

    No resistor to one of the `stops` has a role. `method` is the design's dimming network.
    """

    def __init__(
        self,
        graph: Graph,
        pin: str,
        foot: str,
        is_ground: Callable[[str], bool],
        stops: Callable[[str], bool],
        method: str = "",
    ) -> None:
        self.graph, self.pin, self.foot, self.method = graph, pin, foot, method
        self.is_ground, self.stops = is_ground, stops
        self.nets = graph.nets

    def network(self) -> Network:
        edges = self._edges(self._is_control)
        closed = _closed(edges)
        # A control line's pull-down is no part of RSET, unless it is the only way to ground.
        fixed = self._carrying(closed) or self._carrying(_closed(self._edges(lambda _: False)))
        feedback = self._carrying(closed, self.pin, self.foot) if self.pin != self.foot else []
        own = {self.pin, *nets_of(fixed + feedback)}
        live, controls = self._with_controls_low(edges, own)
        counted = {edge.component for edge in fixed + feedback}
        dimming = [edge for edge in live if edge.component not in counted]
        dimming = dimming if any(edge.way == "resistor" for edge in dimming) else []
        met = [edge.far for edge in dimming if edge.far in controls]
        above = [edge.near for edge in dimming if self._is_switch(edge)]
        network = Network(
            self._legs(fixed),
            self._legs(dimming, met),
            self._legs(feedback),
            switched=bool(above) or any(map(self._has_switch, met)),
            adjustable=self._adjustable([*fixed, *feedback, *dimming]),
            controls=tuple(dict.fromkeys(met + above)),
            bypasses=self._legs(self._bypasses(own)),
            options=tuple(self._options(edges, closed, fixed)),
        )
        return self._split(network, fixed, dimming, met) if self.method and met else network

    def _with_controls_low(self, edges: list[Edge], own: set[str]) -> tuple[list[Edge], set[str]]:
        """What carries current with the switches closed and the signals at 0 V, and those signals.

        A switch may be above its resistor, which makes no difference to the current.
        """
        ends = {edge.far for edge in edges if edge.far not in own and not self.is_ground(edge.far)}
        above = [e for e in edges if self._is_switch(e) and e.near in own and e.far in ends]
        below = [edge for switch in above for edge in self._edges(self._is_signal, switch.far, own)]
        passed = {switch.far for switch in above if not self._is_signal(switch.far)}
        controls = set(filter(self._is_control, ends - passed))
        return self._carrying(
            _closed(edges) + above + _closed(below), self.pin, "", controls
        ), controls

    def _edges(
        self, ends: Callable[[str], bool], start: str = "", avoided: Collection[str] = ()
    ) -> list[Edge]:
        """What can be reached from the pin without passing ground, a stop or one of the `ends`."""
        graph, first = self.graph, start or self.pin

        def is_barred(net: str) -> bool:
            return (net in avoided or self.stops(net)) and not self.is_ground(net)

        def is_end(net: str) -> bool:
            return net != first and (self.is_ground(net) or is_barred(net) or ends(net))

        reached = graph.reach(first, graph.through("resistor", "wire", "gap"), is_end)
        edges = (edge for net in reached if not is_end(net) for edge in graph.edges_on(net))
        found = distinct(edge for edge in edges if not is_barred(edge.far))
        if len(found) > _MOST_LEGS:
            raise TooHardError
        return found

    def _is_switch(self, edge: Edge) -> bool:
        """An open jumper is a switch only to a design that dims by one."""
        return edge.way == "switch" or (edge.way == "gap" and self.method == "logic")

    def _has_switch(self, net: str) -> bool:
        on_net = self.nets.components_on(net, "transistor", "switch")
        return bool(on_net) or any(map(self._is_switch, self.graph.edges_on(net)))

    def _is_signal(self, net: str) -> bool:
        return any(not self.graph.edges_of(c) for c in self.graph.active_on(net))

    def _is_control(self, net: str) -> bool:
        """With a method, a label will do: a netlist of one sheet may lack the signal's source."""
        nets = self.nets
        if net in (self.pin, self.foot):
            return False
        is_alone = len(nets.components_on(net) + nets.components_on(net, fitted=False)) == 1
        is_label = bool(self.method) and is_alone and is_labelled(net)
        return is_label or bool(self.graph.active_on(net)) or self._has_switch(net)

    def _node(self, net: str, grounded: Collection[str] = ()) -> str:
        if net in (self.foot, self.pin):
            return PIN if net == self.foot else FEEDBACK
        return GROUND if net in grounded or self.is_ground(net) else net

    def _legs(self, edges: Iterable[Edge], grounded: Collection[str] = ()) -> Legs:
        return tuple(
            Leg(
                edge.component,
                (self._node(edge.near, grounded), self._node(edge.far, grounded)),
                edge.way == "resistor",
            )
            for edge in edges
        )

    def _carrying(
        self, edges: list[Edge], start: str = "", end: str = "", grounded: Collection[str] = ()
    ) -> list[Edge]:
        """The edges that carry current from `start` to `end`; by default, the foot and ground."""
        edges = distinct(edges)
        if end:
            edges = [edge for edge in edges if not self.is_ground(edge.far)]
        # Only the shape matters. Unequal values keep a bridge from balancing.
        legs = enumerate(self._legs(edges, grounded), 2)
        branches = [Branch(*leg.ends, math.log(number)) for number, leg in legs]
        held = {self._node(start or self.foot): 1.0} | ({self._node(end): 0.0} if end else {})
        volts = self.graph.solver.solve(branches, held)
        pairs = zip(edges, branches, strict=True)
        return [edge for edge, branch in pairs if abs(branch.amperes(volts)) > 1e-9]

    def _adjustable(self, edges: list[Edge]) -> Component | None:
        reached = self.graph.reach(self.pin, self.graph.through("resistor"), self._is_outside)
        inner = (net for net in reached if not self._is_outside(net))
        found = (c for net in inner for c in self.nets.components_on(net, "adjustable"))
        used = {edge.component for edge in edges}
        return next((c for c in found if c in used or not self.graph.edges_of(c)), None)

    def _is_outside(self, net: str) -> bool:
        return net != self.pin and (self.is_ground(net) or self.stops(net))

    def _bypasses(self, own: set[str]) -> list[Edge]:
        inner = sorted(net for net in own if not self.is_ground(net))
        edges = (e for net in inner for e in self.graph.edges_on(net) if self._is_switch(e))
        across = {e.component: e for e in edges if e.far in own or self.is_ground(e.far)}
        return list(across.values())

    def _options(
        self, edges: list[Edge], closed: list[Edge], fixed: list[Edge]
    ) -> Iterable[tuple[Component, Legs]]:
        for gap in (edge for edge in edges if edge.way == "gap" and not self._is_switch(edge)):
            if gap in (live := self._carrying([*fixed, *closed, gap])):
                yield gap.component, self._legs(live)

    def _split(
        self, network: Network, fixed: list[Edge], dimming: list[Edge], controls: list[str]
    ) -> Network:
        """A method needs RSET and the dimming resistor as separate paths.

        A resistor from the middle of the dimming path to ground is left out if it is negligible.
        """
        loose = [edge for edge in fixed + dimming if not self.is_ground(edge.far)]
        path = self._carrying(loose, self.pin, grounded=controls)
        if all(edge in dimming for edge in path):
            return network
        rest = self._carrying([edge for edge in fixed if edge not in path])
        split = network._replace(fixed=self._legs(rest), dimming=self._legs(path, controls))

        def ohms(resistor: Component) -> float:
            return self.nets.ratings(resistor, brief=True).value or 0.0

        branches = resistors.branches(self._legs(fixed + dimming), ohms)
        pin = self._node(self.pin)
        volts = self.graph.solver.solve(branches, {pin: 0.0} | dict.fromkeys(controls, 1.0))
        ratios = (
            -leaving(branches, volts, pin) * resistors.resistance(split.dimming, ohms),
            resistors.resistance(split.legs, ohms)
            / (resistors.resistance(network.legs, ohms) or 1),
        )
        is_near = rest and all(abs(ratio - 1) <= _NEGLIGIBLE for ratio in ratios)
        return split if is_near else network._replace(is_divider=True)
