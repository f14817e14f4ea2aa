"""A sweep's axes: `KEY=A..B:N`."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from ledcalc.design.document import KEYS, Design
from ledcalc.errors import InputError, located, quoted
from ledcalc.model.numeric import Num
from ledcalc.values.readers import Count, Level, Span, read_choice, split_range

MAX_ROWS = 1_000_000_000

# The numeric keys, each with the unit that ends its column's name.
_SUFFIXES = {
    **dict.fromkeys(("ma", "ma_a", "ma_b", "ma_c", "ma_min", "ma_max"), ""),
    **dict.fromkeys(("leds", "strings", "open_leds"), ""),
    **dict.fromkeys(("ma_tol", "rset_tol", "inductor_tol", "level"), "_pct"),
    **dict.fromkeys(
        ("vin", "vf", "vf_a", "vf_b", "vf_c", "logic", "diode_vf", "cout_rating"), "_v"
    ),
    **dict.fromkeys(("rset", "dcr"), "_ohm"),
    **dict.fromkeys(("cin", "cout"), "_f"),
    "ambient": "_c",
    "inductor": "_h",
    "isat": "_a",
}


class Axis(NamedTuple):
    key: str
    first: Any  # as the key's reader gives it
    last: Any
    points: int

    @property
    def column(self) -> str:
        in_ma = isinstance(self.first, Level) and not self.first.is_percent
        return self.key + ("_ma" if in_ma else _SUFFIXES[self.key])

    def values(self, index: Num) -> Num:
        first, last = _number(self.first), _number(self.last)
        if isinstance(first, int):
            return first + index * ((last - first) // max(self.points - 1, 1))
        share = index / max(self.points - 1, 1)
        return first * (1 - share) + last * share  # exact at both ends

    def as_key(self, values: Num) -> Any:
        """Numbers in the form that a design holds for this key."""
        if isinstance(self.first, Span):
            return Span(values, values)
        return self.first._replace(value=values) if isinstance(self.first, Level) else values


def _number(value: Any) -> Any:
    return value[0] if isinstance(value, Span | Level) else value


def read_axes(texts: Sequence[str], design: Design) -> list[Axis]:
    if not texts:
        raise InputError("there is nothing to sweep; add an axis, as in --axis vin=3.0..4.2:13")
    axes: list[Axis] = []
    for text in texts:
        with located(f"--axis {quoted(text)}"):
            axis = _read_axis(text)
            if not design.applies(axis.key):
                raise InputError(f"the {design.part.name} has no use for {axis.key}")
            if any(other.key == axis.key for other in axes):
                raise InputError(f"{axis.key} is an axis already")
            axes.append(axis)
    if (rows := math.prod(axis.points for axis in axes)) > MAX_ROWS:
        raise InputError(f"this makes {rows:,} rows; the limit is {MAX_ROWS:,}", "--axis")
    return axes


def _read_axis(text: str) -> Axis:
    name, _, rest = text.partition("=")
    span, colon, points = rest.partition(":")
    if len(ends := split_range(span)) != 2:
        raise InputError("write KEY=FIRST..LAST:POINTS, as in vin=3.0..4.2:13")
    key = read_choice(name.replace("-", "_"), tuple(_SUFFIXES), "numeric key")
    first, last = (KEYS[key].read(end) for end in ends)
    if isinstance(first, Level) and first.is_percent != last.is_percent:
        if first.value and last.value:
            raise InputError("give both ends in % or both in mA")
        lit = first if first.value else last
        first, last = (lit._replace(value=end.value) for end in (first, last))
    if not colon and not isinstance(first, int):
        raise InputError(f"add the number of points, as in {name}={span}:13")
    count = Count(1, MAX_ROWS).read(points) if colon else abs(last - first) + 1
    if count == 1 and first != last:
        raise InputError("one point cannot reach both ends; give 2 or more")
    if isinstance(first, int) and count > 1 and (last - first) % (count - 1):
        raise InputError(f"{key} is a whole number, and {count} points would split it")
    return Axis(key, first, last, count)
