"""The built-in LED curves, and a user's own from a CSV file of current and voltage."""

from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from ledcalc.errors import InputError, located, quoted, unknown
from ledcalc.model import led
from ledcalc.values import columns, notation, units
from ledcalc.values.units import AMPERE, VOLT, show

WHITE_TEMPCO = -3e-3  # V/°C; the middle of the -2 to -4 mV/°C in Lumileds DS208 (LUXEON 3014)
_ASSUMED = "-3 mV/°C assumed, as for white"
_CREE = "Cree C5SMF datasheet"

# calibration/leds.py fits the first three figures of each.
_CURVES = {
    "white": led.LedCurve(
        3.8452,
        0.17464,
        5.605,
        WHITE_TEMPCO,
        "Nichia NSPW500BS diode model; -3 mV/°C from Lumileds DS208",
        0.25e-3,
        30e-3,
    ),
    "red": led.LedCurve(
        2.1652,
        0.09233,
        14.800,
        -1.9e-3,
        f"{_CREE}; -1.9 mV/°C from the Kingbright APT2012SRCPRV",
        5e-3,
        40e-3,
    ),
    "green": led.LedCurve(
        3.9638, 0.17889, 6.800, WHITE_TEMPCO, f"{_CREE}; {_ASSUMED}", 5e-3, 40e-3
    ),
    "blue": led.LedCurve(
        3.6647, 0.12696, 11.600, WHITE_TEMPCO, f"{_CREE}; {_ASSUMED}", 5e-3, 40e-3
    ),
}
NAMES = tuple(_CURVES)

_LAYOUT = columns.Layout(
    first=r"current|strom|(?<![a-z])(?:(?:milli)?amp|(?:i|if|iled|[muµμ]a|a(?!\.))(?![a-z]))",
    second=r"volt|spannung|(?<![a-z])(?:m?v|vf|vled|uf)(?![a-z])",
    names="current and voltage",
    header="current_ma,voltage_v",
)
_VOLTS = 0.5, 50.0
_AMPERES = 1e-9, 5.0
_LOWEST_TOP = 1e-4  # amperes; a curve that ends below this has the wrong unit
_CLEARLY_MA = 2.0  # bare currents that all lie under this could as well be amperes
_NARROWEST = 1.2  # the smallest ratio of currents that shows a slope
_WORST_MISS = 0.03  # of the voltage: 0.1 V on a white LED, or twice the error of reading a graph


class _Point(NamedTuple):
    amperes: float
    volts: float
    line: int


def read(text: str) -> led.LedCurve:
    """The curve of a colour in NAMES, or the one fitted to the CSV file at the path `text`."""
    if curve := _CURVES.get(text.strip().lower()):
        return curve
    if not is_path(text):
        raise InputError(f"{unknown('LED type', text, NAMES)} (a CSV file's path also works)")
    return _read_file(text)


def is_path(text: str) -> bool:
    """Whether `text` stands for a file and not for a colour."""
    if text.strip().lower() in _CURVES:
        return False
    return any(mark in text for mark in "./\\") or (0 < len(text) < 60 and Path(text).is_file())


def _read_file(path: str) -> led.LedCurve:
    table = columns.read_table(path, _LAYOUT)
    points = _rising(_points(_current_first(table)), table.name)
    v0, a, r = led.fit([(point.amperes, point.volts) for point in points])
    shape = ", with its shape between and beyond them assumed" if len(points) == 2 else ""
    source = f"fitted to {len(points)} points in {table.name}{shape}; {_ASSUMED}"
    curve = led.LedCurve(v0, a, r, WHITE_TEMPCO, source, points[0].amperes, points[-1].amperes)
    _check_fit(curve, points, table.name)
    return curve


def _current_first(table: columns.Table) -> columns.Table:
    """Return the table with the current in its first column.

    Without a header, the cells' units or their spread must show which column is which.
    """
    if any(table.headings) or len(table.rows) < 2:
        return table
    swapped = table._replace(rows=[columns.Row(line, b, a) for line, a, b in table.rows])
    first, second = table.rows[-1].first.lower(), table.rows[-1].second.lower()
    if first.endswith("a") or second.endswith("v"):
        return table
    if first.endswith("v") or second.endswith("a"):
        return swapped
    # An LED's current changes by a far larger factor than its voltage does.
    first_spread, second_spread = _spread(table), _spread(swapped)
    if first_spread >= second_spread * second_spread:
        return table
    if second_spread >= first_spread * first_spread:
        return swapped
    raise InputError(f"it is not clear which column is the current; {_LAYOUT.advice}", table.name)


