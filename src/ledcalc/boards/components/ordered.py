"""Which part is ordered for a component: the part numbers in its fields, and its case size."""

import re

from ledcalc.boards.components import cases, part_numbers
from ledcalc.boards.components.fields import is_remark
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.components.part_formats import PartKind
from ledcalc.boards.components.part_numbers import Decoded
from ledcalc.boards.records import Component
from ledcalc.errors import listed, quoted
from ledcalc.findings.record import Severity
from ledcalc.parts.circuit import Circuit

Conflicts = tuple[tuple[Severity, str], ...]

VALUE_FIELDS = ("value", "comment", "amount", "name")
_PART_KINDS: dict[Kind, tuple[PartKind, ...]] = {
    "resistor": ("resistor",),
    "capacitor": ("capacitor",),
    "inductor": ("inductor",),
    "zener": ("zener",),
    "bead": ("bead",),
    "diode": ("rectifier", "zener"),
}
_NOUNS: dict[Kind, str] = {
    "resistor": "a resistor",
    "capacitor": "a capacitor",
    "inductor": "an inductor",
    "zener": "a Zener",
    "rectifier": "a rectifier",
}
_OWNERS: dict[PartKind, str] = {
    "resistor": "a resistor's",
    "capacitor": "a capacitor's",
    "inductor": "an inductor's",
    "rectifier": "a Schottky diode's",
    "zener": "a Zener's or a TVS diode's",
    "bead": "a ferrite bead's",
}
# A word with two digits that starts with a letter, or a long number; but not `10uHh` or `C0603`.
_LIKE_A_NUMBER = (
    r"(?<![\w.,])(?![RCL]\d{3,4}\b)"
    r"(?:(?=[\w-]{4})[A-Za-z][A-Za-z-]*\d[\w-]*\d|\d{6}|\d{3,}[A-Z-]+\d)"
)


def _part_kinds(kind: Kind) -> tuple[PartKind, ...]:
    return _PART_KINDS.get(kind, ("rectifier",))


def decode(texts: list[str], kind: Kind, table: Circuit | None) -> list[Decoded]:
    found = [
        number
        for text in texts
        for part_kind in _part_kinds(kind)
        for number in part_numbers.decode(text, part_kind, table)
    ]
    return list(dict.fromkeys(found)) if len(found) > 1 else found


def numbers(
    component: Component, kind: Kind, table: Circuit | None, has_value: bool
) -> list[Decoded]:
    """The part numbers in the most trusted fields that have any."""
    if found := decode(component.all("mpn", *VALUE_FIELDS), kind, table):
        return found
    for meaning in ("other", "libref", "description"):
        if found := in_cells(component, meaning, kind, table):
            return found[:1]
    # A library's name for the symbol is out of date as soon as someone types another value.
    return [] if has_value else decode(component.all("symbol"), kind, table)[:1]


def in_cells(
    component: Component, meaning: str, kind: Kind, table: Circuit | None
) -> list[Decoded]:
    """The part numbers in fields that are not meant for one. A remark may be about another part."""
    return [
        number
        for text in component.all(meaning)
        # A column of unknown meaning counts only where it holds little more than a maker's name.
        if len(text) > 6 and (meaning == "description" or text.count(" ") < 3)
        for number in decode([text], kind, table)
        if not is_remark(text)
    ]


def other_part(
    component: Component, kind: Kind, table: Circuit | None, found: list[Decoded], has_value: bool
) -> Conflicts:
    """A conflict if the part number orders another kind of part than the value names."""
    number = component.first("mpn") or ("" if has_value else component.value)
    if not number or decode([number], kind, table):
        return ()
    label = _NOUNS.get(kind, "a diode") if number == component.label else quoted(component.label)
    start = f"is listed as {label}, but its part number {number} is"
    if (its_kind := part_numbers.kind_of(number)) and its_kind not in _part_kinds(kind):
        return (("error", f"{start} {_OWNERS[its_kind]}"),)
    if kind == "rectifier" and found and found[0].in_datasheet:
        return (("note", f"{start} another, whose ratings are not known"),)
    return ()


def not_understood(
    component: Component, kind: Kind, table: Circuit | None, found: list[Decoded]
) -> str:
    """The part number, or the codes in it, that gave no figure. `TBD` or `-` is no part number."""
    for text in component.all("mpn"):
        if any(map(str.isdigit, text)) and not decode([text], kind, table):
            return f"its part number {quoted(text)}"
    for number in found:
        if number.unknown:
            return f"the {listed(number.unknown, 'and')} in its part number {number.number}"
    return ""


def is_like_a_number(text: str) -> bool:
    return bool(re.match(_LIKE_A_NUMBER, text))


def unknown_number(component: Component) -> str:
    """The first field that looks like a part number, unless a value was typed in its place."""
    if component.value[:1].isdigit() and not is_like_a_number(component.value):
        return ""
    for text in component.all("mpn", *VALUE_FIELDS, "order"):
        if text != component.ref and "${" not in text and re.search(_LIKE_A_NUMBER, text):
            return text
    return ""


def case(component: Component, number: Decoded | None) -> tuple[str | None, Conflicts]:
    """A capacitor's size. The part number outranks the footprint, which outranks the words."""
    named = [(size, text) for text in component.all("footprint") if (size := _size(text))]
    if number and number.case:
        size, source = number.case, f"its part number {number.number}"
    elif named:
        size, source = named[0][0], quoted(named[0][1])
    else:
        texts = component.all(*VALUE_FIELDS, "description")
        return next(filter(None, map(cases.in_prose, texts)), None), ()
    for other, text in named:
        if other != size:
            message = f"has the {other} package {quoted(text)}, but {source} is size {size}"
            return size, (("warning", message),)
    return size, ()


def _size(footprint: str) -> str | None:
    # A footprint may be named after a part number, in which 0603 may be metric.
    found = part_numbers.decode(footprint, "capacitor")
    return found[0].case if found else cases.in_name(footprint)
