"""How unequally a boost's parallel strings can share its current."""

from typing import NamedTuple

from ledcalc.design.components import inductors
from ledcalc.design.document import Design, remembered
from ledcalc.design.keys import led_types
from ledcalc.design.operation import currents
from ledcalc.design.operation.survey import quick_survey
from ledcalc.design.rules import operating, outcome
from ledcalc.findings.record import Severity
from ledcalc.model import led
from ledcalc.model.numeric import Num, anywhere, maximum, where
from ledcalc.values import eseries
from ledcalc.values.units import HENRY, MILLI, OHM, VOLT, plain, show, show_ma

ASSUMED_VF_SPREAD = 0.1  # volts between two LEDs, where `vf` is no range
_PRACTICAL_DROP = 0.25  # of the string's voltage; a ballast that drops more wastes too much


class Sharing(NamedTuple):
    """How parallel strings divide the full-scale current at worst.

    One string's LEDs are at one end of VF, and all other LEDs at the other.
    """

    shares: led.Shares
    imbalance: float  # the furthest that a string is from the mean current, as a fraction of it
    vf_difference: float
    needed_ballast: float  # keeps each string within the `aim` of the mean; may be infinite


@remembered
def sharing(design: Design) -> Sharing:
    """Return a single design's worst sharing. Without `led_type`, the slope is a white LED's."""
    shares, needed = _shares(design), _standard_ballast(design, aim(design)[1])
    return Sharing(shares, shares.high / mean_current(design) - 1, _difference(design), needed)


@remembered
def _shares(design: Design) -> led.Shares:
    load = (curve(design), currents.full_scale(design)[0], design.leds, _difference(design))
    return led.share(*load, design.ballast, design.strings)


def curve(design: Design) -> led.LedCurve:
    return design.led_type.curve if design.led_type else led_types.read("white")


def aim(design: Design) -> tuple[str, float]:
    """The key that a ballast is sized for, and its percentage."""
    if "match_tol" in design.given:
        return "match_tol", design.match_tol
    return "ma_tol", design.ma_tol


def _difference(design: Design) -> Num:
    spread = design.vf.high - design.vf.low
    return where(spread > 0, spread, ASSUMED_VF_SPREAD)


def least_ballast(design: Design, vf_difference: Num, percent: Num) -> Num:
    """The ohms that keep each string within `percent` of the mean. Keys may hold arrays."""
    load = (curve(design), currents.full_scale(design)[0], design.leds, vf_difference)
    return led.ballast_for(*load, percent / 100, design.strings)


def _standard_ballast(design: Design, percent: float) -> float:
    """The least E24 ballast that keeps each string within `percent`; it may be 0 or infinite."""
    ohms: float = least_ballast(design, _difference(design), percent)
    return eseries.at_least("E24", ohms) if 0 < ohms < float("inf") else ohms


def mean_current(design: Design) -> Num:
    """One string's current at full scale, if all share equally."""
    return currents.full_scale(design)[0] / design.strings


def highest_current(design: Design, full_scale: Num) -> Num:
    """The most in one LED: the top of the band, in the string that takes the largest share."""
    share = 1 / currents.sharing_strings(design)
    if anywhere(design.strings > 1):
        share = maximum(share, _shares(design).high / full_scale)
    return currents.band(design, full_scale).high * share


def ballast_watts(design: Design) -> Num:
    """The most that one ballast resistor dissipates."""
    return highest_current(design, currents.full_scale(design)[0]) ** 2 * design.ballast


def describe(design: Design) -> str:
    """The worst sharing, and the ballast that keeps it within its tolerance."""
    found, assumed = sharing(design), [] if design.vf.low < design.vf.high else ["that difference"]
    assumed += [] if design.led_type else ["a white LED's curve"]
    return (
        f"If their LEDs differ by {show(found.vf_difference, VOLT, 3)} each, a string can carry "
        f"from {plain(found.shares.low / MILLI, 3)} to {show_ma(found.shares.high / MILLI, 3)}"
        " at full scale"
        + (f" (assumed: {', '.join(assumed)}). " if assumed else ". ")
        + _advice(design)
        + (" At a lower current they share less equally." if design.dims_steadily else "")
    )


def _advice(design: Design) -> str:
    """The ballast for the `aim`; and that for `match_tol` too, if the first is of no help."""
    key, percent = aim(design)
    text, works = _ballast_advice(design, key, percent)
    if percent != design.match_tol and (not works or design.match_tol < percent):
        more, more_works = _ballast_advice(design, "match_tol", design.match_tol)
        text, works = f"{text} {more}" if works or more_works else more, more_works
    if works:
        return text
    is_range = design.vf.low < design.vf.high
    remedy = "Use LEDs from a narrower range of VF" if is_range else "Give the LEDs' range as vf"
    return f"{text} {remedy}, or allow more in match_tol."


def _ballast_advice(design: Design, key: str, percent: float) -> tuple[str, bool]:
    """A sentence on the ballast for one tolerance, and whether the part can drive it."""
    ohms = _standard_ballast(design, percent)
    within, drop = f"within the {plain(percent)}% of {key}", ohms * mean_current(design)
    if not ohms:
        text = f"The LEDs' own slope keeps them {within}."
        return text + ("" if design.ballast else " A small ballast allows for unequal heat."), True
    if ohms == float("inf"):
        return "No ballast makes them exactly equal.", False
    trial, present = design.replace(ballast=ohms), _broken_limits(design)
    trials = (trial, *inductors.with_larger(trial))
    working = next((each for each in trials if _broken_limits(each) <= present), None)
    if working is None:
        return (
            f"No ballast that the {design.part.name} can drive keeps them {within}: it would take "
            f"{show(ohms, OHM)}, which drops {show(drop, VOLT, 2)}."
        ), False
    text = f"A ballast of {show(ohms, OHM)} keeps them {within}, and drops {show(drop, VOLT, 2)}."
    if working is not trial:
        text += f" It needs an inductor of {show(working.inductor, HENRY)}."
    if drop > _PRACTICAL_DROP * design.leds * design.vf.middle:
        text += " LEDs from a narrower range of VF need less."
    if not design.ballast:
        text += " Put a resistor in each string, and give it as ballast."
    return text, True


def _broken_limits(design: Design) -> set[tuple[str, Severity]]:
    """The operating limits that the design breaks at full scale, with or without tolerances."""
    full = design.undimmed()
    return set(outcome.masks(operating.outcomes(full, quick_survey(full))))
