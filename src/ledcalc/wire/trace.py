"""The level of one pin over time, and the runs of like cycles in it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

UNDEFINED = 2  # a level beside 0 and 1: the capture has no data, or the pin is not driven
NOISE = 1e-10  # seconds; a time that is on its limit keeps it
SLOWEST_PWM = 0.05  # seconds a cycle; anything slower is seen as blinking
_JITTER = 0.05


class Stretch(NamedTuple):
    """Levels that take turns. The first may have begun earlier, and the last may go on."""

    times: Sequence[float]  # the start, each edge, and the end
    first: int


class Trace(NamedTuple):
    """`levels[n]` holds from `times[n]` to `times[n + 1]`, in seconds; neighbours differ."""

    times: Sequence[float]
    levels: bytes
    resolution: float = 0.0
    sampled: bool = False  # else `resolution` is only the unit in which times were written

    @property
    def edges(self) -> int:
        return self.levels.count(b"\0\1") + self.levels.count(b"\1\0")

    def stretches(self) -> Iterator[Stretch]:
        """The parts between undefined levels."""
        start = 0
        while start < len(self.levels):
            gap = self.levels.find(UNDEFINED, start)
            stop = len(self.levels) if gap < 0 else gap
            if stop > start:
                yield Stretch(self.times[start : stop + 1], self.levels[start])
            start = stop + 1


def alike(seconds: float, model: float, resolution: float) -> bool:
    return abs(seconds - model) <= model * _JITTER + resolution + NOISE


def steady_runs(
    times: Sequence[float], start: int, stop: int, resolution: float, least: int
) -> Iterator[tuple[int, int]]:
    """Each span of `least` or more like cycles in `times[start : stop + 1]`, as two indexes."""
    while start + 2 <= stop:
        first, second = times[start + 1] - times[start], times[start + 2] - times[start + 1]
        end = start + 2
        while (
            end + 2 <= stop
            and alike(times[end + 1] - times[end], first, resolution)
            and alike(times[end + 2] - times[end + 1], second, resolution)
        ):
            end += 2
        if end - start >= 2 * least:
            yield start, end
        start = end


def widths(times: Sequence[float], start: int, stop: int) -> list[float]:
    """The length of every second level, from the one at `times[start]` up to `times[stop]`."""
    return [times[index + 1] - times[index] for index in range(start, stop, 2)]
