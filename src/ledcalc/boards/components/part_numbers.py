"""What a maker's part number says about the part."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ledcalc.parts.records import Boost

TOLERANCE_CODES = {"B": 0.1, "C": 0.25, "D": 0.5, "F": 1.0, "G": 2.0, "J": 5.0, "K": 10.0}

_START = r"(?<![A-Z0-9])"
_LONG_WORD = re.compile(r"[A-Z0-9-]{9}")
_LETTERED = r"\d{1,3}[RKM]\d{0,3}"
_RESISTORS = (
    # Yageo: size, tolerance, packing, temperature coefficient or a dash, reel, value.
    rf"(?:RC|RT|AC)\d{{4}}(?P<tol>[BCDFGJ])[RKS][-A-E]?(?:07|10|13|7W|7D)(?P<value>{_LETTERED})[LP]?",
    # Vishay: size, four characters of value, tolerance (Z for a jumper), coefficient, packing.
    r"(?:CRCW|TNPW)\d{4}-?(?P<value>(?=\d*[RKM])[\dRKM]{4}|0000)(?P<tol>[BDFJZ])[A-Z0][A-Z0-9-]*",
    # Panasonic: size and series, tolerance, two or three figures and their zeros, packing.
    r"ERJ-?[0-9A-Z]{2,4}?(?P<tol>[BDFGJ])(?P<value>\d{3,4}|\d{0,2}R\d{1,3})[A-Z]?",
    r"ERJ-?[0-9A-Z]{2,4}?(?P<value>0R00)[A-Z]?",
    # Uniroyal: size, power, tolerance, three figures and a multiplier (J is 0.1), packing.
    r"\d{4}W[0-9A-Z](?P<tol>[BDFGJ])(?P<value>\d{3}[0-6JKL])T[0-9A-Z]{2}",
)
_CAPACITORS = (
    # Murata, TDK, Samsung and Yageo.
    r"G(?:RM|CM|RT|RJ)\w{3}(?P<type>[5A-Z][0-9C])(?P<volts>[0-2Y][A-Z])(?P<value>\d{3})[FGJKMZ]\w*",
    r"(?:C\d{4}|CGA\w{3})(?P<type>[XYC]\d[A-Z])(?P<volts>[0-2][A-Z])(?P<value>\d{3})[FGJKMZ]\w*",
    r"CL\d\d(?P<type>[A-Z])(?P<value>\d{3})[FGJKMZ](?P<volts>[A-Z])\w*",
    r"CC\d{4}[FGJKMZ][A-Z](?P<type>[XY]\d[A-Z]|NPO)(?P<volts>\d)B[BN](?P<value>\d{3})",
)
# The datasheet's families, in which 470 is 47 µH. In others it may be 470 nH, or a size.
_INDUCTORS = (r"(?:ELJ-?EA|LQH3(?:2CN|C)|LB2016[BT]|(?:CMD4D06|CLQ4D10)(?:NP)?-)([1-9]\d[0-2])\w*",)
_VOLTAGE_CODES = {
    4.0: "0G R 4", 6.3: "0J Q 5", 10.0: "1A P 6", 16.0: "1C O 7", 25.0: "1E A 8",
    35.0: "1V YA L", 50.0: "1H B 9", 100.0: "2A C 0",
}  # fmt: skip
_DIELECTRIC_CODES = {
    "C0G": "C0G 5C C NPO", "X5R": "X5R R6 A", "X7R": "X7R R7 B", "X6S": "X6S C8 X",
    "X7S": "X7S C7", "Y5V": "Y5V F5 F",
}  # fmt: skip
_VOLTS = {code: volts for volts, codes in _VOLTAGE_CODES.items() for code in codes.split()}
_TYPES = {code: name for name, codes in _DIELECTRIC_CODES.items() for code in codes.split()}


class Decoded(NamedTuple):
    number: str
    value: float | None = None
    tolerance: float | None = None
    volts: float | None = None
    amperes: float | None = None
    dielectric: str | None = None
    dcr: float | None = None


@cache
def _compiled(form: str) -> re.Pattern[str]:
    return re.compile(f"{_START}{form}(?![A-Z0-9])", re.ASCII)


def _matches(forms: tuple[str, ...], text: str) -> Iterator[re.Match[str]]:
    text = text.upper()
    if _LONG_WORD.search(text):  # most texts are plain values
        for form in forms:
            yield from _compiled(form).finditer(text)


def _coded(code: str, exponent: int = 0) -> float:
    """`3K74`, or figures and then a count of zeros, as in `3741`."""
    if letter := re.fullmatch(r"(\d*)([RKM])(\d*)", code):
        return float(f"0{letter[1]}.{letter[3]}e{'RKM'.index(letter[2]) * 3}")
    return float(f"{code[:-1]}e{int(code[-1]) + exponent}")


def resistors(text: str) -> list[Decoded]:
    found = []
    for match in _matches(_RESISTORS, text):
        code = match["value"]
        small = match[0][0].isdigit() and code[-1] in "JKL"  # Uniroyal's K is no kilo
        ohms = _coded(code[:-1] + "0", -1 - "JKL".index(code[-1])) if small else _coded(code)
        tolerance = TOLERANCE_CODES.get(match.groupdict().get("tol", "")) if ohms else None
        found.append(Decoded(match[0], ohms, tolerance))
    return found


def capacitors(text: str) -> list[Decoded]:
    return [
        Decoded(
            match[0],
            _coded(match["value"], -12),
            volts=_VOLTS.get(match["volts"]),
            dielectric=_TYPES.get(match["type"]),
        )
        for match in _matches(_CAPACITORS, text)
    ]


def _names(name: str, text: str) -> bool:
    """Whether `text` holds the name, with or without dashes, Sumida's NP or a packing suffix."""
    if name[:2].upper() not in text.upper():
        return False
    spelled = "-?".join(map(re.escape, name.upper())).replace(r"-?\--?", "(?:NP)?-?")
    return bool(re.search(rf"{_START}{spelled}(?!\d)", text.upper()))


def inductors(text: str, boost: Boost) -> list[Decoded]:
    """The datasheet's own; else any whose number holds a code such as 6R8, for 6.8 µH."""
    known = [
        Decoded(row.name, row.inductance, dcr=row.dcr)
        for row in boost.inductors
        if any(_names(name, text) for name in (row.name, *row.aliases))
    ]
    if known:
        return known
    coded = re.fullmatch(r"(?:[\w-]*[A-Z-])?([1-9])R([0-9])(?:[A-Z][\w=-]*)?", text[:40].upper())
    if coded:
        return [Decoded(text, float(f"{coded[1]}.{coded[2]}e-6"))]
    return [Decoded(one[0], _coded(one[1], -6)) for one in _matches(_INDUCTORS, text)]


def diodes(text: str, boost: Boost) -> list[Decoded]:
    return [
        Decoded(row.name, volts=row.voltage, amperes=row.current)
        for row in boost.diodes
        if _names(row.name, text)
    ]


def zener_volts(text: str) -> float | None:
    """The voltage in a name such as BZX84C24 or MM3Z5V1."""
    name = re.search(r"(?:BZ[XTV]\d{2,3}-?[ABC]|MM[35]Z)(\d\d?)(?:V(\d))?(?!\d)", text.upper())
    return float(f"{name[1]}.{name[2] or 0}") if name else None
