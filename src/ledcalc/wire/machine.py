"""What the parts that listen to pulses share: shutdown, set-up, and losing track."""

import math
from abc import ABC, abstractmethod
from itertools import chain, pairwise

from ledcalc.parts.records import Timing
from ledcalc.wire.bursts import Burst, Splitter
from ledcalc.wire.timeline import UNKNOWN, Event, State, Timeline, Violation
from ledcalc.wire.trace import NOISE, Stretch, Trace


class Machine(ABC):
    """Plays a trace. A subclass keeps what the part holds while it is on."""

    def __init__(self, timing: Timing, banks: int, trace: Trace, asleep: bool) -> None:
        self.timing, self.trace, self.asleep = timing, trace, asleep
        self.timeline = Timeline(trace)
        self._shutdown = State("shutdown", (0.0,) * banks)
        self.just_enabled = False  # no pulse has come since the enabling edge

    @abstractmethod
    def holding(self) -> State:
        """The state, given that the part is not shut down."""

    @abstractmethod
    def reset(self) -> None:
        """Take the state of a part that has just been enabled."""

    @abstractmethod
    def forget(self) -> None:
        """Take a state of which nothing is known until the next shutdown."""

    @abstractmethod
    def hear(self, burst: Burst, before: float, following: Burst | None) -> None:
        """Take in pulses that come after a high of `before` seconds."""

    def miss(self) -> None:
        """Forget, where even the count of pulses is lost."""
        self.forget()

    @property
    def state(self) -> State:
        return self._shutdown if self.asleep else self.holding()

    def run(self) -> Timeline:
        log, reached = self.timeline, self.trace.times[0]
        log.add(Event(reached, "start", self.state))
        for stretch in self.trace.stretches():
            self._skip(reached, stretch.times[0])
            self._play(stretch)
            reached = stretch.times[-1]
        self._skip(reached, self.trace.times[-1])
        log.final = self.state
        return log

    def _skip(self, start: float, end: float) -> None:
        if end > start:
            self.asleep = self.just_enabled = False
            self.miss()
            self.timeline.gap(start, end)

    def _play(self, stretch: Stretch) -> None:
        times, first = stretch
        if self.asleep:
            if not first and len(times) == 2:
                return
            self._enable(times[1 - first])
            first = 2 - first
        elif self.timeline.gaps and not first and times[1] - times[0] < self.timing.shutdown.min:
            if len(times) == 2:
                return
            first = 2  # how long this low had lasted is lost in the gap
        before = times[first] - times[first - 1] if first else 0.0
        bursts = Splitter(self.timing, self.timeline, times, first).bursts()
        for burst, following in pairwise(chain(bursts, [None])):
            assert burst is not None
            if burst.kind == "sleep":
                self._sleep(burst)
            elif burst.kind == "cut":
                self.forget()
                self.timeline.unfinished = "low"
                self.timeline.add(Event(burst.start, "off", UNKNOWN, burst.end - burst.start))
            else:
                if not burst.sound:
                    self.forget()
                self.hear(burst, before, following)
                self.just_enabled = False
            before = burst.rest

    def _enable(self, time: float) -> None:
        self.asleep, self.just_enabled = False, True
        self.reset()
        self.timeline.add(Event(time, "enable", self.state))

    def _sleep(self, burst: Burst) -> None:
        if burst.wave:
            self.reset()
            light = tuple(share * burst.wave.duty for share in self.holding().light or ())
            self.note_pwm(burst, State("on", light), fatal=False)
        else:
            self.asleep = True
            self.timeline.add(Event(burst.start, "shutdown", self.state, burst.end - burst.start))
        if not math.isnan(burst.rest):
            self._enable(burst.end)

    def note_pwm(self, burst: Burst, state: State, fatal: bool) -> None:
        assert burst.wave
        self.timeline.add(Event(burst.start, "pwm", state, burst.end - burst.start, burst.wave))
        low, window = (1 - burst.wave.duty) / burst.wave.hertz, self.timing.low
        if burst.kind == "sleep" or low <= window.max + NOISE:  # else its lows are reported
            fault = Violation("pwm-on-pulse-pin", "low", low, window.max, window.source, fatal)
            self.timeline.violate(burst.start, fault, state)

    def fail(self, time: float, violation: Violation) -> None:
        self.forget()
        self.timeline.violate(time, violation)

    def check_setup(self, burst: Burst, before: float) -> None:
        window = self.timing.setup
        if self.just_enabled and self.timeline.under(burst.start, "set-up", before, window):
            fault = Violation("setup-time", "set-up", before, window.min, window.source)
            self.fail(burst.start, fault)
