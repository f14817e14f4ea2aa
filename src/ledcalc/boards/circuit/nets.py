"""What is on each net. Nets that a tie, a closed jumper or a 0 Ω resistor joins count as one."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable

from ledcalc.boards.components import ratings
from ledcalc.boards.components.kinds import DIODES, Kind, kind_of
from ledcalc.boards.components.ratings import Ratings
from ledcalc.boards.records import Board, Component, Pin, Texts
from ledcalc.parts.records import Boost

_SHEET_OR_BOARD = r"(?:.*/|[A-Z]+_?\d+-)?"  # as in /power/GND, or a panel's Board_0-GND
_GROUND = rf"(?i){_SHEET_OR_BOARD}(?:[ADPS]?GND[ADP]?|GROUND|VSS|0V?)"
_RAIL = (
    r"(?:\+?\d+(?:\.\d+)?V\d*(?:A|D|P|DC)?|\+?V(?:CC|DD|BATT?|BUS|IN|SYS)(?:A|D|IO)?\d?|\+BATT?)"
)
# The whole name is a rail's. Any other word may name a signal, as in VIN_DIM or DAC_0-2V.
_SUPPLY = rf"(?i)(?:.*/|BOARD_?\d+-|[A-Z]+_?\d+-(?=[+V]))?{_RAIL}(?:_?{_RAIL}|_(?:MCU|IO|SYS|USB))?"
_LIKE_SUPPLY = rf"(?i){_SHEET_OR_BOARD}(?:\+.*|V(?:CC|DD|BAT|BUS|IN|SYS).*|\d+(?:\.\d+)?V\d*)"
# What can drive a net, or lead it off the board.
ACTIVE: tuple[Kind, ...] = ("other", "transistor", "connector", "jumper", "switch", "battery")


def named_ground(net: str) -> bool:
    return bool(re.fullmatch(_GROUND, net[-200:]))


def named_supply(net: str) -> bool:
    return bool(re.fullmatch(_SUPPLY, net[-200:]))


def may_be_supply(net: str) -> bool:
    """As VBAT_SW may. Enough to break a tie or withhold a finding, but no evidence of a fault."""
    return named_supply(net) or bool(re.fullmatch(_LIKE_SUPPLY, net[-200:]))


class Nets:
    def __init__(self, board: Board) -> None:
        self.board = board
        self._read: dict[tuple[Texts, Kind, int, bool], Ratings] = {}
        self._of_kind: dict[Kind, list[Component]] = {}
        self._nearest: dict[tuple[Kind, float], list[Component]] = {}
        self.kind = {component: kind_of(component) for component in board.components}
        with_pins = [component for component in board.components if component.pins]
        self._joined: dict[str, str] = {}
        self.links: set[Component] = set()
        for component in with_pins:
            if component.fitted and (pins := self._shorted_pins(component)):
                self.links.add(component)
                nets = sorted({self._root(pin.net) for pin in pins if pin.net}, key=_rank)
                self._joined |= dict.fromkeys(nets[1:], nets[0]) if nets else {}
        self._members: dict[str, list[Component]] = defaultdict(list)
        for component in with_pins:
            for net in self.nets_of(component):
                self._members[net].append(component)

    def _shorted_pins(self, component: Component) -> tuple[Pin, ...]:
        kind, pins = self.kind[component], component.pins
        if kind == "jumper":
            closed = re.search(r"(?i)bridged(\d*)", " ".join(text for _, text in component.texts))
            return tuple(pin for pin in pins if closed and pin.number in (closed[1] or pin.number))
        is_link = kind == "resistor" and self.ratings(component, brief=True).value == 0
        return pins if is_link or kind == "tie" else ()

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
        return list(dict.fromkeys(self._root(pin.net) for pin in component.pins if pin.net))

    def wired_nets(self, component: Component) -> list[str]:
        """The nets that reach another component. That leaves out a package's spare pins."""
        return [net for net in self.nets_of(component) if len(self._members[net]) > 1]

    def far_net(self, component: Component, net: str) -> str | None:
        """The net at the other end of a component that has two."""
        others = [other for other in self.wired_nets(component) if other != net]
        return others[0] if len(others) == 1 else None

    def components_on(self, net: str | None, *kinds: Kind, fitted: bool = True) -> list[Component]:
        return [
            member
            for member in self._members.get(net or "", ())
            if member.fitted == fitted
            and (not kinds or self.kind[member] in kinds)
            and member not in self.links
        ]

    def components_between(
        self, net: str | None, ends: Iterable[str | None], *kinds: Kind, fitted: bool = True
    ) -> list[Component]:
        far = set(ends) - {net}
        members = self.components_on(net, *kinds, fitted=fitted)
        return [member for member in members if far.intersection(self.nets_of(member))]

    def ratings(
        self, component: Component, boost: Boost | None = None, brief: bool = False
    ) -> Ratings:
        kind = self.kind[component]
        if kind in ("resistor", "capacitor"):
            boost = None  # a datasheet names none of these, so all drivers share a reading
        key = (component.texts, kind, id(boost), brief)
        if key not in self._read:
            self._read[key] = ratings.read(component, kind, boost, brief)
        return self._read[key]

    def of_kind(self, kind: Kind) -> list[Component]:
        """The fitted components of a kind."""
        if kind not in self._of_kind:
            self._of_kind[kind] = [c for c, own in self.kind.items() if own == kind and c.fitted]
        return self._of_kind[kind]

    def nearest(self, kind: Kind, value: float, boost: Boost | None) -> list[Component]:
        """The fitted components of a kind that have a value, the nearest to `value` first."""
        if (kind, value) not in self._nearest:
            values = {c: self.ratings(c, boost, brief=True).value for c in self.of_kind(kind)}
            distance = {c: abs(math.log(own / value)) for c, own in values.items() if own}
            self._nearest[kind, value] = sorted(distance, key=distance.__getitem__)
        return self._nearest[kind, value]

    def ohms(self, component: Component) -> float:
        """0 if its value is not known, and for anything but a resistor, such as a closed switch."""
        is_resistor = self.kind[component] == "resistor"
        return (self.ratings(component).value or 0.0) if is_resistor else 0.0

    def has_polarity(self, diode: Component) -> bool:
        """Whether a pin is named as the cathode. Pin numbers have no standard."""
        return any(map(_is_cathode, diode.pins))

    def is_backwards(self, diode: Component, anode: str | None) -> bool:
        """Whether a pin named as the cathode is on `anode`."""
        pins = [pin for pin in diode.pins if self.net_of(pin) == anode]
        return self.kind[diode] in DIODES and bool(pins) and all(map(_is_cathode, pins))


def _is_cathode(pin: Pin) -> bool:
    return pin.name.upper().partition("_")[0] in ("K", "C", "CATHODE", "-")


def _rank(net: str) -> tuple[bool, bool, bool, str]:
    """Joined nets take the name of a ground, or else of a supply."""
    return not named_ground(net), not named_supply(net), not may_be_supply(net), net
