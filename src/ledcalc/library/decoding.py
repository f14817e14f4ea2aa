"""A row's figures: from its columns, else from its description, else from its part number."""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from ledcalc.boards.components import cases, claims, fields, kinds, part_numbers, stated
from ledcalc.boards.components.part_codes import TOLERANCES
from ledcalc.boards.components.part_formats import PartKind
from ledcalc.boards.records import Component
from ledcalc.errors import InputError, quoted
from ledcalc.library import buying
from ledcalc.library.cells import Cell, Line
from ledcalc.library.kinds import PASSIVES, chip, number_text, of_number, variety
from ledcalc.parts.entry import (
    DESCRIPTION,
    FIGURES,
    PART_NUMBER,
    VALUE_UNITS,
    Conflict,
    Entry,
    Kind,
    shown,
)
from ledcalc.values.units import AMPERE, METRE, NUMBER, OHM, PERCENT, VOLT, WATT, Unit

Stated = Mapping[str, float | str | None]

# The figures that each kind has, besides its value and its height. `current` is unlabelled.
_HAS: dict[Kind, tuple[str, ...]] = {
    "resistor": ("tolerance", "volts", "watts", "case"),
    "capacitor": ("tolerance", "volts", "dielectric", "case"),
    "inductor": ("tolerance", "isat", "amperes", "current", "dcr", "case"),
    "diode": ("variety", "volts", "amperes", "vf"),
    "zener": ("tolerance", "watts"),
    "led": ("variety", "amperes", "vf", "case"),
    "transistor": ("variety", "volts", "amperes", "watts"),
}
_IN_NUMBERS: dict[Kind, PartKind] = {
    "resistor": "resistor",
    "capacitor": "capacitor",
    "inductor": "inductor",
    "diode": "rectifier",
    "zener": "zener",
}
_MOST_DROP = 5  # volts; a higher figure at a current is a breakdown
_MOST_DIODE_DROP = 1.5  # no rectifier is rated as low as this
_INCH = 0.0254
_PACKING = r"(?i)tape|reel|bulk|tray|tube|^nonstandard$"
_RATED = r"(?i)\b(?:i ?rms|rms|rated|idc|irated|ir)\b|arms\b"
_NO_COMPONENT = Component("", 0, ())


class Claim(NamedTuple):
    figure: float | str
    source: str


def value(line: Line, kind: Kind) -> float | None:
    """Return a row's value alone, which is far quicker than its whole entry."""
    return next((number for number, _ in _values(line, kind, [])), None)


def entry(line: Line, kind: Kind) -> Entry:
    unread: list[Cell] = []
    said = _claims(line, kind, unread)
    is_assumed = _settle_currents(said)
    numbers = {key: c.figure for key, (c, *_) in said.items() if not isinstance(c.figure, str)}
    words = {key: c.figure for key, (c, *_) in said.items() if isinstance(c.figure, str)}
    prices, stock = buying.prices(line, unread), buying.stock(line, unread)
    drops = map(stated.forward_drop, line.all("vf", "description") if "vf" in numbers else ())
    return Entry(
        line.sheet.file,
        line.row.line,
        kind,
        line.sheet.name,
        part_number=next(iter(line.numbers("mpn")), "") if line.all("mpn") else number_text(line),
        house_number=next(iter(line.numbers("house")), ""),
        name=line.first("name"),
        maker=line.first("maker"),
        description=line.first("description"),
        package=next((text for text in line.all("package") if not re.search(_PACKING, text)), ""),
        orders=buying.orders(line),
        prices=prices,
        stock=stock,
        stock_in_doubt=stock is None and buying.has_stock_column(line.sheet),
        obsolete=buying.is_obsolete(line),
        value=numbers.get("value"),
        variety=words.get("variety"),
        tolerance=numbers.get("tolerance"),
        volts=numbers.get("volts"),
        watts=numbers.get("watts"),
        dielectric=words.get("dielectric"),
        isat=numbers.get("isat"),
        amperes=numbers.get("amperes"),
        dcr=numbers.get("dcr"),
        vf=numbers.get("vf"),
        case=words.get("case"),
        height=numbers.get("height"),
        vf_amperes=next((amperes for drop, amperes in drops if drop == numbers["vf"]), None),
        isat_assumed=is_assumed,
        sources={key: found[0].source for key, found in said.items()},
        conflicts=(*_wrong_kind(line, kind), *_conflicts(kind, said)),
        unread=tuple(f"{quoted(cell.text)} under {quoted(cell.heading)}" for cell in unread),
        fault="it has more cells than there are headings" if line.is_shifted else "",
    )


