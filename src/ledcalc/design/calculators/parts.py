"""The catalogue, and one part's figures, packages, advice, sources and errata."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, NotRequired, TypeAlias, TypedDict

from ledcalc.design.document import Design
from ledcalc.design.kinds.setting import setting_of
from ledcalc.design.result import Report
from ledcalc.parts import catalogue, records
from ledcalc.parts.figures import Figure, Record
from ledcalc.parts.records import Part
from ledcalc.values.units import OHM, VOLT, show


class FigureRow(TypedDict):
    """One figure. Its values are in `unit`, and None where the datasheet states none."""

    key: str
    label: str
    min: float | None
    typ: float | None
    max: float | None
    unit: str
    basis: str
    source: str
    information_only: list[str]  # those of min, typ and max that no result depends on


class OrderRow(TypedDict):
    code: str
    marking: str | None
    finish: str | None


class PackageRow(TypedDict):
    name: str
    length_mm: float | None
    width_mm: float | None
    height_mm: float | None
    exposed_pad: bool
    pins: list[str]
    source: str
    orders: list[OrderRow]


class RsetRow(TypedDict):
    led_ma: float
    rset_ohm: float


class InductorRow(TypedDict):
    name: str
    vendor: str
    value_h: float
    dcr_ohm: float
    height_mm: float
    recommended: bool
    source: str
    core_q: float | None
    saturation_a: float | None


class DiodeRow(TypedDict):
    name: str
    rating_v: float
    rating_a: float
    source: str


class ErratumRow(TypedDict):
    topic: str
    conflict: str
    reading: str
    source: str


class AdviceRow(TypedDict):
    text: str
    source: str


class PartEntry(TypedDict):
    """One part. A list of the catalogue gives only the required keys."""

    name: str
    topology: str
    channels: int
    max_ma: float
    min_vin_v: float
    max_vin_v: float
    summary: str
    order_codes: NotRequired[list[str]]
    figures: NotRequired[list[FigureRow]]
    errata: NotRequired[list[ErratumRow]]
    packages: NotRequired[list[PackageRow]]
    layout: NotRequired[list[AdviceRow]]
    advice: NotRequired[list[AdviceRow]]
    rset_table: NotRequired[list[RsetRow]]
    inductors: NotRequired[list[InductorRow]]
    diodes: NotRequired[list[DiodeRow]]


class PartDetail(NamedTuple):
    part: Part
    figures: list[Figure]  # with labels that tell repeated figures apart


PartsReport: TypeAlias = Report[list[PartEntry], PartDetail | None]


def calculate(name: str | None) -> PartsReport:
    """Describe the part that `name` gives, or list the catalogue if it is None."""
    if name is None:
        entries = [_summary(part) for part in catalogue.all_parts()]
        return Report("parts", [], entries, [], entries, None)
    part = catalogue.find(name)
    keyed = dict(figures(part))
    rows = [_figure_row(key, figure) for key, figure in keyed.items()]
    entry = _summary(part)
    entry["order_codes"] = list(part.order_codes)
    entry["figures"] = rows
    entry["errata"] = [
        {"topic": row.topic, "conflict": row.conflict, "reading": row.reading, "source": row.source}
        for row in part.errata
    ]
    design = Design(part, {})
    if design.applies("rset"):
        entry["rset_table"] = [
            {"led_ma": row.current * 1e3, "rset_ohm": row.resistance}
            for row in setting_of(design).table[1]
        ]
    if design.applies("inductor"):
        entry["inductors"] = [_inductor_row(row) for row in design.circuit.inductors]
        entry["diodes"] = [
            {
                "name": row.name,
                "rating_v": row.voltage,
                "rating_a": row.current,
                "source": row.source,
            }
            for row in design.circuit.diodes
        ]
    entry["packages"] = [_package_row(package) for package in part.packages]
    entry["layout"], entry["advice"] = _advice_rows(part.layout), _advice_rows(part.advice)
    return Report("parts", [], [entry], [], rows, PartDetail(part, list(keyed.values())))


def _summary(part: Part) -> PartEntry:
    return {
        "name": part.name.lower(),
        "topology": part.topology,
        "channels": part.channels,
        "max_ma": part.limits.headline_current.max * 1e3,
        "min_vin_v": part.limits.vin.min,
        "max_vin_v": part.limits.vin.max,
        "summary": part.summary,
    }


def _qualifier(record: object, path: str) -> str:
    """The words that tell a repeated figure from the others with its label."""
    match record:
        case records.Mode() | records.Inductor():
            return f", {record.name}"
        case records.BandRow():
            return f" at {show(record.resistance, OHM)}"
        case records.SwitchRow():
            return f" at {show(record.vin, VOLT)}"
        case records.RatingRow():
            return f", {record.leds} LED{'' if record.leds == 1 else 's'}"
        case records.Range():
            return f", {path.rpartition('.')[2].removesuffix('_range')}"
    return ""


def figures(record: object, path: str = "", qualifier: str = "") -> Iterator[tuple[str, Figure]]:
    """Every figure under a record, with its key in the part file."""
    if isinstance(record, Figure):
        yield path, record._replace(label=record.label + qualifier)
    elif isinstance(record, Record):
        for name, value in vars(record).items():
            yield from figures(value, f"{path}.{name}".lstrip("."), _qualifier(record, path))
    elif isinstance(record, tuple):
        for number, item in enumerate(record, 1):
            yield from figures(item, f"{path}[{number}]", qualifier)


def _figure_row(key: str, figure: Figure) -> FigureRow:
    low, typical, high = figure.columns
    return {
        "key": key,
        "label": figure.label,
        "min": low,
        "typ": typical,
        "max": high,
        "unit": figure.unit.symbol,
        "basis": figure.basis,
        "source": figure.source,
        "information_only": list(figure.information_only),
    }


def _inductor_row(row: records.Inductor) -> InductorRow:
    return {
        "name": row.name,
        "vendor": row.vendor,
        "value_h": row.inductance,
        "dcr_ohm": row.dcr,
        "height_mm": row.height * 1e3,
        "recommended": row.recommended,
        "source": row.source,
        "core_q": row.core_q.typ if row.core_q else None,
        "saturation_a": row.saturation,
    }


def _package_row(package: records.Package) -> PackageRow:
    return {
        "name": package.name,
        "length_mm": package.length and package.length * 1e3,
        "width_mm": package.width and package.width * 1e3,
        "height_mm": package.height and package.height * 1e3,
        "exposed_pad": package.exposed_pad,
        "pins": list(package.pins),
        "source": package.source,
        "orders": [
            {"code": order.code, "marking": order.marking or None, "finish": order.finish or None}
            for order in package.orders
        ],
    }


def _advice_rows(advice: Sequence[records.Advice]) -> list[AdviceRow]:
    return [{"text": row.text, "source": row.source} for row in advice]
