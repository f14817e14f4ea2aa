"""The other footprints that stand for a driver: its copies on a panel, and its alternatives."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from ledcalc.boards.components import names
from ledcalc.boards.records import Board, Component


class Copies:
    def __init__(self, board: Board) -> None:
        self.board = board
        self._renamed: dict[str, list[Component]] = defaultdict(list)
        for component in board.components:
            if not names.is_plain(component.ref) and any(
                (name := names.split(component.ref)).added
            ):
                self._renamed[name.base.upper()].append(component)

    @cached_property
    def _contents(self) -> dict[tuple[str, str], set[tuple[str, str]]]:
        """The designators and values of each board or sheet, by the text that it adds to them."""
        contents = defaultdict(set)
        for component in self.board.components:
            name = names.split(component.ref)
            contents[name.added].add((name.base, component.label))
        return contents

    def of(self, ref: str, drivers: Sequence[Component]) -> list[Component]:
        """The components named `ref`, and its renamed copies.

        Any sheet may have a U1. So a chip that is not among `drivers` is a copy only if the
        components that were renamed with it are mostly those of the original.
        """
        own, renamed = self.board.named(ref), self._renamed.get(ref.upper(), [])
        known = {chip for chip in drivers if chip in renamed} if renamed else set()
        original = next(iter(own + [chip for chip in renamed if chip in known] + renamed), None)
        if original is None:
            return []
        return own + [chip for chip in renamed if chip in known or self._is_alike(chip, original)]

    def _is_alike(self, first: Component, second: Component) -> bool:
        this, that = (self._contents[names.split(chip.ref).added] for chip in (first, second))
        return len(this & that) * 2 >= max(len(this), len(that))


def are_alternatives(first: Component, second: Component) -> bool:
    """Whether two chips are for the same place: most nets of the first are also the second's."""
    this, that = ({pin.net for pin in chip.pins if pin.net} for chip in (first, second))
    return len(this & that) > max(len(this) / 2, 3) if this else first.ref == second.ref
