"""How a design key is declared. Its flag, help, unit, sweep axis and display follow from that."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Generic, Literal, Self, cast, overload

from ledcalc.design.kinds import Kind, T_co
from ledcalc.parts.records import Part

if TYPE_CHECKING:
    from ledcalc.design.document import Design

Group = Literal["load", "current", "banks", "dimming", "stage", "capacitors", "checks"]
# With their titles in a command's help.
GROUPS: dict[Group, str] = {
    "load": "LEDs and supply",
    "current": "Current",
    "banks": "Banks",
    "dimming": "Dimming network",
    "stage": "Boost stage",
    "capacitors": "Capacitors",
    "checks": "Checks",
}
# A table that a part's file must have for a key to apply.
Table = Literal["rset", "registers", "boost", "networks"]


class Key(Generic[T_co]):
    """A design key. As an attribute of a design it gives the value, or else the default."""

    def __init__(
        self,
        kind: Kind[T_co],
        group: Group,
        help: str,
        default: "T_co | Callable[[Design], T_co]",
        *,
        needs: Table | None = None,
        flag: str | None = None,  # a shorter flag than the key's own name gives
        listed: bool = False,  # a result that uses the default says so
        hidden_by: tuple[str, ...] = (),  # a file's keys that would win, so the flag discards them
        replaces: tuple[str, ...] = (),  # a file's keys that belong to its old value of this key
    ) -> None:
        self.kind, self.group, self.help, self.default = kind, group, help, default
        self.needs, self.listed, self._flag = needs, listed, flag
        self.hidden_by, self.replaces = hidden_by, replaces
        self.read, self.written, self.metavar = kind.read, kind.written, kind.metavar
        self.repeats = kind.form in ("list", "paths")

    def __set_name__(self, owner: type, name: str) -> None:
        self.name, own_flag = name, "--" + name.replace("_", "-")
        self.flags = (self._flag, own_flag) if self._flag else (own_flag,)

    @overload
    def __get__(self, design: None, owner: type) -> Self: ...
    @overload
    def __get__(self, design: "Design", owner: type) -> T_co: ...
    def __get__(self, design: "Design | None", owner: type) -> "T_co | Self":
        return self if design is None else self.value(design)

    def value(self, design: "Design") -> T_co:
        if self.name in design.given:
            return cast(T_co, design.given[self.name])
        return self.default(design) if callable(self.default) else self.default

    def given(self, design: "Design") -> T_co | None:
        """The value, unless the design leaves the key to its default."""
        return self.value(design) if self.name in design.given else None

    def applies(self, part: Part) -> bool:
        return self.needs is None or vars(part).get(self.needs) is not None

    @property
    def column(self) -> str:
        """The key's name in a result, which ends in its unit unless it has the unit already."""
        in_name = self.kind.suffix == "_ma" and "ma" in self.name.split("_")
        return self.name if in_name else self.name + self.kind.suffix

    @property
    def help_with_default(self) -> str:
        if not self.default or callable(self.default):
            return self.help
        default = self.written(self.default)
        text = "..".join(map(str, default)) if isinstance(default, list) else default
        return f"{self.help} (default {text})"
