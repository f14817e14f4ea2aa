"""Finding the figures in free text, such as `4u7 X5R 25V` or `RES 3.74K OHM 1% 1/10W`.

One scan finds where each figure starts and ends, and which units it may have. `values.notation`
reads its number, and `stated` decides which figure is the value and which are ratings.
"""

import re
from functools import cache, lru_cache
from itertools import pairwise
from typing import NamedTuple

from ledcalc.errors import InputError
from ledcalc.values import notation
from ledcalc.values.units import AMPERE, FARAD, HENRY, NUMBER, OHM, PERCENT, VOLT, WATT, Unit

DECIMAL = r"(?:\d+(?:[.,]\d+)?|\.\d+)"
SIZE = r"(?:0?(?:201|402|603|805)|1206|1210|1812|2010|2512|1005|1608|2012|3216)"
RANGE_MARK = r" ?(?:~|-| to | bis ) ?"
VALUE_UNITS = (OHM, FARAD, HENRY)

_OHM = r"(?:ohms?|Ω|r)"
_WATT = r"w(?:att?s?)?"
# What may follow a number, and the units that the figure may then have. The first that fits counts.
_ENDINGS: dict[str, tuple[Unit, ...]] = {
    rf"(?:meg|[kmu])? ?{_OHM}": (OHM,),
    r"[pnu] ?f|(?-i:m)f": (FARAD,),
    r"[nu] ?h|(?-i:m)h": (HENRY,),
    r"k?(?:volts?|vdc|v)": (VOLT,),
    r"m?a": (AMPERE,),
    rf"m?{_WATT}": (WATT,),
    r"%": (PERCENT,),
    r"ppm(?:/°?[ck])?|[kmg]?hz|mm": (),
    r"meg|[km]": (OHM,),
    r"u": VALUE_UNITS,
    r"n": (FARAD, HENRY),
    r"p": (FARAD,),
}
# The same where a letter is the decimal point (IEC 60062), and for a fraction of a watt.
_WHOLE_FORMS: dict[str, tuple[Unit, ...]] = {
    rf"\d+[kmr]\d+(?!%)(?: ?{_OHM})?": (OHM,),
    r"\d+(?:p\d\d?f?|[nu]\d\d?f)": (FARAD,),
    r"\d+[nu]\d\d?h": (HENRY,),
    r"\d+[nu]\d\d?": (FARAD, HENRY),
    r"\d+v\d": (VOLT,),
    r"\d+a\d": (AMPERE,),
    rf"0w\d+|(?:1/(?:[2-58]|1[06]|20|32)|2/[35]|3/4) ?{_WATT}": (WATT,),
}
_UNITS_BY_GROUP = ((NUMBER,), *_WHOLE_FORMS.values(), *_ENDINGS.values())

_SPELLINGS = {
    "µ": "u", "μ": "u", "\u2126": "Ω", "％": "%", "мкФ": "uF", "мкГн": "uH", "нФ": "nF",
    "＠": "@", "～": "~", "…": "~", "–": "-", "—": "-", "−": "-", "〜": "~", "÷": "~",
    "пФ": "pF", "кОм": "kΩ", "МОм": "MΩ", "Ом": "Ω", "Μ": "u", "Âu": "u", "Î©": "Ω", "Вт": "W",
    "ком": "kΩ", "ом": "Ω", "欧姆": "Ω", "欧": "Ω",
    "¼": " 1/4", "½": " 1/2", "⅛": " 1/8",
}  # fmt: skip
_SETTING = rf"[+-]?{DECIMAL}(?: ?[a-zΩ°℃%]+\d?)?"
# How people write figures apart from the forms above. Each rule is tried only on a text that has
# one of its signs, since compiling a pattern is slow.
_RESPELLINGS = (
    # An underscore is the decimal point in `4_7uF` and `6_3V`, and elsewhere a space.
    (("_",), r"(?<![^\W_])(?<![.,-])(\d\d?)_((?:\d?[1-9]|0)[pnukmrΩ]|(?<!\d\d_)\dv)", r"\1.\2"),
    (("_",), "_", " "),
    # A test condition is dropped: `@3A`, `@ (1 A)`, `@Tj=25°C, IF=1A` or `0.5V at 1A`.
    (
        ("@", " at "),
        rf"(?:@|(?<=[\d m]V) at ) ?\(?(?:[a-z]+ ?= ?{_SETTING}"
        rf"(?:, ?(?:if|t[acj]|f) ?= ?{_SETTING})*|{_SETTING})",
        "@ ",
    ),
    (("..",), r"\.{2,3}", "~"),
    # In `0603,1uF` and `4k7,1%` the comma is no decimal mark.
    ((",",), rf"\b([rcl]?{SIZE}|\d+[a-z]\d+),", r"\1 "),
    # `4.7 kiloohm` and `10 microhenry` are cut to their symbols.
    (("milli",), r"milli[ -]?(?=ohm|henr|amp|watt)", "m"),
    (("kilo",), r"kilo[ -]?(?=ohm)", "k"),
    (("mega",), r"mega[ -]?(?=ohm)", "meg"),
    (("micro",), r"micro[ -]?(?=farad|henr|ohm)", "u"),
    (("farad", "henr"), r"(?:(n)ano|(p)ico|(?<=[um]))[ -]?(?:(f)arad|(h)enr[yi]e?)s?", r"\1\2\3\4"),
)
# Where figures run together: after the letter of the kind in `C1uF`, and after a whole unit in
# `22uF35V`, `100nF0603` or `10k1%`.
_JOINT = re.compile(
    r"(?<![\w-])(?:[rcl]|res|cap|ind)(?=(?!0\d)\d[\d.,]*(?:[pnukmr][\dfh]*|k?ohms?|k?Ω)(?:\b|[\d.]+v))"
    r"|(?:\d[pnu][fh]|ohm|[Ω%])(?=[\d.]+(?:v|m?[aw]|%)|(?:0[2468]0[1235]|1206)\b|x[5-8]r)"
    r"|\d[kr](?=\d%)|\d(?<!\b[23])[pnu](?=(?:6\.3|10|16|25|35|50|63|100)v)",  # 2u25V may be 2u2
    re.IGNORECASE,
)


