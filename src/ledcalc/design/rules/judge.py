"""The one list of rules. Every command draws on it, for one design or for arrays of them."""

from collections.abc import Iterator

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of
from ledcalc.design.kinds.setting import Currents
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.operation import currents
from ledcalc.design.rules import components, control, heights, operating, outcome, strings
from ledcalc.design.rules.outcome import Outcome
from ledcalc.findings.record import Finding


def outcomes(
    design: Design, real: Currents, survey: Survey, chosen: bool = False
) -> Iterator[Outcome]:
    """Apply every rule. `chosen` says that ledcalc picked the resistor in this run."""
    stage = stage_of(design)
    yield from control.outcomes(design, real, chosen)
    yield from stage.led_count().outcomes([design])
    yield from operating.outcomes(design, survey)
    yield from dimmer_of(design).operating_outcomes()
    yield from strings.outcomes(design)
    yield from stage.open_led_outcomes()
    yield from stage.outcomes(survey)
    yield from components.outcomes(design, survey)
    yield from heights.outcomes(design)
    if design.stock:
        from ledcalc.design.rules import picks  # only a design with a library needs it

        yield from picks.of_design(design, survey)


def judge(design: Design, survey: Survey, chosen: bool = False) -> list[Finding]:
    return outcome.findings(design.part, outcomes(design, currents.summary(design), survey, chosen))
