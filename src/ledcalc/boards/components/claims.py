"""The ratings that a component's fields state. Where they differ, the worst is believed."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

from ledcalc.boards.components import part_numbers, stated
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.records import Component
from ledcalc.values.units import AMPERE, PERCENT, VOLT, Unit, show

T = TypeVar("T")

# In prose, any other voltage is as likely that of the rail.
_SOLD_AT = (4, 6.3, 10, 16, 20, 25, 30, 35, 40, 50, 60, 63, 75, 80, 100, 200, 250, 400, 450, 630)
_MOST_AMPERES = 30  # a bare number over this is in milliamperes, or is no current


class Sources(NamedTuple):
    own: list[str]  # the value, and the fields like it
    described: list[str]
    other: list[str]  # of unknown meaning, so they count only where nothing else speaks

    @property
    def every(self) -> list[str]:
        return self.own + self.described + self.other


def read(component: Component, kind: Kind, texts: Sources) -> tuple[dict[str, Any], list[str]]:
    """The ratings by name, and the words for each that is worse than the value claims."""
    found: dict[str, Any] = {}
    lapses = []

    def take(name: str, claims: list[Any], worst: Callable[[list[Any]], Any], unit: Any) -> None:
        found[name] = worst(claims) if claims else None
        if claims and found[name] != claims[0]:
            first, last = (show(one, unit) if unit else one for one in (claims[0], found[name]))
            lapses.append(f"is listed as {first}, but also as {last}")

    if kind in ("resistor", "inductor"):
        take(
            "tolerance", _claims(texts, _tolerance, _tolerance_cell(component, kind)), max, PERCENT
        )
    if kind == "capacitor":
        cell = stated.dielectric(component.first("dielectric"))
        take("dielectric", _claims(texts, stated.dielectric, cell), _poorest, None)
    elif kind != "resistor":
        found["amperes"] = _amperes(component, kind, texts.every)
    if kind == "inductor":
        found["dcr"] = _first(map(stated.winding_ohms, texts.every))
    elif kind == "zener":
        found["volts"] = _zener_volts(component, texts.own)
    elif kind != "resistor":
        take("volts", _volts(component, kind, texts), min, VOLT)
    return found, lapses


def _first(candidates: Iterable[T | None]) -> T | None:
    return next((one for one in candidates if one is not None), None)


def _claims(texts: Sources, find: Callable[[str], T | None], cell: T | None) -> list[T]:
    claims = (*map(find, texts.own), cell, *map(find, texts.described))
    return [one for one in claims if one] or [one for one in map(find, texts.other) if one][:1]


def _poorest(dielectrics: list[str]) -> str:
    return next((name for name in dielectrics if name[0] in "YZ"), dielectrics[0])


def _column(component: Component, meaning: str, unit: Unit) -> float | None:
    cell = component.first(meaning)
    return _first([stated.bare(cell), *stated.amounts(cell, unit)]) if cell else None


def _tolerance(text: str) -> float | None:
    return _first(n for n in stated.amounts(text, PERCENT) if 0 < n <= 50)


def _tolerance_cell(component: Component, kind: Kind) -> float | None:
    cell = component.first("tolerance")
    if number := stated.bare(cell):
        # A spreadsheet keeps a cell that shows 1% as 0.01.
        cell = f"{number * (100 if number < (0.1 if kind == 'resistor' else 1) else 1):g}%"
    return part_numbers.TOLERANCE_CODES.get(cell.upper()) or _tolerance(cell)


def _amperes(component: Component, kind: Kind, texts: list[str]) -> float | None:
    """An inductor's saturation current, else its least. A diode's lesser one is its leakage."""
    named = [_column(component, "saturation", AMPERE), *map(stated.saturation, texts)]
    pick = min if kind == "inductor" else max
    rated = [_column(component, "current", AMPERE)]
    rated += [pick(stated.amounts(text, AMPERE), default=None) for text in texts]
    stated_ones = (named if kind == "inductor" else []) + rated
    return _first(n for n in stated_ones if n and n <= _MOST_AMPERES)


def _zener_volts(component: Component, own: list[str]) -> float | None:
    found = [_column(component, "voltage", VOLT)]
    found += [max(stated.amounts(text, VOLT), default=None) for text in own]
    found += map(part_numbers.zener_volts, component.all("mpn") + own)
    return _first(n for n in found if n and n > 2)


def _volts(component: Component, kind: Kind, texts: Sources) -> list[float]:
    # A diode's other voltage is its forward drop.
    pick, least = (min, 0) if kind == "capacitor" else (max, 2)

    def find(text: str) -> float | None:
        volts = (n for n in stated.amounts(text, VOLT) if text in texts.own or n in _SOLD_AT)
        return pick((n for n in volts if n > least), default=None)

    cell = _column(component, "voltage", VOLT)
    return _claims(texts, find, cell if cell and cell > least else None)
