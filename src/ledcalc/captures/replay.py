"""How a part responds to a capture: its timeline, its final state, and the findings."""

from ledcalc.captures import faults, quality, verdict
from ledcalc.captures.capture import Capture
from ledcalc.captures.result import MICROSECONDS, ReplayDetail, ReplayReport, ReplayResult, Scale
from ledcalc.design import currents, settings
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.operating import wakes_pumping
from ledcalc.design.report import report
from ledcalc.errors import InputError, located, quoted
from ledcalc.values.readers import Count
from ledcalc.wire.addressed import Addressed
from ledcalc.wire.contents import Contents
from ledcalc.wire.counter import Counter
from ledcalc.wire.follower import Follower
from ledcalc.wire.timeline import Timeline
from ledcalc.wire.trace import Trace


def calculate(
    design: Design,
    capture: Capture,
    to: object = None,
    start: object = None,
    previous: Design | None = None,
) -> ReplayReport:
    part, trace = design.part, capture.trace
    design = settings.with_target(design, to)
    timeline = _play(design, trace, start, previous)
    events = timeline.events()
    full = currents.full_scale(design)[0] if part.rset and design.has_current else None
    scale = Scale(part.rset is not None, full)
    wave, analog = timeline.final_wave, capture.analog
    has_wake_time = part.pwm and any(map(verdict.loses_wake_time, timeline.waves))
    result: ReplayResult = {
        **scale.state_keys(timeline.final),
        "edges": trace.edges,
        "format": capture.format,
        "channel": capture.channel,
        "unread_columns": list(capture.unread) or None,
        "start_us": trace.times[0] * MICROSECONDS,
        "duration_us": (trace.times[-1] - trace.times[0]) * MICROSECONDS,
        "sample_rate_hz": 1 / trace.resolution if trace.sampled else None,
        "threshold_v": list(analog.thresholds) if analog else None,
        "full_scale_ma": full and full / MILLI,
        "violations": sum(tally.count for tally in timeline.violations.values()),
        "omitted_events": timeline.count - len(events) or None,
        "pwm": scale.pwm_keys(wave, timeline.final) if wave else None,
        "events": [scale.event_row(event) for event in events],
        "defaults": design.defaults("vin", "vf", "leds") if has_wake_time else {},
    }
    findings = [
        *faults.findings(part, timeline),
        *verdict.pwm_findings(design, timeline.waves),
        *verdict.target_findings(design, timeline),
        *quality.findings(part, capture, timeline, events[0].state),
        *(quality.cut_burst(part, trace) if start is None and not previous else ()),
    ]
    # The CSV has no column for a key that is unknown in every row.
    rows = [
        {key: cell for key, cell in row.items() if cell is not None} for row in result["events"]
    ]
    return report("replay", design, result, findings, rows, ReplayDetail(trace, events))


def _play(design: Design, trace: Trace, start: object, previous: Design | None) -> Timeline:
    part = design.part
    if previous and start is not None:
        raise InputError(
            "--start and --previous both give the starting state; use only one", "--start"
        )
    settings.check_previous(design, previous)
    with located("--start"):
        count = _read_start(design, start)
    shut_down = count is None and not previous and (start is not None or trace.levels[0] == 0)
    with located("--previous"):
        if part.registers:
            held = previous and settings.register_settings(previous, part.registers)
            possible = [Contents(s.high, s.enabled, s.codes, s.lockout) for s in held or ()]
            return Addressed(part.registers, trace, shut_down, possible).run()
        if part.pulses:
            count = settings.pulse_count(previous, part.pulses) if previous else count
            return Counter(part.pulses, trace, shut_down, count).run()
    return Follower(part.pwm, trace, bool(part.pwm) and wakes_pumping(design)).run()


def _read_start(design: Design, start: object) -> int | None:
    """The pulses that the part has had since it was enabled; None for shutdown."""
    if start is None or str(start).strip().lower() == "shutdown":
        return None
    part = design.part
    if not part.pulses:
        other = ", or give the design that is in it with --previous" if part.registers else ""
        raise InputError(f"the {part.name} does not count pulses; write shutdown{other}")
    try:
        return Count(0, 1_000_000).read(start)
    except InputError:
        raise InputError(f"{quoted(start)} is neither shutdown nor a count of pulses") from None
