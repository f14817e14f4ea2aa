"""Reading, decoding and writing files, with every failure turned into an InputError."""

import codecs
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from ledcalc.errors import InputError

STDIN = "-"
MEGABYTE = 1_000_000

# UTF-32 comes first, because its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# UTF-8 is here for a file with one stray byte.
_CODE_PAGES = (
    "cp1252",
    "utf-8",
    "mac-roman",
    "gb18030",
    "cp950",
    "cp932",
    "cp949",
    "cp1251",
    "cp1253",
)
# Mac Roman's Ω is the ½ of Windows, which is otherwise a power rating.
_SIGNS = (
    r"[0-9] ?(?:[kKmM]?[Ω\u2126](?! ?[wW])|[µμ][FfHh]|[кМ]?Ом|мк[ФГ])|(?<![^\0-~])±\d"
    r"|位[号號]|[数數]量|封[装裝]|部品|[Оо]бозначение"
)


def display_name(path: str) -> str:
    return "<stdin>" if path == STDIN else path


def _failure(action: str, path: str, error: Exception) -> InputError:
    if isinstance(error, IsADirectoryError):
        return InputError("this is a folder; name a file", path)
    reason = getattr(error, "strerror", None) or str(error)
    return InputError(f"cannot {action}: {reason.lower()}", display_name(path))


@contextmanager
def opened(path: str) -> Iterator[BinaryIO]:
    """A file, or standard input for `-`, open to read bytes."""
    if "\0" in path or not path:
        raise InputError("this is not a file name", repr(path))
    try:
        if path != STDIN:
            with Path(path).open("rb") as stream:
                yield stream
        elif sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped in; name a file instead of '-'", "<stdin>")
        else:
            yield sys.stdin.buffer
    except OSError as error:
        raise _failure("read", path, error) from None


def check_size(data: bytes, limit: int, name: str) -> None:
    if len(data) > limit:
        raise InputError(f"larger than the limit of {limit / MEGABYTE:g} MB", name)


def read_bytes(path: str, limit: int) -> bytes:
    """The whole of a file that is neither empty nor over `limit` bytes."""
    with opened(path) as stream:
        data = stream.read(limit + 1)
    check_size(data, limit, display_name(path))
    if not data or data.isspace():
        hint = "; did the command before it fail?" if path == STDIN else ""
        raise InputError(f"the input is empty{hint}", display_name(path))
    return data


def unicode_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of bare UTF-16, give away."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    even, odd = head[0:200:2], head[1:200:2]
    if odd.count(0) > len(odd) / 2 and even.count(0) < len(even) / 4:
        return "utf-16-le"
    if even.count(0) > len(even) / 2 and odd.count(0) < len(odd) / 4:
        return "utf-16-be"
    return None


def decode(data: bytes, name: str) -> str:
    """Text from bytes in any usual encoding, with line ends made `\\n`."""
    encoding = unicode_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"broken {encoding} text at byte {error.start}", name) from None
        text = data.decode(_legacy_encoding(data), errors="replace")
    if "\0" in text:
        raise InputError("this is not a text file", name)
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _legacy_encoding(data: bytes) -> str:
    """The code page in which most of a BOM's signs appear; the first, if none does better.

    A general detector needs running text, and a BOM may have only an Ω or two to go by.
    """
    import re

    def signs(encoding: str) -> int:
        return len(re.findall(_SIGNS, data[:MEGABYTE].decode(encoding, "replace")))

    return max(_CODE_PAGES, key=signs)


@contextmanager
def writing(path: str | Path) -> Iterator[BinaryIO]:
    """A stream whose bytes replace `path` only once all of them are written."""
    if "\0" in str(path) or str(path) in ("", STDIN):
        raise InputError("name a file to write", repr(str(path)))
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A device or a pipe cannot be replaced; a folder fails here with its own error.
            with Path(path).open("wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".ledcalc-{os.getpid()}-{target.name[:100]}")
        try:
            with draft.open("wb") as stream:
                yield stream
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise _failure("write", str(path), error) from None


def write_text(path: str | Path, text: str) -> None:
    with writing(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))
