"""`report`: a design completed and judged by the calculators, and gathered in one result."""

from typing import NamedTuple, TypeAlias

from ledcalc.design import currents
from ledcalc.design.calculators import boost, dim, program, pump, rset
from ledcalc.design.calculators.boost import BoostReport
from ledcalc.design.calculators.dim_result import DimReport
from ledcalc.design.calculators.program import ProgramReport
from ledcalc.design.calculators.pump import PumpReport
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.remarks import Basis
from ledcalc.design.report import Report, report
from ledcalc.design.review import gaps, packages, parts_list
from ledcalc.design.review.lines import Line, LineRow
from ledcalc.design.review.margins import Margin, MarginRow, margins
from ledcalc.design.review.packages import Ordered
from ledcalc.design.rules import target
from ledcalc.design.survey import survey
from ledcalc.errors import InputError, located
from ledcalc.findings.record import Finding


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


class Review(NamedTuple):
    """The calculators' own reports, of which a part has either `pump` or `boost`."""

    lines: list[Line]
    margins: list[Margin]
    ordered: Ordered
    pump: PumpReport | None
    boost: BoostReport | None
    dim: DimReport
    program: ProgramReport | None


ReviewReport: TypeAlias = Report[ReviewResult, Review]


def calculate(
    design: Design, package: str | None = None, max_height: object = None, pwm: object = None
) -> ReviewReport:
    part = design.part
    if max_height is not None and not part.boost:
        message = f"the {part.name} has no inductor to choose; for a low chip, use --package"
        raise InputError(message, "--max-height")
    # The calculator that chooses the resistors comes first, because it judges its own choice.
    sizing = rset.calculate(design) if part.rset else None
    as_boost = boost.calculate(design, max_height) if part.boost else None
    as_pump = None if as_boost else pump.calculate(sizing.design if sizing else design)
    stage = as_boost or as_pump
    assert stage is not None
    design = stage.design
    # Without a frequency, PWM on a charge pump has duty limits but no average current.
    dimming = dim.calculate(design.replace(level=None) if part.pwm and not pwm else design, pwm=pwm)
    writes = program.calculate(design) if part.registers else None
    findings: list[Finding] = list(sizing.findings) if sizing else []
    for later in filter(None, (stage, dimming, writes)):
        findings += [finding for finding in later.findings if finding.rule != target.RULE]
    height = boost.read_height(max_height)
    with located("--package"):
        ordered = packages.choose(part, package, height)
    bill, real = stage.result["components"], currents.summary(design)
    lines, limits = parts_list.lines(design, bill, ordered), margins(design, survey(design))
    efficiencies = _efficiencies(as_pump, as_boost)
    full = max(currents.full_scale(design))
    bases: list[Basis] = [stage.result, *([sizing.result] if sizing else [])]
    remarks = [remark for basis in bases for remark in basis["remarks"]]
    defaults = {key: value for basis in bases for key, value in basis["defaults"].items()}
    result: ReviewResult = {
        "led_ma": full / MILLI,
        "per_led_ma": (real.led if part.boost else full) / MILLI,
        "min_ma": real.lowest / MILLI if full else None,
        "max_ma": real.highest / MILLI,
        "min_efficiency_pct": min(efficiencies, default=None),
        "max_efficiency_pct": max(efficiencies, default=None),
        "assumed": gaps.assumed_conditions(design),
        "unchecked": list(gaps.unchecked(design, pwm is not None)),
        "components": [line.row() for line in lines],
        "margins": [margin.row() for margin in limits],
        "defaults": defaults | dimming.result.get("defaults", {}),
        "remarks": list(dict.fromkeys([*remarks, *gaps.remarks(design, bill, lines)])),
    }
    detail = Review(lines, limits, ordered, as_pump, as_boost, dimming, writes)
    answer = report("report", design, result, findings, [line.bom_row() for line in lines], detail)
    return answer._replace(data_only=sizing.data_only if sizing else ())


def _efficiencies(as_pump: PumpReport | None, as_boost: BoostReport | None) -> list[float]:
    found = [row["efficiency_pct"] for row in as_boost.result["points"]] if as_boost else []
    if as_pump:
        found = [as_pump.result["min_efficiency_pct"], as_pump.result["max_efficiency_pct"]]
    return [percent for percent in found if percent is not None]
