"""Which pin of a diode is its cathode, and which pin of a capacitor is its positive end."""

import re
from functools import lru_cache

from ledcalc.boards.records import Component, Pin

# As in `K`, `K2`, `A@1`, `A_2`, and `RK` for the red die of an RGB LED.
_ANODE = re.compile(r"(?:[RGBW]?A|ANODE|\+)\d?(?:[_@].*)?")
_CATHODE = re.compile(r"(?:[RGBW]?K|C|CATHODE|-)\d?(?:[_@].*)?")
_DISPLAY_PIN = re.compile(r"V?(?:LED|BL)_?(?:(A|\+)|[KC-])\d?(?:[_@].*)?")
_ANODES_NET = re.compile(r"(?:V_?(?:LED|BL)|(?:LED|BL)_?(?:A|\+|ANODE|VCC|PWR))$")

Signs = dict[Pin, int]  # 1 for an anode or a positive end, and -1 for the other end


@lru_cache(maxsize=256)
def _sign(name: str) -> int:
    return bool(_ANODE.fullmatch(name.upper())) - bool(_CATHODE.fullmatch(name.upper()))


def _completed(component: Component, signs: Signs) -> Signs:
    """Of two pins, one name is enough. Two anodes, as in a two-way TVS, give no polarity."""
    known = {pin: sign for pin, sign in signs.items() if sign}
    if len(component.pins) == 2 and len(known) == 1:
        (sign,) = known.values()
        return {pin: known.get(pin, -sign) for pin in component.pins}
    return known if len(set(known.values())) == 2 else {}


def by_names(component: Component) -> Signs:
    return _completed(component, {pin: _sign(pin.name) for pin in component.pins})


def by_footprint(component: Component) -> Signs:
    """From the pads' names, or else from the convention of KiCad's own footprints."""
    if signs := _completed(component, {pin: _sign(pin.number) for pin in component.pins}):
        return signs
    name = component.first("footprint").rpartition(":")[2]
    first = -1 if name.startswith(("D_", "LED_")) else 1 if name.startswith("CP_") else 0
    if not first or {pin.number for pin in component.pins} != {"1", "2"}:
        return {}
    return {pin: first if pin.number == "1" else -first for pin in component.pins}


@lru_cache(maxsize=4096)  # every driver on a rail asks about all of its capacitors
def signs(component: Component) -> Signs:
    """Each pin's polarity; empty if it is not known."""
    is_symmetric = {pin.name.upper() for pin in component.pins} == {"A1", "A2"}
    return {} if is_symmetric else by_names(component) or by_footprint(component)


def names_anodes(net: str, pin: Pin) -> bool:
    """Whether a net or a connector's pin has a name for the LEDs' supply, such as LEDA or VLED."""
    return of_display(pin) > 0 or bool(_ANODES_NET.search(net[-200:].upper()))


def of_display(pin: Pin) -> int:
    """The sign of a pin with a name such as LEDA or VLED-, and 0 for any other."""
    found = _DISPLAY_PIN.fullmatch(pin.name.upper())
    return 0 if found is None else 1 if found[1] else -1
