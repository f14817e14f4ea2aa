"""What a channel's name says about its signal."""

import re
from typing import NamedTuple

RSET = "RSET"

# Words that are joined to a pin's name with no separator, as in LEDEN. Any prefix would not do,
# because OPEN and GREEN also end in EN.
_OWNER = "(?:LEDS?|BL|BKL|BKLT|BACKLIGHT|LCD|DRV|DRIVER|BOOST|PUMP|CP|CHIP|PIN)?"
_ENABLE = "EN|ENA|ENABLE|ENSET|ENDIM|SHDN|SHUTDOWN|SHTDN|SHDWN"
_RSET = "RSET|RPWM|RADJ|RINCR"
_DIMMING = "DIM|DIMMING|PWM|CTRL|CONTROL"
# Words that say where a signal is or how it acts. They do not name another device.
_PLACE = re.compile(r"(?:CH|CHANNEL|D|P[A-K]?|GPIO|IO|U|IC|TP)?\d*|[NBV]|SET")
_CONTROL = re.compile(r"(PWM|CTRL|CONTROL|GPIO|DIM|SET)\d*")
_SUPPLY = re.compile(
    r"([AD]?V(IN|OUT|CC|DD|SS|EE|BATT?|BUS|USB|SYS|SUP|SUPPLY|LED|BOOST)(IO|A)?"
    r"|[ADP]?GND|SUPPLY|POWER|PWR|BATT?|BATTERY)\d*"
)
_INPUT_SUPPLY = re.compile(r"[AD]?V(IN|CC|DD|BATT?|SYS|SUP|SUPPLY)|SUPPLY|BATT?|BATTERY")
_RAIL = re.compile(r"\d+V\d*")  # such as 3V3 or +5V


class Named(NamedTuple):
    """The pin that a channel is named as."""

    pin: str | None = None
    # 3 for the name of a pin, and 2 for a word such as DIM. A foreign word, as in SPI_EN, costs 1.
    strength: int = 0


class Inputs(NamedTuple):
    """The pins of a design that a channel may be named as."""

    enable: str = "EN"  # the datasheet's name
    takes_pwm: bool = False
    has_network: bool = False  # a control signal at RSET dims it
    part: str = ""

    def named(self, name: str) -> Named:
        """Return the pin that a channel's name stands for, and how well it fits."""
        pin, strength = self._pin_named(_words(name))
        return Named(pin, strength - self._has_foreign_word(name)) if pin else Named()

    def _has_foreign_word(self, name: str) -> bool:
        known = "|".join(
            [_ENABLE, _RSET, _DIMMING, _OWNER, *_words(self.enable), *_words(self.part)]
        )
        return any(map(_RAIL.fullmatch, _words(name))) or not any(
            all(_PLACE.fullmatch(word) or _has([word], known) for word in words)
            for words in _splits(name)
        )

    def _pin_named(self, words: list[str]) -> Named:
        *own_words, own = _words(self.enable)
        if _has(words, _RSET):
            return Named(RSET, 3)
        if _has(words, f"{own}|{_ENABLE}"):
            return Named(self.enable, 3)
        # These words mean the pin that the design dims with.
        if self.has_network:
            return Named(RSET, 2) if _has(words, f"{_DIMMING}|ADJ|DAC|ISET|VSET") else Named()
        dimming = ["DIM", "DIMMING", *own_words, *["PWM"] * self.takes_pwm]
        return Named(self.enable, 2) if _has(words, "|".join(dimming)) else Named()

    def is_input(self, name: str) -> bool:
        """Whether it is named as a pin that this design drives."""
        pin = self.named(name).pin
        return pin == self.enable or (pin == RSET and self.has_network)

    def is_supply(self, name: str) -> bool:
        words = _words(name)
        if self.is_input(name) or any(map(_CONTROL.fullmatch, words)):
            return False
        return any(map(_SUPPLY.fullmatch, words)) or bool(_RAIL.fullmatch(words[-1]))

    def may_power_part(self, name: str) -> bool:
        """Whether it is named as a supply that is not an output or a ground."""
        return self.is_supply(name) and any(map(_INPUT_SUPPLY.fullmatch, _words(name)))


def _splits(name: str) -> tuple[list[str], list[str]]:
    """Return a name's words in upper case twice: with `ledEn` as one word, and as two."""
    spaced = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", " ", name)
    return re.findall(r"[A-Z0-9]+", name.upper()), re.findall(r"[A-Z0-9]+", spaced.upper())


def _words(name: str) -> list[str]:
    """Return a name's words, and then all of them joined, so that `V_IN` is also `VIN`."""
    words, pieces = _splits(name)
    return [*words, *pieces, "".join(words)]


def _has(words: list[str], names: str) -> bool:
    """Whether a word is one of `names`, perhaps numbered or marked as active low."""
    pattern = re.compile(rf"{_OWNER}[NV]?(?:{names})[NB]?{_OWNER}\d*")
    return any(word and pattern.fullmatch(word) for word in words)
