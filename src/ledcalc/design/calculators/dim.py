"""Dimming, by whichever means the part has."""

from collections.abc import Callable
from typing import TypeVar

from ledcalc.design.calculators import level
from ledcalc.design.calculators.control_results import DimReport, DimResult, PwmRow
from ledcalc.design.components import choosing
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Request, dimmer_of, network_of
from ledcalc.design.operation import currents, remarks
from ledcalc.design.result import Rows, report
from ledcalc.design.rules.control import control_findings
from ledcalc.errors import InputError, listed, located
from ledcalc.values import units
from ledcalc.values.readers import PERCENTAGE, Count, Level

T = TypeVar("T")
_PULSES = Count(0, 1_000_000)


def calculate(
    design: Design, to: object = None, at: object = None, duty: object = None
) -> DimReport:
    """Return the part's dimming levels, and how to reach the level `to`, if it is given."""
    present = _read("at", at, _PULSES.read)
    percent = _read("duty", duty, PERCENTAGE.read)
    if to is not None and duty is not None:
        raise InputError("this and --to both set the brightness; give one of them", "--duty")
    _refuse_unused(design, {"at": at, "duty": duty})
    chosen = design.has_network and choosing.is_open(design)
    design = level.with_target(dimmer_of(design).completed(), to)
    result, findings = dimmer_of(design).dim(Request(present, percent))
    if percent is not None:
        design = design.replace(level=_level_of(design, result["pwm"]))
    result["remarks"] = remarks.exact_current(design) + result.get("remarks", [])
    if design.has_current:
        result["remarks"] += remarks.accuracy(design, currents.lit(design))
    # The dimmer has judged the PWM, at the duty that was asked for.
    findings += control_findings(design.replace(pwm=None), chosen)
    return report("dim", design, result, findings, _rows(result), None)


def _level_of(design: Design, pwm: PwmRow) -> Level:
    """The light that a duty gives, so that the next command evaluates the same.

    It is the duty itself if the light depends on the supply, or if the LEDs have no time to light.
    """
    percent = pwm.get("average_pct", pwm["duty_pct"])
    if pwm.get("min_average_pct") != pwm.get("max_average_pct") or percent == 0 < pwm["duty_pct"]:
        return Level(units.significant(pwm["duty_pct"]), True, is_duty=True)
    if network := network_of(design):
        percent = 100 - pwm["duty_pct"] * (1 - network.dimmest / network.brightest)
    return Level(units.significant(percent), True)


def _read(option: str, raw: object, reader: Callable[[object], T]) -> T | None:
    with located(f"--{option}"):
        return None if raw is None else reader(raw)


def _refuse_unused(design: Design, options: dict[str, object]) -> None:
    usable = dimmer_of(design).options
    who = (
        f"--method {design.method or 'shdn'}"
        if design.applies("method")
        else f"the {design.part.name}"
    )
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
