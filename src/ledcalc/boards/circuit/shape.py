"""The net on each of a driver's pins, from the circuit's shape alone."""

import re
from collections.abc import Collection
from itertools import combinations

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.nets import ACTIVE, Nets, may_be_supply, named_ground
from ledcalc.boards.circuit.pinout import FLYING, Pinout, led_pins, needed
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component
from ledcalc.parts.records import Part

_MOST_PINS = 64


def find(part: Part, chip: Component, nets: Nets, rset: Collection[Component]) -> Pinout | None:
    """`rset` holds the resistors that `refs` names. None if the shape is ambiguous."""
    own = nets.wired_nets(chip)
    if not 3 <= len(own) <= _MOST_PINS:
        return None
    # Ground has the most capacitors to the chip's other pins.
    ground = max(own, key=lambda net: (named_ground(net), len(_capacitors(nets, net, own))))
    own.remove(ground)
    found = (_boost if part.boost else _pump)(part, chip, nets, own, ground)
    if found is None:
        return None
    if part.rset:
        spare = [net for net in own if net not in found.values()]
        candidates = _rset_nets(nets, chip, spare, ground, rset)
        if candidates is None or len(candidates) > 1:
            return None
        found["RSET"] = next(iter(candidates), None)
    return Pinout("shape", dict.fromkeys(needed(part)) | found | {"GND": ground}, {ground})


def _capacitors(nets: Nets, net: str, ends: Collection[str]) -> list[Component]:
    """A capacitor that is not fitted still shows what a pin is for."""
    return nets.components_between(net, ends, "capacitor") + nets.components_between(
        net, ends, "capacitor", fitted=False
    )


def _rset_nets(
    nets: Nets, chip: Component, spare: list[str], ground: str, named: Collection[Component]
) -> list[str] | None:
    """An enable pin may have a resistor to ground too, but something also drives it."""
    resistors_on = {net: nets.components_on(net, "resistor") for net in spare}
    if bound := [net for net in spare if not set(named).isdisjoint(resistors_on[net])]:
        return bound
    quiet = [net for net in spare if not set(nets.components_on(net, *ACTIVE)) - {chip}]
    bounds = resistors.Bounds({ground}, {chip})
    networks = {net: resistors.trace(nets, net, bounds) for net in quiet}
    grounded = {net: n for net, n in networks.items() if n.fixed or n.adjustable}
    if undriven := [net for net, n in grounded.items() if n.switched or not n.dimming]:
        return undriven
    if len(grounded) == 1 and len(quiet) < len(spare):  # the driven pin is the enable pin
        return list(grounded)
    # If RSET is not fitted, an enable pin's pull-down must not be taken for it.
    if empty := _with_resistor(nets, quiet, fitted=False):
        return empty
    return None if grounded else _with_resistor(nets, quiet, fitted=True)[:1]


def _with_resistor(nets: Nets, among: list[str], fitted: bool) -> list[str]:
    return [net for net in among if nets.components_on(net, "resistor", fitted=fitted)]


def _boost(
    part: Part, chip: Component, nets: Nets, own: list[str], ground: str
) -> dict[str, str | None] | None:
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
    return {"SW": switch, "VIN": supply, "LED": sinks[0]}


class _Pump:
    """The nets of a charge pump, with the flying capacitors' nets set apart."""

    def __init__(self, chip: Component, nets: Nets, own: list[str], ground: str) -> None:
        self.chip, self.nets = chip, nets
        self.decoupled = {net for net in own if _capacitors(nets, net, [ground])}
        pairs = combinations([net for net in own if net not in self.decoupled], 2)
        self.flying = [pair for pair in pairs if _capacitors(nets, pair[0], pair[1:])]
        self.rest = [net for net in own if not any(net in pair for pair in self.flying)]

    def pads(self, net: str) -> int:
        return len({pin.number for pin in self.chip.pins if self.nets.net_of(pin) == net})

    def sinks(self, output: str) -> list[str]:
        """The nets that an LED, or else a connector and nothing more, joins to `output`."""
        nets = self.nets
        others = [net for net in self.rest if net != output and net not in self.decoupled]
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


def _pump(
    part: Part, chip: Component, nets: Nets, own: list[str], ground: str
) -> dict[str, str | None] | None:
    pump = _Pump(chip, nets, own, ground)
    if len(pump.rest) < 2:
        return None
    output, *others = sorted(pump.rest, key=pump.output_rank, reverse=True)
    leds = pump.sinks(output)
    supplies = [net for net in others if net not in leds]
    if not (leds or output in pump.decoupled) or not supplies or len(leds) > part.channels:
        return None
    supply = max(supplies, key=pump.supply_rank)
    if pump.output_rank(supply) == pump.output_rank(output):
        return None
    found: dict[str, str | None] = {"VOUT": output, "VIN": supply}
    ganged = [net for net in leds for _ in range(pump.pads(net))]
    found |= zip(led_pins(part), ganged + [output] * (pump.pads(output) - 1), strict=False)
    for names, pair in zip(FLYING.values(), pump.flying, strict=False):
        found |= zip(names, pair, strict=True)
    return found


def _lit(nets: Nets, net: str, output: str) -> bool:
    """Whether an LED leads to `output`, perhaps in series with a resistor."""

    def beyond(start: str) -> list[str | None]:
        return [nets.far_net(r, start) for r in nets.components_on(start, "resistor", "bead")]

    return bool(nets.components_between(net, [output, *beyond(output)], "led", "diode")) or any(
        len(nets.components_on(start)) == 2
        and nets.components_between(start, [output], "led", "diode")
        for start in beyond(net)
    )
