"""Printing styled lines through rich, which knows how to colour an old Windows console."""

from collections.abc import Iterable

from rich.console import Console
from rich.segment import Segment, Segments
from rich.text import Text

Styled = list[Segment]  # one line


class _Console(Console):
    def on_broken_pipe(self) -> None:
        raise BrokenPipeError  # rich would exit with 1, the status of a failed design


def open_console(stderr: bool = False) -> Console:
    console = _Console(stderr=stderr, highlight=False, markup=False, emoji=False)
    console.width = max(min(console.width, 100), 30)
    return console


def print_lines(console: Console, lines: Iterable[Styled]) -> None:
    """Print lines without wrapping or cropping them, and without trailing spaces."""
    segments = []
    for line in lines:
        while line and not line[-1].text.strip():
            line = line[:-1]
        if line:
            segments += [*line[:-1], Segment(line[-1].text.rstrip(), line[-1].style)]
        segments.append(Segment.line())
    console.print(Segments(segments), crop=False, end="")


def print_picture(picture: str, to_stderr: bool) -> None:
    """Print a plot whose colours are escape codes."""
    console = open_console(to_stderr)
    lines = (list(Text.from_ansi(line).render(console)) for line in picture.splitlines())
    try:
        print_lines(console, lines)
    except OSError:
        if not to_stderr:  # as in `text.warn`, a closed standard error does not change the status
            raise
