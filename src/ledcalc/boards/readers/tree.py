"""The tree for both s-expressions and XML, so that KiCad's netlists need only one reader."""

from collections.abc import Iterator

from ledcalc.boards import limits
from ledcalc.errors import InputError


class Node:
    """A list of an s-expression, or an XML element.

    `(tag atom ... (child ...))`. An XML attribute is a child, and XML text is an atom.
    """

    __slots__ = ("atoms", "children", "line", "quoted", "tag")

    def __init__(self, tag: str, line: int) -> None:
        self.tag, self.line = tag, line
        self.atoms: list[str] = []
        self.children: list[Node] = []
        self.quoted = False  # whether the last atom is in quotes

    def all(self, tag: str, *deeper: str) -> Iterator["Node"]:
        """The nodes at the end of a path of tags."""
        for child in self.children:
            if child.tag == tag:
                yield from child.all(*deeper) if deeper else (child,)

    def atom(self, index: int = 0) -> str:
        return self.atoms[index] if -len(self.atoms) <= index < len(self.atoms) else ""

    def get(self, tag: str, default: str = "") -> str:
        """The text of the first child with this tag."""
        return next((child.atom() for child in self.children if child.tag == tag), default)


def check_size(depth: int, entries: int, file: str, line: int) -> None:
    if depth > limits.DEPTH:
        raise InputError(f"nested deeper than the limit of {limits.DEPTH}", f"{file}:{line}")
    if entries > limits.ENTRIES:
        raise InputError(f"more entries than the limit of {limits.ENTRIES:,}", f"{file}:{line}")
