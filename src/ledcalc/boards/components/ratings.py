"""A component's value and ratings, from all of its fields, and where those disagree."""

import math
from typing import NamedTuple

from ledcalc.boards.components import claims, part_numbers, stated
from ledcalc.boards.components.fields import is_remark
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.components.part_numbers import Decoded
from ledcalc.boards.records import Component
from ledcalc.errors import InputError, quoted
from ledcalc.findings.record import Severity
from ledcalc.parts.records import Boost
from ledcalc.values.units import AMPERE, FARAD, HENRY, OHM, PERCENT, VOLT, Unit, plain, show

Conflicts = tuple[tuple[Severity, str], ...]

UNITS: dict[Kind, Unit] = {"resistor": OHM, "capacitor": FARAD, "inductor": HENRY}
_VALUES = ("value", "comment", "amount", "name")
_PROSE = ("description", "other")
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
    conflicts: Conflicts = ()
    case: str | None = None  # a capacitor's imperial size, such as "0603"
    not_understood: str = ""  # such as "the voltage code 3Z in its part number GRM..."

    def __str__(self) -> str:
        amounts = (self.value, self.tolerance, self.volts, self.amperes, self.dcr)
        pairs = zip(amounts, (self.unit, PERCENT, VOLT, AMPERE, OHM), strict=True)
        words = [show(n, unit, 6) for n, unit in pairs if n is not None and unit]
        return ", ".join(filter(None, (*words, self.dielectric)))


def same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=1e-3)


def read(
    component: Component, kind: Kind, boost: Boost | None = None, brief: bool = False
) -> Ratings:
    """`boost` lists the inductors and diodes that are known by name. `brief` skips the ratings."""
    unit = UNITS.get(kind)
    numbers = _decoded(component, kind, boost)
    said = _said(component, kind, unit, brief)
    said = said._replace(conflicts=said.conflicts + _other_part(component, kind, boost, numbers))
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


def _other_part(
    component: Component, kind: Kind, boost: Boost | None, numbers: list[Decoded]
) -> Conflicts:
    """A part number that is not of the part that the value names."""
    ordered = component.first("mpn")
    if not ordered:
        return ()
    said = f"is listed as {quoted(component.label)}, but its part number {ordered} is"
    if not numbers and kind != "resistor" and part_numbers.resistors(ordered):
        return (("error", f"{said} a resistor's"),)
    if not numbers and kind != "capacitor" and part_numbers.capacitors(ordered):
        return (("error", f"{said} a capacitor's"),)
    if kind == "rectifier" and part_numbers.zener_volts(ordered):
        return (("error", f"{said} a Zener's"),)
    if kind == "rectifier" and numbers and boost and not part_numbers.diodes(ordered, boost):
        return (("note", f"{said} another, whose ratings are not known"),)
    return ()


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
        # A column of unknown meaning counts only where it holds little more than a maker's name.
        cells = [text for text in component.all("other") if text.count(" ") < 3]
        cells += component.all("description")
        found = [
            one for text in cells if len(text) > 6 for one in decode(text) if not is_remark(text)
        ][:1]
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


def _other_value(component: Component, unit: Unit, value: float, differing: list[str]) -> str:
    if differing:
        return f"also as {quoted(differing[0])}"
    text = component.first("layout")  # of the board whose nets a BOM has borrowed
    laid = stated.amounts(text, unit) if text else []
    return f"as {quoted(text)} on the board" if laid and not same(value, laid[0]) else ""


def _said(component: Component, kind: Kind, unit: Unit | None, brief: bool) -> Ratings:
    value, doubt, differing = _value(component, unit) if unit else (None, "", [])
    conflicts: Conflicts = ()
    if unit and value is not None and (other := _other_value(component, unit, value, differing)):
        conflicts = (("warning", f"is listed as {show(value, unit, 6)}, but {other}"),)
    said = Ratings(unit, value, doubt=doubt, conflicts=conflicts)
    if brief:
        return said
    # A description of another value is a leftover, and so are the ratings in it.
    own, described, rest = (
        [text for text in component.all(*meanings) if text not in differing]
        for meanings in (_VALUES, ["description"], ["other"])
    )
    rated, lapses = claims.read(component, kind, claims.Sources(own, described, rest))
    warnings: Conflicts = tuple(("warning", lapse) for lapse in lapses)
    return said._replace(**rated, conflicts=conflicts + warnings)
