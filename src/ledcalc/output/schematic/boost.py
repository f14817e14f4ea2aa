"""A boost converter's circuit. Its strings of LEDs run from the output to the LED pin or FB."""

from ledcalc.design.review.review import ReviewReport
from ledcalc.output.blocks import counted
from ledcalc.output.schematic.circuit import Circuit
from ledcalc.output.schematic.sheet import Point, Sheet, Symbol, shortened
from ledcalc.values.units import OHM, VOLT, show, show_ma

_WIDTH, _HEIGHT, _RAIL = 4.4, 4.6, 6.0
_FIRST_STRING, _STRING_PITCH = 10.2, 2.4
_LED_PITCH, _BALLAST_LENGTH = 1.0, 1.6
# A larger array is drawn with its middle left out.
_MOST_LEDS, _MOST_STRINGS = 10, 4


def lay_out(report: ReviewReport) -> Sheet:
    circuit = Circuit(report, (_WIDTH, _HEIGHT))
    sheet = circuit.sheet
    circuit.title(2.2)
    supply, switch = (0.9, _RAIL), (_WIDTH - 0.9, _RAIL)
    sheet.wire(circuit.pin("VIN", supply[0], _HEIGHT), supply)
    sheet.wire(circuit.pin("SW", switch[0], _HEIGHT), switch)
    circuit.supply(supply, -4.4)
    circuit.enable(3.2)
    circuit.current_setting(1)
    circuit.grounds()
    for name in circuit.design.circuit.pins_for("compensation"):
        sheet.wire(circuit.pin(name, 0, 1), node := (-1.5, 1))
        sheet.to_ground("capacitor", circuit.caption("ccomp"), node, "left")
    output = cathode = (_WIDTH + 2.2, _RAIL)
    for name in circuit.design.circuit.pins_for("output"):
        cathode = (_WIDTH + 1.3, _RAIL)
        sheet.wire(circuit.pin(name, _WIDTH, 3.2), (cathode[0], 3.2), cathode, output)
    sheet.place("inductor", circuit.caption("inductor"), supply, switch, "above")
    if circuit.designators("diode"):
        name, number = circuit.caption("diode")
        sheet.place("schottky", [name, number or "Schottky"], switch, cathode, "above")
    sheet.to_ground("capacitor", circuit.caption("cout"), output, "right")
    first = _FIRST_STRING
    if circuit.designators("zener"):
        output, first = _clamp(circuit, output), first + _STRING_PITCH
    _strings(circuit, output, first, report.result["per_led_ma"])
    return sheet


def _shown(count: int, most: int) -> list[int | None]:
    """The indices to draw, with None in place of those that are left out."""
    return [*range(count)] if count <= most else [*range(most - 2), None, count - 1]


def _floor(circuit: Circuit, length: float) -> float:
    """Return the height of the strings' low end: level with the chip's pin, or well below it."""
    lowest = _RAIL - 0.6 - length
    # RFB's caption needs room under the Zener's wire.
    is_crowded = circuit.designators("zener") and circuit.designators("rfb")
    return 1.0 if lowest >= 1 and not is_crowded else min(lowest, 0.0)


def _return_path(circuit: Circuit, first: float, floor: float) -> Point:
    """Draw what lies between the chip and the strings' low end, and return where they join it."""
    design, sheet = circuit.design, circuit.sheet
    (name,) = design.circuit.pins_for("sink") or design.circuit.pins_for("feedback")
    corner, cathode = (_WIDTH + 1.4, floor), (first, floor)
    sheet.wire(circuit.pin(name, _WIDTH, 1), (corner[0], 1), corner)
    if design.circuit.senses_current:
        sheet.to_ground("resistor", circuit.caption("rset"), cathode, "right")
    if not circuit.designators("rfb"):
        return corner
    designator, title, value = circuit.caption("rfb")
    sheet.place("resistor", [designator, f"{title} {value}"], corner, cathode, "above")
    below, control = (corner[0], floor - 3.2), (corner[0] - 1, floor - 3.2)
    sheet.place("resistor", circuit.caption("rdim"), corner, below, "right")
    sheet.wire(below, control)
    sheet.terminal(["DC", f"0 to {show(design.vmax or 0, VOLT)}"], control)
    return cathode


def _clamp(circuit: Circuit, output: Point) -> Point:
    """Draw the Zener from the chip's LED or FB pin up to the output, and return its top."""
    sheet, x = circuit.sheet, _FIRST_STRING - 0.4
    anode, cathode = (x, 2.4), (x, 4.0)
    caption = [circuit.designators("zener")[0], show(circuit.design.zener or 0, VOLT)]
    sheet.wire(output, (x, _RAIL), cathode)
    sheet.place("zener", caption, anode, cathode, "right")
    sheet.wire(anode, (x, 2.0), (_WIDTH + 1.4, 2.0), (_WIDTH + 1.4, 1))
    return x, _RAIL


def _strings(circuit: Circuit, output: Point, first: float, per_led_ma: float) -> None:
    design, sheet = circuit.design, circuit.sheet
    leds, ballasts = circuit.designators("led"), circuit.designators("ballast")
    places = _shown(design.leds, _MOST_LEDS)
    length = len(places) * _LED_PITCH + (_BALLAST_LENGTH if ballasts else 0)
    floor = _floor(circuit, length)
    top, bottom = output, _return_path(circuit, first, floor)
    for column, string in enumerate(_shown(design.strings, _MOST_STRINGS)):
        x, y = first + column * _STRING_PITCH, _RAIL - 0.3
        if string is None:
            more = design.strings - _MOST_STRINGS + 1
            sheet.caption([f"{more} more", "strings"], (x, (_RAIL + floor) / 2), "centre")
            continue
        sheet.wire(top, top := (x, _RAIL), (x, y))
        for place in places:
            start, y = (x, y), y - _LED_PITCH
            if place is None:
                sheet.symbols.append(Symbol("gap", "", start, (x, y)))
                sheet.text(f"{design.leds - _MOST_LEDS + 1} more", (x + 0.3, y + 0.5), "left")
            else:
                sheet.place("led", [leds[string * design.leds + place]], start, (x, y), "right")
        if ballasts:
            start, y = (x, y), y - _BALLAST_LENGTH
            caption = [shortened(ballasts[string], 7), show(design.ballast, OHM, 6)]
            sheet.place("resistor", caption, start, (x, y), "right")
        sheet.wire((x, y), (x, floor))
        sheet.wire(bottom, bottom := (x, floor))
    load = counted(design.leds, "LED")
    load = f"{design.strings} × {load}" if design.strings > 1 else load
    middle = (first + top[0]) / 2
    sheet.text(f"{load} at {show_ma(per_led_ma)}", (middle, _RAIL + 0.45), "centre")
