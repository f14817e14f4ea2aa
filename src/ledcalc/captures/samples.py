"""Turns arrays of samples into changes of level."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ledcalc.captures.capture import Analog, Thresholds
from ledcalc.values.readers import Span
from ledcalc.wire.trace import UNDEFINED

Floats: TypeAlias = NDArray[np.float64]
Volts: TypeAlias = NDArray[np.float32]
Bytes: TypeAlias = NDArray[np.uint8]
Numbers: TypeAlias = NDArray[np.floating] | NDArray[np.integer]

OVER_RANGE = 1e30  # SCPI instruments write ±9.9E37 for a reading beyond their range
_NO_READING = np.float32(9.91e37)  # SCPI's "not a number"
_NOISE_VOLTS, _CLIPPED_VOLTS = 0.2, 1.0

# Where a voltage lies. The band between the thresholds has a lower and an upper half.
_LOW, _LOWER, _UPPER, _HIGH, _MISSING = range(5)


def readings(samples: Numbers, scale: float) -> Volts:
    """The samples times `scale`, with nan for no reading and ±inf for over-range."""
    with np.errstate(over="ignore", invalid="ignore"):
        values = samples.astype(np.float32)
        values[values == _NO_READING] = np.nan
        values[abs(values) >= OVER_RANGE] *= np.inf
        return values if scale == 1 else (values.astype(float) * scale).astype(np.float32)


def changes(values: Numbers, previous: float | None = None) -> NDArray[np.intp]:
    """The indexes of the values that differ from the one before. Here nan equals nan."""
    differs = np.empty(len(values), bool)
    np.not_equal(values[1:], values[:-1], out=differs[1:])
    differs[:1] = previous is None or values[:1] != previous
    if values.dtype.kind == "f":
        missing = np.isnan(values)
        differs[1:] &= ~(missing[1:] & missing[:-1])
    return np.flatnonzero(differs)


def finite_span(volts: Volts) -> Span:
    finite = np.isfinite(volts)
    if not finite.any():
        return Span(0.0, 0.0)
    low, high = volts.min(where=finite, initial=np.inf), volts.max(where=finite, initial=-np.inf)
    return Span(float(low), float(high))


def _swing(volts: Volts, span: Span) -> Span:
    """Return the signal's swing, widened where one whole level is over-range."""
    if span.high - span.low >= _NOISE_VOLTS:
        return span
    below, above = bool(np.isneginf(volts).any()), bool(np.isposinf(volts).any())
    return Span(span.low - below * _CLIPPED_VOLTS, span.high + above * _CLIPPED_VOLTS)


def digitise(times: Floats, volts: Volts, thresholds: Thresholds) -> tuple[Floats, Bytes, Analog]:
    """The times and levels of a voltage, with hysteresis. A level may repeat."""
    span = finite_span(volts)
    low, high, is_percent = thresholds
    if is_percent:
        swing = _swing(volts, span)
        low, high = swing.at(min(low, 100) / 100), swing.at(min(high, 100) / 100)
    zones = (volts > np.float32(low)).astype(np.uint8)
    zones += volts > np.float32((low + high) / 2)
    if low < high:
        zones[volts >= np.float32(high)] = _HIGH
    else:  # the voltage never changes, so a percentage gives no thresholds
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


def high_level(times: Floats, volts: Volts, threshold: float, end: float) -> Span | None:
    """The quartiles of the high voltage over time, which leave out edges and overshoot."""
    is_high = volts >= np.float32(threshold)
    seconds, highs = np.diff(times, append=end)[is_high], volts[is_high]
    if not len(highs):
        return None
    order = highs.argsort()
    elapsed = seconds[order].cumsum()
    lower, upper = highs[order[elapsed.searchsorted(elapsed[-1] * np.array([0.25, 0.75]))]]
    return Span(float(lower), float(upper)) if np.isfinite(upper) else None
