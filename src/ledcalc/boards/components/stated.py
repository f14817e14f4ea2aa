"""Picking values and ratings out of free text, such as `4u7 X5R 25V` or `RES 3.74K OHM 1%`.

This only finds where a number starts and ends. `values.notation` then reads it.
"""

import re
from contextlib import suppress
from functools import cache, lru_cache

from ledcalc.errors import InputError, quoted
from ledcalc.values import notation
from ledcalc.values.units import AMPERE, FARAD, HENRY, OHM, PERCENT, VOLT, Unit

_SPELLINGS = {
    "µ": "u", "μ": "u", "\u2126": "Ω", "％": "%", "мкФ": "uF", "мкГн": "uH", "нФ": "nF",
    "＠": "@", "～": "~", "…": "..", "–": "-", "—": "-", "−": "-", "〜": "~", "÷": "..",
    "пФ": "pF", "кОм": "kΩ", "МОм": "MΩ", "Ом": "Ω", "Μ": "u", "Âu": "u", "Î©": "Ω",
}  # fmt: skip
_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)"
_START, _END = r"(?<![\w.])(?<!\d,)(?!0\d)", r"(?!\w|\.\d)"  # 0603 R is no resistance
_OHM = r"(?:ohms?|Ω|r)"
_FORMS = {
    OHM: rf"\d+[kmr]\d+(?: ?{_OHM})?|{_NUMBER} ?(?:(?:meg|[kmu])(?: ?{_OHM})?|{_OHM})",
    FARAD: rf"\d+[pnu]\d{{1,2}}f?|{_NUMBER} ?(?:[pnu](?: ?f)?|(?-i:m)f)",
    HENRY: rf"\d+[nu]\d{{1,2}}h?|{_NUMBER} ?(?:[nu](?: ?h)?|(?-i:m)h)",
    VOLT: rf"\d+v\d|{_NUMBER} ?k?(?:volts?|vdc|v)",
    AMPERE: rf"\d+a\d|{_NUMBER} ?m?a",
    PERCENT: rf"{_NUMBER} ?%",
}
_SIZES = r"[rcl]?(?:0?(?:201|402|603|805)|1206|1210|1812|2010|2512|1005|1608|2012|3216)"
_ASIDES = rf"(?:\d+/)?{_NUMBER} ?(?:m?w(?:atts?)?|ppm(?:/°?[ck])?)|res|resistor|smd|smt"
_NO_VALUES = "|".join((_ASIDES, _FORMS[PERCENT], _FORMS[VOLT], _FORMS[AMPERE]))
_SPELLED_OHMS = rf"{_NUMBER} ?m? ?(?:ohms?|Ω)"
_SETTING = rf"[+-]?{_NUMBER}(?: ?[a-zΩ°℃%]+\d?)?"
# As in `@3A`, `@ (1 A)`, `@Tj=25°C, IF=1A` and `0.5V at 1A`.
_CONDITION = (
    rf"(?i)(?:@|(?<=[\d m]V) at ) ?\(?(?:[a-z]+ ?= ?{_SETTING}"
    rf"(?:, ?(?:if|t[acj]|f) ?= ?{_SETTING})*|{_SETTING})"
)
_RANGE_MARK = r" ?(?:\.{2,3}|~|-| to | bis ) ?"
# The halves of `3k 74`, `3 740R`, `2x 7k5` and `1.5/3k` are no values. \0 stands for the amount.
_SPLIT = (
    r"(?i)(?<![\w.])(?:\d{1,3} ?[ x×*']|(?<!-)\d\d?(?:\.\d+)? ?(?:/|or)) ?\0"
    r"|\0 ?[ ,x×*] ?\d{1,2}(?!\w)"
)
_DIELECTRIC = r"(?<![a-z])([xyz][5-8][p-v]|c[0o]g|np[0o]|tant(?:alum)?|electrolytic)(?![a-z])"
_USUAL = re.compile(r"([0-9][0-9.]*[kKMRpnu][0-9FH]*)(?: [0-9]+(?:\.[0-9]+)?(?:%|V|m?A)| X[57]R)*")
_MOST_WINDING_OHMS = 20  # a higher figure is a ferrite bead's impedance


