"""What the templates need for a part that is set through registers."""

import math

from ledcalc.design.document import Design
from ledcalc.design.kinds.registers import registers_of
from ledcalc.design.operation import currents
from ledcalc.errors import InputError
from ledcalc.model import dimming
from ledcalc.output.firmware import timing
from ledcalc.output.firmware.fields import Fields, Protocol, design_macros
from ledcalc.parts.circuit import BANKS

_MAX_MICROAMPERES = 60_000  # so that a uint16_t holds the largest current plus half a step


def protocol(design: Design, name: str) -> Protocol:
    registers = registers_of(design.part)
    delays = timing.times(design.part, registers.timing, registers)
    ranges = (registers.low_range, registers.high_range)
    low, high = (_microamperes(design, dimming.range_steps(steps)) for steps in ranges)
    beyond = next((step for step in high if step > low[-1]), low[-1])
    below = max((step for step in low if step < high[0]), default=0)
    asked = _microamperes(design, currents.lit(design)) if design.has_current else []
    macros = {f"{bank.upper()}_UA": f"{ua}u" for bank, ua in zip(BANKS, asked, strict=False)}
    if "lockout" in design.given:
        macros["LOCKOUT"] = str(design.lockout).lower()
    masked, edge_us = "one write", timing.masked_budget_us(delays)
    if edge_us > delays["PULSE_US"].micro:
        masked += f": under 1 ms, if an edge and its\n     * delay take up to {edge_us} us"
    fields: Fields = {
        "low_first": low[0],
        "low_step": low[1] - low[0],
        "low_max": low[-1],
        "high_first": high[0],
        "high_step": high[1] - high[0],
        "high_max": high[-1],
        # The currents at which the nearest step moves from one range to the other.
        "low_until": (low[-1] + beyond) // 2,
        "high_from": (below + high[0]) // 2 + 1,
        "write_ms": math.ceil((delays["DATA_DELAY_US"].micro + delays["REST_US"].micro) / 1000),
        "design": design_macros(name, macros),
        "masked": masked,
    }
    calls = [f"{name}_set_currents(&led, {', '.join(map(str, asked or [high[0]] * 3))})"]
    if design.lockout:
        calls.append(f"{name}_set_lockout(&led, true)")
    return Protocol(delays, fields, calls)


def _microamperes(design: Design, amperes: list[float]) -> list[int]:
    exact = [value * 1e6 for value in amperes]
    if any(abs(value - round(value)) > 1e-6 or value > _MAX_MICROAMPERES for value in exact):
        raise InputError(
            f"a driver holds whole microamperes up to {_MAX_MICROAMPERES:,}, "
            f"and the {design.part.name}'s steps do not fit"
        )
    return [round(value) for value in exact]
