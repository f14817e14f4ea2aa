"""Examples for error messages, in the unit and within the bounds of the value that was wrong."""

import math
from typing import NamedTuple

from ledcalc.values import units
from ledcalc.values.units import Unit

# A typical value and a typical range. The first row that is within a value's bounds is used.
_TYPICAL = {
    units.VOLT: ((3.3, 3.0, 4.2), (0.35, 0.3, 0.4)),
    units.AMPERE: ((0.5, 0.5, 1.0), (0.02, 0.005, 0.02)),
    units.OHM: ((4.7e3, 3.3e3, 4.7e3), (0.25, 0.1, 0.5)),
    units.HENRY: ((4.7e-6, 4.7e-6, 10e-6),),
    units.FARAD: ((1e-6, 1e-6, 4.7e-6),),
    units.HERTZ: ((200.0, 100.0, 500.0), (1e6, 1e6, 2e6)),
    units.SECOND: ((1e-3, 1e-3, 2e-3),),
    units.METRE: ((2e-3, 1e-3, 2e-3),),
    units.AMPERE_HOUR: ((0.5, 0.2, 0.5),),
    units.CELSIUS: ((25.0, -40.0, 85.0),),
    units.VOLT_PER_CELSIUS: ((-3e-3, -4e-3, -2e-3),),
    units.PERCENT: ((5.0, 1.0, 5.0),),
}


class Example(NamedTuple):
    value: str
    span: str


def example(unit: Unit, least: float = -math.inf, most: float = math.inf) -> Example:
    """`least` and `most` are in `unit`, without a prefix."""
    rows = (*_TYPICAL.get(unit, ()), (2.0, 1.0, 2.0))
    fitting = (row for row in rows if least <= min(row) and max(row) <= most)
    row = next(fitting, ((least + most) / 2, least, most))
    value, low, high = (units.show(number, unit, 6).replace(" ", "") for number in row)
    # C is easier to type than °C, and is read the same.
    return Example(value.replace("°", ""), f"{low}..{high}".replace("°", ""))