def _claims(line: Line, kind: Kind, unread: list[Cell]) -> dict[str, list[Claim]]:
    """Every statement of each figure, the most trusted first."""
    said = {"value": [Claim(*found) for found in _values(line, kind, unread)]}
    keys = (*_HAS.get(kind, ()), "height")
    for key in keys:
        said[key] = list(_in_columns(line, kind, key, unread))
    texts: list[tuple[Stated, str]] = [
        *((_in_prose(c.text, kind), _column(c)) for c in line.cells("value")),
        *((_in_prose(text, kind), DESCRIPTION) for text in _descriptions(line)),
        (_in_number(line, kind), PART_NUMBER),
    ]
    for figures, source in texts:
        for key in keys:
            if figure := figures.get(key):
                said[key].append(Claim(figure, source))
    if kind == "driver" and (name := chip(line)):
        said["variety"] = [Claim(name, PART_NUMBER)]
    return {key: found for key, found in said.items() if found}


def _descriptions(line: Line) -> list[str]:
    """Return a row's descriptions. Its name is a short one, unless that is the part number."""
    return line.all("description") + [t for t in line.all("name") if t != number_text(line)]


def _column(cell: Cell) -> str:
    return f"the column {quoted(cell.heading)}"


def _values(line: Line, kind: Kind, unread: list[Cell]) -> Iterator[tuple[float, str]]:
    if not (unit := VALUE_UNITS.get(kind)):
        return
    for cell in line.cells(PASSIVES.get(kind, "volts"), "value"):
        text = fields.with_unit(cell.text, cell.unit or line.first("unit"))
        if (number := _value_in_cell(text, unit)) is not None:
            yield number, _column(cell)
        elif cell.text != number_text(line):
            unread.append(cell)
    for text in _descriptions(line):
        found = stated.ratings(text, VOLT, 1.8) if unit is VOLT else stated.amounts(text, unit)
        if len(found) == 1 and stated.is_possible(found[0], unit):
            yield found[0], DESCRIPTION
    if isinstance(coded := _in_number(line, kind).get("value"), float):
        yield coded, PART_NUMBER


def _value_in_cell(text: str, unit: Unit) -> float | None:
    if unit is VOLT:
        return _rating(text, VOLT, _only)
    try:
        number = stated.value(re.sub(r"(?<=^0\.\d{4})(\d*) [FH]$", r"\1", text), unit)
    except InputError:
        return None
    return number if number is not None and stated.is_possible(number, unit) else None


def _in_columns(line: Line, kind: Kind, key: str, unread: list[Cell]) -> Iterator[Claim]:
    meanings = {"variety": (), "case": (), "dcr": ("dcr", "resistance")}.get(key, (key,))
    if key == "amperes" and kind != "inductor":
        meanings = ("amperes", "current")
    elif (key, kind) == ("vf", "led") and not line.all("vf"):
        meanings = ("volts",)
    for cell in line.cells(*meanings):
        if (figure := _in_cell(cell, kind, key)) is None:
            unread.append(cell)
        else:
            yield Claim(figure, _column(cell))
    # These columns have other uses too, so a cell that gives no figure is no fault.
    shared = {"variety": "kind", "dielectric": "kind", "case": "package", "height": "package"}
    for cell in line.cells(shared.get(key, "")):
        found = stated.height(cell.text) if key == "height" else _in_cell(cell, kind, key)
        if found:
            yield Claim(found, _column(cell))


