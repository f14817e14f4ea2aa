"""What a part made of a capture: its timeline, its final state, and the findings."""

from ledcalc.captures import faults, verdict
from ledcalc.captures.capture import Capture
from ledcalc.design import currents, settings
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.operating import wakes_pumping
from ledcalc.design.report import Report, Row, report
from ledcalc.errors import InputError, located, quoted
from ledcalc.values.readers import Count
from ledcalc.wire.addressed import Addressed
from ledcalc.wire.contents import Contents
from ledcalc.wire.counter import Counter
from ledcalc.wire.follower import Follower
from ledcalc.wire.timeline import Event, State, Timeline, Violation, Wave, Write
from ledcalc.wire.trace import Trace

_PER_MICRO = 1e6


def calculate(
    design: Design,
    capture: Capture,
    to: object = None,
    start: object = None,
    previous: Design | None = None,
) -> Report:
    part, trace = design.part, capture.trace
    design = settings.with_target(design, to)
    timeline = _play(design, trace, start, previous)
    events = timeline.events()
    full = currents.full_scale(design)[0] if part.rset and design.has_current else None
    rows = [_event(design, event, full) for event in events]
    wave, analog = timeline.final_wave, capture.analog
    slept = part.pwm and any(map(verdict.wakes, timeline.waves))
    result = {
        **_state(design, timeline.final, full),
        "edges": trace.edges,
        "format": capture.format,
        "channel": capture.channel,
        "start_us": trace.times[0] * _PER_MICRO,
        "duration_us": (trace.times[-1] - trace.times[0]) * _PER_MICRO,
        "sample_rate_hz": 1 / trace.resolution if trace.sampled else None,
        "threshold_v": analog and list(analog.thresholds),
        "full_scale_ma": full and full / MILLI,
        "violations": sum(tally.count for tally in timeline.violations.values()),
        "omitted_events": timeline.count - len(events) or None,
        "pwm": wave and _wave(wave, timeline.final, full),
        "events": rows,
        "defaults": design.defaults("vin", "vf", "leds") if slept else {},
    }
    findings = [
        *faults.findings(part, timeline),
        *verdict.pwm_findings(design, timeline.waves),
        *verdict.target_findings(design, timeline),
        *faults.limits_of_the_capture(part, capture, timeline, events[0].state),
        *(faults.cut_burst(part, trace) if start is None and not previous else ()),
    ]
    return report("replay", design, result, findings, rows, (trace, events))


def _play(design: Design, trace: Trace, start: object, previous: Design | None) -> Timeline:
    part = design.part
    if previous and start is not None:
        raise InputError("this and --previous both give the start; keep one of them", "--start")
    settings.check_previous(design, previous)
    with located("--start"):
        count = _read_start(design, start)
    asleep = count is None and not previous and (start is not None or trace.levels[0] == 0)
    with located("--previous"):
        if part.registers:
            held = previous and settings.register_settings(previous, part.registers)
            possible = [Contents(s.high, s.enabled, s.codes, s.lockout) for s in held or ()]
            return Addressed(part.registers, trace, asleep, possible).run()
        if part.pulses:
            count = settings.pulse_count(previous, part.pulses) if previous else count
            return Counter(part.pulses, trace, asleep, count).run()
    return Follower(part.pwm, trace, bool(part.pwm) and wakes_pumping(design)).run()


def _read_start(design: Design, start: object) -> int | None:
    """The pulses that the part has had since it was enabled; None for shutdown."""
    if start is None or str(start).strip().lower() == "shutdown":
        return None
    part = design.part
    if not part.pulses:
        other = ", or give the design that is in it with --previous" if part.registers else ""
        raise InputError(f"the {part.name} counts no levels; write shutdown{other}")
    try:
        return Count(0, 1_000_000).read(start)
    except InputError:
        raise InputError(f"{quoted(start)} is neither shutdown nor a count of pulses") from None


def _state(design: Design, state: State, full: float | None) -> Row:
    light, by_rset = state.light, design.part.rset is not None
    scale = full if by_rset else 1.0
    known = light is not None and (scale is not None or not any(light))
    return {
        "state": state.mode,
        "led_ma": [share * (scale or 0) / MILLI for share in light or ()] if known else None,
        "percent": light[0] * 100 if light and by_rset else None,
        "pulses": state.pulses,
        "lockout": state.lockout,
    }


def _wave(wave: Wave, state: State, full: float | None) -> Row:
    least, most = wave.duty_range or (None, None)
    return {
        "frequency_hz": wave.hertz,
        "duty_pct": wave.duty * 100,
        "min_duty_pct": least and least * 100,
        "max_duty_pct": most and most * 100,
        "cycles": wave.cycles,
        # A part that counts the cycles is at one level at the end, which is no average.
        "average_ma": full * state.light[0] / MILLI
        if full and state.light and state.pulses is None
        else None,
    }


def _event(design: Design, event: Event, full: float | None) -> Row:
    detail = event.detail
    row: Row = {
        "time_us": event.time * _PER_MICRO,
        "event": event.kind,
        "duration_us": event.seconds * _PER_MICRO or None,
        **_state(design, event.state, full),
    }
    if isinstance(detail, Write):
        row |= detail._asdict()
    elif isinstance(detail, Wave):
        row |= _wave(detail, event.state, full)
    elif isinstance(detail, Violation):
        unit, scale = ("pulses", 1) if detail.counts else ("us", _PER_MICRO)
        row |= {
            "rule": detail.rule,
            f"measured_{unit}": detail.measured * scale,
            f"limit_{unit}": detail.limit * scale,
            "repeats": detail.repeats if detail.repeats > 1 else None,
        }
    elif detail is not None:
        row["count"] = detail
    return {key: value for key, value in row.items() if value is not None}
