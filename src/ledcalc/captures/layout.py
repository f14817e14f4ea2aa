"""Works out, from the headings of a CSV capture, where its times and channels are."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.captures.capture import Format, stated_rate
from ledcalc.captures.cells import ISO_TIME, SECONDS, Top, is_time, number, words
from ledcalc.captures.signals import Channel
from ledcalc.captures.source import Source
from ledcalc.errors import located, quoted

_VOLTS = {"v": 1.0, "volt": 1.0, "volts": 1.0, "value": 1.0, "mv": 1e-3}
_COUNTS = ("sample", "samples", "sequence", "index", "ticks", "counter")


class Clock(NamedTuple):
    """A row's time is `offset + step ×` its cell in `column`, or without one its number."""

    column: int | None
    step: float
    offset: float = 0.0
    rate: float | None = None  # of the samples, if that is known
    assumed: bool = False  # the file gives the times no unit, so they are taken as seconds


class Column(NamedTuple):
    at: int
    channel: Channel
    scale: float = 1.0


class Layout(NamedTuple):
    format: Format
    skip: int  # lines before the first row of samples
    width: int  # cells in a row, not counting those beside the samples
    clock: Clock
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
    labels = top.labels[-1] if top.labels else []
    # Channels that are named 0, 1, 2 make a heading that reads like samples.
    skip = top.skip + (not labels and top.first == names)
    triggered = labels[-1:] == ["Trigger"]
    timed = len(top.first) - triggered > len(names)
    if timed and labels and not (is_time(labels[0]) or labels[0] == "samples"):
        raise source.fail("it has more columns than its Channels comment names", skip)
    clock = Clock(0 if timed else None, 1 / rate, rate=rate)
    if timed and labels[:1] != ["samples"]:
        unit = next(size for size in (1.0, 1e3, 1e6, 1e9, 1e12) if size >= rate)
        if number(top.first[0]) == 0:
            clock = clock._replace(step=1 / unit)
        else:  # libsigrok 0.5 starts at one period, and adds up one that it has cut to a whole unit
            clock = clock._replace(step=1 / rate / (unit // rate), offset=-1 / rate)
    columns = [Column(at, Channel(name, "either")) for at, name in enumerate(names, timed)]
    return Layout("sigrok CSV", skip, timed + len(names) + triggered, clock, columns)


def _labelled(top: Top, rate: float | None, source: Source) -> Layout:
    names, units = _headings(top)
    last = [name.lower().replace(" ", "") for name in names[-2:]]
    if last == ["start", "increment"]:
        names, clock = names[:-2], _rigol(0, units[-2:], top, source)
    elif [name.partition("=")[0] for name in last] == ["t0", "tinc"]:
        figures = [name.partition("=")[2].removesuffix("s") for name in last]
        names, clock = names[:-2], _rigol(None, figures, top, source)
    else:
        clock = _clock(names, units, top, rate, source)
    columns = [
        _column(at, names[at], units[at])
        for at in range(0 if clock.column is None else clock.column + 1, len(names))
        if words(units[at])[-1] not in SECONDS  # Rigol can repeat the time for each channel
    ]
    for name in (column.channel.name for column in columns):
        # Saleae 1 writes both forms, and either would pass for a voltage.
        if re.fullmatch(r"Data ?\[\w+\]", name):
            message = f"{quoted(name)} packs all channels in one; export one column per bit"
            raise source.fail(message, top.skip)
        if words(name)[0] == "time" and words(name)[-1] in ("time", *SECONDS):
            message = "its channels have time columns of their own; export only the enable pin"
            raise source.fail(message, top.skip)
    saleae = [name.replace(" ", "") for name in names[:1]] == ["Time[s]"]
    return Layout("Saleae CSV" if saleae else "CSV", top.skip, len(names), clock, columns)


def _rigol(column: int | None, figures: Sequence[str], top: Top, source: Source) -> Clock:
    start, step = map(number, figures)
    if start is None or step is None or not (1e-12 <= step <= 1 and abs(start) < 1e9):
        shown = f"a start of {quoted(figures[0])} and an increment of {quoted(figures[1])}"
        raise source.fail(f"{shown} are not plausible", top.skip)
    return Clock(column, step, start, 1 / step)


def _column(at: int, label: str, unit: str) -> Column:
    name, unit = label or f"column {at + 1}", words(unit)[-1]
    if inside := re.fullmatch(r"(.+?)(?: ?[(\[]|[ _])(m?V)[)\]]?", name[:200]):
        name, unit = inside[1], inside[2].lower()
    channel = Channel(name, "volts" if unit in _VOLTS.keys() - {"value"} else "either", [label])
    return Column(at, channel, _VOLTS.get(unit, 1.0))


def _headings(top: Top) -> tuple[list[str], list[str]]:
    """The name and the unit of each column; either may be empty."""
    width, rows = len(top.first), top.labels[-2:]
    names = rows[-1] if rows and len(rows[-1]) >= width else [""] * width
    headed = len(rows) == 2 and len(rows[0]) == width and is_time(rows[0][0])
    if headed and " ".join(words(rows[1][0])) in SECONDS:  # logic channels have no unit
        return rows[0], [*rows[1], *[""] * width][:width]
    if len(names) > 1 and " ".join(words(names[1])) in _VOLTS:
        above = rows[0] if len(rows) == 2 and len(rows[0]) == len(names) else []
        titled = above and (above[0].lower() in ("", "source") or is_time(above[0]))
        return (above if titled else [names[0], *[""] * (len(names) - 1)]), names
    return names, [""] * len(names)


def _clock(
    names: list[str], units: list[str], top: Top, rate: float | None, source: Source
) -> Clock:
    counted = words(names[0])[0] in _COUNTS or words(units[0])[0] in _COUNTS
    for column, (label, unit) in enumerate(zip(names, units, strict=True)):
        name, step = words(label), SECONDS.get(words(unit)[-1])
        if not (name[0] == "time" if column else (is_time(label) or step) and not counted):
            continue
        if column > 1 or column == len(names) - 1 > 0:  # only a count of rows may come before it
            raise source.fail(f"{quoted(label)} must be the first column; move it", top.skip)
        step = step or next((SECONDS[word] for word in reversed(name) if word in SECONDS), None)
        if not step and re.search(r"[(\[]", label):
            message = f"the unit of {quoted(label)} is unknown; use s, ms, us or ns"
            raise source.fail(message, top.skip)
        return Clock(column, step or 1.0, rate=rate, assumed=not step)
    if ISO_TIME.fullmatch(top.first[0]) or not (names[0] or rate or len(names) < 2):
        return Clock(0, 1.0, rate=rate, assumed=True)
    if not rate:
        message = "no column is headed as a time, as Time [s] is; give the sample rate with --rate"
        raise source.fail(message, top.skip or None)
    return Clock(0 if counted else None, 1 / rate, rate=rate)
