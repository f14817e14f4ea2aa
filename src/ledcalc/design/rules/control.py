"""The rules that need no operating point: the current, the level and the control signal."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.kinds.setting import Currents
from ledcalc.design.operation import currents
from ledcalc.design.rules import current, outcome
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.outcome import CURRENT, Outcome
from ledcalc.findings.record import Finding
from ledcalc.values.units import VOLT, show


def outcomes(design: Design, real: Currents | None, chosen: bool) -> Iterator[Outcome]:
    """Apply the rules that need no operating point. `real` is None if there is no current."""
    if real:
        yield from current.outcomes(design, real, chosen)
    if "level" in design.given:
        yield Outcome(
            "level-range",
            "error",
            currents.is_too_bright(design),
            lambda: (
                f"The level of {currents.too_bright_text(design)}. Lower it, or raise the current."
            ),
            "the design's level",
            "level",
            CURRENT,
        )
    yield from dimmer_of(design).outcomes()
    if design.pwm is not None:
        yield from dimmer_of(design).pwm_outcomes(design.pwm)
    for limit in logic_limits(design):
        yield from limit.outcomes([design])


def control_findings(design: Design, chosen: bool = False) -> list[Finding]:
    real = currents.summary(design) if design.has_current else None
    return outcome.findings(design.part, outcomes(design, real, chosen))


def logic_limits(design: Design) -> Iterator[Limit[Design]]:
    enable = design.part.enable
    if design.logic is None:
        return
    yield AtLeast(
        rule="logic-low",
        subject="the logic level",
        measure=lambda design: design.logic,
        name=f"{enable.pin}'s minimum high level",
        bound=enable.high.min,
        unit=VOLT,
        source=enable.high.source,
        remedy="Add a level shifter",
        key="logic",
        inputs=(),
    )
    if enable.absolute:
        yield AtMost(
            rule="logic-absolute",
            subject="the logic level",
            measure=lambda design: design.logic,
            name=f"{enable.pin}'s absolute maximum",
            bound=enable.absolute.max,
            unit=VOLT,
            source=enable.absolute.source,
            remedy="Add a divider or a level shifter",
            key="logic",
            inputs=(),
        )
    if margin := enable.above_vin:
        yield AtMost(
            rule="logic-absolute",
            subject="the logic level",
            measure=lambda design: design.logic,
            name=f"{enable.pin}'s absolute maximum (VIN + {show(margin.max, VOLT)})",
            bound=lambda design: design.vin.low + margin.max,
            unit=VOLT,
            source=margin.source,
            remedy="Add a divider or a level shifter",
            key="logic",
            inputs=("vin",),
        )
