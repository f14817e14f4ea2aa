"""The files of a `check`: which are designs and which boards, and which belong together."""

import os
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from pathlib import Path, PurePath
from typing import NamedTuple

from ledcalc import files
from ledcalc.boards import builds, reading
from ledcalc.boards.readers.header import Columns
from ledcalc.boards.records import BOM, Board, Source
from ledcalc.design.keys import loading
from ledcalc.design.keys.loading import Entry
from ledcalc.errors import InputError

PROJECT_FILE = "ledcalc.toml"


class Job(NamedTuple):
    source: Source
    entries: list[Entry]
    layouts: Sequence[Source] = ()  # a BOM borrows the nets of the first that is the same board
    look_up: Callable[[Board], None] | None = None  # finds the components in a library

    def build(self, variant: str) -> Board:
        board = builds.build(self.source, variant)
        wired = (builds.with_nets(board, builds.build(other, variant)) for other in self.layouts)
        board = next(filter(None, wired), board)
        if self.look_up:
            self.look_up(board)
        return board


class Inputs(NamedTuple):
    jobs: list[Job]
    alone: list[Entry]  # the designs that have no board
    names_boards: bool  # whether any design has a `board` key


class _Design(NamedTuple):
    file: PurePath
    entry: Entry
    boards: dict[PurePath, str]  # those that its `board` key names


def find_project() -> str | None:
    """The project file in the working folder or the nearest folder above, as a relative path."""
    for steps, folder in enumerate((Path.cwd(), *Path.cwd().parents)):
        if os.path.isfile(folder / PROJECT_FILE):  # noqa: PTH113 (it raises no PermissionError)
            return str(Path(*[".."] * steps, PROJECT_FILE))
    return None


def _absolute(path: str) -> PurePath:
    return PurePath(os.path.abspath(path))  # noqa: PTH100 (a link stays in its own folder)


def read(paths: Sequence[str], boms: Sequence[str], columns: Columns) -> Inputs:
    """Read the files, and give each board its designs.

    `paths` may be of either kind; `boms` must be boards. A file named twice is read once.
    """
    designs, sources = _read_named(paths, boms, columns)
    assigned = _assigned(list(sources), designs)
    spare = [design for design in designs if not any(design in own for own in assigned.values())]
    for design in spare:
        for where, path in design.boards.items():
            if where not in sources:
                sources[where] = reading.read(_load_for(design.entry, path), path, columns)
                assigned[where] = []
    alone = []
    for design in spare:
        own = _own_boards(design, spare)
        alone += [] if own else [design.entry]
        for where in own:
            assigned[where].append(design)
    jobs = []
    for where, source in sources.items():
        layouts = []
        if source.format == BOM:
            layouts = _layouts_for(where, sources, assigned) or _unread_layouts(
                where, assigned[where], sources, columns
            )
        jobs.append(Job(source, [design.entry for design in assigned[where]], layouts))
    return Inputs(jobs, alone, any(design.boards for design in designs))


def _read_named(
    paths: Sequence[str], boms: Sequence[str], columns: Columns
) -> tuple[list[_Design], dict[PurePath, Source]]:
    designs: list[_Design] = []
    sources: dict[PurePath, Source] = {}
    for path in (*boms, *paths):
        where, name = _absolute(path), files.display_name(path)
        if where in sources or any(design.file == where for design in designs):
            continue
        data = reading.load(path)
        if path not in boms and reading.is_design(data, name):
            entries = loading.decode_entries(data, name)
            designs += (_Design(where, entry, _boards_of(entry)) for entry in entries)
        else:
            sources[where] = reading.read(data, name, columns)
    return designs, sources


def _own_boards(design: _Design, designs: list[_Design]) -> list[PurePath]:
    """Return a design's boards. With no `board`, they are those of the others in its file."""
    owners = [design] if design.boards else [d for d in designs if d.file == design.file]
    return list(dict.fromkeys(board for owner in owners for board in owner.boards))


def _layouts_for(
    bom: PurePath, sources: Mapping[PurePath, Source], designs: Mapping[PurePath, list[_Design]]
) -> list[Source]:
    """Return the layouts that may lend a BOM their nets, the likeliest first.

    Revisions of a board look alike, so those of the BOM's design, folder and name come first.
    """

    def distance(path: PurePath) -> tuple[bool, ...]:
        return designs[path] != designs[bom], path.parent != bom.parent, path.stem != bom.stem

    def is_other_product(path: PurePath) -> bool:
        naming = _naming(path, designs[path])
        return bool(naming and designs[bom]) and not any(d in designs[bom] for d in naming)

    layouts = (p for p, source in sources.items() if source.format != BOM)
    return [sources[p] for p in sorted(layouts, key=distance) if not is_other_product(p)]


def _unread_layouts(
    bom: PurePath, designs: list[_Design], loaded: Collection[PurePath], columns: Columns
) -> list[Source]:
    """Read the layouts that a BOM's designs name, for a BOM that is checked without them."""
    paths = {where: path for d in _naming(bom, designs) for where, path in d.boards.items()}
    unread = (path for where, path in paths.items() if where not in loaded and Path(path).is_file())
    sources = (reading.read(reading.load(path), path, columns) for path in unread)
    return [source for source in sources if source.format != BOM]


def _assigned(boards: list[PurePath], designs: list[_Design]) -> dict[PurePath, list[_Design]]:
    """The designs for each board on the command line."""
    every = list(dict.fromkeys(design.file for design in designs))
    near = {board: _nearest(board, every) if len(boards) > 1 else every for board in boards}
    spare = [file for file in every if not any(file in own for own in near.values())]
    return {board: _designs_for(board, designs, near[board] or spare) for board in boards}


def _designs_for(board: PurePath, designs: list[_Design], near: list[PurePath]) -> list[_Design]:
    """Return a board's designs. If one names it, those that name other boards are left out."""
    naming = _naming(board, designs)
    if not naming:
        return [design for design in designs if design.file in near]
    homes = {*near, *(design.file for design in naming)}
    return [d for d in designs if d in naming or (d.file in homes and not d.boards)]


def _naming(board: PurePath, designs: list[_Design]) -> list[_Design]:
    return [d for d in designs if any(_is_same_file(board, own) for own in d.boards)]


def _is_same_file(first: PurePath | str, second: PurePath | str) -> bool:
    with suppress(OSError, ValueError):
        return Path(first).samefile(second)
    return False


def _nearest(board: PurePath, designs: list[PurePath]) -> list[PurePath]:
    """The designs in the nearest folder at or above the board, or the one there with its name."""
    for folder in board.parents:
        if near := [design for design in designs if design.parent == folder]:
            return [design for design in near if design.stem == board.stem] or near
    return []


def _boards_of(entry: Entry) -> dict[PurePath, str]:
    """The files that a design's `board` key names."""
    paths = loading.read_keys(entry, {}).get("board")
    shortest = map(_shortest, paths) if isinstance(paths, tuple) else ()
    return {_absolute(path): path for path in shortest}


def _shortest(path: str) -> str:
    """Return a path without needless steps up.

    In the folder hw, ../hw/a.kicad_pcb is a.kicad_pcb. A link on the way may forbid that.
    """
    if ".." not in PurePath(path).parts:
        return path
    short = os.path.normpath(path) if PurePath(path).is_absolute() else os.path.relpath(path)
    return short if _is_same_file(short, path) else path


def _load_for(entry: Entry, path: str) -> bytes:
    try:
        return reading.load(path)
    except InputError as error:
        raise InputError(str(error), entry.where("board")) from None
