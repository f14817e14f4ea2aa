"""A design's LEDs: their forward voltage at a current and a temperature. Keys may hold arrays."""

from ledcalc.design.document import Design
from ledcalc.design.keys.forms import LedType
from ledcalc.model.numeric import Num, maximum
from ledcalc.parts.circuit import BANKS
from ledcalc.values.readers import Span
from ledcalc.values.units import MILLI


def stated_vf(design: Design, bank: str) -> Span:
    """The bank's VF at `vf_ma` and 25 °C. The only bank of a part has an empty name."""
    return (design.vf_a, design.vf_b, design.vf_c)[BANKS.index(bank)] if bank else design.vf


def led_type(design: Design, bank: str) -> LedType | None:
    own = (design.led_type_a, design.led_type_b, design.led_type_c)
    return (own[BANKS.index(bank)] if bank else None) or design.led_type


def types(design: Design) -> list[LedType]:
    """Each type that the design names, once."""
    named = (design.led_type, design.led_type_a, design.led_type_b, design.led_type_c)
    return list(dict.fromkeys(filter(None, named)))


def banks_without_vf(design: Design) -> list[str]:
    """The banks that a given `vf` does not reach, because they take their own type's."""
    given = design.given
    typed = (bank for bank in BANKS if f"led_type_{bank}" in given and f"vf_{bank}" not in given)
    return list(typed) if "vf" in given else []


def follows_temperature(design: Design) -> bool:
    return design.vf_tempco is not None or bool(types(design))


def forward_voltage(design: Design, bank: str, stated: Num, amperes: Num, celsius: Num) -> Num:
    """Return the VF of a bank's LED at a current and a temperature.

    The bank's curve is shifted to pass through `stated`.
    """
    named = led_type(design, bank)
    if named is None and design.vf_tempco is None:
        return stated
    from ledcalc.model import led  # only here, since most designs name no LED

    shift, tempco = 0.0, 0.0
    if named is not None:
        curve, tempco = named.curve, named.curve.tempco
        at_test = led.forward_voltage(curve, design.vf_ma * MILLI)
        shift = led.forward_voltage(curve, amperes) - at_test
    if design.vf_tempco is not None:
        tempco = design.vf_tempco * MILLI
    return maximum(shift + (stated + tempco * (celsius - led.RATED_CELSIUS)), led.LOWEST_VF)
