"""Choosing RSET."""

from ledcalc.design import currents
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.model import current
from ledcalc.values import resistors


def ideal_ohms(design: Design) -> float:
    currents.need_current(design)
    if design.ma is None:
        return float(design.need(Design.rset))
    return float(current.ideal_resistance(design.part.need_rset(), design.ma * MILLI))


def with_rset(design: Design, rounding: resistors.Rounding = "nearest") -> Design:
    """The design with a standard resistor, unless it has one already."""
    if design.rset is not None:
        return design
    return design.replace(rset=resistors.choose(ideal_ohms(design), design.series, rounding))
