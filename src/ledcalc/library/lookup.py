"""Finding a board's components in a library."""

from collections.abc import Iterator

from ledcalc.boards.components import ordered
from ledcalc.boards.records import Board, Component
from ledcalc.library import headings
from ledcalc.library.reading import Library


def attach(library: Library, board: Board) -> None:
    """Give each component the entries that its part, house and order numbers name."""
    board.has_entries = True
    for component in (each for own in board.components for each in (own, own.laid) if each):
        found = filter(None, map(library.find, _numbers(component)))
        component.entries = tuple({entry.place: entry for entry in found}.values())
        # The chip is known by its name, which a house number hides.
        for entry in component.entries[:1]:
            if entry.kind == "driver" and (name := entry.part_number or entry.variety):
                others = (each for each in component.texts if each[1] != entry.house_number)
                component.texts = (("mpn", name), *others)


def _numbers(component: Component) -> Iterator[str]:
    """Yield a component's numbers, the most trusted first. A value such as `100nF` is none."""
    cells = component.unknown_cells()
    texts = component.all("mpn")
    texts += (text for heading, text in cells if headings.meaning(heading) == "house")
    texts += component.all("order")
    others = *component.all(*ordered.VALUE_FIELDS, "libref"), *(text for _, text in cells)
    texts += filter(ordered.is_like_a_number, others)
    # A spreadsheet is kept from running a cell by an apostrophe.
    return (text.removeprefix("'") for text in dict.fromkeys(texts))
