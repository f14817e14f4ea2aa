"""The state machine of a part that dims by one level for each pulse."""

from ledcalc.model.dimming import pulse_fractions
from ledcalc.parts.records import Pulses
from ledcalc.wire.bursts import Burst
from ledcalc.wire.machine import Machine
from ledcalc.wire.timeline import UNKNOWN, Event, State
from ledcalc.wire.trace import Trace


class Counter(Machine):
    """Replays counted pulses.

    `count` is the pulses since the part was enabled, or None if that is unknown.
    """

    def __init__(self, pulses: Pulses, trace: Trace, shut_down: bool, count: int | None) -> None:
        super().__init__(pulses.timing, 1, trace, shut_down)
        self.levels = [State("on", (share,), n) for n, share in enumerate(pulse_fractions(pulses))]
        self.count = count

    def enabled_state(self) -> State:
        return UNKNOWN if self.count is None else self.levels[self.count % len(self.levels)]

    def reset(self) -> None:
        self.count = 0

    def forget(self) -> None:
        self.count = None

    def receive(self, burst: Burst, before: float, following: Burst | None) -> None:
        self.check_setup(burst, before)
        if self.count is not None:
            self.count += burst.pulses
        if burst.wave:
            self.note_pwm(burst, self.state, fatal=False)
        else:
            seconds = burst.end - burst.start
            self.timeline.add(Event(burst.start, "pulses", self.state, seconds, burst.pulses))
