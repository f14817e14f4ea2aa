"""Draws a report's blocks and findings with rich, never cutting a number."""

import re
import sys
from collections.abc import Iterator, Sequence
from importlib import import_module
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from ledcalc.design.result import AnyReport
from ledcalc.findings.record import Finding, passes
from ledcalc.output.blocks import Block, Cut, Grid, Lead, Line, Remark, Screen, View, blocks_of
from ledcalc.output.brevity import findings_at
from ledcalc.output.console import Styled, open_console, print_lines
from ledcalc.output.text import encodable, inert

_GAP = 2
_SCREEN_WIDTH = 80
_PROSE_WIDTH = 14  # the minimum width of a column that wraps
_NO_BLANK_LINE = {(Lead, Line), (Line, Line), (Remark, Remark)}
_STYLES: dict[type, str] = {Lead: "bold", Line: "", Remark: "dim"}
_HINT = Remark("Add --verbose for the rest.")
_COLOURS = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}
_HEADER, _MARKED = Style(bold=True), Style(bold=True, color="green")
# Stands in for the space in `20 mA` while lines are wrapped; `inert` escapes it in users' text.
_GLUE = "\ue000"
_NUMBER_AND_UNIT = re.compile(r"(?<=\d) (?=(?:[pnµumkM]?(?:V|A|Ω|Ohm|H|F|Hz|s|W|Ah)|°?C|mm|h)\b)")


def print_report(report: AnyReport, verbose: bool = False) -> None:
    """Print the `view` of `output.views.<command>`, and then the findings."""
    view: View = import_module(f"ledcalc.output.views.{report.command}").view(report)
    printer = _Printer(open_console(), view, report.findings)
    cut = Cut.NONE if verbose else _cut_to_fit(printer)
    print_lines(printer.console, map(_without_glue, printer.lines(cut)))


class _Printer:
    """Lays out one answer at any cut. A block that several cuts share is drawn once."""

    def __init__(self, console: Console, view: View, findings: Sequence[Finding]) -> None:
        self.console, self.view, self.findings = console, view, findings
        self.screen = next((item for item in view if isinstance(item, Screen)), None)
        self._drawn: dict[int, list[Styled]] = {}

    def lines(self, cut: Cut) -> list[Styled]:
        blocks, is_tight = blocks_of(self.view, cut), cut >= Cut.SOURCES
        lines: list[Styled] = []
        for index, block in enumerate(blocks):
            if index and (type(blocks[index - 1]), type(block)) not in _NO_BLANK_LINE:
                lines.append([])
            lines += self._block_lines(block)
        said = self.screen.said if self.screen and cut is not Cut.NONE else ()
        findings = findings_at([each for each in self.findings if each not in said], cut)
        lines += [[]] if findings and is_tight else []
        for finding in findings:
            lines += (_run_in_lines if is_tight else _finding_lines)(self.console, finding)
        if is_tight or blocks != blocks_of(self.view, Cut.NONE):
            lines += [[]] if findings and not is_tight else []
            lines += self._block_lines(_HINT)
        return lines

    def _block_lines(self, block: Block) -> list[Styled]:
        if id(block) not in self._drawn:
            if isinstance(block, Grid):
                self._drawn[id(block)] = list(_grid_lines(self.console, block))
            else:
                text = _text(block.text, _STYLES[type(block)])
                self._drawn[id(block)] = self.console.render_lines(text, pad=False)
        return self._drawn[id(block)]


def _cut_to_fit(printer: _Printer) -> Cut:
    """Return the least cut that fits the view's screen. It is the same in every terminal."""
    screen = printer.screen
    if screen is None or not passes(printer.findings):
        return Cut.USUAL
    if printer.console.width != _SCREEN_WIDTH:
        printer = _Printer(Console(width=_SCREEN_WIDTH), printer.view, printer.findings)
    cuts = (cut for cut in Cut if cut >= Cut.USUAL)
    return next((cut for cut in cuts if len(printer.lines(cut)) <= screen.lines), max(Cut))


def _without_glue(line: Styled) -> Styled:
    return [Segment(segment.text.replace(_GLUE, " "), segment.style) for segment in line]


def _plain(text: str) -> str:
    return _NUMBER_AND_UNIT.sub(_GLUE, encodable(inert(text), sys.stdout))


def _text(text: str, style: str = "") -> Text:
    return Text(_plain(text), style=style)


def _head(finding: Finding) -> Text:
    place = f"{finding.file}:{finding.line}" if finding.line else finding.file
    return Text.assemble(
        (finding.severity, _COLOURS[finding.severity]),
        " ",
        (finding.rule, "bold"),
        _text("".join(f"  {where}" for where in (finding.ref, place) if where)),
    )


