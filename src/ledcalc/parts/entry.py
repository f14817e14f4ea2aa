"""What a library says about one component."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from ledcalc.values.units import (
    AMPERE,
    FARAD,
    HENRY,
    METRE,
    OHM,
    PERCENT,
    VOLT,
    WATT,
    Unit,
    show,
    significant,
)

Kind = Literal[
    "resistor",
    "capacitor",
    "inductor",
    "diode",  # a rectifier of any type
    "zener",
    "led",
    "transistor",
    "driver",
    "other",  # it has no role in a driver's circuit
    "unknown",
]
VALUE_UNITS: dict[Kind, Unit] = {
    "resistor": OHM,
    "capacitor": FARAD,
    "inductor": HENRY,
    "zener": VOLT,
}
JOINTS: dict[Literal["series", "parallel"], str] = {"series": " + ", "parallel": " || "}
DESCRIPTION, PART_NUMBER = "the description", "the part number"


class FigureKind(NamedTuple):
    """How one of an entry's figures is shown, and how two statements of it are compared."""

    noun: str
    unit: Unit | None = None
    better: int = 0  # 1 if more is better, -1 if less is, and 0 if it must be the same
    slack: float = 0.001  # the difference that rounding, or typical against most, explains


FIGURES = {
    "value": FigureKind("value"),
    "variety": FigureKind("type"),
    "tolerance": FigureKind("tolerance", PERCENT, -1),
    "volts": FigureKind("voltage", VOLT, 1),
    "watts": FigureKind("power", WATT, 1, 0.1),
    "dielectric": FigureKind("dielectric"),
    "isat": FigureKind("saturation current", AMPERE, 1, 0.05),
    "amperes": FigureKind("rated current", AMPERE, 1, 0.05),
    "dcr": FigureKind("DCR", OHM, -1, 0.3),
    "vf": FigureKind("forward drop", VOLT, -1, 0.3),
    "case": FigureKind("case"),
    "height": FigureKind("height", METRE, -1, 0.15),
}
_ORDERED_BY: dict[Kind, tuple[str, ...]] = {
    "resistor": ("tolerance",),
    "capacitor": ("volts",),
    "inductor": ("isat",),
    "diode": ("volts",),
    "led": ("amperes", "vf"),
}
_PREFIXES = {"isat": "Isat ", "dcr": "DCR ", "vf": "VF ", "height": "height "}


class Price(NamedTuple):
    quantity: int  # the least that must be bought
    each: float
    currency: str  # a code, or a sign such as $ that several share; empty if it is not stated


class Order(NamedTuple):
    number: str
    seller: str  # empty if it is not stated


class Conflict(NamedTuple):
    figure: str  # a key of FIGURES, or "kind"
    message: str
    harmless: bool  # the figure that is used is the worse of the two


class Entry(NamedTuple):
    """One row of a library. Figures are in base units and percent, and None if not stated."""

    file: str
    line: int
    kind: Kind
    sheet: str = ""
    part_number: str = ""
    house_number: str = ""
    name: str = ""
    maker: str = ""
    description: str = ""
    package: str = ""  # as it is written
    orders: tuple[Order, ...] = ()
    prices: tuple[Price, ...] = ()  # by rising quantity
    stock: int | None = None
    stock_in_doubt: bool = False  # the table has a column of stock, but gives this row no count
    obsolete: bool = False
    value: float | None = None  # a Zener's is its voltage
    # A diode's "Schottky" or "PN junction", a transistor's "NMOS", "PMOS", "NPN" or "PNP", an
    # LED's colour, or the name of a driver that is built in.
    variety: str | None = None
    tolerance: float | None = None
    volts: float | None = None
    watts: float | None = None
    dielectric: str | None = None
    isat: float | None = None
    amperes: float | None = None  # the rated current
    dcr: float | None = None
    vf: float | None = None
    case: str | None = None  # a chip's imperial size, such as "0603"
    height: float | None = None
    vf_amperes: float | None = None  # the current at which `vf` is stated
    isat_assumed: bool = False  # `isat` is the inductor's lowest unlabelled current
    sources: Mapping[str, str] = {}  # where each figure is from, such as "the column 'DCR'"
    conflicts: tuple[Conflict, ...] = ()
    unread: tuple[str, ...] = ()  # the cells that are ambiguous or not understood
    fault: str = ""  # why none of the row can be believed

    @property
    def number(self) -> str:
        """The number that a design records, and by which it is found again."""
        order = self.orders[0].number if self.orders else ""
        return self.part_number or self.house_number or order or self.name

    @property
    def place(self) -> str:
        return f"{self.file}:{self.line}" + (f" (sheet {self.sheet})" if self.sheet else "")

    @property
    def schottky(self) -> bool | None:
        return self.variety == "Schottky" if self.kind == "diode" and self.variety else None

    @property
    def unusable(self) -> str:
        """Why it must not be chosen; empty if it may be."""
        if self.fault or not self.number:
            return self.fault or "it has no part number"
        if self.kind in ("other", "unknown"):
            return "its kind has no role" if self.kind == "other" else "its kind is not known"
        if not all(conflict.harmless for conflict in self.conflicts):
            return "its figures contradict each other"
        return "its value is not known" if self.kind in VALUE_UNITS and self.value is None else ""

    @property
    def lacks_rating(self) -> bool:
        """Whether it does not state a figure by which its kind is ordered."""
        return any(getattr(self, key) is None for key in _ORDERED_BY.get(self.kind, ()))

    @property
    def remark(self) -> str:
        name, isat = self.number, show(self.isat or 0, AMPERE)
        assumed = f"The unlabelled {isat} of {name} is taken as its saturation current. "
        doubt = f"The library does not say that {name} is in stock."
        return (assumed * self.isat_assumed + doubt * self.stock_in_doubt).strip()

    @property
    def figures(self) -> dict[str, float | str]:
        """The figures that are stated, by their keys in FIGURES."""
        return {key: figure for key in FIGURES if (figure := getattr(self, key)) is not None}

    def price(self, quantity: int = 1) -> Price | None:
        """The price for this quantity, or for the smallest order if that is larger."""
        reached = [price for price in self.prices if price.quantity <= quantity]
        return reached[-1] if reached else next(iter(self.prices), None)

    def __str__(self) -> str:
        return ", ".join(
            _PREFIXES.get(key, "") + shown(self.kind, key, figure)
            for key, figure in self.figures.items()
        )


def shown(kind: Kind, key: str, figure: float | str) -> str:
    """Write one of an entry's figures with its unit."""
    unit = FIGURES[key].unit or VALUE_UNITS.get(kind)
    if isinstance(figure, str) or unit is None:
        return str(figure)
    return f"{figure * 1000:g} mm" if unit is METRE else show(figure, unit, 6)


class Pick(NamedTuple):
    """What a library gives one role: an entry, two joined resistors, or none if nothing fits."""

    entries: tuple[Entry, ...] = ()
    connection: Literal["series", "parallel"] = "series"
    faults: tuple[tuple[str, str], ...] = ()  # each rule and message that picking it gave

    @property
    def value(self) -> float | None:
        values = [entry.value for entry in self.entries if entry.value is not None]
        if len(values) < 2:
            return next(iter(values), None)
        total = sum(values) if self.connection == "series" else 1 / sum(1 / v for v in values)
        return significant(total)

    @property
    def height(self) -> float | None:
        heights = [entry.height or 0.0 for entry in self.entries]
        return max(heights) if heights and all(heights) else None

    def __str__(self) -> str:
        return JOINTS[self.connection].join(entry.number for entry in self.entries)
