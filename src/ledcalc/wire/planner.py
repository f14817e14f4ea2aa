"""The fewest register writes that take a three-bank part to a new setting without a flash."""

import operator
from collections import deque
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ledcalc.model.dimming import CODES, range_steps
from ledcalc.parts.records import Registers

ENABLES, ALL_BANKS, FIRST_BANK, LOCKOUT = 1, 2, 3, 6  # register numbers
_HIGH_RANGE = 0b1000
_ENABLE_BITS = (0b100, 0b010, 0b001)


class Setting(NamedTuple):
    """What the registers hold. A code of None is unknown; in a goal, it means any code."""

    high: bool = False
    enabled: tuple[bool, ...] = (False, False, False)
    codes: tuple[int | None, ...] = (0, 0, 0)
    lockout: bool = False


POWER_UP = Setting()


class Write(NamedTuple):
    register: int
    value: int

    @property
    def data_pulses(self) -> int:
        """The pulses that write this value.

        Addressing clears a register, and each pulse counts it down. REG6's bit toggles.
        """
        return self.value if self.register == LOCKOUT else -self.value % CODES


def _enable_value(high: bool, enabled: Sequence[bool]) -> int:
    return high * _HIGH_RANGE + sum(bit * on for bit, on in zip(_ENABLE_BITS, enabled, strict=True))


def after(setting: Setting, write: Write) -> Setting:
    """Return what the registers hold after a write."""
    (high, enabled, codes, lockout), (register, value) = setting, write
    if register == ENABLES:
        high, enabled = bool(value & _HIGH_RANGE), tuple([value & bit > 0 for bit in _ENABLE_BITS])
    elif register == LOCKOUT:
        lockout = bool(value)
    elif register == ALL_BANKS:
        codes = (value,) * len(codes)
    else:
        bank = register - FIRST_BANK
        codes = (*codes[:bank], value, *codes[bank + 1 :])
    return Setting(high, enabled, codes, lockout)


def bank_currents(registers: Registers, setting: Setting) -> tuple[float, ...]:
    """Each bank's current in amperes; infinite for a lit bank whose code is unknown."""
    steps = range_steps(registers.high_range if setting.high else registers.low_range)
    return tuple(
        0.0 if not on else float("inf") if code is None else steps[code]
        for on, code in zip(setting.enabled, setting.codes, strict=True)
    )


def plan(
    registers: Registers, starts: Sequence[Setting], goals: Sequence[Setting], reassess: bool
) -> list[Write]:
    """Writes that reach one of `goals` from whichever of `starts` the part is in.

    The starts all give the same currents, and so do the goals: a current may lie in both ranges.
    With `reassess`, REG6 is written even if its lockout bit does not change.
    """
    writes = _search(registers, starts, goals)
    # REG6 comes last, because it also makes the pump choose its mode again for the new currents.
    if reassess or goals[0].lockout != starts[0].lockout:
        writes.append(Write(LOCKOUT, goals[0].lockout * 1))
    return writes


def _search(
    registers: Registers, starts: Sequence[Setting], goals: Sequence[Setting]
) -> list[Write]:
    """Return the fewest writes on which no bank is brighter than at the start or the goal."""
    old, new = (bank_currents(registers, settings[0]) for settings in (starts, goals))
    ceilings = [max(pair) + 1e-12 for pair in zip(old, new, strict=True)]

    def flashes(setting: Setting) -> bool:
        return any(map(operator.gt, bank_currents(registers, setting), ceilings))

    def is_goal(setting: Setting) -> bool:
        return any(_meets(setting, goal) for goal in goals)

    if all(map(is_goal, starts)):
        return []
    moves = list(dict.fromkeys(_moves(starts, goals)))
    queue: deque[tuple[frozenset[Setting], list[Write]]] = deque([(frozenset(starts), [])])
    seen = {queue[0][0]}
    # This search always ends: all banks off, then the codes, then the enables has no flash.
    while True:
        settings, writes = queue.popleft()
        for move in moves:
            reached = frozenset([after(setting, move) for setting in settings])
            if reached in seen:
                continue
            seen.add(reached)
            if not any(map(flashes, reached)):
                if all(map(is_goal, reached)):
                    return [*writes, move]
                queue.append((reached, [*writes, move]))


def _moves(starts: Sequence[Setting], goals: Sequence[Setting]) -> Iterator[Write]:
    """The writes worth trying. Of two equally short plans, the earlier write here wins."""
    codes = [(bank, c) for goal in goals for bank, c in enumerate(goal.codes) if c is not None]
    yield from (Write(ALL_BANKS, code) for _, code in codes)
    yield from (Write(FIRST_BANK + bank, code) for bank, code in sorted(codes))
    yield from (Write(ENABLES, _enable_value(goal.high, goal.enabled)) for goal in goals)
    # On the way, fewer banks may be lit, so that one write to all of them is safe.
    kept = [old and new for old, new in zip(starts[0].enabled, goals[0].enabled, strict=True)]
    yield from (Write(ENABLES, _enable_value(high, kept)) for high in (goals[0].high, False))
    yield Write(ENABLES, 0)


def _meets(setting: Setting, goal: Setting) -> bool:
    return (
        setting.enabled == goal.enabled
        and setting.high == goal.high
        and all(want in (None, code) for code, want in zip(setting.codes, goal.codes, strict=True))
    )
