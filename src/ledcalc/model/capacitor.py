"""How much of its marked value an X5R or X7R ceramic capacitor keeps under a DC voltage.

It is an estimate. calibration/capacitors.py fits it to TDK's curves, and other makers differ.
"""

from typing import NamedTuple

from ledcalc.model.numeric import Num

# The inch codes, smallest first, and their length × width in mm².
AREAS = {"0402": 1.0 * 0.5, "0603": 1.6 * 0.8, "0805": 2.0 * 1.25, "1206": 3.2 * 1.6}
CASES = tuple(AREAS)


class BiasLaw(NamedTuple):
    """The law of capacitance under bias: C / marked = (1 + (V / knee)^sharpness)^−tail.

    knee = volts · (area / 1 mm²)^by_area · (marked / 1 µF)^by_value · (rating / 1 V)^by_rating.
    More capacitance in less room needs thinner layers, so the same voltage is a stronger field.
    """

    volts: float
    by_area: float
    by_value: float
    by_rating: float
    sharpness: float
    tail: float
    spread: float  # nine parts in ten have their knee within this factor of the law's


LAW = BiasLaw(4.463, 0.9777, -0.5073, 0.08829, 2.554, 0.5111, 1.471)


class Estimate(NamedTuple):
    """A capacitance in farads.

    The range covers differences between parts, but not their tolerance or ageing.
    """

    low: Num
    typical: Num
    high: Num


def knee_voltage(marked: Num, area: Num, rating: Num, law: BiasLaw = LAW) -> Num:
    """The voltage near which the capacitance starts to fall, from farads, mm² and volts."""
    return law.volts * area**law.by_area * (marked * 1e6) ** law.by_value * rating**law.by_rating


def kept_share(volts: Num, knee: Num, law: BiasLaw = LAW) -> Num:
    """The share of the marked value that is left at `volts`."""
    return (1 + (abs(volts) / knee) ** law.sharpness) ** -law.tail


def effective(marked: Num, case: str, rating: Num, volts: Num) -> Estimate:
    """The capacitance at `volts` of a part of `marked` farads and `rating` volts in `case`."""
    knee = knee_voltage(marked, AREAS[case], rating)
    knees = knee / LAW.spread, knee, knee * LAW.spread
    return Estimate(*(marked * kept_share(volts, each) for each in knees))


def typical(marked: Num, case: str, rating: Num, volts: Num) -> Num:
    """The middle value of `effective`, for a third of the work."""
    return marked * kept_share(volts, knee_voltage(marked, AREAS[case], rating))


def smallest_case(marked: float, rating: float, volts: float, farads: float) -> str | None:
    """The smallest case that typically keeps `farads` at `volts`; None if no case does."""
    enough = (case for case in CASES if typical(marked, case, rating, volts) >= farads)
    return next(enough, None)
