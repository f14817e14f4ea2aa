"""A user's discharge curve: a CSV of charge and open-circuit voltage."""

from itertools import pairwise
from typing import NamedTuple

from ledcalc.errors import InputError, located, quoted
from ledcalc.values import columns, notation, units
from ledcalc.values.readers import Measure

_CELL = Measure(units.VOLT, 0.1, 60)
_LAYOUT = columns.Layout(
    first=r"soc|dod|charge|percent|pct|%|capacity|(?<![a-z])m?ah(?![a-z])",
    second=r"volt|ocv|(?<![a-z])m?v(?![a-z])|vbat|vcell",
    names="charge and voltage",
    header="soc_pct,voltage_v",
)


class Curve(NamedTuple):
    points: tuple[tuple[float, float], ...]  # (share of capacity drawn, volts), from full
    source: str
    capacity_mah: float | None = None  # if the charge is given in mAh or Ah


class _Point(NamedTuple):
    charge: float
    volts: float
    line: int


def read_curve(path: str) -> Curve:
    table = columns.read_table(path, _LAYOUT)
    points = _sorted_points(table)
    full_charge, capacity_mah = _full_charge(points, table)
    # The full end has the higher voltage, whether the column counts what is left or what is drawn.
    if points[0].volts <= points[-1].volts:
        points.reverse()
    drawn = tuple(
        (abs(point.charge - points[0].charge) / full_charge, point.volts) for point in points
    )
    if any(first[0] + 1e-12 >= second[0] for first, second in pairwise(drawn)):
        raise InputError("two charges are too close to tell apart", table.name)
    return Curve(drawn, table.name, capacity_mah)


def _sorted_points(table: columns.Table) -> list[_Point]:
    points = []
    for line, charge, volts in table.rows:
        with located(f"{table.name}:{line}"):
            points.append(_Point(_read_charge(charge), _CELL.read(columns.read_volts(volts)), line))
    if len(points) < 2:
        raise InputError("a curve needs two rows or more", table.name)
    points.sort()
    for before, after in pairwise(points):
        if before.charge == after.charge:
            message = f"the charge repeats that of line {before.line}"
            raise InputError(message, f"{table.name}:{after.line}")
    return points


def _read_charge(cell: str) -> float:
    value = notation.parse(cell, units.PERCENT)
    if not 0 <= value <= 1e7:
        raise InputError(f"{quoted(cell)} is not a charge")
    return value


def _full_charge(points: list[_Point], table: columns.Table) -> tuple[float, float | None]:
    """A full charge in the column's own unit, and in mAh if the column is in ampere-hours."""
    heading, highest = table.headings[0], points[-1].charge
    exponent = columns.heading_exponent(heading, units.AMPERE_HOUR)
    if exponent is not None:
        span = highest - points[0].charge
        return span, span * 10.0 ** (exponent + 3)
    if highest > 100:
        message = f"a charge of {highest:g} is over 100%; if it is in mAh, say so in the header"
        raise InputError(message, f"{table.name}:{points[-1].line}")
    if highest <= 1:
        return 1.0, None
    if not heading and highest < 50:  # probably hours
        message = f"the first column ends at {highest:g}, so the curve has no full charge"
        raise InputError(f"{message}; {_LAYOUT.advice}", table.name)
    return 100.0, None
