"""A sweep's axes: `KEY=A..B:N`."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ledcalc.design.document import KEYS, Design
from ledcalc.design.keys.consistency import unused_by_method
from ledcalc.errors import InputError, located, quoted
from ledcalc.model.numeric import Num
from ledcalc.studies.batch import Variable
from ledcalc.values.readers import LEVEL_CURRENT, Count, Level, Span, number_of, read_choice

MAX_ROWS = 1_000_000_000

_FORM = "KEY=FIRST..LAST:POINTS"
_NUMERIC = tuple(name for name, key in KEYS.items() if key.kind.is_numeric)


class Axis(NamedTuple):
    key: str
    first: float  # an int for a key that counts
    last: float
    points: int
    in_ma: bool = False  # a level that is a current, and not a percentage

    @property
    def variable(self) -> Variable:
        return Variable(self.key, self.in_ma)

    @property
    def column(self) -> str:
        return self.variable.column

    def of(self, point: Mapping[str, object]) -> float:
        """This axis's value in a row of the sweep."""
        value = point[self.column]
        assert isinstance(value, float | int)
        return value

    def values(self, index: Num) -> Num:
        """The values at these indexes along the axis."""
        if isinstance(self.first, int):
            return self.first + index * ((self.last - self.first) // max(self.points - 1, 1))
        share = index / max(self.points - 1, 1)
        return self.first * (1 - share) + self.last * share  # exact at both ends

    def thinned(self, most: int) -> "Axis":
        """The same ends with fewer points. A count keeps its own, which are few."""
        if self.first == self.last:
            return self._replace(points=1)
        return self if isinstance(self.first, int) else self._replace(points=min(self.points, most))


def read_axes(texts: Sequence[str], design: Design) -> list[Axis]:
    if not texts:
        raise InputError("there is nothing to sweep; add an axis, as in --axis vin=3.0..4.2:13")
    axes: list[Axis] = []
    for text in texts:
        with located(f"--axis {quoted(text)}"):
            axis = _read_axis(text, design)
            if not design.applies(axis.key):
                raise InputError(f"the {design.part.name} has no use for {axis.key}")
            if unused_by_method(design.replace(**{axis.key: axis.first})):
                raise InputError(f"method {design.method or 'shdn'} has no use for {axis.key}")
            if any(other.key == axis.key for other in axes):
                raise InputError(f"{axis.key} is an axis already")
            axes.append(axis)
    if (rows := math.prod(axis.points for axis in axes)) > MAX_ROWS:
        raise InputError(f"this makes {rows:,} rows; the limit is {MAX_ROWS:,}", "--axis")
    return axes


def _read_axis(text: str, design: Design) -> Axis:
    name, _, rest = text.partition("=")
    span, colon, points = rest.partition(":")
    if not rest:
        raise InputError(f"write {_FORM}, as in {_example(name.replace('-', '_'))}")
    key = read_choice(name.replace("-", "_"), _NUMERIC, "numeric key")
    kind = KEYS[key].kind_for(design.part)
    # A level has no one unit. Its ends keep theirs, so the measure of a current serves for both.
    if len(ends := (kind.measure or LEVEL_CURRENT).split_range(span)) != 2:
        raise InputError(f"write {_FORM}, as in {_example(key)}")
    values = [kind.read(end) for end in ends]
    # A level of zero is the same in either unit.
    in_ma = {not value.is_percent for value in values if isinstance(value, Level) and value.value}
    if len(in_ma) > 1:
        raise InputError("give both ends in % or both in mA")
    if any(isinstance(value, Span) and value.low < value.high for value in values):
        raise InputError("each end of an axis is one value, and not a range")
    first, last = map(number_of, values)
    if not colon and not isinstance(first, int):
        raise InputError(f"add the number of points, as in {name}={span}:13")
    count = Count(1, MAX_ROWS).read(points) if colon else int(abs(last - first)) + 1
    if count == 1 and first != last:
        raise InputError("one point cannot reach both ends; give 2 or more")
    if isinstance(first, int) and count > 1 and (last - first) % (count - 1):
        raise InputError(f"{key} is a whole number, and {count} points would split it")
    return Axis(key, first, last, count, any(in_ma))


def _example(name: str) -> str:
    key = name if name in _NUMERIC else "vin"
    kind = KEYS[key].kind
    span = kind.measure.example().span if kind.measure else "10%..100%"
    return f"{key}={span}" if kind.form == "count" else f"{key}={span}:13"
