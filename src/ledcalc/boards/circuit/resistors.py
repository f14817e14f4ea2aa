"""The resistors on an RSET pin, and the resistance that they make."""

import math
import re
from collections.abc import Callable, Collection, Iterable
from itertools import combinations
from typing import NamedTuple

from ledcalc.boards.circuit import switches
from ledcalc.boards.circuit.nets import ACTIVE, Nets, named_ground, named_supply
from ledcalc.boards.records import Component

PIN, GROUND = "\0pin", "\0ground"  # no net in a file has these names
_CONTROL = "\0control"
_NEGLIGIBLE = 0.01  # the tolerance of the usual resistor
_MOST = 16  # more resistors than this are the rest of the board, reached by a miswired pin
_UNLABELLED = r"(?i)unconnected|Net-\(|N\$\d|^Net[A-Z]+\d+_\w+$"  # names that a CAD tool makes up


class Branch(NamedTuple):
    component: Component
    ends: tuple[str, str]


class Network(NamedTuple):
    fixed: tuple[Branch, ...] = ()  # between the pin and ground
    dimming: tuple[Branch, ...] = ()  # lead to a control signal, here taken to be at 0 V
    switched: bool = False  # a transistor or a jumper grounds the dimming resistors
    adjustable: Component | None = None  # makes the resistance unknown
    stray: tuple[Component, ...] = ()  # lead to a supply, or to another pin of the driver
    branches: tuple[Branch, ...] = ()  # every resistor that is reached, between its own nets
    pulls: tuple[Branch, ...] = ()  # their second end is a power rail
    bypasses: tuple[Branch, ...] = ()  # switches across some or all of `fixed`
    controls: tuple[str, ...] = ()  # the nets on which `dimming` meets a signal or a switch
    others: tuple[Component, ...] = ()  # all else that may carry a direct current

    @property
    def components(self) -> list[Component]:
        return components_of(self.fixed + self.dimming)


def components_of(branches: Iterable[Branch]) -> list[Component]:
    return list(dict.fromkeys(branch.component for branch in branches))


class Bounds(NamedTuple):
    """Where a walk from the pin stops."""

    grounds: Collection[str]
    chips: Collection[Component]  # the driver and its alternative footprints control nothing
    rails: Collection[str | None] = ()  # power rails, whatever their names
    labels: bool = False  # a labelled net with nothing else on it is a control signal


class _Walk:
    """Every resistor that can be reached from the pin without passing ground or a control net."""

    def __init__(self, nets: Nets, pin: str, bounds: Bounds) -> None:
        self.nets, self.pin, self.bounds = nets, pin, bounds
        self.branches: dict[Component, Branch] = {}
        self.controls: dict[str, bool] = {}  # the driven nets, and whether a switch drives each
        self.stray: list[Component] = []
        self.pulls: list[Branch] = []
        self.reached = [pin]
        for net in self.reached:
            driving = {nets.kind[component] for component in self.drivers(net)}
            if net != pin and (driving or self._is_label(net)):
                self.controls[net] = not driving.isdisjoint(switches.SWITCHES)
            for resistor in nets.components_on(net, "resistor"):
                self._follow(resistor, net)

    def drivers(self, net: str) -> list[Component]:
        # A diode only feeds the pin, as a Zener clamp does when the LEDs are open.
        return [c for c in self.nets.components_on(net, *ACTIVE) if c not in self.bounds.chips]

    def node(self, net: str) -> str:
        if net == self.pin:
            return PIN
        return GROUND if net in self.bounds.grounds or named_ground(net) else net

    def is_rail(self, net: str) -> bool:
        return self.node(net) == net and (net in self.bounds.rails or named_supply(net))

    def _is_label(self, net: str) -> bool:
        on_net = self.nets.components_on(net) + self.nets.components_on(net, fitted=False)
        return self.bounds.labels and len(on_net) == 1 and not re.search(_UNLABELLED, net)

    def _follow(self, resistor: Component, net: str) -> None:
        ends = (end for end in self.nets.nets_of(resistor) if end != net)
        named = (end for end in ends if self.is_rail(end) or self._is_label(end))
        far = self.nets.far_net(resistor, net) or next(named, None)
        if far is None or resistor in self.branches:
            return
        end = self.node(far)
        if net in self.controls and end != GROUND:
            return
        branch = Branch(resistor, (self.node(net), end))
        on_chip = end == far and any(far in self.nets.nets_of(chip) for chip in self.bounds.chips)
        if self.is_rail(far):
            self.pulls.append(branch)
        if on_chip or self.is_rail(far) or len(self.branches) >= _MOST:
            self.stray.append(resistor)
            return
        self.branches[resistor] = branch
        if end != GROUND and far not in self.reached:
            self.reached.append(far)


