"""The preferred numbers of IEC 60063."""

import math
from bisect import bisect_left, bisect_right
from functools import cache

TOLERANCE_PCT = {"E6": 20.0, "E12": 10.0, "E24": 5.0, "E48": 2.0, "E96": 1.0, "E192": 0.5}
NAMES = tuple(TOLERANCE_PCT)

# These predate the formula that gives the finer series.
_E24 = "10 11 12 13 15 16 18 20 22 24 27 30 33 36 39 43 47 51 56 62 68 75 82 91"
_SAME = 1e-9  # so that float noise cannot move a value off its own place in a series


@cache
def _mantissas(series: str) -> tuple[int, ...]:
    count = int(series[1:])
    if count <= 24:
        return tuple(10 * int(value) for value in _E24.split()[:: 24 // count])
    computed = (round(100 * 10 ** (step / count)) for step in range(count))
    return tuple(920 if value == 919 else value for value in computed)  # the standard's exception


def between(series: str, low: float, high: float) -> list[float]:
    """The values from `low` to `high`, ascending."""
    decades = range(math.floor(math.log10(low)) - 2, math.floor(math.log10(high * 1.01)) - 1)
    values = [float(f"{digits}e{decade}") for decade in decades for digits in _mantissas(series)]
    return values[bisect_left(values, low * (1 - _SAME)) : bisect_right(values, high * (1 + _SAME))]


def at_most(series: str, value: float) -> float:
    return between(series, value / 2, value)[-1]


def at_least(series: str, value: float) -> float:
    return between(series, value, value * 2)[0]


def neighbours(series: str, value: float) -> tuple[float, float]:
    """The values on either side of `value`, never `value` itself."""
    return at_most(series, value * (1 - 1e-6)), at_least(series, value * (1 + 1e-6))