def _plain(text: str) -> str:
    """The text in the usual spellings, with a bare `@` in place of each test condition."""
    text = text.replace("_", " ")
    for spelling, usual in () if text.isascii() else _SPELLINGS.items():
        text = text.replace(spelling, usual)
    if "@" in text or " at " in text:
        text = re.sub(_CONDITION, "@ ", text)
    if "V" in text or "v" in text:
        text = re.sub(r"(?i)(?<=\d[pnu]f)(?=[\d.]+v)", " ", text)  # 1uF10V
    # In `0603,1uF` and `X5R,16V` the comma is no decimal mark.
    return re.sub(rf"(?i)\b({_SIZES}|\d+[a-z]\d+),", r"\1 ", text) if "," in text else text


@cache
def _pattern(form: str) -> re.Pattern[str]:
    return re.compile(f"{_START}(?:{form}){_END}", re.IGNORECASE)


@lru_cache(maxsize=1024)
def _read(token: str, unit: Unit) -> float:
    # A resistor's M and m differ. Elsewhere, capitals are only a tool's habit.
    return notation.parse(token if unit is OHM else token.lower(), unit)


def _marked(text: str, unit: Unit) -> list[float]:
    found = []
    for token in _pattern(_FORMS[unit]).findall(text):
        with suppress(InputError):
            found.append(_read(token, unit))
    return list(dict.fromkeys(found))


def _take_ranges(text: str, unit: Unit) -> tuple[str, list[float]]:
    """The text without its ranges, such as `1.5k..3k` or `10-25V`, and the ends of those."""
    ends: list[float] = []

    def take(match: re.Match[str]) -> str:
        found = _range_ends(match[1], match[2].strip(), match[3], unit)
        ends.extend(found)
        return ";" if found else match[0]

    if re.search(rf"(?i)\d ?[a-zΩ%]{{0,5}}{_RANGE_MARK}\.?\d", text):
        # The 23 of SOT-23-30V belongs to the word before it.
        end = rf"{_FORMS[unit]}|{_NUMBER}"
        form = rf"({_FORMS[unit]}|(?<!\w-){_NUMBER})({_RANGE_MARK})(?!0\d)({end})"
        text = _pattern(form).sub(take, text)
    return text, ends


def _range_ends(low: str, mark: str, high: str, unit: Unit) -> list[float]:
    """Empty if the two figures are no range. A dash also joins a value to a size or a code."""
    first, last = _marked(low, unit), _marked(high, unit)
    if not last:
        # The 3000 of `1.5k-3000` is an end, and the 1206 of `1k5-1206` is not.
        is_end = first and (bare(high) or 0) > first[0] >= 1 and not re.fullmatch(_SIZES, high)
        return first if mark != "-" or (is_end and unit is OHM) else []
    if first:
        return first + last if first != last else []
    number = bare(low) or 0.0
    if mark != "-" or not re.fullmatch(_SIZES, low):
        # The first figure shares the prefix of the second, as in 4.7-10uH, or has none: 470-1k.
        digits = bare(re.sub(r"[^\d.,].*", "", high)) or 0.0
        if number < digits:
            return [last[0] * number / digits, *last]
        if number < last[0] or mark != "-":
            return [number, *last]
    return []


def amounts(text: str, unit: Unit) -> list[float]:
    """The different amounts with a prefix or a symbol of `unit`, outside ranges and conditions."""
    return _marked(_take_ranges(_plain(text), unit)[0], unit)


def ratings(text: str, unit: Unit, floor: float = 0.0) -> list[float]:
    """The amounts from `floor` up. The ends of a range count only if there is no other amount."""
    if not text.isascii():
        # Chinese and Japanese put no space around a figure. Russian has its own sign for volts.
        text = re.sub(r"(?<=\d) ?В\b", "V", re.sub("[\u3040-\u9fff]", " ", text))
    rest, ends = _take_ranges(_plain(text), unit)
    return [n for n in _marked(rest, unit) if n >= floor] or [n for n in ends if n >= floor]


def in_column(text: str, unit: Unit) -> list[float]:
    """The ratings in a cell whose column gives the unit, such as `16`, `25V 10V` or `16/25V`."""
    pieces = re.split(rf"[/;|@]|, | or | (?=\d)|{_RANGE_MARK}", _plain(text))
    numbers = (bare(piece.strip()) for piece in pieces if not re.match(r" ?0\d", piece))
    return ratings(text, unit) + [number for number in numbers if number]


