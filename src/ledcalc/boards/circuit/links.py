"""The components that a traced circuit depends on, but that have no role."""

from collections.abc import Iterator, Sequence

from ledcalc.boards.circuit import resistors, switches
from ledcalc.boards.circuit.pinout import Pinout
from ledcalc.boards.circuit.record import Circuit
from ledcalc.boards.records import Component


def find(circuit: Circuit, members: Sequence[Component]) -> list[Component]:
    """Those that are not among `members`. Ties and jumpers are left out, since none is bought."""
    if (pins := circuit.pinout) is None:
        return []
    nets = circuit.nets
    paths = (path for load in circuit.loads.values() for path in load.paths)
    in_series = (resistor for path in paths for group in path.resistors for resistor in group)
    found = [*_switches(circuit), *_feeds(circuit, pins), *in_series]
    # A link with an end elsewhere serves another circuit on the same supply.
    own = {pin.net for component in (*members, *found) for pin in component.pins}
    joining = (link for link in nets.links if own.issuperset(pin.net for pin in link.pins))
    found += sorted(joining, key=lambda link: (link.line, link.ref))
    bought = (c for c in dict.fromkeys(found) if nets.kind[c] not in ("tie", "jumper"))
    return [component for component in bought if component not in members]


def _switches(circuit: Circuit) -> Iterator[Component]:
    nets, network = circuit.nets, circuit.network
    yield from resistors.components_of(network.bypasses)
    for net in network.controls:
        on_net = nets.components_on(net, "transistor")
        yield from (switch for switch in on_net if switches.leads(nets, switch, net))


def _feeds(circuit: Circuit, pins: Pinout) -> Iterator[Component]:
    """What joins VIN to an inductor that is on another net."""
    nets, supply = circuit.nets, pins.nets["VIN"]
    for inductor in circuit.roles.get("inductor", ()):
        for net in nets.nets_of(inductor):
            yield from nets.components_between(net, [supply], "resistor", "bead", "inductor")
