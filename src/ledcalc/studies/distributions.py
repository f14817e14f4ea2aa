"""The distributions that Monte Carlo draws each input from. They are assumed."""

from functools import cache, lru_cache
from statistics import NormalDist
from typing import NamedTuple, TypedDict

import numpy as np

from ledcalc.model.numeric import Num
from ledcalc.values.readers import Span

SIGMAS = 3
NORMAL = f"normal, cut at {SIGMAS} sigma"
_QUANTILES = 1 << 16


@cache
def quantiles() -> Num:
    """The normal, cut at its limits, on -1..1."""
    normal = NormalDist()
    tail = normal.cdf(-SIGMAS)
    shares = tail + (np.arange(_QUANTILES // 2) + 0.5) * ((1 - 2 * tail) / _QUANTILES)
    lower = np.array([normal.inv_cdf(share) for share in shares.tolist()]) / SIGMAS
    return np.concatenate([lower, -lower[::-1]])


@lru_cache(maxsize=32)
def _table(low: float, centre: float, high: float) -> Num:
    """Return a normal input's value for each 16 random bits.

    Looking them up is several times faster than drawing a normal.
    """
    z = quantiles()
    return centre + z * np.where(z < 0, centre - low, high - centre)


class InputRow(TypedDict):
    input: str
    distribution: str
    low: float
    centre: float
    high: float
    unit: str
    variance_pct: float  # this input's share of the current's variance


class Input(NamedTuple):
    """The distribution of one input.

    A normal input has its median at `centre`, and each limit three sigma from there.
    """

    name: str
    low: float
    centre: float
    high: float
    unit: str
    uniform: bool = False

    def draw(self, generator: np.random.Generator, count: int) -> Num:
        if self.low == self.high:
            return self.low
        if self.uniform:
            return generator.uniform(self.low, self.high, count)
        bits = generator.bit_generator.random_raw((count + 3) // 4).view(np.uint16)[:count]
        return _table(self.low, self.centre, self.high).take(bits, mode="clip")

    def row(self, variance_pct: float) -> InputRow:
        shape = "fixed" if self.low == self.high else "uniform" if self.uniform else NORMAL
        return {
            "input": self.name,
            "distribution": shape,
            "low": self.low,
            "centre": self.centre,
            "high": self.high,
            "unit": self.unit,
            "variance_pct": variance_pct,
        }


def over(name: str, span: Span, unit: str, uniform: bool = False) -> Input:
    return Input(name, span.low, span.middle, span.high, unit, uniform)


def around_one(name: str, low: float, high: float) -> Input:
    """A factor on a nominal value."""
    return Input(name, low, min(max(1.0, low), high), high, "× nominal")
