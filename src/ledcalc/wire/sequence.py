"""Timed waveforms for the enable pin, with every duration well inside its window."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Registers, Timing
from ledcalc.wire.planner import Write

_PULSE = 5e-6  # short enough that the longest register write takes under a millisecond
_SETUP = 50e-6
_ROUND = 100e-6  # the low before power-up is a whole number of these
_SETTLE = 200e-6  # of steady high around a burst, so that a capture shows where it starts and ends
_MARGIN = 1.1  # on a long minimum time, in case the sender's clock runs fast


class Segment(NamedTuple):
    level: int
    seconds: float


def _within(window: Figure, preferred: float) -> float:
    """`preferred` if it is well inside the window, or else another time that is."""
    if 2 * window.min <= preferred <= window.max / 2:
        return preferred
    return 2 * window.min if math.isinf(window.max) else (window.min + window.max) / 2


def _power_up(timing: Timing) -> list[Segment]:
    """A low that shuts the part down from any state, and then the enabling edge."""
    low = math.ceil(timing.shutdown_low.min * 4 / 3 / _ROUND - 1e-6) * _ROUND
    return [Segment(0, round(low, 9)), Segment(1, _within(timing.setup, _SETUP))]


def _add_burst(waveform: list[Segment], timing: Timing, pulses: int, rest: float) -> None:
    """Low pulses, then a high that lasts `rest` from the last rising edge."""
    low, high = _within(timing.low, _PULSE), _within(timing.high, _PULSE)
    waveform += [Segment(0, low), Segment(1, high)] * pulses
    waveform[-1] = Segment(1, rest)


def pulse_waveform(timing: Timing, pulses: int, from_power_up: bool) -> list[Segment]:
    waveform = _power_up(timing) if from_power_up else [Segment(1, _SETTLE)]
    _add_burst(waveform, timing, pulses, _SETTLE)
    return waveform


def register_waveform(
    registers: Registers, writes: Sequence[Write], from_power_up: bool
) -> list[Segment]:
    timing, rest = registers.timing, registers.reset_delay.min * _MARGIN
    before_data = (registers.data_delay.min + registers.data_delay.max) / 2
    waveform = _power_up(timing) if from_power_up else [Segment(1, rest)]
    for write in writes:
        _add_burst(waveform, timing, write.register, before_data)
        _add_burst(waveform, timing, write.data_pulses, rest)
    waveform[-1] = Segment(1, rest)
    return waveform
