"""What a file lists, whatever its format, and the board that one build of it makes."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import islice
from typing import TYPE_CHECKING, NamedTuple

from ledcalc.boards import limits
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, Severity

if TYPE_CHECKING:
    from ledcalc.parts.entry import Entry

Texts = tuple[tuple[str, str], ...]  # what each field means (see `fields`), and its text
BOM, EAGLE = "BOM", "Eagle schematic"
UNDER = "under "  # with a heading, this stands for a meaning that is not known


class Pin(NamedTuple):
    number: str
    name: str  # empty where the file has none
    net: str | None
    tie: int = 0  # the footprint's own copper joins the pads that share a number other than 0


class Cell(NamedTuple):
    """A cell of a BOM, or a field of a symbol or a footprint."""

    heading: str
    meaning: str
    text: str
    variant: str = ""  # the only variant that it is for


class Listing(NamedTuple):
    """A footprint, a symbol or a designator in a BOM, with the cells of every variant."""

    ref: str
    line: int
    cells: tuple[Cell, ...]
    pins: tuple[Pin, ...] = ()


class Source(NamedTuple):
    file: str
    format: str
    listings: Sequence[Listing]
    variants: Sequence[str] = ()
    aliases: frozenset[str] = frozenset()  # the names, in lower case, that select the default build
    variables: Mapping[str, str] = {}  # KiCad's text variables
    findings: Sequence[Finding] = ()  # what the reader guessed, or could not read
    refs_in_doubt: bool = False  # they are under a heading such as Name, which has other uses


class Mark(NamedTuple):
    """The cell which says, or may say, that a component is not fitted."""

    cell: Cell
    sure: bool = True


class Component:
    """A component of one build, with its fields and its pins.

    It is a plain class, since a dataclass costs a millisecond of start-up.
    """

    __slots__ = ("entries", "laid", "line", "mark", "pins", "ref", "rival", "texts")

    def __init__(
        self,
        ref: str,
        line: int,
        texts: Texts,
        mark: Mark | None = None,
        pins: tuple[Pin, ...] = (),
    ) -> None:
        self.ref, self.line, self.texts, self.mark, self.pins = ref, line, texts, mark, pins
        self.rival: Component | None = None  # a second listing of the designator that disagrees
        self.laid: Component | None = None  # the footprint whose nets a BOM's row has borrowed
        self.entries: tuple[Entry, ...] = ()  # those of a library that its numbers name

    @property
    def entry(self) -> "Entry | None":
        """The library's entry whose figures it has."""
        return next((entry for entry in self.entries if not entry.fault), None)

    def all(self, *meanings: str) -> list[str]:
        """The texts of the fields with these meanings, in the order of the meanings."""
        return [text for wanted in meanings for meaning, text in self.texts if meaning == wanted]

    def first(self, *meanings: str) -> str:
        for wanted in meanings:
            for meaning, text in self.texts:
                if meaning == wanted:
                    return text
        return ""

    def unknown_cells(self) -> list[tuple[str, str]]:
        """The heading and text of each cell of unknown meaning. A heading may be empty."""
        cells = [(key.removeprefix(UNDER), t) for key, t in self.texts if key.startswith(UNDER)]
        headed = {text for _, text in cells}
        return cells + [("", text) for text in self.all("other") if text not in headed]

    @property
    def fitted(self) -> bool:
        return self.mark is None or not self.mark.sure

    @property
    def value(self) -> str:
        return self.first("value", "comment", "name")

    @property
    def label(self) -> str:
        """What to call it, even if it has no value."""
        return self.first("value", "comment", "name", "mpn", "symbol", "description")


class Board:
    """One build. Every footprint is a component, even if its designator is repeated."""

    def __init__(self, source: Source, components: Iterable[Component], layout: str = "") -> None:
        self.source, self.file, self.format = source, source.file, source.format
        self.layout = layout  # the file whose nets a BOM has borrowed
        self.components = tuple(components)
        self.connected = any(pin.net for component in self.components for pin in component.pins)
        self.has_entries = False  # whether its components were looked up in a library
        self._by_ref: dict[str, list[Component]] = defaultdict(list)
        for component in self.components:
            self._by_ref[component.ref.upper()].append(component)

    def named(self, ref: str) -> list[Component]:
        return self._by_ref.get(ref.upper(), [])

    def finding(
        self, rule: str, severity: Severity, at: Component | None, message: str, source: str = ""
    ) -> Finding:
        return self.place(Finding(rule, severity, message, source or f"the {self.format}"), at)

    def place(self, finding: Finding, at: Component | None) -> Finding:
        line, ref = (at.line, at.ref) if at else (None, None)
        return finding._replace(file=self.file, line=line, ref=ref)


def collect(file: str, format: str, listings: Iterable[Listing]) -> Source:
    found = list(islice(listings, limits.COMPONENTS + 1))
    if len(found) > limits.COMPONENTS:
        message = f"more components than the limit of {limits.COMPONENTS:,}"
        raise InputError(message, f"{file}:{found[-1].line}")
    if not found:
        raise InputError(f"this {format} has no components", file)
    return Source(file, format, found)


def prefer_fitted(components: Sequence[Component]) -> list[Component]:
    """Those that are fitted, or all of them if none is."""
    return [component for component in components if component.fitted] or list(components)
