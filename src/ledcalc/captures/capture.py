"""The request that every reader takes, and the capture that it returns."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from ledcalc.captures.names import Inputs
from ledcalc.errors import InputError, quoted
from ledcalc.values import notation, ranges, units
from ledcalc.values.readers import PERCENTAGE, Measure, Span
from ledcalc.wire.trace import Trace

MAX_EDGES = 4_000_000
MAX_SECONDS = 1e10  # far longer than any capture, but small enough not to overflow
RATE = Measure(units.HERTZ, 1, 1e12)
_VOLTS = Measure(units.VOLT, -100, 100)
_HYSTERESIS = 0.1  # either side of a single threshold, as a share of it


Format: TypeAlias = Literal[
    "VCD", "sigrok session", "sigrok CSV", "Saleae CSV", "oscilloscope CSV", "CSV", "program"
]


class Thresholds(NamedTuple):
    """Low at or below `low`, and high at or above `high`. Between them the level stays as it is."""

    low: float
    high: float
    is_percent: bool = False  # of the way from the signal's lowest value to its highest


class Request(NamedTuple):
    """What the user asks of a reader: which channels, and how to turn them into levels."""

    thresholds: Thresholds
    channel: str | None = None
    rate: float | None = None  # samples per second, for a file that does not state its rate
    inputs: Inputs = Inputs()
    supply_channel: str | None = None


class Analog(NamedTuple):
    """How a voltage was turned into levels."""

    volts: Span
    thresholds: Span
    runts: int  # swings that pass the middle of the thresholds and turn back
    first_runt: float | None
    between_from: float | None  # if the voltage ends between the thresholds
    high: Span | None = None  # where it is for the middle half of its time as a high


class Supply(NamedTuple):
    """The channel of the part's supply. `volts[n]` holds from `times[n]` to the next time."""

    channel: str
    times: Sequence[float]
    volts: Sequence[float]
    span: Span
    is_logic: bool  # it has only the levels 0 and 1
    gaps: Sequence[float]  # when each time without a value starts


class Capture(NamedTuple):
    """The pin's trace, and what else the file shows that bears on it."""

    format: Format
    channel: str | None
    trace: Trace
    analog: Analog | None = None
    unread: Sequence[str] = ()  # columns that were passed over, because they do not hold levels
    # The other channels that are named as a pin, each with its steady level, or None if unreadable.
    passed_over: Sequence[tuple[str, int | None]] = ()
    supply: Supply | None = None
    unused_supplies: Sequence[str] = ()  # channels named as an input supply, if none is followed


def read_thresholds(raw: object) -> Thresholds:
    """Read `--threshold`. A single value gets hysteresis on either side."""
    # In `1.2V±5%`, only the tolerance is a percentage.
    is_percent = isinstance(raw, str) and "%" in ranges.without_tolerance(raw)
    if is_percent and not str(raw).strip().endswith("%"):
        raise InputError(f"{quoted(raw)} mixes units; write 0.4..1.3 or 30%..70%")
    low, high = (PERCENTAGE if is_percent else _VOLTS).read_span(raw)
    margin = (abs(low) * _HYSTERESIS or 1e-3) if low == high else 0.0
    return Thresholds(low - margin, high + margin, is_percent)


def show_volts(span: Span) -> str:
    return " to ".join(units.show(end, units.VOLT, 3) for end in span.ends)


def stated_rate(text: str | None) -> float | None:
    """Return the sample rate that a file states, or None; sigrok writes 0 for unknown."""
    if text is None or text.split()[:1] in ([], ["0"]):
        return None
    try:
        rate = notation.parse(text, units.HERTZ)  # not rounded, because the times depend on it
    except InputError:
        rate = 0.0
    if not RATE.least <= rate <= RATE.most:
        raise InputError(f"{quoted(text)} is not a sample rate")
    return rate
