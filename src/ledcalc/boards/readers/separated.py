"""Rows of text with a separator between the cells, as in CSV."""

import csv
import re
from collections.abc import Iterator, Sequence

from ledcalc.boards.readers.rows import Row
from ledcalc.errors import InputError

_MOST_PASSES = 10  # over a file's lines, since a broken quote has the lines after it read again


def rows(lines: Sequence[str], mark: str, file: str, width: int = 0) -> Iterator[Row]:
    """Yield the rows that have any text. `width` is the number of headings, if it is known."""
    start, budget = 0, _MOST_PASSES * len(lines)
    while start < len(lines):
        ended = (lines[index] + "\n" for index in range(start, len(lines)))
        reader = csv.reader(ended, delimiter=mark, skipinitialspace=True, strict=True)
        first = start
        try:
            for cells in reader:
                end = first + reader.line_num
                if len(cells) != width and end == start + 1 and '"' in "".join(cells):
                    loose = _loose_readings(lines[start], mark)
                    yield Row(start + 1, next((c for c in loose if len(c) == width), cells))
                elif any(cells):
                    yield Row(start + 1, cells)
                start = end
        except csv.Error as error:
            budget -= first + reader.line_num - start
            repaired = _repaired(lines[start], mark, width) if budget >= 0 else None
            if repaired is None:
                cause = "a cell is too long, or " if "limit" in str(error) else ""
                raise InputError(f"{cause}a quote is never closed", f"{file}:{start + 1}") from None
            start += 1
            yield Row(start, repaired)


def _repaired(line: str, mark: str, width: int) -> list[str] | None:
    """Return the cells of a line whose quotes break the rules. None if a quote is left open."""
    if len(line) > csv.field_size_limit():
        return None
    reader = csv.reader([line + "\n", ""], delimiter=mark, skipinitialspace=True)
    usual = next(reader)
    loose, closed = _loose_readings(line, mark), [usual] if reader.line_num == 1 else []
    # Two quotes together may be an inch mark and a cell's end, which the usual reading runs over.
    fallbacks = loose + closed if '""' in line else closed + loose
    exact = [cells for cells in loose + closed if len(cells) == width]
    return next(iter(exact + fallbacks), None)


def _loose_readings(line: str, mark: str) -> list[list[str]]:
    """Return the ways to read a line whose writer, as Altium does, does not double an inch mark.

    Any quote before a separator may then be a cell's end. The header's width decides.
    """
    between = re.escape(mark)
    ends = (between, f"{between}(?! )", rf'{between} *(?:"|$)')
    return [cells for end in ends if (cells := _cut(line.rstrip(" "), mark, rf'"(?:{end}|$)'))]


def _cut(line: str, mark: str, closing: str) -> list[str] | None:
    """Return the cells, of which a quoted one ends at `closing`. None if one never ends."""
    cells, position, find_end = [], 0, re.compile(closing).search
    while position <= len(line):
        while line.startswith(" ", position):
            position += 1
        if not line.startswith('"', position):
            end = line.find(mark, position)
            cells.append(line[position : end if end >= 0 else None])
            position += len(cells[-1]) + 1
        elif close := find_end(line, position + 1):
            cells.append(line[position + 1 : close.start()])
            position = close.start() + 2
        else:
            return None
    return cells
