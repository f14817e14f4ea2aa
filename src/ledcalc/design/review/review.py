"""`report`: a design completed and judged by the calculators, and gathered in one result."""

from typing import NamedTuple, NotRequired, TypeAlias

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents
from ledcalc.design.operation.survey import survey
from ledcalc.design.result import Basis, Report, report
from ledcalc.design.review import bom, gaps, packages
from ledcalc.design.review.answers import Answers, gather
from ledcalc.design.review.bom import Line, LineRow, Total
from ledcalc.design.review.margins import Margin, MarginRow, margins
from ledcalc.design.review.packages import Ordered
from ledcalc.errors import located
from ledcalc.findings.record import Finding
from ledcalc.values.units import MILLI


class ReviewResult(Basis):
    led_ma: float  # at full scale: of the brightest bank, or of all of a boost's strings
    per_led_ma: float
    min_ma: float | None  # None if every bank is off
    max_ma: float
    min_efficiency_pct: float | None
    max_efficiency_pct: float | None
    assumed: list[str]  # the operating conditions that the design leaves to their defaults
    unchecked: list[str]
    components: list[LineRow]
    margins: list[MarginRow]
    totals: NotRequired[list[Total]]  # with a library


class Review(NamedTuple):
    lines: list[Line]
    margins: list[Margin]
    ordered: Ordered
    answers: Answers
    advice: list[Finding]  # notes that the table shows beside the verdict, and not at its end


ReviewReport: TypeAlias = Report[ReviewResult, Review]


def calculate(design: Design, package: str | None = None) -> ReviewReport:
    with located("--package"):
        ordered = packages.choose(design, packages.of_pick(design, package))
    answers = gather(design.in_package(ordered.package))
    design, basis = answers.stage.report.design, answers.basis()
    items, real = answers.stage.items, currents.summary(design)
    lines, states = bom.lines(design, items, ordered), survey(design)
    limits = margins(design, states)
    efficiencies, full = answers.stage.efficiencies, max(currents.full_scale(design))
    result: ReviewResult = {
        "led_ma": full / MILLI,
        "per_led_ma": (real.led if design.circuit.in_series else full) / MILLI,
        "min_ma": real.lowest / MILLI if full else None,
        "max_ma": real.highest / MILLI,
        "min_efficiency_pct": min(efficiencies, default=None),
        "max_efficiency_pct": max(efficiencies, default=None),
        "assumed": gaps.assumed_conditions(design),
        "unchecked": [
            *gaps.unchecked(design, items, ordered),
            *gaps.unstated(answers.findings()),
        ],
        "components": [line.row() for line in lines],
        "margins": [margin.row() for margin in limits],
        "defaults": basis["defaults"],
        "remarks": [*basis["remarks"], *gaps.remarks(design, lines)],
    }
    if design.library:
        result["totals"] = bom.totals(lines)
    advice = list(stage_of(design).protection_notes(states))
    rows = [line.bom_row(bool(design.library)) for line in lines]
    detail = Review(lines, limits, ordered, answers, advice)
    findings = [each for each in answers.findings() if not gaps.is_listed(each)]
    findings = packages.with_height_finding(design, ordered, findings)
    findings += [*gaps.findings(design, items, lines), *advice]
    return report("report", design, result, findings, rows, detail)
