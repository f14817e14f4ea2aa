"""The one way in which RSET, and a dimming network's second resistor, are chosen."""

import math
from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import network_dimmer, network_of
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.operation import currents
from ledcalc.design.rules import current as current_rules
from ledcalc.design.rules import outcome
from ledcalc.errors import InputError
from ledcalc.model.numeric import Num
from ledcalc.values import eseries, resistors
from ledcalc.values.resistors import Rounding
from ledcalc.values.units import MILLI, OHM, show

_WIDEST_SEARCH = 0.5  # of the current, to each side, however large ma_tol is
_SAME_LIMIT = {"current-min": "current-max"}
_AIMING_ROUNDS = 12  # the band's ratio to nominal hardly depends on the current


def is_open(design: Design) -> bool:
    """Whether the design leaves a resistor to be chosen."""
    needs_rdim = design.has_network and design.rdim is None
    return design.applies("rset") and (design.rset is None or needs_rdim)


def with_resistors(design: Design, rounding: Rounding | None = None) -> Design:
    """The design with standard values for the resistors that it leaves open.

    Those are the nearest, unless others within `ma_tol` keep a limit on the current that the
    nearest break. A `rounding` is obeyed whatever the limits. With no `ma`, the design is sized
    to `ma_min` and `ma_max`.
    """
    if design.has_network and design.applies("rfb"):
        design = design.replace(rfb=design.rfb)
    if not is_open(design):
        return design
    aimed = design if design.has_current else design.replace(ma=aim(design))
    trials = [design.replace(**values) for values in _standard_values(aimed)]
    if not design.has_current and rounding is None:
        return _within_key_bounds(min(trials, key=_distance_from_limits))
    trials.sort(key=lambda trial: _distance(trial, aimed, rounding or "nearest"))
    nearest = trials[0]
    if rounding is None and any(limit_faults(nearest)):
        close = (t for t in trials if not currents.misses_target(t, currents.full_scale(t)[0]))
        nearest = min((nearest, *close), key=limit_faults)
    return _within_key_bounds(nearest)


def exact_rset(design: Design) -> Num:
    """The RSET whose full scale is `ma`, with a second resistor's share counted."""
    dimmer = network_dimmer(design)
    amperes = dimmer.rset_share() if dimmer else design.need(Design.ma) * MILLI
    return resistor_setting(design).resistance(amperes)


def search_reach(design: Design) -> float:
    """Return the share of the current by which a resistor that is tried may miss, either way."""
    return min(design.ma_tol / 100, _WIDEST_SEARCH)


def aim(design: Design) -> float:
    """The current in mA whose band just meets `ma_min` or `ma_max`, or lies centred in both."""
    limits = [limit for limit in (design.ma_min, design.ma_max) if limit is not None]
    if not limits:
        raise InputError("no current is given; add --ma, or --rset, or a limit such as --ma-max")
    ma = limits[-1]
    for _ in range(_AIMING_ROUNDS):
        real = currents.summary(design.replace(ma=ma))
        ends = ((design.ma_min, real.lowest), (design.ma_max, real.highest))
        factors = [limit * MILLI / end for limit, end in ends if limit is not None]
        ma *= math.prod(factors) ** (1 / len(factors))
    # An upper limit that the part cannot reach asks only for the most that the part can give.
    return ma if design.ma_min else min(ma, design.part.limits.headline_current.max / MILLI)


def limit_faults(design: Design) -> tuple[int, int]:
    """The errors and the warnings about the current that are not waived, counted."""
    found = outcome.masks(current_rules.limit_outcomes(design, currents.summary(design)))
    # Keeping one end of a specification by moving further past the other end is no gain.
    rules = {
        (_SAME_LIMIT.get(rule, rule), severity)
        for rule, severity in found
        if rule not in design.ignore
    }
    severities = [severity for _, severity in rules]
    return severities.count("error"), severities.count("warning")


def _standard_values(design: Design) -> Iterator[dict[str, float]]:
    """The values worth trying for the open keys."""
    series, dimmer = design.series, network_dimmer(design)
    if design.rset is not None:
        rsets = [design.rset]
    else:
        exact, reach = exact_rset(design), search_reach(design)
        close = eseries.between(series, exact / (1 + reach), exact / (1 - reach))
        rsets = sorted({*close, *_either_side(series, exact)})
    for rset in rsets:
        if dimmer is None or design.rdim is not None:
            yield {"rset": rset}
            continue
        try:
            exact_rdim = dimmer.exact_rdim(rset)
        except InputError:
            if rset == rsets[0] == rsets[-1]:
                raise
            continue  # this RSET leaves no room between the dimmed current and full scale
        yield from ({"rset": rset, "rdim": rdim} for rdim in _either_side(series, exact_rdim))


def _either_side(series: str, ohms: float) -> set[float]:
    return {eseries.at_most(series, ohms), eseries.at_least(series, ohms)}


def _distance(trial: Design, aimed: Design, rounding: Rounding) -> tuple[float, float]:
    """The error in current, and for a tie the current itself, so that the lower one wins."""
    (amperes,) = currents.full_scale(trial)
    wanted = currents.full_scale(aimed)[0] if aimed.ma is None else aimed.ma * MILLI
    error = resistors.miss(amperes / wanted, rounding)
    if network := network_of(trial):
        low = trial.low * MILLI
        if network.method == "logic":
            error += abs(network.dimmest / low - 1) if low else 0.0
        else:
            # LEDs that should go dark must not glow.
            error += abs(network.dimmest - low) / wanted + (low == 0 and network.dimmest > 1e-9)
    return round(error, 9), amperes


def _distance_from_limits(trial: Design) -> tuple[bool, bool, int, float]:
    """Return a sort key for how well a trial keeps `ma_min` and `ma_max`.

    With one limit, the closest fit inside it is best. With two, the widest margin is.

    The part's rating and a network's dim end count before the margin.
    """
    real = currents.summary(trial)
    margins = [real.lowest / (trial.ma_min * MILLI)] if trial.ma_min else []
    margins += [trial.ma_max * MILLI / real.highest] if trial.ma_max else []
    margin = min(margins)
    found = outcome.broken(current_rules.limit_outcomes(trial, real))
    is_unsafe = any(each.rule == "led-current-rating" for each in found)
    at_dim_end = sum(each.key in ("low", "rdim") for each in found)
    distance = -margin if len(margins) > 1 else abs(margin - 1)
    return margin < 1 - 1e-9, is_unsafe, at_dim_end, distance


def _within_key_bounds(design: Design) -> Design:
    """Return the design, or refuse a chosen resistor that a design file could not hold."""
    for key in (Design.rset, Design.rdim):
        ohms, bounds = key.value(design), key.kind_for(design.part).measure
        if ohms and bounds and not bounds.least <= ohms <= bounds.most:
            raise InputError(
                f"this needs a resistor of {show(ohms, OHM)}, which is not practical; change the "
                "current or the dimming range"
            )
    return design
