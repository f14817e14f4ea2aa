"""Production yield: random boards through the one model and the same rules as `check`."""

import math
from typing import TypeAlias, TypedDict

from ledcalc.design.components import choosing, inductors
from ledcalc.design.document import Design
from ledcalc.design.operation import currents, remarks
from ledcalc.design.operation.survey import survey
from ledcalc.design.result import Basis, Report, report
from ledcalc.design.rules.judge import judge
from ledcalc.errors import located
from ledcalc.findings.record import Finding, Severity
from ledcalc.model.current import Spread
from ledcalc.studies import chunks
from ledcalc.studies.distributions import InputRow
from ledcalc.studies.draws import Population
from ledcalc.studies.tally import ALL_CAUSES, BINS, Job, Tally
from ledcalc.values.readers import Count
from ledcalc.values.units import MILLI

MAX_SAMPLES = 10_000_000_000
_Z_95 = 1.959964


class Summary(TypedDict):
    """The yield, and the spread of the current at the design's level."""

    samples: int
    seed: int
    yield_pct: float
    yield_low_pct: float
    yield_high_pct: float
    mean_ma: float
    sigma_ma: float
    min_ma: float
    max_ma: float
    band_min_ma: float
    band_max_ma: float


class ModeShare(TypedDict):
    mode: str
    share_pct: float


class RuleShare(TypedDict):
    rule: str
    severity: Severity
    boards: int
    share_pct: float


class Bin(TypedDict):
    led_ma: float
    share_pct: float


class MontecarloResult(Summary, Basis):
    modes: list[ModeShare]
    rules: list[RuleShare]
    inputs: list[InputRow]
    histogram: list[Bin]


# The detail is the level as a share of full scale, or None if the two spread differently.
MontecarloReport: TypeAlias = Report[MontecarloResult, float | None]


def calculate(
    design: Design,
    samples: object = 100_000,
    seed: object = 0,
    threads: object = None,
    progress: chunks.Progress | None = None,
) -> MontecarloReport:
    """Draw `samples` random boards, and count those that pass the rules."""
    with located("--samples"):
        count = Count(1, MAX_SAMPLES).read(samples)
    with located("--seed"):
        first = Count(0, 2**53 - 1).read(seed)
    with located("--threads"):
        workers = None if threads is None else Count(1, 64).read(threads)
    chosen, design = choosing.is_open(design), choosing.with_resistors(design)
    whole = inductors.with_inductor(design)
    population, findings = Population(whole), judge(whole, survey(whole), chosen)
    band, tally = population.band, Tally()
    for chunk in chunks.run(
        Job(population, first, band, _limit_replaces_target(whole)).tally, count, workers, progress
    ):
        tally.add(chunk)

    ma = currents.average(whole) / MILLI
    mean, variance = tally.mean_and_variance(ALL_CAUSES)
    low, high = _wilson(tally.good, count)
    summary: Summary = {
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
    result: MontecarloResult = {
        **summary,
        "modes": _modes(tally, count),
        "rules": _rules(tally, count),
        "inputs": _inputs(population, tally),
        "histogram": _histogram(tally, band, ma),
        "defaults": inductors.defaults(design, whole)
        | design.defaults(*["series"] if design.rset else []),
        "remarks": remarks.of_operating_point(design),
    }
    if design.ma_min is None and design.ma_max is None:
        message = (
            "The design sets no limit on the real current, so the yield counts only the part's "
            "own limits. Add --ma-min and --ma-max."
        )
        findings.append(Finding("yield-limits", "note", message, "the design"))
    is_wider = design.dims_steadily and currents.is_dimmed(design)
    share = None if is_wider else ma * MILLI / max(population.steps)
    return report("montecarlo", design, result, findings, [summary], share)


def _limit_replaces_target(design: Design) -> bool:
    """Whether `ma_min` or `ma_max` bounds the side on which the resistor misses `ma`.

    That limit then says which boards are good. Without it, a miss fails every board.
    """
    is_low = design.ma is not None and max(currents.full_scale(design)) < design.ma * MILLI
    return (design.ma_min if is_low else design.ma_max) is not None


def _wilson(good: int, count: int) -> tuple[float, float]:
    """The 95% interval of a proportion; unlike the normal interval, it holds near 0 and 1."""
    square = _Z_95**2
    centre = (good + square / 2) / (count + square)
    half = _Z_95 * math.sqrt(good * (count - good) / count + square / 4) / (count + square)
    return (centre - half if good else 0.0), (centre + half if good < count else 1.0)


def _modes(tally: Tally, count: int) -> list[ModeShare]:
    unregulated = count - sum(tally.modes.values())
    modes = [*tally.modes.items(), *([("unregulated", unregulated)] if unregulated else [])]
    return [{"mode": name, "share_pct": 100 * boards / count} for name, boards in modes]


def _rules(tally: Tally, count: int) -> list[RuleShare]:
    commonest_first = sorted(tally.rules.items(), key=lambda item: (-item[1], item[0]))
    return [
        {"rule": rule, "severity": severity, "boards": boards, "share_pct": 100 * boards / count}
        for (rule, severity), boards in commonest_first
    ]


def _inputs(population: Population, tally: Tally) -> list[InputRow]:
    """Return each input's distribution and its share of the current's variance, largest first."""
    # The causes multiply and are independent, so their relative variances add.
    causes = {name: tally.mean_and_variance(name) for name in tally.moments if name != ALL_CAUSES}
    variances = {name: variance / mean**2 for name, (mean, variance) in causes.items() if mean}
    whole = sum(variances.values()) or 1.0
    rows = (each.row(100 * variances.get(each.name, 0.0) / whole) for each in population.inputs)
    return sorted(rows, key=lambda row: -row["variance_pct"])


def _histogram(tally: Tally, band: Spread, ma: float) -> list[Bin]:
    width, leds = (band.high - band.low) / BINS, int(tally.histogram.sum())
    return [
        {"led_ma": ma * (band.low + (index + 0.5) * width), "share_pct": 100 * count / leds}
        for index, count in enumerate(tally.histogram.tolist()[:BINS])
    ]
