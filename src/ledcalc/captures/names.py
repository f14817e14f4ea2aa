"""What a channel's name says about its signal."""

import re

_ENABLE = re.compile(r"[NV]?(EN|ENA|ENABLE|ENSET|ENDIM|SHDN|SHUTDOWN)[NB]?\d*")
_CONTROL = re.compile(r"(PWM|CTRL|CONTROL|GPIO|DIM|SET)\d*")
_SUPPLY = re.compile(
    r"([AD]?V(IN|OUT|CC|DD|SS|EE|BATT?|BUS|USB|SYS|SUP|SUPPLY|LED|BOOST)(IO|A)?"
    r"|[ADP]?GND|SUPPLY|POWER|PWR|BATT?|BATTERY)\d*"
)
_RAIL = re.compile(r"\d+V\d*")  # such as 3V3 or +5V


def _words(name: str) -> list[str]:
    """Its words, and all of them joined, so that `V_IN` is also `VIN`."""
    words = re.findall(r"[A-Z0-9]+", name.upper())
    return [*words, "".join(words)]


def is_pin(name: str, pin: str) -> bool:
    """Whether it has the datasheet's name for a pin, as `LED_nSHDN` has for SHDN."""
    own = re.compile(f"[NV]?{_words(pin)[-1]}[NB]?")
    return any(word and own.fullmatch(word) for word in _words(name))


def is_enable(name: str, pin: str) -> bool:
    """Whether it is named as this enable pin, or as any other."""
    return is_pin(name, pin) or any(map(_ENABLE.fullmatch, _words(name)))


def is_supply(name: str, pin: str) -> bool:
    words = _words(name)
    if is_enable(name, pin) or any(map(_CONTROL.fullmatch, words)):
        return False
    return any(map(_SUPPLY.fullmatch, words)) or bool(_RAIL.fullmatch(words[-1]))
