"""Works out which columns of a CSV capture are channels, and which time belongs to each."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ledcalc.captures.capture import Format
from ledcalc.captures.channels import Channel
from ledcalc.captures.csv.cells import (
    ISO_TIME,
    LEVEL_WORDS,
    NO_DATA,
    SECONDS,
    is_data,
    is_time,
    number,
    sample,
    seconds,
)
from ledcalc.captures.csv.headings import (
    TIME_WORDS,
    VOLTS,
    Heading,
    names_time,
    read_headings,
    words,
)
from ledcalc.captures.csv.top import Top
from ledcalc.captures.source import Source
from ledcalc.errors import quoted

_LONG_UNITS = {"min", "minute", "minutes", "hour", "hours", "day", "days"}


class Clock(NamedTuple):
    """The time of a row: `offset + step ×` its cell in `column`, or else × its number."""

    column: int | None
    step: float
    offset: float = 0.0
    rate: float | None = None  # of the samples, if that is known
    assumed: bool = False  # the file gives the times no unit, so they are taken as seconds
    units_in_cells: bool = False  # as in `2050 us`; `step` is then for cells that have none


class Column(NamedTuple):
    """A channel's place in a row, its time, and how to read its cells."""

    index_in_row: int
    channel: Channel
    clock: Clock
    scale: float = 1.0  # volts per unit
    other_quantity: bool = False  # it has a unit other than volts, or it looks like a bus
    unreadable: str | None = None  # why it cannot be the pin; such a column is never read
    has_words: bool = False  # its levels are words, such as High and Low


class Layout(NamedTuple):
    """Where a file's samples start, and its channels."""

    format: Format
    skip: int  # lines before the first row of samples
    width: int  # cells in a row, not counting those beside the samples
    least_width: int  # a row may leave out the cells after these, which hold only text
    columns: Sequence[Column]


def detect(top: Top, rate: float | None, source: Source) -> Layout:
    """Return the layout that the headings and the first rows show."""
    found = read_headings(top.labels, top.width)
    settings, clock = _rigol_settings(found, top, source)
    times = [clock] if clock else _times(found, top, rate, source)
    used = [n for n in range(len(found)) if n not in settings]
    indexes = [n for n in used if all(n != time.column for time in times)]
    columns = [_column(n, found[n], _own_time(n, times, indexes[0]), top) for n in indexes]
    width = max(used, default=0) + 1
    format: Format = "Saleae CSV" if found[0].label.replace(" ", "") == "Time[s]" else "CSV"
    least = least_width(width, times, top)
    return Layout(format, top.skip, width, least, _with_distinct_names(columns))


def _rigol_settings(
    found: list[Heading], top: Top, source: Source
) -> tuple[list[int], Clock | None]:
    """Return Rigol's columns for the start and the increment, and the clock that they give."""
    labels = [heading.label.lower().replace(" ", "").partition("=") for heading in found]
    names = [name for name, _, _ in labels]
    if "start" in names and "increment" in names:
        settings = [names.index("start"), names.index("increment")]
        count = next((n for n, heading in enumerate(found) if heading.is_count), 0)
        return settings, _rigol_clock(count, [found[n].unit for n in settings], top, source)
    if "t0" in names and "tinc" in names:
        settings = [names.index("t0"), names.index("tinc")]
        figures = [labels[n][2].removesuffix("s") for n in settings]
        return settings, _rigol_clock(None, figures, top, source)
    return [], None


def _times(found: list[Heading], top: Top, rate: float | None, source: Source) -> list[Clock]:
    clock = _find_clock(found, top, rate, source)
    if clock.column is None or not found[clock.column].may_be_time:
        return [clock]
    repeats = _repeated_time_columns(clock.column, found, top)
    return [_clock_of_column(n, found[n], top, rate, source) for n in repeats]


def _own_time(index: int, times: Sequence[Clock], first_channel: int) -> Clock:
    """The nearest time on the channel's left, or on its right if the file puts times last."""
    left = [clock for clock in times if (clock.column or 0) < index]
    right = times[len(left) :]
    times_last = (times[0].column or 0) > first_channel
    return right[0] if right and (times_last or not left) else left[-1]


def least_width(width: int, times: Sequence[Clock], top: Top) -> int:
    """Return the fewest cells that a row may have with no channel shifted."""
    if top.delimiter is None:  # a heading with a space in it would shift the columns
        return width
    if len(times) > 1:  # one channel's list may end before another's
        return times[1].column or width
    return max((n + 1 for n in range(width) if _holds_numbers(top.column(n))), default=width)


def _holds_numbers(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_data, cells)) > len(cells)


def _column(index: int, heading: Heading, clock: Clock, top: Top) -> Column:
    name, unit = heading.name_and_unit()
    place = f"column {index + 1}"
    name = name or place
    channel = Channel(name, "volts" if unit in VOLTS else "either", [heading.label], place)
    cells = [cell for cell in top.column(index) if cell.lower() not in NO_DATA]
    if 2 * sum(cell.lower() in LEVEL_WORDS for cell in cells) > len(cells):
        return Column(index, channel._replace(kind="either"), clock, has_words=True)
    reason = _why_unreadable(heading, cells)
    unreadable = reason and f"{quoted(name)} {reason}"
    other_quantity = unit not in VOLTS and (bool(unit) or _is_padded(top.column(index)))
    return Column(index, channel, clock, VOLTS.get(unit, 1.0), other_quantity, unreadable)


