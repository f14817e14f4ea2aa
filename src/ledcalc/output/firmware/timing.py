"""The delays and limits of a driver, in whole microseconds, from a part's windows."""

import math
import re
from typing import NamedTuple

from ledcalc.errors import InputError
from ledcalc.parts.records import Figure, Part, Registers, Timing
from ledcalc.values.units import SECOND, show

CLOCK_STEP_US = 8  # the coarsest clock allowed for; an 8 MHz Arduino's
_MARGIN = 1.1  # over a minimum, for a processor that runs from a fast RC oscillator
_TICK_US = 1  # a delay that counts microsecond ticks may return this much early
_LONGEST_US = 16_000  # within a uint16_t, and what Arduino's delayMicroseconds can do
_WRITE_US = 1000  # the longest that interrupts are to stay masked for a write
_WRITE_EDGES = 2 * (5 + 15)  # REG5, with the most data pulses


class Time(NamedTuple):
    name: str
    micro: int
    comment: str


def comment(text: str) -> str:
    """`text` with nothing that could end a C comment, join lines or make a trigraph."""
    plain = text.replace("µ", "u")
    return re.sub(r"[^A-Za-z0-9 .,:;'()+/_-]", "_", plain)[:100]


def _wait(name: str, window: Figure, *others: Figure) -> Time:
    """Overhead only lengthens a wait, so each is near the start of its window."""
    window = max((window, *others), key=lambda figure: figure.min)
    least = round(window.min * 1e6, 6)
    micro = max(math.ceil(round(least * _MARGIN, 6)), math.ceil(least) + _TICK_US)
    return Time(name, micro, comment(f"at least {show(window.min, SECOND)}; {window.source}"))


def _limit(name: str, window: Figure) -> Time:
    """The most that the clock may show, for the true time to be within the window."""
    most = min(round(window.max * 1e6, 6), _LONGEST_US)
    text = f"at most {show(most * 1e-6, SECOND)}, less a step of the clock"
    return Time(name, math.floor(most) - CLOCK_STEP_US, comment(text))


def times(part: Part, timing: Timing, registers: Registers | None) -> dict[str, Time]:
    pulse = _wait("PULSE_US", timing.low, timing.high)
    rows = [_wait("SHUTDOWN_US", timing.shutdown), pulse]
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
        raise InputError(f"the {part.name}'s windows are too narrow for a microsecond delay")
    if any(row.micro > _LONGEST_US for row in rows):
        raise InputError(f"the {part.name}'s waits are over the limit of {_LONGEST_US:,} µs")
    return {row.name: row for row in (*rows, *(limit for _, limit in pairs))}


def budget_us(delays: dict[str, Time]) -> int:
    """The longest that one edge and its delay may take, with a tenth to spare."""
    limits = (delays[name].micro for name in ("LOW_LIMIT_US", "HIGH_LIMIT_US") if name in delays)
    return min(limits) * 9 // 10


def masked_budget_us(delays: dict[str, Time]) -> int:
    """The same, for the longest write to take under a millisecond; 0 if it never can."""
    return max(_WRITE_US - delays["DATA_DELAY_US"].micro, 0) // (_WRITE_EDGES + 2)
