"""What the six registers of a three-bank part hold, as far as that is known."""

from collections.abc import Collection
from typing import NamedTuple

from ledcalc.parts.records import Range, Registers
from ledcalc.wire.timeline import State

REGISTERS = 6
_BANKS = range(3)


def bits(register: int) -> int:
    return 1 if register == REGISTERS else 4


class Contents(NamedTuple):
    """What the registers hold.

    None is unknown. REG2 has no value of its own: it loads the three banks' codes.
    """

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
        """Return each bank's current in amperes, or None if any is unknown."""
        if self.enabled is None:
            return None
        steps = registers.high_range if self.high_range else registers.low_range
        amperes = []
        for on, code in zip(self.enabled, self.codes, strict=True):
            if on and code is None:
                return None
            amperes.append(_amperes(steps, code or 0) if on else 0.0)
        return tuple(amperes)

    def choices(self, registers: Registers, bank: int) -> set[float]:
        """Every current that a bank may have."""
        if self.enabled and not self.enabled[bank]:
            return {0.0}
        ranges = {True: registers.high_range, False: registers.low_range}
        code = self.codes[bank]
        lit = {
            _amperes(steps, value)
            for is_high, steps in ranges.items()
            if self.high_range in (None, is_high)
            for value in (range(2 ** bits(2)) if code is None else [code])
        }
        return lit if self.enabled else lit | {0.0}


def _amperes(steps: Range, code: int) -> float:
    """Rounded, so that a current that is in both ranges compares equal."""
    return round(steps.first.typ + code * steps.step.typ, 12)


CLEARED = Contents(False, (False, False, False), (0, 0, 0), False)


def common_state(possible: Collection[Contents], registers: Registers) -> State:
    """What all the possible contents agree on. The lockout may be known without the currents."""
    lights = {contents.currents(registers) for contents in possible}
    lockouts = {contents.lockout for contents in possible}
    lockout = lockouts.pop() if len(lockouts) == 1 else None
    if len(lights) != 1 or None in lights:
        return State("unknown", lockout=lockout)
    return State("on", lights.pop(), lockout=lockout)


def bank_choices(possible: Collection[Contents], registers: Registers) -> list[set[float]]:
    """The currents that each bank may have; an empty list if the contents are lost."""
    return [
        {amperes for contents in possible for amperes in contents.choices(registers, bank)}
        for bank in (_BANKS if possible else ())
    ]
