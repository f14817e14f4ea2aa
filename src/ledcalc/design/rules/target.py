"""The rule that the resistors give the wanted current, and the likely cause when they do not."""

import math
from collections.abc import Iterator

from ledcalc.design import choosing, currents, networks
from ledcalc.design.currents import Currents
from ledcalc.design.currents import misses_target as missed
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.rules.outcome import Outcome
from ledcalc.errors import InputError, listed
from ledcalc.findings.record import Severity
from ledcalc.model import current
from ledcalc.parts import catalogue
from ledcalc.values.units import OHM, plain, show, show_ma

__all__ = ["RULE", "follows_misprint", "missed", "outcomes", "resistors_text"]

RULE = "current-target"
_MATCH = 0.025  # how near a resistor is to a wrong formula's value, if it came from that formula


def outcomes(design: Design, real: Currents, chosen: bool) -> Iterator[Outcome]:
    if design.ma is None or design.rset is None:
        return

    def message() -> str:
        ma = design.need(Design.ma)
        miss = real.pin / (ma * MILLI) - 1
        verb = "give" if design.rdim else "gives"
        return (
            f"{resistors_text(design)} {verb} {show_ma(real.pin / MILLI)}, "
            f"{plain(abs(miss) * 100, 3)}% {'over' if miss > 0 else 'under'} the wanted "
            f"{show_ma(ma)}; ma_tol allows {plain(design.ma_tol)}%."
            + (" The check command will refuse it." if chosen else _likely_cause(design, ma))
            + f" {_remedy(design)}"
        )

    severity: Severity = "warning" if chosen else "error"
    source = design.part.need_rset().gain.source
    yield Outcome(RULE, severity, missed(design, real.pin), message, source, "rset")


def resistors_text(design: Design, joint: str = " of ") -> str:
    """As `RSET of 1.5 kΩ and RADJ of 54.9 kΩ`."""
    names = networks.RESISTOR_NAMES.get(design.method, ("RSET", ""))
    pairs = zip(names, (design.rset, design.rdim), strict=True)
    return " and ".join(f"{name}{joint}{show(ohms, OHM, 6)}" for name, ohms in pairs if ohms)


def _remedy(design: Design) -> str:
    blank = design.replace(rset=None, rdim=None)
    if design.method == "logic" and "low" not in design.given:
        blank = design.replace(rdim=None)  # only RSET says what the dimmed current is
    try:
        for series in (design.series, "E96", "E192"):
            fixed = choosing.with_resistors(blank.replace(series=series, rset_tol=design.rset_tol))
            if not missed(design, currents.full_scale(fixed)[0]):
                values = resistors_text(fixed, " ") if fixed.rdim else show(fixed.rset or 0, OHM)
                return f"Fit {values} ({series})."
        return f"Fit {show(networks.exact_rset(blank), OHM)}, as two resistors (rset's --pair)."
    except InputError:  # the other keys allow no network for this current
        return "Change ma or the resistors."


def _is_near(factor: float, expected: float) -> bool:
    return abs(expected - 1) > _MATCH and abs(factor / expected - 1) <= _MATCH


def _factor(design: Design, ma: float) -> float:
    """How many times too large the resistance is for a current."""
    return float(ma * MILLI / currents.full_scale(design)[0])


def follows_misprint(design: Design) -> bool:
    """Whether the given resistor is what the datasheet's misprinted equation would give."""
    pin = design.part.rset
    if pin is None or pin.misprinted_gain is None or design.rset is None:
        return False
    wanted = [design.ma] if design.ma else [row.current / MILLI for row in pin.table]
    ratio = pin.misprinted_gain.typ / pin.gain.typ
    return any(_is_near(_factor(design, ma), ratio) for ma in wanted)


def _likely_cause(design: Design, ma: float) -> str:
    part, pin, factor = design.part, design.part.need_rset(), _factor(design, ma)
    if pin.misprinted_gain and follows_misprint(design):
        return (
            f" It probably comes from the datasheet's equation, which misprints the gain of "
            f"{plain(pin.gain.typ)} as {plain(pin.misprinted_gain.typ)}."
        )
    decades = 10.0 ** round(math.log10(factor))
    if _is_near(factor, decades):
        size = f"{decades:g} times too large" if decades > 1 else f"{1 / decades:g} times too small"
        return f" It is {size}, so its value was probably mistyped."
    own = current.full_scale(pin, 1)
    others = [
        (other.name, other.rset.gain.typ)
        for other in catalogue.all_parts()
        if other.rset and _is_near(factor, current.full_scale(other.rset, 1) / own)
    ]
    if others:
        return (
            f" It is the value for the {listed(name for name, _ in others)}, whose gain is "
            f"{plain(others[0][1])}; the {part.name}'s is {plain(pin.gain.typ)}."
        )
    return ""
