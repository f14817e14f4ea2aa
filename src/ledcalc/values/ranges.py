"""The ways to write a range: `3.0..4.2`, `5V±5%` and `3.3V+-0.1V`."""

import re

from ledcalc.errors import InputError, quoted
from ledcalc.values import notation, units
from ledcalc.values.units import Unit

# These are compiled on first use, since most commands are given no range.
_PLUS_MINUS = r"±|\+ ?/? ?[-−]"
_DASHED = r"(-?[0-9][\w.,°]*(?<![eE])) ?(?:[-–~:]|to) ?([-+]?[0-9][\w.,° ]*)"


def is_range(text: str) -> bool:
    return ".." in text or has_tolerance(text)


def has_tolerance(text: str) -> bool:
    return ("±" in text or "+" in text) and re.search(_PLUS_MINUS, text) is not None


def without_plus_minus(text: str) -> str:
    """Return `1%` for `±1%`, where the value is itself a tolerance."""
    return re.sub(rf"^\s*(?:{_PLUS_MINUS})", "", text) if has_tolerance(text) else text


def without_tolerance(text: str) -> str:
    """Return `5V` for `5V±5%`."""
    return re.split(_PLUS_MINUS, text)[0]


def refuse_dashes(text: str) -> None:
    """Refuse a range that is written as `3-4.2` or `3 to 4.2`, and show the right form."""
    if dashed := re.fullmatch(_DASHED, text[: notation.MAX_LENGTH].strip()):
        raise InputError(f"a range has two dots; write {dashed[1]}..{dashed[2]}")


def split_range(text: str, unit: Unit, bare_exponent: int = 0) -> list[str]:
    """The two ends of a range, still as text. The list is empty if `text` is not a range."""
    if ".." not in text:
        parts = [part.strip() for part in re.split(_PLUS_MINUS, text)]
        if len(parts) != 2 or not all(parts):
            return []
        return _around(parts[0], parts[1], unit, bare_exponent)
    ends = [end.strip() for end in text.split("..")]
    if len(ends) != 2 or not all(ends) or "..." in text:
        return []
    # In `32..104degF` the unit is meant for both ends. The V of `3V3` is too, harmlessly.
    if not notation.split(ends[0])[2]:
        ends[0] += notation.split(ends[1])[2]
    return ends


def _around(centre: str, tolerance: str, unit: Unit, bare_exponent: int) -> list[str]:
    """The ends of `centre±tolerance`, in the unit that the centre is written in."""
    middle, suffix = _number_and_suffix(centre)
    spread, spread_suffix = _number_and_suffix(tolerance)
    if spread < 0:
        raise InputError(f"the tolerance {quoted(tolerance)} is negative; leave out its sign")
    is_percent = spread_suffix.lower() in units.PERCENT.spellings
    if unit is units.PERCENT or suffix.lower() in units.PERCENT.spellings:
        # `50%±10%` is 40% to 60%.
        notation.parse(tolerance, units.PERCENT)
        suffix = suffix or spread_suffix
    elif is_percent:
        notation.parse(centre, unit)  # so that an error quotes what was typed
        spread *= abs(middle) / 100
    else:
        spread_suffix = spread_suffix or suffix
        scale = _step(tolerance, spread_suffix, unit, bare_exponent)
        # `77±9F` is in Fahrenheit, but `25±5K` is in Celsius and `3.3±100mV` is in volts.
        if not suffix and unit is units.CELSIUS and scale < 0.9:
            suffix = spread_suffix
        spread *= scale / _step(centre, suffix, unit, bare_exponent)
    return [f"{end:.12g}{suffix}" for end in (middle - spread, middle + spread)]


def _number_and_suffix(text: str) -> tuple[float, str]:
    digits, exponent, suffix = notation.split(text)
    return float(f"{digits}e{exponent}"), suffix


def _step(text: str, suffix: str, unit: Unit, bare_exponent: int) -> float:
    """The size of 1 `suffix` as a difference, which for a temperature is not its value."""
    notation.parse(text, unit)  # so that an error quotes what was typed
    zero, first = (notation.parse(f"{number}{suffix}", unit, bare_exponent) for number in (0, 1))
    return first - zero