def _in_cell(cell: Cell, kind: Kind, key: str) -> float | str | None:
    """Read the figure `key` from its cell.

    A bare number is read only where it cannot be meant in a smaller unit, such as mA.
    """
    text = cell.amount
    readers: dict[str, Callable[[], float | str | None]] = {
        "variety": lambda: variety(kind, text),
        "tolerance": lambda: _tolerance(text, kind),
        "volts": lambda: _rating(text, VOLT, min),
        "watts": lambda: _rating(text, WATT, min, 5),
        "dielectric": lambda: next(iter(stated.dielectrics(text)), None),
        "dcr": lambda: _rating(text.replace("M", "m"), OHM, max, 5),
        "vf": lambda: _forward_drop(f"Vf {text}", kind) or _rating(text, VOLT, max, _MOST_DROP),
        "case": lambda: cases.in_name(text) or _large_case(text, kind),
        "height": lambda: _height(cell),
    }
    return readers[key]() if key in readers else _rating(text, AMPERE, min, 10)


def _only(found: list[float]) -> float | None:
    return found[0] if len(found) == 1 else None


def _rating(
    text: str, unit: Unit, pick: Callable[[list[float]], float | None], most_bare: float = 1e4
) -> float | None:
    if stated.bare(text) is not None:
        number = stated.parsed(text.lstrip("±+/- "), NUMBER)
        return number if number and number < most_bare else None
    found = [number for number in stated.ratings(text, unit) if stated.is_possible(number, unit)]
    return pick(found) if found else None


def _tolerance(text: str, kind: Kind) -> float | None:
    if letter := {**TOLERANCES, "M": 20.0, "N": 30.0}.get(text.upper()):
        return letter
    percent = _rating(text, PERCENT, max, 100)
    # A spreadsheet keeps a cell that shows 1% as 0.01.
    is_fraction = percent and "%" not in text and percent < (0.1 if kind == "resistor" else 1)
    return round(percent * 100, 6) if percent and is_fraction else percent


def _forward_drop(text: str, kind: Kind) -> float | None:
    """The drop that a text names, or else its highest voltage that is too low for a rating."""
    drop = stated.forward_drop(text)[0]
    if drop and drop < _MOST_DROP:
        return drop
    millivolts = re.findall(r"(?i)(?<![\w.,@])(\d{3,4}) ?mv\b", text)
    volts = stated.ratings(text, VOLT) + [int(each) / 1000 for each in millivolts]
    low = [each for each in volts if each < (_MOST_DROP if kind == "led" else _MOST_DIODE_DROP)]
    # An LED with a resistor inside it may be for 12 V.
    return max(low or (volts if kind == "led" else []), default=None)


def _large_case(text: str, kind: Kind) -> str | None:
    """Return a resistor's case if it is one of the sizes that no capacitor has."""
    found = re.search(r"(?<![^\W_])(?:2010|2512)(?![^\W_])", text) if kind == "resistor" else None
    return found[0] if found else None


def _height(cell: Cell) -> float | None:
    """Read `0.039" (1.00mm)`, `1 mm` or `0.039 in`. A bare number is in millimetres."""
    text = f"{cell.text} {cell.unit}".strip() if stated.bare(cell.text) else cell.text
    if metric := re.findall(r"(?i)(?<![\d.,])[\d.,]+ ?mm", text):
        heights = [stated.parsed(height.lower(), METRE) or 0.0 for height in metric]
        # In `0.8mm ±0.1mm`, the second is a tolerance.
        return (sum(heights) if "±" in text else max(heights)) if all(heights) else None
    if inches := re.fullmatch(r'([\d.,]+) ?(?:"|in|inch|inches)', text):
        return (stated.parsed(inches[1], NUMBER) or 0) * _INCH or None
    millimetres = stated.parsed(text, NUMBER) if stated.bare(text) else None
    return millimetres / 1000 if millimetres and 0.2 <= millimetres <= 30 else None


