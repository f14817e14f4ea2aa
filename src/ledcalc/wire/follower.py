"""The state machine of a part whose LEDs follow the enable pin, with its PWM summarised."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ledcalc.model.dimming import pwm_wake_time
from ledcalc.parts.records import Pwm
from ledcalc.wire.timeline import UNKNOWN, Event, State, Timeline, Violation, Wave
from ledcalc.wire.trace import NOISE, SLOWEST_PWM, Stretch, Trace, steady_runs, widths

_CYCLES = 2  # the fewest that are PWM
_STEADY = 4  # the fewest that are told apart from a changing duty around them
_LIT, _SHUTDOWN, _DARK = State("on", (1.0,)), State("shutdown", (0.0,)), State("on", (0.0,))


class Follower:
    """A part without `pwm` figures shuts down and starts at once. It remembers nothing."""

    def __init__(self, pwm: Pwm | None, trace: Trace, pumping: bool) -> None:
        self.pwm, self.trace, self.pumping = pwm, trace, pumping
        self.timeline = Timeline(trace)

    def run(self) -> Timeline:
        log, trace = self.timeline, self.trace
        reached = trace.times[0]
        self._add(Event(reached, "start", _LIT if trace.levels[0] else _SHUTDOWN))
        for stretch in trace.stretches():
            if stretch.times[0] > reached:
                log.gap(reached, stretch.times[0])
            self._play(stretch, 1 if stretch.times[0] == trace.times[0] else 0)
            reached = stretch.times[-1]
        if trace.times[-1] > reached:
            log.gap(reached, trace.times[-1])
            log.final = UNKNOWN
        return log

    def _add(self, event: Event) -> None:
        self.timeline.add(event)
        self.timeline.final = event.state

    def _play(self, stretch: Stretch, index: int) -> None:
        times, last = stretch.times, len(stretch.times) - 1
        for start, stop in self._waves(times, 1 + stretch.first):
            self._list(stretch, index, start)
            wave = self._wave(times, start, stop)
            index = stop
            # What is left may be the start of one more cycle.
            left = pairwise(times[stop:]) if last - stop <= 2 else None
            if left and all((end - begin) * wave.hertz <= 1 for begin, end in left):
                self.timeline.final_wave = wave
                return
        self._list(stretch, index, last)

    def _list(self, stretch: Stretch, start: int, stop: int) -> None:
        times, pwm = stretch.times, self.pwm
        for index in range(start, stop):
            time, seconds = times[index], times[index + 1] - times[index]
            if (stretch.first + index) % 2:
                self._add(Event(time, "enable", _LIT))
            elif pwm is None or seconds >= pwm.power_down.max - NOISE:
                self._add(Event(time, "shutdown", _SHUTDOWN, seconds))
            elif index + 2 < len(times):
                self._add(Event(time, "off", _DARK, seconds))
            else:
                self.timeline.unfinished = "low"
                self._add(Event(time, "off", UNKNOWN, seconds))

    def _waves(self, times: Sequence[float], first: int) -> Iterator[tuple[int, int]]:
        """Spans from one rising edge to another: of steady PWM, or of PWM whose duty moves."""
        resolution = self.timeline.resolution
        for start, stop in _spells(times, first):
            reached = start
            for begin, end in steady_runs(times, start, stop, resolution, _STEADY):
                if begin - reached >= 2 * _CYCLES:
                    yield reached, begin
                yield begin, end
                reached = end
            if stop - reached >= 2 * _CYCLES:
                yield reached, stop

    def _wave(self, times: Sequence[float], start: int, stop: int) -> Wave:
        log, span = self.timeline, times[stop] - times[start]
        highs, lows = widths(times, start, stop), widths(times, start + 1, stop)
        lit = highs
        if self.pwm and max(lows) >= self.pwm.power_down.typ - NOISE:
            lit = [
                max(high - pwm_wake_time(self.pwm, low + NOISE, self.pumping), 0.0)
                for high, low in zip(highs, lows, strict=True)
            ]
        steady = next(steady_runs(times, start, stop, log.resolution, 1)) == (start, stop)
        duties = [] if steady else [on / (on + off) for on, off in zip(highs, lows, strict=True)]
        spread = (min(duties), max(duties)) if duties else None
        wave = Wave(len(highs), len(highs) / span, sum(highs) / span, spread)
        self._add(Event(times[start], "pwm", State("on", (sum(lit) / span,)), span, wave))
        subject, shortest = min(("high", min(highs)), ("low", min(lows)), key=lambda pair: pair[1])
        if self.trace.sampled and shortest < 2.5 * log.resolution:
            log.doubts.add(times[start], Violation("sample-rate", subject, shortest, 0.0, ""))
        return wave


def _spells(times: Sequence[float], start: int) -> Iterator[tuple[int, int]]:
    """Spans of whole cycles, each within a factor of two of the one before."""
    last = len(times) - 2  # the final time is no edge
    while start + 2 <= last:
        stop, previous = start, times[start + 2] - times[start]
        while stop + 2 <= last:
            period = times[stop + 2] - times[stop]
            if not (previous / 2 < period < previous * 2 and period <= SLOWEST_PWM):
                break
            stop, previous = stop + 2, period
        if stop - start >= 2 * _CYCLES:
            yield start, stop
        start = max(stop, start + 2)
