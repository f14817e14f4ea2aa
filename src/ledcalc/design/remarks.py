"""What a result rests on, beside its defaults. A remark is no fault. Keys may hold arrays."""

from collections.abc import Sequence
from typing import TypedDict

from ledcalc.design import choosing, currents
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.model.numeric import Num, any_of, anywhere, both, either
from ledcalc.values.units import plain, show_ma

_ROUNDING = 0.02  # a standard resistor may put a stated current this far off


class Basis(TypedDict):
    """The keys that every calculator's result has."""

    defaults: dict[str, object]
    remarks: list[str]


def of_operating_point(design: Design) -> list[str]:
    return [*exact_current(design), *accuracy(design, currents.lit(design))]


def exact_current(design: Design) -> list[str]:
    if not (design.has_current and choosing.is_open(design)):
        return []
    if design.rset is not None:
        return ["No rdim is given, so its exact value is used, and not a standard resistor's."]
    return ["No rset is given, so ma is evaluated exactly, and not a standard resistor's current."]


def accuracy(design: Design, amperes: Sequence[Num]) -> list[str]:
    """A remark if any of these LED pin currents lies outside the datasheet's stated range."""
    stated = design.part.accuracy.currents
    if stated is None:
        return []
    low, high = stated.min * (1 - _ROUNDING), stated.max * (1 + _ROUNDING)
    if not anywhere(any_of(both(each > 0, either(each < low, each > high)) for each in amperes)):
        return []
    return [
        f"The datasheet states the current's accuracy only from {plain(stated.min / MILLI)} to "
        f"{show_ma(stated.max / MILLI)}. Outside that range the real spread may be wider."
    ]
