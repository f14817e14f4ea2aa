"""A capture file: its kind, which its content decides, and its text in blocks of whole lines."""

import io
import os
import re
import stat
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, Literal, NamedTuple

from ledcalc import files
from ledcalc.errors import InputError

MAX_BYTES = 250 * files.MEGABYTE
MAX_LINE = 1_000_000  # characters
_BLOCK = 1 << 19
_HEAD = 1 << 16

Kind = Literal["sr", "vcd", "program", "csv"]

_NOT_READ = {
    b"<SALEAE>": "this is Saleae's binary export; export the raw data as CSV",
    b"\x1f\x8b": "this file is compressed with gzip; unpack it first",
    b"{": "this looks like JSON; give the TOML of the program command (--toml)",
}


class Block(NamedTuple):
    text: str
    line: int  # of its start


class Source(NamedTuple):
    """An open capture file that can be read more than once."""

    name: str
    stream: BinaryIO
    size: int

    def fail(self, message: str, line: int | None = None) -> InputError:
        return InputError(message, f"{self.name}:{line}" if line else self.name)

    def head(self) -> bytes:
        self.stream.seek(0)
        return self.stream.read(_HEAD)

    def kind(self) -> Kind:
        """Return the reader that the file's first bytes call for."""
        head = self.head()
        if re.match(rb"PK[\x01-\x08]", head):
            return "sr"
        for mark, message in _NOT_READ.items():
            if head.startswith(mark):
                raise self.fail(message)
        text = head.decode(files.unicode_encoding(head) or "utf-8", "replace").replace("\r", "\n")
        if not text.strip() and self.size <= _HEAD:
            hint = "; did the command before it fail?" if self.name == "<stdin>" else ""
            raise self.fail(f"the input is empty{hint}")
        if re.search(r"(?m)^[ \t]*+\$(date|version|comment|timescale|scope|var)(?!\S)", text):
            return "vcd"
        toml = r"(?m)^[ \t]*+(\[\[?[ \t]*+(design|program)\b|schema[ \t]*+=)"
        return "program" if re.search(toml, text) else "csv"

    def blocks(self) -> Iterator[Block]:
        """Yield the text in whole lines that end in `\\n`; the file's last may lack it."""
        encoding, line = files.unicode_encoding(self.head()), 1
        self.stream.seek(0)
        errors = "strict" if encoding else "surrogateescape"
        reader = io.TextIOWrapper(self.stream, encoding or "utf-8", errors)
        try:
            while text := reader.read(_BLOCK):
                rest = reader.readline(MAX_LINE)
                if len(rest) == MAX_LINE:
                    message = f"a line is over the limit of {MAX_LINE:,} characters"
                    raise self.fail(message, line + text.count("\n"))
                text += rest
                if "\0" in text:
                    raise self.fail("ledcalc cannot read this kind of file; give VCD, .sr or CSV")
                if not encoding and not text.isascii():
                    text = files.decode(text.encode(errors=errors), self.name)
                yield Block(text, line)
                line += text.count("\n")
        except UnicodeError:
            raise self.fail(f"broken {encoding} text; is the file cut short?") from None
        finally:
            if not self.stream.closed:
                reader.detach()


@contextmanager
def opened(path: str) -> Iterator[Source]:
    """Open a file or standard input, and refuse one that is over the size limit."""
    name = files.display_name(path)
    with files.opened(path) as stream:
        if path != files.STDIN and stat.S_ISREG((status := os.fstat(stream.fileno())).st_mode):
            yield _within_limit(Source(name, stream, status.st_size))
            return
        from tempfile import TemporaryFile

        # A pipe can be read only once, and a zip is read from its end.
        with TemporaryFile() as copy:
            while copy.tell() <= MAX_BYTES and (data := stream.read(_BLOCK)):
                copy.write(data)
            yield _within_limit(Source(name, copy, copy.tell()))


def _within_limit(source: Source) -> Source:
    if source.size > MAX_BYTES:
        raise source.fail(
            f"larger than the limit of {MAX_BYTES / files.MEGABYTE:g} MB; "
            "export a shorter time, or only the enable pin"
        )
    return source
