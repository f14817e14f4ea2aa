"""The ratings that a component's fields state. Where they differ, the worst counts."""

import re
from collections.abc import Callable, Iterable
from typing import NamedTuple, TypeVar

from ledcalc.boards.components import stated
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.components.part_codes import STANDARD_VOLTS, TOLERANCES
from ledcalc.boards.records import Component
from ledcalc.values.units import AMPERE, PERCENT, VOLT, WATT, show

T = TypeVar("T")

# A lower voltage is a diode's forward drop, or a test level.
_LEAST_VOLTS: dict[Kind, float] = {"capacitor": 2.0, "zener": 1.8}
_LEAST_REVERSE_VOLTS = 2.5
_RAILS = {3.3, 3.6, 3.7, 4.2, 5, 5.5, 9, 12, 24}  # common supplies, and no usual rating
_LEAST_DIODE_AMPERES = 0.011  # a lower current is the leakage
_MOST_AMPERES = 30  # a bare number over this is in milliamperes, or is no current
_MOST_PERCENT = 50

_DIGITS = r"(?<![\d.])\d[\d.]*"  # a search from every digit would be slow in a long number
_FIGURE = rf"\+?{_DIGITS} ?v\d?\b"
_RAIL = rf"(?i){_FIGURE} (?:rail|supply|bus)\b"
_PERHAPS_RAIL = (
    rf"(?i)\b(?:for|on|from|across|rail|supply|bypass|decoupling|v(?:cc|dd|in|out|bat|bus))"
    rf"(?: the| cap\w*)?\W+{_FIGURE}|{_FIGURE} (?:line|net|logic|input|output|bypass|decoupl)"
)
_WORD = r"(?i)^\+|(?!vdc)(?<![^\W\d])[^\W\d]{3}"
_LEAKAGE = rf"(?i){_DIGITS} ?m?a ?@ ?(?:vr ?= ?)?{_DIGITS} ?v"


class Sources(NamedTuple):
    own: list[str]  # the value, and the fields like it
    described: list[str]
    other: list[str]  # of unknown meaning, so they count only where nothing else gives a rating

    @property
    def every(self) -> list[str]:
        return self.own + self.described + self.other


class Claims(NamedTuple):
    tolerance: float | None = None
    volts: float | None = None
    amperes: float | None = None
    dielectric: str | None = None
    dcr: float | None = None
    watts: float | None = None
    conflicts: tuple[str, ...] = ()  # for each rating that another field states to be worse


def read(component: Component, kind: Kind, texts: Sources) -> Claims:
    conflicts = []

    def worst(
        fields: list[list[T]], pick: Callable[[list[T]], T], words: Callable[[T], str]
    ) -> T | None:
        """The worst rating in any field. It is a conflict if the first field's is better."""
        found = [pick(ratings) for ratings in fields if ratings]
        if found and pick(found) != found[0]:
            conflicts.append(f"is listed as {words(found[0])}, but also as {words(pick(found))}")
        return pick(found) if found else None

    tolerance = volts = dielectric = None
    if kind in ("resistor", "inductor"):
        percents = _by_field(texts, _tolerances, _tolerance_column(component, kind))
        tolerance = worst(percents, max, lambda number: show(number, PERCENT))
    else:
        if kind == "capacitor":
            column = stated.dielectrics(" ".join(component.all("dielectric")))
            dielectric = worst(_by_field(texts, stated.dielectrics, column), _poorest, str)
        volts = worst(_voltages(component, kind, texts), min, lambda number: show(number, VOLT))
    amperes = None if kind in ("resistor", "capacitor") else _amperes(component, kind, texts.every)
    dcr = _first(map(stated.winding_ohms, texts.every)) if kind == "inductor" else None
    watts = _watts(texts) if kind == "resistor" else None
    return Claims(tolerance, volts, amperes, dielectric, dcr, watts, tuple(conflicts))


