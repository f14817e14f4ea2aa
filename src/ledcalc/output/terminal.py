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
from ledcalc.findings.record import Finding
from ledcalc.output.blocks import Grid, Lead, Line, Remark, View, blocks_of
from ledcalc.output.console import Styled, open_console, print_lines
from ledcalc.output.text import encodable, inert

_GAP = 2
_PROSE_WIDTH = 14  # the minimum width of a column that wraps
_NO_BLANK_LINE = {(Lead, Line), (Line, Line), (Remark, Remark)}
_COLOURS = {"error": "bold red", "warning": "bold yellow", "note": "bold cyan"}
_HEADER, _MARKED = Style(bold=True), Style(bold=True, color="green")
# Stands in for the space in `20 mA` while lines are wrapped; `inert` escapes it in users' text.
_GLUE = "\ue000"
_NUMBER_AND_UNIT = re.compile(r"(?<=\d) (?=(?:[pnµumkM]?(?:V|A|Ω|Ohm|H|F|Hz|s|W|Ah)|°?C|mm|h)\b)")


def print_report(report: AnyReport, verbose: bool = False) -> None:
    """Print the `view` of `output.views.<command>`, and then the findings."""
    view: View = import_module(f"ledcalc.output.views.{report.command}").view(report)
    blocks, console = blocks_of(view, verbose), open_console()
    lines: list[Styled] = []
    for index, block in enumerate(blocks):
        if index and (type(blocks[index - 1]), type(block)) not in _NO_BLANK_LINE:
            lines.append([])
        if isinstance(block, Grid):
            lines += _grid_lines(console, block)
        else:
            style = "bold" if isinstance(block, Lead) else ""
            text = _text(block.text, "dim" if isinstance(block, Remark) else style)
            lines += console.render_lines(text, pad=False)
    for finding in report.findings:
        if verbose or finding not in report.data_only:
            lines += _finding_lines(console, finding)
    if blocks != blocks_of(view, verbose=True):
        lines += [[], *console.render_lines(_text("Add --verbose for the rest.", "dim"), pad=False)]
    print_lines(console, map(_without_glue, lines))


def _without_glue(line: Styled) -> Styled:
    return [Segment(segment.text.replace(_GLUE, " "), segment.style) for segment in line]


def _plain(text: str) -> str:
    return _NUMBER_AND_UNIT.sub(_GLUE, encodable(inert(text), sys.stdout))


def _text(text: str, style: str = "") -> Text:
    return Text(_plain(text), style=style)


def _finding_lines(console: Console, finding: Finding) -> Iterator[Styled]:
    place = f"{finding.file}:{finding.line}" if finding.line else finding.file
    head = Text.assemble(
        (finding.severity, _COLOURS[finding.severity]),
        " ",
        (finding.rule, "bold"),
        _text("".join(f"  {where}" for where in (finding.ref, place) if where)),
    )
    yield []
    yield list(head.render(console))  # not wrapped, so that a terminal can make the path a link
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
    """rich's own Table gives the same lines, but took half of the time of a `boost` run."""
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