class Figure(NamedTuple):
    text: str
    units: tuple[Unit, ...]  # NUMBER for a bare number; none for one of no use, such as `100ppm`
    before: str  # the text between the previous figure and this one

    def read(self, unit: Unit) -> float:
        """Return its amount in one of its units. An ambiguous one, as `1,500k`, is refused."""
        return _read(self.text, unit)

    def amount(self, unit: Unit) -> float | None:
        """Its amount, if it may be of this unit and can be read."""
        try:
            return _read(self.text, unit) if unit in self.units else None
        except InputError:
            return None


class Scan(NamedTuple):
    figures: tuple[Figure, ...]
    rest: str  # the text after the last figure
    joined: tuple[int, ...]  # the figures that a dash or the like joins to the one before


@lru_cache(maxsize=1024)
def scan(text: str) -> Scan:
    """Find the figures of a text. A test condition, such as `@ 1 kHz`, has none."""
    text = plain(text)
    figures, end = [], 0
    for match in _figure().finditer(text):
        units, before = _UNITS_BY_GROUP[match.lastindex or 0], text[end : match.start()]
        if units and units[0] in VALUE_UNITS and before.rstrip().endswith(("±", "+/-", "+-")):
            units = ()  # a tolerance, as in ±0.05pF
        figures.append(Figure(match[0], units, before))
        end = match.end()
    joined = (
        index
        for index, (_, figure) in enumerate(pairwise(figures), 1)
        if figure.before.strip().lower() in ("-", "~", "to", "bis")
    )
    return Scan(tuple(figures), text[end:], tuple(joined))


def plain(text: str) -> str:
    """The text in the usual spellings, with a bare `@` in place of each test condition."""
    for spelling, usual in () if text.isascii() else _SPELLINGS.items():
        text = text.replace(spelling, usual)
    lower = text.lower()
    for signs, pattern, usual in _RESPELLINGS:
        for sign in signs:
            if sign in lower:
                text = re.sub(pattern, usual, text, flags=re.IGNORECASE)
                break
    return _JOINT.sub(r"\g<0> ", text)


@cache
def _figure() -> re.Pattern[str]:
    whole, endings = ("|".join(f"({form})" for form in table) for table in (_WHOLE_FORMS, _ENDINGS))
    start = r"(?=[\d.])(?<![\w.])(?<!\d,)(?!0\d)"  # 0603 R is no resistance
    bare = rf"{DECIMAL}(?:e(?:[+-]?\d\d?)?)?(?!,\d)"
    return re.compile(rf"(?i){start}(?:{whole}|{DECIMAL} ?(?:{endings})|{bare})(?!\w|\.\d)")


@lru_cache(maxsize=1024)
def _read(figure: str, unit: Unit) -> float:
    if unit is WATT:
        figure = re.sub(r"(?i)at+s?$", "", re.sub(r"(?i)^0w(\d+)", r"0.\1w", figure))
        if fraction := re.match(r"(\d)/(\d+)", figure):
            return int(fraction[1]) / int(fraction[2])
    # A resistor's M and m differ. Elsewhere, capitals are only a tool's habit.
    return notation.parse(figure if unit is OHM else figure.lower(), unit)
