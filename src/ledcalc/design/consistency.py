"""Refusing a design whose keys do not suit its part, or contradict each other."""

from collections.abc import Callable

from ledcalc.design.document import KEYS, Design
from ledcalc.design.networks import METHOD_KEYS
from ledcalc.errors import InputError, listed, located, unknown
from ledcalc.parts import catalogue
from ledcalc.values.units import HENRY, show


def check_keys(design: Design, where: Callable[[str], str | None]) -> None:
    """`where` gives the place of a key, for the message."""
    part = design.part
    for key, value in design.given.items():
        if not design.applies(key) and value != KEYS[key].default:
            if KEYS[key].needs == "rset":
                with located(where(key)):
                    part.need_rset()
            users = listed(
                other.name for other in catalogue.all_parts() if KEYS[key].applies(other)
            )
            message = f"the {part.name} has no use for this; it is for the {users}"
            raise InputError(message, where(key))
    for key in unused_by_method(design):
        users = listed(method for method, keys in METHOD_KEYS.items() if key in keys)
        message = f"method {design.method or 'shdn'} has no use for this; it is for {users}"
        raise InputError(message, where(key))
    if "vf_ma" in design.given and not any(key.startswith("led_type") for key in design.given):
        raise InputError(
            "without led_type, VF is the same at every current; add one", where("vf_ma")
        )
    if design.inductor_part:
        with located(where("inductor_part")):
            _check_inductor(design, design.inductor_part)
    if design.open_leds > (fitted := design.leds * design.strings):
        message = f"{design.open_leds} LEDs cannot be open when {fitted} are fitted"
        raise InputError(message, where("open_leds"))
    if design.ma_min and design.ma_max and design.ma_min > design.ma_max:
        message = f"{design.ma_min:g} mA is above ma_max, {design.ma_max:g} mA"
        raise InputError(message, where("ma_min"))


def _check_inductor(design: Design, name: str) -> None:
    boost = design.part.need_boost()
    row = boost.find_inductor(name)
    if row is None:
        message = unknown("inductor", name, (row.name for row in boost.inductors))
        raise InputError(f"{message} (for any other, give inductor, dcr and inductor_q)")
    if abs(design.inductor / row.inductance - 1) > 1e-6:
        own, given = (show(henries, HENRY) for henries in (row.inductance, design.inductor))
        raise InputError(f"the {row.name} is {own}, but inductor is {given}; remove one of them")


def unused_by_method(design: Design) -> list[str]:
    used = ("method", *METHOD_KEYS[design.method or "shdn"])
    given = (key for key in design.given if KEYS[key].group == "dimming" and design.applies(key))
    return [key for key in given if key not in used]
