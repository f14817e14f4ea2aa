"""The result keys of `replay`, and how they are filled in from a timeline. None is unknown."""

from typing import Literal, NamedTuple, TypeAlias, TypedDict

from ledcalc.captures.capture import Format, Supply
from ledcalc.captures.supply import Powered, SupplyEvent
from ledcalc.captures.target import Status
from ledcalc.design.result import Report
from ledcalc.values.units import MILLI
from ledcalc.wire.timeline import Event, EventKind, Mode, State, Violation, Wave, Write
from ledcalc.wire.trace import Trace

MICROSECONDS = 1e6  # in a second


class StateKeys(TypedDict):
    state: Mode
    led_ma: list[float] | None
    percent: float | None
    pulses: int | None
    lockout: bool | None


class PwmKeys(TypedDict):
    frequency_hz: float
    duty_pct: float
    min_duty_pct: float | None
    max_duty_pct: float | None
    cycles: int
    average_ma: float | None


class SupplyKeys(TypedDict):
    channel: str
    min_v: float | None
    lockout_v: float | None
    lockout_assumed: bool
    dropouts: int


class _DetailKeys(TypedDict, total=False):
    """Each kind of event has only its own keys."""

    cause: Literal["supply"]
    count: int
    register: int
    data_pulses: int
    value: int
    frequency_hz: float
    duty_pct: float
    min_duty_pct: float | None
    max_duty_pct: float | None
    cycles: int
    average_ma: float | None
    rule: str
    measured_us: float
    limit_us: float
    measured_pulses: float
    limit_pulses: float
    repeats: int | None


class EventRow(StateKeys, _DetailKeys):
    """One event, with the state after it."""

    time_us: float
    event: EventKind
    duration_us: float | None


class ReplayResult(StateKeys):
    target: Status
    edges: int
    format: Format
    channel: str | None
    pin: str
    unread_columns: list[str] | None
    start_us: float
    duration_us: float
    sample_rate_hz: float | None
    threshold_v: list[float] | None
    full_scale_ma: float | None
    violations: int
    omitted_events: int | None
    remarks: list[str]
    pwm: PwmKeys | None
    supply: SupplyKeys | None
    events: list[EventRow]
    defaults: dict[str, object]


class ReplayDetail(NamedTuple):
    trace: Trace
    events: list[Event]  # one for each row of the result's `events`
    supply: Supply | None


ReplayReport: TypeAlias = Report[ReplayResult, ReplayDetail]


class Scale(NamedTuple):
    """Turns a state's light into currents."""

    has_rset: bool  # if so, the light is a share of the full scale, and otherwise amperes
    full_scale: float | None  # amperes; None if the design gives no current

    def state_keys(self, state: State) -> StateKeys:
        light, factor = state.light, self.full_scale if self.has_rset else 1.0
        known = light is not None and (factor is not None or not any(light))
        return {
            "state": state.mode,
            "led_ma": [share * (factor or 0) / MILLI for share in light or ()] if known else None,
            "percent": light[0] * 100 if light and self.has_rset else None,
            "pulses": state.pulses,
            "lockout": state.lockout,
        }

    def pwm_keys(self, wave: Wave, state: State) -> PwmKeys:
        least, most = wave.duty_range or (None, None)
        average = None
        # A part that counts the cycles as pulses ends at one level, which is not an average.
        if self.full_scale and state.light and state.pulses is None:
            average = self.full_scale * state.light[0] / MILLI
        return {
            "frequency_hz": wave.hertz,
            "duty_pct": wave.duty * 100,
            "min_duty_pct": least and least * 100,
            "max_duty_pct": most and most * 100,
            "cycles": wave.cycles,
            "average_ma": average,
        }

    def event_row(self, event: Event) -> EventRow:
        no_detail: _DetailKeys = {}
        row: EventRow = {
            "time_us": event.time * MICROSECONDS,
            "event": event.kind,
            "duration_us": event.seconds * MICROSECONDS or None,
            **no_detail,
            **self.state_keys(event.state),
        }
        if isinstance(event, SupplyEvent):
            row["cause"] = "supply"
        match event.detail:
            case Write(register, data_pulses, value):
                row.update({"register": register, "data_pulses": data_pulses, "value": value})
            case Wave() as wave:
                return {**row, **self.pwm_keys(wave, event.state)}
            case Violation() as violation:
                return {**row, **_violation_keys(violation)}
            case int(count):
                row["count"] = count
        return row


def supply_keys(powered: Powered) -> SupplyKeys:
    supply, lockout = powered.supply, powered.lockout
    return {
        "channel": supply.channel,
        "min_v": None if supply.is_logic else round(supply.span.low, 6),
        "lockout_v": None if supply.is_logic else lockout.volts,
        "lockout_assumed": lockout.is_assumed or supply.is_logic,
        "dropouts": len(powered.dropouts),
    }


def _violation_keys(violation: Violation) -> _DetailKeys:
    keys: _DetailKeys = {"rule": violation.rule}
    if violation.is_count:
        keys["measured_pulses"], keys["limit_pulses"] = violation.measured, violation.limit
    else:
        keys["measured_us"] = violation.measured * MICROSECONDS
        keys["limit_us"] = violation.limit * MICROSECONDS
    keys["repeats"] = violation.repeats if violation.repeats > 1 else None
    return keys
