"""The LEDs of a chip that has a pin for each."""

from collections.abc import Iterator

from ledcalc.design.operation import currents
from ledcalc.output.schematic.circuit import Circuit
from ledcalc.output.schematic.sheet import Point, Symbol, shortened
from ledcalc.values.units import MILLI, show_ma

PITCH = 1.2  # between LED pins


def draw(circuit: Circuit, tap: Point) -> None:
    """Draw the LED pins down the chip's right side, fed by a rail that runs down from `tap`."""
    sheet, width, (rail, top) = circuit.sheet, circuit.sheet.body[0], tap
    is_tied = circuit.design.circuit.spare_pins == "tied"
    for index, (pin, designator, remark) in enumerate(_channels(circuit, is_tied), 1):
        y = top - index * PITCH
        end, anode = circuit.pin(pin, width, y), (width + 2.2, y)
        if not (designator or is_tied):
            sheet.text(remark, (end[0] + 0.2, y), "left")
            continue
        sheet.wire(tap, tap := (rail, y))
        sheet.wire(tap, anode if designator else end)
        if designator:
            sheet.symbols.append(Symbol("led", designator, anode, end))
            sheet.text(designator, (anode[0] + 0.1, y + 0.28), "left", "name")
        sheet.text(remark, (rail - 0.2, y + 0.28), "right")


def _channels(circuit: Circuit, is_tied: bool) -> Iterator[tuple[str, str, str]]:
    """Each LED pin's name, its LED's designator if it has one, and a remark."""
    design, banks = circuit.design, currents.banks(circuit.design)
    spare = f"tied to {design.circuit.anodes}" if is_tied else "left open"
    size = design.part.channels // len(banks)
    for bank, amperes in zip(banks, currents.full_scale(design), strict=True):
        leds = circuit.designators(f"led_{bank.name}" if bank.name else "led")
        for index in range(size):
            pin = f"LED{bank.name.upper()}{index + 1}"
            if index < len(leds):
                yield pin, shortened(leds[index]), show_ma(amperes / MILLI)
            else:
                yield pin, "", f"{'unused' if amperes else 'bank off'}: {spare}"
