"""What a state machine reports: events, broken limits, and widths too close to judge."""

from collections import deque
from typing import Literal, NamedTuple

from ledcalc.parts.figures import Figure
from ledcalc.wire.trace import NOISE, Trace

FIRST_EVENTS, LAST_EVENTS = 9000, 1000  # kept, so that memory and output stay bounded
_EXAMPLES = 4

Mode = Literal["on", "shutdown", "unknown"]
EventKind = Literal[
    "start",
    "enable",
    "shutdown",
    "pulses",
    "write",
    "pwm",
    "off",
    "high",
    "low",
    "gap",
    "violation",
]
Unfinished = Literal["low", "address", "data", "pwm"]
TimingRule = Literal[
    "short-pulse",
    "long-low",
    "long-high",
    "short-off",
    "setup-time",
    "data-early",
    "data-late",
    "address-early",
    "pulse-count",
    "pwm-on-pulse-pin",
    "sample-rate",
]


class State(NamedTuple):
    """What the part is doing.

    `light` is each bank's current in amperes; for a part with RSET, a share of full scale.
    """

    mode: Mode
    light: tuple[float, ...] | None = None
    pulses: int | None = None
    lockout: bool | None = None


UNKNOWN = State("unknown")


class Wave(NamedTuple):
    """A run of PWM cycles. The duty is their mean."""

    cycles: int
    hertz: float
    duty: float
    duty_range: tuple[float, float] | None = None  # if the duty varies


class Write(NamedTuple):
    register: int
    data_pulses: int
    value: int


class Violation(NamedTuple):
    """A broken limit. `measured` and `limit` are in seconds, or else counts of pulses."""

    rule: TimingRule
    subject: str
    measured: float
    limit: float
    source: str
    fatal: bool = True  # it leaves the state unknown
    repeats: int = 1

    @property
    def is_count(self) -> bool:
        return isinstance(self.limit, int)


class Event(NamedTuple):
    time: float
    kind: EventKind
    state: State  # after the event
    seconds: float = 0.0
    detail: int | Write | Wave | Violation | None = None  # a number is a count of pulses

    @property
    def rule(self) -> TimingRule | None:
        return self.detail.rule if isinstance(self.detail, Violation) else None


class Tally:
    """How often one thing happened, and its first few cases."""

    def __init__(self) -> None:
        self.count = 0
        self.cases: list[tuple[float, Violation]] = []

    def add(self, time: float, violation: Violation) -> None:
        self.count += violation.repeats
        if len(self.cases) < _EXAMPLES:
            self.cases.append((time, violation))


class Timeline:
    """Collects a state machine's events. The `check_` methods record widths near a limit."""

    def __init__(self, trace: Trace) -> None:
        self.resolution, self._sampled = trace.resolution, trace.sampled
        self.final = UNKNOWN
        # For a part with banks that ends in an unknown state: the currents that each may have.
        self.final_choices: list[set[float]] = []
        self.final_wave: Wave | None = None  # the PWM that is still running at the end
        self.envelope_period: float | None = None  # if that PWM is a repeating pattern of runs
        self.unfinished: Unfinished | None = None  # what the end of the capture cut short
        self.violations: dict[tuple[TimingRule, bool], Tally] = {}
        self.unresolved = Tally()  # times that lie within one sample of a limit
        self.gaps: list[float] = []
        self.waves: list[Event] = []  # every run of PWM, even those left out of the events
        self.count = 0
        self._first: list[Event] = []
        self._last: deque[Event] = deque(maxlen=LAST_EVENTS)

    def add(self, event: Event) -> None:
        self.count += 1
        if event.kind == "pwm":
            self.waves.append(event)
        (self._first if self.count <= FIRST_EVENTS else self._last).append(event)

    def events(self) -> list[Event]:
        return sorted([*self._first, *self._last], key=lambda event: event.time)

    def add_violation(self, time: float, violation: Violation, state: State = UNKNOWN) -> None:
        key = (violation.rule, violation.fatal)
        if key not in self.violations:
            self.violations[key] = Tally()
        self.violations[key].add(time, violation)
        self.add(Event(time, "violation", state, detail=violation))

    def gap(self, start: float, end: float) -> None:
        self.gaps.append(start)
        self.unfinished = self.final_wave = None
        self.add(Event(start, "gap", UNKNOWN, end - start))

    def check_under(self, time: float, subject: str, seconds: float, window: Figure) -> bool:
        """Return whether a time is under its window, and note it if it is too close to tell."""
        self.check_resolution(time, subject, seconds, window.min, window.source)
        return seconds < window.min - NOISE

    def check_over(self, time: float, subject: str, seconds: float, window: Figure) -> bool:
        """Return whether a time is over its window, and note it if it is too close to tell."""
        self.check_resolution(time, subject, seconds, window.max, window.source)
        return seconds > window.max + NOISE

    def check_resolution(
        self, time: float, subject: str, seconds: float, limit: float, source: str
    ) -> None:
        """Note a time that is too close to its limit to judge.

        Each edge is seen up to a sample late, so a width is uncertain by one sample.
        """
        near = abs(seconds - limit) < self.resolution - NOISE
        if near and (self._sampled or self.resolution > limit):
            self.unresolved.add(time, Violation("sample-rate", subject, seconds, limit, source))
