"""The limits that are measured in the states of a survey."""

from collections.abc import Callable, Iterator

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import Survey, is_running, stage_of, supply
from ledcalc.design.operation import leds
from ledcalc.design.rules.limit import AtLeast, AtMost, Limit
from ledcalc.design.rules.outcome import EVERYTHING, Inputs, Outcome
from ledcalc.model.conditions import State
from ledcalc.model.numeric import Num, greatest, least
from ledcalc.parts.figures import Figure
from ledcalc.values.units import CELSIUS, VOLT, show


def limits(design: Design) -> Iterator[Limit[State]]:
    junction, stage = design.part.limits.junction, stage_of(design)
    yield from _range_limits(design)
    yield AtMost(
        rule="junction-max",
        subject="the junction",
        measure=lambda state: state.point.junction,
        name="the maximum",
        bound=junction.max,
        unit=CELSIUS,
        source=junction.source,
        remedy=lambda state: stage.cooling(state) + _cooler_package(design),
        key="ambient",
        inputs=EVERYTHING,
        when=is_running,
        where=stage.place,
    )
    yield from stage.limits()


def _cooler_package(design: Design) -> str:
    for package in design.part.packages:
        if package.theta_ja and package.theta_ja.typ < design.theta_ja:
            return f". For the cooler {package.name}, give --theta-ja {package.theta_ja.typ:g}"
    return ""


def outcomes(design: Design, survey: Survey) -> Iterator[Outcome]:
    for limit in limits(design):
        yield from limit.outcomes(*survey)


def _range_limits(design: Design) -> Iterator[Limit[State]]:
    figures = design.part.limits
    yield from _within(
        figures.vin,
        rule="supply-range",
        subject="the supply",
        key="vin",
        inputs=("vin",),
        lowest=supply,
        highest=supply,
        erratum_under="supply",
        unless_over="supply-absolute",
    )
    yield AtMost(
        rule="supply-absolute",
        subject="the supply",
        measure=supply,
        name="the absolute maximum",
        bound=figures.vin_absolute.max,
        unit=VOLT,
        source=figures.vin_absolute.source,
        remedy="This can destroy the part; lower it",
        key="vin",
        inputs=("vin",),
    )
    yield from _within(
        figures.ambient,
        rule="ambient-range",
        subject="the ambient",
        key="ambient",
        inputs=(),
        lowest=lambda state: state.conditions.ambient,
        highest=lambda state: state.conditions.ambient,
    )
    if vf := figures.vf:
        yield from _within(
            vf,
            rule="vf-range",
            subject="the LED forward voltage",
            key="vf",
            inputs=("vf", "current") if leds.types(design) else ("vf",),
            lowest=lambda state: least(group.lit_vf(vf.max) for group in state.conditions.leds),
            highest=lambda state: greatest(group.lit_vf(vf.min) for group in state.conditions.leds),
        )


def _within(
    figure: Figure,
    *,
    rule: str,
    subject: str,
    key: str,
    inputs: Inputs,
    lowest: Callable[[State], Num],
    highest: Callable[[State], Num],
    erratum_under: str = "",
    unless_over: str | None = None,
) -> Iterator[Limit[State]]:
    def remedy(_: State) -> str:
        return f"Keep it from {show(figure.min, figure.unit)} to {show(figure.max, figure.unit)}"

    yield AtLeast(
        rule=rule,
        subject=subject,
        measure=lowest,
        name="the minimum",
        bound=figure.min,
        unit=figure.unit,
        source=figure.source,
        remedy=remedy,
        key=key,
        inputs=inputs,
        erratum=erratum_under,
    )
    yield AtMost(
        rule=rule,
        subject=subject,
        measure=highest,
        name="the maximum",
        bound=figure.max,
        unit=figure.unit,
        source=figure.source,
        remedy=remedy,
        key=key,
        inputs=inputs,
        unless=unless_over,
    )
