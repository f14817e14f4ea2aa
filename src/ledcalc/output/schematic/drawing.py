"""A sheet as SVG, drawn by schemdraw, which is an optional extra."""

from math import dist

import schemdraw
from schemdraw import elements
from schemdraw.types import Halign

from ledcalc.output.schematic.sheet import (
    FONT_POINTS,
    NMOS_GATE,
    POINTS_PER_UNIT,
    Align,
    Label,
    Sheet,
    Style,
    Symbol,
)

_INK, _BODY, _LED = "#1c2733", "#f3f6f9", "#ffe9a8"
_COLOURS: dict[Style, str] = {"name": "#12508c", "value": _INK, "pin": _INK, "number": "#5b6773"}
_ALIGNMENTS: dict[Align, Halign] = {"left": "left", "centre": "center", "right": "right"}


def to_svg(sheet: Sheet) -> bytes:
    schemdraw.svgconfig.text = "text"  # not outlines, so that the text can be searched
    drawing = schemdraw.Drawing(canvas="svg", show=False)
    drawing.config(
        inches_per_unit=POINTS_PER_UNIT / 72, lw=1.3, color=_INK, font="Arial", margin=0.3
    )
    body = elements.Rect((0, 0), sheet.body, fill=_BODY, lw=1.8)
    shapes: list[elements.Element] = [body.at((0, 0)).theta(0)]
    shapes += [elements.Line().endpoints(start, end) for start, end in sheet.wires]
    shapes += [shape for symbol in sheet.symbols for shape in _shapes(symbol)]
    shapes += [elements.Ground().at(point).theta(0) for point in sheet.grounds]
    shapes += [elements.Dot().at(point) for point in sheet.junctions()]
    shapes += [elements.Dot(open=True, radius=0.1).at(at) for at in sheet.terminals.values()]
    shapes += map(_text, sheet.labels)
    for shape in shapes:
        drawing.add(shape)
    return drawing.get_imagedata("svg")


def _shapes(symbol: Symbol) -> list[elements.Element]:
    start, end = symbol.start, symbol.end
    match symbol.kind:
        case "nmos":
            middle = start[1] - dist(start, end) / 2
            gate = elements.Line().endpoints((start[0] - 1, middle), (start[0] - NMOS_GATE, middle))
            return [elements.NFet(bulk=False).at(start).theta(0).reverse(), gate]
        case "led":
            # Its arrows point up, or left: away from its label.
            led = elements.LED()  # type: ignore[no-untyped-call]
            return [led.endpoints(start, end).flip().fill(_LED)]
        case "gap":
            return [elements.Line(ls=":").endpoints(start, end)]
    shape = {
        "resistor": elements.Resistor,
        "capacitor": elements.Capacitor,
        "inductor": elements.Inductor,
        "schottky": elements.Schottky,
        "zener": elements.Zener,
    }[symbol.kind]
    return [shape().endpoints(start, end)]


def _text(label: Label) -> elements.Element:
    # schemdraw parses a text as XML, and reads what is between dollar signs as mathematics.
    text = "".join(f"&#{ord(each)};" if each in "&$<>" else each for each in label.text)
    shape = elements.Element().at(label.at).theta(0)
    shape.segments.append(
        schemdraw.SegmentText(
            (0, 0),
            text,
            align=(_ALIGNMENTS[label.align], "center"),
            fontsize=FONT_POINTS[label.style],
            color=_COLOURS[label.style],
        )
    )
    return shape
