"""Splits a one-wire signal into bursts, shutdowns and PWM, and checks every pulse's width."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from ledcalc.parts.records import Timing
from ledcalc.wire.cycles import SLOWEST_PWM, is_close, steady_runs, widths
from ledcalc.wire.timeline import Timeline, Violation, Wave
from ledcalc.wire.trace import NOISE

# How many equal cycles count as PWM. A few are enough if their lows are too long to be pulses.
# Otherwise it takes more than any dimming level needs, and twice that at the speed of a burst.
_LONG_CYCLES, _SLOW_CYCLES, _FAST_CYCLES = 8, 40, 65
_FAST_PERIOD = 25e-6
_FINEST_DUTY = 1 / 256  # pulses that are further apart are the steps of a fade
# A driver's calls can run together. This is enough pulses to step up through 32 levels, at a
# period that is shorter than that of usual PWM dimming.
_CHAINED_CYCLES, _CHAINED_PERIOD = 1024, 9e-6


class Burst(NamedTuple):
    """Lows that belong together. A `shutdown` is long enough to shut the part down.

    A `cut` is a low at the end of the capture that is too short to tell which kind it is.
    """

    kind: Literal["pulses", "shutdown", "cut"]
    start: float  # the first falling edge
    end: float  # the last rising edge
    pulses: int
    rest: float  # the high that follows; nan if the capture ends before it
    valid: bool = True  # every width is within its window
    wave: Wave | None = None


class Splitter:
    """Reads one stretch of a trace, whose first whole or partial low starts at `times[first]`."""

    def __init__(
        self, timing: Timing, timeline: Timeline, times: Sequence[float], first: int
    ) -> None:
        self.timing, self.timeline, self.times, self.first = timing, timeline, times, first
        self.last = len(times) - 1
        # On a part with no limit on the high time, this only groups the pulses for the reader.
        self.pause = timing.high.max if math.isfinite(timing.high.max) else timing.low.max

    def bursts(self) -> Iterator[Burst]:
        index = self.first
        for start, stop in self._pwm_spans():
            yield from self._pulse_bursts(index, start)
            yield self._pwm_burst(start, stop)
            index = stop
        yield from self._pulse_bursts(index, self.last)

    def _width(self, index: int) -> float:
        return self.times[index + 1] - self.times[index] if index < self.last else math.nan

    def _pwm_spans(self) -> Iterator[tuple[int, int]]:
        """Yield the spans of edges that are PWM, and not pulses to count."""
        resolution, done = self.timeline.resolution, 0
        for start, stop in steady_runs(self.times, self.first, self.last, resolution, 2):
            start = max(start, done)
            low, high = self._width(start), self._width(start + 1)
            if stop + 1 < self.last and is_close(self._width(stop), low, resolution):
                stop += 2  # the last pulse has a longer high than the others
            is_pwm = self._is_pwm((stop - start) // 2, low, low + high)
            if is_pwm and not self._is_chain(start, stop):
                done = stop
                yield start, stop

    def _is_pwm(self, cycles: int, low: float, period: float) -> bool:
        if low > self.timing.low.max + NOISE:
            return cycles >= _LONG_CYCLES and period <= SLOWEST_PWM
        needed = _FAST_CYCLES if period < _FAST_PERIOD else _SLOW_CYCLES
        return cycles >= needed and low >= period * _FINEST_DUTY

    def _is_chain(self, start: int, stop: int) -> bool:
        """Whether a run is bursts with no pause between them: fast, even, brief and finished."""
        shorter, longer = sorted((self._width(start), self._width(start + 1)))
        return (
            math.isinf(self.timing.high.max)  # otherwise the pauses are part of the protocol
            and stop - start <= 2 * _CHAINED_CYCLES
            and shorter + longer < _CHAINED_PERIOD
            and longer <= 1.5 * shorter + NOISE
            and any(self._width(index) > self.pause for index in (stop - 1, stop))
        )

    def _pwm_burst(self, start: int, stop: int) -> Burst:
        """Return a span of PWM as one burst, and report the widths that break a limit."""
        times, timing, log = self.times, self.timing, self.timeline
        lows, highs = widths(times, start, stop), widths(times, start + 1, stop - 2)
        span, time = times[stop - 2] - times[start], times[start]
        wave = Wave(len(lows), len(highs) / span, sum(highs) / span) if span else None
        burst = Burst("pulses", time, times[stop - 1], len(lows), self._width(stop - 1), True, wave)
        if not log.check_under(time, "low", min(lows), timing.shutdown_low):
            return burst._replace(kind="shutdown")
        valid = True
        for subject, seen, window in (("low", lows, timing.low), ("high", highs, timing.high)):
            if log.check_under(time, subject, min(seen), window):
                count = sum(width < window.min - NOISE for width in seen)
                fault = Violation("short-pulse", subject, min(seen), window.min, window.source)
                log.add_violation(time, fault._replace(repeats=count))
                valid = False
        if log.check_over(time, "low", max(lows), timing.low):
            count = sum(width > timing.low.max + NOISE for width in lows)
            fault = Violation(
                "pwm-on-pulse-pin", "low", max(lows), timing.low.max, timing.low.source
            )
            log.add_violation(time, fault._replace(repeats=count))
            valid = False
        return burst._replace(valid=valid)

    def _pulse_bursts(self, index: int, stop: int) -> Iterator[Burst]:
        """Yield the bursts and shutdowns between two edges that have no PWM between them."""
        times, timing, log = self.times, self.timing, self.timeline
        # Nearly all widths lie between these two, and need no further check.
        least = max(timing.low.min, timing.high.min) + log.resolution
        most = min(timing.low.max, self.pause) - log.resolution
        start, valid = index, True
        while index < stop:
            fall, rise = times[index], times[index + 1]
            low, high = rise - fall, self._width(index + 1)
            if index + 2 < stop and least <= low <= most and least <= high <= most:
                index += 2
                continue
            shut_down = not log.check_under(fall, "low", low, timing.shutdown_low)
            if shut_down or index + 1 == self.last:
                if index > start:
                    yield self._burst(start, index, valid)
                yield Burst("shutdown" if shut_down else "cut", fall, rise, 1, high)
                start, valid = index + 2, True
            else:
                valid &= self._check_low(index, in_burst=index > start)
                if index + 2 < self.last:
                    valid &= self._check_high(index + 1)
                if index + 2 >= stop or high > self.pause + NOISE:
                    yield self._burst(start, index + 2, valid)
                    start, valid = index + 2, True
            index += 2

    def _burst(self, start: int, stop: int, valid: bool) -> Burst:
        ends = self.times[start], self.times[stop - 1]
        return Burst("pulses", *ends, (stop - start) // 2, self._width(stop - 1), valid)

    def _check_low(self, index: int, in_burst: bool) -> bool:
        """Return whether a low is within its window, and report it if not."""
        time, low, log = self.times[index], self._width(index), self.timeline
        window, off = self.timing.low, self.timing.shutdown_low
        if index and log.check_under(time, "low", low, window):  # the first low may be cut short
            fault = Violation("short-pulse", "low", low, window.min, window.source)
        elif not log.check_over(time, "low", low, window):
            return True
        elif in_burst or low**2 < window.max * off.min:  # named after the nearer limit
            fault = Violation("long-low", "low", low, window.max, window.source)
        else:
            fault = Violation("short-off", "low", low, off.min, off.source)
        log.add_violation(time, fault)
        return False

    def _check_high(self, index: int) -> bool:
        """Return whether a high is long enough, and report it if not."""
        time, high, window = self.times[index], self._width(index), self.timing.high
        self.timeline.check_resolution(time, "high", high, window.max, window.source)
        if self.timeline.check_under(time, "high", high, window):
            fault = Violation("short-pulse", "high", high, window.min, window.source)
            self.timeline.add_violation(time, fault)
            return False
        return True
