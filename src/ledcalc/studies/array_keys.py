"""Reading the design keys of `evaluate`, where any numeric key may be an array."""

import math
from collections.abc import Mapping
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ledcalc.design.document import KEYS, Design
from ledcalc.design.keys import loading
from ledcalc.design.keys.forms import WrittenRange
from ledcalc.errors import InputError, listed, located, quoted
from ledcalc.parts.records import Part
from ledcalc.studies import chunks
from ledcalc.studies.batch import Variable, with_values
from ledcalc.values import quantities
from ledcalc.values.readers import (
    LEVEL_CURRENT,
    PERCENTAGE,
    Level,
    Measure,
    Span,
    is_real,
    number_of,
    read_level,
)

Numbers: TypeAlias = NDArray[np.number]
Shape: TypeAlias = tuple[int, ...]

MAX_POINTS = 100_000_000  # the result then takes about 12 GB
_MAX_DIMENSIONS = 32  # NumPy broadcasts no more
# A plain number as `level` could be either, so these names give it a unit.
_LEVELS = {"level_pct": Variable("level"), "level_ma": Variable("level", in_ma=True)}


class Inputs(NamedTuple):
    design: Design  # with the keys that are the same at every point
    shape: Shape
    columns: dict[Variable, Numbers]  # flat copies, with a value for each point


def read(part: object, keys: Mapping[str, object]) -> Inputs:
    """Read the keys into a design and flat arrays of one size.

    Numbers are not rounded, as they are elsewhere, so that an optimiser can take small steps.
    """
    if len(levels := [name for name in keys if name == "level" or name in _LEVELS]) > 1:
        raise InputError(f"give only one of {listed(levels, 'and')}", levels[1])
    numeric = {name: raw for name, raw in keys.items() if _holds_numbers(name, raw)}
    entry = loading.Entry({"part": part} | {n: raw for n, raw in keys.items() if n not in numeric})
    found, part_name = loading.find_part(entry, {})
    design = Design(found, loading.read_keys(entry, {}, found), part_name)
    design = design.in_package(found.package_of(str(part)))
    arrays, single = {}, {}
    for name, raw in numeric.items():
        reader = _Reader(name, raw, found)
        values = reader.checked(reader.numbers(raw))
        if not values.ndim:
            single[reader.variable] = values.item()
        elif design.applies(reader.variable.key):
            arrays[reader.variable] = values
        else:
            raise InputError(f"the {found.name} has no use for this", name)
    shape = _common_shape(arrays)
    columns = {each: np.broadcast_to(values, shape).ravel() for each, values in arrays.items()}
    return Inputs(with_values(design, single), shape, columns)


def index_text(flat_index: int, shape: Shape) -> str:
    """Write a flat index as `[2, 0]`; it is empty for a single value."""
    return str([int(each) for each in np.unravel_index(flat_index, shape)]) if shape else ""


def _holds_numbers(name: str, raw: object) -> bool:
    """Whether a key is read here. Text and ranges are left to the key's own reader."""
    if name in _LEVELS:
        return True
    if name not in KEYS:
        return False
    kind = KEYS[name].kind
    if not kind.is_numeric:
        if _is_array(raw) and not isinstance(raw, list | tuple):
            raise InputError("only a numeric key can be an array; give one value", name)
        return False
    if kind.form == "span" and isinstance(raw, tuple | WrittenRange):
        if len(raw) != 2 or any(map(_is_array, raw)):
            message = "a tuple is a range of two single values; for many points, give a list"
            raise InputError(message, name)
        return False
    return _is_array(raw) or (is_real(raw) and name != "level") or hasattr(raw, "magnitude")


def _is_array(raw: object) -> bool:
    raw = raw.magnitude if hasattr(raw, "magnitude") else raw
    is_sequence = isinstance(raw, list | tuple | range)
    return is_sequence or (hasattr(raw, "__array__") and not isinstance(raw, np.generic))


def _common_shape(arrays: Mapping[Variable, Numbers]) -> Shape:
    shape: Shape = ()
    before: list[str] = []
    for variable, values in arrays.items():
        try:
            shape = np.broadcast_shapes(shape, values.shape)
        except ValueError:
            raise InputError(
                f"its shape {values.shape} does not broadcast with the {shape} of "
                f"{listed(before, 'and')}; for a grid, give it another axis, as in values[:, None]",
                variable.key,
            ) from None
        before.append(variable.key)
        _check_size(math.prod(shape), variable.key)
    return shape


def _check_size(count: int, name: str) -> None:
    if count > MAX_POINTS:
        raise InputError(f"this makes {count:,} points; the limit is {MAX_POINTS:,}", name)


def _level_is_current(raw: object, depth: int = 0) -> bool | None:
    """Whether levels are in mA, by the first that is not zero; None if there is none."""
    if isinstance(raw, list | tuple):
        units = (_level_is_current(item, depth + 1) for item in raw if depth < _MAX_DIMENSIONS)
        return next((unit for unit in units if unit is not None), None)
    if hasattr(raw, "dimensionality"):
        return bool(raw.dimensionality)
    try:
        level = read_level(raw)
    except InputError:  # it is refused later, with its index
        return None
    return not level.is_percent if level.value else None


