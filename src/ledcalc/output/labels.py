"""Keeps the labels of a plot from being printed over each other."""

from collections.abc import Sequence
from typing import NamedTuple


class Box(NamedTuple):
    """The space that a label takes, in pixels or in character cells."""

    left: float
    bottom: float
    right: float
    top: float

    def moved(self, across: float, up: float) -> "Box":
        return Box(self.left + across, self.bottom + up, self.right + across, self.top + up)

    def overlaps(self, other: "Box") -> bool:
        side_by_side = self.right <= other.left or other.right <= self.left
        return not (side_by_side or self.top <= other.bottom or other.top <= self.bottom)


def clear_of(taken: Sequence[Box], box: Box, across: float, up: float) -> Box:
    """`box`, moved in steps of `across` and `up` until it overlaps none of `taken`."""
    while any(map(box.overlaps, taken)):
        box = box.moved(across, up)
    return box
