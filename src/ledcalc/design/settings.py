"""What a design puts in a programmable part: its registers, or its count of pulses."""

import math

from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.design.kinds import LED_CURRENT
from ledcalc.design.rules.steps import is_too_bright, too_bright_text
from ledcalc.errors import InputError, located
from ledcalc.model import dimming
from ledcalc.parts.records import Pulses, Registers
from ledcalc.values.readers import read_level
from ledcalc.wire.planner import Setting


def with_target(design: Design, to: object) -> Design:
    """`--to` sets the design's level, so that the output says what is then in the part."""
    with located("--to" if to is not None else "level"):
        if to is not None:
            design = design.replace(level=read_level(to))
        if not design.level.is_percent and not design.has_current:
            if design.part.registers:  # its steps are absolute, so the current is the setting
                return _at_current(design)
            raise InputError("a level in mA needs the full scale; add --ma, or give a percentage")
        if to is not None and is_too_bright(design):
            raise InputError(f"{too_bright_text(design)}; dimming only lowers the current")
    return design


def _at_current(design: Design) -> Design:
    if design.level.value:
        return design.replace(ma=LED_CURRENT.read(design.level.value))
    return design.replace(ma_a=0.0, ma_b=0.0, ma_c=0.0)


def check_previous(design: Design, previous: Design | None) -> None:
    if previous and previous.part.name != design.part.name:
        names = previous.part.name, design.part.name
        raise InputError(
            "that design is for the {}, and this for the {}".format(*names), "--previous"
        )


def pulse_count(design: Design, pulses: Pulses) -> int:
    """The pulses after power-up that give the design's level."""
    return int(dimming.nearest_pulses(pulses, currents.level_fraction(design)))


def register_settings(design: Design, registers: Registers) -> list[Setting]:
    """The settings that give the design's currents: two, if both ranges hold them all."""
    lit, settings = currents.lit(design), []
    for name, steps in (("high", registers.high_range), ("low", registers.low_range)):
        table = dimming.range_steps(steps)
        codes = tuple(_code(table, amperes) if amperes else None for amperes in lit)
        enabled = tuple(amperes > 0 for amperes in lit)
        if design.ma_range in (None, name) and codes.count(None) == enabled.count(False):
            settings.append(Setting(name == "high", enabled, codes, design.lockout))
    # With every bank off the low range is the one that needs no data pulses.
    return settings if any(lit) else settings[::-1]


def _code(table: list[float], amperes: float) -> int | None:
    return next((code for code, step in enumerate(table) if math.isclose(step, amperes)), None)
