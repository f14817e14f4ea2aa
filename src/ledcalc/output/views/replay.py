"""The table of `replay`: how the capture ends, and its events."""

from collections.abc import Sequence
from itertools import groupby

from ledcalc.captures.channels import short_list
from ledcalc.captures.pwm import loses_wake_time
from ledcalc.captures.result import EventRow, ReplayReport, ReplayResult, StateKeys
from ledcalc.captures.supply import SupplyEvent
from ledcalc.captures.timing import show_measured
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.errors import quoted
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    bank_list,
    counted,
    defaults_remark,
    fixed,
    span_text,
)
from ledcalc.output.views.program import REGISTERS
from ledcalc.values.units import HERTZ, SECOND, plain, show, show_ma
from ledcalc.wire.contents import bits
from ledcalc.wire.timeline import Event, Violation, Wave, Write

_FIRST_ROWS, _LAST_ROWS = 40, 10
_REPEATS = 3  # consecutive cases of one fault that are listed; the rest are only counted


def view(report: ReplayReport) -> list[Block]:
    part, result = report.design.part, report.result
    events = report.detail.events
    rows = _rows(events, result["events"])
    remarks = []
    if len(rows) > _FIRST_ROWS + _LAST_ROWS + 1:
        rows[_FIRST_ROWS:-_LAST_ROWS] = [["", "...", ""]]
    if any(not row[0] for row in rows):
        kept = counted(len(events), "event")
        omitted = result["omitted_events"]
        listed = f"{kept}, and leaves out {omitted:,} in the middle" if omitted else f"all {kept}"
        remarks.append(Remark(f"--format csv lists {listed}."))
    if dimmer_of(report.design).off_times and any(map(loses_wake_time, events)):
        text = "After a long off-time the LEDs stay dark while the part wakes"
        remarks.append(Remark(f"{text}. The average counts that as off, at the lowest vin."))
    if unread := result["unread_columns"]:
        names = short_list([quoted(name) for name in unread])
        remarks.append(Remark(f"Columns that were not read as levels: {names}."))
    if report.design.applies("rset") and not result["full_scale_ma"]:
        remarks.append(Remark("Add --ma or --rset to see the currents in mA."))
    return [
        Lead(f"{part.name}: {_ending(report)}"),
        Line(_capture(result)),
        Grid(["At ms", "Event", "Then lit"], "rww", rows),
        *remarks,
        *map(Remark, result["remarks"]),
        *defaults_remark(result["defaults"]),
    ]


def _ending(report: ReplayReport) -> str:
    result = report.result
    if result["state"] != "on":
        return "ends in shutdown" if result["state"] == "shutdown" else "ends in an unknown state"
    light = _light(result)
    if report.design.has_network and result["pin"] == report.design.part.enable.pin:
        light = f"up to {light}"
    text = "ends enabled, with every bank off" if light == "off" else f"ends at {light}"
    if wave := result["pwm"]:
        text = "ends dark" if light == "off" else f"{text} on average"
        text += f", in PWM at {show(wave['frequency_hz'], HERTZ)}"
    if result["pulses"]:
        text += f", {counted(result['pulses'], 'pulse')} down"
    if result["lockout"]:
        text += ", locked out of 1x"
    if any(finding.rule in ("sample-rate", "logic-threshold") for finding in report.findings):
        text += ", if the capture is accurate"
    return text


def _capture(result: ReplayResult) -> str:
    text = f"{counted(result['edges'], 'edge')} in {show(result['duration_us'] * 1e-6, SECOND)}"
    if name := result["channel"]:
        text += f" on channel {name}" if name.isdecimal() else f" on {name}"
    if result["sample_rate_hz"]:
        text += f", sampled at {show(result['sample_rate_hz'], HERTZ)}"
    if result["threshold_v"]:
        text += f", thresholds {span_text(result['threshold_v'], ' V')}"
    if supply := result["supply"]:
        text += f", supply on {supply['channel']}"
    count = result["violations"]
    return f"{text}; {counted(count, 'timing violation')}" if count else text


def _light(row: StateKeys) -> str:
    if row["state"] != "on":
        return "off" if row["state"] == "shutdown" else "unknown"
    if row["percent"] is None:
        return bank_list(row["led_ma"] or [])
    percent = f"{plain(row['percent'])}%"
    return f"{show_ma(row['led_ma'][0])} ({percent})" if row["led_ma"] else percent


def _rows(events: Sequence[Event], data: Sequence[EventRow]) -> list[list[str]]:
    # Microseconds tell bursts apart; only pulses that are too short need nanoseconds.
    places = 6 if any(event.rule == "short-pulse" for event in events) else 3
    rows = []
    for rule, run in groupby(zip(events, data, strict=True), lambda pair: pair[0].rule):
        pairs = list(run)
        shown = pairs[:_REPEATS] if rule and len(pairs) > _REPEATS + 1 else pairs
        for event, row in shown:
            rows.append([fixed(event.time * 1e3, places), _event(event), _light(row)])
        if len(shown) < len(pairs):
            rows.append(["", f"{rule}: {len(pairs) - len(shown):,} more", ""])
    return rows


def _event(event: Event) -> str:
    detail, lasting = event.detail, show(event.seconds, SECOND)
    if isinstance(event, SupplyEvent):
        return f"no supply for {lasting}" if event.kind == "shutdown" else "power-up"
    if isinstance(detail, Violation):
        if detail.rule == "pwm-on-pulse-pin" and detail.measured <= detail.limit:
            return f"{detail.rule}: each low is counted"
        measured, limit = show_measured(detail)
        bound = f"{'max' if detail.measured > detail.limit else 'min'} {limit}"
        repeats = f", {detail.repeats:,} times" if detail.repeats > 1 else ""
        return f"{detail.rule}: {measured}, {bound}{repeats}"
    if isinstance(detail, Write):
        register = detail.register
        return f"REG{register} = {detail.value:0{bits(register)}b} ({REGISTERS[register - 1]})"
    if isinstance(detail, Wave):
        duty = span_text([share * 100 for share in detail.duty_range or [detail.duty]], "%", 4)
        return f"PWM {show(detail.hertz, HERTZ)}, duty {duty}, {counted(detail.cycles, 'cycle')}"
    if detail is not None:
        return counted(detail, "pulse")
    return {
        "start": "start, in shutdown" if event.state.mode == "shutdown" else "start",
        "enable": "enable",
        "shutdown": f"shutdown: low for {lasting}",
        "off": f"low for {lasting}",
        "low": f"low for {lasting}",
        "high": f"high for {lasting}",
        "gap": f"no data for {lasting}",
    }[event.kind]
