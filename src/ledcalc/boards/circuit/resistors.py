"""The resistors on an RSET pin, and the resistance that they make."""

import math
from collections.abc import Callable, Collection, Iterable
from itertools import combinations
from typing import NamedTuple

from ledcalc.boards.circuit.nets import ACTIVE, Nets, named_ground, named_supply
from ledcalc.boards.records import Component

PIN, GROUND = "\0pin", "\0ground"  # no net of a file is so named
_MOST = 16  # more resistors than this are the rest of the board, reached by a miswired pin


class Branch(NamedTuple):
    component: Component
    ends: tuple[str, str]


class Network(NamedTuple):
    fixed: tuple[Branch, ...] = ()  # between the pin and ground
    dimming: tuple[Branch, ...] = ()  # lead to a control signal, here taken to be at 0 V
    switched: bool = False  # a transistor or a jumper grounds the dimming resistors
    adjustable: Component | None = None  # keeps the resistance from being known
    stray: tuple[Component, ...] = ()  # lead to a supply

    @property
    def components(self) -> list[Component]:
        return list(dict.fromkeys(branch.component for branch in self.fixed + self.dimming))


def trace(nets: Nets, pin: str, grounds: Collection[str], chips: Collection[Component]) -> Network:
    """`chips` are the driver and its alternative footprints, which control nothing."""

    def node(net: str) -> str:
        return PIN if net == pin else GROUND if net in grounds or named_ground(net) else net

    branches: dict[Component, Branch] = {}
    controls: dict[str, bool] = {}
    waiting, stray, adjustable = [pin], [], None
    for net in waiting:
        adjustable = adjustable or next(iter(nets.on(net, "adjustable")), None)
        # A diode only feeds the pin, as a Zener clamp does when the LEDs are open.
        driving = {nets.kind[one] for one in nets.on(net, *ACTIVE) if one not in chips}
        if driving and net != pin:
            controls[net] = bool(driving & {"transistor", "jumper"})
        for one in nets.on(net, "resistor"):
            far = nets.across(one, net)
            if far is None or one in branches or (net in controls and node(far) != GROUND):
                continue
            own = any(far in nets.of(chip) for chip in chips) and node(far) not in (PIN, GROUND)
            if own or named_supply(far) or len(branches) >= _MOST:
                stray.append(one)
                continue
            branches[one] = Branch(one, (node(net), node(far)))
            if node(far) != GROUND and far not in waiting:
                waiting.append(far)
    # A control line's pull-down is no part of RSET, unless it is the only way to ground.
    inner = [branch for branch in branches.values() if branch.ends[0] not in controls]
    fixed = _carrying(inner) or _carrying(branches.values())
    grounded = (
        Branch(one, (first, GROUND if second in controls else second))
        for one, (first, second) in inner
    )
    used = {branch.component for branch in fixed}
    kept = [branches[b.component] if b.component in used else b for b in grounded]
    dimming = tuple(branch for branch in _carrying(kept) if branch.component not in used)
    return Network(fixed, dimming, any(controls.values()), adjustable, tuple(stray))


def _carrying(branches: Iterable[Branch]) -> tuple[Branch, ...]:
    """Without those that lead nowhere."""
    kept = list(branches)
    while True:
        ends = [end for branch in kept for end in branch.ends]
        live = [b for b in kept if all(e in (PIN, GROUND) or ends.count(e) > 1 for e in b.ends)]
        if len(live) == len(kept):
            return tuple(live) if GROUND in ends and PIN in ends else ()
        kept = live


def in_series(resistors: list[Component]) -> tuple[Branch, ...]:
    nodes = [PIN, *map(str, range(1, len(resistors))), GROUND]
    return tuple(Branch(one, (nodes[n], nodes[n + 1])) for n, one in enumerate(resistors))


def in_parallel(resistors: list[Component]) -> tuple[Branch, ...]:
    return tuple(Branch(one, (PIN, GROUND)) for one in resistors)


def resistance(branches: Iterable[Branch], ohms: Callable[[Component], float]) -> float:
    """From the pin to ground. Each inner node in turn is replaced by the mesh that it equals."""
    siemens: dict[frozenset[str], float] = {}

    def add(first: str, second: str, conductance: float) -> None:
        pair = frozenset((first, second))
        siemens[pair] = siemens.get(pair, 0.0) + conductance

    for one, ends in branches:
        add(*ends, 1 / (ohms(one) or 1e-20))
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
