"""The bridge to pint, which is loaded only for spelled-out units and for quantities."""

from functools import cache
from typing import TYPE_CHECKING, SupportsFloat, cast

from ledcalc.errors import InputError, quoted
from ledcalc.values.units import PERCENT, Unit

if TYPE_CHECKING:
    import pint


@cache
def _registry() -> "pint.UnitRegistry[float]":
    import pint

    return pint.UnitRegistry()


def convert_word(number: float, word: str, target: str) -> float | None:
    """`number` of the unit named `word`, in `target`; None if it is no unit of that kind."""
    import pint

    # `milliampere hour` and `kilo ohm` are each one unit; as two words pint would multiply them.
    names = (word.replace(" ", "_"), word.replace(" ", ""))
    # Only a word is tried in lower case: in a symbol, the case of M decides the value.
    for name in (*names, *(name.lower() for name in names if len(name) > 4)):
        try:
            canonical = _registry().get_name(name)
            return float(_registry().Quantity(number, canonical).to(target).magnitude)
        except (pint.PintError, ArithmeticError):
            continue
    return None


def magnitude(quantity: object, unit: Unit) -> float:
    """A pint quantity, of any registry, as a float in `unit`."""
    try:
        return float(magnitudes(quantity, unit))
    except (TypeError, ValueError, ArithmeticError):
        raise InputError(f"{quoted(quantity)} is not {unit.noun}") from None


def magnitudes(quantity: object, unit: Unit) -> SupportsFloat:
    """Return the number or the array in a pint quantity, converted to `unit`."""
    target = unit.pint_name or ("percent" if unit is PERCENT else "dimensionless")
    try:
        return cast("pint.Quantity[float]", quantity).to(target).magnitude
    # pint's DimensionalityError is a TypeError.
    except (TypeError, ValueError, ArithmeticError, AttributeError):
        raise InputError(f"{quoted(quantity)} is not {unit.noun}") from None
