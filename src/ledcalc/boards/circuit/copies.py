"""The other footprints that stand for a driver: its copies on a panel, and its alternatives."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

from ledcalc.boards.circuit.nets import named_ground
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

    @cached_property
    def _on_net(self) -> dict[str, set[tuple[str, str]]]:
        """The designators and values on each net but the grounds, which any two boards share."""
        contents = defaultdict(set)
        for component in self.board.components:
            for net in (pin.net for pin in component.pins if pin.net):
                contents[net].add((component.ref, component.label))
        return {net: members for net, members in contents.items() if not named_ground(net)}

    def of(self, ref: str, drivers: Sequence[Component]) -> list[Component]:
        """The components named `ref`, and its renamed copies.

        Any board or sheet may have a U1. So a chip that is not among `drivers` is a copy only if
        the components around it are mostly those of the original.
        """
        own, renamed = self.board.named(ref), self._renamed.get(ref.upper(), [])
        known = set(drivers).intersection(own + renamed)
        named = [chip for chip in own if chip in known] or own
        originals = named or [chip for chip in renamed if chip in known] or renamed
        known.update(named)
        return [c for c in own + renamed if c in known or self._is_alike(c, originals[0])]

    def _is_alike(self, first: Component, second: Component) -> bool:
        """The designators tell boards apart if they are renamed; otherwise only the nets do."""
        this, that = (
            {member for pin in chip.pins for member in self._on_net.get(pin.net or "", ())}
            if first.ref == second.ref
            else self._contents[names.split(chip.ref).added]
            for chip in (first, second)
        )
        return len(this & that) * 2 >= max(len(this), len(that))


def are_alternatives(first: Component, second: Component) -> bool:
    """Whether two chips are for the same place: most nets of the first are also the second's."""
    this, that = ({pin.net for pin in chip.pins if pin.net} for chip in (first, second))
    return len(this & that) > max(len(this) / 2, 3) if this else first.ref == second.ref
