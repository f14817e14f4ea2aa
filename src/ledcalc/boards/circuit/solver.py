"""Nodal analysis of a DC network whose elements are straight segments."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

GROUND = "\0ground"  # no net in a file has this name
WIRE = 1e-4  # ohms
_LEAK = 1e-15  # siemens from each node to ground, so that a floating node has a voltage
_SLACK = 1e-10  # volts; rounding must not turn a diode on and off
_PATIENCE = 4


class TooHardError(Exception):
    """The network is too large, or its solution takes too many steps."""


class Branch(NamedTuple):
    """Its current, from `start` to `end`, is the voltage across it less `knee`, over `ohms`."""

    start: str
    end: str
    ohms: float
    knee: float = 0.0
    one_way: bool = False  # as in a diode, the current is never negative

    def excess(self, volts: Mapping[str, float]) -> float:
        return volts[self.start] - volts[self.end] - self.knee

    def amperes(self, volts: Mapping[str, float]) -> float:
        excess = self.excess(volts)
        return 0.0 if self.one_way and excess < 0 else excess / self.ohms


class Solver:
    """All the solutions of one solver share a budget of steps, which bounds their time."""

    def __init__(self, steps: float = math.inf) -> None:
        self._left = steps

    def grant(self, steps: int) -> None:
        self._left = max(self._left, 0) + steps

    def spend(self, steps: int) -> None:
        self._left -= steps
        if self._left < 0:
            raise TooHardError

    def solve(
        self,
        branches: Sequence[Branch],
        held: Mapping[str, float],
        drawn: Mapping[str, float] | None = None,
        near: Mapping[str, float] | None = None,
    ) -> dict[str, float]:
        """The voltage of each node.

        `held` nodes have fixed voltages, and `drawn` amperes leave their nodes for ground. `near`
        is the solution of a similar network, which saves steps.

        Each pass switches every diode that is in the wrong state. That can go round in a circle,
        so after a few passes without progress it switches only the first, which cannot (Murty's
        rule for linear complementarity problems).
        """
        held = {**held, GROUND: 0.0}
        guess = defaultdict(float, near or {})
        on = [not branch.one_way or branch.excess(guess) > 0 for branch in branches]
        fewest, patience = math.inf, _PATIENCE
        while True:
            volts = self._linear(branches, on, held, drawn or {})
            wrong = [
                index
                for index, branch in enumerate(branches)
                if branch.one_way and branch.excess(volts) * (-1 if on[index] else 1) > _SLACK
            ]
            if not wrong:
                return volts
            patience = _PATIENCE if len(wrong) < fewest else patience - 1
            fewest = min(fewest, len(wrong))
            for index in wrong if patience > 0 else wrong[:1]:
                on[index] = not on[index]

    def _linear(
        self,
        branches: Sequence[Branch],
        on: Sequence[bool],
        held: Mapping[str, float],
        drawn: Mapping[str, float],
    ) -> dict[str, float]:
        self.spend(len(branches) + 1)
        ends = (end for branch in branches for end in branch[:2])
        nodes = {name: _Node() for name in (*ends, *drawn) if name not in held}
        for name in drawn.keys() & nodes.keys():
            nodes[name].fed -= drawn[name]
        for (start, end, ohms, knee, _), conducts in zip(branches, on, strict=True):
            for own, other, rise in ((start, end, knee), (end, start, -knee)):
                if conducts and own != other and (node := nodes.get(own)):
                    node.fed += (rise + held.get(other, 0.0)) / ohms
                    if other in held:
                        node.grounded += 1 / ohms
                    else:
                        node.links[other] += 1 / ohms
        volts = dict(held)
        for name, node, total in reversed(self._eliminated(nodes)):
            volts[name] = (node.fed + sum(g * volts[n] for n, g in node.links.items())) / total
        return volts

    def _eliminated(self, nodes: dict[str, "_Node"]) -> list[tuple[str, "_Node", float]]:
        """Remove each node by the star-mesh transform, those with the fewest links first.

        Conductances are only added, so a wire beside a leak loses no precision.
        """
        queue = sorted((len(node.links), name) for name, node in nodes.items())
        order = []
        while queue:
            count, name = heapq.heappop(queue)
            if name not in nodes or count != len(nodes[name].links):
                continue
            node = nodes.pop(name)
            self.spend(count * count // 4)
            total = node.grounded + sum(node.links.values())
            for (first, this), (second, that) in combinations(node.links.items(), 2):
                nodes[first].links[second] += this * that / total
                nodes[second].links[first] += this * that / total
            for other, siemens in node.links.items():
                neighbour = nodes[other]
                del neighbour.links[name]
                neighbour.grounded += node.grounded * siemens / total
                neighbour.fed += node.fed * siemens / total
                heapq.heappush(queue, (len(neighbour.links), other))
            order.append((name, node, total))
        return order


class _Node:
    __slots__ = ("fed", "grounded", "links")

    def __init__(self) -> None:
        self.links: defaultdict[str, float] = defaultdict(float)  # siemens to each free node
        self.grounded = _LEAK  # siemens to the held nodes
        self.fed = 0.0  # the amperes that would flow in if every free node were at 0 V


def leaving(branches: Iterable[Branch], volts: Mapping[str, float], node: str) -> float:
    """The amperes that flow out of a node through these branches."""
    return sum(b.amperes(volts) * ((b.start == node) - (b.end == node)) for b in branches)
