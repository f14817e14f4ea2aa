"""The LEDs between a driver's output and one of its pins, on the board or off it."""

from collections.abc import Callable, Collection
from itertools import islice, product
from typing import NamedTuple

from ledcalc.boards.circuit.graph import Edge, Graph, Route, nets_of
from ledcalc.boards.circuit.nets import ACTIVE, named_ground
from ledcalc.boards.circuit.record import Load, String
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component

_LEDS: tuple[Kind, ...] = ("led", "diode")  # a diode of unknown type may be an LED
_IN_SERIES: tuple[Kind, ...] = (*_LEDS, "resistor", "bead", "fuse", "inductor", *ACTIVE)
_MOST_LINES = 64
# Behind more ohms than these, a connector or a chip only senses the voltage. The first passes
# 1 mA at a boost's 20 V, and the second at a pump's 5 V.
_MOST_OHMS_TO_CONNECTOR, _MOST_OHMS = 20e3, 5e3
# A route takes an LED, even one that is backwards, before whatever is across it.
_FORWARD_COST, _BACKWARD_COST, _SWITCH_COST = 1e-4, 1e-2, 100.0


class _Exit(NamedTuple):
    """What leads off the board, its net, and the route to that."""

    by: Component
    net: str
    route: Route


class Finder:
    """`tops` are the nets that may feed the anodes, and no string passes one of the `stops`."""

    def __init__(
        self, graph: Graph, tops: list[str], stops: Callable[[str], bool], on_supply: bool
    ) -> None:
        self.on_supply = on_supply
        self.graph, self.nets, self.tops = graph, graph.nets, tops
        self.stops: Callable[[str], bool] = lambda net: net in tops or stops(net)

    def load(self, pin: str) -> Load:
        strings, spares = self._on_board(pin)
        reached = self.graph.reach(pin, self._cost(()), self.stops)
        reached = {
            net: route for net, route in reached.items() if net == pin or not self.stops(net)
        }
        exits = self._exits(reached)
        lines, hiding = self._lines(reached, [way for way in exits if self._conducts(way)])
        plugged = any(self.nets.kind[component] == "connector" for component in hiding)
        if lit := self._without_clamps(strings, plugged):
            return Load(tuple(lit), spares=tuple(spares))
        if lines:
            return Load(lines=lines, exits=tuple(hiding))
        near = (n for n, route in reached.items() if self._ohms(route) <= _MOST_OHMS_TO_CONNECTOR)
        unfitted = (c for n in near for c in self.nets.components_on(n, *_IN_SERIES, fitted=False))
        return Load(unfitted=tuple(dict.fromkeys(unfitted)), cause=self._cause(reached, exits))

    def _is_led(self, edge: Edge) -> bool:
        return self.nets.kind[edge.component] in _LEDS

    def _ohms(self, route: Route) -> float:
        return self.graph.resistance(route)

    def _cost(
        self, taken: Collection[Edge] | None, upward: int = -1
    ) -> Callable[[Edge], float | None]:
        """For a route that passes no LED that is `taken`, or none at all."""

        def cost(edge: Edge) -> float | None:
            if edge.way == "diode":
                if taken is None or not self._is_led(edge) or edge in taken:
                    return None
                return _BACKWARD_COST if edge.sign == -upward else _FORWARD_COST
            if edge.way == "switch":
                # On a pin's side, a header may be where the LEDs plug in.
                is_header = self.nets.kind[edge.component] == "jumper"
                return None if is_header and upward < 0 else _SWITCH_COST
            return None if edge.way == "gap" else 1 + self._ohms((edge,))

        return cost

    def _on_board(self, pin: str) -> tuple[list[String], list[Component]]:
        """Each LED next to the pin starts a string, and no LED is in two strings."""
        graph, strings, spares = self.graph, list[String](), list[Component]()
        taken: set[Edge] = set()
        for net, below in graph.reach(pin, self._cost(None), self.stops).items():
            passed = {pin, *(edge.far for edge in below)}
            firsts = [] if below and self.stops(net) else graph.edges_on(net)
            for first in sorted(filter(self._is_led, firsts), key=lambda edge: edge.sign):
                above = None if first in taken else self._to_top(first.far, passed, taken)
                if above is None:
                    continue
                route = (*below, first, *above)
                strings.append(self._string(tuple(edge.flipped() for edge in reversed(route))))
                for led in filter(self._is_led, route):
                    same = [e for e in graph.beside(led) if e == led or _is_alternative(e, led)]
                    taken.update(same, (edge.flipped() for edge in same))
                    spares += (edge.component for edge in same if edge != led)
        return strings, spares

    def _to_top(self, start: str, passed: set[str], taken: set[Edge]) -> Route | None:
        if start in passed or self.stops(start):
            return () if start in self.tops else None
        routes = self.graph.reach(start, self._cost(taken), lambda n: n in passed or self.stops(n))
        return next((route for net, route in routes.items() if net in self.tops), None)

    def _string(self, route: Route) -> String:
        groups = (self.graph.beside(edge) for edge in route if edge.way == "resistor")
        resistors = tuple(tuple(edge.component for edge in group) for group in groups)
        leds = (e.component for e in route if e.way == "diode" and self._is_led(e))
        return String(route, tuple(leds), resistors)

    def _without_clamps(self, strings: list[String], plugged: bool) -> list[String]:
        """A lone diode of unknown type is a clamp, if anything else is more like the load."""

        def rank(string: String) -> int:
            if string.leds[1:] or self.nets.kind[string.leds[0]] == "led":
                return 3
            return 1 if all(edge.sign >= 0 for edge in string.route) else 0

        best = max([2 * plugged, *map(rank, strings)])
        return [string for string in strings if rank(string) == best]

    def _exits(self, reached: dict[str, Route]) -> list[_Exit]:
        """Pads count only at the end of a line; elsewhere they are test points."""
        graph, passed = self.graph, {edge.near for route in reached.values() for edge in route}
        return [
            _Exit(component, net, route)
            for net, route in reached.items()
            for component in graph.powering(net) + ([] if net in passed else graph.pads_on(net))
            if self.nets.kind[component] != "transistor" or not graph.edges_of(component)
        ]

    def _conducts(self, way: _Exit) -> bool:
        is_plug = self.nets.kind[way.by] == "connector"
        return self._ohms(way.route) <= (_MOST_OHMS_TO_CONNECTOR if is_plug else _MOST_OHMS)

    def _lines(
        self, reached: dict[str, Route], lows: list[_Exit]
    ) -> tuple[tuple[String, ...], list[Component]]:
        """The board's share of each line to LEDs that are off it, and what they leave by."""
        nets = self.nets
        # Where an LED is not fitted, it takes more than pads to show that others replace it.
        is_broken = any(nets.components_on(net, "led", fitted=False) for net in reached)
        solid = [way for way in lows if way.by.fitted and nets.kind[way.by] != "probe"]
        lows = [w for w in solid if nets.kind[w.by] == "connector"] or solid or lows
        if not lows or (is_broken and not solid):
            return (), []
        highs = self._feeds(lows, is_broken)
        lows, highs = _nearest(lows), _nearest(highs)
        pairs = zip(lows, highs, strict=True) if len(lows) == len(highs) else product(lows, highs)
        lines = tuple(
            self._string(
                (*above, Edge(by, high, low, "diode"), *(e.flipped() for e in reversed(below)))
            )
            for (by, low, below), (_, high, above) in islice(pairs, _MOST_LINES)
        )
        return lines, list(dict.fromkeys(way.by for way in lows + highs if lines))

    def _above(self, lows: list[_Exit]) -> list[_Exit]:
        """The output's ways off the board."""
        graph, found = self.graph, list[_Exit]()
        taken = {net for _, low, route in lows for net in (low, *nets_of(route))}
        used = {way.by for way in lows}

        def stops(net: str) -> bool:
            return net in taken or self.stops(net)

        for top in self.tops:
            if own := [_Exit(by, top, ()) for by in graph.powering(top) if by in used]:
                return found + own
            routes = graph.reach(top, self._cost((), 1), stops)
            found += self._exits(
                {n: route for n, route in routes.items() if n == top or not stops(n)}
            )
            found += (_Exit(pad, top, ()) for pad in graph.pads_on(top))
        return found

    def _feeds(self, lows: list[_Exit], is_broken: bool) -> list[_Exit]:
        """The output most likely leaves through the pin's own connector or chip."""
        nets, found, used = self.nets, self._above(lows), {way.by for way in lows}
        live = list(filter(self._conducts, found))

        def is_plug(by: Component) -> bool:
            # One that has the supply and ground brings them, and takes them nowhere.
            is_inlet = self.on_supply and any(map(named_ground, nets.nets_of(by)))
            return nets.kind[by] == "connector" and by.fitted and not is_inlet

        own = [way for way in live if way.by in used] or [way for way in found if way.by in used]
        pads = [way for way in live if way.by in self.graph.pads_on(way.net) and not is_broken]
        return own or [way for way in live if is_plug(way.by)] or pads

    def _cause(self, reached: dict[str, Route], exits: list[_Exit]) -> str:
        """Why a pin that has all of its components still drives nothing."""
        near = (*reached, *(() if self.on_supply else self.tops))
        if gaps := [e for net in near for e in self.graph.edges_on(net) if e.way == "gap"]:
            return f"the jumper {gaps[0].component.ref} is open"
        for way in (way for way in exits if self.nets.kind[way.by] != "probe"):
            if self._conducts(way):
                return f"the LED pin reaches {way.by.ref}, but the output does not"
            resistor = max(way.route, key=lambda edge: self._ohms((edge,))).component
            return f"{resistor.ref} cannot pass an LED's current"
        return ""


def _is_alternative(edge: Edge, led: Edge) -> bool:
    """Whether it is the same LED in another footprint, of which only one will be fitted."""
    this, that = edge.component, led.component
    is_same = (this.label, edge.sign) == (that.label, led.sign)
    return is_same and this.first("footprint") != that.first("footprint")


def _nearest(exits: list[_Exit]) -> list[_Exit]:
    """One exit on each net, unless the route to it passes another such net."""
    ends = {way.net: way for way in reversed(exits)}
    return [way for way in reversed(ends.values()) if not any(e.near in ends for e in way.route)]
