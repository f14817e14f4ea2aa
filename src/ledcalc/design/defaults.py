"""The defaults that depend on the part, or on other keys of the design."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ledcalc.design.kinds import MILLI, LedType
from ledcalc.parts.records import Inductor
from ledcalc.values import eseries
from ledcalc.values.readers import Span

if TYPE_CHECKING:
    from ledcalc.design.document import Design

_WHITE_VF = 3.3


def bank_ma(design: "Design") -> float:
    return 0.0 if design.ma is None else design.ma


def vf(design: "Design") -> Span:
    return _vf_of(design, design.led_type) if design.led_type else Span(_WHITE_VF, _WHITE_VF)


def bank_vf(type_key: str) -> Callable[["Design"], Span]:
    """A bank with its own kind of LED has that kind's VF, and not the other banks' `vf`."""

    def default(design: "Design") -> Span:
        own = design.given.get(type_key)
        return _vf_of(design, own) if isinstance(own, LedType) else design.vf

    return default


def _vf_of(design: "Design", named: LedType) -> Span:
    from ledcalc.model.led import forward_voltage

    volts = forward_voltage(named.curve, design.vf_ma * MILLI)
    return Span(volts, volts)


def rset_tol(design: "Design") -> float:
    return eseries.TOLERANCE_PCT[design.series]


def vmax(design: "Design") -> float | None:
    return design.logic


def leds(design: "Design") -> int:
    boost = design.part.boost
    return (boost.usual_leds or int(boost.series_leds.max)) if boost else design.part.channels


def named_inductor(design: "Design") -> Inductor | None:
    name = design.inductor_part
    return design.part.need_boost().find_inductor(name) if name else None


def inductor(design: "Design") -> float:
    row = named_inductor(design)
    return row.inductance if row else design.part.need_boost().inductance.typ


def inductor_q(design: "Design") -> float | None:
    row = named_inductor(design)
    return row.core_q.typ if row and row.core_q else None


def dcr(design: "Design") -> float:
    """That of the named inductor, or else of the datasheet's first one of the nearest value."""
    if named := named_inductor(design):
        return named.dcr

    def distance(row: Inductor) -> float:
        return max(row.inductance / design.inductor, design.inductor / row.inductance)

    rows = (row for row in design.part.need_boost().inductors if row.recommended)
    return min(rows, key=distance).dcr


def cin(design: "Design") -> float:
    return design.part.capacitors.input.typ


def cout(design: "Design") -> float:
    return design.part.capacitors.output.typ
