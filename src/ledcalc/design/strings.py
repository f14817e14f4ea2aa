"""How unequally a boost's parallel strings can share its current."""

from typing import NamedTuple

from ledcalc.design import currents, led_types
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.model import led
from ledcalc.values import eseries
from ledcalc.values.units import OHM, VOLT, plain, show, show_ma

_ASSUMED_VF_SPREAD = 0.1  # volts between two LEDs, where `vf` is no range
_PRACTICAL_DROP = 0.25  # of the string's voltage; a ballast that drops more wastes too much


class Sharing(NamedTuple):
    """Two strings at full scale, with every LED of one at the low end of VF and of the other at
    the high end."""

    shares: led.Shares
    vf_difference: float
    needed_ballast: float  # keeps each string within `ma_tol` of the mean; may be infinite


def sharing(design: Design) -> Sharing:
    """For a single design. Without `led_type`, the slope is a white LED's."""
    curve = design.led_type.curve if design.led_type else led_types.read("white")
    difference = design.vf.high - design.vf.low or _ASSUMED_VF_SPREAD
    pair = (curve, 2 * _string_current(design), design.leds, difference)
    needed = led.ballast_for(*pair, design.ma_tol / 100)
    if 0 < needed < float("inf"):
        needed = eseries.at_least("E24", needed)
    return Sharing(led.share(*pair, design.ballast), difference, needed)


def _string_current(design: Design) -> float:
    return float(currents.full_scale(design)[0] / design.strings)


def highest_current(design: Design, full_scale: float) -> float:
    """In one LED: the top of the band, in the string that takes the largest share."""
    share = 1 / max(currents.live_strings(design), 1)
    if design.strings > 1:
        share = max(share, sharing(design).shares.high / full_scale)
    return float(currents.band(design, full_scale).high * share)


def ballast_watts(design: Design) -> float:
    """The most that one ballast resistor dissipates."""
    return highest_current(design, currents.full_scale(design)[0]) ** 2 * design.ballast


def describe(design: Design) -> str:
    """The worst sharing, and the ballast that keeps it within `ma_tol`."""
    found, assumed = sharing(design), [] if design.vf.low < design.vf.high else ["that difference"]
    assumed += [] if design.led_type else ["a white LED's curve"]
    text = (
        f"If their LEDs differ by {show(found.vf_difference, VOLT, 3)} each, two strings can carry "
        f"{plain(found.shares.high / MILLI, 3)} and {show_ma(found.shares.low / MILLI, 3)}"
        + (f" (assumed: {', '.join(assumed)})." if assumed else ".")
    )
    ohms, within = found.needed_ballast, f"within the {plain(design.ma_tol)}% of ma_tol"
    drop = ohms * _string_current(design)
    if not ohms:
        return f"{text} The LEDs' own slope keeps them {within}."
    if drop == float("inf"):
        return f"{text} No ballast makes them exactly equal."
    text += f" A ballast of {show(ohms, OHM)} keeps them {within}, and drops {show(drop, VOLT, 2)}."
    if drop > _PRACTICAL_DROP * design.leds * design.vf.middle:
        text += " LEDs from a narrower range of VF need less."
    return text