class _Reader:
    """Reads one argument. An error's place is its name and the index, as `vin[2, 0]`."""

    def __init__(self, name: str, raw: object, part: Part) -> None:
        self.name = name
        in_ma = name == "level" and bool(_level_is_current(raw))
        self.variable = _LEVELS.get(name) or Variable(name, in_ma)
        self.kind = KEYS[self.variable.key].kind_for(part)
        level_measure = LEVEL_CURRENT if self.variable.in_ma else PERCENTAGE
        self.measure: Measure = self.kind.measure or level_measure

    def place(self, index: Shape) -> str:
        return self.name + (str(list(index)) if index else "")

    def numbers(self, raw: object, index: Shape = ()) -> Numbers:
        """Return the values in the key's unit.

        They are not checked yet, and may be the caller's own array.
        """
        with located(self.place(index)):
            if hasattr(raw, "magnitude"):
                self._plain(raw.magnitude)
                with np.errstate(over="ignore"):  # an infinite value is refused later
                    converted = quantities.magnitudes(raw, self.measure.unit)
                    return self._plain(converted) * 10.0**-self.measure.exponent
            if isinstance(raw, list | tuple):
                return self._nested(raw, index)
            if self.name == "level" and not isinstance(raw, str):
                raise InputError("plain numbers are ambiguous; give them as level_pct or level_ma")
            if isinstance(raw, float) or _is_array(raw):
                return self._plain(raw)
            number = self._single(raw)
            return np.asarray(raw if is_real(raw) else number, float)

    def _nested(self, items: list[object] | tuple[object, ...], index: Shape) -> Numbers:
        if len(index) >= _MAX_DIMENSIONS:
            raise InputError(f"this has more than {_MAX_DIMENSIONS} dimensions", self.name)
        if set(map(type, items)) <= {float} and self.name != "level":
            return self._plain(items)
        rows = [self.numbers(item, (*index, place)) for place, item in enumerate(items)]
        for place, row in enumerate(rows):
            if row.shape != rows[0].shape:
                message = f"its shape is {row.shape}, but the first item's is {rows[0].shape}"
                raise InputError(message, self.place((*index, place)))
        return self._plain(rows)

    def _plain(self, raw: object) -> Numbers:
        if isinstance(raw, np.ma.MaskedArray):
            first = index_text(int(np.argmax(raw.mask)), raw.shape) if raw.mask.any() else ""
            message = "a masked array cannot be evaluated; use its compressed() or filled()"
            raise InputError(message, self.name + first)
        if _has_other_units(raw):
            raise InputError("these units cannot be read; give a pint array or plain numbers")
        if isinstance(raw, range):
            _check_size((raw.stop - raw.start) // raw.step, self.name)
        values = np.asarray(raw)
        if values.dtype.kind not in "iuf":
            self._refuse_type(values)
        if not values.size:
            raise InputError("the array is empty; give at least one value")
        if values.ndim > _MAX_DIMENSIONS:
            raise InputError(f"this has more than {_MAX_DIMENSIONS} dimensions")
        _check_size(values.size, self.name)
        return values

    def _refuse_type(self, values: NDArray[np.generic]) -> None:
        odd = (place for place, item in enumerate(values.flat) if not is_real(item))
        first = next(odd, None) if values.dtype == object else None
        found = "" if first is None else f"{quoted(values.flat[first])} is not a number, and "
        raise InputError(
            f"{found}an array of dtype {values.dtype} cannot be evaluated; give real numbers",
            self.name + ("" if first is None else index_text(first, values.shape)),
        )

    def _single(self, raw: object) -> float:
        """Read one value, by the reader that every other function uses."""
        if self.kind.form == "level" and not (self.name == "level" and isinstance(raw, str)):
            return self.measure.read(raw)
        value = self.kind.read(raw)
        if isinstance(value, Span) and value.low < value.high:
            raise InputError(f"{quoted(raw)} is a range, but a point has one value")
        if isinstance(value, Level) and value.value and value.is_percent == self.variable.in_ma:
            raise InputError("give every level in % or every level in mA")
        return number_of(value)

    def checked(self, values: Numbers) -> Numbers:
        """Check every value, and return a copy that the caller cannot change later."""
        source, is_count = values.reshape(-1), self.kind.form == "count"
        copy = np.empty(source.size, np.int64 if is_count else np.float64)

        def check_and_copy(start: int, stop: int) -> None:
            chunk = source[start:stop]
            if self._is_refused(chunk):
                first = chunks.first_where(lambda end: self._is_refused(chunk[:end]), chunk.size)
                with located(self.name + index_text(start + first, values.shape)):
                    self._single(chunk[first].item())
            copy[start:stop] = chunk

        chunks.run_all(check_and_copy, source.size)
        return copy.reshape(values.shape)

    def _is_refused(self, values: Numbers) -> bool:
        """Whether the key's reader refuses any of the values.

        It is tried on the few values that stand for all. A NaN is both ends.
        """
        samples = {values.min(), values.max()}
        if self.kind.zero and 0 in samples:  # 0 is off, and the range starts above it
            samples.add(values.min(where=values > 0, initial=values.max()))
        if self.kind.form == "count":
            samples.add(values[np.argmax(values != np.floor(values))])
        try:
            for sample in samples:
                self._single(float(sample))
        except InputError:
            return True
        return False


def _has_other_units(raw: object) -> bool:
    """Whether NumPy would silently drop the units of another library's array."""
    if isinstance(raw, np.ndarray):
        return hasattr(raw, "unit") or hasattr(raw, "units")
    return hasattr(raw, "dtype") and hasattr(raw.dtype, "units")