def _is_padded(cells: Sequence[str]) -> bool:
    """Whether the cells have a bus's leading zeros, as `00` and `0F` have."""
    return any(re.fullmatch(r"0[\dA-Fa-f]+", cell) for cell in cells) and all(
        len(cell) == len(cells[0]) and cell.isalnum() for cell in cells
    )


def _why_unreadable(heading: Heading, cells: Sequence[str]) -> str | None:
    if heading.is_bus or any(re.fullmatch(r"(?i)0x[\da-f]+|0b[01]+", cell) for cell in cells[:1]):
        return "packs several channels into one number; export one column per bit"
    if (heading.is_clearly_time or heading.is_length_of_time) and not set(cells) <= {"0", "1"}:
        return "holds times, not levels; pick the enable pin with --channel"
    if len(cells) > 1 and all(sample(cell) is None for cell in cells):
        return f"holds text such as {quoted(cells[0])}; write the pin as 0 and 1, or in volts"
    return None


def _with_distinct_names(columns: Sequence[Column]) -> list[Column]:
    """Put the units back in names that differ only by them, as `CH (A)` and `CH (V)` do."""
    uses = Counter(column.channel.name for column in columns)
    return [
        column._replace(channel=column.channel._replace(name=column.channel.aliases[0]))
        if uses[column.channel.name] > 1
        else column
        for column in columns
    ]


def _find_clock(headings: Sequence[Heading], top: Top, rate: float | None, source: Source) -> Clock:
    """Return the file's clock. Of several time columns, it takes the one with most steps."""
    times = [n for n, heading in enumerate(headings) if _is_time_column(n, heading, top)]
    if times:
        column = max(times, key=lambda n: _merit(n, headings[n], top))
        return _clock_of_column(column, headings[column], top, rate, source)
    counting = [n for n in range(len(headings)) if _steps(n, top) > 1]
    if rate:
        counts = (n for n in (0, *counting) if headings[n].is_count)
        return Clock(next(counts, None), 1 / rate, rate=rate)
    for column, heading in enumerate(headings):
        if names_time(heading.label) and (cells := top.column(column)) and not is_time(cells[0]):
            message = "write times in s, ms, us or ns, or give --rate"
            raise source.fail(f"{quoted(cells[0])} is not a time; {message}", top.skip + 1)
    unnamed = [n for n in (*counting, 0) if not headings[n].label]
    if unnamed and len(headings) > 1:
        return _clock_of_column(unnamed[0], Heading(""), top, rate, source)
    message = "no column has a time heading, such as Time [s]; give the sample rate with --rate"
    raise source.fail(message, top.skip or None)


def _clock_of_column(
    column: int, heading: Heading, top: Top, rate: float | None, source: Source
) -> Clock:
    if _has_dates(column, top):
        return Clock(column, 1.0, rate=rate, assumed=True)
    if _has_units(column, top):
        step = heading.seconds or 1.0
        return Clock(column, step, rate=rate, assumed=not heading.seconds, units_in_cells=True)
    if not heading.seconds and (beside := top.column(column + 1)) and {*beside} <= {*SECONDS}:
        message = "the times have their unit in another column; put it in the heading: Time [us]"
        raise source.fail(message, top.skip + 1)
    if _has_unknown_unit(heading):
        label = quoted(f"{heading.label} {heading.unit}".strip())
        raise source.fail(f"the unit of {label} is unknown; use s, ms, us or ns", top.skip)
    return Clock(column, heading.seconds or 1.0, rate=rate, assumed=not heading.seconds)


def _rigol_clock(column: int | None, figures: Sequence[str], top: Top, source: Source) -> Clock:
    """Return the clock for the start and the increment in Rigol's headings."""
    start, step = map(number, figures)
    if start is None or step is None or not (1e-12 <= step <= 1 and abs(start) < 1e9):
        shown = f"a start of {quoted(figures[0])} and an increment of {quoted(figures[1])}"
        raise source.fail(f"{shown} are not plausible", top.skip)
    return Clock(column, step, start, 1 / step)


def _repeated_time_columns(column: int, headings: Sequence[Heading], top: Top) -> list[int]:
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
    usable = _has_dates(column, top) or _has_units(column, top) or not _has_unknown_unit(heading)
    return usable, _steps(column, top), bool(heading.seconds), names_time(heading.label), -column


def _has_times(column: int, top: Top) -> bool:
    cells = top.column(column)
    return bool(cells) and 2 * sum(map(is_time, cells)) >= len(cells)


def _has_dates(column: int, top: Top) -> bool:
    cells = top.column(column)
    return 2 * sum(bool(ISO_TIME.fullmatch(cell)) for cell in cells) > len(cells)


def _has_units(column: int, top: Top) -> bool:
    return any(seconds(cell) is not None for cell in top.column(column))


def _has_unknown_unit(heading: Heading) -> bool:
    has_unit = heading.unit or re.search(r"[(\[]", heading.label)
    return not heading.seconds and bool(has_unit or _LONG_UNITS & set(words(heading.label)))


def _steps(column: int, top: Top) -> int:
    """How often the first cells of a column rise, or 0 if they ever fall."""
    cells = top.column(column)
    if _has_dates(column, top):
        return len(set(filter(ISO_TIME.fullmatch, cells))) - 1
    read = seconds if _has_units(column, top) else number
    values = [value for value in map(read, cells) if value is not None]
    return max(len(set(values)) - 1, 0) if values == sorted(values) else 0
