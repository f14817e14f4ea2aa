"""A board as every reader gives it, whatever the file's format."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from ledcalc.boards import limits
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, Severity

Texts = tuple[tuple[str, str], ...]  # what each field means (see `fields`), and its text


class Pin(NamedTuple):
    number: str
    name: str  # empty where the file has none
    net: str | None


@dataclass(eq=False, slots=True)
class Component:
    ref: str
    line: int
    texts: Texts
    fitted: bool = True
    pins: tuple[Pin, ...] = ()
    rival: "Component | None" = None  # a second listing of the designator that disagrees

    def all(self, *meanings: str) -> list[str]:
        """The texts of the fields with these meanings, in the order of the meanings."""
        return [text for wanted in meanings for meaning, text in self.texts if meaning == wanted]

    def first(self, *meanings: str) -> str:
        found = self.all(*meanings)
        return found[0] if found else ""

    @property
    def value(self) -> str:
        return self.first("value", "comment", "name")

    @property
    def label(self) -> str:
        """What to call it, even if it has no value."""
        return self.first("value", "comment", "name", "mpn", "symbol", "description")


class Board(NamedTuple):
    file: str
    format: str
    components: Mapping[str, Component]  # by designator, in upper case
    twins: tuple[Component, ...] = ()  # footprints that repeat a designator on other nets

    @property
    def connected(self) -> bool:
        return any(pin.net for one in self.components.values() for pin in one.pins)

    def get(self, ref: str) -> Component | None:
        return self.components.get(ref.upper())

    def finding(
        self, rule: str, severity: Severity, at: Component | None, message: str, source: str = ""
    ) -> Finding:
        return self.place(Finding(rule, severity, message, source or f"the {self.format}"), at)

    def place(self, finding: Finding, at: Component | None) -> Finding:
        line, ref = (at.line, at.ref) if at else (None, None)
        return finding._replace(file=self.file, line=line, ref=ref)


def assemble(file: str, format: str, listed: Iterable[Component]) -> Board:
    """The board with one component per designator, however often the file lists it."""
    components: dict[str, Component] = {}
    twins = []
    for count, one in enumerate(listed, 1):
        if count > limits.COMPONENTS:
            message = f"more components than the limit of {limits.COMPONENTS:,}"
            raise InputError(message, f"{file}:{one.line}")
        key = one.ref.upper()
        first = components.setdefault(key, one)
        if first is one:
            continue
        if {pin.net for pin in one.pins} != {pin.net for pin in first.pins}:
            twins.append(one)
        else:
            components[key] = _merged(first, one)
    if not components:
        raise InputError(f"this {format} has no components", file)
    return Board(file, format, components, tuple(twins))


def _merged(first: Component, second: Component) -> Component:
    def said(one: Component) -> tuple[str, ...]:
        return tuple("".join(text.lower().split()) for text in (one.value, one.first("mpn")))

    (value, number), (other_value, other_number) = said(first), said(second)
    # Two part numbers under one value are second sources, and both are kept.
    differ = value != other_value if value and other_value else False
    if not (value or other_value) and number and other_number:
        differ = number != other_number
    if differ or first.fitted != second.fitted:
        kept, other = (first, second) if first.fitted >= second.fitted else (second, first)
        return replace(kept, rival=kept.rival or replace(other, rival=None))
    return replace(first, texts=tuple(dict.fromkeys(first.texts + second.texts))[:200])
