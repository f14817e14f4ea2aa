"""The net on each of a driver's pins, from the circuit's shape alone."""

import re
from collections.abc import Collection
from itertools import combinations

from ledcalc.boards.circuit import setting
from ledcalc.boards.circuit.graph import Graph
from ledcalc.boards.circuit.nets import ACTIVE, Nets, may_be_supply, named_ground, named_supply
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.resistors import Network
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component
from ledcalc.parts import circuit as tables
from ledcalc.parts.circuit import GROUND, OUTPUT, SUPPLY, Circuit
from ledcalc.parts.records import Part

_MOST_PINS = 64
_MOST_FILTER_FARADS = 200e-9  # on an LED line; a pump's supply and output have more
Found = dict[str, str | None]


def find(part: Part, chip: Component, graph: Graph, rset: Collection[Component]) -> Pinout | None:
    """`rset` holds the resistors that `refs` names. None if the shape is ambiguous."""
    nets, table = graph.nets, tables.of(part)
    own = nets.wired_nets(chip)
    if not 3 <= len(own) <= _MOST_PINS:
        return None
    # Ground has the most capacitors to the chip's other pins.
    ground = max(own, key=lambda net: (named_ground(net), len(_capacitors(nets, net, own))))
    own.remove(ground)
    around = _around_sinks if table.anodes == SUPPLY else _around_output
    found = (_around_switch if table.pins_for("switch") else around)(table, chip, nets, own, ground)
    if found is None:
        return None
    for name in table.pins_for("set"):
        spare = [net for net in own if net not in found.values()]
        candidates = _rset_nets(graph, chip, spare, ground, rset)
        if candidates is None or len(candidates) > 1:
            return None
        found[name] = next(iter(candidates), None)
    known = dict.fromkeys(pin.name for pin in table.pins if pin.function != "enable")
    spare = [net for net in own if net not in found.values()]
    driven = [net for net in spare if graph.active_on(net) or nets.components_on(net, "resistor")]
    if len(driven) == 1:
        found[part.enable.pin] = driven[0]
    elif not spare:
        found[part.enable.pin] = found[SUPPLY] if _pads(nets, chip, found[SUPPLY]) > 1 else None
    return Pinout("shape", known | found | {GROUND: ground}, {ground})


def _pads(nets: Nets, chip: Component, net: str | None) -> int:
    return len({pin.number for pin in chip.pins if nets.net_of(pin) == net})


def _capacitors(nets: Nets, net: str, ends: Collection[str]) -> list[Component]:
    """A capacitor that is not fitted still shows what a pin is for."""
    return nets.components_between(net, ends, "capacitor") + nets.components_between(
        net, ends, "capacitor", fitted=False
    )


def _rset_nets(
    graph: Graph, chip: Component, spare: list[str], ground: str, named: Collection[Component]
) -> list[str] | None:
    """An enable pin may have a resistor to ground too, but something also drives it, or a diode."""
    nets = graph.nets
    resistors_on = {net: nets.components_on(net, "resistor") for net in spare}
    if bound := [net for net in spare if not set(named).isdisjoint(resistors_on[net])]:
        return bound
    quiet = [net for net in spare if not set(nets.components_on(net, *ACTIVE)) - {chip}]
    own = nets.nets_of(chip)

    def is_ground(net: str) -> bool:
        return net == ground or named_ground(net)

    def network(pin: str) -> Network:
        def stops(net: str) -> bool:
            return net != pin and (net in own or named_supply(net))

        return setting.Finder(graph, pin, pin, is_ground, stops).network()

    networks = {net: network(net) for net in quiet}
    grounded = {net: n for net, n in networks.items() if n.fixed or n.adjustable}
    if undriven := [net for net, n in grounded.items() if n.switched or not n.dimming]:
        return _without_diode(nets, undriven) or undriven
    if len(grounded) == 1 and len(quiet) < len(spare):  # the driven pin is the enable pin
        return list(grounded)
    # If RSET is not fitted, an enable pin's pull-down must not be taken for it.
    if empty := _with_resistor(nets, quiet, fitted=False):
        return empty
    return None if grounded else _with_resistor(nets, quiet, fitted=True)[:1]


def _without_diode(nets: Nets, among: list[str]) -> list[str]:
    return [net for net in among if not nets.components_on(net, *DIODES)]


def _with_resistor(nets: Nets, among: list[str], fitted: bool) -> list[str]:
    return [net for net in among if nets.components_on(net, "resistor", fitted=fitted)]


def _around_switch(
    table: Circuit, chip: Component, nets: Nets, own: list[str], ground: str
) -> Found | None:
    """SW has an inductor and a diode."""
    switches = [
        net
        for net in own
        if nets.components_on(net, "inductor") and nets.components_on(net, *DIODES)
    ]
    switch = min(switches, key=lambda net: len(nets.components_on(net)), default=None)
    rest = [net for net in own if net != switch]
    decoupled = [net for net in rest if _capacitors(nets, net, [ground])]
    supply = max(decoupled or rest, key=lambda net: len(nets.components_on(net)))
    rest.remove(supply)
    outputs = {nets.far_net(diode, switch or "") for diode in nets.components_on(switch, *DIODES)}
    sinks = [net for net in rest if nets.components_on(net, "led", "diode")]
    sinks = sinks or [net for net in rest if set(nets.components_between(net, outputs)) - {chip}]
    if switch is None or len(sinks) != 1:
        return None
    (led,) = table.pins_for("sink") + table.pins_for("feedback")
    return {table.pins_for("switch")[0]: switch, SUPPLY: supply, led: sinks[0]}


