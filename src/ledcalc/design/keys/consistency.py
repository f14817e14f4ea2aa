"""Refusing a design whose keys do not suit its part, or contradict each other."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ledcalc.design.document import KEYS, Design
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.operation import leds
from ledcalc.errors import InputError, listed, located, unknown
from ledcalc.model.dimming import Method
from ledcalc.model.numeric import Truth
from ledcalc.parts import catalogue
from ledcalc.values.units import HENRY, show

# The design keys that each method uses.
METHOD_KEYS: dict[Method, tuple[str, ...]] = {
    "shdn": (),
    "rset-pwm": ("rdim", "vmax", "vmax_tol"),
    "dc": ("rdim", "rfb", "vmax", "vmax_tol", "low"),
    "logic": ("rdim", "low"),
}


def check_keys(design: Design, where: Callable[[str], str | None]) -> None:
    """Refuse keys that do not suit the part or each other. `where` gives a key's place."""
    part = design.part
    for key, value in design.given.items():
        if not design.applies(key) and value != KEYS[key].default:
            if KEYS[key].needs == "rset":
                with located(where(key)):
                    resistor_setting(design)
            users = listed(
                other.name for other in catalogue.all_parts() if KEYS[key].applies(other)
            )
            message = f"the {part.name} has no use for this; it is for the {users}"
            raise InputError(message, where(key))
    _check_method(design, where)
    _check_led_keys(design, where)
    if (name := design.inductor_part) and design.named_inductor is None:
        names = [row.name for row in design.circuit.inductors]
        message = (
            unknown("inductor", name, names) if names else f"the {part.name} lists no inductor"
        )
        advice = "for any other, give inductor, dcr and inductor_q"
        raise InputError(f"{message} ({advice})", where("inductor_part"))
    for key, holds, describe in contradictions(design):
        if holds:
            raise InputError(describe(), where(key))


def _check_method(design: Design, where: Callable[[str], str | None]) -> None:
    part = design.part
    if design.method and design.method not in design.circuit.methods:
        message = f"the {part.name} cannot be dimmed by {design.method}"
        raise InputError(f"{message}; use {listed(design.circuit.methods)}", where("method"))
    for key in unused_by_method(design):
        own = design.circuit.methods
        users = listed(name for name, keys in METHOD_KEYS.items() if key in keys and name in own)
        message = f"method {design.method or 'shdn'} has no use for this; it is for {users}"
        raise InputError(message, where(key))
    if design.pwm is not None and design.dims_steadily:
        message = f"method {design.method} has no use for this; it dims without PWM"
        raise InputError(message, where("pwm"))


def _check_led_keys(design: Design, where: Callable[[str], str | None]) -> None:
    if "vf_ma" in design.given and not any(key.startswith("led_type") for key in design.given):
        raise InputError(
            "without led_type, VF is the same at every current; add one", where("vf_ma")
        )
    if (typed := leds.banks_without_vf(design)) and all(
        bank in typed or f"vf_{bank}" in design.given for bank in design.banks_with_current
    ):
        raise InputError(
            f"this reaches no bank, because each has its own type or VF; give vf_{typed[0]}",
            where("vf"),
        )


class Contradiction(NamedTuple):
    key: str
    holds: Truth
    describe: Callable[[], str]  # for a single design


def contradictions(design: Design) -> Iterator[Contradiction]:
    """Values that cannot go together. Keys may hold arrays."""
    if row := design.named_inductor:
        yield Contradiction(
            "inductor_part",
            abs(design.inductor / row.inductance - 1) > 1e-6,
            lambda: (
                f"the {row.name} is {show(row.inductance, HENRY)}, but inductor is "
                f"{show(design.inductor, HENRY)}; remove one of them"
            ),
        )
    fitted = design.leds * design.strings
    yield Contradiction(
        "open_leds",
        design.open_leds > fitted,
        lambda: f"{design.open_leds} LEDs cannot be open when {fitted} are fitted",
    )
    if design.ma_min is not None and design.ma_max is not None:
        yield Contradiction(
            "ma_min",
            design.ma_min > design.ma_max,
            lambda: f"{design.ma_min:g} mA is above ma_max, {design.ma_max:g} mA",
        )


def unused_by_method(design: Design) -> list[str]:
    used = ("method", *METHOD_KEYS[design.method or "shdn"])
    given = (key for key in design.given if KEYS[key].group == "dimming" and design.applies(key))
    return [key for key in given if key not in used]
