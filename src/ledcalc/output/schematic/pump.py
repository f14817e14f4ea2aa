"""A charge pump's circuit. Each LED lies between VOUT and its own pin."""

from ledcalc.design.review.review import ReviewReport
from ledcalc.output.schematic import channels
from ledcalc.output.schematic.circuit import Circuit
from ledcalc.output.schematic.sheet import Sheet

_WIDTH = 6.0
_RAIL = _WIDTH + 5.6  # the x of the VOUT rail


def lay_out(report: ReviewReport) -> Sheet:
    part = report.design.part
    height = max(part.channels * channels.PITCH + 2.2, 5.5)
    circuit = Circuit(report, (_WIDTH, height))
    sheet, top = circuit.sheet, height - 1.2
    circuit.title(height / 2)
    circuit.supply(circuit.pin("VIN", 0, top), -4.8)
    circuit.enable((top + 1) / 2)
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
    channels.draw(circuit, tap)
    return sheet
