"""The tables of the page, as text that is ready to show."""

from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from ledcalc.design.calculators.parts import figures
from ledcalc.design.document import KEYS
from ledcalc.design.review.margins import Margin
from ledcalc.design.review.review import ReviewReport
from ledcalc.design.rules.outcome import Reading
from ledcalc.errors import listed
from ledcalc.output.blocks import Block, Remark
from ledcalc.output.brevity import merged
from ledcalc.output.views import dim, program
from ledcalc.output.views.report import (
    STATUS_WORDS,
    current_row,
    limit_text,
    quantity,
    room_text,
    subject_text,
)
from ledcalc.output.views.shared import calibration_remark
from ledcalc.values.units import show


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
    also: tuple[tuple[str, str], ...] = ()  # the rule and result of each further limit


def margin_lines(report: ReviewReport) -> list[MarginLine]:
    """Return a line for each limit, but only one for all the limits on the current that is set."""
    ignored, current = report.design.ignore, current_row(report)
    others = [m for m in report.detail.margins if not (current and m in current.margins)]
    lines = [_margin_line(margin, margin.rule in ignored) for margin in others]
    if current is None:
        return lines
    nearest = _margin_line(current.nearest, current.nearest.rule in ignored)
    rest = (_margin_line(m, m.rule in ignored) for m in current.margins if m != current.nearest)
    also = tuple((line.rule, f"{line.limit}: {line.status_word}") for line in rest)
    whole = nearest._replace(
        subject=current.subject, nominal=current.nominal, worst=current.worst, also=also
    )
    return [whole, *lines]


def _margin_line(margin: Margin, waived: bool) -> MarginLine:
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
    """The power stage's own tables."""
    sized = report.detail.answers.stage.report
    blocks: list[Block] = import_module(f"ledcalc.output.views.{sized.command}").page_blocks(sized)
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
    yield from merged(report.result["remarks"])
    yield from (
        block.text for block in calibration_remark(report.design) if isinstance(block, Remark)
    )
    if typical := part.accuracy.typical_only:
        yield f"The current's worst case is an estimate, from typical {listed(typical, 'and')}."


def estimated_figures(report: ReviewReport) -> Iterator[tuple[str, str, str]]:
    """The label, value and basis of each of the chip's figures that no datasheet states."""
    for key, figure in figures(report.design.part):
        if figure.basis != "datasheet" and not (key.startswith("other") or ".inductors[" in key):
            values = (show(value, figure.unit) for value in figure.columns if value is not None)
            yield figure.label, " / ".join(values), figure.source
