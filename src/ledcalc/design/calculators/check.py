"""All the rules, on any number of designs."""

from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.design import currents, inductors
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row
from ledcalc.design.rules.judge import judge
from ledcalc.design.survey import survey
from ledcalc.findings.record import Finding, settle


class Checked(NamedTuple):
    design: Design
    row: Row  # its entry in `[[check.drivers]]`
    findings: list[Finding]  # placed and waived


def check_design(design: Design) -> Checked:
    row: Row = {
        "ref": design.refs.get("driver"),
        "part": design.part_name,
        "rset_ref": design.refs.get("rset"),
        "rset_ohm": design.rset,
        "led_ma": None,
        "wanted_ma": design.ma,
        "file": design.origin.file if design.origin else None,
    }
    if design.has_current:
        complete = inductors.with_inductor(design)
        findings = judge(complete, survey(complete))
        row["led_ma"] = max(currents.full_scale(design)) / MILLI
        row["defaults"] = inductors.defaults(design, complete)
    else:
        message = "The design gives no current, so nothing could be checked. Add ma or rset."
        findings = [Finding("current-unchecked", "error", message, "the design")]
    placed = (design.place(finding)._replace(ref=row["ref"]) for finding in findings)
    return Checked(design, row, settle(placed, design.ignore))


def summarise(checked: Sequence[Checked], others: Sequence[Finding] = ()) -> Report:
    """`others` are the findings about no one driver."""
    drivers = [one.row for one in checked]
    findings = settle([*others, *(finding for one in checked for finding in one.findings)])
    rows = [{key: row[key] for key in row if key != "components"} for row in drivers]
    # A driver that is in two files, as on a board and in its BOM, is still one design.
    designs: dict[object, Design] = {}
    for index, (design, row, _) in enumerate(checked):
        designs.setdefault((row["ref"], row["part"]) if "line" in row else index, design)
    return Report("check", list(designs.values()), {"drivers": drivers}, findings, rows, None)


def calculate(designs: Sequence[Design]) -> Report:
    return summarise([check_design(design) for design in designs])
