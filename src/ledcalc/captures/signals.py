"""Collects the samples of a capture's channels, chooses the pin, and makes its trace."""

import math
from array import array
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ledcalc.captures.capture import (
    MAX_EDGES,
    MAX_SECONDS,
    Analog,
    Capture,
    Format,
    Request,
    Supply,
    show_volts,
)
from ledcalc.captures.channels import MAX_CHANNELS, Channel, find, short_list
from ledcalc.captures.samples import (
    Bytes,
    Floats,
    Numbers,
    Volts,
    changes,
    digitise,
    finite_span,
    high_level,
    readings,
)
from ledcalc.captures.source import Source
from ledcalc.errors import InputError, quoted
from ledcalc.wire.trace import NOISE, UNDEFINED, Trace

MAX_VOLTAGES = 12_000_000  # samples that differ from the one before


class _Levels(NamedTuple):
    times: Floats
    levels: Bytes
    analog: Analog | None

    @property
    def edges(self) -> int:
        return int(np.count_nonzero(self.levels[1:] + self.levels[:-1] == 1))


class Signals:
    """Keeps the changes of the channels that may be the pin, and the supply's. No data is nan."""

    def __init__(self, source: Source, channels: Sequence[Channel], request: Request) -> None:
        self.source, self.channels, self.request = source, list(channels), request
        if not channels:
            raise source.fail("there is no channel of levels or voltages in it")
        if len(channels) > MAX_CHANNELS:
            raise source.fail(f"more channels than the limit of {MAX_CHANNELS:,}")
        named, self.supply = (
            None if name is None else find(name, channels, source)
            for name in (request.channel, request.supply_channel)
        )
        others = [index for index in range(len(channels)) if index != self.supply]
        self.candidates = others if named is None else [named]  # for the pin
        if not self.candidates:
            raise source.fail(
                "its only channel is the supply; if that is the pin too, add --channel"
            )
        self.watched = dict.fromkeys(n for n in (*self.candidates, self.supply) if n is not None)
        self.problems: dict[int, InputError] = {}  # each is raised only if its channel is the pin
        self.unlikely: set[int] = set()  # channels that hold text, a count or another quantity
        self.worded: set[int] = set()  # channels that give their levels as words
        self._flags: set[int] = set()  # those of them that gave way to another channel
        self._kept = {index: (array("d"), array("f")) for index in self.watched}
        self._counts = {"edges": -len(self._kept), "voltages": 0}

    def add(self, index: int, times: Floats, samples: Numbers, scale: float = 1.0) -> None:
        """Keep the changes among a channel's next samples. `scale` is volts for each unit."""
        kept_times, kept_values = self._kept[index]
        values = readings(samples, scale)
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

    def _too_many(self, what: str, most: int) -> InputError:
        remedy = "capture a shorter time"
        if len(self.candidates) > 1:
            names = short_list([quoted(channel.name) for channel in self.channels], "or")
            remedy = f"pick one channel with --channel: {names}"
        return self.source.fail(f"more {what} than the limit of {most:,}; {remedy}")

    def capture(
        self, index: int, format: Format, end: float, resolution: float, sampled: bool
    ) -> Capture:
        """Return the capture with channel `index` as the pin, up to the time `end`."""
        times, levels, analog = self._levels(index)
        name = self.channels[index].name
        if not len(times):
            raise self.source.fail(f"channel {quoted(name)} is never low or high{_span(analog)}")
        if len(times) > MAX_EDGES + 1:
            raise self._too_many("edges", MAX_EDGES)
        if not (reach := max(abs(float(times[0])), abs(end))) < MAX_SECONDS:
            raise self.source.fail(f"a time of {reach:.3g} s is not plausible")
        if analog and self.request.inputs.has_network:  # only there does the voltage set a current
            high = high_level(*self._samples(index), analog.thresholds.high, end)
            analog = analog._replace(high=high)
        if self.request.rate:
            resolution, sampled = max(1 / self.request.rate, resolution), True
        if math.ulp(reach) > max(resolution, 1e-9):  # times since 1970 lose their last digits
            resolution, sampled = math.ulp(reach), True
        if format != "VCD" and levels[-1] == UNDEFINED:  # an instrument's record ends there
            end, times, levels = float(times[-1]), times[:-1], levels[:-1]
        edges = array("d", times.tobytes())
        edges.append(end)
        trace = Trace(edges, levels.tobytes(), resolution, sampled)
        skipped = sorted({*self.problems, *self._flags})
        unread = [self.channels[n].name for n in skipped if n in self.candidates]
        others = [n for n in self._inputs() if n != index]
        passed_over = [(self.channels[n].name, self._steady_level(n)) for n in others]
        capture = Capture(format, name, trace, analog, unread, passed_over)
        if self.supply is not None:
            return capture._replace(supply=self._supply(self.supply, trace))
        names = (channel.name for n, channel in enumerate(self.channels) if n != index)
        return capture._replace(
            unused_supplies=[*filter(self.request.inputs.may_power_part, names)]
        )

    def _supply(self, index: int, trace: Trace) -> Supply:
        """Return the supply's values, and the times within `trace` for which it has none."""
        if index in self.problems:
            raise self.problems[index]
        (times, volts), channel = self._samples(index), self.channels[index]
        missing = np.isnan(volts)
        if missing.all():
            raise self.source.fail(f"the supply {quoted(channel.name)} has no values")
        first, last = trace.times[0], trace.times[-1] - trace.resolution
        starts, ends = np.append(first, times), np.append(times, last)
        starts, ends = np.maximum(starts, first), np.minimum(ends, last)
        gaps = starts[np.append(True, missing) & (ends - starts > trace.resolution + NOISE)]
        times, volts = times[~missing], volts[~missing]
        return Supply(
            channel.name,
            array("d", times.tobytes()),
            array("f", volts.tobytes()),
            finite_span(volts),
            channel.kind != "volts",
            gaps.tolist(),
        )

    def end_supply(self, time: float) -> None:
        """Note that the supply's record ends at `time`, which may be before the pin's does."""
        if self.supply is not None:
            self.add(self.supply, np.array([time]), np.array([math.nan]))

    def _inputs(self) -> list[int]:
        """The channels that are named as a pin of the design."""
        return [n for n in self.candidates if self.request.inputs.is_input(self.channels[n].name)]

    def _steady_level(self, index: int) -> int | None:
        """Return a channel's only level, or None if it has none or both."""
        levels = self._levels(index).levels
        found = [level for level in (0, 1) if (levels == level).any()]
        return found[0] if len(found) == 1 and index not in self.problems else None

    def likely(self) -> list[int]:
        """The channels that may be the pin."""
        return [index for index in self.candidates if index not in self.unlikely] or self.candidates

    def choose(self) -> int:
        """The channel that was asked for, or else the only one with edges that is no supply."""
        index = self.candidates[0] if len(self.candidates) == 1 else self._only_moving()
        if index in self.problems:
            raise self.problems[index]
        return index

    def _only_moving(self) -> int:
        self._flags = self._find_flags() if self.worded else set()
        self.unlikely |= self._flags
        likely, moving, seen = self.likely(), {}, []
        for index in likely:
            levels, name = self._levels(index), quoted(self.channels[index].name)
            seen.append(name + _span(levels.analog))
            if edges := levels.edges:
                moving[index] = f"{name} ({edges:,} edge{'s' * (edges > 1)})"
        if moving and (found := self._beside_supplies(list(moving), seen)) is not None:
            return found
        if len(moving) == 1:
            return next(iter(moving))
        # If nothing moves, a channel with both levels and bad cells is probably the pin.
        damaged = [index for index in self.problems if index in self.candidates and not moving]
        damaged = [index for index in {*damaged} - self._flags if len(self._levels(index).times)]
        if damaged or len(likely) == 1:
            return min(damaged or likely)
        problem = f"{len(moving)} channels have edges" if moving else "no channel has an edge"
        raise self._unclear(problem, list(moving.values()) or seen)

    def _find_flags(self) -> set[int]:
        """The columns of words, such as `Valid`, that are less likely the pin than another is."""
        inputs, names = self.request.inputs, {n: self.channels[n].name for n in self.likely()}
        signals = [n for n, name in names.items() if not inputs.is_supply(name)]
        rivals = [n for n in signals if self._levels(n).edges] or signals
        fits = {n: inputs.named(names[n]) for n in self._inputs() if n in rivals}
        best = {
            fit.pin: fit.strength for fit in sorted(fits.values(), key=lambda fit: fit.strength)
        }
        outranked = {n for n, fit in fits.items() if fit.strength < best[fit.pin]}
        if fits or not self.worded.issuperset(rivals):
            outranked |= {*rivals} - {*fits}
        return outranked & self.worded

    def _beside_supplies(self, moving: Sequence[int], seen: Sequence[str]) -> int | None:
        """The pin, if leaving out the channels that are named as supplies decides it."""
        inputs = self.request.inputs
        others = {n for n in self.likely() if not inputs.is_supply(self.channels[n].name)}
        if signals := others.intersection(moving):
            return signals.pop() if len(signals) == 1 else None
        strengths = {n: inputs.named(self.channels[n].name).strength for n in self._inputs()}
        most = max(strengths.values(), default=0)
        named = [index for index, strength in strengths.items() if strength == most]
        if len(named) == 1:
            return named[0]
        if others or named:
            raise self._unclear("only a supply has edges", seen)
        return None

    def _unclear(self, problem: str, choices: Sequence[str]) -> InputError:
        names = short_list(choices, "or")
        return self.source.fail(f"{problem}; pick the enable pin with --channel: {names}")

    def _samples(self, index: int) -> tuple[Floats, Volts]:
        times, values = self._kept[index]
        return np.frombuffer(times), np.frombuffer(values, np.float32)

    def _levels(self, index: int) -> _Levels:
        (times, values), analog = self._samples(index), None
        if self.channels[index].kind == "volts" and not np.isnan(values).all():
            times, levels, analog = digitise(times, values, self.request.thresholds)
        else:
            levels = np.nan_to_num(values, nan=UNDEFINED).astype(np.uint8)
        if len(times):
            # Start at the first defined level. Of several at that instant, keep the last.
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