def _in_prose(text: str, kind: Kind) -> Stated:
    if kind not in _HAS:
        return {"height": stated.height(text)}
    rated = claims.Claims()
    found: Stated = {}
    if kind == "inductor":
        found = {"dcr": stated.winding_ohms(text), **_currents(text)}
    elif kind == "led":
        found = {"amperes": _only(stated.ratings(text, AMPERE))}
    else:
        rated_as: kinds.Kind = "capacitor" if kind == "capacitor" else "rectifier"
        rated = claims.read(_NO_COMPONENT, rated_as, claims.Sources([], [text], []))
    return {
        "variety": variety(kind, text),
        "tolerance": max(stated.ratings(text, PERCENT), default=None),
        "volts": rated.volts,
        "watts": min(stated.ratings(text, WATT), default=None),
        "dielectric": rated.dielectric,
        "amperes": rated.amperes,
        "vf": _forward_drop(text, kind) if "vf" in _HAS[kind] else None,
        "case": cases.in_prose(text) or _large_case(text, kind),
        "height": stated.height(text),
        **found,
    }


def _currents(text: str) -> dict[str, float | None]:
    """An inductor's currents. Of two with no label, the lower is safe whichever it is."""
    isat = stated.saturation(text)
    others = [amperes for amperes in stated.ratings(text, AMPERE) if amperes != isat]
    if isat or re.search(_RATED, text):
        return {"isat": isat, "amperes": _only(others)}
    return {"current": min(others, default=None)}


def _in_number(line: Line, kind: Kind) -> Stated:
    number = number_text(line)
    found = part_numbers.decode(number, _IN_NUMBERS[kind]) if kind in _IN_NUMBERS else []
    if len(found) != 1:
        return {"variety": variety(kind, number) if kind == "diode" else None}
    figures = found[0]._asdict()
    return figures | {
        "value": figures["volts" if kind == "zener" else "value"],
        "variety": "Schottky" if kind == "diode" else None,
    }


def _settle_currents(said: dict[str, list[Claim]]) -> bool:
    """Give an unlabelled current its place. Return whether it is now the saturation current."""
    labelled = [claim.figure for key in ("isat", "amperes") for claim in said.get(key, ())]
    new = [claim for claim in said.pop("current", ()) if claim.figure not in labelled]
    if new and "isat" not in said:
        said["isat"] = new
        return True
    return False


def _wrong_kind(line: Line, kind: Kind) -> Iterator[Conflict]:
    """Yield a conflict if the part number orders another kind of component.

    Any code of three figures passes for an inductor's, so that kind is no evidence.
    """
    if kind in _IN_NUMBERS and (ordered := of_number(line)) not in (None, kind, "inductor"):
        its = "another kind" if ordered == "other" else f"the kind {ordered}"
        yield Conflict("kind", f"it is listed as {kind}, but its part number is of {its}", False)


def _conflicts(kind: Kind, said: Mapping[str, list[Claim]]) -> Iterator[Conflict]:
    for key, (used, *others) in said.items():
        for other in others:
            # Many makers sell a diode of one name, with different currents.
            is_generic = key == "amperes" and other.source == PART_NUMBER
            if not is_generic and (found := compare(kind, key, used, other)):
                yield found


def compare(kind: Kind, key: str, used: Claim, other: Claim) -> Conflict | None:
    """The conflict between two statements of a figure, if they differ."""
    figure, first, second, is_harmless = FIGURES[key], used.figure, other.figure, False
    if isinstance(first, str) or isinstance(second, str):
        if first == second:
            return None
    else:
        slack = stated.SAME_ZENER if (kind, key) == ("zener", "value") else figure.slack
        if math.isclose(first, second, rel_tol=slack):
            return None
        is_harmless = (second - first) * figure.better > 0
    message = (
        f"its {figure.noun} is {shown(kind, key, first)} in {used.source}, but "
        f"{shown(kind, key, second)} in {other.source}"
    )
    return Conflict(key, message, is_harmless)
