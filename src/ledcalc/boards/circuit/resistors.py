"""The resistors on an RSET pin, and the resistance that they make."""

import math
from collections.abc import Callable, Collection, Iterable
from itertools import combinations
from typing import NamedTuple

from ledcalc.boards.circuit.nets import ACTIVE, Nets, named_ground, named_supply
from ledcalc.boards.records import Component

PIN, GROUND = "\0pin", "\0ground"  # no net in a file has these names
_MOST = 16  # more resistors than this are the rest of the board, reached by a miswired pin


class Branch(NamedTuple):
    component: Component
    ends: tuple[str, str]


class Network(NamedTuple):
    fixed: tuple[Branch, ...] = ()  # between the pin and ground
    dimming: tuple[Branch, ...] = ()  # lead to a control signal, here taken to be at 0 V
    switched: bool = False  # a transistor or a jumper grounds the dimming resistors
    adjustable: Component | None = None  # makes the resistance unknown
    stray: tuple[Component, ...] = ()  # lead to a supply

    @property
    def components(self) -> list[Component]:
        return components_of(self.fixed + self.dimming)


def components_of(branches: Iterable[Branch]) -> list[Component]:
    return list(dict.fromkeys(branch.component for branch in branches))


class _Walk:
    """Every resistor that can be reached from the pin without passing ground or a control net."""

    def __init__(
        self, nets: Nets, pin: str, grounds: Collection[str], chips: Collection[Component]
    ) -> None:
        self.nets, self.pin, self.grounds, self.chips = nets, pin, grounds, chips
        self.branches: dict[Component, Branch] = {}
        self.controls: dict[str, bool] = {}  # the driven nets, and whether a switch drives each
        self.stray: list[Component] = []
        self.reached = [pin]
        for net in self.reached:
            # A diode only feeds the pin, as a Zener clamp does when the LEDs are open.
            driving = {nets.kind[c] for c in nets.components_on(net, *ACTIVE) if c not in chips}
            if driving and net != pin:
                self.controls[net] = bool(driving & {"transistor", "jumper"})
            for resistor in nets.components_on(net, "resistor"):
                self._follow(resistor, net)

    def _node(self, net: str) -> str:
        if net == self.pin:
            return PIN
        return GROUND if net in self.grounds or named_ground(net) else net

    def _follow(self, resistor: Component, net: str) -> None:
        far = self.nets.far_net(resistor, net)
        if far is None or resistor in self.branches:
            return
        end = self._node(far)
        if net in self.controls and end != GROUND:
            return
        on_chip = end == far and any(far in self.nets.nets_of(chip) for chip in self.chips)
        if on_chip or named_supply(far) or len(self.branches) >= _MOST:
            self.stray.append(resistor)
            return
        self.branches[resistor] = Branch(resistor, (self._node(net), end))
        if end != GROUND and far not in self.reached:
            self.reached.append(far)


def trace(nets: Nets, pin: str, grounds: Collection[str], chips: Collection[Component]) -> Network:
    """`chips` are the driver and its alternative footprints, which control nothing."""
    walk = _Walk(nets, pin, grounds, chips)
    branches, controls = walk.branches, walk.controls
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
    return Network(
        fixed, dimming, any(controls.values()), next(adjustable, None), tuple(walk.stray)
    )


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
    """From the pin to ground, by the star-mesh transform of each inner node in turn."""
    siemens: dict[frozenset[str], float] = {}

    def add(first: str, second: str, conductance: float) -> None:
        pair = frozenset((first, second))
        siemens[pair] = siemens.get(pair, 0.0) + conductance

    for resistor, ends in branches:
        add(*ends, 1 / (ohms(resistor) or 1e-20))
    for inner in sorted({end for pair in siemens for end in pair} - {PIN, GROUND}):
        star = {
            end: siemens.pop(pair)
            for pair in list(siemens)
            if inner in pair
            for end in pair - {inner}
        }
        for first, second in combinations(star, 2):
            add(first, second, star[first] * star[second] / sum(star.values()))
    total = siemens.get(frozenset((PIN, GROUND)))
    return round(1 / total, 15) if total else math.inf


def spelled(branches: tuple[Branch, ...]) -> str:
    """As `refs` takes it: `R5+R6` in series, `R5||R6` in parallel. A mesh is only listed."""
    ends = [end for branch in branches for end in branch.ends]
    joint = ", "
    if set(ends) == {PIN, GROUND}:
        joint = "||"
    elif len(set(ends)) == len(branches) + 1:
        joint = "+"
    return joint.join(branch.component.ref for branch in branches)
