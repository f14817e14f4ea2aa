"""The rules about the LED current. These are the rules that `rset` applies."""

from collections.abc import Iterator

from ledcalc.design import currents
from ledcalc.design.currents import MILLI, Currents
from ledcalc.design.document import Design
from ledcalc.design.rules import outcome, steps, target
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.outcome import Outcome
from ledcalc.findings.record import Finding
from ledcalc.model.current import full_scale
from ledcalc.values.units import AMPERE, plain, show

# The datasheets' own tables overshoot their headline figure by up to 0.4%.
_HEADLINE_MARGIN = 1.02


def limits(design: Design) -> Iterator[Limit[Currents]]:
    part, key = design.part, "rset" if "rset" in design.given else "ma"
    headline, recommended = part.limits.headline_current, part.limits.led_current
    yield AtMost(
        rule="led-current-rating",
        subject="the LED current",
        measure=lambda real: real.pin,
        name=f"the limit ({show(headline.max, AMPERE)} and 2%)",
        bound=headline.max * _HEADLINE_MARGIN,
        unit=AMPERE,
        source=headline.source,
        remedy=f"Set {show(headline.max, AMPERE)} or less",
        key=key,
    )
    yield AtMost(
        rule="led-current-max",
        subject="the current per LED",
        measure=lambda real: real.led,
        name="the recommended maximum",
        bound=recommended.max,
        unit=AMPERE,
        source=recommended.source,
        remedy="Lower it, or share it between strings" if part.boost else "Lower it",
        key=key,
        severity="warning",
        unless="led-current-rating",
        erratum="current-limit",
    )
    if whole := part.limits.total_current:
        yield AtMost(
            rule="total-current-max",
            subject="the total current",
            measure=lambda real: real.total,
            name="the recommended maximum",
            bound=whole.max,
            unit=AMPERE,
            source=whole.source,
            remedy="Lower it",
            key=key,
            severity="warning",
            unless="led-current-rating",
            erratum="current-limit",
        )
        yield AtLeast(
            rule="total-current-min",
            subject="the total current",
            measure=lambda real: real.total,
            name="the adjustable minimum",
            bound=whole.min,
            unit=AMPERE,
            source=whole.source,
            remedy="Set more, and dim by PWM",
            key=key,
            severity="warning",
        )
    if design.ma_min is not None:
        yield AtLeast(
            rule="current-min",
            subject="the worst-case current",
            measure=lambda real: real.lowest,
            name="the ma_min",
            bound=design.ma_min * MILLI,
            unit=AMPERE,
            source="the design's ma_min",
            remedy="Raise the current, or widen the limit",
            key=key,
        )
    if design.ma_max is not None:
        yield AtMost(
            rule="current-max",
            subject="the worst-case current",
            measure=lambda real: real.highest,
            name="the ma_max",
            bound=design.ma_max * MILLI,
            unit=AMPERE,
            source="the design's ma_max",
            remedy="Lower the current, or widen the limit",
            key=key,
        )


def limit_outcomes(design: Design, real: Currents) -> Iterator[Outcome]:
    for limit in limits(design):
        yield from limit.outcomes([real])


def outcomes(design: Design, real: Currents, chosen: bool = False) -> Iterator[Outcome]:
    """`chosen` says that ledcalc picked the resistor in this run."""
    part = design.part
    yield from limit_outcomes(design, real)
    yield from target.outcomes(design, real, chosen)
    if part.registers:
        yield from steps.bank_outcomes(design, part.registers)
    if part.rset and (advised := part.rset.tolerance) and "rset" in design.given:
        yield Outcome(
            "rset-tolerance",
            "warning",
            design.rset_tol > advised.max,
            lambda: (
                f"RSET's tolerance is {plain(design.rset_tol)}%, looser than the recommended "
                f"{plain(advised.max)}%. Fit a {plain(advised.max)}% resistor."
            ),
            advised.source,
            "rset_tol",
        )
    band = part.accuracy.band
    if part.rset and band[1:]:
        # Above the last row but one, the band rests on the last.
        above = real.pin > full_scale(part.rset, band[-2].resistance) + 1e-9
        yield from outcome.errata_where(part, "band", above)


def limit_findings(design: Design) -> list[Finding]:
    return outcome.findings(design.part, limit_outcomes(design, currents.summary(design)))


def findings(design: Design, chosen: bool = False) -> list[Finding]:
    return outcome.findings(design.part, outcomes(design, currents.summary(design), chosen))