def _around_sinks(
    table: Circuit, chip: Component, nets: Nets, own: list[str], ground: str
) -> Found | None:
    """An LED pin has an LED, or shares its net with another, or leads to a connector."""
    supply = max(own, key=lambda n: (bool(_capacitors(nets, n, [ground])), may_be_supply(n)))
    names = table.pins_for("sink")
    leds = [net for net in own if net != supply and _lit(nets, net, supply)]
    leaving = [n for n in own if n != supply and set(nets.components_on(n, *ACTIVE)) - {chip}]
    leds = leds or [net for net in leaving if _pads(nets, chip, net) > 1]
    if not leds:  # the enable pin leads to a chip, and all the others to one connector
        leds = [net for net in leaving if nets.components_on(net, "connector")]
        leds = leds if len(leds) < len(leaving) else []
    ganged = [net for net in leds for _ in range(_pads(nets, chip, net))]
    if not 0 < len(ganged) <= len(names):
        return None
    return {SUPPLY: supply, **dict(zip(names, ganged, strict=False))}


class _Pump:
    """The nets of a charge pump, with the flying capacitors' nets set apart."""

    def __init__(self, chip: Component, nets: Nets, own: list[str], ground: str) -> None:
        self.chip, self.nets = chip, nets
        self.decoupled = {net for net in own if _capacitors(nets, net, [ground])}
        self.bulk = {
            net
            for net in self.decoupled
            for capacitor in _capacitors(nets, net, [ground])
            if (nets.ratings(capacitor, brief=True).value or 1.0) > _MOST_FILTER_FARADS
        }
        pairs = combinations([net for net in own if net not in self.decoupled], 2)
        self.flying = [pair for pair in pairs if _capacitors(nets, pair[0], pair[1:])]
        self.rest = [net for net in own if not any(net in pair for pair in self.flying)]

    def sinks(self, output: str) -> list[str]:
        """The nets that an LED, or else a connector and nothing more, joins to `output`."""
        nets = self.nets
        others = [net for net in self.rest if net != output and net not in self.bulk]
        plugged = [
            net
            for net in others
            if len(far := set(nets.components_on(net)) - {self.chip}) == 1
            and not nets.components_on(net, "resistor", *DIODES)
            and far.intersection(nets.components_on(output))
        ]
        return [net for net in others if _lit(nets, net, output)] + plugged

    def output_rank(self, net: str) -> tuple[int, ...]:
        """Higher for a net that looks more like the output."""
        sinks = self.sinks(net)
        lit = any(self.nets.components_on(sink, *DIODES) for sink in sinks)
        named = bool(re.search(r"(?i)out|led|anode", net)) and "Net-" not in net
        return lit, net in self.decoupled, named, not may_be_supply(net), len(sinks)

    def supply_rank(self, net: str) -> tuple[int, ...]:
        return net in self.decoupled, may_be_supply(net), len(self.nets.components_on(net))


def _around_output(
    table: Circuit, chip: Component, nets: Nets, own: list[str], ground: str
) -> Found | None:
    """The output has a capacitor, and the LEDs' anodes."""
    names, flying = table.pins_for("sink"), table.pins_for("flying")
    pump = _Pump(chip, nets, own, ground)
    if len(pump.rest) < 2:
        return None
    output, *others = sorted(pump.rest, key=pump.output_rank, reverse=True)
    leds = pump.sinks(output)
    supplies = [net for net in others if net not in leds]
    if not (leds or output in pump.decoupled) or not supplies or len(leds) > len(names):
        return None
    supply = max(supplies, key=pump.supply_rank)
    if pump.output_rank(supply) == pump.output_rank(output):
        return None
    found: Found = {OUTPUT: output, SUPPLY: supply}
    ganged = [net for net in leds for _ in range(_pads(nets, chip, net))]
    found |= zip(names, ganged + [output] * (_pads(nets, chip, output) - 1), strict=False)
    # A net that two capacitors share leaves the second without a pin.
    found |= zip(flying, dict.fromkeys(net for pair in pump.flying for net in pair), strict=False)
    return found


def _lit(nets: Nets, net: str, output: str) -> bool:
    """Whether an LED leads to `output`, perhaps in series with a resistor."""

    def beyond(start: str) -> list[str | None]:
        in_series = nets.components_on(start, "resistor", "bead", "fuse")
        return [nets.far_net(component, start) for component in in_series]

    return bool(nets.components_between(net, [output, *beyond(output)], "led", "diode")) or any(
        len(nets.components_on(start)) == 2
        and nets.components_between(start, [output], "led", "diode")
        for start in beyond(net)
    )
