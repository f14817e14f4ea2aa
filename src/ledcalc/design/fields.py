"""How a design key is declared, and the readers of the keys that are not plain values."""

import re
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from ledcalc.errors import InputError, quoted
from ledcalc.values import units
from ledcalc.values.readers import Level, Measure, Span, read_choice

T = TypeVar("T")

LED_CURRENT = Measure(units.AMPERE, 0.1, 400, exponent=-3)
ROLES = ("driver", "rset", "inductor", "diode", "cin", "cout", "cfly1", "cfly2")


class Key(Generic[T]):
    """A design key. As an attribute of a design it gives the value, or else the default."""

    def __init__(
        self,
        read: Callable[[object], T],
        metavar: str,
        help: str,
        default: T | Callable[[Any], T],
        needs: str | None = None,
    ) -> None:
        self.read, self.metavar, self.help, self.default = read, metavar, help, default
        self.needs = needs  # the table that a part's file must have for the key to apply

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, design: Any, owner: type) -> T:
        if self.name in design.given:
            value: T = design.given[self.name]
            return value
        return self.default(design) if callable(self.default) else self.default

    def written(self, value: object) -> object:
        """The value as a design file holds it."""
        if isinstance(value, Span):
            return value.low if value.low == value.high else list(value)
        if isinstance(value, Level):
            return str(value)
        if self.read is read_bank and value == 0:
            return "off"
        return list(value) if isinstance(value, tuple) else value


def flag(key: str) -> str:
    return "--ref" if key == "refs" else "--" + key.replace("_", "-")


def read_bank(raw: object) -> float:
    """A bank's current in mA; 0 is off."""
    if isinstance(raw, str) and raw.strip().lower() == "off":
        return 0.0
    return LED_CURRENT._replace(least=0).read(raw) and LED_CURRENT.read(raw)


def _words(raw: object, example: str) -> list[str]:
    items: Any = raw if isinstance(raw, list | tuple) else [raw]
    if not all(isinstance(item, str) for item in items):
        raise InputError(f"{quoted(raw)} is not text or a list of it; write {example}")
    return [word.strip() for item in items for word in item.split(",") if word.strip()]


def read_ignore(raw: object) -> tuple[str, ...]:
    from ledcalc.findings.names import RULES

    words = _words(raw, '["led-current-max"]')
    return tuple(dict.fromkeys(read_choice(word, tuple(RULES), "rule") for word in words))


def read_refs(raw: object) -> dict[str, str]:
    """Roles and their designators, from a table or from `role=R5` texts."""
    if isinstance(raw, dict):
        pairs = list(raw.items())
    else:
        words = _words(raw, '{ rset = "R5" }')
        pairs = [word.partition("=")[::2] for word in words]
    refs = {}
    for role, designator in pairs:
        if not isinstance(designator, str) or not re.fullmatch(r"[^\n]{1,80}", designator.strip()):
            raise InputError(f"{quoted(role)} needs one designator as text, as in rset=R5")
        refs[read_choice(role, ROLES, "role")] = designator.strip()
    return refs
