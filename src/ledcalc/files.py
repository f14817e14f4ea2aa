"""Reading, decoding and writing files, with every failure turned into an InputError."""

import codecs
import io
import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO

from ledcalc.errors import InputError, file_error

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


class _Run:
    """The files that one command has read, and those that it is about to write."""

    def __init__(self) -> None:
        self.inputs: list[tuple[str, os.stat_result]] = []
        self.outputs: list[tuple[str, bytes]] = []


class _Thread(threading.local):
    run: _Run | None = None  # None outside `protecting_inputs`


_thread = _Thread()


@contextmanager
def protecting_inputs() -> Iterator[None]:
    """Hold back the block's output files until its end, and refuse any that is an input too."""
    outer, _thread.run = _thread.run, _Run()
    try:
        yield
        save_outputs()
    finally:
        _thread.run = outer


def save_outputs() -> None:
    """Write the files that are held back. Call this before printing, since it can refuse them."""
    if (run := _thread.run) and run.outputs:
        from ledcalc.saving import save

        outputs, run.outputs = run.outputs, []
        save(outputs, run.inputs)


def protect(path: str) -> str:
    """Count a file as an input, although the command may not open it. Return its path."""
    if run := _thread.run:
        with suppress(OSError, ValueError):  # there is no such file to lose
            run.inputs.append((path, Path(path).stat()))
    return path


def _note_input(path: str, stream: BinaryIO) -> None:
    if run := _thread.run:
        with suppress(io.UnsupportedOperation):  # a stream in memory
            run.inputs.append((display_name(path), os.fstat(stream.fileno())))


@contextmanager
def opened(path: str) -> Iterator[BinaryIO]:
    """Open a file, or standard input for `-`, to read bytes."""
    if "\0" in path or not path:
        raise InputError("this is not a file name", repr(path))
    try:
        if path != STDIN:
            with Path(path).open("rb") as stream:
                _note_input(path, stream)
                yield stream
        elif sys.stdin is None or sys.stdin.isatty():
            raise InputError("nothing is piped in; name a file instead of '-'", "<stdin>")
        else:
            _note_input(path, sys.stdin.buffer)
            yield sys.stdin.buffer
    except OSError as error:
        raise file_error("read", display_name(path), error) from None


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
    """The encoding that a byte-order mark, or the zero bytes of UTF-16 without one, show."""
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
    """The code page in which the most electrical symbols appear. In a tie, the first one wins.

    A general detector needs running text, and a BOM may have only one or two Ω signs.
    """
    import re

    def signs(encoding: str) -> int:
        return len(re.findall(_SIGNS, data[:MEGABYTE].decode(encoding, "replace")))

    return max(_CODE_PAGES, key=signs)


@contextmanager
def writing(path: str | Path) -> Iterator[BinaryIO]:
    """Yield a stream whose bytes replace `path` only once all of them are written."""
    if "\0" in str(path) or str(path) in ("", STDIN):
        raise InputError("name a file to write", repr(str(path)))
    stream = io.BytesIO()
    yield stream
    with nullcontext() if _thread.run else protecting_inputs():
        assert _thread.run
        _thread.run.outputs.append((str(path), stream.getvalue()))


def write_text(path: str | Path, text: str) -> None:
    with writing(path) as stream:
        stream.write(text.encode(errors="backslashreplace"))
