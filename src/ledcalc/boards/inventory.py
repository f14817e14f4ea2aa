"""`ledcalc bom`: what was read from a file, one entry per designator."""

import re

from ledcalc.boards.circuit import drivers
from ledcalc.boards.circuit.nets import Nets
from ledcalc.boards.components.kinds import DIODES
from ledcalc.boards.components.ratings import UNITS, Ratings
from ledcalc.boards.records import Board
from ledcalc.boards.rules import listing
from ledcalc.design.report import Report, Row
from ledcalc.findings.record import Finding, settle
from ledcalc.parts import catalogue
from ledcalc.values.units import FARAD, HENRY, OHM

_VALUE_KEYS = {OHM: "value_ohm", FARAD: "value_f", HENRY: "value_h"}


def rating_keys(known: Ratings) -> Row:
    return {
        key: known.value if known.unit is unit else None for unit, key in _VALUE_KEYS.items()
    } | {
        "tolerance_pct": known.tolerance,
        "rating_v": known.volts,
        "rating_a": known.amperes,
        "dielectric": known.dielectric,
    }


def _in_order(ref: str) -> list[tuple[str, int]]:
    """R2 before R10."""
    return [
        (text, int(digits or -1)) for text, digits in re.findall(r"(\D*)(\d{0,9})", ref.upper())
    ]


def calculate(board: Board) -> Report:
    parts, nets = catalogue.all_parts(), Nets(board)
    found = {driver.component: driver for driver in drivers.find(board)}
    boost = next((part.boost for part in parts if part.boost), None)
    rows: list[Row] = []
    findings: list[Finding] = []
    for one in sorted(board.components.values(), key=lambda one: _in_order(one.ref)):
        kind, driver = nets.kind[one], found.get(one)
        rated = not driver and kind != "led" and (kind in UNITS or kind in DIODES)
        known = nets.ratings(one, boost) if rated else Ratings()
        findings += listing.conflicts(board, one, known, "warning")
        row = {
            "ref": one.ref,
            "value": one.value,
            "fitted": one.fitted,
            "line": one.line,
            "part_number": one.first("mpn") or None,
            "driver": driver.part.name.lower() if driver else None,
            "read_as": f"{driver.part.name} driver" if driver else str(known) or None,
        }
        rows.append(row | rating_keys(known))
    result = {"file": board.file, "format": board.format, "connected": board.connected}
    labels = {one.ref: one.label for one in board.components.values()}
    return Report("bom", [], result | {"components": rows}, settle(findings), rows, labels)
