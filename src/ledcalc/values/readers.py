"""Readers: from whatever a flag, a TOML key or a Python caller gives, to a checked value."""

import math
import numbers
import re
from collections.abc import Sequence
from typing import NamedTuple, TypeVar

from ledcalc.errors import InputError, quoted, unknown
from ledcalc.values import notation, units
from ledcalc.values.units import Unit, plain, show, significant

Word = TypeVar("Word", bound=str)
_DASHED = r"(-?[0-9][\w.,°]*(?<![eE])) ?(?:[-–~:]|to) ?([-+]?[0-9][\w.,° ]*)"


class Span(NamedTuple):
    """A range of values. A single value has equal ends."""

    low: float
    high: float

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def ends(self) -> tuple[float, ...]:
        return (self.low,) if self.low == self.high else (self.low, self.high)

    def at(self, fraction: float) -> float:
        return self.low + (self.high - self.low) * fraction


class Measure(NamedTuple):
    """A kind of value. It is read, bounded and returned in `unit` times 10**exponent."""

    unit: Unit
    least: float
    most: float
    exponent: int = 0

    def read(self, raw: object) -> float:
        # Output has six digits; rounding here makes a design read back exactly as it was used.
        value = significant(self._number(raw))
        if not self.least <= value <= self.most:
            raise InputError(self._implausible(raw, value))
        return value

    def read_span(self, raw: object) -> Span:
        ends: Sequence[object] = (raw, raw)
        if isinstance(raw, str) and ".." in raw:
            ends = split_range(raw)
        elif isinstance(raw, list | tuple):
            ends = raw
        elif isinstance(raw, str) and (dashed := re.fullmatch(_DASHED, raw[:80].strip())):
            raise InputError(f"a range has two dots; write {dashed[1]}..{dashed[2]}")
        if len(ends) != 2:
            raise InputError(f"{quoted(raw)} is not a range; give two ends, as in 3.0..4.2")
        low, high = (self.read(end) for end in ends)
        if low > high:
            raise InputError(f"the range runs backwards; write {plain(high, 6)}..{plain(low, 6)}")
        return Span(low, high)

    def show(self, value: float) -> str:
        return show(value * 10.0**self.exponent, self.unit, 6)

    def _number(self, raw: object) -> float:
        scale = 10.0**-self.exponent
        if isinstance(raw, str):
            if self.unit is units.PERCENT:
                raw = raw.strip().removeprefix("±").removeprefix("+/-")
            return notation.parse(raw, self.unit, self.exponent) * scale
        if hasattr(raw, "magnitude"):
            from ledcalc.values.quantities import magnitude

            value = magnitude(raw, self.unit) * scale
        elif isinstance(raw, numbers.Real) and not isinstance(raw, bool):
            too_long = isinstance(raw, int) and raw.bit_length() > 1000
            value = math.inf if too_long else float(raw)
        else:
            raise InputError(f"{quoted(raw)} is not {self.unit.noun}; give one value")
        if not math.isfinite(value):
            raise InputError(f"{quoted(raw)} is not a finite number")
        return value

    def _implausible(self, raw: object, value: float) -> str:
        allowed = f"{self.show(self.least)} to {self.show(self.most)}"
        message = f"{quoted(raw)} is {self.show(value)}, outside the plausible {allowed}"
        # A forgotten prefix is a factor of a thousand or a million; m for M is a billion.
        slips = (1e3, 1e-3, 1e-6, 1e6, 1e-9, 1e9) if self.unit.prefixed and value > 0 else ()
        for slip in slips:
            likely = significant(value * slip)
            # Millihenries and millifarads are plausible, but not what a bare number meant.
            if self.least <= likely <= self.most and not (slip == 1e-3 and self.most < 0.1):
                return f"{message}; did you mean {self.show(likely).replace(' ', '')}?"
        return message


def split_range(text: str) -> list[str]:
    ends = [end.strip() for end in text.split("..")]
    if len(ends) != 2 or not all(ends) or "..." in text:
        return []
    # In `32..104degF` the unit is meant for both ends. The V of `3V3` is too, harmlessly.
    if not notation.split(ends[0])[2]:
        ends[0] += notation.split(ends[1])[2]
    return ends


class Count(NamedTuple):
    """A whole number within bounds."""

    least: int
    most: int

    def read(self, raw: object) -> int:
        bounds = f"a whole number from {self.least:,} to {self.most:,}"
        try:
            value = Measure(units.NUMBER, self.least, self.most)._number(raw)
        except InputError:
            value = math.nan
        if not (self.least <= value <= self.most and value.is_integer()):
            raise InputError(f"{quoted(raw)} is not {bounds}")
        return int(value)


def read_choice(raw: object, choices: Sequence[Word], what: str = "choice") -> Word:
    for choice in choices:
        if isinstance(raw, str) and raw.strip().lower() == choice.lower():
            return choice
    raise InputError(unknown(what, raw, choices))


def read_switch(raw: object) -> bool:
    if isinstance(raw, bool):
        return raw
    return read_choice(raw, ("true", "false"), "setting") == "true"


class Level(NamedTuple):
    """A dimming level: a percentage of full scale, or a current in mA."""

    value: float
    is_percent: bool

    def fraction_of(self, full_ma: float) -> float:
        return self.value / (100 if self.is_percent else full_ma)

    def __str__(self) -> str:
        return plain(self.value, 6) + ("%" if self.is_percent else "mA")


PERCENTAGE = Measure(units.PERCENT, 0, 100)
_LEVEL_CURRENT = Measure(units.AMPERE, 0, 400, exponent=-3)


def read_level(raw: object) -> Level:
    if isinstance(raw, Level):
        return raw
    if hasattr(raw, "magnitude"):
        is_percent = bool(getattr(raw, "dimensionless", False))
    else:
        text = raw if isinstance(raw, str) else quoted(raw)[1:-1]
        if text.strip().lower() in ("off", "0", "0.0"):
            return Level(0.0, True)
        suffix = notation.split(text)[2].lower()
        if not suffix:
            raise InputError(f"{quoted(raw)} is ambiguous; write {text}% or {text}mA")
        is_percent = suffix in units.PERCENT.spellings
    return Level((PERCENTAGE if is_percent else _LEVEL_CURRENT).read(raw), is_percent)
