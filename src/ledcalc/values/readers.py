"""Readers: from whatever a flag, a TOML key or a Python caller gives, to a checked value."""

import math
from collections.abc import Sequence
from typing import NamedTuple, SupportsFloat, TypeGuard, TypeVar

from ledcalc.errors import InputError, quoted, unknown
from ledcalc.values import notation, ranges, units
from ledcalc.values.units import Unit, plain, show, significant

Word = TypeVar("Word", bound=str)


class Span(NamedTuple):
    """A range of values. A single value has equal ends."""

    low: float
    high: float

    @property
    def middle(self) -> float:
        # The ends of a swept key are one array, and a pass over it takes time.
        return self.low if self.low is self.high else (self.low + self.high) / 2

    @property
    def ends(self) -> tuple[float, ...]:
        return (self.low,) if self.low == self.high else (self.low, self.high)

    def at(self, fraction: float) -> float:
        if self.low is self.high and isinstance(fraction, float):
            return self.low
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
        if isinstance(raw, str) and ranges.is_range(raw):
            ends = self.split_range(raw)
        elif isinstance(raw, list | tuple):
            ends = raw
        elif isinstance(raw, str):
            ranges.refuse_dashes(raw)
        if len(ends) != 2:
            advice = f"give two ends, as in {self.example().span}"
            raise InputError(f"{quoted(raw)} is not a range; {advice}")
        try:
            low, high = (self.read(end) for end in ends)
        except InputError as error:
            if isinstance(raw, str) and ranges.has_tolerance(raw) and ".." not in raw:
                raise InputError(f"in {quoted(raw)}, the end {error.message}") from None
            raise
        if low > high:
            raise InputError(f"the range runs backwards; write {plain(high, 6)}..{plain(low, 6)}")
        return Span(low, high)

    def split_range(self, text: str) -> list[str]:
        """The two ends of a range, still as text. The list is empty if `text` is not a range."""
        try:
            return ranges.split_range(text, self.unit, self.exponent)
        except notation.NotAValueError as error:
            raise notation.NotAValueError(error.text, self.example().value) from None

    def example(self) -> units.Example:
        scale = 10.0**self.exponent
        return units.example(self.unit, self.least * scale, self.most * scale)

    def show(self, value: float) -> str:
        return show(value * 10.0**self.exponent, self.unit, 6)

    def _number(self, raw: object) -> float:
        scale = 10.0**-self.exponent
        if isinstance(raw, str):
            return self._parse(raw) * scale
        if hasattr(raw, "magnitude"):
            from ledcalc.values.quantities import magnitude

            value = magnitude(raw, self.unit) * scale
        elif is_real(raw):
            too_long = isinstance(raw, int) and raw.bit_length() > 1000
            value = math.inf if too_long else float(raw)
        else:
            advice = f"give one value, as in {self.example().value}"
            raise InputError(f"{quoted(raw)} is not {self.unit.noun}; {advice}")
        if not math.isfinite(value):
            raise InputError(f"{quoted(raw)} is not a finite number")
        return value

    def _parse(self, text: str) -> float:
        if self.unit is units.PERCENT:
            text = ranges.without_plus_minus(text)
        try:
            return notation.parse(text, self.unit, self.exponent)
        except notation.NotAValueError:
            example = self.example().value
            if ranges.is_range(text):
                message = f"{quoted(text)} is a range; give one value, as in {example}"
                raise InputError(message) from None
            raise notation.NotAValueError(text, example) from None

    def _implausible(self, raw: object, value: float) -> str:
        """Return the message for a value out of bounds, with the prefix that may be missing."""
        allowed = f"{self.show(self.least)} to {self.show(self.most)}"
        message = f"{quoted(raw)} is {self.show(value)}, outside the plausible {allowed}"
        # A missing prefix is a factor of a thousand or a million; m for M is a billion.
        factors = (1e3, 1e-3, 1e-6, 1e6, 1e-9, 1e9) if self.unit.prefixed and value > 0 else ()
        for factor in factors:
            likely = significant(value * factor)
            # Millihenries and millifarads are plausible, but not what a bare number meant.
            if self.least <= likely <= self.most and not (factor == 1e-3 and self.most < 0.1):
                return f"{message}; did you mean {self.show(likely).replace(' ', '')}?"
        return message


def is_real(raw: object) -> TypeGuard[SupportsFloat]:
    import numbers

    return isinstance(raw, numbers.Real) and not isinstance(raw, bool)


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
    is_duty: bool = False  # the percentage is the PWM's duty, whatever light that gives

    def __str__(self) -> str:
        unit = "%" if self.is_percent else "mA"
        return plain(self.value, 6) + unit + (_DUTY if self.is_duty else "")


def number_of(value: object) -> float:
    """Return the number in a key's value: a plain number, a level, or a range of equal ends."""
    number = value[0] if isinstance(value, Span | Level) else value
    assert isinstance(number, float | int)
    return number


_DUTY = " duty"

PERCENTAGE = Measure(units.PERCENT, 0, 100)
LEVEL_CURRENT = Measure(units.AMPERE, 0, 3000, exponent=-3)


def read_level(raw: object) -> Level:
    if isinstance(raw, Level):
        return raw
    if hasattr(raw, "magnitude"):
        is_percent = hasattr(raw, "dimensionless") and bool(raw.dimensionless)
    else:
        text = raw if isinstance(raw, str) else quoted(raw)[1:-1]
        if text.strip().lower() in ("off", "0", "0.0"):
            return Level(0.0, True)
        if text.endswith("%" + _DUTY):
            return Level(PERCENTAGE.read(text.removesuffix(_DUTY)), True, True)
        try:
            suffix = notation.split(text)[2].lower()
        except notation.NotAValueError:
            raise notation.NotAValueError(text, "50% or 5mA") from None
        if not suffix:
            raise InputError(f"{quoted(raw)} is ambiguous; write {text}% or {text}mA")
        is_percent = suffix in units.PERCENT.spellings
    return Level((PERCENTAGE if is_percent else LEVEL_CURRENT).read(raw), is_percent)
