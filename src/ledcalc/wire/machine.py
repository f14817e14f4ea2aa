"""What the parts that are set by pulses have in common: shutdown, set-up and faults."""

import math
from abc import ABC, abstractmethod
from itertools import chain, pairwise

from ledcalc.parts.records import Timing
from ledcalc.wire.bursts import Burst, Splitter
from ledcalc.wire.timeline import UNKNOWN, Event, State, Timeline, Violation
from ledcalc.wire.trace import NOISE, Stretch, Trace


class Machine(ABC):
    """Replays a trace. A subclass keeps the part's setting while it is enabled."""

    def __init__(self, timing: Timing, banks: int, trace: Trace, shut_down: bool) -> None:
        self.timing, self.trace, self.shut_down = timing, trace, shut_down
        self.timeline = Timeline(trace)
        self._shutdown = State("shutdown", (0.0,) * banks)
        self.just_enabled = False  # no pulse has come since the enabling edge

    @abstractmethod
    def enabled_state(self) -> State:
        """The state, given that the part is not shut down."""

    @abstractmethod
    def reset(self) -> None:
        """Go to the state of a part that has just been enabled."""

    @abstractmethod
    def forget(self) -> None:
        """Make the setting unknown until the next shutdown."""

    @abstractmethod
    def receive(self, burst: Burst, before: float, following: Burst | None) -> None:
        """Process pulses that come after a high of `before` seconds."""

    def lose_track(self) -> None:
        """Make both the setting and the position within a write unknown."""
        self.forget()

    @property
    def state(self) -> State:
        return self._shutdown if self.shut_down else self.enabled_state()

    def run(self) -> Timeline:
        log, reached = self.timeline, self.trace.times[0]
        log.add(Event(reached, "start", self.state))
        for stretch in self.trace.stretches():
            self._add_gap(reached, stretch.times[0])
            self._play(stretch)
            reached = stretch.times[-1]
        self._add_gap(reached, self.trace.times[-1])
        log.final = self.state
        return log

    def _add_gap(self, start: float, end: float) -> None:
        if end > start:
            self.shut_down = self.just_enabled = False
            self.lose_track()
            self.timeline.gap(start, end)

    def _play(self, stretch: Stretch) -> None:
        times, first = stretch
        if self.shut_down:
            if not first and len(times) == 2:
                return
            self._enable(times[1 - first])
            first = 2 - first
        elif (
            self.timeline.gaps and not first and times[1] - times[0] < self.timing.shutdown_low.min
        ):
            if len(times) == 2:
                return
            first = 2  # this low began in the gap, so its length is unknown
        before = times[first] - times[first - 1] if first else 0.0
        bursts = Splitter(self.timing, self.timeline, times, first).bursts()
        for burst, following in pairwise(chain(bursts, [None])):
            assert burst is not None
            if burst.kind == "shutdown":
                self._shut_down(burst)
            elif burst.kind == "cut":
                self.forget()
                self.timeline.unfinished = "low"
                self.timeline.add(Event(burst.start, "off", UNKNOWN, burst.end - burst.start))
            else:
                if not burst.valid:
                    self.forget()
                self.receive(burst, before, following)
                self.just_enabled = False
            before = burst.rest

    def _enable(self, time: float) -> None:
        self.shut_down, self.just_enabled = False, True
        self.reset()
        self.timeline.add(Event(time, "enable", self.state))

    def _shut_down(self, burst: Burst) -> None:
        if burst.wave:
            self.reset()
            light = tuple(share * burst.wave.duty for share in self.enabled_state().light or ())
            self.note_pwm(burst, State("on", light), fatal=False)
        else:
            self.shut_down = True
            self.timeline.add(Event(burst.start, "shutdown", self.state, burst.end - burst.start))
        if not math.isnan(burst.rest):
            self._enable(burst.end)

    def note_pwm(self, burst: Burst, state: State, fatal: bool) -> None:
        """Record a run of PWM, and report that this pin counts pulses."""
        assert burst.wave
        self.timeline.add(Event(burst.start, "pwm", state, burst.end - burst.start, burst.wave))
        low, window = (1 - burst.wave.duty) / burst.wave.hertz, self.timing.low
        if burst.kind == "shutdown" or low <= window.max + NOISE:  # else it is reported already
            fault = Violation("pwm-on-pulse-pin", "low", low, window.max, window.source, fatal)
            self.timeline.add_violation(burst.start, fault, state)

    def fail(self, time: float, violation: Violation) -> None:
        self.forget()
        self.timeline.add_violation(time, violation)

    def check_setup(self, burst: Burst, before: float) -> None:
        window = self.timing.setup
        if self.just_enabled and self.timeline.check_under(burst.start, "set-up", before, window):
            fault = Violation("setup-time", "set-up", before, window.min, window.source)
            self.fail(burst.start, fault)
