"""All the rules, on any number of designs."""

from collections.abc import Sequence

from ledcalc.design import currents, inductors, operating
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row
from ledcalc.design.rules.judge import judge
from ledcalc.design.survey import survey
from ledcalc.findings.record import Finding, settle


def check_design(design: Design) -> tuple[Row, list[Finding]]:
    """A design's entry in `[[check.drivers]]`, and its findings, placed and waived."""
    row: Row = {
        "ref": design.refs.get("driver"),
        "part": design.part_name,
        "rset_ref": design.refs.get("rset"),
        "rset_ohm": design.rset,
        "led_ma": None,
    }
    if design.has_current:
        complete = inductors.with_inductor(design)
        findings = judge(complete, survey(complete))
        row["led_ma"] = max(currents.full_scale(design)) / MILLI
        defaults = design.defaults(*operating.RESTS_ON)
        row["defaults"] = defaults | {k: v for k, v in complete.given.items() if k in defaults}
    else:
        message = "The design gives no current, so nothing could be checked. Add ma or rset."
        findings = [Finding("current-unchecked", "error", message, "the design")]
    placed = (design.place(finding)._replace(ref=row["ref"]) for finding in findings)
    return row, settle(placed, design.ignore)


def calculate(designs: Sequence[Design]) -> Report:
    checked = [check_design(design) for design in designs]
    drivers = [row for row, _ in checked]
    findings = settle(finding for _, found in checked for finding in found)
    return Report("check", designs, {"drivers": drivers}, findings, drivers)
