"""Where the commands meet a design's library. Without one, none of its code is imported."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.errors import InputError

if TYPE_CHECKING:
    from ledcalc.boards.records import Board


def fitted(design: Design) -> Design:
    """The design with the figures of the components that its `picks` name."""
    if not design.picks:
        return design
    if not design.library:
        raise InputError("no library is named to find these in; add --library", "picks")
    from ledcalc.library import fitting, reading

    return fitting.fitted(design, reading.read(design.library))


def chosen(design: Design, package: str | None = None) -> Design:
    """The design with its `picks`, and with the other roles filled from the library."""
    if not design.library:
        return fitted(design)
    from ledcalc.library import fitting, picking, reading

    library = reading.read(design.library)
    return picking.chosen(fitting.fitted(design, library), library, package)


def look_up(paths: Sequence[str]) -> Callable[["Board"], None]:
    """A function that gives a board's components their entries in these files."""
    from ledcalc.library import lookup, reading

    return partial(lookup.attach, reading.read(paths))
