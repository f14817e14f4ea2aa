"""Finding a part by its name, an order code, or the path of a user's part file."""

import re
from functools import cache
from pathlib import Path

from ledcalc import files
from ledcalc.errors import InputError, quoted, unknown
from ledcalc.parts.reader import read_part
from ledcalc.parts.records import Part

FOLDER = Path(__file__).parent
MAX_BYTES = files.MEGABYTE


@cache
def names() -> tuple[str, ...]:
    return tuple(sorted(path.stem for path in FOLDER.iterdir() if path.suffix == ".toml"))


@cache
def built_in(name: str) -> Part:
    return read_part((FOLDER / f"{name}.toml").read_text("utf-8"), f"{name}.toml")


def all_parts() -> list[Part]:
    return [built_in(name) for name in names()]


def is_path(text: str) -> bool:
    return text.lower().endswith(".toml") or "/" in text or "\\" in text


def answers_to(part: Part, text: str) -> bool:
    """Whether `text` is the part's name or an order code, whatever its packing suffix."""
    # Linear Technology writes its packing after a #, as in #TRPBF.
    stem, _, packing = re.sub(r"\s|#[A-Z]*$", "", text.upper()).partition("-")
    if stem == part.name.upper() and not packing:
        return True
    stems = (code.upper().partition("-")[0] for code in part.order_codes)
    return stem in stems and packing.removeprefix("G").removeprefix("T") in ("", *"123456789")


def find(text: str) -> Part:
    """Return the part that a name, an order code or the path of a part file gives."""
    text = text.strip()
    if is_path(text):
        return read_part(files.decode(files.read_bytes(text, MAX_BYTES), text), text)
    if text.lower() in names():
        return built_in(text.lower())
    for part in all_parts():
        if answers_to(part, text):
            return part
    for part in all_parts():
        # An equivalent that has a part file of its own is suggested under its own name.
        others = tuple(name for name in part.equivalents if name.lower() not in names())
        if text.upper().startswith(others):
            raise InputError(
                f"{quoted(text)} is another chip; to use the {part.name}'s figures for it, "
                f"write '{part.name.lower()}'"
            )
    raise InputError(unknown("part", text, names()))
