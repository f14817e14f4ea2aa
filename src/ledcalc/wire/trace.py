"""The level of one pin over time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

UNDEFINED = 2  # a third level: the capture has no data, or the pin is not driven
NOISE = 1e-10  # seconds; so that a time exactly on its limit passes
FEW_SAMPLES = 2.5  # if a pulse has fewer samples than this, others may have been missed


class Stretch(NamedTuple):
    """Alternating levels. The first may have begun earlier, and the last may continue."""

    times: Sequence[float]  # the start, each edge, and the end
    first: int  # the first level


class Trace(NamedTuple):
    """A pin's levels over time.

    `levels[n]` holds from `times[n]` to `times[n + 1]`, in seconds; neighbours differ.
    """

    times: Sequence[float]
    levels: bytes
    resolution: float = 0.0
    sampled: bool = False  # if not, `resolution` is only the unit of the file's times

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
