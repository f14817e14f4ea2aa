"""From a design to the model's conditions and states. Keys and arguments may hold arrays."""

import math
from collections.abc import Iterable
from typing import Literal

from ledcalc.design import capacitors, currents, leds
from ledcalc.design.document import Design, remembered
from ledcalc.errors import InputError
from ledcalc.model import capacitor
from ledcalc.model.conditions import Conditions, Leds, Stage
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, greatest, is_zero, maximum, total
from ledcalc.parts.records import Boost
from ledcalc.values import units
from ledcalc.values.readers import Measure, Span

MAX_POINTS = 20_000
_DARK = 1e-12  # amperes; the boost model divides by its current
_STEP = Measure(units.VOLT, 1e-5, 10)


def conditions(
    design: Design, vin: Num, vf_at: Num = 0.5, ambient: Num = None, highest_current: bool = False
) -> Conditions:
    """Nominal components, by default at the top of `ambient`.

    `vf_at` runs from 0 to 1 over each VF range. `highest_current` takes the top of the band.
    """
    part, banks, amperes = design.part, currents.banks(design), currents.lit(design)
    if highest_current:
        amperes = [maximum(currents.band(design, each).high, each) for each in amperes]
    ambient = design.ambient.high if ambient is None else ambient
    vfs = [
        led_voltage(design, bank.name, leds.stated_vf(design, bank.name).at(vf_at), pin, ambient)
        for bank, pin in zip(banks, amperes, strict=True)
    ]
    duty = currents.pwm_duty(design)
    if part.boost:
        return Conditions(
            vin,
            ambient,
            (Leds(design.leds, maximum(amperes[0], _DARK), vfs[0]),),
            duty,
            _stage(design),
            open_led=currents.live_strings(design) == 0,
            stays_on=design.method == "rset-pwm",
        )
    size = part.channels // len(banks)

    def enabled(pins: Iterable[Num]) -> Num:
        """How many of these pins are in banks that are on."""
        pairs = zip(pins, amperes, strict=True)
        return total(0 if is_zero(count) else count * (drawn > 0) for count, drawn in pairs)

    return Conditions(
        vin,
        ambient,
        tuple(
            Leds(maximum(bank.fitted - bank.open, 0), drawn, vf)
            for bank, drawn, vf in zip(banks, amperes, vfs, strict=True)
        ),
        duty,
        tied_pins=enabled(size - bank.fitted for bank in banks),
        open_led=enabled(bank.open for bank in banks) > 0,
        lockout=design.lockout,
    )


def led_voltage(design: Design, bank: str, stated: Num, pin_amperes: Num, ambient: Num) -> Num:
    """One LED's VF. Parallel strings are taken to share the pin's current equally."""
    if "strings" in design.given:
        pin_amperes = pin_amperes / currents.sharing_strings(design)
    return leds.forward_voltage(design, bank, stated, pin_amperes, ambient)


@remembered
def _stage(design: Design) -> Stage:
    boost, cout = design.part.need_boost(), design.cout
    ballast = design.ballast / currents.sharing_strings(design)
    if design.cout_case:
        volts = _highest_output(design, boost, ballast)
        rating = capacitors.rating(design, "cout", volts)
        cout = capacitor.typical(cout, design.cout_case, rating, volts)
    return Stage(
        inductance=design.inductor,
        dcr=design.dcr,
        diode_vf=design.diode_vf,
        cout=cout,
        frequency=boost.frequency.typ,
        current_limit=boost.current_limit.min,
        core_q=design.inductor_q,
        ballast=ballast if "ballast" in design.given else 0,
    )


def _highest_output(design: Design, boost: Boost, ballast: Num) -> Num:
    """With nominal parts: at full scale, the highest VF and the highest supply."""
    (amperes,) = currents.full_scale(design)
    cold, hot = design.ambient
    ambients = (hot,) if cold is hot else (cold, hot)
    vf = greatest(led_voltage(design, "", design.vf.high, amperes, end) for end in ambients)
    regulated = design.leds * vf + amperes * ballast + boost.led_pin.typ
    return maximum(regulated, design.vin.high - design.diode_vf - amperes * design.dcr)


def wakes_pumping(design: Design, case: Literal["typical", "worst", "best"] = "typical") -> bool:
    """Whether the part starts in a mode other than 1x, and so takes longer to light.

    The typical and the worst case are at the lowest supply, and the best at the highest.
    """
    if not design.has_current:
        design = design.replace(ma=design.part.limits.led_current.max / currents.MILLI)
    vin = design.vin.high if case == "best" else design.vin.low
    vf_at = {"typical": 0.5, "worst": 1.0, "best": 0.0}[case]
    ambients = (design.ambient.high,) if case == "typical" else design.ambient.ends
    states = (evaluate(design.part, conditions(design, vin, vf_at, each)) for each in ambients)
    modes = [state.pump.mode for state in states]
    return bool(min(modes) if case == "best" else max(modes))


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