def _run_in_lines(console: Console, finding: Finding) -> Iterator[Styled]:
    """Draw a finding as one paragraph, without its source."""
    text = Text.assemble(_head(finding), ": ", _text(finding.message))
    for index, line in enumerate(text.wrap(console, console.width - _GAP, overflow="fold")):
        yield [Segment(" " * _GAP if index else ""), *line.render(console)]


def _finding_lines(console: Console, finding: Finding) -> Iterator[Styled]:
    yield []
    # The head is not wrapped, so that a terminal can make the path a link.
    yield list(_head(finding).render(console))
    body = Text.assemble(_text(finding.message), " ", _text(f"({finding.source})", "dim"))
    for line in body.wrap(console, console.width - _GAP, overflow="fold"):
        yield [Segment(" " * _GAP), *line.render(console)]


def _grid_lines(console: Console, grid: Grid) -> Iterator[Styled]:
    headers = [_plain(header) for header in grid.headers]
    rows = [[_plain(cell) for cell in row] for row in grid.rows]
    natural, least = [], []
    for column, header in enumerate(headers):
        cells = [header, *(row[column] for row in rows)]
        natural.append(max(map(cell_len, cells)))
        longest_word = max((cell_len(word) for cell in cells for word in cell.split()), default=0)
        wraps = grid.align[column] == "w"
        squeezed = min(max(longest_word, _PROSE_WIDTH), console.width // 2 - _GAP)
        least.append(min(natural[-1], squeezed) if wraps else natural[-1])
    for number, columns in enumerate(_pieces(least, console.width, grid.keys)):
        if number:
            yield []
        # If even two columns do not fit, the terminal wraps the line, and nothing is cut.
        widths = (max(width, 1) for width in _widths(columns, natural, least, console.width))
        piece = [
            _Column(at, w, grid.align[at] == "r") for at, w in zip(columns, widths, strict=True)
        ]
        if any(headers):
            yield from _row_lines(console, headers, piece, _HEADER)
            length = sum(column.width + _GAP for column in piece) - _GAP
            yield [Segment(("-" if console.options.ascii_only else "─") * length)]
        for index, row in enumerate(rows):
            yield from _row_lines(console, row, piece, _MARKED if index in grid.marked else None)


class _Column(NamedTuple):
    place: int  # in the grid's rows
    width: int
    is_right: bool


def _row_lines(
    console: Console, row: Sequence[str], columns: Sequence[_Column], style: Style | None
) -> Iterator[Styled]:
    """Draw one row of a grid. rich's own Table gives the same lines, but is far slower."""
    cells = [_cell_lines(console, row[column.place], column) for column in columns]
    height = max(map(len, cells))
    for cell, column in zip(cells, columns, strict=True):
        place = 0 if style is _HEADER else len(cell)  # a header stands on its rule
        cell[place:place] = [" " * column.width] * (height - len(cell))
    for line in zip(*cells, strict=True):
        yield [Segment((" " * _GAP).join(line), style)]


def _cell_lines(console: Console, cell: str, column: _Column) -> list[str]:
    lines = [cell]
    if cell_len(cell) > column.width:
        lines = [line.plain for line in Text(cell).wrap(console, column.width, overflow="fold")]
    padded = ((line, " " * (column.width - cell_len(line))) for line in map(str.rstrip, lines))
    return [spaces + line if column.is_right else line + spaces for line, spaces in padded]


def _pieces(widths: Sequence[int], room: int, keys: int) -> Iterator[list[int]]:
    """The columns of each table that a wide grid is split into. Each repeats the key columns."""
    # Fewer key columns are repeated if they would take half the width.
    keys = next(n for n in range(keys, 0, -1) if n == 1 or sum(widths[:n]) + _GAP * n < room / 2)
    piece = list(range(keys))
    for column in range(keys, len(widths)):
        if len(piece) > keys and sum(widths[c] + _GAP for c in piece) + widths[column] > room:
            yield piece
            piece = list(range(keys))
        piece.append(column)
    yield piece


def _widths(
    columns: Sequence[int], natural: Sequence[int], least: Sequence[int], room: int
) -> list[int]:
    """Natural widths, with the widest wrapping column narrowed until they fit."""
    widths = {column: min(natural[column], max(room, least[column])) for column in columns}
    while sum(widths.values()) + _GAP * (len(widths) - 1) > room:
        loose = [column for column in columns if widths[column] > least[column]]
        if not loose:
            break
        widths[max(loose, key=widths.__getitem__)] -= 1
    return list(widths.values())