def bare(text: str) -> float | None:
    """A cell that is only a number, whose column gives the unit."""
    number = re.fullmatch(rf"(?:±|\+/?-)? ?({_NUMBER})", text)
    return float(number[1].replace(",", ".")) if number else None


def value(text: str, unit: Unit) -> float | None:
    """The one value that a value field states; None if it has none, an InputError if in doubt."""
    if (usual := _USUAL.fullmatch(text)) and _pattern(_FORMS[unit]).fullmatch(usual[1]):
        return _read(usual[1], unit)  # most values are this simple, and the rest is slow
    rest, _ = _take_ranges(_plain(text).replace("@", ";"), VOLT)
    if "%" in rest:
        rest, _ = _take_ranges(rest, PERCENT)
    rest = _pattern(_NO_VALUES).sub(";", rest)
    if unit is HENRY:
        rest = _pattern(_SPELLED_OHMS).sub(";", rest)
    marked = _pattern(_FORMS[unit])
    if alone := marked.fullmatch(rest.rstrip("; /")):
        return _read(alone[0], unit)
    # `>1k5` is a range with one end. A capacitor or an inductor may well be given by its minimum.
    if _take_ranges(rest, unit)[1] or (unit is OHM and re.match(r"[<>≤≥]=? ?\d", rest)):
        raise InputError(f"{quoted(text)} is a range, not one value")
    values = {_read(token, unit) for token in marked.findall(rest)}
    unsized = re.sub(rf"(?i)(?<![\w.,]){_SIZES}{_END}(?! ?(?:{_OHM}|[kmunp]f?)\b)", ";", rest)
    if len(values) > 1 or re.search(_SPLIT, marked.sub("\0", unsized)):
        raise InputError(f"{quoted(text)} is not one value")
    if values:
        return values.pop()
    # 1210 alone is a resistance; beside another number it is the size.
    for remainder in (unsized, rest):
        word = re.sub(r"\+/-|[;±()/ ]+|,(?!\d)", " ", remainder).strip()
        if re.fullmatch(rf"(?!0\d){_NUMBER}(?:[eE][+-]?\d\d?|E)?|R(?!{_SIZES}$)\d{{1,3}}", word):
            return _unmarked(word, unit, text)
    return None


def _unmarked(word: str, unit: Unit, text: str) -> float:
    if unit is OHM:
        return notation.parse(word.removesuffix("E"), unit)  # 562E is a European 562R
    # A spreadsheet's 1E-06 is in farads. 0.1 or 104 could be in any unit, or a marking.
    if word[0] != "R" and word[-1] != "E" and 0 < (number := notation.parse(word, unit)) < 1e-4:
        return number
    raise InputError(f"{quoted(text)} has no unit")


def saturation(text: str) -> float | None:
    """A current that the text itself calls the saturation current; of two, the lower."""
    if "sat" not in text.lower():
        return None
    current = f"((?:{_FORMS[AMPERE]})(?: ?[/~-] ?(?:{_FORMS[AMPERE]})(?! ?\\(?i?r))?){_END}"
    text = _plain(text)
    after = re.search(rf"(?i)sat[a-z]*\W{{0,3}}(?:current\W{{0,3}})?{current}", text)
    before = re.search(rf"(?i){_START}{current} ?\(?i?sat", text)
    # In `1A sat 2A rms`, each name follows its figure.
    is_other = after and re.match(r"(?i) ?\(?i?(?:rms|rated|dc|r\b)", text[after.end() :])
    named = (before or after) if is_other else (after or before)
    return min(ratings(named[1], AMPERE), default=None) if named else None


def winding_ohms(text: str) -> float | None:
    """An inductor's highest stated resistance. It must say ohms, as 6R8 is an inductance."""
    tokens = _pattern(_SPELLED_OHMS).findall(_plain(text))
    ohms = (found for token in tokens for found in amounts(token.replace("M", "m"), OHM))
    return max((found for found in ohms if found < _MOST_WINDING_OHMS), default=None)


def dielectrics(text: str) -> list[str]:
    return [
        name.upper().replace("O", "0") if len(name) == 3 else re.sub("tant$", "tantalum", name)
        for name in re.findall(_DIELECTRIC, text.lower())
    ]
