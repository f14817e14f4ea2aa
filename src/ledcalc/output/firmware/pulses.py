"""What the templates need for a part that dims by counted pulses."""

from ledcalc.design.document import Design
from ledcalc.design.kinds.pulses import PulseDimmer
from ledcalc.design.operation import currents
from ledcalc.errors import InputError
from ledcalc.output.firmware import timing
from ledcalc.output.firmware.fields import Fields, Protocol, design_macros
from ledcalc.values.units import plain

_COLUMNS = 4  # of the table of levels


def protocol(design: Design, name: str) -> Protocol:
    dimmer = PulseDimmer(design)
    pulses, delays = dimmer.pulses, timing.times(design.part, dimmer.timing, None)
    lit = [share for share in dimmer.fractions if share]
    if len(lit) > 254:
        raise InputError(f"the {design.part.name} has more levels than the limit of 254")
    full = currents.full_scale_ma(design)
    cells = [
        f"{level:>3}: {f'{plain(share * full, 3)} mA' if full else f'{plain(share * 100, 3)}%':<9}"
        for level, share in enumerate(reversed(lit), 1)
    ]
    lines = ("  ".join(cells[first : first + _COLUMNS]) for first in range(0, len(cells), _COLUMNS))
    number = 0 if currents.is_off(design) else len(lit) - dimmer.count
    chosen = {"LEVEL": str(number)}
    has_level = "level" in design.given
    fields: Fields = {
        "levels": "\n".join(f" * {line}".rstrip() for line in lines),
        "full_scale": "that RSET sets" if design.applies("rset") else "of the part",
        "levels_count": pulses.levels,
        "level_max": len(lit),
        "design": design_macros(name, chosen if has_level else {}),
        "masked": f"one burst, of up to {pulses.levels - 1} pulses",
    }
    level = "DESIGN_LEVEL" if has_level else "LEVEL_MAX"
    return Protocol(delays, fields, [f"{name}_set_level(&led, {name.upper()}_{level})"])
