"""A BOM in a text file: separated by commas, semicolons, tabs or bars, or in fixed columns."""

import csv
import re
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import islice, pairwise
from typing import TYPE_CHECKING

from ledcalc.boards import limits
from ledcalc.boards.components import fields
from ledcalc.boards.readers import header, table
from ledcalc.boards.readers.header import Columns, Header, Row
from ledcalc.boards.records import Source
from ledcalc.errors import InputError

if TYPE_CHECKING:
    from _csv import Reader

_SEPARATORS = ",;\t|"
_HEAD = header.SEARCHED_ROWS + 50


def read(text: str, file: str, columns: Columns) -> Source:
    if len(text) > limits.TABLE_BYTES:
        raise InputError(
            f"larger than the limit of {limits.TABLE_BYTES / 1e6:g} MB for a BOM", file
        )
    if text.count("\n") > limits.ROWS:
        raise InputError(f"more rows than the limit of {limits.ROWS:,}", file)
    if max(map(text.count, _SEPARATORS)) > limits.CELLS:
        raise InputError(f"more cells than the limit of {limits.CELLS:,}", file)
    lines = text.replace("\x1a", "").split("\n")
    # The separator is the one that makes a header. Counting would be misled by `R1,R2,R3`.
    heads = {mark: _head(lines, mark, file) for mark in _SEPARATORS}
    headers = {mark: found for mark, rows in heads.items() if (found := header.find(rows, columns))}
    rows, head = ([], None) if headers else _fixed(lines, columns)
    if not (headers or head):
        from ledcalc.boards.readers import guessing

        headers = {m: found for m, top in heads.items() if (found := guessing.find(top, columns))}
    if headers:
        mark = max(headers, key=lambda mark: _fit_score(headers[mark], heads[mark]))
        rows, head = list(_separated(lines, mark, file)), headers[mark]
    if head is None:
        widest = max(heads.values(), key=lambda rows: sum(len(row.cells) for row in rows[:5]))
        raise header.not_found(widest, columns, file)
    return table.read([table.Table(rows, head)], columns, file)


def _fit_score(head: Header, rows: Sequence[Row]) -> tuple[int, ...]:
    """The right separator gives known headings, and rows that are as wide as the header."""
    even = sum(len(row.cells) == len(head.names) for row in rows) if head.guess else 0
    return even, head.known, len(head.names)


def _head(lines: Sequence[str], mark: str, file: str) -> list[Row]:
    rows: list[Row] = []
    if not any(mark in line for line in lines[: _HEAD * 10]):
        return rows
    try:
        for row in islice(_separated(lines, mark, file, checked=False), _HEAD):
            rows.append(row)
    except InputError:  # with the right separator, reading the whole file will raise it again
        pass
    return rows


def _separated(lines: Sequence[str], mark: str, file: str, checked: bool = True) -> Iterator[Row]:
    def records(source: Sequence[str], strict: bool) -> "Reader":
        ended = (line + "\n" for line in source)
        return csv.reader(ended, delimiter=mark, skipinitialspace=True, strict=strict)

    reader, start = records(lines, strict=False), 0
    try:
        for cells in reader:
            # An inch mark in a cell does no harm, unless it opens a quote over the next rows.
            if checked and reader.line_num > start + 1:
                list(records(lines[start : reader.line_num], strict=True))
            if any(cells):
                yield Row(start + 1, cells)
            start = reader.line_num
    except csv.Error as error:
        cause = "a cell is too long, or " if "limit" in str(error) else ""
        raise InputError(f"{cause}a quote is never closed", f"{file}:{start + 1}") from None


def _fixed(lines: Sequence[str], columns: Columns) -> tuple[list[Row], Header | None]:
    numbered = [
        (n, line.expandtabs()) for n, line in enumerate(lines, 1) if re.search(r"[^\W_]", line)
    ]
    for index, (_, line) in enumerate(numbered[: header.SEARCHED_ROWS]):
        titles = line[:2000].split()
        if any(columns) or sum(fields.meaning(word) != "other" for word in titles) > 1:
            below = [text for _, text in numbered[index + 1 : index + 50]]
            cuts = _cuts(line[:2000], below)
            rows = [Row(n, _cut(text, cuts)) for n, text in numbered[index : index + 50]]
            if head := header.at_row(rows, 0, columns):
                if len(cuts) * len(numbered) > limits.CELLS:
                    break
                return [Row(n, _cut(text, cuts)) for n, text in numbered[index:]], head
    return [], None


def _cuts(title: str, lines: Sequence[str]) -> list[int]:
    """For each gap between headings, the position where the fewest lines have text."""

    def filled(place: int) -> int:
        return sum(bool(line[place : place + 1].strip()) for line in lines)

    cuts = []
    for left, right in pairwise(re.finditer(r"\S+", title)):
        place = min(reversed(range(left.end(), right.start())), key=filled)
        # A single space also separates the words of a heading, such as `Part Number`.
        is_same_heading = right.start() - left.end() == 1 and (
            filled(place) > len(lines) / 5
            or not filled(place + 1)
            or fields.meaning(f"{left[0]} {right[0]}") in ("ref", "value", "quantity")
        )
        if not is_same_heading:
            cuts.append(place)
    return cuts


def _cut(line: str, cuts: list[int]) -> list[str]:
    """Each word goes whole to the column in which it starts, so that no number is cut."""
    cells: list[list[str]] = [[] for _ in range(len(cuts) + 1)]
    for word in re.finditer(r"\S+", line):
        cells[bisect_right(cuts, word.start())].append(word[0])
    return [" ".join(words) for words in cells]
