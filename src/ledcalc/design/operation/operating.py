"""From a design to the model's conditions and states. Keys and arguments may hold arrays."""

import math

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents, leds
from ledcalc.errors import InputError
from ledcalc.model.conditions import Conditions, Leds
from ledcalc.model.numeric import Num, maximum
from ledcalc.values import units
from ledcalc.values.readers import Measure, Span

MAX_POINTS = 20_000
_STEP = Measure(units.VOLT, 1e-5, 10)


def conditions(
    design: Design, vin: Num, vf_at: Num = 0.5, ambient: Num = None, highest_current: bool = False
) -> Conditions:
    """Return the model's conditions with nominal components.

    The ambient is by default the top of its range. `vf_at` runs from 0 to 1 over each VF range.
    `highest_current` takes the top of the band.
    """
    banks, amperes = currents.banks(design), currents.lit(design)
    if highest_current:
        amperes = [maximum(currents.band(design, each).high, each) for each in amperes]
    ambient = design.ambient.high if ambient is None else ambient
    groups = tuple(
        Leds(
            bank.fitted,
            pin,
            led_voltage(
                design, bank.name, leds.stated_vf(design, bank.name).at(vf_at), pin, ambient
            ),
        )
        for bank, pin in zip(banks, amperes, strict=True)
    )
    duty, theta_ja = currents.pwm_duty(design), Design.theta_ja.given(design)
    return stage_of(design).conditions(Conditions(vin, ambient, groups, duty, theta_ja=theta_ja))


def led_voltage(design: Design, bank: str, stated: Num, pin_amperes: Num, ambient: Num) -> Num:
    """One LED's VF. Parallel strings are taken to share the pin's current equally."""
    if "strings" in design.given:
        pin_amperes = pin_amperes / currents.sharing_strings(design)
    return leds.forward_voltage(design, bank, stated, pin_amperes, ambient)


def supply_steps(vin: Span, step: object = None) -> list[float]:
    """The supply range from end to end, in steps that by default make a short table."""
    width = vin.high - vin.low
    if step is None:
        volts = next(size for size in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 5) if width < 20.5 * size)
    else:
        volts = _STEP.read(step)
    count = math.ceil(width / volts - 1e-6)
    if count >= MAX_POINTS:
        raise InputError(f"this makes {count + 1:,} points; the limit is {MAX_POINTS:,}")
    return [round(vin.low + index * volts, 9) for index in range(count)] + [vin.high]
