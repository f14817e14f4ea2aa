"""Works out which columns of a CSV capture are channels, and which time belongs to each."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.captures import clocks, headings
from ledcalc.captures.capture import Format
from ledcalc.captures.cells import LEVEL_WORDS, NO_DATA, is_data, sample
from ledcalc.captures.channels import Channel
from ledcalc.captures.clocks import Clock
from ledcalc.captures.headings import VOLTS, Heading
from ledcalc.captures.source import Source
from ledcalc.captures.top import Top
from ledcalc.errors import quoted


class Column(NamedTuple):
    index_in_row: int
    channel: Channel
    clock: Clock
    scale: float = 1.0  # volts per unit
    other_quantity: bool = False  # it has a unit other than volts, or it looks like a bus
    unreadable: str | None = None  # why it cannot be the pin; such a column is never read
    has_words: bool = False  # its levels are words, such as High and Low


class Layout(NamedTuple):
    format: Format
    skip: int  # lines before the first row of samples
    width: int  # cells in a row, not counting those beside the samples
    least_width: int  # a row may leave out the cells after these, which hold only text
    columns: Sequence[Column]


def detect(top: Top, rate: float | None, source: Source) -> Layout:
    found = headings.read(top.labels, top.width)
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
    """Rigol gives the start and the increment as headings, over columns that have no samples."""
    labels = [heading.label.lower().replace(" ", "").partition("=") for heading in found]
    names = [name for name, _, _ in labels]
    if "start" in names and "increment" in names:
        settings = [names.index("start"), names.index("increment")]
        count = next((n for n, heading in enumerate(found) if heading.is_count), 0)
        return settings, clocks.rigol(count, [found[n].unit for n in settings], top, source)
    if "t0" in names and "tinc" in names:
        settings = [names.index("t0"), names.index("tinc")]
        figures = [labels[n][2].removesuffix("s") for n in settings]
        return settings, clocks.rigol(None, figures, top, source)
    return [], None


def _times(found: list[Heading], top: Top, rate: float | None, source: Source) -> list[Clock]:
    clock = clocks.find(found, top, rate, source)
    if clock.column is None or not found[clock.column].may_be_time:
        return [clock]
    repeats = clocks.repeats_of(clock.column, found, top)
    return [clocks.of_column(n, found[n], top, rate, source) for n in repeats]


def _own_time(index: int, times: Sequence[Clock], first_channel: int) -> Clock:
    """The nearest time on the channel's left, or on its right if the file puts times last."""
    left = [clock for clock in times if (clock.column or 0) < index]
    right = times[len(left) :]
    times_last = (times[0].column or 0) > first_channel
    return right[0] if right and (times_last or not left) else left[-1]


def least_width(width: int, times: Sequence[Clock], top: Top) -> int:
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
    """A bus has leading zeros, as in `00` and `0F`. Its first rows may have no letters."""
    return any(re.fullmatch(r"0[\dA-Fa-f]+", cell) for cell in cells) and all(
        len(cell) == len(cells[0]) and cell.isalnum() for cell in cells
    )


def _why_unreadable(heading: Heading, cells: Sequence[str]) -> str | None:
    if heading.is_bus or any(re.fullmatch(r"(?i)0x[\da-f]+|0b[01]+", cell) for cell in cells[:1]):
        return "packs several channels into one number; export one column per bit"
    if heading.is_clearly_time and not set(cells) <= {"0", "1"}:
        return "holds times, not levels; pick the enable pin with --channel"
    if len(cells) > 1 and all(sample(cell) is None for cell in cells):
        return f"holds text such as {quoted(cells[0])}; write the pin as 0 and 1, or in volts"
    return None


def _with_distinct_names(columns: Sequence[Column]) -> list[Column]:
    """Names that differ only in their units, as `CH (A)` and `CH (V)` do, keep them."""
    uses = Counter(column.channel.name for column in columns)
    return [
        column._replace(channel=column.channel._replace(name=column.channel.aliases[0]))
        if uses[column.channel.name] > 1
        else column
        for column in columns
    ]
