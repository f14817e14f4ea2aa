"""The rule that RSET gives the wanted current, and the likely cause when it does not."""

import math
from collections.abc import Iterator

from ledcalc.design.currents import MILLI, Currents
from ledcalc.design.document import Design
from ledcalc.design.rules.outcome import Outcome
from ledcalc.errors import listed
from ledcalc.findings.record import Severity
from ledcalc.model import current
from ledcalc.model.numeric import Num, Truth
from ledcalc.parts import catalogue
from ledcalc.values import resistors
from ledcalc.values.units import OHM, plain, show, show_ma

RULE = "current-target"
_MATCH = 0.025  # how near a resistor is to a wrong formula's value, if it came from that


def error(design: Design, amperes: Num) -> Num:
    """How far a current is from `ma`, as a fraction."""
    return amperes / (design.need(Design.ma) * MILLI) - 1


def missed(design: Design, amperes: Num) -> Truth:
    return abs(error(design, amperes)) > design.ma_tol / 100 + 1e-9


def miss_text(design: Design, amperes: float) -> str:
    miss = error(design, amperes)
    side = "over" if miss > 0 else "under"
    return (
        f"{show_ma(amperes / MILLI)}, {plain(abs(miss) * 100, 3)}% {side} "
        f"the wanted {show_ma(design.need(Design.ma))}; ma_tol allows {plain(design.ma_tol)}%."
    )


def outcomes(design: Design, real: Currents, chosen: bool) -> Iterator[Outcome]:
    if design.ma is None or design.rset is None:
        return
    pin = design.part.need_rset()

    def message() -> str:
        ohms = design.need(Design.rset)
        ideal = current.ideal_resistance(pin, design.need(Design.ma) * MILLI)
        text = f"RSET of {show(ohms, OHM)} gives {miss_text(design, real.pin)}"
        if chosen:
            return f"{text} `check` will refuse it: use a finer --series, or --pair."
        return f"{text}{_likely_cause(design, ohms, ideal)} {_remedy(design, ideal)}"

    severity: Severity = "warning" if chosen else "error"
    yield Outcome(RULE, severity, missed(design, real.pin), message, pin.gain.source, "rset")


def _remedy(design: Design, ideal: float) -> str:
    pin = design.part.need_rset()
    for series in (design.series, "E96", "E192"):
        ohms = resistors.choose(ideal, series)
        if not missed(design, current.full_scale(pin, ohms)):
            return f"Fit {show(ohms, OHM)} ({series})."
    return f"Fit {show(ideal, OHM)}, which `ledcalc rset --pair` makes of two resistors."


def _likely_cause(design: Design, ohms: float, ideal: float) -> str:
    part, pin = design.part, design.part.need_rset()

    def explains(factor: float) -> bool:
        return abs(factor - 1) > _MATCH and abs(ohms / (ideal * factor) - 1) <= _MATCH

    if (misprint := pin.misprinted_gain) and explains(misprint.typ / pin.gain.typ):
        return (
            f" It likely comes from the datasheet's equation, which misprints the gain of "
            f"{plain(pin.gain.typ)} as {plain(misprint.typ)}."
        )
    factor = 10.0 ** round(math.log10(ohms / ideal))
    if explains(factor):
        size = f"{factor:g} times too large" if factor > 1 else f"{1 / factor:g} times too small"
        return f" It is {size}: likely a slipped decade."
    others = [
        (other.name, other.rset.gain.typ)
        for other in catalogue.all_parts()
        if other.rset and explains(current.full_scale(other.rset, 1) / current.full_scale(pin, 1))
    ]
    if others:
        return (
            f" It is the value for the {listed(name for name, _ in others)}, whose gain is "
            f"{plain(others[0][1])}; the {part.name}'s is {plain(pin.gain.typ)}."
        )
    return ""
