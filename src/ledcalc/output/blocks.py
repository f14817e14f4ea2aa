"""What a table view is made of. All text is plain: none of it is read as markup."""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from ledcalc.design.document import KEYS
from ledcalc.values import units
from ledcalc.values.units import plain, show, show_ma

if TYPE_CHECKING:
    from ledcalc.design.result import Basis
    from ledcalc.findings.record import Finding


class Lead(NamedTuple):
    """The answer, which comes first."""

    text: str


class Line(NamedTuple):
    text: str


class Remark(NamedTuple):
    """Small print."""

    text: str


class Grid(NamedTuple):
    """A table. `align` has a letter per column: `l`eft, `r`ight, or `w` for prose that wraps.

    A grid too wide for the terminal is split, and each piece repeats the first `keys` columns.
    """

    headers: Sequence[str]
    align: str
    rows: Sequence[Sequence[str]]
    marked: Sequence[int] = ()  # the rows to stress
    keys: int = 1


Block: TypeAlias = Lead | Line | Remark | Grid


class Cut(IntEnum):
    """How much a table leaves out. Each cut includes those before it."""

    NONE = 0  # --verbose
    USUAL = 1
    # The rest are made only as far as a `Screen` needs.
    SIDE_TABLES = 2  # and the rows that are far from a limit
    SOURCES = 3  # and the blank lines between findings
    ADVICE = 4  # what follows the first sentence of a note or a remark
    TABLES = 5  # all but the parts list
    PARTS_TABLE = 6  # the parts are listed in a paragraph
    REMEDIES = 7  # what follows the first sentence of a warning


class Verbose(NamedTuple):
    """Blocks that a table leaves out from `cut` on, and any that stand in for them."""

    blocks: Sequence[Block]
    otherwise: "Sequence[Block | Verbose]" = ()
    cut: Cut = Cut.USUAL


class Screen(NamedTuple):
    """The most lines that a passing answer should take at 80 columns, with its findings."""

    lines: int
    said: "Sequence[Finding]" = ()  # the findings that the view words itself


View: TypeAlias = Sequence[Block | Verbose | Screen]

_OPTION_UNITS = {"cutoff": units.VOLT, "esr": units.OHM}  # of options that are not design keys


def blocks_of(view: View, cut: Cut) -> list[Block]:
    """Return the blocks that are shown at `cut`."""
    shown: list[Block] = []
    for item in view:
        if isinstance(item, Verbose):
            shown += item.blocks if cut < item.cut else blocks_of(item.otherwise, cut)
        elif not isinstance(item, Screen):
            shown.append(item)
    return shown


def fixed(value: float | None, places: int) -> str:
    """A number for a column, or a dash where there is none."""
    return "-" if value is None else f"{round(value, places) + 0.0:.{places}f}"


def signed_pct(value: float) -> str:
    return f"{round(value, 2) + 0.0:+.2f}%"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def bank_list(milliamperes: Sequence[float]) -> str:
    if len(set(milliamperes)) == 1:
        return show_ma(milliamperes[0]) if milliamperes[0] else "off"
    return ", ".join(
        f"{name} {show_ma(value) if value else 'off'}"
        for name, value in zip("ABC", milliamperes, strict=False)
    )


def defaults_remark(defaults: Mapping[str, object] | None) -> list[Block]:
    """The line that says which defaults a result uses."""

    def shown(key: str, value: object) -> str:
        if key in KEYS:
            return KEYS[key].kind.shown(value)
        unit = _OPTION_UNITS.get(key)
        if key == "capacity":
            return f"{value:g} mAh"
        return show(value, unit) if unit and isinstance(value, float) else str(value)

    if not defaults:
        return []
    return [Remark("Defaults: " + ", ".join(f"{k} {shown(k, v)}" for k, v in defaults.items()))]


def basis_remarks(result: "Basis") -> list[Block]:
    """A result's remarks, and then its defaults."""
    return [*map(Remark, result["remarks"]), *defaults_remark(result["defaults"])]


def span_text(values: Sequence[float], unit: str, digits: int = 3) -> str:
    """Show a range as `3 to 4.2 V`, or one value where the ends read alike."""
    ends = dict.fromkeys(plain(end, digits) for end in (min(values), max(values)))
    return " to ".join(ends) + unit


def places_for(values: Sequence[float]) -> int:
    """The decimal places, two or more, that show all of `values` whole."""
    return next((n for n in range(2, 6) if all(abs(round(v, n) - v) < 1e-9 for v in values)), 6)
