"""A current sink's circuit. Each LED lies between the supply and its own pin."""

from ledcalc.design.review.review import ReviewReport
from ledcalc.output.schematic import channels
from ledcalc.output.schematic.circuit import Circuit
from ledcalc.output.schematic.sheet import Sheet

_WIDTH = 5.4
_RAIL = _WIDTH + 5.0  # the x of the rail that feeds the LEDs


def lay_out(report: ReviewReport) -> Sheet:
    height = max(report.design.part.channels * channels.PITCH + 0.6, 4.2)
    circuit = Circuit(report, (_WIDTH, height))
    circuit.title(height / 2)
    above, tap = (_WIDTH / 2, height + 1.4), (_RAIL, height + 0.5)
    circuit.sheet.wire(circuit.pin("VIN", above[0], height), above, (_RAIL, above[1]), tap)
    circuit.supply(above, -4.8)
    circuit.enable(height - 1.4)
    circuit.current_setting(1)
    circuit.grounds()
    channels.draw(circuit, tap)
    return circuit.sheet
