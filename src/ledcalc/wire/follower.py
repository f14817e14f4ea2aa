"""The state machine of a part whose LEDs follow a pin, with its PWM summarised."""

import math
from collections.abc import Sequence
from itertools import pairwise

from ledcalc.model.dimming import pwm_wake_time
from ledcalc.parts.records import OffTimePwm
from ledcalc.wire.cycles import (
    LEAST_CYCLES,
    SLOWEST_PWM,
    envelope,
    is_close,
    pattern_length,
    waves,
    widths,
)
from ledcalc.wire.timeline import UNKNOWN, Event, State, Timeline, Violation, Wave
from ledcalc.wire.trace import FEW_SAMPLES, NOISE, Stretch, Trace

_STEADY = 0.002  # of a period; widths that differ by more are reported as a range
_JUMP = 0.1  # of a period; a last high that differs by more means that the duty has changed
_RECENT = 16  # the cycles that give the final duty, where it varies
_SAME_LIGHT = 0.02  # an envelope that changes the duty by a smaller share is only jitter
_LIT, _SHUTDOWN, _DARK = State("on", (1.0,)), State("shutdown", (0.0,)), State("on", (0.0,))


class Follower:
    """Replays a pin that the LEDs follow.

    A part without `pwm` figures shuts down and starts at once. It keeps no setting. The pin is the
    enable pin, unless `light` gives the shares of full scale at a low and at a high. PWM on the
    enable pin with a low of `longest_low` seconds gives a current that is not known.
    """

    def __init__(
        self,
        pwm: OffTimePwm | None,
        trace: Trace,
        pumping: bool,
        light: tuple[float, float] | None = None,
        longest_low: float = math.inf,
    ) -> None:
        self.longest_low = longest_low
        self.pwm, self.trace, self.pumping = pwm, trace, pumping
        self.is_enable, self.light = light is None, light or (0.0, 1.0)
        self.states = [State("on", (share,)) for share in light] if light else [_SHUTDOWN, _LIT]
        self.timeline = Timeline(trace)

    def run(self) -> Timeline:
        log, trace = self.timeline, self.trace
        reached = trace.times[0]
        self._add(Event(reached, "start", self.states[bool(trace.levels[0])]))
        for stretch in trace.stretches():
            if stretch.times[0] > reached:
                log.gap(reached, stretch.times[0])
            spans = list(waves(stretch.times, 1 + stretch.first, log.resolution))
            self._play(stretch, spans, 1 if stretch.times[0] == trace.times[0] else 0)
            if stretch.times[-1] == trace.times[-1]:
                self._average_envelope(stretch.times, spans)
            reached = stretch.times[-1]
        if trace.times[-1] > reached:
            log.gap(reached, trace.times[-1])
            log.final = UNKNOWN
        return log

    def _add(self, event: Event) -> None:
        self.timeline.add(event)
        self.timeline.final = event.state

    def _play(self, stretch: Stretch, spans: Sequence[tuple[int, int]], index: int) -> None:
        times, last, log = stretch.times, len(stretch.times) - 1, self.timeline
        for start, stop in spans:
            self._add_levels(stretch, index, start)
            wave, state = self._measure(times, start, stop)
            self._add(Event(times[start], "pwm", state, times[stop] - times[start], wave))
            self._check_rate(times, start, stop)
            index = stop
            # The remaining edges may be too few to measure, and still be the same PWM.
            left = pairwise(times[stop:]) if last - stop <= 2 * LEAST_CYCLES else None
            if left and all((end - begin) * wave.hertz <= 1 for begin, end in left):
                self._end_in_pwm(times, start, stop, wave)
                return
        self._add_levels(stretch, index, last)
        if last > 4:
            # Two equal pulses are too few to measure as PWM, but they are not a steady level.
            pulse, rest, next_pulse, tail = (end - begin for begin, end in pairwise(times[-5:]))
            if is_close(next_pulse, pulse, log.resolution) and tail <= pulse + rest <= SLOWEST_PWM:
                log.unfinished, log.final = "pwm", UNKNOWN

    def _end_in_pwm(self, times: Sequence[float], start: int, stop: int, wave: Wave) -> None:
        """Set the final light from the PWM that is still running when the capture ends."""
        log, last = self.timeline, len(times) - 1
        slack = 2 * log.resolution + _STEADY / wave.hertz
        dither = pattern_length(widths(times, start, last - 1), _RECENT, slack)
        if wave.duty_range:  # a dither is averaged over whole patterns
            start = max(start, stop - 2 * (_RECENT - _RECENT % (dither or 1)))
        log.final_wave, log.final = self._measure(times, start, stop)
        before, *after = widths(times, stop - 2, last - 1)
        if not dither and any(abs(high - before) * wave.hertz > _JUMP for high in after):
            log.unfinished = "pwm"

    def _average_envelope(self, times: Sequence[float], spans: Sequence[tuple[int, int]]) -> None:
        """Average the final PWM over its pattern, if that is faster than the eye follows."""
        log = self.timeline
        if repeat := envelope(times, spans, log.resolution):
            wave, state = self._measure(times, *repeat)
            if not (log.final_wave and abs(log.final_wave.duty / wave.duty - 1) < _SAME_LIGHT):
                log.final_wave, log.final, log.unfinished = wave, state, None
                log.envelope_period = wave.cycles / wave.hertz

    def _add_levels(self, stretch: Stretch, start: int, stop: int) -> None:
        times, pwm = stretch.times, self.pwm
        for index in range(start, stop):
            time, seconds = times[index], times[index + 1] - times[index]
            level = (stretch.first + index) % 2
            if not self.is_enable:
                self._add(Event(time, "high" if level else "low", self.states[level], seconds))
            elif level:
                self._add(Event(time, "enable", _LIT))
            elif pwm is None or seconds >= pwm.power_down.max - NOISE:
                self._add(Event(time, "shutdown", _SHUTDOWN, seconds))
            elif index + 2 < len(times):
                self._add(Event(time, "off", _DARK, seconds))
            else:
                self.timeline.unfinished = "low"
                self._add(Event(time, "off", UNKNOWN, seconds))

    def _measure(self, times: Sequence[float], start: int, stop: int) -> tuple[Wave, State]:
        """Return a span's frequency and duty, and the light that they give."""
        log, span = self.timeline, times[stop] - times[start]
        highs, lows = widths(times, start, stop), widths(times, start + 1, stop)
        lit = highs
        if self.pwm and max(lows) >= self.pwm.power_down.typ - NOISE:
            awake = (
                high - pwm_wake_time(self.pwm, low + NOISE, self.pumping)
                for high, low in zip(highs, lows, strict=True)
            )
            lit = [seconds for seconds in awake if seconds > NOISE]
        slack = 2 * log.resolution + _STEADY * span / len(highs)
        steady = all(max(seen) - min(seen) <= slack for seen in (highs, lows))
        duties = [] if steady else [on / (on + off) for on, off in zip(highs, lows, strict=True)]
        spread = (min(duties), max(duties)) if duties else None
        wave = Wave(len(highs), len(highs) / span, sum(highs) / span, spread)
        if self.is_enable and max(lows) >= self.longest_low - NOISE:
            return wave, UNKNOWN
        at_low, at_high = self.light
        return wave, State("on", (at_low + (at_high - at_low) * sum(lit) / span,))

    def _check_rate(self, times: Sequence[float], start: int, stop: int) -> None:
        """Note a high or a low of so few samples that others may have been missed."""
        log = self.timeline
        for offset, subject in enumerate(("high", "low") if self.trace.sampled else ()):
            if (least := min(widths(times, start + offset, stop))) < FEW_SAMPLES * log.resolution:
                log.unresolved.add(times[start], Violation("sample-rate", subject, least, 0.0, ""))
