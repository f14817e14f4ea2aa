"""A user's discharge curve: a CSV of charge and open-circuit voltage."""

import csv
import re
from itertools import pairwise
from typing import NamedTuple

from ledcalc import files
from ledcalc.errors import InputError, located, quoted
from ledcalc.values import notation, units
from ledcalc.values.readers import Measure

MAX_BYTES = 2 * files.MEGABYTE

_CELL = Measure(units.VOLT, 0.1, 60)
_VOLTAGE = re.compile(r"volt|ocv|(?<![a-z])m?v(?![a-z])|vbat|vcell")
_CHARGE = re.compile(r"soc|dod|charge|percent|pct|%|capacity|(?<![a-z])m?ah(?![a-z])")
_NUMERIC = re.compile(r"[+-]?[.,]?\d")
_FORM = "give two columns, as under the header soc_pct,voltage_v"


class Curve(NamedTuple):
    points: tuple[tuple[float, float], ...]  # (share of capacity drawn, volts), from full
    source: str
    capacity_mah: float | None = None  # if the curve itself says


def read_curve(path: str) -> Curve:
    name = files.display_name(path)
    return parse_curve(files.decode(files.read_bytes(path, MAX_BYTES), name), name)


def parse_curve(text: str, name: str) -> Curve:
    rows = _rows(text, name)
    columns, header, start = (0, 1), "", None
    for index, (_, cells) in enumerate(rows):
        if found := _header(cells):
            columns, header, start = found, cells[found[0]].lower(), index + 1
            below = " ".join(rows[start][1]) if rows[start:] else "0"
            if not re.search(r"\d", below):  # a row of units
                header, start = f"{header} {below.lower()}", start + 1
            break
    if start is None:
        # Without a header only the plain form is safe: hours and volts would look the same.
        start = 0
        if not rows or not all(len(cells) == 2 and _NUMERIC.match(cells[0]) for _, cells in rows):
            raise InputError(f"no columns of charge and voltage are named; {_FORM}", name)
    points = []
    for line, cells in rows[start:]:
        with located(f"{name}:{line}"):
            if len(cells) <= max(columns):
                raise InputError(f"a column is missing; {_FORM}")
            points.append((_charge(cells[columns[0]]), _volts(cells[columns[1]]), line))
    return _curve(points, header, name)


def _rows(text: str, name: str) -> list[tuple[int, list[str]]]:
    lines = [
        (number, line)
        for number, line in enumerate(text.split("\n"), 1)
        if line.strip(' \t,;|"') and not line.lstrip().startswith("#")
    ]
    last = lines[-1][1].strip() if lines else ""
    separator = next((mark for mark in "\t;|," if mark in last), " ")
    try:
        reader = csv.reader((line for _, line in lines), delimiter=separator, skipinitialspace=True)
        rows = [[cell.strip() for cell in cells] for cells in reader]
    except csv.Error as error:
        raise InputError(f"not readable as CSV: {error}", name) from None
    if len(rows) != len(lines):
        raise InputError("a quote is not closed on its line", name)
    for cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    return [(number, cells) for (number, _), cells in zip(lines, rows, strict=True)]


def _header(cells: list[str]) -> tuple[int, int] | None:
    names = {i: cell.lower() for i, cell in enumerate(cells) if not _NUMERIC.match(cell)}
    volts = [index for index, name in names.items() if _VOLTAGE.search(name)]
    charge = [index for index, name in names.items() if _CHARGE.search(name) and index not in volts]
    return (charge[0], volts[0]) if charge and len(volts) == 1 else None


def _charge(cell: str) -> float:
    value = notation.parse(cell, units.PERCENT)
    if not 0 <= value <= 1e7:
        raise InputError(f"{quoted(cell)} is not a charge")
    return value


def _volts(cell: str) -> float:
    # `3,306` is the same voltage as decimal volts and as grouped millivolts.
    value = notation.parse(cell.replace(",", "."), units.VOLT)
    return _CELL.read(value / 1000 if value > 100 else value)


def _curve(points: list[tuple[float, float, int]], header: str, name: str) -> Curve:
    if len(points) < 2:
        raise InputError("a curve needs two rows or more", name)
    points.sort()
    for before, after in pairwise(points):
        if before[0] == after[0]:
            raise InputError(f"the charge repeats that of line {before[2]}", f"{name}:{after[2]}")
    most, span = points[-1][0], points[-1][0] - points[0][0]
    whole, capacity = 100.0, None
    if amp_hours := re.search(r"(?<![a-z])(m?)ah(?![a-z])", header):
        whole, capacity = span, span * (1 if amp_hours[1] else 1000)
    elif most > 100:
        message = f"a charge of {most:g} is over 100%; if it is in mAh, say so in the header"
        raise InputError(message, f"{name}:{points[-1][2]}")
    elif most <= 1:
        whole = 1.0
    elif not header and most < 50:
        raise InputError(
            f"the first column ends at {most:g}, which is no full charge; {_FORM}", name
        )
    # The full end is the higher one, whether the column counts what is left or what is drawn.
    if points[0][1] <= points[-1][1]:
        points.reverse()
    drawn = tuple((abs(charge - points[0][0]) / whole, volts) for charge, volts, _ in points)
    if any(first[0] + 1e-12 >= second[0] for first, second in pairwise(drawn)):
        raise InputError("two charges are too close to tell apart", name)
    return Curve(drawn, name, capacity)
