"""Making a checked Design from flags and a design file, and keeping the paths in it valid."""

import os
import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from ledcalc import files, tomlfile
from ledcalc.design.document import KEYS, Design, Origin, flag
from ledcalc.design.keys.consistency import check_keys
from ledcalc.design.keys.forms import PICKED_KEYS, read_refs
from ledcalc.errors import InputError, listed, located, quoted, unknown
from ledcalc.model.dimming import STEADY_METHODS
from ledcalc.parts import catalogue
from ledcalc.parts.records import Part

MAX_BYTES = 16 * files.MEGABYTE  # a design file may also hold a command's results
MAX_DESIGNS = 1000

# A command's results, which are ignored on input.
_RESULTS = (
    *("parts", "rset", "dim", "program", "pump", "boost", "check", "bom", "replay", "firmware"),
    *("sweep", "montecarlo", "battery", "compare", "report", "findings"),
)


class Entry(NamedTuple):
    """The unread keys of one `[design]` table."""

    values: Mapping[str, object]
    origin: Origin | None = None

    def where(self, key: str) -> str | None:
        if self.origin is None:
            return key or None
        line = self.origin.lines.get(key) or self.origin.lines.get("")
        return self.origin.file + (f":{line}" if line else "") + (f": {key}" if key else "")


def read_entries(path: str) -> list[Entry]:
    return decode_entries(files.read_bytes(path, MAX_BYTES), files.display_name(path))


def decode_entries(data: bytes, name: str) -> list[Entry]:
    files.check_size(data, MAX_BYTES, name)
    text = files.decode(data, name)
    return entries_of(tomlfile.parse(text, name), text, name)


def entries_of(document: Mapping[str, object], text: str, name: str) -> list[Entry]:
    """The designs of a parsed file. Its text gives their lines."""
    for key, value in document.items():
        if key == "design" or (key in _RESULTS and isinstance(value, dict | list)):
            continue
        if key == "part" or key in KEYS:
            raise InputError(f"{quoted(key)} must come under a [design] line", name)
        raise InputError(unknown("table", key, ("design", "schema", *_RESULTS)), name)
    tables = document.get("design")
    tables = [tables] if isinstance(tables, dict) else tables
    if not (isinstance(tables, list) and tables and all(isinstance(t, dict) for t in tables)):
        raise InputError('there is no design; start one with [design] and part = "cat3647"', name)
    if len(tables) > MAX_DESIGNS:
        raise InputError(f"more designs than the limit of {MAX_DESIGNS}", name)
    lines = _key_lines(text)
    if len(lines) != len(tables):  # written as inline tables or dotted keys
        lines = [{} for _ in tables]
    for table in tables:
        with_paths(table, lambda path: files.protect(_beside(name, path)))
    return [Entry(table, Origin(name, where)) for table, where in zip(tables, lines, strict=True)]


def _key_lines(text: str) -> list[dict[str, int]]:
    """The line of each design's header and keys, which tomllib does not keep."""
    designs: list[dict[str, int]] = []
    inside = False
    for number, line in enumerate(text.split("\n"), 1):
        line = line.strip()
        if line.startswith("["):
            header = line.partition("]")[0].strip("[ \t\"'")
            inside = header == "design"
            if inside:
                designs.append({"": number})
            elif header in ("design.refs", "design.picks") and designs:
                designs[-1][header.removeprefix("design.")] = number
        elif inside and (key := re.match(r"[\"']?([\w-]+)", line)):
            designs[-1].setdefault(key[1], number)
    return designs


def read_entry(path: str | None, flags: Mapping[str, object]) -> Entry:
    """The one design of a file; of several, the one whose driver the flags name."""
    if path is None:
        return Entry({})
    entries = read_entries(path)
    with located("--ref"):
        driver = read_refs(flags.get("refs", {})).get("driver") if len(entries) > 1 else None
    return pick(entries, driver, files.display_name(path), "--ref driver=U1")


def pick(entries: Sequence[Entry], driver: str | None, file: str, example: str) -> Entry:
    """Return the design with this `refs.driver`, or else the only one. `example` shows how."""
    chosen = [entry for entry in entries if not driver or _driver(entry) == driver.upper()]
    if len(chosen) == 1:
        return chosen[0]
    if len(entries) == 1:
        raise InputError(f"its one design does not have {quoted(driver)} as refs.driver", file)
    raise InputError(
        f"there are {len(entries)} designs, and this command takes one; "
        f"pick it by its refs.driver, as in {example}",
        file,
    )


def _driver(entry: Entry) -> str:
    with located(entry.where("refs")):
        return read_refs(entry.values.get("refs", {})).get("driver", "").upper()


def read_keys(
    entry: Entry, flags: Mapping[str, object], part: Part | None = None
) -> dict[str, object]:
    """Every key but `part`, read, with the flags laid over the file's.

    What is plausible depends on the part, which by default is the one that they name.
    """
    part = part or _part_if_found(entry, flags)
    from_file = _read_all(_from_working_folder(entry), entry.where, part)
    from_flags = _read_all(flags, flag, part)
    with_paths(from_flags, files.protect)
    keys = without_replaced(from_file, from_flags)
    for name, value in from_flags.items():
        before = keys.get(name)
        if isinstance(value, dict) and isinstance(before, dict):
            value = before | value
        elif name == "ignore" and isinstance(value, tuple) and isinstance(before, tuple):
            value = tuple(dict.fromkeys(before + value))
        keys[name] = value
    return keys


