"""Recognising a driver by its name or an order code, in any field."""

import re
import tomllib
from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from ledcalc.boards import limits
from ledcalc.boards.components.fields import is_remark
from ledcalc.boards.components.kinds import kind_of
from ledcalc.boards.components.names import letters
from ledcalc.boards.records import Board, Component
from ledcalc.errors import InputError
from ledcalc.parts import catalogue
from ledcalc.parts.records import Part

_NAMING = ("mpn", "value", "comment", "name")  # what is ordered comes first
_CHIP = re.compile(r"(?<![A-Z0-9])[A-Z]{2,5}\d{3,}")
_ORDER_CODE = r"[A-Z]{2,5}[1-9]\d{2,}[A-Z]"  # a house number seldom has the package's letters
_NAME_KEYS = r"(?m)^(?:name|order_codes|equivalents) *= *(?:\[[^]]*]|.*)"
_LEAST_PINS = 4
_Aliases = tuple[Sequence[str], Sequence[str]]


class Driver(NamedTuple):
    component: Component
    part: Part
    name: str  # of the chip on the board: the part's own, or an equivalent's
    conflict: str = ""  # a text of the same component that names another chip
    doubt: str = ""  # a part number that may be another chip's


@cache
def _built_in() -> dict[str, _Aliases]:
    """Each built-in part's own names and its equivalents', from only those keys of its file.

    Reading every part whole would take longer than reading most BOMs.
    """
    found: dict[str, _Aliases] = {}
    for stem in catalogue.names():
        text = (catalogue.FOLDER / f"{stem}.toml").read_text("utf-8").partition("\n[")[0]
        head = tomllib.loads("\n".join(re.findall(_NAME_KEYS, text)))
        found[stem] = [head["name"], *head.get("order_codes", ())], head.get("equivalents", [])
    return found


def known_names(parts: Sequence[Part] = ()) -> list[str]:
    """The names of the designs' own `parts`, and then those of the built-in ones."""
    names = (name for own, others in _built_in().values() for name in (own[0], *others))
    return list(dict.fromkeys([*(n for p in parts for n in (p.name, *p.equivalents)), *names]))


def _maker(name: str) -> str:
    """The letters that a maker's chips start with."""
    return re.split(r"[^A-Z]", name.upper())[0]


class Names:
    """The names of the built-in parts and of a user's. CAT32TDI is a CAT32; CAT3200 is not."""

    def __init__(self, parts: Sequence[Part]) -> None:
        # A built-in part is kept as its file's name, and is loaded only when it is found.
        self.known: dict[str, tuple[Part | str, str]] = {}
        self._add([*_built_in().items()])
        self._add([(part, ([part.name, *part.order_codes], part.equivalents)) for part in parts])
        names = "|".join(map(re.escape, sorted(self.known, key=len, reverse=True)))
        self.pattern = re.compile(rf"(?<![A-Z0-9])({names})(?![0-9]|[A-Z](?![A-Z]))")
        makers = "|".join({_maker(name) or "$^" for name in self.known})
        self.sibling = re.compile(rf"(?<![A-Z0-9])(?:{makers})\d{{2,}}")

    def _add(self, parts: Sequence[tuple[Part | str, _Aliases]]) -> None:
        """These parts outrank those added before. Among them, a chip's own part comes first."""
        for part, (_, others) in parts:
            for name in others:
                # An equivalent may have a part file of its own, with order codes.
                its_codes = [code for code, (_, chip) in self.known.items() if chip == name]
                self.known |= dict.fromkeys([name.upper(), *its_codes], (part, name))
        for part, (codes, _) in parts:
            self.known |= {code.partition("-")[0].upper(): (part, codes[0]) for code in codes}

    def within(self, text: str) -> tuple[Part, str] | None:
        if found := self.pattern.search(text.upper()):
            part, name = self.known[found[1]]
            return catalogue.built_in(part) if isinstance(part, str) else part, name
        return None

    def driver(self, component: Component) -> Driver | None:
        if not self.within(" ".join([text for _, text in component.texts])):
            return None
        if not _may_be_a_chip(component):
            return None
        naming = component.all(*_NAMING)
        chips = [text for text in naming if self.within(text) or self.sibling.search(text.upper())]
        return self._by_name(component, chips) if chips else self._by_other_fields(component)

    def _by_name(self, component: Component, chips: list[str]) -> Driver | None:
        """`chips` are the values and part numbers that name a chip of a known maker."""
        named = next(filter(None, map(self.within, chips)), None)
        if named is None:
            return None
        # Another known chip, or another of the same maker's, is a conflict. Others are in doubt.
        makers = set(map(_maker, (named[0].name, *named[0].equivalents)))
        others = [text for text in chips if (self.within(text) or ("",))[0] is not named[0]]
        rivals = (
            t
            for t in others
            if self.within(t) or makers.intersection(map(_maker, self.sibling.findall(t.upper())))
        )
        codes = (t for t in component.all("mpn") if t not in chips and re.match(_ORDER_CODE, t))
        conflict = next(rivals, "")
        return Driver(
            component, *named, conflict, next(codes, "" if conflict else next(iter(others), ""))
        )

    def _by_other_fields(self, component: Component) -> Driver | None:
        if kind_of(component) != "other":
            return None
        texts = component.all("description", "other", "symbol", "footprint", "link")
        if any(_CHIP.search(text.upper()) for text in component.all(*_NAMING)):
            # Another chip may borrow a symbol or a footprint, or be said to replace a driver.
            texts = [text for text in component.all("description", "other") if not is_remark(text)]
        named = next(filter(None, map(self.within, texts)), None)
        return Driver(component, *named) if named else None


def _may_be_a_chip(component: Component) -> bool:
    """R5's description may say "sets the CAT32's current", and a driver may be D1 or VR1."""
    kind = kind_of(component)
    if 0 < len(component.pins) < _LEAST_PINS or letters(component.ref) in ("R", "C", "L"):
        return False
    if kind == "other" or letters(component.ref) in ("U", "IC"):
        return True
    return kind not in ("connector", "probe") and " " not in component.value


def find(board: Board, parts: Sequence[Part] = ()) -> Iterator[Driver]:
    """Every driver, fitted or not. The designs' own `parts` outrank the built-in parts."""
    names = Names(parts)
    for count, driver in enumerate(filter(None, map(names.driver, board.components)), 1):
        if count > limits.DRIVERS:
            raise InputError(f"more drivers than the limit of {limits.DRIVERS:,}", board.file)
        yield driver
