"""From arrays of samples to changes of level."""

from typing import Any, TypeAlias

import numpy as np

from ledcalc.captures.capture import Analog, Thresholds
from ledcalc.values.readers import Span
from ledcalc.wire.trace import UNDEFINED

Array: TypeAlias = np.ndarray[Any, Any]

# Where a voltage lies. The band between the thresholds has a lower and an upper half.
_LOW, _LOWER, _UPPER, _HIGH, _MISSING = range(5)


def changes(values: Array, previous: float | None = None) -> Array:
    """The indexes of the values that differ from the one before. One nan is like another."""
    differs = np.empty(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=differs[1:])
    differs[:1] = previous is None or values[:1] != previous
    if values.dtype.kind == "f":
        missing = np.isnan(values)
        differs[1:] &= ~(missing[1:] & missing[:-1])
    return np.flatnonzero(differs)


def digitise(times: Array, volts: Array, thresholds: Thresholds) -> tuple[Array, Array, Analog]:
    """The times and levels of a voltage, with hysteresis. A level may repeat."""
    span = Span(float(np.nanmin(volts)), float(np.nanmax(volts)))
    low, high, is_percent = thresholds
    if is_percent:
        low, high = span.at(min(low, 100) / 100), span.at(min(high, 100) / 100)
    zones = (volts > np.float32(low)).astype(np.uint8)
    zones += volts > np.float32((low + high) / 2)
    if low < high:
        zones[volts >= np.float32(high)] = _HIGH
    else:  # a percentage of no swing says nothing
        zones[:] = _MISSING
    zones[np.isnan(volts)] = _MISSING
    at = changes(zones)
    times, zones = times[at], zones[at]
    settled = np.flatnonzero((zones != _LOWER) & (zones != _UPPER))
    # A runt leaves a level, reaches the far half of the band, and comes back.
    far = np.cumsum(zones == _UPPER, dtype=np.int32), np.cumsum(zones == _LOWER, dtype=np.int32)
    left, back = settled[:-1], settled[1:]
    runts = left[
        (zones[left] == zones[back])
        & (
            ((zones[left] == _LOW) & (far[0][back] > far[0][left]))
            | ((zones[left] == _HIGH) & (far[1][back] > far[1][left]))
        )
    ]
    first = float(times[runts[0] + 1]) if len(runts) else None
    stuck = float(times[settled[-1] + 1]) if len(settled) and settled[-1] + 1 < len(times) else None
    levels = np.array([0, 0, 0, 1, UNDEFINED], np.uint8)[zones[settled]]
    return times[settled], levels, Analog(span, Span(low, high), len(runts), first, stuck)
