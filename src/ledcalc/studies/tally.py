"""Sums over the boards of a Monte Carlo run, one chunk at a time."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.rules import judge, outcome
from ledcalc.findings.record import Severity
from ledcalc.model.current import Spread
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, either
from ledcalc.studies.draws import Population

BINS = 60
ALL_CAUSES = ""  # the key in `Tally.moments` of the current itself


class Tally:
    """Sums over boards. Chunks are added in order, so threads cannot change the rounding."""

    def __init__(self) -> None:
        self.good = 0
        self.rules: Counter[tuple[str, Severity]] = Counter()
        self.modes: Counter[str] = Counter()
        self.moments: dict[str, Num] = {}  # count, sum and sum of squares, about 1
        self.histogram: Num = 0
        self.lowest, self.highest = math.inf, -math.inf

    def add_moments(self, name: str, moments: Num) -> None:
        self.moments[name] = self.moments.get(name, 0) + moments

    def add(self, other: "Tally") -> None:
        self.good += other.good
        self.rules.update(other.rules)
        self.modes.update(other.modes)
        for name, moments in other.moments.items():
            self.add_moments(name, moments)
        self.histogram = self.histogram + other.histogram
        self.lowest, self.highest = min(self.lowest, other.lowest), max(self.highest, other.highest)

    def mean_and_variance(self, name: str) -> tuple[float, float]:
        count, first, second = self.moments[name].tolist()
        return 1 + first / count, max(second / count - (first / count) ** 2, 0.0)


def _moments(factor: Num) -> Num:
    error = np.atleast_1d(factor - 1.0)
    # einsum, because BLAS would split a dot product between a varying number of threads.
    return np.array([error.size, error.sum(), np.einsum("i,i", error, error)])


class Job(NamedTuple):
    """What every chunk of one run shares."""

    population: Population
    seed: int
    band: Spread
    may_miss: bool  # a resistor that misses `ma` is only a warning

    def tally(self, start: int, stop: int) -> Tally:
        """Draw the boards from `start` to `stop`, judge them, and return their sums."""
        count, design, tally = stop - start, self.population.design, Tally()
        generator = np.random.Generator(np.random.SFC64([self.seed, start]))
        boards = self.population.draw(generator, count)
        state = evaluate(design.part, boards.conditions)

        def counted(truth: Truth) -> int:
            return int(np.count_nonzero(truth)) if np.ndim(truth) else count * bool(truth)

        failed: Truth = False
        undimmed = [evaluate(design.part, boards.undimmed)] if boards.undimmed else []
        outcomes = judge.outcomes(
            design, boards.currents, Survey([state], [], undimmed, []), self.may_miss
        )
        for (rule, severity), hit in outcome.masks(outcomes).items():
            if hits := counted(hit):
                severity = "note" if rule in design.ignore else severity
                tally.rules[rule, severity] = hits
                failed = either(failed, hit) if severity == "error" else failed
        tally.good = count - counted(failed)
        for number, name in enumerate(stage_of(design).mode_names):
            tally.modes[name] = counted((state.point.mode == number) & state.point.regulated)
        for name, factor in boards.causes.items():
            tally.add_moments(name, _moments(factor))
        scale = BINS / max(self.band.high - self.band.low, 1e-12)
        for factor in boards.factors:
            tally.add_moments(ALL_CAUSES, _moments(factor))
            bins = ((factor - self.band.low) * scale).astype(np.intp)
            tally.histogram = tally.histogram + np.bincount(bins, minlength=BINS + 1)
            tally.lowest = min(tally.lowest, float(factor.min()))
            tally.highest = max(tally.highest, float(factor.max()))
        return tally
