"""Gathers the channels of a capture, picks one, and makes a trace of it."""

import math
import re
from array import array
from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np

from ledcalc.captures.capture import (
    MAX_EDGES,
    MAX_SECONDS,
    Analog,
    Capture,
    Format,
    Request,
    show_volts,
)
from ledcalc.captures.samples import Array, changes, digitise
from ledcalc.captures.source import Source
from ledcalc.errors import listed, quoted
from ledcalc.wire.trace import UNDEFINED, Trace

MAX_CHANNELS = 10_000
MAX_VOLTAGES = 12_000_000  # samples that differ from the one before
_LISTED = 16


class Channel(NamedTuple):
    name: str
    kind: Literal["logic", "volts", "either"] = "logic"  # `either` is logic if all is 0 or 1
    aliases: Sequence[str] = ()


class _Levels(NamedTuple):
    times: Array
    levels: Array
    analog: Analog | None

    @property
    def edges(self) -> int:
        return int(np.count_nonzero(self.levels[1:] + self.levels[:-1] == 1))


class Signals:
    """Keeps the changes of the channel that is asked for, or else of all. No data is nan."""

    def __init__(self, source: Source, channels: Sequence[Channel], request: Request) -> None:
        self.source, self.channels, self.request = source, list(channels), request
        if not channels:
            raise source.fail("there is no channel of levels or voltages in it")
        if len(channels) > MAX_CHANNELS:
            raise source.fail(f"more channels than the limit of {MAX_CHANNELS:,}")
        self.watched = range(len(channels)) if request.channel is None else [self._named()]
        self._kept = {index: (array("d"), array("f")) for index in self.watched}
        self._counts = {"edges": -len(self._kept), "voltages": 0}

    def _named(self) -> int:
        wanted = str(self.request.channel).strip()
        tests = (
            lambda name: name == wanted,
            lambda name: name.casefold() == wanted.casefold(),
            lambda name: re.sub(r"^\D++", "", name) == wanted,  # 3 for D3 or Channel 3
            lambda name: name.partition("[")[0] == wanted,  # EN for EN[0]
        )
        for test in tests:
            found = [
                index
                for index, channel in enumerate(self.channels)
                if any(map(test, (channel.name, *channel.aliases)))
            ]
            if len(found) == 1:
                return found[0]
            if found:
                names = _some([quoted(self.channels[index].name) for index in found])
                raise self.source.fail(f"{quoted(wanted)} fits several channels: {names}")
        names = _some([quoted(channel.name) for channel in self.channels])
        raise self.source.fail(f"there is no channel {quoted(wanted)}; it has {names}")

    def add(self, index: int, times: Array, values: Array) -> None:
        kept_times, kept_values = self._kept[index]
        with np.errstate(over="ignore", invalid="ignore"):
            values = values.astype(np.float32)
        values[np.isinf(values)] = np.nan
        at = changes(values, kept_values[-1] if kept_values else None)
        values, channel = values[at], self.channels[index]
        if channel.kind == "either" and ((values != 0) & (values != 1) & ~np.isnan(values)).any():
            channel = self.channels[index] = channel._replace(kind="volts")
        what, most = ("voltages", MAX_VOLTAGES) if channel.kind == "volts" else ("edges", MAX_EDGES)
        self._counts[what] += len(at)
        if self._counts[what] > most:
            raise self._too_many(what, most)
        kept_times.frombytes(times[at].astype(float).tobytes())
        kept_values.frombytes(values.tobytes())

    def _too_many(self, what: str, most: int) -> Exception:
        remedy = "capture a shorter time"
        if len(self.watched) > 1:
            names = _some([quoted(channel.name) for channel in self.channels], "or")
            remedy = f"pick one channel with --channel: {names}"
        return self.source.fail(f"more {what} than the limit of {most:,}; {remedy}")

    def capture(self, format: Format, end: float, resolution: float, sampled: bool) -> Capture:
        """The channel that was asked for, or the only one that moves."""
        index = self._choose()
        times, levels, analog = self._levels(index)
        name = self.channels[index].name
        if not len(times):
            raise self.source.fail(f"channel {quoted(name)} is never low or high{_span(analog)}")
        if len(times) > MAX_EDGES + 1:
            raise self._too_many("edges", MAX_EDGES)
        if not (reach := max(abs(float(times[0])), abs(end))) < MAX_SECONDS:
            raise self.source.fail(f"a time of {reach:.3g} s is not plausible")
        if self.request.rate:
            resolution, sampled = max(1 / self.request.rate, resolution), True
        if math.ulp(reach) > max(resolution, 1e-9):  # counted from an epoch, times lose digits
            resolution, sampled = math.ulp(reach), True
        if format != "VCD" and levels[-1] == UNDEFINED:  # an instrument's record ends there
            end, times, levels = float(times[-1]), times[:-1], levels[:-1]
        edges = array("d", times.tobytes())
        edges.append(end)
        return Capture(format, name, Trace(edges, levels.tobytes(), resolution, sampled), analog)

    def _choose(self) -> int:
        if len(self.watched) == 1:
            return self.watched[0]
        moving, seen = {}, []
        for index in self.watched:
            levels, name = self._levels(index), quoted(self.channels[index].name)
            seen.append(name + _span(levels.analog))
            if edges := levels.edges:
                moving[index] = f"{name} ({edges:,} edge{'s' * (edges > 1)})"
        if len(moving) == 1:
            return next(iter(moving))
        problem = f"{len(moving)} channels move" if moving else "no channel moves"
        names = _some(list(moving.values()) or seen, "or")
        raise self.source.fail(f"{problem}; pick the enable pin with --channel: {names}")

    def _levels(self, index: int) -> _Levels:
        times = np.frombuffer(self._kept[index][0])
        values, analog = np.frombuffer(self._kept[index][1], np.float32), None
        if self.channels[index].kind == "volts" and not np.isnan(values).all():
            times, levels, analog = digitise(times, values, self.request.thresholds)
        else:
            levels = np.nan_to_num(values, nan=UNDEFINED).astype(np.uint8)
        if len(times):
            # The record starts with its first level; of several at that instant, the last.
            keep = levels != UNDEFINED
            start = times[keep.argmax()] if keep.any() else math.inf
            lasts = np.append(times[1:] > times[:-1], True)
            keep = (times >= start) & (lasts | (keep & (times > start)))
            times, levels = times[keep], levels[keep]
            at = changes(levels)
            at = at[1:] if len(at) and levels[0] == UNDEFINED else at
            times, levels = times[at], levels[at]
        return _Levels(times, levels, analog)


def _span(analog: Analog | None) -> str:
    if analog is None:
        return ""
    return f" (it spans {show_volts(analog.volts)}; --threshold is {show_volts(analog.thresholds)})"


def _some(names: Sequence[str], last: str = "and") -> str:
    more = [f"{len(names) - _LISTED:,} more"] if len(names) > _LISTED else []
    return listed([*names[:_LISTED], *more], last)