def _watts(texts: Sources) -> float | None:
    """Return the lowest power rating. Fields may differ, as 1/16 W is also 63 mW or 0.06 W."""
    fields = _by_field(texts, lambda text: stated.ratings(text, WATT), [])
    return min((watts for field in fields for watts in field if watts), default=None)


def _first(candidates: Iterable[T]) -> T | None:
    return next(filter(None, candidates), None)


def _by_field(texts: Sources, find: Callable[[str], list[T]], column: list[T]) -> list[list[T]]:
    """The ratings in each field that counts, the value's first."""
    fields = [*map(find, texts.own), column, *map(find, texts.described)]
    return fields if any(fields) else [_first(map(find, texts.other)) or []]


def _poorest(dielectrics: list[str]) -> str:
    """Return the dielectric that holds its value worst.

    The first letter gives the lowest temperature, and T to V the widest drift.
    """
    return max(dielectrics, key=lambda name: (name[0] in "YZ", name[-1] in "TUV"))


def _tolerances(text: str) -> list[float]:
    return [percent for percent in stated.ratings(text, PERCENT) if 0 < percent <= _MOST_PERCENT]


def _tolerance_column(component: Component, kind: Kind) -> list[float]:
    found = []
    for cell in component.all("tolerance"):
        if number := stated.bare(cell):
            # A spreadsheet keeps a cell that shows 1% as 0.01.
            is_fraction = number < (0.1 if kind == "resistor" else 1)
            found += _tolerances(f"{number * 100 if is_fraction else number:g}%")
        elif cell.upper() in TOLERANCES:
            found.append(TOLERANCES[cell.upper()])
        else:
            found += stated.in_column(cell, PERCENT)
    return [percent for percent in found if 0 < percent <= _MOST_PERCENT]


def _amperes(component: Component, kind: Kind, texts: list[str]) -> float | None:
    """An inductor's saturation current if that is named; otherwise the lowest rated current."""

    def lowest(found: Iterable[float]) -> float | None:
        return min((amperes for amperes in found if 0 < amperes <= _MOST_AMPERES), default=None)

    def column(meaning: str) -> float | None:
        return lowest(n for cell in component.all(meaning) for n in stated.in_column(cell, AMPERE))

    if kind == "inductor":
        named = [column("saturation"), *(lowest([stated.saturation(t) or 0]) for t in texts)]
        rated = [stated.ratings(text, AMPERE) for text in texts]
    else:
        named = []
        rated = [
            stated.ratings(re.sub(_LEAKAGE, ";", text), AMPERE, _LEAST_DIODE_AMPERES)
            for text in texts
        ]
    return _first([*named, column("current"), *map(lowest, rated)])


def _voltages(component: Component, kind: Kind, texts: Sources) -> list[list[float]]:
    floor = _LEAST_VOLTS.get(kind, _LEAST_REVERSE_VOLTS)

    def find(text: str) -> list[float]:
        found = stated.ratings(text, VOLT, floor)
        if text in texts.own or not found:
            return found
        # Prose also names the rail that the part is on. A remark is more likely to do so than a
        # description, so only a usual rating is taken from it.
        text_without_rail = re.sub(_RAIL, ";", text)
        found = stated.ratings(text_without_rail, VOLT, floor)
        if all(volts in STANDARD_VOLTS for volts in found):
            return found
        # A cell without words is from a column of ratings, whatever its heading.
        is_alone = not re.search(_WORD, text) and (kind == "zener" or _RAILS.isdisjoint(found))
        is_described = text in texts.described or "zener" in text.lower() or is_alone
        certain = stated.ratings(re.sub(_PERHAPS_RAIL, ";", text_without_rail), VOLT, floor)
        return [v for v in found if v in STANDARD_VOLTS or (is_described and v in certain)]

    column = [volts for cell in component.all("voltage") for volts in stated.in_column(cell, VOLT)]
    return _by_field(texts, find, [volts for volts in column if volts >= floor])
