"""What is on each net. Nets that a tie, a closed jumper or a 0 Ω resistor joins count as one."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from functools import lru_cache

from ledcalc.boards.components import ratings
from ledcalc.boards.components.kinds import Kind, kind_of
from ledcalc.boards.components.ratings import Ratings
from ledcalc.boards.records import Board, Component, Pin, Texts
from ledcalc.boards.ties import joined_pins
from ledcalc.parts.circuit import Circuit

_SHEET_OR_BOARD = r"(?:.*/|[A-Z]+_?\d+-)?"  # as in /power/GND, or a panel's Board_0-GND
_GROUND = rf"(?i){_SHEET_OR_BOARD}(?:[ADPS]?GND(?:[ADPS\d]|PWR|REF)?|GROUND|VSS|0V?)"
_VOLTS = r"(\d+(?:\.\d+)?)V(\d*)"
_RAIL = rf"(?:\+?{_VOLTS}(?:A|D|P|DC)?|\+?V(?:CC|DD|BATT?|BUS|IN|SYS)(?:A|D|IO)?\d??|\+BATT?)"
# The whole name is a rail's. Any other word may name a signal, as in VIN_DIM or DAC_0-2V.
_SUPPLY = (
    rf"(?i)(?:.*/|BOARD_?\d+-|[A-Z]+_?\d+-(?=[+V]))?({_RAIL}(?:_?{_RAIL}|_(?:MCU|IO|SYS|USB))?)"
)
_LIKE_SUPPLY = rf"(?i){_SHEET_OR_BOARD}(?:\+.*|V(?:CC|DD|BAT|BUS|IN|SYS).*|\d+(?:\.\d+)?V\d*)"
_UNLABELLED = r"(?i)unconnected|Net-[(\d]|N\$\d|^N-\d+$|^Net[A-Z]+\d+_\w+$"  # a CAD tool's names
# What can drive a net, or lead it off the board.
ACTIVE: tuple[Kind, ...] = ("other", "transistor", "connector", "jumper", "switch", "battery")


@lru_cache(maxsize=4096)
def named_ground(net: str) -> bool:
    return bool(re.fullmatch(_GROUND, net[-200:]))


@lru_cache(maxsize=4096)
def named_supply(net: str) -> bool:
    return bool(re.fullmatch(_SUPPLY, net[-200:]))


def named_volts(net: str) -> float | None:
    """The voltage in a rail's name, as in `+5V` or `VDD_3V3`; None unless it has exactly one."""
    rail = re.fullmatch(_SUPPLY, net[-200:])
    found = re.findall(_VOLTS, rail[1].upper()) if rail else []
    volts = {float(whole if "." in whole else f"{whole}.{tenths}") for whole, tenths in found}
    return volts.pop() if len(volts) == 1 else None


def may_be_supply(net: str) -> bool:
    """As VBAT_SW may. Enough to break a tie or withhold a finding, but no evidence of a fault."""
    return named_supply(net) or bool(re.fullmatch(_LIKE_SUPPLY, net[-200:]))


def is_labelled(net: str) -> bool:
    return not re.search(_UNLABELLED, net)


