"""Engineering notation: `3.74k`, `3K74`, `4,7 µF`, `77degF`.

The usual forms are read here. pint is slow to load and misreads several of them, so it sees only
a unit word that these rules do not know.
"""

import math
import re

from ledcalc.errors import InputError, quoted
from ledcalc.values import units
from ledcalc.values.units import Unit

MAX_LENGTH = 80

_EXPONENTS = {"": 0, "p": -12, "n": -9, "u": -6, "μ": -6, "k": 3, "meg": 6, "g": 9}
_NUMBER = re.compile(r"([+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+))(?:[eE]([+-]?[0-9]{1,3}))?(.*)")
# IEC 60062: the prefix or the unit stands for the decimal point.
_INFIX = r"(?i)([0-9]*)([pnuμmkgrva]|meg)([0-9]+)(.*)"
_TO_CELSIUS = {"f": (-32, 5 / 9), "k": (-273.15, 1.0)}
_ELECTRICAL = (units.VOLT, units.AMPERE, units.OHM, units.HENRY, units.FARAD, units.HERTZ)


class NotAValueError(InputError):
    """Text that is no number with a unit.

    A reader that knows the value's unit raises this again, with an example in that unit.
    """

    def __init__(self, text: str, example: str | None = None) -> None:
        advice = f", as in {example}" if example else ""
        super().__init__(f"{quoted(text)} is not a value; write one number and its unit{advice}")
        self.text = text


def split(text: str) -> tuple[str, int, str]:
    """The digits of a value, its power of ten, and its suffix (empty for a bare number)."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"{quoted(text)} is over the limit of {MAX_LENGTH} characters")
    clean = (text if text.isascii() else _normalised(text)).strip()
    # The infix pattern is slow to compile, so it is tried only when the usual form does not fit.
    parts = _number_parts(clean) or _number_parts(_without_infix(clean))
    if not parts:
        raise NotAValueError(text)
    digits, exponent, suffix = parts
    if "," in digits and re.fullmatch(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}", digits):
        whole, decimal = (digits.replace(",", mark) + suffix for mark in ("", "."))
        raise InputError(f"{quoted(text)} is ambiguous; write {whole} or {decimal}")
    return digits.replace(",", "."), int(exponent or 0), suffix.strip(" _")


def _number_parts(text: str) -> tuple[str, ...] | None:
    match = _NUMBER.fullmatch(text)
    return match.groups() if match and not any(map(str.isdigit, match[3])) else None


def _without_infix(text: str) -> str:
    """Return `3.74k` for `3k74`, and any other text as it is."""
    infix = re.fullmatch(_INFIX, text)
    if not infix:
        return text
    whole, letter, fraction, rest = infix.groups()
    rest = rest.strip(" _")
    if letter not in "Rr":
        return f"{whole}.{fraction}{letter}{rest}" if whole else text
    if rest and rest.lower() not in units.OHM.spellings:
        return text
    return f"{whole}.{fraction}{rest or letter}"


def _normalised(text: str) -> str:
    """Return the text with one form of Ω, µ, ° and the minus, and with plain spaces."""
    import unicodedata

    # It would also make digits of these, and 10³ would read as 103.
    if any(unicodedata.category(character) == "No" for character in text):
        raise NotAValueError(text)
    return unicodedata.normalize("NFKC", text.replace("º", "°")).replace("−", "-")


def parse(text: str, unit: Unit, bare_exponent: int = 0) -> float:
    """The value of `text` in `unit`. A bare number is multiplied by 10**bare_exponent."""
    try:
        digits, exponent, suffix = split(text)
    except NotAValueError:
        raise NotAValueError(text, units.example(unit).value) from None
    prefix = _prefix_exponent(suffix, unit) if suffix else bare_exponent
    if prefix is not None:
        value = float(f"{digits}e{exponent + prefix}")  # exact, where a product would not be
    else:
        value = _convert(float(f"{digits}e{exponent}"), suffix, unit, text)
    if not math.isfinite(value):
        raise InputError(f"{quoted(text)} is not a finite number")
    return value


def _prefix_exponent(suffix: str, unit: Unit) -> int | None:
    """The power of ten of a suffix made of a prefix, the unit or both; else None."""
    prefix = suffix.replace(" ", "")
    for spelling in unit.spellings:
        if prefix.lower().endswith(spelling):
            prefix = prefix[: -len(spelling)]
            break
    if prefix and not unit.prefixed:
        return None
    return {"m": -3, "M": 6}.get(prefix, _EXPONENTS.get(prefix.lower()))


def _convert(number: float, suffix: str, unit: Unit, text: str) -> float:
    """Convert from another temperature scale or a spelled-out unit, or refuse the suffix."""
    if unit is units.CELSIUS:
        scale = suffix.lower().replace(" ", "").removeprefix("deg").removeprefix("°")
        if scale in _TO_CELSIUS:
            offset, factor = _TO_CELSIUS[scale]
            return (number + offset) * factor
    wanted = f"{unit.noun}{f' in {unit.symbol}' if unit.symbol else ''}"
    for other in (*_ELECTRICAL, units.PERCENT):
        if suffix.lower().endswith(other.spellings) and _prefix_exponent(suffix, other) is not None:
            raise InputError(f"{quoted(text)} is {other.noun}; give {wanted}")
    if unit.pint_name and len(suffix) > 1 and suffix.replace("_", "").replace(" ", "").isalpha():
        from ledcalc.values.quantities import convert_word

        value = convert_word(number, suffix, unit.pint_name)
        if value is not None:
            return value
    raise InputError(f"the unit of {quoted(text)} does not fit; give {wanted}")
