"""Finds the column of a CSV capture that holds the time, and works out its unit."""

import re
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ledcalc.captures.cells import ISO_TIME, is_time, number
from ledcalc.captures.headings import SECONDS, TIME_WORDS, Heading, names_time, words
from ledcalc.captures.source import Source
from ledcalc.captures.top import Top
from ledcalc.errors import quoted

_LONG_UNITS = {"min", "minute", "minutes", "hour", "hours", "day", "days"}


class Clock(NamedTuple):
    """A row's time is `offset + step ×` its cell in `column`, or with no column its row number."""

    column: int | None
    step: float
    offset: float = 0.0
    rate: float | None = None  # of the samples, if that is known
    assumed: bool = False  # the file gives the times no unit, so they are taken as seconds


def find(headings: Sequence[Heading], top: Top, rate: float | None, source: Source) -> Clock:
    """Of several time columns, the one that tells the most rows apart is used."""
    times = [n for n, heading in enumerate(headings) if _is_time_column(n, heading, top)]
    if times:
        column = max(times, key=lambda n: _merit(n, headings[n], top))
        return of_column(column, headings[column], top, rate, source)
    counting = [n for n in range(len(headings)) if _steps(n, top) > 1]
    if rate:
        counts = (n for n in (0, *counting) if headings[n].is_count)
        return Clock(next(counts, None), 1 / rate, rate=rate)
    for column, heading in enumerate(headings):
        if names_time(heading.label) and (cells := top.column(column)) and not is_time(cells[0]):
            message = "write plain numbers under a heading such as Time [us], or give --rate"
            raise source.fail(f"{quoted(cells[0])} is not a time; {message}", top.skip + 1)
    unnamed = [n for n in (*counting, 0) if not headings[n].label]
    if unnamed and len(headings) > 1:
        return Clock(unnamed[0], 1.0, assumed=True)
    message = "no column has a time heading, such as Time [s]; give the sample rate with --rate"
    raise source.fail(message, top.skip or None)


def of_column(column: int, heading: Heading, top: Top, rate: float | None, source: Source) -> Clock:
    if _has_dates(column, top):
        return Clock(column, 1.0, rate=rate, assumed=True)
    if _has_unknown_unit(heading):
        label = quoted(f"{heading.label} {heading.unit}".strip())
        raise source.fail(f"the unit of {label} is unknown; use s, ms, us or ns", top.skip)
    return Clock(column, heading.seconds or 1.0, rate=rate, assumed=not heading.seconds)


def rigol(column: int | None, figures: Sequence[str], top: Top, source: Source) -> Clock:
    """From the start and the increment that Rigol writes in its headings."""
    start, step = map(number, figures)
    if start is None or step is None or not (1e-12 <= step <= 1 and abs(start) < 1e9):
        shown = f"a start of {quoted(figures[0])} and an increment of {quoted(figures[1])}"
        raise source.fail(f"{shown} are not plausible", top.skip)
    return Clock(column, step, start, 1 / step)


def repeats_of(column: int, headings: Sequence[Heading], top: Top) -> list[int]:
    """The time columns headed like `column`, in a file where each channel has its own."""

    def pattern(index: int) -> list[str]:
        """The words of a label, without those that tell one channel's time from another's."""
        beside = [*headings[max(index - 1, 0) : index], *headings[index + 1 : index + 2]]
        theirs = {word for heading in beside for word in words(heading.label)} - TIME_WORDS
        kept = (word for word in words(headings[index].label) if word not in theirs)
        stems = (word.rstrip("0123456789") for word in kept if word not in SECONDS)
        return [stem for stem in stems if len(stem) > 1 or stem in ("t", "x")]

    model = pattern(column)
    found = [
        n
        for n, heading in enumerate(headings)
        if _is_time_column(n, heading, top) and pattern(n) == model
        if _has_dates(n, top) == _has_dates(column, top)
        if n == column or not _has_unknown_unit(heading)
    ]
    # Two time columns side by side are the same time in two forms.
    return [column] if any(right - left == 1 for left, right in pairwise(found)) else found


def _is_time_column(column: int, heading: Heading, top: Top) -> bool:
    if _has_dates(column, top):
        return True
    if not (heading.may_be_time and _has_times(column, top)):
        return False
    if set(top.column(column)) <= {"0", "1"} and len(top.rows) > 3:
        return False  # a logic channel with a name like T or TIME_OUT
    return column == 0 or names_time(words(heading.label)[0]) or _steps(column, top) > 1


def _merit(column: int, heading: Heading, top: Top) -> tuple[bool, int, bool, bool, int]:
    usable = _has_dates(column, top) or not _has_unknown_unit(heading)
    return usable, _steps(column, top), bool(heading.seconds), names_time(heading.label), -column


def _has_times(column: int, top: Top) -> bool:
    cells = top.column(column)
    return bool(cells) and 2 * sum(map(is_time, cells)) >= len(cells)


def _has_dates(column: int, top: Top) -> bool:
    cells = top.column(column)
    return 2 * sum(bool(ISO_TIME.fullmatch(cell)) for cell in cells) > len(cells)


def _has_unknown_unit(heading: Heading) -> bool:
    has_unit = heading.unit or re.search(r"[(\[]", heading.label)
    return not heading.seconds and bool(has_unit or _LONG_UNITS & set(words(heading.label)))


def _steps(column: int, top: Top) -> int:
    """How often the first cells of a column rise, or 0 if they ever fall."""
    cells = top.column(column)
    if _has_dates(column, top):
        return len(set(filter(ISO_TIME.fullmatch, cells))) - 1
    values = [value for value in map(number, cells) if value is not None]
    return max(len(set(values)) - 1, 0) if values == sorted(values) else 0
