"""The one list of rules. Every command draws on it, for one design or for arrays of them."""

from collections.abc import Iterator

from ledcalc.design import currents, networks
from ledcalc.design.currents import Currents
from ledcalc.design.document import Design
from ledcalc.design.rules import (
    components,
    current,
    open_leds,
    operating,
    outcome,
    steps,
    strings,
    surroundings,
)
from ledcalc.design.rules import network as network_rules
from ledcalc.design.rules.outcome import Outcome
from ledcalc.design.survey import Survey
from ledcalc.findings.record import Finding


def control_outcomes(design: Design, real: Currents | None, chosen: bool) -> Iterator[Outcome]:
    """The rules that need no operating point: the current, the level and the control signal."""
    if real:
        yield from current.outcomes(design, real, chosen)
    yield from steps.level_outcomes(design)
    if real and (network := networks.of(design)):
        yield from network_rules.control_outcomes(design, network)
    for limit in surroundings.logic_limits(design):
        yield from limit.outcomes([design])


def outcomes(
    design: Design, real: Currents, survey: Survey, chosen: bool = False
) -> Iterator[Outcome]:
    """Every rule. `chosen` says that ledcalc picked the resistor in this run."""
    yield from control_outcomes(design, real, chosen)
    yield from surroundings.led_count(design).outcomes([design])
    yield from operating.outcomes(design, survey)
    yield from steps.method_outcomes(design)
    yield from strings.outcomes(design)
    yield from open_leds.outcomes(design)
    yield from components.outcomes(design, survey)


def judge(design: Design, survey: Survey, chosen: bool = False) -> list[Finding]:
    return outcome.findings(design.part, outcomes(design, currents.summary(design), survey, chosen))


def control_findings(design: Design, chosen: bool = False) -> list[Finding]:
    real = currents.summary(design) if design.has_current else None
    return outcome.findings(design.part, control_outcomes(design, real, chosen))
