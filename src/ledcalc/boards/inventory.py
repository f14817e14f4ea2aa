"""`ledcalc bom`: what was read from a file, with an entry for each component."""

import re
from typing import TypeAlias, TypedDict

from ledcalc.boards import builds, variants
from ledcalc.boards.circuit import drivers
from ledcalc.boards.circuit.drivers import Driver
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.components import fitting
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.components.ratings import UNITS, Ratings, rating_keys
from ledcalc.boards.records import Component, Source
from ledcalc.boards.rules import listing
from ledcalc.design.calculators.check import RatingKeys
from ledcalc.design.result import Report
from ledcalc.findings.record import settle
from ledcalc.parts import catalogue, circuit


class BomRow(RatingKeys):
    ref: str
    value: str
    fitted: bool
    line: int
    part_number: str | None
    driver: str | None
    read_as: str | None
    mark: str | None  # the cell which says, or may say, that it is not fitted


class BomResult(TypedDict):
    file: str
    format: str
    connected: bool
    variant: str | None
    variants: list[str] | None
    components: list[BomRow]


BomReport: TypeAlias = Report[BomResult, list[str]]  # the detail is each component's label


def of_source(source: Source, variant: str | None = None) -> BomReport:
    """The components of the default build, or of `variant`."""
    builds.require_variant(variant or "", [source])
    board = builds.build(source, variant or "")
    nets, found = Nets(board), {driver.component: driver for driver in drivers.find(board)}
    tables = [circuit.of(part) for part in catalogue.all_parts()]
    table = tables[0]._replace(  # with no driver to go by, know every datasheet's components
        inductors=tuple(row for each in tables for row in each.inductors),
        diodes=tuple(row for each in tables for row in each.diodes),
    )
    components = sorted(board.components, key=lambda component: _natural_order(component.ref))
    rows, findings = [], list(listing.of_board(nets))
    for component in components:
        kind, driver = nets.kind[component], found.get(component)
        rated = not driver and kind != "led" and (kind in UNITS or kind in DIODES)
        known = nets.ratings(component, table) if rated else Ratings()
        findings += listing.of_component(board, component, known, "warning")
        rows.append(_row(component, known, driver))
    result: BomResult = {
        "file": board.file,
        "format": board.format,
        "connected": board.connected,
        "variant": variants.own_name(source, variant or "") or None,
        "variants": list(source.variants) or None,
        "components": rows,
    }
    labels = [component.label for component in components]
    return Report("bom", [], result, settle(findings), rows, labels)


def _natural_order(ref: str) -> list[tuple[str, int]]:
    """Return a sort key that puts R2 before R10."""
    pieces = re.findall(r"(\D*)(\d{0,9})", ref.upper())
    return [(text, int(digits or -1)) for text, digits in pieces]


def _row(component: Component, known: Ratings, driver: Driver | None) -> BomRow:
    return {
        "ref": component.ref,
        "value": component.value,
        "fitted": component.fitted,
        "line": component.line,
        "part_number": component.first("mpn") or None,
        "driver": driver.part.name.lower() if driver else None,
        "read_as": f"{driver.part.name} driver" if driver else str(known) or None,
        **rating_keys(known),
        "mark": fitting.reason(component.mark) if component.mark else None,
    }