def _spread(table: columns.Table) -> float:
    """The ratio of the first column's largest number to its smallest above zero."""
    numbers = []
    for row in table.rows:
        with located(f"{table.name}:{row.line}"):
            digits, exponent, _ = notation.split(row.first.replace(",", "."))
        numbers.append(float(f"{digits}e{exponent}"))
    positive = [number for number in numbers if number > 0] or [1.0]
    return max(positive) / min(positive)


def _points(table: columns.Table) -> list[_Point]:
    exponent = columns.heading_exponent(table.headings[0], units.AMPERE)
    points, bare = [], []
    for line, current, voltage in table.rows:
        with located(f"{table.name}:{line}"):
            amperes = notation.parse(current, AMPERE, -3 if exponent is None else exponent)
            volts = columns.read_volts(voltage)
            # A graph starts at zero current, where an LED has no particular voltage.
            if amperes == 0:
                continue
            _check_range(current, amperes, _AMPERES, AMPERE)
            _check_range(voltage, volts, _VOLTS, VOLT)
            points.append(_Point(amperes, volts, line))
            if exponent is None and not notation.split(current)[2]:
                bare.append(points[-1])
    if bare and max(bare).amperes < _CLEARLY_MA / 1000:
        message = "the current could be in mA or in A; put its unit in the header, as in current_ma"
        raise InputError(message, f"{table.name}:{max(bare).line}")
    return points


def _check_range(cell: str, value: float, bounds: tuple[float, float], unit: units.Unit) -> None:
    low, high = bounds
    if not low <= value <= high:
        raise InputError(
            f"{quoted(cell)} reads as {show(value, unit)}, outside the {show(low, unit)} to "
            f"{show(high, unit)} of an LED; check the value, its unit and the order of the columns"
        )


def _rising(points: Sequence[_Point], name: str) -> list[_Point]:
    """The points in order of current, without repeats, if the voltage rises with the current."""
    ordered = sorted({point[:2]: point for point in points}.values())
    if len(ordered) < 2:
        message = "a curve needs two or more currents above zero; for one point, give vf instead"
        raise InputError(message, name)
    for before, after in pairwise(ordered):
        if before.amperes == after.amperes:
            message = (
                f"line {before.line} has another voltage at this current; give one LED's curve"
            )
            raise InputError(message, f"{name}:{after.line}")
        if after.volts < before.volts:
            message = (
                f"the voltage is lower than on line {before.line}, though the current is higher"
            )
            raise InputError(f"{message}; check both rows", f"{name}:{after.line}")
    first, last = ordered[0], ordered[-1]
    if last.amperes < _LOWEST_TOP:
        message = f"the highest current is only {show(last.amperes, AMPERE)}; check its unit"
        raise InputError(message, f"{name}:{last.line}")
    if last.volts == first.volts:
        raise InputError("the voltage never rises; for a constant voltage, give vf instead", name)
    if last.amperes < first.amperes * _NARROWEST:
        raise InputError("the currents are too close together to show a curve", name)
    if last.volts / first.volts >= last.amperes / first.amperes:
        message = "the voltage grows faster than the current, unlike an LED's"
        raise InputError(f"{message}; check the order of the columns", name)
    return ordered


def _check_fit(curve: led.LedCurve, points: Sequence[_Point], name: str) -> None:
    def miss(point: _Point) -> float:
        return float(abs(led.forward_voltage(curve, point.amperes) - point.volts))

    worst = max(points, key=lambda point: miss(point) / point.volts)
    if miss(worst) > _WORST_MISS * worst.volts:
        raise InputError(
            f"the best LED curve misses this point by {show(miss(worst), VOLT, 2)}; check the "
            "rows, or keep only those near the currents that you use",
            f"{name}:{worst.line}",
        )
