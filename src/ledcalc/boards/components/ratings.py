"""A component's value and ratings, from all of its fields, and where those disagree."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from ledcalc.boards.components import claims, inductor_codes, ordered, stated
from ledcalc.boards.components.kinds import DIODES, STOCKED, Kind
from ledcalc.boards.components.ordered import VALUE_FIELDS, Conflicts
from ledcalc.boards.components.part_numbers import Decoded
from ledcalc.boards.records import UNDER, Component
from ledcalc.errors import InputError, quoted
from ledcalc.parts.circuit import Circuit
from ledcalc.values.units import AMPERE, FARAD, HENRY, OHM, PERCENT, VOLT, WATT, Unit, plain, show

if TYPE_CHECKING:
    from ledcalc.design.calculators.check import RatingKeys
    from ledcalc.parts.entry import Entry

UNITS: dict[Kind, Unit] = {"resistor": OHM, "capacitor": FARAD, "inductor": HENRY}
_MAY_STATE = frozenset(("mpn", *VALUE_FIELDS, "libref", "description", "other"))
_SAME = 1e-3
_SAME_TVS = 0.5  # it is listed by its working, its breakdown or its clamping voltage
_SAME_CURRENT = 1.05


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
    watts: float | None = None  # a resistor's power rating
    only_number: str = ""  # the unknown part number that stands in place of its value

    def __str__(self) -> str:
        amounts = (self.value, self.tolerance, self.volts, self.amperes, self.dcr, self.watts)
        pairs = zip(amounts, (self.unit, PERCENT, VOLT, AMPERE, OHM, WATT), strict=True)
        words = [show(n, unit, 6) for n, unit in pairs if n is not None and unit]
        return ", ".join(filter(None, (*words, self.dielectric)))


def rating_keys(known: Ratings) -> "RatingKeys":
    """The ratings as the keys of a result."""
    return {
        "value_ohm": known.value if known.unit is OHM else None,
        "value_f": known.value if known.unit is FARAD else None,
        "value_h": known.value if known.unit is HENRY else None,
        "tolerance_pct": known.tolerance,
        "rating_v": known.volts,
        "rating_a": known.amperes,
        "dielectric": known.dielectric,
        "case": known.case,
    }


def same(first: float, second: float) -> bool:
    return math.isclose(first, second, rel_tol=_SAME)


def read(
    component: Component, kind: Kind, table: Circuit | None = None, brief: bool = False
) -> Ratings:
    """Return a component's value and ratings, from its fields and its library entries.

    `table` lists the inductors and diodes that are known by name. `brief` skips the ratings.
    """
    known = _listed(component, kind, table, brief)
    # Of second sources, the one that is rated lowest has the last word.
    for entry in sorted(component.entries, key=lambda e: -(e.volts or e.isat or math.inf)):
        known = _with_entry(known, kind, entry)
    return known


def _with_entry(said: Ratings, kind: Kind, entry: "Entry") -> Ratings:
    """Put a library's figures in place of the stated ones, and note where those are better."""
    name, its_kind = f"{entry.number} ({entry.place})", STOCKED.get(entry.kind, kind)
    faults = [entry.fault] if entry.fault else []
    faults += (conflict.message for conflict in entry.conflicts if not conflict.harmless)
    found: Conflicts = tuple(("warning", f"is {name}, where {fault}") for fault in faults)
    if its_kind != kind and (kind in UNITS or kind in DIODES):
        found += (("error", f"is ordered as {name}, which is another kind of part: {entry.kind}"),)
    if entry.fault or its_kind != kind:
        return said._replace(conflicts=said.conflicts + found)
    number = Decoded(
        name,
        entry.value if said.unit else None,
        entry.tolerance if kind in ("resistor", "inductor") else None,
        {"zener": entry.value, "resistor": None, "inductor": None}.get(kind, entry.volts),
        entry.isat if kind == "inductor" else entry.amperes,
        entry.dielectric,
        entry.dcr,
        in_datasheet=True,
    )
    found += _other_ratings(said, entry, number)
    known = _with_number(said, kind, number, number)
    return known._replace(
        conflicts=known.conflicts + found,
        case=(entry.case or said.case) if kind == "capacitor" else None,
        watts=entry.watts or said.watts,
        only_number=said.only_number if known.value is None else "",
    )


