"""The resistors that set a driver's current, and the resistance that they make."""

import math
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from ledcalc.boards.circuit.solver import GROUND, WIRE, Branch, Solver
from ledcalc.boards.records import Component

# PIN is the RSET pin, or the top of a sense resistor. FEEDBACK is an FB pin behind `rfb`.
PIN, FEEDBACK = "\0pin", "\0feedback"
_OPEN_OHMS, _SHORT_OHMS = 1e13, 10 * WIRE


class Leg(NamedTuple):
    component: Component
    ends: tuple[str, str]
    is_resistor: bool = True  # or else a bead or a closed switch


Legs = tuple[Leg, ...]


class Network(NamedTuple):
    fixed: Legs = ()  # between the pin and ground
    dimming: Legs = ()  # lead to a control signal, here taken to be at 0 V
    feedback: Legs = ()  # from FB to the sense resistor
    switched: bool = False  # a transistor or a switch grounds the dimming resistors
    adjustable: Component | None = None  # makes the resistance unknown
    controls: tuple[str, ...] = ()  # the nets on which `dimming` meets a signal or a switch
    bypasses: Legs = ()  # switches across some or all of `fixed`
    options: tuple[tuple[Component, Legs], ...] = ()  # `fixed` with each open jumper closed
    is_divider: bool = False  # `fixed` and `dimming` share a resistor

    @property
    def legs(self) -> Legs:
        return self.fixed + self.feedback + self.dimming

    @property
    def feedback_alone(self) -> Legs:
        """With its far end on ground, to measure its resistance."""
        return _renamed(self.feedback, PIN, GROUND)

    def with_role(self, role: str, legs: Legs) -> "Network":
        """The network with `legs`, which are from the pin to ground, in the place of a role."""
        if role == "rfb":
            feedback = _renamed(_renamed(legs, PIN, FEEDBACK), GROUND, PIN)
            return self._replace(feedback=feedback, dimming=_renamed(self.dimming, PIN, FEEDBACK))
        if role == "rdim":
            return self._replace(dimming=_renamed(legs, PIN, FEEDBACK if self.feedback else PIN))
        return self._replace(fixed=legs) if role == "rset" else self


def _renamed(legs: Legs, old: str, new: str) -> Legs:
    return tuple(
        leg._replace(ends=(new if first == old else first, new if second == old else second))
        for leg in legs
        for first, second in [leg.ends]
    )


def components_of(legs: Iterable[Leg]) -> list[Component]:
    """Only the resistors."""
    return list(dict.fromkeys(leg.component for leg in legs if leg.is_resistor))


def joined(resistors: Sequence[Component], in_parallel: bool) -> Legs:
    """From the pin to ground."""
    if in_parallel:
        return tuple(Leg(resistor, (PIN, GROUND)) for resistor in resistors)
    nodes = [PIN, *(resistor.ref for resistor in resistors[1:]), GROUND]
    return tuple(Leg(r, (nodes[n], nodes[n + 1])) for n, r in enumerate(resistors))


def branches(legs: Iterable[Leg], ohms: Callable[[Component], float]) -> list[Branch]:
    return [Branch(*leg.ends, (leg.is_resistor and ohms(leg.component)) or WIRE) for leg in legs]


def resistance(legs: Legs, ohms: Callable[[Component], float]) -> float:
    """The volts on the chip's pin for each ampere that flows through the network to ground."""
    ends = {end for leg in legs for end in leg.ends}
    fed, sensed = PIN if PIN in ends else FEEDBACK, FEEDBACK if FEEDBACK in ends else PIN
    volts = Solver().solve(branches(legs, ohms), {}, {fed: -1.0}).get(sensed, math.inf)
    return math.inf if volts > _OPEN_OHMS else 0.0 if volts < _SHORT_OHMS else volts


def spelled(legs: Legs) -> str:
    """As `refs` takes it: `R5+R6` in series, `R5||R6` in parallel. A mesh is only listed."""
    nodes = len({end for leg in legs for end in leg.ends})
    joint = "||" if nodes == 2 else "+" if nodes == len(legs) + 1 else ", "
    return joint.join(c.ref for c in components_of(legs) or [leg.component for leg in legs])
