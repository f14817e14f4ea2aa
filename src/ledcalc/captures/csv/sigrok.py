"""The layout of sigrok's CSV, whose comments give the channels' names and the sample rate."""

import re
from itertools import pairwise

from ledcalc.captures.channels import Channel
from ledcalc.captures.csv.cells import number
from ledcalc.captures.csv.headings import Heading, may_name_time
from ledcalc.captures.csv.layout import Clock, Column, Layout, least_width
from ledcalc.captures.csv.top import Top
from ledcalc.captures.source import Source

# The headings that sigrok writes, unless it is told to write the channels' names.
_TIME_LABEL = re.compile(r"Time|samples|(milli|micro|nano|pico)?seconds")
_CHANNEL_LABEL = re.compile(r"logic|V( [A-Z]+)*")


def detect(top: Top, rate: float | None, source: Source) -> Layout | None:
    """Return the column layout of a sigrok CSV, or None for other files."""
    listed = re.search(r"(?m)^Channels \(\d+/\d+\): (.*)", top.notes)
    if not listed:
        return None
    if not rate:
        raise source.fail("it states no sample rate; give one with --rate")
    names = [name.strip(' "') for name in re.split(r"[,;\t]", listed[1])]
    labels = top.labels[-1] if top.labels else []
    places = [n for n, text in enumerate(labels) if text in names or _CHANNEL_LABEL.fullmatch(text)]
    if len(places) == len(names) and len(labels) >= top.width:
        return _by_heading(top, dict(zip(places, names, strict=True)), rate)
    return _by_position(top, names, rate, source)


def _by_heading(top: Top, names: dict[int, str], rate: float) -> Layout:
    """Return the layout where headings show the channels, so other columns may be anywhere."""
    labels = top.labels[-1]
    others = [n for n in range(len(labels)) if n not in names and top.column(n)]
    own = next((n for n in others if _TIME_LABEL.fullmatch(labels[n])), None)
    clock = _clock(own, top, rate)
    for column in others if own is None else ():  # a time column that a spreadsheet added
        if (unit := Heading(labels[column]).seconds) and _rises(top, column):
            clock = Clock(column, unit, rate=rate)
    columns = [
        Column(n, Channel(labels[n] if labels[n] in names.values() else name, "either"), clock)
        for n, name in names.items()
    ]
    width = len(labels)
    return Layout("sigrok CSV", top.skip, width, least_width(width, [clock], top), columns)


def _by_position(top: Top, names: list[str], rate: float, source: Source) -> Layout:
    labels = top.labels[-1] if top.labels else []
    # Channels that are named 0, 1, 2 make a heading that looks like a row of samples.
    skip = top.skip + (not labels and top.rows[0] == names)
    triggered = labels[-1:] == ["Trigger"]
    timed = top.width - triggered > len(names)
    if timed and labels and not (may_name_time(labels[0]) or labels[0] == "samples"):
        raise source.fail("it has more columns than its Channels comment names", skip)
    clock = _clock(0 if timed else None, top, rate)
    columns = [Column(n, Channel(name, "either"), clock) for n, name in enumerate(names, timed)]
    width = timed + len(names) + triggered
    return Layout("sigrok CSV", skip, width, width, columns)


def _rises(top: Top, column: int) -> bool:
    """Whether every row has a later time than the one before. Damaged cells are reported later."""
    times = [time for time in map(number, top.column(column)) if time is not None]
    return bool(times) and all(before < after for before, after in pairwise(times))


def _clock(column: int | None, top: Top, rate: float) -> Clock:
    if column is None or (top.labels and top.labels[-1][column] == "samples"):
        return Clock(column, 1 / rate, rate=rate)
    unit = next(size for size in (1.0, 1e3, 1e6, 1e9, 1e12) if size >= rate)
    if any(number(cell) == 0 for cell in top.column(column)[:1]):
        return Clock(column, 1 / unit, rate=rate)
    # libsigrok 0.5 starts at one period, and rounds the period down to a whole unit.
    return Clock(column, 1 / rate / (unit // rate), -1 / rate, rate)
