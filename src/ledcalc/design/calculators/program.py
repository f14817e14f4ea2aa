"""The writes or pulses that put a design into the part, and their timed waveform."""

from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import Literal, TypeAlias, TypedDict

from ledcalc.design import currents, settings
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, report
from ledcalc.design.rules.judge import control_findings
from ledcalc.errors import InputError, located
from ledcalc.findings.record import Finding, errata
from ledcalc.model.dimming import pulse_fractions
from ledcalc.parts.records import Pulses, Registers
from ledcalc.wire import planner, sequence
from ledcalc.wire.sequence import Segment

MICRO = 1e-6


class WriteRow(TypedDict):
    register: int
    address_pulses: int
    data_pulses: int
    value: int
    bank_ma: list[float]  # after this write


class SegmentRow(TypedDict):
    level: int
    duration_us: float


class _Sent(TypedDict):
    """The first three are None for a part with registers; `writes` is empty for the others."""

    pulses: int | None
    send_pulses: int | None
    percent: float | None
    writes: list[WriteRow]


class ProgramResult(_Sent):
    start: Literal["power-up", "previous"]
    bank_ma: list[float] | None
    duration_us: float
    waveform: list[SegmentRow]
    defaults: dict[str, object]


ProgramReport: TypeAlias = Report[ProgramResult, list[Segment]]


def calculate(
    design: Design, to: object = None, previous: Design | None = None, reassess: bool = False
) -> ProgramReport:
    """With `reassess`, the writes end by restarting the charge pump in 1x."""
    part = design.part
    settings.check_previous(design, previous)
    design = settings.with_target(design, to)
    if reassess:
        design = _keep_lockout(design, previous)
    findings = control_findings(design)
    if part.registers:
        sent, segments = _registers(design, part.registers, previous, reassess)
        findings += _write_findings(design, previous, sent["writes"])
    elif part.pulses:
        sent, segments = _pulses(design, part.pulses, previous)
    else:
        raise InputError(f"the {part.name} is not set by pulses or writes; use the dim command")
    unset_banks = ("ma_a", "ma_b", "ma_c") if design.ma is None else ()
    result: ProgramResult = {
        "start": "previous" if previous else "power-up",
        "bank_ma": _milliamperes(currents.lit(design)) if design.has_current else None,
        "duration_us": sum(segment.seconds for segment in segments) / MICRO,
        **sent,
        "waveform": [{"level": level, "duration_us": time / MICRO} for level, time in segments],
        "defaults": design.defaults("level", "lockout", *unset_banks),
    }
    rows = result["writes"] if part.registers else result["waveform"]
    return report("program", design, result, findings, rows, segments)


def _milliamperes(amperes: Sequence[float]) -> list[float]:
    return [current / MILLI for current in amperes]


def _keep_lockout(design: Design, previous: Design | None) -> Design:
    """A design that does not give `lockout` takes it from the previous design."""
    if not design.part.registers:
        message = f"the {design.part.name} has no register that restarts its charge pump"
        raise InputError(f"{message}; leave this option out", "--reassess")
    if previous and previous.lockout and "lockout" not in design.given:
        return design.replace(lockout=True)
    return design


def _registers(
    design: Design, registers: Registers, previous: Design | None, reassess: bool
) -> tuple[_Sent, list[Segment]]:
    starts = [planner.POWER_UP]
    if previous:
        with located("--previous"):
            starts = settings.register_settings(previous, registers)
    goals = settings.register_settings(design, registers)
    writes = planner.plan(registers, starts, goals, reassess)
    _, *reached = accumulate(writes, planner.after, initial=starts[0])
    rows: list[WriteRow] = [
        {
            "register": write.register,
            "address_pulses": write.register,
            "data_pulses": write.data_pulses,
            "value": write.value,
            "bank_ma": _milliamperes(planner.bank_currents(registers, setting)),
        }
        for write, setting in zip(writes, reached, strict=True)
    ]
    sent: _Sent = {"pulses": None, "send_pulses": None, "percent": None, "writes": rows}
    return sent, sequence.register_waveform(registers, writes, previous is None)


def restarts_pump(writes: Sequence[WriteRow]) -> bool:
    return any(write["register"] == planner.LOCKOUT for write in writes)


def _write_findings(
    design: Design, previous: Design | None, writes: Sequence[WriteRow]
) -> Iterator[Finding]:
    part = design.part
    if len(writes) > 1:
        yield from errata(part, "address-delay")
    if previous is None or restarts_pump(writes):
        return
    if any(new < old for new, old in zip(*map(currents.lit, (design, previous)), strict=True)):
        message = (
            "These writes lower a current, so the charge pump may stay in a less efficient mode "
            "than it needs. Add --reassess to end with a write to REG6, which restarts the pump "
            "in 1x and keeps the lockout bit."
        )
        yield Finding("pump-reassess", "note", message, f"{part.name} Register Configuration")


def _pulses(design: Design, pulses: Pulses, previous: Design | None) -> tuple[_Sent, list[Segment]]:
    count, present = settings.pulse_count(design, pulses), 0
    if previous:
        with located("--previous"):
            present = settings.pulse_count(previous, pulses)
    send = (count - present) % pulses.levels
    percent = pulse_fractions(pulses)[count] * 100
    sent: _Sent = {"pulses": count, "send_pulses": send, "percent": percent, "writes": []}
    return sent, sequence.pulse_waveform(pulses.timing, send, previous is None)
