"""What the six registers of a three-bank part hold, as far as that is known."""

from collections.abc import Collection
from typing import NamedTuple

from ledcalc.parts.records import Registers
from ledcalc.wire.timeline import UNKNOWN, State

REGISTERS = 6
_BANKS = range(3)


def bits(register: int) -> int:
    return 1 if register == REGISTERS else 4


class Contents(NamedTuple):
    """None is unknown. REG2 has no value of its own: it loads the three banks' codes."""

    high_range: bool | None = None
    enabled: tuple[bool, ...] | None = None
    codes: tuple[int | None, ...] = (None, None, None)
    lockout: bool | None = None

    def written(self, register: int, value: int) -> "Contents":
        if register == 1:
            high_range, *enabled = (digit == "1" for digit in f"{value:04b}")
            return self._replace(high_range=high_range, enabled=tuple(enabled))
        if register == REGISTERS:
            return self._replace(lockout=value == 1)
        codes = list(self.codes)
        for bank in _BANKS if register == 2 else [register - 3]:
            codes[bank] = value
        return self._replace(codes=tuple(codes))

    def currents(self, registers: Registers) -> tuple[float, ...] | None:
        if self.enabled is None:
            return None
        steps = registers.high_range if self.high_range else registers.low_range
        amperes = []
        for on, code in zip(self.enabled, self.codes, strict=True):
            if on and code is None:
                return None
            # Rounded, so that a current that is in both ranges compares equal.
            amperes.append(round(steps.first.typ + (code or 0) * steps.step.typ, 12) if on else 0.0)
        return tuple(amperes)


CLEARED = Contents(False, (False, False, False), (0, 0, 0), False)


def common_state(possible: Collection[Contents], registers: Registers) -> State:
    """The state, if all the possible contents give the same currents; otherwise unknown."""
    lights = {contents.currents(registers) for contents in possible}
    if len(lights) != 1 or None in lights:
        return UNKNOWN
    lockouts = {contents.lockout for contents in possible}
    return State("on", lights.pop(), lockout=lockouts.pop() if len(lockouts) == 1 else None)