def _other_ratings(said: Ratings, entry: "Entry", number: Decoded) -> Conflicts:
    """Return conflicts where the current, the dielectric or the case is not the entry's."""
    name = number.number
    found: Conflicts = ()
    # A board's one current may be either of an inductor's two.
    most = max(entry.isat or 0, entry.amperes or 0)
    if number.amperes and said.amperes and said.amperes > most * _SAME_CURRENT:
        listed, real = show(said.amperes, AMPERE), show(number.amperes, AMPERE)
        found += (("warning", f"is listed as {listed}, but {name} is rated {real}"),)
    for own, stocked in ((said.dielectric, entry.dielectric), (said.case, entry.case)):
        if own and stocked and own != stocked and {own, stocked} != {"NP0", "C0G"}:
            found += (("warning", f"is listed as {own}, but {name} is {stocked}"),)
    return found


def _listed(component: Component, kind: Kind, table: Circuit | None, brief: bool) -> Ratings:
    unit = UNITS.get(kind)
    known = _said(component, kind, unit, brief)
    has_value = known.value is not None if unit else bool(component.value)
    numbers = ordered.numbers(component, kind, table, has_value)
    wrong_part = ordered.other_part(component, kind, table, numbers, has_value)
    if wrong_part:
        known = known._replace(conflicts=known.conflicts + wrong_part)
    number = None
    if numbers:
        by_mpn = ordered.decode(component.all("mpn"), kind, table) if len(numbers) > 1 else []
        number = _worst(numbers, by_mpn or numbers, known.value)
        if not unit and _has_borrowed_description(component, known, number):
            known = known._replace(volts=None, amperes=None)
        known = _with_number(known, kind, number, numbers[-1])
    if unit and known.value is None and not wrong_part:
        known = _with_only_number(known, component, unit)
    if brief:
        return known
    elsewhere = _in_other_cells(component, known, kind, table, numbers)
    known = known._replace(conflicts=known.conflicts + elsewhere)
    if kind == "capacitor" and not (known.dielectric or "").islower():  # a ceramic
        case, conflicts = ordered.case(component, number)
        known = known._replace(case=case, conflicts=known.conflicts + conflicts)
    unknown = "" if wrong_part else ordered.not_understood(component, kind, table, numbers)
    return known._replace(not_understood=unknown)


def _has_borrowed_description(diode: Component, said: Ratings, number: Decoded) -> bool:
    """Whether a part number was typed as the value of a library's symbol for another diode."""
    if not (diode.pins or number.tvs) or number.number not in diode.value.upper():
        return False
    own = [stated.ratings(text, VOLT) for text in diode.all(*VALUE_FIELDS)]
    return said.volts != number.volts and not (any(own) or diode.first("voltage"))


def _with_only_number(known: Ratings, component: Component, unit: Unit) -> Ratings:
    """Tell a part that is given only by an unknown number from a value that is unreadable."""
    number = ordered.unknown_number(component)
    # A long number, such as Würth's, is a part number although it reads as a value with no unit.
    is_long = number == component.value and number.isdigit()
    if not number or (_readings(component, unit)[1] and not is_long):
        return known
    return known._replace(
        only_number=number, doubt=f"its part number {quoted(number)} is not known"
    )


def _in_other_cells(
    component: Component, known: Ratings, kind: Kind, table: Circuit | None, used: list[Decoded]
) -> Conflicts:
    """Return conflicts with the part numbers that gave no figure.

    A second source may be rated lower.
    """
    found: Conflicts = ()
    for meaning in ("libref", "other", "description", "alternative", "symbol"):
        # A diode's symbol is named after any diode that is drawn the same way.
        if meaning != "symbol" or kind in UNITS:
            for number in ordered.in_cells(component, meaning, kind, table):
                lower = () if meaning == "alternative" else _lower_ratings(known, kind, number)
                found += () if number in used else _wrong_value(known, kind, number) or lower
    return tuple(("warning", message) for _, message in dict.fromkeys(found))


