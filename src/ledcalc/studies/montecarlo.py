"""Production yield: random boards through the one model and the same limits as `check`."""

import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ledcalc.design import currents, inductors, points
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row, report
from ledcalc.design.rules import judge, outcome
from ledcalc.design.survey import Survey, survey
from ledcalc.errors import located
from ledcalc.findings.record import Finding
from ledcalc.model.current import Spread
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, either
from ledcalc.studies import chunks
from ledcalc.studies.draws import Population
from ledcalc.values.readers import Count

MAX_SAMPLES = 10_000_000_000
_BINS = 60
_Z_95 = 1.959964


class Tally:
    """Sums over boards. Chunks are added in order, so threads cannot change the rounding."""

    def __init__(self) -> None:
        self.good = 0
        self.rules: Counter[tuple[str, str]] = Counter()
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


class _Job(NamedTuple):
    population: Population
    seed: int
    band: Spread

    def tally(self, start: int, stop: int) -> Tally:
        count, design, tally = stop - start, self.population.design, Tally()
        generator = np.random.Generator(np.random.SFC64([self.seed, start]))
        boards = self.population.draw(generator, count)
        state = evaluate(design.part, boards.conditions)

        def counted(truth: Truth) -> int:
            return int(np.count_nonzero(truth)) if np.ndim(truth) else count * bool(truth)

        failed: Truth = False
        outcomes = judge.outcomes(design, boards.currents, Survey([state], [], [], []))
        for (rule, severity), hit in outcome.masks(outcomes).items():
            if hits := counted(hit):
                severity = "note" if rule in design.ignore else severity
                tally.rules[rule, severity] = hits
                failed = either(failed, hit) if severity == "error" else failed
        tally.good = count - counted(failed)
        index = points.mode_index(design.part, state)
        for number, name in enumerate(points.mode_names(design.part)):
            tally.modes[name] = counted((index == number) & state.point.regulated)
        for name, factor in boards.causes.items():
            tally.add_moments(name, _moments(factor))
        scale = _BINS / max(self.band.high - self.band.low, 1e-12)
        for factor in boards.factors:
            tally.add_moments("", _moments(factor))
            bins = ((factor - self.band.low) * scale).astype(np.intp)
            tally.histogram = tally.histogram + np.bincount(bins, minlength=_BINS + 1)
            tally.lowest = min(tally.lowest, float(factor.min()))
            tally.highest = max(tally.highest, float(factor.max()))
        return tally


def calculate(
    design: Design,
    samples: object = 100_000,
    seed: object = 0,
    threads: object = None,
    progress: chunks.Progress | None = None,
) -> Report:
    with located("--samples"):
        count = Count(1, MAX_SAMPLES).read(samples)
    with located("--seed"):
        first = Count(0, 2**53 - 1).read(seed)
    with located("--threads"):
        workers = None if threads is None else Count(1, 64).read(threads)
    whole = inductors.with_inductor(design)
    population, findings = Population(whole), judge.judge(whole, survey(whole))
    full = max(population.steps)
    band = currents.worst_case(whole, full)
    job = _Job(population, first, band)
    tally = Tally()
    for part in chunks.run(job.tally, count, workers, progress):
        tally.add(part)

    ma = currents.average(whole) / MILLI
    mean, variance = tally.mean_and_variance("")
    low, high = _wilson(tally.good, count)
    summary = {
        "samples": count,
        "seed": first,
        "yield_pct": 100 * tally.good / count,
        "yield_low_pct": 100 * low,
        "yield_high_pct": 100 * high,
        "mean_ma": ma * mean,
        "sigma_ma": ma * math.sqrt(variance),
        "min_ma": ma * tally.lowest,
        "max_ma": ma * tally.highest,
        "band_min_ma": ma * band.low,
        "band_max_ma": ma * band.high,
    }
    result = summary | _lists(population, tally, count) | _histogram(tally, band, ma)
    result["defaults"] = inductors.defaults(design, whole)
    if design.ma_min is None and design.ma_max is None:
        message = (
            "The design sets no limit on the real current, so the yield counts only the part's "
            "own limits. Add --ma-min and --ma-max."
        )
        findings.append(Finding("yield-limits", "note", message, "the design"))
    return report("montecarlo", design, result, findings, [summary], ma * MILLI / full)


def _wilson(good: int, count: int) -> tuple[float, float]:
    """The 95% interval of a proportion; unlike the normal one, it holds near 0 and 1."""
    square = _Z_95**2
    centre = (good + square / 2) / (count + square)
    half = _Z_95 * math.sqrt(good * (count - good) / count + square / 4) / (count + square)
    return (centre - half if good else 0.0), (centre + half if good < count else 1.0)


def _lists(population: Population, tally: Tally, count: int) -> Row:
    # The causes multiply and are independent, so their relative variances add.
    causes = {name: tally.mean_and_variance(name) for name in tally.moments if name}
    variances = {name: variance / mean**2 for name, (mean, variance) in causes.items() if mean}
    whole = sum(variances.values()) or 1.0
    unregulated = count - sum(tally.modes.values())
    modes = [*tally.modes.items(), *([("unregulated", unregulated)] if unregulated else [])]
    return {
        "modes": [{"mode": name, "share_pct": 100 * boards / count} for name, boards in modes],
        "rules": [
            {
                "rule": rule,
                "severity": severity,
                "boards": boards,
                "share_pct": 100 * boards / count,
            }
            for (rule, severity), boards in sorted(tally.rules.items(), key=lambda x: (-x[1], x[0]))
        ],
        "inputs": sorted(
            (
                source.row() | {"variance_pct": 100 * variances.get(source.name, 0.0) / whole}
                for source in population.inputs
            ),
            key=lambda row: -row["variance_pct"],
        ),
    }


def _histogram(tally: Tally, band: Spread, ma: float) -> Row:
    width, leds = (band.high - band.low) / _BINS, int(tally.histogram.sum())
    return {
        "histogram": [
            {"led_ma": ma * (band.low + (index + 0.5) * width), "share_pct": 100 * count / leds}
            for index, count in enumerate(tally.histogram.tolist()[:_BINS])
        ]
    }
