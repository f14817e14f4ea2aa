"""The defaults that depend on the part, or on other keys of the design."""

from typing import TYPE_CHECKING

from ledcalc.parts.records import Inductor
from ledcalc.values import eseries
from ledcalc.values.readers import Span

if TYPE_CHECKING:
    from ledcalc.design.document import Design


def bank_ma(design: "Design") -> float:
    return 0.0 if design.ma is None else design.ma


def bank_vf(design: "Design") -> Span:
    return design.vf


def rset_tol(design: "Design") -> float:
    return eseries.TOLERANCE_PCT[design.series]


def vmax(design: "Design") -> float | None:
    return design.logic


def leds(design: "Design") -> int:
    boost = design.part.boost
    return int(boost.series_leds.max) if boost else design.part.channels


def inductor(design: "Design") -> float:
    return design.part.need_boost().inductance.typ


def dcr(design: "Design") -> float:
    """That of the datasheet's first inductor of the nearest value."""

    def distance(row: Inductor) -> float:
        return max(row.inductance / design.inductor, design.inductor / row.inductance)

    rows = (row for row in design.part.need_boost().inductors if row.recommended)
    return min(rows, key=distance).dcr


def cin(design: "Design") -> float:
    return design.part.capacitors.input.typ


def cout(design: "Design") -> float:
    return design.part.capacitors.output.typ
