"""The tables of the page, as text that is ready to show."""

from collections.abc import Iterator
from typing import NamedTuple

from ledcalc.design.calculators.parts import figures
from ledcalc.design.document import KEYS
from ledcalc.design.review.margins import Margin
from ledcalc.design.review.review import ReviewReport
from ledcalc.design.rules.outcome import Reading
from ledcalc.output.blocks import Block, Grid, Remark, fixed
from ledcalc.output.views import dim, program
from ledcalc.output.views.report import STATUS_WORDS, limit_text, quantity, room_text, subject_text
from ledcalc.output.views.shared import calibration_remark
from ledcalc.values.units import OHM, VOLT, show


class MarginLine(NamedTuple):
    subject: str
    where: str
    limit: str
    basis: str
    nominal: str
    nominal_room: str
    worst: str
    worst_room: str
    status: str
    status_word: str
    rule: str


def margin_line(margin: Margin, waived: bool) -> MarginLine:
    _, name, _, unit, nominal, worst = margin.readings

    def cells(reading: Reading | None) -> tuple[str, str]:
        if reading is None:
            return "–", "–"
        return quantity(reading.measure, unit), room_text(margin.room(reading), unit)

    word = STATUS_WORDS[margin.status] or "met"
    return MarginLine(
        subject_text(margin),
        margin.nearest.where.strip(),
        limit_text(margin),
        name if name == margin.source else f"{name.removeprefix('the ')}; {margin.source}",
        *cells(nominal),
        *cells(worst),
        margin.status,
        f"{word}, waived" if waived and margin.nearest.broken else word,
        margin.rule,
    )


def operation(report: ReviewReport) -> list[Block]:
    """A pump's mode changes, or a boost's operating points and its choice of inductors."""
    blocks: list[Block] = []
    if pump := report.detail.answers.pump:
        headers = ["Mode is lost below", "Typical", "Highest VF", "With tolerances"]
        rows = [
            [
                mode["mode"],
                *(
                    f"{fixed(volts, 2)} V"
                    for volts in (
                        mode["min_vin_v"],
                        mode["nominal_worst_vin_v"],
                        mode["worst_vin_v"],
                    )
                ),
            ]
            for mode in pump.result["modes"]
        ]
        blocks.append(Grid(headers, "lrrr", rows))
    if boost := report.detail.answers.boost:
        points = boost.result["points"]
        headers = ["Supply", "Conduction", "Peak, mA", "Input, mA", "Ripple, mV", "Efficiency, %"]
        rows = [
            [
                show(point["vin_v"], VOLT),
                (point["conduction"] or "none") + ("" if point["regulated"] else ", unregulated"),
                fixed(point["peak_ma"], 0),
                fixed(point["input_ma"], 1),
                fixed(point["ripple_mv"], 0),
                fixed(point["efficiency_pct"], 1),
            ]
            for point in (points[at] for at in sorted({0, len(points) // 2, len(points) - 1}))
        ]
        blocks.append(Grid(headers, "llrrrr", rows))
        middle = show(report.design.vin.middle, VOLT, 3)
        rows = [
            [
                row["name"],
                fixed(row["height_mm"], 1),
                show(row["dcr_ohm"], OHM),
                fixed(row["efficiency_pct"], 1),
            ]
            for row in boost.result["inductors"]
        ]
        if rows:
            headers = ["Inductor", "Height, mm", "DCR", f"Efficiency at {middle}, %"]
            blocks.append(Grid(headers, "lrrr", rows))
    return blocks


def control(report: ReviewReport) -> list[Block]:
    """The table of `program` or of `dim`. The page lists the defaults and remarks elsewhere."""
    if writes := report.detail.answers.program:
        result = writes.result.copy()
        result["defaults"] = {}
        return program.view(writes._replace(result=result))
    dimming = report.detail.answers.dim
    blocks = dim.view(dimming._replace(result={**dimming.result, "defaults": {}, "remarks": []}))
    if "frequencies" in dimming.result:  # its remark names options that only `dim` has
        return [block for block in blocks if not isinstance(block, Remark)]
    return blocks


def defaults(report: ReviewReport) -> Iterator[tuple[str, str]]:
    for key, value in report.result["defaults"].items():
        yield key, KEYS[key].kind.shown(value).replace("..", " to ")


def assumptions(report: ReviewReport) -> Iterator[str]:
    part = report.design.part
    yield from report.result["remarks"]
    yield from (block.text for block in calibration_remark(part) if isinstance(block, Remark))
    if not part.accuracy.band:
        yield "The current's worst case is an estimate, from typical accuracy and matching."


def estimated_figures(report: ReviewReport) -> Iterator[tuple[str, str, str]]:
    """The label, value and basis of each of the chip's figures that no datasheet states."""
    for key, figure in figures(report.design.part):
        if figure.basis != "datasheet" and not key.startswith(("boost.inductors", "other")):
            values = (show(value, figure.unit) for value in figure.columns if value is not None)
            yield figure.label, " / ".join(values), figure.source
