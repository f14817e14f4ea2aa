"""The files of a `check`: which are designs and which boards, and which belong together."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path, PurePath
from typing import NamedTuple

from ledcalc import files
from ledcalc.boards import builds, reading
from ledcalc.boards.readers.header import Columns
from ledcalc.boards.records import BOM, Board, Source
from ledcalc.design import loading
from ledcalc.design.loading import Entry
from ledcalc.errors import InputError

PROJECT_FILE = "ledcalc.toml"


class Job(NamedTuple):
    source: Source
    entries: list[Entry]
    layouts: Sequence[Source] = ()  # a BOM borrows the nets of the first that is the same board

    def build(self, variant: str) -> Board:
        board = builds.build(self.source, variant)
        wired = (builds.with_nets(board, builds.build(other, variant)) for other in self.layouts)
        return next(filter(None, wired), board)


class Inputs(NamedTuple):
    jobs: list[Job]
    alone: list[Entry]  # the designs that have no board


def find_project() -> str | None:
    """The project file in the working folder or the nearest folder above, as a relative path."""
    for steps, folder in enumerate((Path.cwd(), *Path.cwd().parents)):
        if os.path.isfile(folder / PROJECT_FILE):  # noqa: PTH113 (it raises no PermissionError)
            return str(Path(*[".."] * steps, PROJECT_FILE))
    return None


def _absolute(path: str) -> PurePath:
    return PurePath(os.path.abspath(path))  # noqa: PTH100 (a link stays in its own folder)


def read(paths: Sequence[str], boms: Sequence[str], columns: Columns) -> Inputs:
    """`paths` may be of either kind; `boms` must be boards. A file named twice is read once."""
    designs: dict[PurePath, list[Entry]] = {}
    sources: dict[PurePath, Source] = {}
    for path in (*boms, *paths):
        where, name = _absolute(path), files.display_name(path)
        if where in designs or where in sources:
            continue
        data = reading.load(path)
        if path not in boms and reading.is_design(data, name):
            designs[where] = loading.decode_entries(data, name)
        else:
            sources[where] = reading.read(data, name, columns)
    entries, spare = _assigned(list(sources), designs)
    alone = []
    for entry in spare:
        own = _boards_of(entry)
        alone += [] if own else [entry]
        for where, path in own.items():
            if where not in sources:
                sources[where] = reading.read(_load_for(entry, path), path, columns)
            entries.setdefault(where, []).append(entry)
    jobs = [
        Job(source, entries[where], _layouts_for(where, sources, entries))
        for where, source in sources.items()
    ]
    return Inputs(jobs, alone)


def _layouts_for(
    bom: PurePath, sources: Mapping[PurePath, Source], entries: Mapping[PurePath, list[Entry]]
) -> list[Source]:
    """Revisions of a board look alike, so those of the BOM's design, folder and name come first."""

    def distance(path: PurePath) -> tuple[bool, ...]:
        return entries[path] != entries[bom], path.parent != bom.parent, path.stem != bom.stem

    layouts = [path for path, source in sources.items() if source.format != BOM]
    return [] if bom in layouts else [sources[path] for path in sorted(layouts, key=distance)]


def _assigned(
    boards: list[PurePath], designs: Mapping[PurePath, list[Entry]]
) -> tuple[dict[PurePath, list[Entry]], list[Entry]]:
    """The designs for each board on the command line, and the designs that are for none."""

    def entries(paths: Iterable[PurePath]) -> list[Entry]:
        return [entry for path in paths for entry in designs[path]]

    if len(boards) == 1:
        return {boards[0]: entries(designs)}, []
    own = {board: _nearest(board, list(designs)) for board in boards}
    spare = [path for path in designs if not any(path in near for near in own.values())]
    assigned = {board: entries(near or spare) for board, near in own.items()}
    return assigned, entries(spare) if all(own.values()) else []


def _nearest(board: PurePath, designs: list[PurePath]) -> list[PurePath]:
    """The designs in the nearest folder at or above the board, or the one there with its name."""
    for folder in board.parents:
        if near := [design for design in designs if design.parent == folder]:
            return [design for design in near if design.stem == board.stem] or near
    return []


def _boards_of(entry: Entry) -> dict[PurePath, str]:
    """The files that a design's `board` key names."""
    paths = loading.read_keys(entry, {}).get("board")
    return {_absolute(path): path for path in paths} if isinstance(paths, tuple) else {}


def _load_for(entry: Entry, path: str) -> bytes:
    try:
        return reading.load(path)
    except InputError as error:
        raise InputError(str(error), entry.where("board")) from None
