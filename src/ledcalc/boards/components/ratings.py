"""A component's value and ratings, from all of its fields, and where those disagree."""

import math
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from ledcalc.boards.components import part_numbers, stated
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.components.part_numbers import TOLERANCE_CODES, Decoded
from ledcalc.boards.records import Component
from ledcalc.errors import InputError, quoted
from ledcalc.findings.record import Severity
from ledcalc.parts.records import Boost
from ledcalc.values.units import AMPERE, FARAD, HENRY, OHM, PERCENT, VOLT, Unit, plain, show

T = TypeVar("T")

UNITS: dict[Kind, Unit] = {"resistor": OHM, "capacitor": FARAD, "inductor": HENRY}
_VALUES = ("value", "comment", "amount", "name")
_PROSE = ("description", "other")
# In prose, any other voltage is as likely that of the rail.
_SOLD_AT = (4, 6.3, 10, 16, 20, 25, 30, 35, 40, 50, 60, 63, 75, 80, 100, 200, 250, 400, 450, 630)
_POSSIBLE = (1e-15, 1e12)  # beyond these the arithmetic fails, and no such part exists


class Ratings(NamedTuple):
    """What is known, in base units and percent. A part number outranks the words beside it."""

    unit: Unit | None = None
    value: float | None = None
    tolerance: float | None = None
    volts: float | None = None
    amperes: float | None = None
    dielectric: str | None = None
    dcr: float | None = None
    doubt: str = ""  # why there is no value
    conflicts: tuple[tuple[Severity, str], ...] = ()

    def __str__(self) -> str:
        amounts = (self.value, self.tolerance, self.volts, self.amperes, self.dcr)
        pairs = zip(amounts, (self.unit, PERCENT, VOLT, AMPERE, OHM), strict=True)
        words = [show(n, unit, 6) for n, unit in pairs if n is not None and unit]
        return ", ".join(filter(None, (*words, self.dielectric)))


def same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-3)


def _first(candidates: Iterable[T | None]) -> T | None:
    return next((one for one in candidates if one is not None), None)


def read(
    component: Component, kind: Kind, boost: Boost | None = None, brief: bool = False
) -> Ratings:
    """`boost` lists the inductors and diodes that are known by name. `brief` skips the ratings."""
    unit = UNITS.get(kind)
    numbers = _decoded(component, kind, boost)
    said = _said(component, kind, unit, brief)
    if not numbers:
        return said
    number, conflicts = numbers[0], list(said.conflicts)
    listed = number.value if said.value is None else said.value
    if unit and listed is not None:
        # Of several part numbers, as in a grouped row, the one that disagrees matters.
        number = next((n for n in numbers if not same(n.value or 0, listed)), number)
        if not same(number.value or 0, listed):
            message = (
                f"is listed as {show(listed, unit, 6)}, but its part number {number.number} is "
                f"{show(number.value or 0, unit, 6)}"
            )
            conflicts = [("error", message)]
    if said.tolerance and number.tolerance and number.tolerance > said.tolerance:
        worse = f"{plain(said.tolerance)}%, but {number.number} is {plain(number.tolerance)}%"
        conflicts.append(("warning", f"is listed as {worse}"))
    if said.volts and number.volts and number.volts < said.volts:
        worse = f"{show(said.volts, VOLT)}, but {number.number} is rated {show(number.volts, VOLT)}"
        conflicts.append(("warning", f"is listed as {worse}"))
    return Ratings(
        unit,
        number.value,
        number.tolerance or said.tolerance,
        number.volts or said.volts,
        number.amperes or said.amperes,
        number.dielectric or said.dielectric,
        number.dcr or said.dcr,
        conflicts=tuple(conflicts),
    )


def _decoded(component: Component, kind: Kind, boost: Boost | None) -> list[Decoded]:
    def decode(text: str) -> list[Decoded]:
        if kind == "resistor":
            return part_numbers.resistors(text)
        if kind == "capacitor":
            return part_numbers.capacitors(text)
        if boost is None:
            return []
        return (part_numbers.inductors if kind == "inductor" else part_numbers.diodes)(text, boost)

    found = [one for text in component.all("mpn", *_VALUES) for one in decode(text)]
    if not found:
        # A column of unknown meaning counts only where it holds a number and no remark.
        cells = (text for text in component.all("other", "description") if " " not in text)
        found = [one for text in cells if len(text) > 6 for one in decode(text)][:1]
    # A library's name for the symbol is stale as soon as someone types another value.
    if not found and (named := [one for text in component.all("symbol") for one in decode(text)]):
        unit = UNITS.get(kind)
        typed = _value(component, unit)[0] is not None if unit else bool(component.value)
        found = [] if typed else named[:1]
    return list(dict.fromkeys(found))


