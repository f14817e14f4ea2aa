"""Making users' text safe to print, and writing to streams of any encoding."""

import sys
from contextlib import suppress
from typing import TextIO

_ASCII = {
    "Ω": "Ohm", "µ": "u", "μ": "u", "°": "", "±": "+/-", "×": "x", "≥": ">=", "≤": "<=",
    "→": "->", "←": "<-", "−": "-", "–": "-", "·": "*", "▸": ">",
}  # fmt: skip


def inert(text: str) -> str:
    """`text` with control and format characters spelled out, so that no terminal obeys them."""
    if text.isprintable():
        return text
    import unicodedata

    return "".join(
        character
        if character.isprintable() or unicodedata.category(character) == "Zs"
        else character.encode("unicode_escape").decode()
        for character in text
    )


def encodable(text: str, stream: TextIO) -> str:
    """`text` with whatever the stream cannot encode spelled in ASCII."""
    encoding = stream.encoding or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        spelled = "".join(_ASCII.get(character, character) for character in text)
        return spelled.encode(encoding, "backslashreplace").decode(encoding)
    return text


def write(text: str) -> None:
    """Print text for people, in the stream's own encoding."""
    sys.stdout.write(encodable(text, sys.stdout))
    sys.stdout.flush()


def warn(text: str) -> None:
    """Print text to standard error. If that is closed, the exit status does not change."""
    if sys.stderr is not None:
        with suppress(OSError):
            sys.stderr.write(encodable(text, sys.stderr))
            sys.stderr.flush()


def write_data(text: str) -> None:
    """Print text for programs, in UTF-8 whatever the locale, as TOML and JSON require."""
    sys.stdout.flush()
    data = memoryview(text.encode(errors="replace"))
    while data:  # an unbuffered pipe may take only a part
        data = data[sys.stdout.buffer.write(data) :]
    sys.stdout.buffer.flush()