def _part_if_found(entry: Entry, flags: Mapping[str, object]) -> Part | None:
    try:
        return find_part(entry, flags)[0]
    except InputError:  # a caller that needs the part reports this, after any misspelt key
        return None


def without_replaced(old: Mapping[str, object], new: Mapping[str, object]) -> dict[str, object]:
    """`old` without the keys that belong to a value which `new` replaces."""
    stale = {other for name in new for other in KEYS[name].hidden_by}
    changed = (name for name in new if name in old and old[name] != new[name])
    stale |= {other for name in changed for other in KEYS[name].replaces}
    if new.get("method") in STEADY_METHODS:
        stale.add("pwm")
    return _without_stale_picks(old, new, stale)


def _without_stale_picks(
    old: Mapping[str, object], new: Mapping[str, object], stale: set[str]
) -> dict[str, object]:
    """Return `old` without the `stale` keys, and without the picks that `new` outdates.

    A pick goes when one of its keys changes, and its keys go when its value or number does.
    """
    picks, fresh = (Design.picks.read(keys.get("picks", {})) for keys in (old, new))
    changed = stale | {name for name in new if name not in old or old[name] != new[name]}
    for role, keys in PICKED_KEYS.items():
        is_repicked = role in fresh and fresh[role] != picks.get(role)
        if is_repicked or (role in picks and keys[0] in changed):
            stale = stale | set(keys)
        if not changed.isdisjoint(keys):
            picks.pop(role, None)
    if "method" in new and new["method"] != "logic":
        picks.pop("switch", None)
    kept = {name: value for name, value in old.items() if name not in (*stale, "picks")}
    return kept | ({"picks": picks} if picks else {})


def _read_all(
    values: Mapping[str, object], where: Callable[[str], str | None], part: Part | None
) -> dict[str, object]:
    given = {}
    for name, raw in values.items():
        if name == "part":
            continue
        if name not in KEYS:
            place = (where(name) or "").removesuffix(name).removesuffix(": ")
            raise InputError(unknown("key", name, ("part", *KEYS)), place)
        with located(where(name)):
            given[name] = KEYS[name].kind_for(part).read(raw)
    return given


def build(entry: Entry, flags: Mapping[str, object]) -> Design:
    given = read_keys(entry, flags)
    part, part_name = find_part(entry, flags)
    design = Design(part, given, part_name, entry.origin)
    check_keys(design, lambda key: flag(key) if key in flags else entry.where(key))
    return design.in_package(part.package_of(str(flags.get("part", entry.values.get("part")))))


def load(path: str | None, flags: Mapping[str, object]) -> Design:
    return build(read_entry(path, flags), flags)


def find_part(entry: Entry, flags: Mapping[str, object]) -> tuple[Part, str | None]:
    raw = flags.get("part", _from_working_folder(entry).get("part"))
    with located("--part" if "part" in flags else entry.where("" if raw is None else "part")):
        if raw is None:
            how = "add a part key" if entry.origin else "give --part"
            raise InputError(f"no part is named; {how}: {listed(catalogue.names())}")
        if not isinstance(raw, str | Path):
            raise InputError(f"{quoted(raw)} is not a part's name; write it in quotes")
        name = str(raw).strip()
        return catalogue.find(name), name if catalogue.is_path(name) else None


def with_paths(values: Mapping[str, object], change: Callable[[str], str]) -> dict[str, object]:
    """Return a `[design]` table with `change` applied to each path in it.

    That is a part file, and the value of any key whose form is `path` or `paths`.
    """

    def changed(key: str, value: object) -> object:
        if isinstance(value, list | tuple) and key in KEYS and KEYS[key].kind.form == "paths":
            return [changed(key, item) if isinstance(item, str) else item for item in value]
        if not (isinstance(value, str) and _is_path(key, value.strip())):
            return value
        path = change(value.strip())
        return path if _is_path(key, path) else f"./{path}"

    return {key: changed(key, value) for key, value in values.items()}


def _is_path(key: str, text: str) -> bool:
    """Whether the key reads this text as a file's name, and not as a word such as a colour."""
    if key == "part":
        return catalogue.is_path(text)
    if key not in KEYS or KEYS[key].kind.form not in ("path", "paths"):
        return False
    return text.lower() not in ("", files.STDIN, *KEYS[key].metavar.split("|"))


def _from_working_folder(entry: Entry) -> Mapping[str, object]:
    """Return the entry's keys, with paths that open from the working folder."""
    if entry.origin is None:
        return entry.values
    return with_paths(entry.values, partial(_beside, entry.origin.file))


def _beside(design_file: str, name: str) -> str:
    """Return a design's path from the design file's folder, or else from the working one."""
    beside = Path(design_file).parent / name
    try:
        return str(beside) if beside.is_file() else name
    except OSError:  # reading it will give the reason
        return name


def written_for(design: Design, design_file: str) -> dict[str, object]:
    """Return the `[design]` table, with paths that count from the folder of `design_file`."""

    def relative(name: str) -> str:
        if "\0" in name:
            raise InputError("this is not a file name", repr(name))
        path = Path(name)
        if design.origin and not os.access(path, os.F_OK):  # such as a board that is not drawn yet
            path = Path(design.origin.file).parent / path
        # Links are followed, because `..` leaves the folder that a link leads to.
        path = Path(os.path.realpath(path.parent), path.name)
        with suppress(ValueError):  # a path on another drive stays absolute
            path = Path(os.path.relpath(path, os.path.realpath(Path(design_file).parent)))
        return path.as_posix()

    return with_paths(design.written(), relative)