def _worst(numbers: list[Decoded], sources: list[Decoded], value: float | None) -> Decoded:
    """The part number with another value if there is one, or else the source rated lowest."""
    listed = numbers[0].value if value is None else value
    for number in numbers:
        if listed is not None and number.value is not None and not same(number.value, listed):
            return number
    return min(sources, key=lambda number: (number.volts or math.inf, -(number.tolerance or 0)))


def _with_number(said: Ratings, kind: Kind, number: Decoded, named: Decoded) -> Ratings:
    """Put the figures of `number` in place of the stated ones. The value may name `named`."""
    stated_value = named.value if said.value is None else said.value
    listed = Ratings(said.unit, stated_value, said.tolerance, said.volts or named.volts)
    wrong_value = _wrong_value(listed, kind, number)
    amperes = number.amperes or said.amperes
    if amperes and said.amperes and not number.in_datasheet:
        amperes = min(amperes, said.amperes)  # many makers sell one name, with different currents
    value = said.value if number.value is None else number.value
    # Where two fields differ on the voltage, say which of them the part number bears out.
    ending = f"but also as {show(number.volts, VOLT)}" if number.volts and said.conflicts else None
    between_fields = tuple(
        (
            severity,
            f"{text}, which is the rating of {number.number}"
            if ending and text.endswith(ending)
            else text,
        )
        for severity, text in said.conflicts
    )
    return Ratings(
        said.unit,
        value,
        number.tolerance or said.tolerance,
        number.volts or said.volts,
        amperes,
        number.dielectric or said.dielectric,
        number.dcr or said.dcr,
        watts=said.watts,
        doubt=said.doubt if value is None else "",
        conflicts=(wrong_value or between_fields) + _lower_ratings(listed, kind, number),
    )


def _wrong_value(listed: Ratings, kind: Kind, number: Decoded) -> Conflicts:
    said, real, unit, tolerance = listed.value, number.value, listed.unit, _SAME
    if kind == "zener":  # its voltage is its value, and may be stated as an end of its tolerance
        said, real, unit = listed.volts, number.volts, VOLT
        tolerance = _SAME_TVS if number.tvs else stated.SAME_ZENER
    if not unit or said is None or real is None or math.isclose(said, real, rel_tol=tolerance):
        return ()
    message = (
        f"is listed as {show(said, unit, 6)}, but its part number {number.number} is "
        f"{show(real, unit, 6)}"
    )
    return (("error", message),)


def _lower_ratings(listed: Ratings, kind: Kind, number: Decoded) -> Conflicts:
    found = []
    if listed.tolerance and number.tolerance and number.tolerance > listed.tolerance:
        real = f"{number.number} is {plain(number.tolerance)}%"
        found.append(f"is listed as {plain(listed.tolerance)}%, but {real}")
    if kind != "zener" and listed.volts and number.volts and number.volts < listed.volts:
        real = f"{number.number} is rated {show(number.volts, VOLT)}"
        found.append(f"is listed as {show(listed.volts, VOLT)}, but {real}")
    return tuple(("warning", message) for message in found)


def _readings(component: Component, unit: Unit) -> tuple[list[tuple[list[float], str]], str]:
    """The values in each field that has any, and why a field could not be read."""
    readings: list[tuple[list[float], str]] = []
    doubt, settled = "", True
    for index, text in enumerate(component.all(*VALUE_FIELDS)):
        # In any but the first field, a bare number is as likely a size or a stock number.
        if text == component.ref or (index and stated.bare(text) is not None):
            continue
        if unit is HENRY and text in dict(inductor_codes.find(text)):
            continue  # the 100N of CDRH3D16-100N is not 100 nH
        try:
            if "${" in text:
                raise InputError(f"{quoted(text)} has a text variable that is not defined")
            if (value := stated.value(text, unit)) is not None:
                readings.append(([value], text))
        except InputError as error:
            doubt = doubt or error.message
            # Another field may supply a unit, but cannot say which of two values is meant.
            settled &= bool(readings) or stated.bare(text) is not None
    readings += ((stated.amounts(text, unit), text) for text in component.all("description"))
    return readings if settled else [], doubt


