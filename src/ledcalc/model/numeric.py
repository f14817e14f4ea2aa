"""The few operations that are written differently for a float and for a NumPy array.

NumPy is imported only when an array is given, so a single evaluation does not wait for it.
"""

import math
import operator
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import reduce
from itertools import pairwise
from types import ModuleType
from typing import Any, TypeAlias

# A float or an array of floats, and a bool or an array of bools. A union would be exact, but would
# force a cast on every caller, since each knows which of the two it passed.
Num: TypeAlias = Any
Truth: TypeAlias = Any

_SCALAR = (float, int)
_PLAIN = (float, int, bool)  # for a quicker test, where a NumPy scalar may go the way of an array


def _numpy() -> ModuleType:
    import numpy

    return numpy


def where(condition: Truth, if_true: Num, if_false: Num) -> Num:
    """Return `if_true` where the condition holds, and `if_false` elsewhere."""
    if condition is False:  # the usual cases come first, since a study makes thousands of calls
        return if_false
    if condition is True or isinstance(condition, int):
        return if_true if condition else if_false
    return _numpy().where(condition, if_true, if_false)


def negate(condition: Truth) -> Truth:
    return not condition if isinstance(condition, int) else ~condition


def either(first: Truth, second: Truth) -> Truth:
    """Return `first second`, without NumPy's slow way of combining an array with one bool."""
    if isinstance(first, int):
        return first or second
    return (second or first) if isinstance(second, int) else first | second


def both(first: Truth, second: Truth) -> Truth:
    """Return `first & second`, with the shortcut of `either`."""
    if isinstance(first, int):
        return first and second
    return (second and first) if isinstance(second, int) else first & second


def any_of(conditions: Iterable[Truth]) -> Truth:
    """Return where at least one of the conditions holds."""
    found: Truth = False
    for condition in conditions:
        if condition is True:
            return True
        if condition is not False:
            found = either(found, condition)
    return found


def anywhere(condition: Truth) -> bool:
    """Return whether the condition holds at any point."""
    return bool(condition if isinstance(condition, int) else condition.any())


def minimum(first: Num, second: Num) -> Num:
    if type(first) in _PLAIN and type(second) in _PLAIN:
        return second if second < first else first  # twice as fast as `min`
    return _numpy().minimum(first, second)


def maximum(first: Num, second: Num) -> Num:
    if type(first) in _PLAIN and type(second) in _PLAIN:
        return second if second > first else first
    return _numpy().maximum(first, second)


def least(values: Iterable[Num]) -> Num:
    return reduce(minimum, values)


def greatest(values: Iterable[Num]) -> Num:
    return reduce(maximum, values)


def total(values: Iterable[Num]) -> Num:
    """Return the sum, without the extra pass over an array that starting from zero costs."""
    return reduce(operator.add, values)


def clip(value: Num, low: Num, high: Num) -> Num:
    if type(value) is type(low) is type(high) is float:
        value = low if low > value else value
        return high if high < value else value
    return minimum(maximum(value, low), high)


def sqrt(value: Num) -> Num:
    return math.sqrt(value) if isinstance(value, _SCALAR) else _numpy().sqrt(value)


def log(value: Num) -> Num:
    """The natural logarithm."""
    return math.log(value) if isinstance(value, _SCALAR) else _numpy().log(value)


def is_zero(value: Num) -> bool:
    """Whether `value` is a plain zero, so that a pass over an array can be skipped."""
    return isinstance(value, _SCALAR) and value == 0


def pick(table: Sequence[float], index: Num) -> Num:
    """Return `table[index]`, for one index or an array of them."""
    if isinstance(index, int):
        return table[index]
    return _numpy().array(table).take(index, mode="clip")  # clip skips the bounds check


def leading(conditions: Iterable[Truth]) -> Num:
    """How many of `conditions` hold before the first that does not."""
    count: Num = 0
    run: Truth = True
    for condition in conditions:
        run = condition if run is True else run & condition
        count = count + (run if isinstance(run, int) else run.view("int8"))
    return count if isinstance(count, int) else count.astype("intp")


def nearest(steps: Sequence[float], value: Num) -> Num:
    """The index of the nearest of the ascending `steps`; the lower one on a tie."""
    # The small factor stops a rounding error from breaking a tie upward.
    borders = [(low + high) / 2 * (1 + 1e-9) for low, high in pairwise(steps)]
    if isinstance(value, _SCALAR):
        return bisect_left(borders, value)
    return _numpy().searchsorted(borders, value)


def interpolate(value: Num, points: Sequence[tuple[float, float]]) -> Num:
    """Straight lines through `points`, which ascend in x; constant beyond the ends."""
    result: Num = points[0][1]
    for (x0, y0), (x1, y1) in pairwise(points):
        result = result + (clip(value, x0, x1) - x0) * ((y1 - y0) / (x1 - x0))
    return result
