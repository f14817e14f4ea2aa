"""The catalogue as a table, and everything that is known about one part."""

from collections.abc import Iterator

from ledcalc.design.calculators.parts import PartsReport
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.kinds.setting import setting_of
from ledcalc.output.blocks import Block, Grid, Lead, Line, Remark
from ledcalc.parts.circuit import Circuit
from ledcalc.parts.figures import COLUMNS, Figure
from ledcalc.parts.records import Package, Part
from ledcalc.values.units import AMPERE, HENRY, OHM, VOLT, plain, show, show_ma


def view(report: PartsReport) -> list[Block]:
    if report.detail:
        return list(_part(*report.detail))
    rows = [
        [
            row["name"],
            row["topology"],
            str(row["channels"]),
            plain(row["max_ma"]),
            f"{plain(row['min_vin_v'])}..{plain(row['max_vin_v'])}",
            row["summary"],
        ]
        for row in report.result
    ]
    return [
        Grid(["Part", "Topology", "Channels", "mA", "VIN V", "Dimming"], "llrrrw", rows),
        Remark("Name a part to see its packages, figures, sources, advice and errata."),
    ]


def _part(part: Part, figures: list[Figure]) -> Iterator[Block]:
    yield Lead(f"{part.name}: {part.topology}; {part.summary}")
    design = Design(part, {})
    if law := dimmer_of(design).law:
        yield Line(law)
    yield from _packages(part)
    rows = [_figure(part, figure) for figure in figures]
    yield Grid(["Figure", "Min", "Typ", "Max", "Source"], "wrrrw", rows)
    yield Remark("A figure in brackets is for information only: no result depends on it.")
    source, table = setting_of(design).table
    if table:
        rows = [[show_ma(row.current * 1e3), show(row.resistance, OHM)] for row in table]
        yield Grid(["Current", f"RSET in {source}"], "rr", rows)
    yield from _components(design.circuit)
    for title, advice in (("Design advice", part.advice), ("Layout", part.layout)):
        if advice:
            yield Lead(title)
            yield from (Line(f"- {row.text} ({row.source})") for row in advice)
    for row in part.errata:
        yield Lead(f"Erratum ({row.source})")
        yield Line(f"{row.conflict} {row.reading}")


def _figure(part: Part, figure: Figure) -> list[str]:
    def cell(column: str, value: float | None) -> str:
        text = "" if value is None else show(value, figure.unit)
        return f"({text})" if column in figure.information_only else text

    return [
        figure.label,
        *map(cell, COLUMNS, figure.columns),
        figure.source.removeprefix(f"{part.name} "),
    ]


def _millimetres(*metres: float | None) -> str:
    stated = [plain(length * 1e3) for length in metres if length]
    return f"{' × '.join(stated)} mm" if stated else "-"


def _package_rows(package: Package) -> list[list[str]]:
    size = [package.name, _millimetres(package.length, package.width), _millimetres(package.height)]
    orders = [[row.code, row.marking or "-", row.finish or "-"] for row in package.orders]
    return [size + order for order in orders or [["-", "-", "-"]]]


def _packages(part: Part) -> Iterator[Block]:
    if part.packages:
        rows = [row for package in part.packages for row in _package_rows(package)]
        yield Grid(["Package", "Size", "Height", "Order code", "Marking", "Finish"], "lrrlll", rows)
    placed = {order.code for package in part.packages for order in package.orders}
    if others := [code for code in part.order_codes if code not in placed]:
        yield Line(f"Order as {', '.join(others)}")
    for package in part.packages:
        pins = ", ".join(f"{number}={name}" for number, name in enumerate(package.pins, 1))
        pad = "; the exposed pad goes to ground" if package.exposed_pad else ""
        yield Line(f"{package.name} pins: {pins or 'numbers not known'}{pad}. ({package.source})")


def _components(circuit: Circuit) -> Iterator[Block]:
    rows = [
        [
            row.name,
            show(row.inductance, HENRY),
            show(row.dcr, OHM),
            _millimetres(row.height),
            f"{row.vendor}; {f'Isat {show(row.saturation, AMPERE)}; ' if row.saturation else ''}"
            f"{row.source}{'' if row.recommended else '; not recommended'}",
        ]
        for row in circuit.inductors
    ]
    if rows:
        yield Grid(["Inductor", "Value", "DCR", "Height", "Source"], "lrrrw", rows)
    rows = [
        [row.name, show(row.voltage, VOLT), show(row.current, AMPERE), row.source]
        for row in circuit.diodes
    ]
    if rows:
        yield Grid(["Diode", "Voltage", "Current", "Source"], "lrrw", rows)
