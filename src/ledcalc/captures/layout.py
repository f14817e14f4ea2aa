"""Works out, from the top of a CSV file, where its times and channels are."""

import csv
import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

from ledcalc.captures.capture import stated_rate
from ledcalc.captures.signals import MAX_CHANNELS, Channel
from ledcalc.captures.source import Source
from ledcalc.errors import located, quoted

MAX_PREAMBLE = 200  # lines
NO_DATA = ("", "x", "z", "nan")
_NUMBER = r"[+-]?(?:[0-9]++(?:[.,][0-9]*+)?|[.,][0-9]++)(?:[eE][+-]?[0-9]++)?"
ISO_TIME = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d{1,18}))?(Z|[+-]\d\d:?\d\d)?")
_SECONDS = {
    **dict.fromkeys(("s", "sec", "second", "seconds"), 1.0),
    **dict.fromkeys(("ms", "millisecond", "milliseconds"), 1e-3),
    **dict.fromkeys(("us", "µs", "μs", "microsecond", "microseconds"), 1e-6),
    **dict.fromkeys(("ns", "nanosecond", "nanoseconds"), 1e-9),
    **dict.fromkeys(("ps", "picosecond", "picoseconds"), 1e-12),
}
_VOLTS = {"v": 1.0, "volt": 1.0, "volts": 1.0, "mv": 1e-3}
_COUNTS = ("sample", "samples", "sequence", "index", "ticks", "counter")
_SIDE_COLUMNS = 3  # Tektronix and Siglent list their settings to the left of the samples


class Layout(NamedTuple):
    """A row's time is `offset + step ×` its time cell, or without one its number."""

    format: str
    delimiter: str | None  # None is any white space
    skip: int  # lines before the first row of samples
    time: int | None
    step: float
    offset: float
    columns: Sequence[int]
    channels: Sequence[Channel]
    scales: Sequence[float]
    rate: float | None


def split(line: str, delimiter: str | None) -> list[str]:
    if delimiter is None:
        return line.replace('"', "").split()
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # a cell over its size limit, which is no number either way
        cells = [line]
    return [cell.strip() for cell in cells]


def is_comment(line: str) -> bool:
    return bool(re.match(r'\s*+"?(#|;\s*+[^\W\d])', line))


def _is_number(cell: str) -> bool:
    return bool(re.fullmatch(_NUMBER, cell))


def _is_samples(cells: Sequence[str]) -> bool:
    starts = bool(cells) and (_is_number(cells[0]) or bool(ISO_TIME.fullmatch(cells[0])))
    return starts and all(_is_number(cell) or cell.lower() in NO_DATA for cell in cells[1:])


def _trimmed(cells: Sequence[str]) -> list[str]:
    return list(cells[: max((n + 1 for n, cell in enumerate(cells) if cell), default=0)])


def _words(label: str) -> list[str]:
    return re.findall(r"[^\W_]+", label.lower()) or [""]


class _Top(NamedTuple):
    """The first lines, cut into cells."""

    delimiter: str | None
    side: int
    labels: list[list[str]]  # the rows above the samples
    first: list[str]
    skip: int


def _top(lines: Sequence[str], source: Source) -> _Top:
    """The delimiter is the one that makes samples of the most lines, and then the most cells."""
    best, best_score = None, (0, 0)
    for delimiter in (";", "\t", ",", None):
        rows = {n: split(line, delimiter) for n, line in enumerate(lines) if not is_comment(line)}
        rows = {n: cells for n, cells in rows.items() if any(cells)}
        opening = _trimmed(next(iter(rows.values()), []))
        beside = opening[:1] == ["Record Length"] and len(opening) > _SIDE_COLUMNS + 1
        side = _SIDE_COLUMNS * beside
        found = [n for n, cells in rows.items() if _is_samples(cells[side:])]
        # A lone `1,0` is two cells, and not a number with a decimal comma.
        if delimiter != "," and any(len(rows[n]) == 1 and "," in rows[n][0] for n in found):
            continue
        if found and (score := (len(found), len(_trimmed(rows[found[0]])))) > best_score:
            labels = [cells[side:] for n, cells in rows.items() if n < found[0]]
            best, best_score = _Top(delimiter, side, labels, rows[found[0]][side:], found[0]), score
    if best is None:
        raise source.fail(
            f"no row of samples is in its first {MAX_PREAMBLE} lines; give VCD, sigrok's .sr, "
            "the CSV of an analyser or oscilloscope, or the TOML of `ledcalc program`"
        )
    if len(best.first) > MAX_CHANNELS:
        raise source.fail(f"more channels than the limit of {MAX_CHANNELS:,}")
    return best


def detect(text: str, source: Source, given_rate: float | None) -> Layout:
    lines = text.split("\n", MAX_PREAMBLE)[:MAX_PREAMBLE]
    top = _top(lines, source)
    notes = "\n".join(line.strip(' \t",;') for line in lines[: top.skip] if is_comment(line))
    stated = re.search(r"(?im)^#? ?sample ?rate: ?([^\n]{1,40}?Hz)", notes)
    with located(source.name):
        rate = stated_rate(stated and stated[1]) or given_rate
    if listed := re.search(r"(?m)^Channels \(\d+/\d+\): (.*)", notes):
        return _sigrok(top, split(listed[1], ","), rate, source)
    return _labelled(top, rate, source)


