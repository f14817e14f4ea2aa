"""Finds runs of equal cycles in a list of edge times. A span is two indexes into the list."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import groupby

from ledcalc.wire.trace import NOISE

SLOWEST_PWM = 0.05  # seconds per cycle; anything slower is seen as blinking
LEAST_CYCLES = 2
_JITTER = 0.05
_STEADY = 4  # the fewest equal cycles that count as a steady duty
# Many short spans in a row are joined, and reported as PWM with a changing duty.
_SHORT_CYCLES, _MANY_SPANS = 32, 8


def is_close(seconds: float, expected: float, resolution: float) -> bool:
    return abs(seconds - expected) <= expected * _JITTER + resolution + NOISE


def steady_runs(
    times: Sequence[float], start: int, stop: int, resolution: float, least: int
) -> Iterator[tuple[int, int]]:
    """Each span of `least` or more equal cycles in `times[start : stop + 1]`."""
    while start + 2 <= stop:
        first, second = times[start + 1] - times[start], times[start + 2] - times[start + 1]
        end = start + 2
        while (
            end + 2 <= stop
            and is_close(times[end + 1] - times[end], first, resolution)
            and is_close(times[end + 2] - times[end + 1], second, resolution)
        ):
            end += 2
        if end - start >= 2 * least:
            yield start, end
        start = end


def widths(times: Sequence[float], start: int, stop: int) -> list[float]:
    """The length of every second level, from the one at `times[start]` up to `times[stop]`."""
    return [times[index + 1] - times[index] for index in range(start, stop, 2)]


def pattern_length(highs: Sequence[float], longest: int, slack: float) -> int | None:
    """The fewest cycles after which the last on-times repeat, if they do so three times."""
    for length in range(1, min(longest, len(highs) // 3) + 1):
        recent = highs[-3 * longest :]
        if all(abs(a - b) <= slack for a, b in zip(recent, recent[length:], strict=False)):
            return length
    return None


def envelope(
    times: Sequence[float], spans: Sequence[tuple[int, int]], resolution: float
) -> tuple[int, int] | None:
    """The last whole repeat, if spans of PWM repeat up to the end, too fast to be seen."""
    for count in range(1, min(_MANY_SPANS, (len(spans) - 1) // 2) + 1):
        runs = [spans[-1 - repeat * count] for repeat in (2, 1, 0)]
        first, second, third = (start for start, _ in runs)
        period, tail = times[third] - times[second], times[-1] - times[third]
        cycle = times[third + 2] - times[third]
        # The end may cut off a further span before it has enough cycles to be found.
        if period > SLOWEST_PWM + NOISE or tail > period + (LEAST_CYCLES + 1) * cycle:
            continue
        slack = resolution + times[third + 1] - times[third]  # a gate may cut off one pulse
        pairs = [
            (times[second] - times[first], period),
            (_high_time(times, first, period), _high_time(times, second, period)),
            (_high_time(times, third, tail), _high_time(times, second, tail)),
        ]
        repeats = all(is_close(seconds, expected, slack) for seconds, expected in pairs)
        if repeats and _are_alike(times, runs, resolution):
            return second, third
    return None


def _are_alike(times: Sequence[float], spans: Sequence[tuple[int, int]], resolution: float) -> bool:
    """Whether spans have the same pulses. A gate may cut the first one, so that is left out."""
    highs = (widths(times, start + 2, stop) for start, stop in spans)
    return all(is_close(min(seen), max(seen), resolution) for seen in zip(*highs, strict=False))


def _high_time(times: Sequence[float], rise: int, seconds: float) -> float:
    """How long the pin is high in the `seconds` after the rising edge at `times[rise]`."""
    end = times[rise] + seconds
    rises = range(rise, min(bisect_left(times, end), len(times) - 1), 2)
    return sum(min(times[index + 1], end) - times[index] for index in rises)


def waves(times: Sequence[float], first: int, resolution: float) -> Iterator[tuple[int, int]]:
    """The spans of PWM from `times[first]` on: each has a steady or a changing duty."""
    for periodic in _periodic_spans(times, first):
        pieces = _joined(times, _pieces(times, *periodic, resolution), resolution)
        for short, group in groupby(pieces, lambda span: span[1] - span[0] < 2 * _SHORT_CYCLES):
            spans = list(group)
            yield from (
                [(spans[0][0], spans[-1][1])] if short and len(spans) >= _MANY_SPANS else spans
            )


def _joined(
    times: Sequence[float], spans: Iterator[tuple[int, int]], resolution: float
) -> Iterator[tuple[int, int]]:
    """Joins spans that have the same mean widths, because jitter can break a run into pieces."""

    def totals(start: int, stop: int) -> tuple[float, float]:
        high = sum(widths(times, start, stop))
        return high, times[stop] - times[start] - high

    start, stop = next(spans)
    high, low = totals(start, stop)
    for begin, end in spans:
        found, cycles, so_far = totals(begin, end), (end - begin) / 2, (stop - start) / 2
        slack = 2 * _JITTER if min(cycles, so_far) < 2 * _STEADY else 0.0  # short means are noisy
        if all(
            is_close(new / cycles, old / so_far, resolution + slack * old / so_far)
            for new, old in zip(found, (high, low), strict=True)
        ):
            found = totals(stop, end)
            high, low = high + found[0], low + found[1]
        else:
            yield start, stop
            start, (high, low) = begin, found
        stop = end
    yield start, stop


def _pieces(
    times: Sequence[float], reached: int, stop: int, resolution: float
) -> Iterator[tuple[int, int]]:
    """Yield the steady runs of a periodic span, and the unsteady pieces between them."""
    for begin, end in steady_runs(times, reached, stop, resolution, _STEADY):
        if begin - reached >= 2 * LEAST_CYCLES:
            yield reached, begin
        yield begin, end
        reached = end
    if stop - reached >= 2 * LEAST_CYCLES:
        yield reached, stop


def _periodic_spans(times: Sequence[float], start: int) -> Iterator[tuple[int, int]]:
    """Spans of whole cycles, each within a factor of two of the one before."""
    last = len(times) - 2  # the final time is the end, not an edge
    while start + 2 <= last:
        stop, previous = start, times[start + 2] - times[start]
        while stop + 2 <= last:
            period = times[stop + 2] - times[stop]
            if not (previous / 2 < period < previous * 2 and period <= SLOWEST_PWM):
                break
            stop, previous = stop + 2, period
        if stop - start >= 2 * LEAST_CYCLES:
            yield start, stop
        start = max(stop, start + 2)
