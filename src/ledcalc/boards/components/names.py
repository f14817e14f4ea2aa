"""A designator's parts. Panels, sheets and channels add text before or after the usual name."""

import re
from functools import lru_cache
from typing import NamedTuple

# Of several words that could be the name, the first in this list is taken: `U1_R5` is R5.
_LIKELIEST = ("R", "C", "L", "D", "LED", "U", "IC", "Q", "J", "JP", "FB", "TP")
_WORD = re.compile(r"(?:(?<![A-Za-z])[A-Za-z][a-z]*|[A-Z]+)\$?\d+")
_LETTERS = re.compile(r"[A-Za-z]+\$?")


class Name(NamedTuple):
    before: str
    base: str  # the R1 of `Board_0-R1`, `rR1` or `R1_1`
    after: str

    @property
    def added(self) -> tuple[str, str]:
        return self.before, self.after

    def sibling(self, base: str) -> str:
        """The designator of another component of the same copy."""
        return f"{self.before}{base}{self.after}"


@lru_cache(maxsize=4096)
def split(ref: str) -> Name:
    words = list(_WORD.finditer(ref, ref.rfind(":") + 1))
    # In `R_LED1` and `LED_R1`, the first letters are the designator's own.
    if not words or re.match(r"(?:[RCLD]|LED)[_-]", ref):
        return Name("", ref, "")

    def rank(word: re.Match[str]) -> int:
        own = word[0].rstrip("0123456789").upper()
        return _LIKELIEST.index(own) if own in _LIKELIEST else len(_LIKELIEST)

    word = min(words, key=rank)
    return Name(ref[: word.start()], word[0], ref[word.end() :])


def is_plain(ref: str) -> bool:
    """Whether it is only capitals and a number. This is far quicker than `split`."""
    start = ref.rstrip("0123456789")
    return start.isalpha() and start.isupper()


def letters(ref: str) -> str:
    """Return a designator's letters: the R of `R5`, `1R5`, `Board_0-R5` or `MODULE:R5`."""
    if is_plain(ref):
        return ref.rstrip("0123456789")
    found = _LETTERS.search(split(ref).base.rpartition(":")[2])
    return found[0].upper() if found else ""
