"""An LED's forward voltage against current and temperature, and how strings share a current.

The curve is VF = V0 + a·ln(I) + r·I, which is the diode equation with a series resistance.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.model.numeric import Num, both, is_zero, log, maximum, where

RATED_CELSIUS = 25.0  # LED datasheets draw their curves at this temperature
_DARK = 1e-6  # amperes; an LED gives no useful light below this, so the logarithm stops here
LOWEST_VF = 0.1  # volts; keeps a curve that is extended very far above zero
_USUAL_SLOPE = 0.054  # a / VF of the built-in white LED, assumed where two points cannot give it

Point = tuple[float, float]  # amperes, volts


class LedCurve(NamedTuple):
    """An LED's forward voltage at 25 °C: VF = v0 + a·ln(I / 1 A) + r·I."""

    v0: float  # volts
    a: float  # volts; never negative
    r: float  # ohms; never negative
    tempco: float  # V/°C
    source: str
    min_current: float  # amperes; the data covers this range, and the curve is extended beyond it
    max_current: float


class Shares(NamedTuple):
    """The most and the least current that one of several parallel strings can get, in amperes."""

    high: float
    low: float


def forward_voltage(curve: LedCurve, amperes: Num, celsius: Num = RATED_CELSIUS) -> Num:
    """VF in volts while the LED is lit. It is positive, and never falls as the current rises."""
    amperes = maximum(amperes, _DARK)
    volts = curve.v0 + curve.a * log(amperes) + curve.r * amperes
    warming = celsius - RATED_CELSIUS
    return maximum(volts if is_zero(warming) else volts + curve.tempco * warming, LOWEST_VF)


def fit(points: Sequence[Point]) -> tuple[float, float, float]:
    """The v0, a and r with the least squared error in volts, with a and r not negative.

    The points have different currents, all above zero. Two points cannot tell a from r, so a is
    then taken to be usual for an LED, and r makes up the rest.
    """
    currents, volts = [point[0] for point in points], [point[1] for point in points]
    logs = [math.log(amperes) for amperes in currents]
    log_log, log_current = _covariance(logs, logs), _covariance(logs, currents)
    current_current = _covariance(currents, currents)
    log_volts, current_volts = _covariance(logs, volts), _covariance(currents, volts)

    def error(slopes: tuple[float, float]) -> float:
        a, r = slopes
        rest = [v - a * x - r * i for v, x, i in zip(volts, logs, currents, strict=True)]
        return _covariance(rest, rest)

    only_a = max(log_volts / log_log, 0.0)
    determinant = log_log * current_current - log_current**2
    if len(points) == 2 or determinant <= 1e-9 * log_log * current_current:
        a = min(_USUAL_SLOPE * _mean(volts), only_a)
        r = max((current_volts - a * log_current) / current_current, 0.0)
    else:
        # The best fit is either the free one, or lies where one slope is zero.
        free = (
            (log_volts * current_current - current_volts * log_current) / determinant,
            (current_volts * log_log - log_volts * log_current) / determinant,
        )
        edges = (only_a, 0.0), (0.0, max(current_volts / current_current, 0.0))
        a, r = free if min(free) >= 0 else min(edges, key=error)
    return _mean(volts) - a * _mean(logs) - r * _mean(currents), a, r


def _mean(values: Sequence[float]) -> float:
    return math.fsum(values) / len(values)


def _covariance(first: Sequence[float], second: Sequence[float]) -> float:
    first_mean, second_mean = _mean(first), _mean(second)
    return _mean([(x - first_mean) * (y - second_mean) for x, y in zip(first, second, strict=True)])


def share(
    curve: LedCurve, total: Num, leds: Num, vf_difference: Num, ballast: Num, strings: Num = 2
) -> Shares:
    """How unequally parallel strings of `leds` LEDs can divide `total` amperes.

    In the worst case each LED of one string needs `vf_difference` volts less, or more, than those
    of all the others. Each string has `ballast` ohms. All have the same voltage, which bisection
    solves.
    """
    offset, others = leds * abs(vf_difference), maximum(strings - 1, 1)

    def current(extra_volts: Num) -> Num:
        under, over = 0.0, total
        for _ in range(60):
            own = (under + over) / 2
            is_under = _string_gap(curve, leds, ballast, own, (total - own) / others) < extra_volts
            under, over = where(is_under, own, under), where(is_under, over, own)
        return where(both(offset > 0, strings > 1), over, total / strings)

    return Shares(current(offset), current(-offset))


def ballast_for(
    curve: LedCurve, total: Num, leds: Num, vf_difference: Num, imbalance: Num, strings: Num = 2
) -> Num:
    """The smallest ballast in ohms that keeps each string within `imbalance` of the mean current.

    It is the inverse of `share`. The string with the most current sets it, because the curve is
    flatter there. It is 0 if the LEDs' own slope is enough, and infinite if different strings must
    carry exactly the same current.
    """
    high = total / strings * (1 + imbalance)
    others = maximum(total - high, 0.0) / maximum(strings - 1, 1)
    left = leds * abs(vf_difference) - _string_gap(curve, leds, 0.0, high, others)
    ohms = where(imbalance > 0, left / maximum(high - others, 1e-30), math.inf)
    return where(both(left > 0, others > 0), ohms, 0.0)


def _string_gap(curve: LedCurve, leds: Num, ballast: Num, own: Num, other: Num) -> Num:
    """How many more volts a string needs at its `own` current than at the `other` one."""
    each = forward_voltage(curve, own) - forward_voltage(curve, other)
    return leds * each + ballast * (own - other)
