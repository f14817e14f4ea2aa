"""Where the commands meet a design's library. Without one, none of its code is imported."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.errors import InputError

if TYPE_CHECKING:
    from ledcalc.boards.records import Board
    from ledcalc.library.reading import Library


def _read(paths: tuple[str, ...]) -> "Library":
    from ledcalc.library import reading

    return reading.read(paths)


def fitted(design: Design, read: Callable[[tuple[str, ...]], "Library"] = _read) -> Design:
    """The design with the figures of the components that its `picks` name."""
    if not design.picks:
        return design
    if not design.library:
        raise InputError("no library is named to find these in; add --library", "picks")
    from ledcalc.library import fitting

    return fitting.fitted(design, read(design.library))


def chosen(design: Design, package: str | None = None) -> Design:
    """The design with its `picks`, and with the other roles filled from the library."""
    if not design.library:
        return fitted(design)
    from ledcalc.library import fitting, picking

    library = _read(design.library)
    return picking.chosen(fitting.fitted(design, library), library, package)


class Libraries:
    """The libraries of one check. Its designs and boards mostly name the same files."""

    def __init__(self) -> None:
        # Only the last is kept, because a library can take hundreds of megabytes.
        self._read = lru_cache(maxsize=1)(_read)

    def fitted(self, design: Design) -> Design:
        return fitted(design, self._read)

    def look_up(self, paths: Sequence[str]) -> Callable[["Board"], None]:
        """A function that gives a board's components their entries in these files."""
        from ledcalc.library import lookup

        return partial(lookup.attach, self._read(tuple(dict.fromkeys(paths))))
