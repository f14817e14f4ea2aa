"""What a part file is made of: figures, and the read-only tables that hold them."""

from typing import Literal, NamedTuple, NoReturn, dataclass_transform

from ledcalc.values.units import Unit

Basis = Literal["datasheet", "assumed", "calibrated"]
COLUMNS = ("min", "typ", "max")
ALL = "min typ max"


class Figure(NamedTuple):
    """One line of a datasheet. An unstated min or max equals typ, or is infinite without one."""

    min: float
    typ: float
    max: float
    stated: tuple[str, ...]
    label: str
    unit: Unit
    basis: Basis
    source: str
    information_only: tuple[str, ...] = ()  # the stated columns that no result depends on

    @property
    def columns(self) -> tuple[float | None, ...]:
        """The min, typ and max, with None for each that the datasheet does not state."""
        values = zip(COLUMNS, (self.min, self.typ, self.max), strict=True)
        return tuple(value if name in self.stated else None for name, value in values)


class Spec(NamedTuple):
    """How to read a figure. Columns are separated by spaces; `max|min` is the first one stated."""

    label: str
    unit: Unit
    needs: str = "typ"  # the columns that a file must state
    reads: str | None = None  # the columns that results depend on; None is those that it needs
    zero: str = ""  # those of them that may be zero; the model divides by most figures
    only_with: str = ""  # a table without which the figure is not read
    default: tuple[str, str, str] | None = None  # if it is left out: a column, its value, and why

    def columns_read(self, stated: tuple[str, ...]) -> set[str]:
        """Which of the stated columns are read. `typ` stands in for a min or max that is absent."""
        choices = (self.needs if self.reads is None else self.reads).split()
        found = ([c for c in (*choice.split("|"), "typ") if c in stated] for choice in choices)
        return {columns[0] for columns in found if columns}


@dataclass_transform(kw_only_default=True, frozen_default=True)
class Record:
    """A table of a part file. It is frozen, because every design shares the cached parts.

    Dataclasses or named tuples would do the same, but would slow every start.
    """

    def __init__(self, **values: object) -> None:
        vars(self).update(values)

    def __setattr__(self, name: str, value: object) -> NoReturn:
        raise AttributeError(f"cannot set '{name}': a part's records are read-only")

    def __delattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"cannot delete '{name}': a part's records are read-only")