def trace(nets: Nets, pin: str, bounds: Bounds) -> Network:
    """Every fitted component on the way, but a capacitor or a pad, is in one of its fields."""
    walk = _Walk(nets, pin, bounds)
    network = _sorted(walk)
    for switch in nets.components_on(pin, *switches.SWITCHES):
        for below in _below(walk, switch):
            network = _with_switched(network, pin, switch, below)
    return network


def _sorted(walk: _Walk) -> Network:
    nets, branches, controls = walk.nets, walk.branches, walk.controls
    # A control line's pull-down is no part of RSET, unless it is the only way to ground.
    inner = [branch for branch in branches.values() if branch.ends[0] not in controls]
    fixed = _carrying(inner) or _carrying(branches.values())
    used = components_of(fixed)
    grounded = (
        Branch(resistor, (near, GROUND if far in controls and resistor not in used else far))
        for resistor, (near, far) in inner
    )
    dimming = tuple(branch for branch in _carrying(grounded) if branch.component not in used)
    adjustable = (c for net in walk.reached for c in nets.components_on(net, "adjustable"))
    ends = (branches[branch.component].ends[1] for branch in dimming)
    network = Network(
        fixed,
        dimming,
        any(controls.values()),
        next(adjustable, None),
        tuple(walk.stray),
        tuple(branches.values()),
        tuple(walk.pulls),
        tuple(_bypasses(walk, fixed)),
        tuple(dict.fromkeys(end for end in ends if end in controls)),
    )
    return network._replace(others=_others(walk, network))


def _others(walk: _Walk, network: Network) -> tuple[Component, ...]:
    nets = walk.nets
    counted = {*network.components, *components_of(network.pulls + network.bypasses)}
    own = (net for net in walk.reached if net not in network.controls)
    found = dict.fromkeys(c for net in own for c in nets.components_on(net) if c not in counted)
    return tuple(c for c in found if nets.kind[c] not in ("capacitor", "probe"))


def _bypasses(walk: _Walk, fixed: tuple[Branch, ...]) -> Iterable[Branch]:
    nets, nodes = walk.nets, {end for branch in fixed for end in branch.ends}
    found: dict[Component, Branch] = {}
    for net in (net for net in walk.reached if walk.node(net) in nodes):
        for switch in nets.components_on(net, *switches.SWITCHES):
            leads = [walk.node(lead) for lead in switches.leads(nets, switch, net)]
            # Without names, one of two leads is the gate. More than that are several switches.
            is_single = len(leads) <= (1 if switches.has_gate(switch) else 2)
            if is_single and (end := next((lead for lead in leads if lead in nodes), None)):
                found.setdefault(switch, Branch(switch, (walk.node(net), end)))
    return found.values()


def _is_quiet(walk: _Walk, net: str) -> bool:
    """Whether a net is new to the walk, and nothing but switches can drive it."""
    nets = walk.nets
    return (
        walk.node(net) == net
        and not (walk.is_rail(net) or net in walk.reached)
        and not any(net in nets.nets_of(chip) for chip in walk.bounds.chips)
        and all(nets.kind[c] in switches.SWITCHES for c in walk.drivers(net))
    )


def _below(walk: _Walk, switch: Component) -> list[Network]:
    """The resistors that a switch on the pin itself connects to it."""
    nets = walk.nets
    leads = switches.leads(nets, switch, walk.pin)
    if nets.kind[switch] == "jumper" and leads[1:]:  # it selects, and the choice is not known
        return []
    if len(nets.nets_of(switch)) <= 3 and GROUND in map(walk.node, leads):
        return []
    quiet = (net for net in leads if _is_quiet(walk, net))
    found = [_sorted(_Walk(nets, net, walk.bounds._replace(labels=False))) for net in quiet]
    found = [n for n in found if n.fixed or n.adjustable or (n.dimming and n.switched)]

    def ohms(network: Network) -> float:
        branches = network.fixed + network.dimming
        return resistance(branches, nets.ohms)

    # A gate's net may have a pull-down too, but a signal drives it, or its resistance is higher.
    if not switches.has_gate(switch):
        found = [network for network in found if network.switched or not network.dimming]
    channels = sum(nets.net_of(pin) == walk.pin for pin in switch.pins)
    return sorted(found, key=ohms)[:channels]


