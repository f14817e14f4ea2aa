"""The net on each of a driver's pins, from the circuit's shape alone."""

import re
from collections.abc import Collection
from itertools import combinations

from ledcalc.boards.circuit import resistors
from ledcalc.boards.circuit.nets import ACTIVE, Nets, named_ground, named_supply
from ledcalc.boards.circuit.pinout import FLYING, Pinout, led_pins, needed
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.records import Component
from ledcalc.parts.records import Part

_MOST_PINS = 64


def find(part: Part, one: Component, nets: Nets, rset: Collection[Component]) -> Pinout | None:
    """`rset` holds the resistors that `refs` names. None where the shape leaves a doubt."""
    own = nets.wired(one)
    if not 3 <= len(own) <= _MOST_PINS:
        return None
    # Ground has the most capacitors to the chip's other pins.
    ground = max(own, key=lambda net: (named_ground(net), len(_capacitors(nets, net, own))))
    own.remove(ground)
    found = (_boost if part.boost else _pump)(part, one, nets, own, ground)
    if found is None:
        return None
    if part.rset:
        spare = [net for net in own if net not in found.values()]
        candidates = _rset_nets(nets, one, spare, ground, rset)
        if candidates is None or len(candidates) > 1:
            return None
        found["RSET"] = next(iter(candidates), None)
    return Pinout("shape", dict.fromkeys(needed(part)) | found | {"GND": ground}, {ground})


def _capacitors(nets: Nets, net: str, ends: Collection[str]) -> list[Component]:
    """One that is not fitted still shows what a pin is for."""
    return nets.between(net, ends, "capacitor") + nets.between(net, ends, "capacitor", fitted=False)


def _rset_nets(
    nets: Nets, one: Component, spare: list[str], ground: str, named: Collection[Component]
) -> list[str] | None:
    """An enable pin may have a resistor to ground too, but something also drives it."""
    if bound := [net for net in spare if any(r in named for r in nets.on(net, "resistor"))]:
        return bound
    quiet = [net for net in spare if not set(nets.on(net, *ACTIVE)) - {one}]
    networks = {net: resistors.trace(nets, net, {ground}, {one}) for net in quiet}
    grounded = [net for net, network in networks.items() if network.fixed or network.adjustable]
    undriven = [net for net in grounded if networks[net].switched or not networks[net].dimming]
    if undriven:
        return undriven
    if len(grounded) == 1 and len(quiet) < len(spare):  # the enable pin is the one that is driven
        return grounded
    # Where RSET is not fitted, an enable pin's pull-down must not stand in for it.
    if empty := [net for net in quiet if nets.on(net, "resistor", fitted=False)]:
        return empty
    return None if grounded else [net for net in quiet if nets.on(net, "resistor")][:1]


def _boost(
    part: Part, one: Component, nets: Nets, own: list[str], ground: str
) -> dict[str, str | None] | None:
    switches = [net for net in own if nets.on(net, "inductor") and nets.on(net, *DIODES)]
    switch = min(switches, key=lambda net: len(nets.on(net)), default=None)
    rest = [net for net in own if net != switch]
    decoupled = [net for net in rest if _capacitors(nets, net, [ground])]
    supply = max(decoupled or rest, key=lambda net: len(nets.on(net)))
    rest.remove(supply)
    outputs = {nets.across(diode, switch or "") for diode in nets.on(switch, *DIODES)}
    sinks = [net for net in rest if nets.on(net, "led", "diode")]
    sinks = sinks or [net for net in rest if set(nets.between(net, outputs)) - {one}]
    if switch is None or len(sinks) != 1:
        return None
    return {"SW": switch, "VIN": supply, "LED": sinks[0]}


def _pump(
    part: Part, one: Component, nets: Nets, own: list[str], ground: str
) -> dict[str, str | None] | None:
    def decoupled(net: str) -> bool:
        return bool(_capacitors(nets, net, [ground]))

    def pads(net: str) -> int:
        return len({pin.number for pin in one.pins if nets.at(pin) == net})

    def sinks(output: str) -> list[str]:
        """The pins that an LED, or else a connector and nothing more, joins to `output`."""
        others = [net for net in rest if net != output and not decoupled(net)]
        lit = [net for net in others if _lit(nets, net, output)]
        plugged = [
            net
            for net in others
            if len(far := set(nets.on(net)) - {one}) == 1
            and not nets.on(net, "resistor", *DIODES)
            and far.intersection(nets.on(output))
        ]
        return lit + plugged

    def likeness(net: str) -> tuple[bool, ...]:
        lit = any(nets.on(sink, *DIODES) for sink in sinks(net))
        named = bool(re.search(r"(?i)out|led|anode", net)) and "Net-" not in net
        return lit, decoupled(net), named, not named_supply(net), bool(sinks(net))

    flying = [
        pair
        for pair in combinations([net for net in own if not decoupled(net)], 2)
        if _capacitors(nets, pair[0], pair[1:])
    ]
    rest = [net for net in own if not any(net in pair for pair in flying)]
    ranked = sorted(rest, key=lambda net: (*likeness(net), len(sinks(net))), reverse=True)
    if len(ranked) < 2 or not (sinks(ranked[0]) or decoupled(ranked[0])):
        return None
    output = ranked[0]
    leds = sinks(output)
    supplies = [net for net in ranked[1:] if net not in leds]
    if not supplies or len(leds) > part.channels:
        return None
    supply = max(supplies, key=lambda net: (decoupled(net), named_supply(net), len(nets.on(net))))
    if (likeness(supply), len(sinks(supply))) == (likeness(output), len(leds)):
        return None
    found: dict[str, str | None] = {"VOUT": output, "VIN": supply}
    ganged = [net for net in leds for _ in range(pads(net))]
    found |= zip(led_pins(part), ganged + [output] * (pads(output) - 1), strict=False)
    for names, pair in zip(FLYING.values(), flying, strict=False):
        found |= zip(names, pair, strict=True)
    return found


def _lit(nets: Nets, net: str, output: str) -> bool:
    """Whether an LED leads to `output`, perhaps beside a resistor."""
    ends = {output, *(nets.across(one, output) for one in nets.on(output, "resistor", "bead"))}
    beyond = [nets.across(one, net) for one in nets.on(net, "resistor", "bead")]
    return bool(nets.between(net, ends, "led", "diode")) or any(
        len(nets.on(start)) == 2 and nets.between(start, [output], "led", "diode")
        for start in beyond
    )