def _value(component: Component, unit: Unit) -> tuple[float | None, str, list[str]]:
    """The value, or else why there is none; and the other fields that state another one."""
    readings, doubt = _readings(component, unit)
    value = next((found[0] for found, _ in readings if len(found) == 1), None)
    if value is None or not stated.is_possible(value, unit):
        label = component.label
        return (
            None,
            doubt or (f"{quoted(label)} is not {unit.noun}" if label else "it has no value"),
            [],
        )
    differing = [t for found, t in readings if found and not any(same(value, n) for n in found)]
    return value, "", differing


def may_conflict(component: Component) -> bool:
    """Whether two fields may state its value. This is far quicker than reading them."""
    stating = [text for meaning, text in component.texts if meaning in _MAY_STATE]
    return len(stating) + len(component.entries) > 1


def _said(component: Component, kind: Kind, unit: Unit | None, brief: bool) -> Ratings:
    value, doubt, differing = _value(component, unit) if unit else (None, "", [])
    conflicts: Conflicts = ()
    if unit and value is not None and differing:
        message = f"is listed as {show(value, unit, 6)}, but also as {quoted(differing[0])}"
        conflicts = (("warning", message),)
    said = Ratings(unit, value, doubt=doubt, conflicts=conflicts)
    if brief:
        return said
    # A description of another value is out of date, and so are the ratings in it.
    own, described, rest = (
        [text for text in texts if text not in differing]
        for texts in (
            component.all(*VALUE_FIELDS),
            component.all("description"),
            [text for _, text in _rating_cells(component, kind)],
        )
    )
    rated = claims.read(component, kind, claims.Sources(own, described, rest))
    warnings: Conflicts = tuple(("warning", message) for message in rated.conflicts)
    return said._replace(
        tolerance=rated.tolerance,
        volts=rated.volts,
        amperes=rated.amperes,
        dielectric=rated.dielectric,
        dcr=rated.dcr,
        watts=rated.watts,
        conflicts=conflicts + warnings,
    )


def _rating_cells(component: Component, kind: Kind) -> list[tuple[str, str]]:
    """The cells under unknown headings that may give a rating, with their headings."""
    if not (cells := [cell for cell in component.unknown_cells() if _may_rate(cell[1])]):
        return []
    from ledcalc.boards.components import evidence  # most BOMs have no such cell

    return [cell for cell in cells if evidence.states_ratings(*cell, kind)]


def _may_rate(text: str) -> bool:
    is_order_number = text[1:].isdigit()
    return not is_order_number and (any(map(str.isdigit, text)) or bool(stated.dielectrics(text)))


def unknown_sources(
    component: Component, kind: Kind, table: Circuit | None, figures: Callable[[Ratings], object]
) -> list[tuple[str, str]]:
    """The cells under unknown headings that `figures` rest on, with their headings."""

    def with_cells(*cells: str) -> object:
        kept = tuple(p for p in component.texts if p[1] in cells or p not in doubtful)
        copy = Component(component.ref, 0, kept, pins=component.pins)
        copy.entries = component.entries
        return figures(read(copy, kind, table))

    cells = _rating_cells(component, kind)
    doubtful = {(key, text) for heading, text in cells for key in ("other", UNDER + heading)}
    used: list[tuple[str, str]] = []
    for cell in cells:
        before = [text for _, text in used]
        used += [cell] if with_cells(*before, cell[1]) != with_cells(*before) else []
    return used