def _with_switched(network: Network, pin: str, switch: Component, below: Network) -> Network:
    """The order of a switch and its resistor makes no difference to the current."""
    counted = {switch, *below.components}
    return network._replace(
        dimming=tuple(dict.fromkeys(network.dimming + below.fixed + below.dimming)),
        switched=True,
        adjustable=network.adjustable or below.adjustable,
        pulls=tuple(dict.fromkeys(network.pulls + below.pulls)),
        controls=tuple(dict.fromkeys((*network.controls, pin))),
        others=tuple(c for c in dict.fromkeys(network.others + below.others) if c not in counted),
    )


def without_bleeder(nets: Nets, network: Network) -> Network:
    """Leave out a resistor from the middle of the dimming path to ground, if it is negligible."""
    if not (network.dimming and all(map(nets.ohms, network.components))):
        return network
    driven = (
        Branch(resistor, (near, _CONTROL if far == GROUND else far))
        for resistor, (near, far) in network.dimming
    )
    exact = conductances((*network.fixed, *driven), nets.ohms, _CONTROL)
    for shunt in (b for b in network.fixed if GROUND in b.ends and PIN not in b.ends):
        rest = [branch for branch in network.fixed if branch != shunt]
        fixed = _carrying(rest)
        dimming = _carrying(b for b in (*rest, *network.dimming) if b not in fixed)
        ratios = (
            resistance(branches, nets.ohms) * exact.get(frozenset((PIN, end)), 0.0)
            for branches, end in ((fixed, GROUND), (dimming, _CONTROL))
        )
        is_split = fixed and set(dimming) > set(network.dimming)
        if is_split and all(abs(ratio - 1) <= _NEGLIGIBLE for ratio in ratios):
            return network._replace(fixed=fixed, dimming=dimming)
    return network


def unfitted(nets: Nets, net: str | None) -> list[Component]:
    """The resistors that are not fitted on a net, or just beyond its fitted resistors."""
    near = [net, *(nets.far_net(r, net or "") for r in nets.components_on(net, "resistor"))]
    ends = (end for end in near if end and not named_ground(end))
    found = (r for end in ends for r in nets.components_on(end, "resistor", fitted=False))
    return list(dict.fromkeys(found))


def _carrying(branches: Iterable[Branch]) -> tuple[Branch, ...]:
    """The branches that carry current from the pin to ground."""
    kept = list(branches)
    while True:
        ends = [end for branch in kept for end in branch.ends]
        live = [b for b in kept if all(e in (PIN, GROUND) or ends.count(e) > 1 for e in b.ends)]
        if len(live) == len(kept):
            return tuple(live) if GROUND in ends and PIN in ends else ()
        kept = live


def in_series(resistors: list[Component]) -> tuple[Branch, ...]:
    nodes = [PIN, *(resistor.ref for resistor in resistors[1:]), GROUND]
    return tuple(Branch(r, (nodes[n], nodes[n + 1])) for n, r in enumerate(resistors))


def in_parallel(resistors: list[Component]) -> tuple[Branch, ...]:
    return tuple(Branch(resistor, (PIN, GROUND)) for resistor in resistors)


def resistance(branches: Iterable[Branch], ohms: Callable[[Component], float]) -> float:
    """From the pin to ground."""
    total = conductances(branches, ohms).get(frozenset((PIN, GROUND)))
    return round(1 / total, 15) if total else math.inf


def conductances(
    branches: Iterable[Branch], ohms: Callable[[Component], float], *rails: str
) -> dict[frozenset[str], float]:
    """Among the pin, ground and `rails`, by the star-mesh transform of each other node in turn."""
    siemens: dict[frozenset[str], float] = {}

    def add(first: str, second: str, conductance: float) -> None:
        pair = frozenset((first, second))
        siemens[pair] = siemens.get(pair, 0.0) + conductance

    for resistor, ends in branches:
        add(*ends, 1 / (ohms(resistor) or 1e-20))
    for inner in sorted({end for pair in siemens for end in pair} - {PIN, GROUND, *rails}):
        star = {
            end: siemens.pop(pair)
            for pair in list(siemens)
            if inner in pair
            for end in pair - {inner}
        }
        for first, second in combinations(star, 2):
            add(first, second, star[first] * star[second] / sum(star.values()))
    return siemens


def spelled(branches: tuple[Branch, ...]) -> str:
    """As `refs` takes it: `R5+R6` in series, `R5||R6` in parallel. A mesh is only listed."""
    ends = [end for branch in branches for end in branch.ends]
    joint = ", "
    if set(ends) == {PIN, GROUND}:
        joint = "||"
    elif len(set(ends)) == len(branches) + 1:
        joint = "+"
    return joint.join(branch.component.ref for branch in branches)
