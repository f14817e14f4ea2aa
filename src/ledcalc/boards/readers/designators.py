"""A BOM's cell of designators: `R1, R2`, `D1-D2 D5-D15`, `C3..5`, `R7 (DNP)`."""

import re

from ledcalc.boards import limits
from ledcalc.boards.components.names import split
from ledcalc.errors import InputError, quoted

_USUAL = re.compile(r"[A-Za-z]{1,8}[$_-]?[0-9]{1,9}[\w+-]{0,12}")
_DASH = r"(?:[-–—~…]|\.\.\.?)"
_RANGE = rf"(?ai)(.*?[^\d.~-])(\d+){_DASH}(\1)?(\d+)"
_LOOSE_DASH = rf"(?i)(?<=\d) ?(?:{_DASH}| to | thru ) ?(?=[a-z]{{0,8}}\d)"
_MAX_LENGTH = 80


def is_usual(word: str) -> bool:
    """Letters and then a number. Eagle also allows such names as INDUCTOR and VCC-CLIP."""
    return bool(_USUAL.match(word) or _USUAL.match(split(word[:_MAX_LENGTH]).base))


def words(cell: str) -> list[str]:
    if cell.isalnum():
        return [cell]
    if all(map(str.isalnum, names := cell.replace(",", " ").split())) and not {"to", "thru"} & set(
        map(str.lower, names)
    ):
        return names  # a plain list, for which the slow patterns need not be compiled
    joined = re.sub(_LOOSE_DASH, "-", " ".join(cell.replace("\u200b", "").split()))
    return [word for word in re.split(r"[\s,;，、|]+|(?<=\d)/(?=[A-Za-z]+\d)", joined) if word]


def expand(names: list[str], quantity: int | None) -> list[str]:
    """Expand the ranges. `U1-2` may also be a single name, and the quantity decides."""
    refs: list[str] = []
    for word in names:
        if len(word) > _MAX_LENGTH:
            raise InputError(f"{quoted(word)} is over the limit of {_MAX_LENGTH} characters")
        span = re.fullmatch(_RANGE, word) if "-" in word else None
        if span and not span[3] and (quantity == len(names) or int(span[4]) <= int(span[2])):
            span = None
        if span is None:
            refs.append(word)
            continue
        first, last = int(span[2]), int(span[4])
        if last < first:
            raise InputError(f"the range {quoted(word)} runs backwards")
        if last - first >= limits.RANGE:
            raise InputError(
                f"the range {quoted(word)} is over the limit of {limits.RANGE:,} parts"
            )
        refs += (f"{span[1]}{number:0{len(span[2])}}" for number in range(first, last + 1))
        if len(refs) > limits.COMPONENTS:
            break  # the file is then refused as too large
    return refs
