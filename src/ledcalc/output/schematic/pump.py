"""A charge pump's circuit. Each LED lies between VOUT and its own pin."""

from collections.abc import Iterator

from ledcalc.design import currents
from ledcalc.design.kinds import MILLI
from ledcalc.design.review.review import ReviewReport
from ledcalc.output.schematic.circuit import Circuit
from ledcalc.output.schematic.sheet import Sheet, Symbol, shortened
from ledcalc.values.units import show_ma

_WIDTH = 6.0
_PITCH = 1.2  # between LED pins
_RAIL = _WIDTH + 5.6  # the x of the VOUT rail


def lay_out(report: ReviewReport) -> Sheet:
    part = report.design.part
    height = max(part.channels * _PITCH + 2.2, 5.5)
    circuit = Circuit(report, (_WIDTH, height))
    sheet, top = circuit.sheet, height - 1.2
    circuit.title(height / 2)
    circuit.supply(circuit.pin("VIN", 0, top), -4.8)
    circuit.enable((top + 1) / 2)
    if part.rset:
        circuit.current_setting(1)
    circuit.grounds()
    for number, x in ((1, 0.9), (2, 3.6)):
        plus = circuit.pin(f"C{number}+", x, height)
        minus = circuit.pin(f"C{number}-", x + 1.5, height)
        name, *values = circuit.caption(f"cfly{number}")
        sheet.place("capacitor", [name, " ".join(values)], plus, minus, "above")
    tap, cout = (_RAIL, top), (_RAIL + 1.4, top)
    sheet.wire(circuit.pin("VOUT", _WIDTH, top), tap, cout)
    sheet.to_ground("capacitor", circuit.caption("cout"), cout, "right")
    for index, (pin, designator, remark) in enumerate(_channels(circuit), 1):
        y = top - index * _PITCH
        end, anode = circuit.pin(pin, _WIDTH, y), (_WIDTH + 2.2, y)
        sheet.wire(tap, tap := (_RAIL, y))
        sheet.wire(tap, anode if designator else end)
        if designator:
            sheet.symbols.append(Symbol("led", designator, anode, end))
            sheet.text(designator, (anode[0] + 0.1, y + 0.28), "left", "name")
        sheet.text(remark, (_RAIL - 0.2, y + 0.28), "right")
    return sheet


def _channels(circuit: Circuit) -> Iterator[tuple[str, str, str]]:
    """Each LED pin's name, its LED's designator if it has one, and a remark."""
    design, banks = circuit.design, currents.banks(circuit.design)
    size = design.part.channels // len(banks)
    for bank, amperes in zip(banks, currents.full_scale(design), strict=True):
        leds = circuit.designators(f"led_{bank.name}" if bank.name else "led")
        for index in range(size):
            pin = f"LED{bank.name.upper()}{index + 1}"
            if index < len(leds):
                yield pin, shortened(leds[index]), show_ma(amperes / MILLI)
            else:
                yield pin, "", "unused: tied to VOUT" if amperes else "bank off: tied to VOUT"
