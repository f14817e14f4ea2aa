"""The datasheet's inductors that suit a design, ranked, and what a height limit rules out."""

import math
from typing import TypedDict

from ledcalc.design import defaults, inductors, operating
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.errors import listed
from ledcalc.findings.record import Finding, Severity, errata
from ledcalc.model.evaluator import evaluate
from ledcalc.parts.records import Inductor
from ledcalc.values.units import HENRY, plain, show


class InductorRow(TypedDict):
    name: str
    height_mm: float
    dcr_ohm: float
    core_q: float | None
    efficiency_pct: float | None  # at the middle of `vin`; None if the part does not run there


def ranked(design: Design, max_height: float | None) -> list[InductorRow]:
    """Those of the design's inductance, the most efficient first."""
    rows = [_row(design, inductor) for inductor in _fitting(design, max_height)]
    return sorted(rows, key=lambda row: -(row["efficiency_pct"] or 0))


def _fitting(design: Design, max_height: float | None) -> list[Inductor]:
    rows = inductors.candidates(design.part.need_boost(), max_height)
    return [row for row in rows if math.isclose(row.inductance, design.inductor)]


def _row(design: Design, inductor: Inductor) -> InductorRow:
    fitted = design.replace(inductor_part=inductor.name, dcr=None, inductor_q=None)
    point = evaluate(design.part, operating.conditions(fitted, design.vin.middle)).boost
    return {
        "name": inductor.name,
        "height_mm": inductor.height / MILLI,
        "dcr_ohm": inductor.dcr,
        "core_q": fitted.inductor_q,
        "efficiency_pct": point.efficiency * 100 if point.running else None,
    }


def findings(design: Design, max_height: float | None) -> list[Finding]:
    rows = design.part.need_boost().inductors
    alike = [row for row in rows if math.isclose(row.inductance, design.inductor)]
    found = errata(design.part, "inductors") if not all(row.recommended for row in alike) else []
    if max_height is None:
        return found
    named = defaults.named_inductor(design)
    limit = _millimetres(max_height)
    if named and inductors.is_too_high(named.height, max_height):
        message = (
            f"The {named.name} is {_millimetres(named.height)} high, over {limit}. Use a lower one."
        )
    elif not named and not _fitting(design, max_height):
        heights = [row.height for row in alike if row.recommended]
        lowest = f"; the lowest is {_millimetres(min(heights))}" if heights else ""
        message = (
            f"The datasheet has no {show(design.inductor, HENRY)} inductor within {limit}{lowest}. "
            "Find one with the saturation current shown."
        )
    else:
        return found + _package_findings(design, max_height)
    source = f"{design.part.name} {rows[0].source}"
    found.append(Finding("inductor-height", "warning", message, source, "inductor"))
    return found + _package_findings(design, max_height)


def _package_findings(design: Design, max_height: float) -> list[Finding]:
    """A warning, unless a package that has an order code is low enough."""
    part = design.part
    heights = {package: package.height for package in part.packages if package.height}
    taller = {p: h for p, h in heights.items() if inductors.is_too_high(h, max_height)}
    if not taller:
        return []
    lower = [package for package in heights if package not in taller]
    sizes = listed((f"{_millimetres(h)} high in {p.name}" for p, h in taller.items()), "and")
    message = f"The {part.name} itself is {sizes}, over {_millimetres(max_height)}."
    severity: Severity = "note" if any(package.orders for package in lower) else "warning"
    if lower:
        message += f" Its {listed(package.name for package in lower)} package is low enough"
        message += "." if severity == "note" else ", but the datasheet has no order code for it."
    return [Finding("package-height", severity, message, f"{part.name} package drawings", "part")]


def _millimetres(metres: float) -> str:
    return f"{plain(metres / MILLI)} mm"