def _value(component: Component, unit: Unit) -> tuple[float | None, str, list[str]]:
    """The value, or else why there is none; and the other fields that state another one."""
    readings: list[tuple[list[float], str]] = []
    doubt, settled = "", True
    for index, text in enumerate(component.all(*_VALUES)):
        # In any but the first field, a bare number is as likely a size or a stock number.
        if text == component.ref or (index and stated.bare(text) is not None):
            continue
        try:
            if (value := stated.value(text, unit)) is not None:
                readings.append(([value], text))
        except InputError as error:
            doubt = doubt or error.message
            # Another field may supply a unit, but cannot say which of two values is meant.
            settled &= bool(readings) or stated.bare(text) is not None
    readings += ((stated.amounts(text, unit), text) for text in component.all("description"))
    value = next((found[0] for found, _ in readings if len(found) == 1 and settled), None)
    if value is None or not (_POSSIBLE[0] < value < _POSSIBLE[1] or (value == 0 and unit is OHM)):
        label = component.label
        return (
            None,
            doubt or (f"{quoted(label)} is not {unit.noun}" if label else "it has no value"),
            [],
        )
    differing = [t for found, t in readings if found and not any(same(value, n) for n in found)]
    return value, "", differing


def may_conflict(component: Component) -> bool:
    """Whether two fields speak of its value. This is far quicker than reading them."""
    return len(component.all("mpn", *_VALUES, *_PROSE)) > 1


def _said(component: Component, kind: Kind, unit: Unit | None, brief: bool) -> Ratings:
    value, doubt, differing = _value(component, unit) if unit else (None, "", [])
    conflicts: tuple[tuple[Severity, str], ...] = tuple(
        ("warning", f"is listed as {show(value or 0, unit or OHM, 6)}, but also as {quoted(text)}")
        for text in differing[:1]
    )
    said = Ratings(unit, value, doubt=doubt, conflicts=conflicts)
    if brief:
        return said
    # A description of another value is a leftover, and so are the ratings in it.
    own = [text for text in component.all(*_VALUES) if text not in differing]
    prose = [text for text in component.all(*_PROSE) if text not in differing]
    if kind in ("resistor", "inductor"):
        said = said._replace(tolerance=_tolerance(component, kind, own + prose))
    if kind == "resistor":
        return said
    if kind == "capacitor":
        texts = component.all("dielectric") + own + prose
        said = said._replace(dielectric=_first(map(stated.dielectric, texts)))
    else:
        said = said._replace(amperes=_amperes(component, kind, own + prose))
    if kind == "inductor":
        return said._replace(dcr=_first(map(stated.winding_ohms, own + prose)))
    return said._replace(volts=_volts(component, kind, own, prose))


def _column(component: Component, meaning: str, unit: Unit) -> float | None:
    cell = component.first(meaning)
    return _first([stated.bare(cell), *stated.amounts(cell, unit)]) if cell else None


def _tolerance(component: Component, kind: Kind, texts: list[str]) -> float | None:
    column: tuple[float | None, ...] = ()
    if cell := component.first("tolerance"):
        number = stated.bare(cell)
        # A spreadsheet keeps a cell that shows 1% as 0.01.
        if number and number < (0.1 if kind == "resistor" else 1):
            cell = f"{number * 100:g}"
        column = (TOLERANCE_CODES.get(cell.upper()), stated.bare(cell))
        texts = [cell, *texts]
    found = (*column, *(n for text in texts for n in stated.amounts(text, PERCENT)))
    return _first(n for n in found if n and n <= 50)


def _amperes(component: Component, kind: Kind, texts: list[str]) -> float | None:
    """An inductor's saturation current where that is named; else the greatest current stated."""
    named = [_column(component, "saturation", AMPERE), *map(stated.saturation, texts)]
    rated = [_column(component, "current", AMPERE)]
    rated += [max(stated.amounts(text, AMPERE), default=None) for text in texts]
    return _first(n for n in (named if kind == "inductor" else []) + rated if n)


def _volts(component: Component, kind: Kind, own: list[str], prose: list[str]) -> float | None:
    # A diode's other voltage is its forward drop.
    pick, least = (min, 0) if kind == "capacitor" else (max, 2)
    found = [_column(component, "voltage", VOLT)]
    found += [pick(stated.amounts(text, VOLT), default=None) for text in own]
    if kind == "zener":
        found += map(part_numbers.zener_volts, component.all("mpn") + own)
    else:
        sold = ([n for n in stated.amounts(text, VOLT) if n in _SOLD_AT] for text in prose)
        found += [pick(volts, default=None) for volts in sold]
    return _first(n for n in found if n and n > least)