class Nets:
    def __init__(self, board: Board) -> None:
        self.board = board
        self._read: dict[tuple[Texts, Kind, int, bool], Ratings] = {}
        self._of_kind: dict[Kind, list[Component]] = {}
        self._nearest: dict[tuple[Kind, float], list[Component]] = {}
        self.kind = {component: kind_of(component) for component in board.components}
        self._join(None)

    def _join(self, omitted: Component | None) -> None:
        with_pins = [c for c in self.board.components if c.pins and c is not omitted]
        self._joined: dict[str, str] = {}
        self._members: dict[str, list[Component]] = defaultdict(list)
        self._on: dict[object, list[Component]] = {}
        self._nets: dict[Component, list[str]] = {}
        self.links: set[Component] = set()  # they only join nets
        for component in with_pins:
            for pins in self._shorted_pins(component):
                if self.kind[component] in ("tie", "jumper") or len(pins) == len(component.pins):
                    self.links.add(component)
                nets = sorted({self._root(pin.net) for pin in pins if pin.net}, key=_rank)
                self._joined |= dict.fromkeys(nets[1:], nets[0]) if nets else {}
        for component in with_pins:
            for net in self.nets_of(component):
                self._members[net].append(component)

    def without(self, link: Component) -> "Nets":
        """The same board with one link taken off."""
        other = copy(self)
        other._join(link)
        return other

    def _shorted_pins(self, component: Component) -> list[tuple[Pin, ...]]:
        kind = self.kind[component]
        if kind == "resistor" and self.ratings(component, brief=True).value == 0:
            return [component.pins] if component.fitted else []
        return joined_pins(component, kind)

    def _root(self, net: str) -> str:
        path = []
        while net in self._joined:
            path.append(net)
            net = self._joined[net]
        self._joined |= dict.fromkeys(path, net)
        return net

    def net_of(self, pin: Pin) -> str | None:
        return self._root(pin.net) if pin.net else None

    def nets_of(self, component: Component) -> list[str]:
        """The list is shared, and must not be changed."""
        if component not in self._nets:
            nets = (self._root(pin.net) for pin in component.pins if pin.net)
            self._nets[component] = list(dict.fromkeys(nets))
        return self._nets[component]

    def wired_nets(self, component: Component) -> list[str]:
        """The nets that reach another component. That leaves out a package's spare pins."""
        return [net for net in self.nets_of(component) if len(self._members[net]) > 1]

    def far_net(self, component: Component, net: str) -> str | None:
        """The net at the other end of a component that has two."""
        others = [other for other in self.wired_nets(component) if other != net]
        return others[0] if len(others) == 1 else None

    def components_on(self, net: str | None, *kinds: Kind, fitted: bool = True) -> list[Component]:
        """The list is shared, and must not be changed. Links are left out."""
        key = net, kinds, fitted
        if key not in self._on:
            members = (c for c in self._members.get(net or "", ()) if c not in self.links)
            wanted = (c for c in members if not kinds or self.kind[c] in kinds)
            self._on[key] = [component for component in wanted if component.fitted == fitted]
        return self._on[key]

    def set_kind(self, component: Component, kind: Kind) -> None:
        self.kind[component] = kind
        self._on.clear()

    def components_between(
        self, net: str | None, ends: Iterable[str | None], *kinds: Kind, fitted: bool = True
    ) -> list[Component]:
        far = set(ends) - {net}
        members = self.components_on(net, *kinds, fitted=fitted)
        return [member for member in members if far.intersection(self.nets_of(member))]

    def ratings(
        self, component: Component, table: Circuit | None = None, brief: bool = False
    ) -> Ratings:
        kind = self.kind[component]
        if kind in ("resistor", "capacitor"):
            table = None  # a datasheet names none of these, so all drivers share a reading
        key = (component.texts, kind, id(table), brief)
        if key not in self._read:
            self._read[key] = ratings.read(component, kind, table, brief)
        return self._read[key]

    def of_kind(self, kind: Kind) -> list[Component]:
        """The fitted components of a kind."""
        if kind not in self._of_kind:
            self._of_kind[kind] = [c for c, own in self.kind.items() if own == kind and c.fitted]
        return self._of_kind[kind]

    def nearest(self, kind: Kind, value: float, table: Circuit | None) -> list[Component]:
        """The fitted components of a kind that have a value, the nearest to `value` first."""
        if (kind, value) not in self._nearest:
            values = {c: self.ratings(c, table, brief=True).value for c in self.of_kind(kind)}
            distance = {c: abs(math.log(own / value)) for c, own in values.items() if own}
            self._nearest[kind, value] = sorted(distance, key=distance.__getitem__)
        return self._nearest[kind, value]

    def links_on(self, net: str) -> list[Component]:
        """The ties, closed jumpers and 0 Ω resistors that make this net of several."""
        return [member for member in self._members.get(net, ()) if member in self.links]


def _rank(net: str) -> tuple[bool, bool, bool, bool, str]:
    """Joined nets take the name of a ground, or else of a supply."""
    unknown = named_volts(net) is None
    return not named_ground(net), unknown, not named_supply(net), not may_be_supply(net), net
