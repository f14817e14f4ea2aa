"""Choosing standard resistors that set a current, which goes as 1/R."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ledcalc.values import eseries

Rounding = Literal["nearest", "under", "over"]  # of the current
ROUNDINGS: tuple[Rounding, ...] = ("nearest", "under", "over")

PAIR_RATIO = 1000  # a second resistor further from the first trims less than any tolerance
_LEAST_OHMS = 0.1  # a smaller resistor in series trims no more than its tracks do


class Pair(NamedTuple):
    connection: Literal["series", "parallel"]
    first: float
    second: float

    @property
    def ohms(self) -> float:
        total = self.first + self.second
        return total if self.connection == "series" else self.first * self.second / total


def miss(ratio: float, rounding: Rounding) -> float:
    """The size of the error in a ratio of currents, or infinity on the forbidden side."""
    error = round(ratio - 1, 9)
    forbidden = (rounding == "under" and error > 0) or (rounding == "over" and error < 0)
    return float("inf") if forbidden else abs(error)


def choose(ideal: float, series: str, rounding: Rounding = "nearest") -> float:
    """The value with the least error in current; on a tie, the one with less current."""
    candidates = (eseries.at_least(series, ideal), eseries.at_most(series, ideal))
    return min(candidates, key=lambda ohms: miss(ideal / ohms, rounding))


def pairs(ideal: float, values: Sequence[float]) -> list[Pair]:
    """Each of the rising `values` with the two partners that bring it nearest to `ideal`."""

    def around(wanted: float) -> Sequence[float]:
        index = bisect_left(values, wanted)
        return values[max(index - 1, 0) : index + 1]

    return [
        Pair("series", max(first, second), min(first, second))
        for first in values
        if first <= ideal
        for second in around(ideal - first)
    ] + [
        Pair("parallel", min(first, second), max(first, second))
        for first in values
        if first > ideal
        for second in around(first * ideal / (first - ideal))
    ]


def choose_pair(ideal: float, series: str, rounding: Rounding = "nearest") -> Pair:
    """The best two values in series or parallel; on a tie, series, then the most alike."""
    values = eseries.between(
        series, max(ideal / PAIR_RATIO, min(ideal, _LEAST_OHMS)), ideal * PAIR_RATIO
    )
    return min(
        pairs(ideal, values),
        key=lambda pair: (
            miss(ideal / pair.ohms, rounding),
            pair.connection != "series",
            max(pair.first / pair.second, pair.second / pair.first),
        ),
    )
