"""All the rules, on any number of designs."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, NotRequired, TypeAlias, TypedDict

from ledcalc.design.components import inductors
from ledcalc.design.document import Design
from ledcalc.design.operation import currents, remarks
from ledcalc.design.operation.survey import survey
from ledcalc.design.result import Report
from ledcalc.design.rules.judge import judge
from ledcalc.findings.record import Finding, settle
from ledcalc.values.units import MILLI


class RatingKeys(TypedDict):
    value_ohm: float | None
    value_f: float | None
    value_h: float | None
    tolerance_pct: float | None
    rating_v: float | None
    rating_a: float | None
    dielectric: str | None
    case: str | None


class ComponentRow(RatingKeys):
    role: str
    ref: str
    line: int
    read_as: str


class DriverRow(TypedDict):
    """A checked driver. The keys that are not required are those of a driver on a board."""

    ref: str | None
    part: str
    rset_ref: str | None
    rset_ohm: float | None
    led_ma: float | None
    wanted_ma: float | None
    file: str | None
    defaults: dict[str, object] | None
    remarks: list[str]
    leds: NotRequired[int | None]
    strings: NotRequired[int | None]
    line: NotRequired[int]
    found_by: NotRequired[Literal["names", "numbers", "shape", "refs"]]
    variant: NotRequired[str | None]
    copies: NotRequired[int]  # how many boards of a panel have this same driver
    components: NotRequired[list[ComponentRow] | None]


class CheckResult(TypedDict):
    drivers: list[DriverRow]


# The detail holds the findings as they were before --strict.
CheckReport: TypeAlias = Report[CheckResult, Sequence[Finding]]


class Checked(NamedTuple):
    design: Design | None  # None for a variant that is compared only with the part's limits
    row: DriverRow
    findings: list[Finding]  # placed and waived


def check_design(design: Design) -> Checked:
    row: DriverRow = {
        "ref": design.refs.get("driver"),
        "part": design.part_name,
        "rset_ref": design.refs.get("rset"),
        "rset_ohm": design.rset,
        "led_ma": None,
        "wanted_ma": design.ma,
        "file": design.origin.file if design.origin else None,
        "defaults": None,
        "remarks": [],
    }
    if design.has_current:
        complete = inductors.with_inductor(design)
        findings = judge(complete, survey(complete))
        row["led_ma"] = max(currents.full_scale(design)) / MILLI
        row["defaults"] = inductors.defaults(design, complete)
        row["remarks"] = remarks.of_operating_point(complete)
    else:
        message = "The design gives no current, so nothing could be checked. Add ma or rset."
        findings = [Finding("current-unchecked", "error", message, "the design")]
    placed = (design.place(finding)._replace(ref=row["ref"]) for finding in findings)
    return Checked(design, row, settle(placed, design.ignore))


def summarise(checked: Sequence[Checked], others: Sequence[Finding] = ()) -> CheckReport:
    """Gather checked drivers in one report. `others` are the findings that they do not hold."""
    drivers = [driver.row for driver in checked]
    findings = settle([*others, *(finding for driver in checked for finding in driver.findings)])
    nested = ("components", "defaults", "remarks")
    rows = [{key: cell for key, cell in row.items() if key not in nested} for row in drivers]
    # A driver that is in two files, as on a board and in its BOM, still has a single design.
    designs: dict[object, Design] = {}
    for index, (design, row, _) in enumerate(checked):
        if design:
            designs.setdefault((row["ref"], row["part"]) if "line" in row else index, design)
    return Report("check", list(designs.values()), {"drivers": drivers}, findings, rows, findings)


def calculate(designs: Sequence[Design]) -> CheckReport:
    return summarise([check_design(design) for design in designs])
