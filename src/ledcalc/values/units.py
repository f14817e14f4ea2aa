"""The units that values are read in, and how a value is written for people."""

import math
from typing import NamedTuple

MILLI = 1e-3  # designs and results have their currents in mA, and the model in A


class Unit(NamedTuple):
    symbol: str
    noun: str
    spellings: tuple[str, ...]  # lower case, longest first
    pint_name: str | None
    prefixed: bool = True


VOLT = Unit("V", "a voltage", ("volts", "volt", "vdc", "v"), "volt")
AMPERE = Unit("A", "a current", ("amps", "amp", "a"), "ampere")
OHM = Unit("Ω", "a resistance", ("ohms", "ohm", "ω", "r"), "ohm")
HENRY = Unit("H", "an inductance", ("h",), "henry")
FARAD = Unit("F", "a capacitance", ("f",), "farad")
HERTZ = Unit("Hz", "a frequency", ("hz",), "hertz")
SECOND = Unit("s", "a time", ("sec", "s"), "second")
WATT = Unit("W", "a power", ("w",), "watt")
METRE = Unit("m", "a length", ("m",), "meter")
AMPERE_HOUR = Unit("Ah", "a charge", ("ah",), "ampere_hour")
CELSIUS = Unit("°C", "a temperature", ("degc", "°c", "c"), "degC", prefixed=False)
CELSIUS_STEP = Unit("°C", "a temperature step", ("°c", "k", "c"), None, prefixed=False)
CELSIUS_PER_WATT = Unit("°C/W", "a thermal resistance", ("°c/w", "k/w", "c/w"), None, False)
AMPERE_PER_CELSIUS = Unit("A/°C", "a drift", ("a/°c", "a/k", "a/c"), None)
VOLT_PER_CELSIUS = Unit("V/°C", "a temperature coefficient", ("v/°c", "v/k", "v/c"), "V/K")
PERCENT = Unit("%", "a percentage", ("percent", "pct", "%"), None, prefixed=False)
NUMBER = Unit("", "a plain number", (), None, prefixed=False)

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}


def significant(value: float, digits: int = 6) -> float:
    """`value` rounded to significant digits, and never a negative zero."""
    return float(f"{value:.{digits}g}") + 0.0


def plain(value: float, digits: int = 4) -> str:
    """A number without trailing zeros, and without an exponent unless it is extreme."""
    return f"{significant(value, digits):.12g}"


def show(value: float, unit: Unit, digits: int = 4) -> str:
    """Write a value with the prefix that suits it, as `3.74 kΩ`."""
    value, exponent = significant(value, digits), 0
    if unit.prefixed and value and math.isfinite(value):
        exponent = min(max(3 * math.floor(math.log10(abs(value)) / 3 + 1e-12), -12), 9)
    number = plain(value / 10.0**exponent, digits)
    if unit in (PERCENT, NUMBER):
        return number + unit.symbol
    return f"{number} {_PREFIXES[exponent]}{unit.symbol}"


def show_ma(milliamperes: float, digits: int = 4) -> str:
    """Write an LED current, which stays in mA however small it is."""
    return f"{plain(milliamperes, digits)} mA"


# A typical value and a typical range. The first row that is within a value's bounds is used.
_TYPICAL = {
    VOLT: ((3.3, 3.0, 4.2), (0.35, 0.3, 0.4)),
    AMPERE: ((0.5, 0.5, 1.0), (0.02, 0.005, 0.02)),
    OHM: ((4.7e3, 3.3e3, 4.7e3), (0.25, 0.1, 0.5)),
    HENRY: ((4.7e-6, 4.7e-6, 10e-6),),
    FARAD: ((1e-6, 1e-6, 4.7e-6),),
    HERTZ: ((200.0, 100.0, 500.0), (1e6, 1e6, 2e6)),
    SECOND: ((1e-3, 1e-3, 2e-3),),
    METRE: ((2e-3, 1e-3, 2e-3),),
    AMPERE_HOUR: ((0.5, 0.2, 0.5),),
    CELSIUS: ((25.0, -40.0, 85.0),),
    VOLT_PER_CELSIUS: ((-3e-3, -4e-3, -2e-3),),
    PERCENT: ((5.0, 1.0, 5.0),),
}


class Example(NamedTuple):
    value: str
    span: str


def example(unit: Unit, least: float = -math.inf, most: float = math.inf) -> Example:
    """Return a value and a range to show in an error message.

    `least` and `most` are in `unit`, without a prefix.
    """
    rows = (*_TYPICAL.get(unit, ()), (2.0, 1.0, 2.0))
    fitting = (row for row in rows if least <= min(row) and max(row) <= most)
    row = next(fitting, ((least + most) / 2, least, most))
    value, low, high = (show(number, unit, 6).replace(" ", "") for number in row)
    # C is easier to type than °C, and is read the same.
    return Example(value.replace("°", ""), f"{low}..{high}".replace("°", ""))
