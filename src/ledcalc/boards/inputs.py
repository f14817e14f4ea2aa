"""The files of a `check`: which are designs and which boards, and which belong together."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from ledcalc import files
from ledcalc.boards import reading
from ledcalc.boards.components.kinds import ORDERED, kind_of
from ledcalc.boards.readers.header import Columns
from ledcalc.boards.records import Board, Component
from ledcalc.design import loading
from ledcalc.design.loading import Entry


class Job(NamedTuple):
    board: Board | None
    entries: list[Entry]


def read(paths: Sequence[str], boms: Sequence[str], columns: Columns) -> list[Job]:
    """`paths` may be of either kind; `boms` must be boards. A file named twice is read once."""
    designs: dict[PurePath, list[Entry]] = {}
    boards: dict[PurePath, Board] = {}
    for path in (*boms, *paths):
        where, name = PurePath(os.path.abspath(path)), files.display_name(path)  # noqa: PTH100
        if where in designs or where in boards:
            continue
        data = reading.load(path)
        if path not in boms and reading.is_design(data, name):
            designs[where] = loading.decode_entries(data, name)
        else:
            boards[where] = reading.read(data, name, columns)
    own = {where: _nearest(where, list(designs)) for where in boards}
    spare = [where for where in designs if not any(where in near for near in own.values())]
    jobs = []
    for where, board in boards.items():
        near = list(designs) if len(boards) == 1 else own[where] or spare
        others = (other for other in boards.values() if other is not board)
        wired = next(filter(None, (_wired(board, other) for other in others)), board)
        jobs.append(Job(wired, [entry for design in near for entry in designs[design]]))
    if not boards or (len(boards) > 1 and all(own.values())):
        jobs += [Job(None, designs[where]) for where in spare]
    return jobs


def _nearest(board: PurePath, designs: list[PurePath]) -> list[PurePath]:
    """The designs in the nearest folder at or above the board; of those, its namesake."""
    for folder in board.parents:
        if near := [design for design in designs if design.parent == folder]:
            return [design for design in near if design.stem == board.stem] or near
    return []


def _wired(bom: Board, layout: Board) -> Board | None:
    """The BOM with the nets of `layout`, if the two are of one board."""
    if bom.connected or not layout.connected:
        return None
    shared = [(one, other) for key, one in bom.components.items() if (other := layout.get(key))]
    # Any two boards have an R1 and a C1, but not with the same values.
    alike = sum(_squeezed(one.label) == _squeezed(other.label) for one, other in shared)
    if len(shared) < len(bom.components) * 0.9 or alike <= len(shared) / 2:
        return None
    components = {key: replace(one) for key, one in bom.components.items()}
    for key, other in layout.components.items():
        if key in components:
            components[key].pins = other.pins
            components[key].texts += (("layout", other.value),) if other.value else ()
        else:
            components[key] = _unlisted(other)
    return bom._replace(components=components)


def _unlisted(one: Component) -> Component:
    """Pads and hand-fitted parts need not be in a BOM, but a driver and its parts must."""
    kind = kind_of(one)
    texts = () if len(one.pins) > 3 and kind not in ("jumper", "tie", "led") else one.texts
    return replace(one, line=1, texts=texts, fitted=one.fitted and kind not in (*ORDERED, "diode"))


def _squeezed(text: str) -> str:
    return "".join(text.lower().split())
