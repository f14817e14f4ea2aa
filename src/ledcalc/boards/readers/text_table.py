"""A table in a text file: separated by commas, semicolons, tabs or bars, or in fixed columns."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from itertools import islice, pairwise

from ledcalc.boards.components import fields
from ledcalc.boards.readers import separated
from ledcalc.boards.readers.rows import SEARCHED_ROWS, Header, Row, Search, Table
from ledcalc.errors import InputError

_SEPARATORS = ",;\t|"
_HEAD = SEARCHED_ROWS + 50


def read(text: str, file: str, search: Search) -> Table:
    size = search.size
    if len(text) > size.text:
        raise InputError(f"larger than the limit of {size.text / 1e6:g} MB for a {size.noun}", file)
    if text.count("\n") > size.rows:
        raise InputError(f"more rows than the limit of {size.rows:,}", file)
    if max(map(text.count, _SEPARATORS)) > size.cells:
        raise InputError(f"more cells than the limit of {size.cells:,}", file)
    lines = text.replace("\x1a", "").split("\n")
    # The separator is the one that makes a header. Counting would be misled by `R1,R2,R3`.
    heads = {mark: _head(lines, mark, file) for mark in _SEPARATORS}
    headers = {mark: found for mark, rows in heads.items() if (found := search.find(rows))}
    rows, head = ([], None) if headers else _fixed(lines, search)
    if not (headers or head):
        headers = {m: found for m, top in heads.items() if (found := search.guess(top))}
    if headers:
        mark = max(headers, key=lambda mark: _fit_score(headers[mark], heads[mark]))
        head = headers[mark]
        rows = list(separated.rows(lines, mark, file, len(head.names)))
    if head is None:
        widest = max(heads.values(), key=lambda rows: sum(len(row.cells) for row in rows[:5]))
        raise search.not_found(widest)
    return Table(rows, head)


def has_header(text: str, search: Search) -> bool:
    """Whether a text starts as this kind of table does, whatever is wrong further down."""
    lines = text.split("\n", _HEAD)[:_HEAD]
    return any(search.find(_head(lines, mark, "")) for mark in _SEPARATORS)


def _fit_score(head: Header, rows: Sequence[Row]) -> tuple[int, ...]:
    """Score a separator: the right one gives known headings, and rows as wide as the header."""
    even = sum(len(row.cells) == len(head.names) for row in rows) if head.guess else 0
    return even, head.known, len(head.names)


def _head(lines: Sequence[str], mark: str, file: str) -> list[Row]:
    rows: list[Row] = []
    if not any(mark in line for line in lines[: _HEAD * 10]):
        return rows
    try:
        for row in islice(separated.rows(lines, mark, file), _HEAD):
            rows.append(row)
    except InputError:  # with the right separator, reading the whole file will raise it again
        pass
    return rows


def _fixed(lines: Sequence[str], search: Search) -> tuple[list[Row], Header | None]:
    numbered = [
        (n, line.expandtabs()) for n, line in enumerate(lines, 1) if re.search(r"[^\W_]", line)
    ]
    for index, (_, line) in enumerate(numbered[:SEARCHED_ROWS]):
        titles = line[:2000].split()
        if search.any_names or sum(fields.meaning(word) != "other" for word in titles) > 1:
            below = [text for _, text in numbered[index + 1 : index + 50]]
            cuts = _cuts(line[:2000], below)
            rows = [Row(n, _cut(text, cuts)) for n, text in numbered[index : index + 50]]
            if head := search.at_row(rows, 0):
                if len(cuts) * len(numbered) > search.size.cells:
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
    """Split a line into cells. A word goes whole to the column in which it starts."""
    cells: list[list[str]] = [[] for _ in range(len(cuts) + 1)]
    for word in re.finditer(r"\S+", line):
        cells[bisect_right(cuts, word.start())].append(word[0])
    return [" ".join(words) for words in cells]
