"""A BOM's cell of designators: `R1, R2`, `D1-D2 D5-D15`, `C3..5`, `C1C5`, `RS 1 RS 2`."""

import re
from collections.abc import Iterator

from ledcalc.boards import limits
from ledcalc.boards.components.names import split
from ledcalc.errors import InputError, quoted

_USUAL = re.compile(r"[A-Za-z]{1,8}[$_-]?[0-9]{1,9}[\w+-]{0,12}")
_PLAIN = re.compile(r"(?:[A-Z]{1,8}[0-9]{1,9}(?:[, ]+|$))*+")  # most cells, which need no more work
_DASH = r"(?:[-–—~…]|\.\.\.?)"
_RANGE = rf"(?ai)(.*?[^\d.~-])(\d+){_DASH}(\1)?(\d+)"
_LOOSE_DASH = rf"(?i)(?<=\d) ?(?:{_DASH}| to | thru ) ?(?=[a-z]{{0,8}}\d)"
_NUMBERS = r"[0-9]{1,5}(?:-[0-9]{1,5})?"
_MAX_LENGTH = 80


def is_usual(word: str) -> bool:
    """Whether a word is letters and then a number, unlike Eagle's INDUCTOR or VCC-CLIP."""
    return bool(_USUAL.match(word) or _USUAL.match(split(word[:_MAX_LENGTH]).base))


def are_usual(names: list[str]) -> bool:
    """Whether at least half of the names are usual."""
    if len(names) == 1:  # as in most rows of a long BOM
        return is_usual(names[0])
    return 2 * sum(map(is_usual, names)) >= max(len(names), 1)


def read(cell: str, quantity: int | None) -> list[str]:
    """Return the designators in a cell: its reading that has the quantity, else the likeliest.

    A cell without usual designators gives none, unless the quantity or commas show it is a list.
    """
    if _PLAIN.fullmatch(cell):
        return cell.replace(",", " ").split()
    names = words(cell)
    readings = list(_readings(names, quantity))
    if not are_usual(readings[0]):
        return _odd_names(cell, names, quantity)
    expanded = [expand(reading, quantity) for reading in readings if _within_length(reading)]
    counted = (refs for refs in expanded if len(refs) == quantity)
    return next(counted, None) or expand(readings[0], quantity)


def _odd_names(cell: str, names: list[str], quantity: int | None) -> list[str]:
    """Return names such as ICSP, 1 or LED RED, which Eagle allows. A footer is also a few words."""
    items = [item for part in re.split("[,;]", cell) if (item := " ".join(part.split()))]
    lists = [odd for odd in (names, items) if all(map(_may_be_name, odd))]
    is_list = "," in cell or (len(names) == 1 and not cell.isdigit())
    likely = names if is_list and items == names and names in lists else []
    return next((odd for odd in lists if len(odd) == quantity), likely)


def _within_length(names: list[str]) -> bool:
    return all(len(name) <= _MAX_LENGTH for name in names)


def _may_be_name(word: str) -> bool:
    return len(word) <= _MAX_LENGTH and any(map(str.isalnum, word)) and word.upper() != "N/A"


def _readings(names: list[str], quantity: int | None) -> Iterator[list[str]]:
    """Yield the ways to read a cell's words as designators and ranges, the likeliest first."""
    spelled: list[str] = []
    for word in names:
        before = spelled[-1] if spelled else ""
        if not re.fullmatch(_NUMBERS, word):
            spelled += [] if word in ("and", "&") else [word]
        elif re.fullmatch("[A-Za-z]{1,8}" if quantity else "[A-Z]{1,4}", before):  # RS 1
            spelled[-1] += word
        else:  # the 2 of `R1, 2`
            start = re.match(r"[A-Za-z]{1,8}(?=\d)", before)
            spelled.append(start[0] + word if start else word)
    yield [part for word in spelled for part in _apart(word, mixed=False)]
    if quantity and not any(re.fullmatch(_NUMBERS, word) for word in spelled):
        yield spelled
        yield [part for word in spelled for part in _apart(word, mixed=True)]


def _apart(word: str, mixed: bool) -> list[str]:
    """Split `C1C5`. With `mixed` also `R1C5`, which may be one name, as in a matrix of keys."""
    parts = re.split(r"(?<=\d)(?=[A-Za-z])", word)
    starts = {re.split(r"\d", part)[0] for part in parts}
    return parts if all(map(is_usual, parts)) and (mixed or len(starts) == 1) else [word]


def words(cell: str) -> list[str]:
    if cell.isalnum():
        return [cell]
    names = cell.replace(",", " ").split()
    if all(map(str.isalnum, names)) and {"to", "thru"}.isdisjoint(map(str.lower, names)):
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
