"""Fills in the C templates for a design's part."""

import math
import re
from pathlib import Path
from string import Template
from typing import NamedTuple

from ledcalc import __version__
from ledcalc.captures.target import is_off
from ledcalc.design import currents, settings
from ledcalc.design.currents import MILLI
from ledcalc.design.document import BANKS, Design
from ledcalc.errors import InputError, listed
from ledcalc.model import dimming
from ledcalc.output.firmware import timing
from ledcalc.output.firmware.timing import Time, comment
from ledcalc.parts import catalogue
from ledcalc.parts.records import Pulses, Registers
from ledcalc.values.units import plain

_FOLDER = Path(__file__).parent
_MAX_MICROAMPERES = 60_000  # so that a uint16_t holds the largest current plus half a step
_COLUMNS = 4  # of the table of levels

Fields = dict[str, object]


class Driver(NamedTuple):
    name: str  # of the files, and the prefix of every identifier
    header: str
    body: str  # the source without its #include
    calls: list[str]  # those that set the design, or else an example

    @property
    def files(self) -> dict[str, str]:
        source = f'#include "{self.name}.h"\n\n{self.body}'
        return {f"{self.name}.h": self.header, f"{self.name}.c": source}

    @property
    def single_file(self) -> str:
        return f"{self.header}\n{self.body}"


def identifier(name: str) -> str:
    """A part's name as a C prefix. A name with no digit could be a keyword, so it gets `led_`."""
    words = re.sub(r"[^a-z0-9]+", "_", name.lower())[:24].strip("_")
    return words if re.match(r"[a-z]\w*\d", words) else f"led_{words}".rstrip("_")


def generate(design: Design) -> Driver:
    part = design.part
    protocol = part.registers or part.pulses
    if protocol is None:
        others = listed(p.name for p in catalogue.all_parts() if p.registers or p.pulses)
        raise InputError(
            f"the {part.name} takes plain PWM, so it needs no driver (the dim command gives its "
            f"limits); drivers are for the {others}"
        )
    name, delays = identifier(part.name), timing.times(part, protocol.timing, part.registers)
    if isinstance(protocol, Registers):
        kind, (fields, calls) = "registers", _registers(design, protocol, name, delays)
    else:
        kind, (fields, calls) = "pulses", _pulses(design, protocol, name)
    width = max(len(f"{row.name} {row.micro}") for row in delays.values()) + 1
    fields |= {
        "id": name,
        "ID": name.upper(),
        "part": comment(part.name),
        "pin": comment(part.enable.pin),
        "version": __version__,
        "budget_us": timing.budget_us(delays),
        "timed_budget_us": timing.budget_us(delays) // 2,  # each measurement spans two edges
        "pulse_us": delays["PULSE_US"].micro,
        "clock_step_us": timing.CLOCK_STEP_US,
        "shutdown_us": delays["SHUTDOWN_US"].micro,
        "times": "\n".join(
            f"#define {f'{row.name} {row.micro}u':{width}} /* {row.comment} */"
            for row in delays.values()
        ),
    }
    header = _fill("common.h", fields | {"body": _fill(f"{kind}.h", fields)})
    body = _fill(f"{kind}.c", fields | {"common": _fill("common.c", fields)})
    return Driver(name, header, body, calls)


def _fill(template: str, fields: Fields) -> str:
    return Template((_FOLDER / f"{template}.in").read_text("ascii")).substitute(fields)


def _design_macros(prefix: str, values: dict[str, str]) -> str:
    lines = [f"#define {prefix.upper()}_DESIGN_{name} {value}\n" for name, value in values.items()]
    return "".join(["\n/* What the design asks for. */\n", *lines]) if lines else ""


def _pulses(design: Design, pulses: Pulses, name: str) -> tuple[Fields, list[str]]:
    lit = [share for share in dimming.pulse_fractions(pulses) if share]
    if len(lit) > 254:
        raise InputError(f"the {design.part.name} has more levels than the limit of 254")
    full = currents.full_scale(design)[0] / MILLI if design.has_current else None
    cells = [
        f"{level:>3}: {f'{plain(share * full, 3)} mA' if full else f'{plain(share * 100, 3)}%':<9}"
        for level, share in enumerate(reversed(lit), 1)
    ]
    lines = ("  ".join(cells[first : first + _COLUMNS]) for first in range(0, len(cells), _COLUMNS))
    number = 0 if is_off(design) else len(lit) - settings.pulse_count(design, pulses)
    chosen = {"LEVEL": str(number)}
    has_level = "level" in design.given
    fields: Fields = {
        "levels": "\n".join(f" * {line}".rstrip() for line in lines),
        "levels_count": pulses.levels,
        "level_max": len(lit),
        "design": _design_macros(name, chosen if has_level else {}),
        "masked": f"one burst, of up to {pulses.levels - 1} pulses",
    }
    level = "DESIGN_LEVEL" if has_level else "LEVEL_MAX"
    return fields, [f"{name}_set_level(&led, {name.upper()}_{level})"]


def _registers(
    design: Design, registers: Registers, name: str, delays: dict[str, Time]
) -> tuple[Fields, list[str]]:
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
        "design": _design_macros(name, macros),
        "masked": masked,
    }
    calls = [f"{name}_set_currents(&led, {', '.join(map(str, asked or [high[0]] * 3))})"]
    if design.lockout:
        calls.append(f"{name}_set_lockout(&led, true)")
    return fields, calls


def _microamperes(design: Design, amperes: list[float]) -> list[int]:
    exact = [value * 1e6 for value in amperes]
    if any(abs(value - round(value)) > 1e-6 or value > _MAX_MICROAMPERES for value in exact):
        raise InputError(
            f"a driver holds whole microamperes up to {_MAX_MICROAMPERES:,}, "
            f"and the {design.part.name}'s steps do not fit"
        )
    return [round(value) for value in exact]
