"""The catalogue, and one part's figures, sources and errata."""

from collections.abc import Iterator

from ledcalc.design.report import Report, Row
from ledcalc.parts import catalogue
from ledcalc.parts.records import BandRow, Figure, Mode, Part, Range, RatingRow, Record, SwitchRow
from ledcalc.values.units import OHM, VOLT, show


def calculate(name: str | None) -> Report:
    if name is None:
        rows = [_summary(part) for part in catalogue.all_parts()]
        return Report("parts", [], rows, [], rows, None)
    part = catalogue.find(name)
    figures = list(_figures(part, "", ""))
    rows = [_figure_row(key, figure) for key, figure in figures]
    entry = _summary(part) | {
        "order_codes": list(part.order_codes),
        "figures": rows,
        "errata": [vars(erratum) for erratum in part.errata],
    }
    if part.rset:
        entry["rset_table"] = [
            {"led_ma": row.current * 1e3, "rset_ohm": row.resistance} for row in part.rset.table
        ]
    if part.boost:
        entry["inductors"] = [
            {
                "name": row.name,
                "vendor": row.vendor,
                "value_h": row.inductance,
                "dcr_ohm": row.dcr,
                "height_mm": row.height * 1e3,
                "recommended": row.recommended,
                "source": row.source,
            }
            for row in part.boost.inductors
        ]
        entry["diodes"] = [
            {
                "name": row.name,
                "rating_v": row.voltage,
                "rating_a": row.current,
                "source": row.source,
            }
            for row in part.boost.diodes
        ]
    return Report("parts", [], [entry], [], rows, (part, [figure for _, figure in figures]))


def _summary(part: Part) -> Row:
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
    """What tells a repeated figure from its fellows."""
    match record:
        case Mode():
            return f", {record.name}"
        case BandRow():
            return f" at {show(record.resistance, OHM)}"
        case SwitchRow():
            return f" at {show(record.vin, VOLT)}"
        case RatingRow():
            return f", {record.leds} LEDs"
        case Range():
            return f", {path.rpartition('.')[2].removesuffix('_range')}"
    return ""


def _figures(record: object, path: str, qualifier: str) -> Iterator[tuple[str, Figure]]:
    """Every figure under a record, with its key in the part file."""
    if isinstance(record, Figure):
        yield path, record._replace(label=record.label + qualifier)
    elif isinstance(record, Record):
        for name, value in vars(record).items():
            yield from _figures(value, f"{path}.{name}".lstrip("."), _qualifier(record, path))
    elif isinstance(record, tuple):
        for number, item in enumerate(record, 1):
            yield from _figures(item, f"{path}[{number}]", qualifier)


def _figure_row(key: str, figure: Figure) -> Row:
    return {
        "key": key,
        "label": figure.label,
        **{
            column: getattr(figure, column) if column in figure.stated else None
            for column in ("min", "typ", "max")
        },
        "unit": figure.unit.symbol,
        "basis": figure.basis,
        "source": figure.source,
    }
