"""Dimming in steps: by counted pulses, or by register codes."""

from ledcalc.design import currents, settings
from ledcalc.design.calculators.dim_result import DimResult, LevelRow, Target
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.rules import outcome
from ledcalc.design.rules.steps import bank_outcomes
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, errata
from ledcalc.model import dimming
from ledcalc.parts.records import Pulses, Range, Registers
from ledcalc.wire.planner import ALL_BANKS, Write


def by_pulses(design: Design, pulses: Pulses, at: int | None) -> tuple[DimResult, list[Finding]]:
    full = currents.full_scale(design)[0] / MILLI if design.has_current else None
    levels: list[LevelRow] = [
        {"pulses": count, "percent": fraction * 100, "led_ma": full and full * fraction}
        for count, fraction in enumerate(dimming.pulse_fractions(pulses))
    ]
    result: DimResult = {"levels": levels}
    if "level" in design.given:
        count, present = settings.pulse_count(design, pulses), (at or 0) % pulses.levels
        result["target"] = _target(levels[count], (count - present) % pulses.levels)
        result["target"]["from_pulses"] = present
    elif at is not None:
        raise InputError("this is where the pulses start from; say where to, with --to", "--at")
    return result, []


def by_registers(design: Design, registers: Registers) -> tuple[DimResult, list[Finding]]:
    ranges: dict[dimming.RangeName, Range] = {
        "low": registers.low_range,
        "high": registers.high_range,
    }
    top = dimming.range_steps(registers.high_range)[-1]
    full = (max(currents.full_scale(design)) if design.has_current else 0) or top
    levels: list[LevelRow] = [
        {
            "range": name,
            "value": code,
            "pulses": Write(ALL_BANKS, code).data_pulses,
            "percent": amperes / full * 100,
            "led_ma": amperes / MILLI,
        }
        for name, steps in ranges.items()
        for code, amperes in enumerate(dimming.range_steps(steps))
    ]
    result: DimResult = {"levels": levels}
    findings = errata(design.part, "low-range")
    if "level" in design.given:
        aimed = design if design.has_current else design.replace(ma=top / MILLI)
        lit = currents.lit(aimed)
        setting = settings.register_settings(aimed, registers)[0]
        code = setting.codes[lit.index(max(lit))]
        row = levels[0 if code is None else setting.high * dimming.CODES + code]
        # Addressing clears a register, so the present level makes no difference.
        result["target"] = _target(row, row["pulses"])
        if aimed is not design:
            findings += outcome.findings(design.part, bank_outcomes(aimed, registers))
    return result, findings


def _target(level: LevelRow, send_pulses: int) -> Target:
    target: Target = {
        "pulses": level["pulses"],
        "percent": level["percent"],
        "led_ma": level["led_ma"],
        "send_pulses": send_pulses,
    }
    if "range" in level:
        target["range"], target["value"] = level["range"], level["value"]
    return target
