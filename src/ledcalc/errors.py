"""The one exception that bad input raises, and the wording that its messages share."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

_QUOTED_LENGTH = 60


class InputError(ValueError):
    """Input that ledcalc cannot use. The text gives the place, the cause and the remedy."""

    def __init__(self, message: str, place: str | None = None) -> None:
        super().__init__(f"{place}: {message}" if place else message)
        self.message = message
        self.place = place


@contextmanager
def located(place: str | None) -> Iterator[None]:
    """Give `place` to an InputError from the block that has no place of its own."""
    try:
        yield
    except InputError as error:
        if error.place:
            raise
        raise InputError(error.message, place) from None


def quoted(value: object) -> str:
    """A user's value for a message: quoted, and cut short so that it cannot flood the screen."""
    try:
        text = str(value)
    except (ValueError, RecursionError):  # an integer or a nest too large to print
        text = "..."
    return f"'{text[:_QUOTED_LENGTH]}...'" if len(text) > _QUOTED_LENGTH else f"'{text}'"


def listed(words: Iterable[str], last: str = "or") -> str:
    """`a, b or c`."""
    *head, tail = words
    return f"{', '.join(head)} {last} {tail}" if head else tail


def unknown(what: str, word: object, known: Iterable[str]) -> str:
    """The message for a name that is not one of `known`, with the nearest one."""
    from difflib import get_close_matches

    names = {name.lower(): name for name in known}
    nearest = get_close_matches(quoted(word)[1:-1].lower(), names, n=1)
    if nearest:
        return f"unknown {what} {quoted(word)}; did you mean '{names[nearest[0]]}'?"
    return f"unknown {what} {quoted(word)}; use {listed(names.values())}"
