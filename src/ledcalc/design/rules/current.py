"""The rules about the LED current. These are the rules that `rset` applies."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import network_dimmer
from ledcalc.design.kinds.setting import Currents, setting_of
from ledcalc.design.operation import currents
from ledcalc.design.rules import outcome
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.outcome import CURRENT, Outcome
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import anywhere
from ledcalc.values.units import AMPERE, MILLI, plain, show, show_ma

TARGET = "current-target"
# The datasheets' own tables overshoot their headline figure by up to 0.4%.
_HEADLINE_MARGIN = 1.02
_ROUNDING = 0.01  # a recommended current allows this much for the standard value of RSET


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
        inputs=CURRENT,
    )
    if recommended:
        yield AtMost(
            rule="led-current-max",
            subject=f"the {'mean ' if anywhere(design.strings > 1) else ''}current per LED",
            measure=lambda real: real.led,
            name="the recommended maximum",
            bound=recommended.max,
            unit=AMPERE,
            source=recommended.source,
            remedy=lambda real: _per_led_remedy(design, real),
            key=key,
            inputs=CURRENT,
            severity="warning",
            allowance=_ROUNDING,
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
            inputs=("current", "leds"),
            severity="warning",
            allowance=_ROUNDING,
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
            inputs=("current", "leds"),
            severity="warning",
            allowance=_ROUNDING,
        )
    worst_case = "the worst-case current" + (" of all strings" if "strings" in design.given else "")
    if design.ma_min is not None:
        yield AtLeast(
            rule="current-min",
            subject=worst_case,
            measure=lambda real: real.lowest,
            name="the design's ma_min",
            bound=design.ma_min * MILLI,
            unit=AMPERE,
            source="the design's ma_min",
            remedy=lambda real: _band_remedy(design, real, "Raise"),
            key=key,
            inputs=CURRENT,
        )
    if design.ma_max is not None:
        yield AtMost(
            rule="current-max",
            subject=worst_case,
            measure=lambda real: real.highest,
            name="the design's ma_max",
            bound=design.ma_max * MILLI,
            unit=AMPERE,
            source="the design's ma_max",
            remedy=lambda real: _band_remedy(design, real, "Lower"),
            key=key,
            inputs=CURRENT,
        )


def _per_led_remedy(design: Design, real: Currents) -> str:
    whole = design.part.limits.total_current
    if not design.circuit.in_series or (whole and real.total > whole.max * (1 + _ROUNDING)):
        return "Lower it"
    return f"Lower it, or share it between {'more ' if design.strings > 1 else ''}strings"


def _band_remedy(design: Design, real: Currents, verb: str) -> str:
    if design.ma_min is None or design.ma_max is None or not 0 < real.lowest <= real.highest:
        return f"{verb} the current, or widen the limit"
    if len({step for step in currents.full_scale(design) if step}) > 1:
        return "The limits apply to every lit bank, but the banks' currents differ. Widen them"
    width, room = real.highest / real.lowest - 1, design.ma_max / design.ma_min - 1
    text = (
        f"The band of {plain(real.lowest / MILLI)} to {show_ma(real.highest / MILLI)} is "
        f"{plain(width * 100, 3)}% wide, and the limits are {plain(room * 100, 3)}% apart"
    )
    if width > room:
        return f"{text}, so no resistor or setting fits. Widen the limits"
    return f"{text}. {verb} the current, which may need a finer series, or widen the limits"


def limit_outcomes(design: Design, real: Currents) -> Iterator[Outcome]:
    """Check the limits on the current. Resistor selection tries to keep these too."""
    for limit in limits(design):
        yield from limit.outcomes([real])
    if dimmer := network_dimmer(design):
        yield from dimmer.dim_end_outcomes(_ROUNDING)


def outcomes(design: Design, real: Currents, chosen: bool = False) -> Iterator[Outcome]:
    """Apply every rule on the current. `chosen` says that ledcalc picked the resistor."""
    yield from limit_outcomes(design, real)
    yield from setting_of(design).outcomes(real, chosen)


def limit_findings(design: Design) -> list[Finding]:
    return outcome.findings(design.part, limit_outcomes(design, currents.summary(design)))


def findings(design: Design, chosen: bool = False) -> list[Finding]:
    return outcome.findings(design.part, outcomes(design, currents.summary(design), chosen))
