"""Dimming, by whichever means the part has."""

from collections.abc import Callable
from typing import TypeVar

from ledcalc.design import choosing, currents, networks, remarks, settings
from ledcalc.design.calculators import dim_networks, dim_pwm, dim_steps
from ledcalc.design.calculators.dim_result import DimReport, DimResult, PwmRow
from ledcalc.design.document import Design
from ledcalc.design.report import Rows, report
from ledcalc.design.rules import target
from ledcalc.design.rules.judge import control_findings
from ledcalc.errors import InputError, listed, located
from ledcalc.findings.record import errata
from ledcalc.values import units
from ledcalc.values.readers import PERCENTAGE, Count, Level, Measure

T = TypeVar("T")
_PULSES = Count(0, 1_000_000)
_FREQUENCY = Measure(units.HERTZ, 1, 10e6)


def calculate(
    design: Design, to: object = None, at: object = None, pwm: object = None, duty: object = None
) -> DimReport:
    part, chosen = design.part, False
    present, hertz = _read("at", at, _PULSES.read), _read("pwm", pwm, _FREQUENCY.read)
    percent = _read("duty", duty, PERCENTAGE.read)
    if to is not None and duty is not None:
        raise InputError("this and --to both set the brightness; give one of them", "--duty")
    _refuse_unused(design, {"at": at, "pwm": pwm, "duty": duty})
    if networks.has_network(design):
        chosen, design = choosing.is_open(design), dim_networks.with_network(design)
    design = settings.with_target(design, to)
    if part.pulses:
        result, findings = dim_steps.by_pulses(design, part.pulses, present)
    elif part.registers:
        result, findings = dim_steps.by_registers(design, part.registers)
    elif part.pwm:
        result, findings = dim_pwm.by_pwm(design, part.pwm, hertz, percent)
    else:
        result, findings = dim_networks.by_method(design, hertz, percent)
    if percent is not None:
        design = design.replace(level=_level_of(design, result["pwm"]))
    result["remarks"] = remarks.exact_current(design)
    if percent is not None and "level" not in design.given:
        result["remarks"].append("No one level stands for this duty, so the design gets none.")
    if design.has_current:
        result["remarks"] += remarks.accuracy(design, currents.lit(design))
    misprint = errata(part, "gain") if design.method == "logic" else []
    findings += misprint + control_findings(design, chosen)
    answer = report("dim", design, result, findings, _rows(result), None)
    return answer if target.follows_misprint(design) else answer._replace(data_only=misprint)


def _level_of(design: Design, pwm: PwmRow) -> Level | None:
    """The light that a duty gives, so that the next command evaluates the same.

    None if the light depends on the supply, or if the LEDs do not have the time to light.
    """
    percent = pwm.get("average_pct", pwm["duty_pct"])
    if pwm.get("min_average_pct") != pwm.get("max_average_pct") or percent == 0 < pwm["duty_pct"]:
        return None
    if network := networks.of(design):
        percent = 100 - pwm["duty_pct"] * (1 - network.dimmest / network.brightest)
    return Level(units.significant(percent), True)


def _read(option: str, raw: object, reader: Callable[[object], T]) -> T | None:
    with located(f"--{option}"):
        return None if raw is None else reader(raw)


def _refuse_unused(design: Design, options: dict[str, object]) -> None:
    part, usable = design.part, ["pwm", "duty"]
    if part.pulses or part.registers or design.method in ("dc", "logic"):
        usable = ["at"] if part.pulses else []
    who = f"--method {design.method or 'shdn'}" if part.networks else f"the {part.name}"
    for name, value in options.items():
        if value is not None and name not in usable:
            flags = listed(f"--{option}" for option in ("to", *usable))
            raise InputError(f"{who} has no use for this; it takes {flags}", f"--{name}")


def _rows(result: DimResult) -> Rows:
    if "levels" in result:
        return result["levels"]
    if "frequencies" in result:
        return result["frequencies"]
    tables: Rows = [table for table in (result.get("network"), result.get("pwm")) if table]
    return [{key: value for table in tables for key, value in table.items()}]
