"""A schematic as geometry. One unit is half an inch, and y points up."""

from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

from ledcalc.output.text import inert

Point: TypeAlias = tuple[float, float]
Kind = Literal["resistor", "capacitor", "inductor", "schottky", "zener", "led", "nmos", "gap"]
Align = Literal["left", "centre", "right"]
Style = Literal["name", "value", "pin", "number"]

POINTS_PER_UNIT = 36
FONT_POINTS: dict[Style, float] = {"name": 12, "value": 11, "pin": 11, "number": 9}
LINE = 0.4  # from one line of text to the next
STUB = 0.7  # the length of a pin
NMOS_LENGTH, NMOS_GATE = 1.5, 1.4  # from drain to source; from their line to the gate
_LONGEST_TEXT = 9  # characters of a user's text; the parts list has all of it


class Symbol(NamedTuple):
    """A two-ended component. A diode's anode, or a transistor's drain, is at `start`."""

    kind: Kind
    name: str
    start: Point
    end: Point


class Label(NamedTuple):
    text: str
    at: Point  # the middle of the text's height
    align: Align
    style: Style


class Sheet:
    def __init__(self, body: Point) -> None:
        self.body = body  # the chip's top right corner; its bottom left is the origin
        self.wires: list[tuple[Point, Point]] = []
        self.symbols: list[Symbol] = []
        self.labels: list[Label] = []
        self.grounds: list[Point] = []
        self.pins: dict[str, Point] = {}  # the outer end of each
        self.terminals: dict[str, Point] = {}

    def wire(self, *points: Point) -> None:
        self.wires += [(start, end) for start, end in pairwise(points) if start != end]

    def text(self, text: str, at: Point, align: Align, style: Style = "value") -> None:
        if text:
            self.labels.append(Label(inert(text), at, align, style))

    def caption(self, lines: list[str], at: Point, align: Align) -> None:
        """Add lines of text, centred on `at` in height. The first is a name."""
        lines = [line for line in lines if line]
        for index, line in enumerate(lines):
            y = at[1] + LINE * ((len(lines) - 1) / 2 - index)
            self.text(line, (at[0], y), align, "value" if index else "name")

    def place(
        self,
        kind: Kind,
        lines: list[str],
        start: Point,
        end: Point,
        side: Literal["left", "right", "above"],
    ) -> None:
        """Add a component with its caption on one side. The first line is its designator."""
        self.symbols.append(Symbol(kind, lines[0], start, end))
        x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
        lines = [shortened(lines[0]), *lines[1:]]
        if side == "above":
            self.caption(lines, (x, y + 0.4 + LINE * len(lines) / 2), "centre")
        elif side == "left":
            self.caption(lines, (x - 0.45, y), "right")
        else:
            self.caption(lines, (x + 0.45, y), "left")

    def to_ground(
        self, kind: Kind, lines: list[str], top: Point, side: Literal["left", "right"]
    ) -> None:
        bottom = (top[0], top[1] - 2.2)
        self.place(kind, lines, top, bottom, side)
        self.grounds.append(bottom)

    def terminal(self, lines: list[str], at: Point) -> None:
        """Add a signal or supply that comes in from the left."""
        self.terminals[lines[0]] = at
        self.caption(lines, (at[0] - 0.3, at[1]), "right")

    def pin(self, name: str, number: str, edge: Point) -> Point:
        """Add a pin at a point on the chip's outline, and return its outer end."""
        x, y = edge
        if x in (0, self.body[0]):
            out = 1 if x else -1
            end = (x + out * STUB, y)
            inside: Align = "right" if x else "left"
            self.text(shortened(name, 8), (x - out * 0.15, y), inside, "pin")
            self.text(number, (x + out * STUB / 2, y + 0.22), "centre", "number")
        else:
            out = 1 if y else -1
            end = (x, y + out * STUB)
            self.text(name, (x, y - out * 0.32), "centre", "pin")
            self.text(number, (x + 0.1, y + out * 0.27), "left", "number")
        self.wire(edge, end)
        self.pins[name] = end
        return end

    def junctions(self) -> list[Point]:
        """The points where three or more wires and leads meet."""
        ends = [end for wire in self.wires for end in wire]
        ends += [end for symbol in self.symbols for end in (symbol.start, symbol.end)]
        ends = [(round(x, 6), round(y, 6)) for x, y in ends]
        return [point for point in dict.fromkeys(ends) if ends.count(point) > 2]


def shortened(text: str, length: int = _LONGEST_TEXT) -> str:
    text = inert(text)
    return text if len(text) <= length else text[: length - 1] + "…"
