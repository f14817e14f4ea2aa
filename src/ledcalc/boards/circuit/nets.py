"""What is on each net. Nets that a tie, a closed jumper or a 0 Ω resistor joins are one."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable

from ledcalc.boards.components import ratings
from ledcalc.boards.components.kinds import DIODES, Kind, kind_of
from ledcalc.boards.components.ratings import Ratings
from ledcalc.boards.records import Board, Component, Pin, Texts
from ledcalc.parts.records import Boost

_GROUND = re.compile(r"(?i)(?:.*/)?(?:[ADPS]?GND[ADP]?|GROUND|VSS|0V?)")
_SUPPLY = re.compile(r"(?i)(?:.*/)?(?:\+.*|V(?:CC|DD|BAT|BUS|IN|SYS).*|\d+(?:\.\d+)?V\d*)")
# What can drive a net, or lead it off the board.
ACTIVE: tuple[Kind, ...] = ("other", "transistor", "connector", "jumper")


def named_ground(net: str) -> bool:
    return bool(_GROUND.fullmatch(net[-200:]))


def named_supply(net: str) -> bool:
    return bool(_SUPPLY.fullmatch(net[-200:]))


class Nets:
    def __init__(self, board: Board) -> None:
        self.board = board
        self._read: dict[tuple[Texts, Kind, int, bool], Ratings] = {}
        self._of_kind: dict[Kind, list[Component]] = {}
        self._nearest: dict[tuple[Kind, float], list[Component]] = {}
        everything = (*board.components.values(), *board.twins)
        self.kind = {one: kind_of(one) for one in everything}
        self._joined: dict[str, str] = {}
        self.links = {one for one in everything if one.pins and one.fitted and self._join(one)}
        self._members: dict[str, list[Component]] = defaultdict(list)
        for one in everything:
            for net in self.of(one) if one.pins else ():
                self._members[net].append(one)

    def _join(self, one: Component) -> bool:
        kind, pins = self.kind[one], one.pins
        if kind == "jumper":
            closed = re.search(r"(?i)bridged(\d*)", " ".join(text for _, text in one.texts))
            pins = tuple(pin for pin in pins if closed and pin.number in (closed[1] or pin.number))
        elif kind != "tie" and not (
            kind == "resistor" and self.ratings(one, brief=True).value == 0
        ):
            return False
        nets = sorted({self.root(pin.net) for pin in pins if pin.net}, key=_rank)
        self._joined |= dict.fromkeys(nets[1:], nets[0]) if nets else {}
        return bool(pins)

    def root(self, net: str) -> str:
        path = []
        while net in self._joined:
            path.append(net)
            net = self._joined[net]
        self._joined |= dict.fromkeys(path, net)
        return net

    def at(self, pin: Pin) -> str | None:
        return self.root(pin.net) if pin.net else None

    def of(self, one: Component) -> list[str]:
        return list(dict.fromkeys(self.root(pin.net) for pin in one.pins if pin.net))

    def wired(self, one: Component) -> list[str]:
        """Its nets that reach something else, which a package's spare pin does not."""
        return [net for net in self.of(one) if len(self._members[net]) > 1]

    def on(self, net: str | None, *kinds: Kind, fitted: bool = True) -> list[Component]:
        return [
            one
            for one in self._members.get(net or "", ())
            if one.fitted == fitted
            and (not kinds or self.kind[one] in kinds)
            and one not in self.links
        ]

    def across(self, one: Component, net: str) -> str | None:
        """The net at the other end of a component with two."""
        others = [other for other in self.wired(one) if other != net]
        return others[0] if len(others) == 1 else None

    def between(
        self, net: str | None, ends: Iterable[str | None], *kinds: Kind, fitted: bool = True
    ) -> list[Component]:
        far = set(ends) - {net}
        return [
            one for one in self.on(net, *kinds, fitted=fitted) if far.intersection(self.of(one))
        ]

    def ratings(self, one: Component, boost: Boost | None = None, brief: bool = False) -> Ratings:
        if self.kind[one] in ("resistor", "capacitor"):
            boost = None  # it lists none of these, so one reading serves every driver
        key = (one.texts, self.kind[one], id(boost), brief)
        if key not in self._read:
            self._read[key] = ratings.read(one, self.kind[one], boost, brief)
        return self._read[key]

    def of_kind(self, kind: Kind) -> list[Component]:
        if kind not in self._of_kind:
            self._of_kind[kind] = [
                one for one, own in self.kind.items() if own == kind and one.fitted
            ]
        return self._of_kind[kind]

    def nearest(self, kind: Kind, value: float, boost: Boost | None) -> list[Component]:
        """The fitted components of a kind that have a value, the nearest to `value` first."""
        if (kind, value) not in self._nearest:
            values = (
                (self.ratings(one, boost, brief=True).value, one) for one in self.of_kind(kind)
            )
            distance = {one: abs(math.log(own / value)) for own, one in values if own}
            self._nearest[kind, value] = sorted(distance, key=distance.__getitem__)
        return self._nearest[kind, value]

    def backwards(self, one: Component, anode: str | None) -> bool:
        """Whether its pins' names put the cathode where the anode belongs. Numbers tell nothing."""
        names = {pin.name.upper().partition("_")[0] for pin in one.pins if self.at(pin) == anode}
        return self.kind[one] in DIODES and bool(names) and names <= {"K", "C", "CATHODE", "-"}


def _rank(net: str) -> tuple[bool, bool, str]:
    """Joined nets go by the most telling name."""
    return not named_ground(net), not named_supply(net), net
