"""The LED current that a resistor sets, and its spread between real parts."""

from typing import NamedTuple

from ledcalc.model.numeric import Num, interpolate, maximum, minimum
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Part, Rset

RATED_CELSIUS = 25.0  # the temperature of the datasheets' electrical tables


class Spread(NamedTuple):
    """The lowest and the highest factor by which one cause multiplies the current."""

    low: Num
    high: Num


def full_scale(pin: Rset, ohms: Num) -> Num:
    """The nominal current of an LED pin in amperes: the datasheet's gain × VRSET / RSET."""
    return pin.gain.typ * pin.voltage.typ / ohms


def ideal_resistance(pin: Rset, amperes: Num) -> Num:
    """The RSET in ohms that gives exactly this current; the inverse of `full_scale`."""
    return full_scale(pin, 1.0) / amperes


def spreads(part: Part, amperes: Num, rset_tolerance: Num) -> dict[str, Spread]:
    """Each independent cause of error at a nominal current; the tolerance is a fraction.

    `matching` differs from LED to LED, and the others from board to board.
    """
    causes = {}
    if pin := part.rset or part.sense:
        causes["rset"] = Spread(1 / (1 + rset_tolerance), 1 / (1 - rset_tolerance))
        if pin.voltage.min < pin.voltage.max:
            causes["vrset" if part.rset else "vfb"] = _ratios(pin.voltage)
    own = part.rset.gain if part.rset else part.fixed.current if part.fixed else None
    gain = _ratios(own) if own else Spread(1.0, 1.0)
    if part.accuracy.band:
        measured = _measured_spread(part, amperes)
        gain = Spread(gain.low * measured.low, gain.high * measured.high)
    if average := part.accuracy.average:
        gain = Spread(gain.low * (1 - average.max / 100), gain.high * (1 + average.max / 100))
    if part.accuracy.average or not part.sense:
        causes["gain"] = gain
    if matching := part.accuracy.matching:
        causes["matching"] = Spread(1 - matching.max / 100, 1 + matching.max / 100)
    return causes


def _ratios(figure: Figure) -> Spread:
    return Spread(figure.min / figure.typ, figure.max / figure.typ)


def _measured_spread(part: Part, amperes: Num) -> Spread:
    """The tested limits as ratios to nominal, interpolated in current and held at the ends."""
    assert part.rset
    rows = [(full_scale(part.rset, row.resistance), row) for row in part.accuracy.band]
    return Spread(
        interpolate(amperes, [(nominal, row.current.min / nominal) for nominal, row in rows]),
        interpolate(amperes, [(nominal, row.current.max / nominal) for nominal, row in rows]),
    )


def drift(part: Part, celsius: Num) -> Num:
    """The factor by which a temperature in °C changes the current from its value at 25 °C.

    The datasheet states a slope in A/°C at one current. It is assumed proportional to the current.
    """
    slope, stated_at = part.accuracy.drift, part.accuracy.drift_at
    if not (slope and stated_at):
        return 1.0
    return maximum(1 + slope.typ / stated_at.typ * (celsius - RATED_CELSIUS), 0.0)


def worst_case(part: Part, amperes: Num, rset_tolerance: Num, cold: Num, hot: Num) -> Spread:
    """The factors on a nominal current when every cause is at its limit together.

    The tolerance is a fraction, and `cold` and `hot` are the ends of the ambient range in °C.
    """
    drifts = drift(part, cold), drift(part, hot)
    low, high = minimum(*drifts), maximum(*drifts)
    for cause in spreads(part, amperes, rset_tolerance).values():
        low, high = low * cause.low, high * cause.high
    return Spread(low, high)
