"""What a component's kind leaves open: a clamp's voltages, a jumper's state, and polarity."""

import re
from typing import NamedTuple

from ledcalc.boards.components import ordered, ratings
from ledcalc.boards.components.kinds import TVS, Kind
from ledcalc.boards.components.names import letters
from ledcalc.boards.records import Component, Pin

# From the SMAJ and P6KE tables: SMAJ5.0A breaks down at 6.4 to 7 V and SMAJ24A at 26.7 to 29.5 V,
# and P6KE24 works up to 19.4 V. The same steps are assumed for other series.
_BREAKDOWN_RATIO, _LEAST_BREAKDOWN_STEP = 1.2, 1.5
_WORKING_RATIO = 0.81

_TWO_WAY = r"\bbi-?(?:dir|polar)|two-way|(?:^|:)d_tvs(?:_small|_filled|_alt)*$"
_ONE_WAY = r"\buni-?(?:dir|polar)|one-way"
_POLARISED = (
    r"(?:^|:)(?:cp\d?(?![a-z])|cpol|cap(?:mp|ae|pm|pr))|(?<!un)(?<!non.)(?<!non)polari[sz]ed"
)
_POLARISED += r"|tantal|(?<![a-z])elec(?:trolytic)?(?![a-z])"
_NOT_POLARISED = r"bi-?polar|(?:un|non.?)polar"
_BRIDGED = r"bridged(123|12|23)?|(?<![a-z])(?:closed|shorted|nc(?![a-z]))"
_OPEN = r"(?<![a-z])(?:open|no)(?![a-z])"
_SOLDER_JUMPER = r"solder[-_ ]?(?:jumper|bridge)|(?:^|:)sj(?![a-z])"
_NAMES = ("footprint", "symbol", "value", "comment", "description")


class Clamp(NamedTuple):
    """A Zener or a TVS diode. None stands for what its fields do not say."""

    is_tvs: bool
    two_way: bool | None
    volts: float | None  # as it is named
    working: float | None  # it stays off up to this voltage
    breakdown: float | None  # it conducts from about this voltage


def clamp(component: Component) -> Clamp:
    """Describe a component of the kind "zener". A TVS's stated voltage is its working voltage."""
    volts = ratings.read(component, "zener").volts
    number = next(iter(ordered.numbers(component, "zener", None, bool(component.value))), None)
    worded = letters(component.ref) in ("TVS", "ESD") or _says(component, TVS, "mpn", *_NAMES)
    if not (number.tvs if number else worded):
        return Clamp(False, False, volts, volts, volts)
    two_way = number.two_way if number else _is_two_way(component)
    if volts is None:
        return Clamp(True, two_way, None, None, None)
    if number and number.tvs == "breakdown":
        return Clamp(True, two_way, volts, volts * _WORKING_RATIO, volts)
    breakdown = max(volts * _BREAKDOWN_RATIO, volts + _LEAST_BREAKDOWN_STEP)
    return Clamp(True, two_way, volts, volts, breakdown)


def _is_two_way(component: Component) -> bool | None:
    pins = {pin.name.upper() for pin in component.pins}
    if _says(component, _ONE_WAY, *_NAMES):
        return False
    if pins == {"A1", "A2"} or _says(component, _TWO_WAY, *_NAMES):
        return True
    return False if "K" in pins else None


def is_polarised(capacitor: Component) -> bool:
    """Whether a capacitor has a positive end, by its pins, its type or its library's names."""
    if any("+" in (pin.name, pin.number) for pin in capacitor.pins):
        return True
    dielectric = ratings.read(capacitor, "capacitor").dielectric
    if dielectric:  # a ceramic may be fitted on a tantalum's footprint
        return dielectric.islower() and not _says(capacitor, _NOT_POLARISED, "value", "comment")
    return _says(capacitor, _POLARISED, *_NAMES)


def bridged_pins(jumper: Component) -> tuple[Pin, ...] | None:
    """The pins that a jumper joins as it is made: none if it is open, and None if not known.

    The footprint is the copper, so it outranks the symbol and the value.
    """
    for text in map(str.lower, jumper.all(*_NAMES)):
        if found := re.search(_BRIDGED, text):
            if found[1]:
                return tuple(pin for pin in jumper.pins if pin.number in found[1])
            return jumper.pins if len({pin.number for pin in jumper.pins}) <= 2 else None
        if re.search(_OPEN, text):
            return ()
    is_solder = letters(jumper.ref) == "SJ" or _says(jumper, _SOLDER_JUMPER, *_NAMES)
    return () if is_solder else None


def is_chip(component: Component, kind: Kind) -> bool:
    """Whether it is a chip or a module, and not an unknown part with one or two pins."""
    if kind != "other":
        return False
    pins = len({pin.number for pin in component.pins})
    return pins > 2 if pins else letters(component.ref) in ("U", "IC", "DA", "DD")


def _says(component: Component, pattern: str, *meanings: str) -> bool:
    return any(re.search(pattern, text.lower()) for text in component.all(*meanings))
