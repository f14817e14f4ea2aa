"""The writes or pulses that put a design into the part, and their timed waveform."""

from ledcalc.design import currents, settings
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row, report
from ledcalc.design.rules.judge import control_findings
from ledcalc.errors import InputError, located
from ledcalc.findings.record import errata
from ledcalc.model.dimming import pulse_fractions
from ledcalc.parts.records import Pulses, Registers
from ledcalc.wire import planner, sequence
from ledcalc.wire.sequence import Segment

MICRO = 1e-6


def calculate(design: Design, to: object = None, previous: Design | None = None) -> Report:
    part = design.part
    settings.check_previous(design, previous)
    design = settings.with_target(design, to)
    findings = control_findings(design)
    if part.registers:
        result, segments = _registers(design, part.registers, previous)
        if len(result["writes"]) > 1:
            findings += errata(part, "address-delay")
    elif part.pulses:
        result, segments = _pulses(design, part.pulses, previous)
    else:
        raise InputError(f"the {part.name} takes no pulses or writes; see `ledcalc dim`")
    waveform = [{"level": level, "duration_us": seconds / MICRO} for level, seconds in segments]
    result = {
        "start": "previous" if previous else "power-up",
        "bank_ma": [a / MILLI for a in currents.lit(design)] if design.has_current else None,
        "duration_us": sum(segment.seconds for segment in segments) / MICRO,
        **result,
        "waveform": waveform,
        "defaults": design.defaults("level", "lockout", *_unset_banks(design)),
    }
    rows = result["writes"] if part.registers else waveform
    return report("program", design, result, findings, rows, segments)


def _unset_banks(design: Design) -> tuple[str, ...]:
    return ("ma_a", "ma_b", "ma_c") if design.ma is None else ()


def _registers(
    design: Design, registers: Registers, previous: Design | None
) -> tuple[Row, list[Segment]]:
    starts = [planner.POWER_UP]
    if previous:
        with located("--previous"):
            starts = settings.register_settings(previous, registers)
    writes = planner.plan(registers, starts, settings.register_settings(design, registers))
    rows, setting = [], starts[0]
    for write in writes:
        setting = planner.after(setting, write)
        rows.append(
            {
                "register": write.register,
                "address_pulses": write.register,
                "data_pulses": write.data_pulses,
                "value": write.value,
                "bank_ma": [a / MILLI for a in planner.bank_currents(registers, setting)],
            }
        )
    return {"writes": rows}, sequence.register_waveform(registers, writes, previous is None)


def _pulses(design: Design, pulses: Pulses, previous: Design | None) -> tuple[Row, list[Segment]]:
    count, present = settings.pulse_count(design, pulses), 0
    if previous:
        with located("--previous"):
            present = settings.pulse_count(previous, pulses)
    send = (count - present) % pulses.levels
    result = {
        "pulses": count,
        "send_pulses": send,
        "percent": pulse_fractions(pulses)[count] * 100,
        "writes": [],
    }
    return result, sequence.pulse_waveform(pulses.timing, send, previous is None)
