"""What a maker's part number says about the part. `part_formats` has the table of formats."""

import re
from collections.abc import Callable, Iterator
from functools import cache, lru_cache
from typing import NamedTuple, TypeVar

from ledcalc.boards.components import cases, inductor_codes
from ledcalc.boards.components.part_codes import TOLERANCES
from ledcalc.boards.components.part_formats import FORMATS, Format, PartKind, TvsVolts
from ledcalc.parts.circuit import Circuit

T = TypeVar("T")

_START = r"(?<![A-Z0-9])"
# Where a part number may start: a word, or a part of one after a dash, that has a digit in it.
_CANDIDATE = re.compile(rf"{_START}(?=[A-Z-]{{0,8}}[0-9])(?=([A-Z0-9][A-Z0-9.-]{{3,}}))")
_OPEN_ENDED = (
    r"\bSERIES?\b|FAMILY|GENERIC|系列|XXX|\dXX|[*?…]|\.\.\.|^[RCL]?(?:0[2468]0[1235]|1206)$"
)
_SHORTEST = {"resistor": 8, "capacitor": 6, "inductor": 6, "rectifier": 4, "zener": 4, "bead": 8}


class Decoded(NamedTuple):
    number: str
    value: float | None = None
    tolerance: float | None = None
    volts: float | None = None
    amperes: float | None = None
    dielectric: str | None = None
    dcr: float | None = None
    case: str | None = None
    unknown: tuple[str, ...] = ()  # the codes that gave no figure, as in "voltage code 3Z"
    in_datasheet: bool = False  # the driver's datasheet lists this part
    tvs: TvsVolts | None = None  # which of a TVS diode's voltages `volts` is
    two_way: bool = False


def decode(text: str, kind: PartKind, table: Circuit | None = None) -> list[Decoded]:
    """The part numbers of this kind in `text`. `table` lists inductors and diodes by name."""
    found = (_in_datasheet(text, kind, table) if table else []) or [
        decoded for its_kind, decoded in _by_format(text) if its_kind == kind
    ]
    if kind == "inductor" and not found and not _by_format(text):
        return [Decoded(word, value) for word, value in inductor_codes.find(text)]
    return found


def kind_of(text: str) -> PartKind | None:
    """The kind of part that the first part number in `text` orders, if its format is known."""
    if found := _by_format(text):
        return found[0][0]
    return "inductor" if inductor_codes.is_inductor_series(text) else None


def is_series(text: str) -> bool:
    """Whether a text names a series or a size, and so does not order one part."""
    name = text.upper()
    if _by_format(text) or inductor_codes.find(text):
        return False
    if re.search(_OPEN_ENDED, name):
        return True
    # The start of a known format. A short series needs its size, or RC0042 would count.
    start = re.fullmatch(r"([A-Z]+)-?(\d[A-Z\d-]{0,8})", name)
    if not start:
        return False
    is_known = any(start[1] in series for series, _ in _by_initial().get(name[0], ()))
    is_sized = len(start[1]) > 2 or start[2][:4] in cases.IMPERIAL
    return (is_known and is_sized) or inductor_codes.is_inductor_series(name)


@cache
def _by_initial() -> dict[str, list[tuple[tuple[str, ...], int]]]:
    """For each first character, the series that start with it and their rows in the table."""
    index: dict[str, list[tuple[tuple[str, ...], int]]] = {}
    for row, form in enumerate(FORMATS):
        series = tuple(form.series.split())
        for initial in {name[0] for name in series}:
            index.setdefault(initial, []).append((series, row))
    return index


@cache
def _compiled(row: int) -> re.Pattern[str]:
    form = FORMATS[row]
    series = form.series.replace(" ", "|")
    return re.compile(f"(?P<series>{series}){form.rest}(?![A-Z0-9])", re.ASCII)


def _matches(text: str) -> Iterator[tuple[Format, re.Match[str]]]:
    """Yield each part number in a text, with its format.

    Compiling is slow, so a format is tried only on a word that starts with its series.
    """
    end = 0
    for candidate in _CANDIDATE.finditer(text):
        word, start = candidate[1], candidate.start()
        for series, row in _by_initial().get(word[0], ()) if start >= end else ():
            form = FORMATS[row]
            fits = word.startswith(series) and len(word) >= _SHORTEST[form.kind]
            if fits and (match := _compiled(row).match(text, start)):
                yield form, match
                end = match.end()
                break


@lru_cache(maxsize=1024)
def _by_format(text: str) -> tuple[tuple[PartKind, Decoded], ...]:
    return tuple((form.kind, _read(form, match)) for form, match in _matches(text.upper()))


def _read(form: Format, match: re.Match[str]) -> Decoded:
    groups, unknown = match.groupdict(), []

    def read(group: str, noun: str, reader: Callable[[str], T | None] | None) -> T | None:
        if reader is None:
            return None
        code = groups.get(group, match["series"])
        if (meaning := reader(code)) is None:
            unknown.append(f"{noun} code {code}")
        return meaning

    value = read("value", "value", form.value)
    # A 0 Ω link has no tolerance.
    tolerances = TOLERANCES.get if value and "tolerance" in groups else None
    return Decoded(
        match[0],
        value,
        tolerance=read("tolerance", "tolerance", tolerances),
        volts=read("volts", "voltage", form.volts),
        amperes=read("amperes", "current", form.amperes),
        dielectric=read(
            "dielectric", "dielectric", form.dielectric.get if form.dielectric else None
        ),
        case=read("case", "size", form.case.get if form.case else None),
        unknown=tuple(unknown),
        tvs=form.tvs,
        two_way=bool(groups.get("two_way")),
    )


def _in_datasheet(text: str, kind: PartKind, table: Circuit) -> list[Decoded]:
    if kind == "inductor":
        return [
            Decoded(row.name, row.inductance, dcr=row.dcr, in_datasheet=True)
            for row in table.inductors
            if any(_has_name(text, name) for name in (row.name, *row.aliases))
        ]
    return [
        Decoded(row.name, volts=row.voltage, amperes=row.current, in_datasheet=True)
        for row in (table.diodes if kind == "rectifier" else ())
        if _has_name(text, row.name)
    ]


def _has_name(text: str, name: str) -> bool:
    """Whether `text` holds the name, with or without dashes, Sumida's NP or a packing suffix."""
    if name[:2].upper() not in text.upper():
        return False
    spelled = "-?".join(map(re.escape, name.upper())).replace(r"-?\--?", "(?:NP)?-?")
    return bool(re.search(rf"{_START}{spelled}(?!\d)", text.upper()))
