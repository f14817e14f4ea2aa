"""How a part responds to a capture: its timeline, its final state, and the findings."""

from collections.abc import Iterator

from ledcalc.captures import pins, pwm, quality, target, timing
from ledcalc.captures.capture import Capture
from ledcalc.captures.result import (
    MICROSECONDS,
    ReplayDetail,
    ReplayReport,
    ReplayResult,
    Scale,
    supply_keys,
)
from ledcalc.captures.supply import Player, Powered
from ledcalc.design.calculators import level
from ledcalc.design.document import KEYS, Design
from ledcalc.design.kinds.dimmer import Start, dimmer_of
from ledcalc.design.operation import currents
from ledcalc.design.result import report
from ledcalc.design.rules.control import control_findings
from ledcalc.errors import InputError, listed, located, quoted
from ledcalc.findings.record import Finding, settle
from ledcalc.values.readers import Count
from ledcalc.values.units import MILLI
from ledcalc.wire.timeline import Timeline
from ledcalc.wire.trace import Trace

_CIRCUIT_GROUPS = ("load", "stage", "capacitors", "mounting")
_JUDGED_KEYS = ("level", "logic", "pwm")  # of those groups


def calculate(
    design: Design,
    capture: Capture,
    to: object = None,
    start: object = None,
    previous: Design | None = None,
    pin_name: object = None,
) -> ReplayReport:
    """Replay a capture on the design's part, and judge its timing and its final state."""
    part, trace = design.part, capture.trace
    design = level.with_target(design, to)
    dimmer = dimmer_of(design)
    pin = pins.choose(design, capture, pin_name)
    player = _player(design, pin, start, previous)
    powered = Powered(part, capture.supply, trace, player) if capture.supply else None
    timeline = powered.timeline if powered else player(trace, False)
    is_start_known = start is not None or previous or (powered and powered.starts_unpowered)
    events = timeline.events()
    faults = [
        *timing.findings(dimmer, timeline),
        *pwm.findings(design, timeline.waves),
        *pwm.frequency_findings(design, timeline.waves),
        *pwm.final_findings(design, pin, timeline.final_wave),
    ]
    doubts = [
        *quality.findings(dimmer, pin.name, capture, timeline, events[0].state),
        *(() if is_start_known else quality.cut_burst(dimmer, trace)),
        *pins.findings(design, capture, pin, pin_name is not None),
    ]
    explained = any(found.severity != "note" for found in settle(faults + doubts, design.ignore))
    modes = pwm.light_by_mode(design, trace, powered.dropouts if powered else (), timeline)
    comparison = target.compare(design, pin, timeline, explained, modes)
    comparison = target.doubted(design, comparison, pins.voltage_findings(design, capture, pin))
    if powered:
        faults += powered.findings(comparison.status == "met")
        comparison = target.doubted(design, comparison, powered.doubts())
    remarks = [
        *pins.remarks(design, pin),
        *([_mode_remark(design, modes)] if modes else []),
        *pwm.envelope_remarks(timeline),
        *_supply_remarks(capture, powered),
        *_unchecked(design, comparison.status),
    ]
    result = _result(design, capture, pin, timeline, comparison.status, remarks)
    result["supply"] = supply_keys(powered) if powered else None
    findings = [*faults, *comparison.findings, *doubts, *_design_findings(design, comparison)]
    # The CSV has no column for a key that is unknown in every row.
    rows = [
        {key: cell for key, cell in row.items() if cell is not None} for row in result["events"]
    ]
    detail = ReplayDetail(trace, events, capture.supply)
    return report("replay", design, result, findings, rows, detail)


