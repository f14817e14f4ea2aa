"""Works out which columns of a CSV capture are channels, and which time belongs to each."""

import re
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.captures import clocks, headings
from ledcalc.captures.capture import Format, stated_rate
from ledcalc.captures.cells import NO_DATA, is_data, number, sample
from ledcalc.captures.channels import Channel
from ledcalc.captures.clocks import Clock
from ledcalc.captures.headings import VOLTS, Heading
from ledcalc.captures.source import Source
from ledcalc.captures.top import Top
from ledcalc.errors import located, quoted


class Column(NamedTuple):
    index_in_row: int
    channel: Channel
    clock: Clock
    scale: float = 1.0  # volts per unit
    other_quantity: bool = False  # its unit is known, and is not volts
    unreadable: str | None = None  # why it cannot be the pin; such a column is never read


class Layout(NamedTuple):
    format: Format
    skip: int  # lines before the first row of samples
    width: int  # cells in a row, not counting those beside the samples
    least_width: int  # a row may leave out the cells after these, which hold only text
    columns: Sequence[Column]


def detect(top: Top, source: Source, given_rate: float | None) -> Layout:
    stated = re.search(r"(?im)^#? ?sample ?rate: ?([^\n]{1,40}?Hz)", top.notes)
    with located(source.name):
        rate = stated_rate(stated[1] if stated else None) or given_rate
    if listed := re.search(r"(?m)^Channels \(\d+/\d+\): (.*)", top.notes):
        names = [name.strip(' "') for name in re.split(r"[,;\t]", listed[1])]
        return _sigrok(top, names, rate, source)
    return _labelled(top, rate, source)


def _sigrok(top: Top, names: list[str], rate: float | None, source: Source) -> Layout:
    if not rate:
        raise source.fail("it states no sample rate; give one with --rate")
    labels, first = top.labels[-1] if top.labels else [], top.rows[0]
    # Channels that are named 0, 1, 2 make a heading that looks like a row of samples.
    skip = top.skip + (not labels and first == names)
    triggered = labels[-1:] == ["Trigger"]
    timed = top.width - triggered > len(names)
    if timed and labels and not (headings.may_name_time(labels[0]) or labels[0] == "samples"):
        raise source.fail("it has more columns than its Channels comment names", skip)
    clock = Clock(0 if timed else None, 1 / rate, rate=rate)
    if timed and labels[:1] != ["samples"]:
        unit = next(size for size in (1.0, 1e3, 1e6, 1e9, 1e12) if size >= rate)
        if number(first[0]) == 0:
            clock = clock._replace(step=1 / unit)
        else:  # libsigrok 0.5 starts at one period, and rounds the period down to a whole unit
            clock = clock._replace(step=1 / rate / (unit // rate), offset=-1 / rate)
    columns = [Column(n, Channel(name, "either"), clock) for n, name in enumerate(names, timed)]
    width = timed + len(names) + triggered
    return Layout("sigrok CSV", skip, width, width, columns)


def _labelled(top: Top, rate: float | None, source: Source) -> Layout:
    found = headings.read(top.labels, top.width)
    settings, clock = _rigol_settings(found, top, source)
    times = [clock] if clock else _times(found, top, rate, source)
    used = [n for n in range(len(found)) if n not in settings]
    indexes = [n for n in used if all(n != time.column for time in times)]
    columns = [_column(n, found[n], _own_time(n, times, indexes[0]), top) for n in indexes]
    width = max(used, default=0) + 1
    format: Format = "Saleae CSV" if found[0].label.replace(" ", "") == "Time[s]" else "CSV"
    least = _least_width(width, times, top)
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


def _least_width(width: int, times: Sequence[Clock], top: Top) -> int:
    if top.delimiter is None:  # a heading with a space in it would shift the columns
        return width
    if len(times) > 1:  # one channel's list may end before another's
        return times[1].column or width
    return max((n + 1 for n in range(width) if _holds_numbers(top.column(n))), default=width)


def _holds_numbers(cells: Sequence[str]) -> bool:
    return 2 * sum(map(is_data, cells)) > len(cells)


def _column(index: int, heading: Heading, clock: Clock, top: Top) -> Column:
    name, unit = heading.name_and_unit()
    name = name or f"column {index + 1}"
    channel = Channel(name, "volts" if unit in VOLTS else "either", [heading.label])
    reason = _why_unreadable(heading, top.column(index))
    unreadable = reason and f"{quoted(name)} {reason}"
    return Column(index, channel, clock, VOLTS.get(unit, 1.0), unit not in ("", *VOLTS), unreadable)


def _why_unreadable(heading: Heading, cells: Sequence[str]) -> str | None:
    cells = [cell for cell in cells if cell.lower() not in NO_DATA]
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