def _sigrok(top: _Top, names: list[str], rate: float | None, source: Source) -> Layout:
    if not rate:
        raise source.fail("it states no sample rate; give one with --rate")
    labels = _trimmed(top.labels[-1]) if top.labels else []
    # Channels that are named 0, 1, 2 make a heading that reads like samples.
    skip = top.skip + (not labels and top.first[: len(names)] == names)
    timed = len(_trimmed(top.first)) - (labels[-1:] == ["Trigger"]) > len(names)
    step, offset = 1 / rate, 0.0
    if timed and labels[:1] != ["samples"]:
        unit = next(size for size in (1.0, 1e3, 1e6, 1e9, 1e12) if size >= rate)
        if top.first[0] == "0":
            step = 1 / unit
        else:  # libsigrok 0.5 adds up a period that it has cut to a whole number
            step, offset = step / (unit // rate), -step
    units = [*labels[timed:], *[""] * len(names)]
    channels = [
        Channel(name, "volts" if _words(unit)[0] == "v" and unit != name else "either")
        for name, unit in zip(names, units, strict=False)
    ]
    columns, ones = range(timed, timed + len(names)), [1.0] * len(names)
    time = 0 if timed else None
    return Layout(
        "sigrok CSV", top.delimiter, skip, time, step, offset, columns, channels, ones, rate
    )


def _labelled(top: _Top, rate: float | None, source: Source) -> Layout:
    names, units = _headings(top)
    time: int | None
    offset = 0.0
    if [name.lower() for name in names[-2:]] == ["start", "increment"]:  # Rigol
        if not all(map(_is_number, figures := units[-2:])):
            raise source.fail("Start and Increment have no values", top.skip)
        offset, step = (float(figure.replace(",", ".")) for figure in figures)
        if not 1e-12 <= step <= 1:
            raise source.fail(f"an Increment of {quoted(figures[1])} is not plausible", top.skip)
        names, time, rate = names[:-2], 0, 1 / step
    else:
        time, step = _time_column(names, units, top, rate, source)
    columns = range(0 if time is None else time + 1, len(names))
    channels, scales = [], []
    for column in columns:
        name, unit = names[column] or f"column {column + 1}", _words(units[column])[-1]
        inside = re.fullmatch(r"(.+?) ?[(\[](m?V)[)\]]", name[:200])
        name, unit = (inside[1], inside[2].lower()) if inside else (name, unit)
        kind: Literal["volts", "either"] = "volts" if unit in _VOLTS else "either"
        channels.append(Channel(name, kind, [names[column]]))
        scales.append(_VOLTS.get(unit, 1.0))
    format = "Saleae CSV" if names[0].replace(" ", "") == "Time[s]" else "CSV"
    time = None if time is None else time + top.side
    shifted = [column + top.side for column in columns]
    return Layout(
        format, top.delimiter, top.skip, time, step, offset, shifted, channels, scales, rate
    )


def _headings(top: _Top) -> tuple[list[str], list[str]]:
    """The name and the unit of each column; either may be empty."""
    width = len(_trimmed(top.first))
    rows = [row for row in map(_trimmed, top.labels) if row][-2:]
    names = rows[-1] if rows and len(rows[-1]) >= width else [""] * width
    if len(names) > 1 and _words(names[1])[-1] in _VOLTS and len(_words(names[1])) == 1:
        above = rows[0] if len(rows) == 2 and len(rows[0]) == len(names) else []
        titled = above[:1] and (above[0].lower() in ("", "source") or _is_time(above[0]))
        return (above if titled else [names[0], *[""] * (len(names) - 1)]), names
    return names, [""] * len(names)


def _is_time(label: str) -> bool:
    words = _words(label)
    return words[0] in ("time", "timestamp", "t", "x") or words[-1] in _SECONDS


def _time_column(
    names: list[str], units: list[str], top: _Top, rate: float | None, source: Source
) -> tuple[int | None, float]:
    counted = _words(names[0])[0] in _COUNTS or _words(units[0])[0] in _COUNTS
    # A count of rows may come before the time.
    for column in range(min(len(names), 2)):
        name, unit = _words(names[column]), _words(units[column])
        if name[0] == "duration" or unit[0] in _COUNTS or (column and name[0] != "time"):
            continue
        if _is_time(names[column]) or unit[-1] in _SECONDS:
            step = _SECONDS.get(unit[-1]) or _SECONDS.get(name[-1])
            if not step and re.search(r"[(\[]", names[column]):
                message = f"the unit of {quoted(names[column])} is unknown; use s, ms, us or ns"
                raise source.fail(message, top.skip)
            return column, step or 1.0
    if ISO_TIME.fullmatch(top.first[0]) or not (names[0] or rate or len(names) < 2):
        return 0, 1.0
    if not rate:
        message = "no column is headed as a time, as Time [s] is; give the sample rate with --rate"
        raise source.fail(message, top.skip or None)
    return 0 if counted else None, 1 / rate