def _result(
    design: Design,
    capture: Capture,
    pin: pins.Pin,
    timeline: Timeline,
    status: target.Status,
    remarks: list[str],
) -> ReplayResult:
    trace, events, in_shares = capture.trace, timeline.events(), not design.circuit.has_banks
    full = currents.full_scale(design)[0] if in_shares and design.has_current else None
    scale = Scale(in_shares, full)
    wave, analog = timeline.final_wave, capture.analog
    has_wake_time = dimmer_of(design).off_times and any(map(pwm.loses_wake_time, timeline.waves))
    return {
        **scale.state_keys(timeline.final),
        "target": status,
        "edges": trace.edges,
        "format": capture.format,
        "channel": capture.channel,
        "pin": pin.name,
        "unread_columns": list(capture.unread) or None,
        "start_us": trace.times[0] * MICROSECONDS,
        "duration_us": (trace.times[-1] - trace.times[0]) * MICROSECONDS,
        "sample_rate_hz": 1 / trace.resolution if trace.sampled else None,
        "threshold_v": list(analog.thresholds) if analog else None,
        "full_scale_ma": full and full / MILLI,
        "violations": sum(tally.count for tally in timeline.violations.values()),
        "omitted_events": timeline.count - len(events) or None,
        "remarks": remarks,
        "pwm": scale.pwm_keys(wave, timeline.final) if wave else None,
        "supply": None,
        "events": [scale.event_row(event) for event in events],
        "defaults": design.defaults("vin", "vf", "leds") if has_wake_time else {},
    }


def _supply_remarks(capture: Capture, powered: Powered | None) -> Iterator[str]:
    if powered:
        yield powered.remark()
    for name in capture.unused_supplies[:1]:
        yield f"The supply is taken as steady. To follow it, add --supply-channel {quoted(name)}."


def _design_findings(design: Design, comparison: target.Comparison) -> list[Finding]:
    """The design's own errors and warnings. Its notes do not concern the capture."""
    findings = [finding for finding in control_findings(design) if finding.severity != "note"]
    if currents.is_off(design) and comparison.status != "missed":  # no dimming is needed for that
        return [finding for finding in findings if finding.rule != "level-range"]
    return findings


def _mode_remark(design: Design, modes: pwm.ModeLight) -> str:
    fast, slow = (target.show_light(design, [share]) for share in (modes.in_1x, modes.pumping))
    shown = "the other modes" if dimmer_of(design).wakes_pumping() else "1x"
    return (
        f"The last slow PWM gives {fast} in 1x, and {slow} in the other modes, which take longer "
        f"to wake. The design's ranges reach both; the average is for {shown} only."
    )


def _unchecked(design: Design, status: target.Status) -> Iterator[str]:
    """Remarks on what a pass does not cover."""
    if design.circuit.has_banks and not design.has_current and "level" not in design.given:
        subject = "No target is checked" if status == "none" else "The currents are not checked"
        yield f"{subject}; add --ma to compare the final currents."
    elif status == "none":
        yield "No target is checked; add --to to compare the final level."
    circuit = [
        name
        for name, key in KEYS.items()
        if name in design.given and key.group in _CIRCUIT_GROUPS and name not in _JUDGED_KEYS
    ]
    if circuit:
        yield (
            f"The replay does not judge the circuit ({listed(circuit, 'and')}): its currents "
            "assume that the part is powered and in regulation. The check command judges that."
        )


def _player(design: Design, pin: pins.Pin, start: object, previous: Design | None) -> Player:
    """Return a function that replays a trace from the given start, or else from a power-up."""

    def play(trace: Trace, powered_up: bool) -> Timeline:
        if powered_up:
            return dimmer_of(design).play(trace, Start(shut_down=True), pin.light)
        shut_down = count is None and not previous and (start is not None or trace.levels[0] == 0)
        with located("--previous"):
            return dimmer_of(design).play(trace, Start(shut_down, count, previous), pin.light)

    if previous and start is not None:
        raise InputError(
            "--start and --previous both give the starting state; use only one", "--start"
        )
    level.check_previous(design, previous)
    with located("--start"):
        count = _read_start(design, start)
    return play


def _read_start(design: Design, start: object) -> int | None:
    """The pulses that the part has had since it was enabled; None for shutdown."""
    if start is None or str(start).strip().lower() == "shutdown":
        return None
    part, dimmer = design.part, dimmer_of(design)
    if not dimmer.counts_pulses:
        other = ", or give the design that is in it with --previous" if dimmer.timing else ""
        raise InputError(f"the {part.name} does not count pulses; write shutdown{other}")
    try:
        return Count(0, 1_000_000).read(start)
    except InputError:
        raise InputError(f"{quoted(start)} is neither shutdown nor a count of pulses") from None
