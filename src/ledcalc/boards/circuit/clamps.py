"""The Zeners across a driver's output, each with what is in series with it."""

from itertools import islice
from typing import NamedTuple

from ledcalc.boards.circuit.nets import named_ground
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.records import Component

_MOST_IN_SERIES, _MOST_PATHS = 6, 500


class Clamp(NamedTuple):
    """A path from the output to ground, or to a pin of the driver."""

    nets: tuple[str, ...]
    components: tuple[Component, ...] = ()  # each lies between its own net and the next


def find(circuit: Circuit) -> list[Clamp]:
    """A Zener across one LED of a string, or to a signal, has less than the output across it."""
    nets, pins = circuit.nets, circuit.pinout
    if not (pins and circuit.output and nets.of_kind("zener")):
        return []
    ends = {*pins.grounds, *(pins.nets.get(pin) for pin in (*circuit.loads, "RSET", "VIN"))}
    stops = {*pins.nets.values(), *(net for led in circuit.leds for net in nets.nets_of(led))}
    paths, found = [Clamp((circuit.output,))], []
    for path in islice(paths, _MOST_PATHS):
        near = path.nets[-1]
        for component in nets.components_on(
            near, "zener", "resistor", "diode", "rectifier", "bead"
        ):
            if component in circuit.leds or _blocks(circuit, component, near):
                continue
            for far in (net for net in nets.wired_nets(component) if net not in path.nets):
                longer = Clamp((*path.nets, far), (*path.components, component))
                if far in ends or named_ground(far):
                    found.append(longer)
                elif far not in stops and len(longer.components) < _MOST_IN_SERIES:
                    paths.append(longer)
    return [clamp for clamp in found if zeners(circuit, clamp)]


def _blocks(circuit: Circuit, component: Component, near: str) -> bool:
    nets = circuit.nets
    return nets.kind[component] != "zener" and nets.is_backwards(component, near)


def zeners(circuit: Circuit, *clamps: Clamp) -> list[Component]:
    members = (component for clamp in clamps for component in clamp.components)
    return [c for c in dict.fromkeys(members) if circuit.nets.kind[c] == "zener"]
