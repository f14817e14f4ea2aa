"""The delays and limits of a driver, in whole microseconds, from a part's windows."""

import math
import re
from typing import NamedTuple

from ledcalc.errors import InputError
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Part, Registers, Timing
from ledcalc.values.units import SECOND, show

CLOCK_STEP_US = 8  # the coarsest clock that is supported: that of an 8 MHz Arduino
_MARGIN = 1.1  # on each minimum time, in case the processor's RC oscillator runs fast
_TICK_US = 1  # a delay that counts microsecond ticks may return this much early
_LONGEST_US = 16_000  # fits a uint16_t, and Arduino's delayMicroseconds
_WRITE_US = 1000  # a write should mask interrupts for less than this
_WRITE_EDGES = 2 * (5 + 15)  # REG5, with the most data pulses


class Time(NamedTuple):
    name: str
    micro: int
    comment: str


def comment(text: str) -> str:
    """`text` without anything that could end a C comment, join lines or make a trigraph."""
    plain = text.replace("µ", "u")
    return re.sub(r"[^A-Za-z0-9 .,:;'()+/_-]", "_", plain)[:100]


def _wait(name: str, window: Figure, *others: Figure) -> Time:
    """A delay near the minimum of its window, because overhead can only make it longer."""
    window = max((window, *others), key=lambda figure: figure.min)
    least = round(window.min * 1e6, 6)
    micro = max(math.ceil(round(least * _MARGIN, 6)), math.ceil(least) + _TICK_US)
    return Time(name, micro, comment(f"at least {show(window.min, SECOND)}; {window.source}"))


def _limit(name: str, window: Figure) -> Time:
    """The highest clock reading at which the true time is still within the window."""
    most = min(round(window.max * 1e6, 6), _LONGEST_US)
    text = f"at most {show(most * 1e-6, SECOND)}, minus one clock step"
    return Time(name, math.floor(most) - CLOCK_STEP_US, comment(text))


def times(part: Part, timing: Timing, registers: Registers | None) -> dict[str, Time]:
    pulse = _wait("PULSE_US", timing.low, timing.high)
    rows = [_wait("SHUTDOWN_US", timing.shutdown_low), pulse]
    pairs = [(pulse, _limit("LOW_LIMIT_US", timing.low))]
    if registers:
        data = _wait("DATA_DELAY_US", registers.data_delay)
        rows += [data, _wait("REST_US", registers.reset_delay, registers.next_address)]
        pairs += [
            (pulse, _limit("HIGH_LIMIT_US", timing.high)),
            (data, _limit("DATA_LIMIT_US", registers.data_delay)),
        ]
    else:
        rows.append(_wait("SETUP_US", timing.setup))
    if any(wait.micro + 2 * pulse.micro >= limit.micro for wait, limit in pairs):
        raise InputError(f"the {part.name}'s timing windows are too narrow for a microsecond delay")
    if any(row.micro > _LONGEST_US for row in rows):
        raise InputError(f"the {part.name}'s waits are over the limit of {_LONGEST_US:,} µs")
    return {row.name: row for row in (*rows, *(limit for _, limit in pairs))}


def budget_us(delays: dict[str, Time]) -> int:
    """The longest time that one edge and its delay may take, with a 10% margin."""
    limits = (delays[name].micro for name in ("LOW_LIMIT_US", "HIGH_LIMIT_US") if name in delays)
    return min(limits) * 9 // 10


def masked_budget_us(delays: dict[str, Time]) -> int:
    """The time per edge at which the longest write takes under 1 ms; 0 if that is impossible."""
    return max(_WRITE_US - delays["DATA_DELAY_US"].micro, 0) // (_WRITE_EDGES + 2)
