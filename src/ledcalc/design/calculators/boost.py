"""A boost converter: choose its components or judge the given ones, over the supply range."""

import math
from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypedDict

from ledcalc.design.components import capacitors, choosing, inductors, parts_list
from ledcalc.design.components.inductors import InductorRow
from ledcalc.design.components.parts_list import ComponentRow, Item, Sized
from ledcalc.design.document import LISTED, Design
from ledcalc.design.kinds.boost import BoostFigures, BoostStage, boost_stage
from ledcalc.design.kinds.setting import setting_of
from ledcalc.design.kinds.stage import Survey
from ledcalc.design.operation import currents, operating, remarks, strings
from ledcalc.design.operation.survey import survey
from ledcalc.design.result import Basis, Report, only_if, report
from ledcalc.design.rules import heights
from ledcalc.design.rules.judge import judge
from ledcalc.errors import located
from ledcalc.findings.record import errata
from ledcalc.model.boost import CONDUCTIONS, point_of
from ledcalc.model.conditions import State
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num
from ledcalc.values.units import MILLI


class BoostLosses(TypedDict):
    switch_loss_mw: float | None
    switching_loss_mw: float | None
    led_pin_loss_mw: float | None
    quiescent_loss_mw: float | None
    inductor_loss_mw: float | None
    core_loss_mw: float | None
    diode_loss_mw: float | None
    ballast_loss_mw: float | None
    sense_loss_mw: float | None


class BoostRow(BoostFigures, BoostLosses):
    vin_v: float
    conduction: str | None
    regulated: bool


class Worst(TypedDict):
    """The highest stresses, with tolerances and without; None if the converter never runs so."""

    peak_ma: float | None
    nominal_peak_ma: float | None
    duty: float | None
    nominal_duty: float | None
    switch_v: float | None
    nominal_switch_v: float | None
    junction_c: float | None
    nominal_junction_c: float | None
    ripple_mv: float | None
    nominal_ripple_mv: float | None


class SharingRow(TypedDict):
    """The most unequal that the parallel strings can be."""

    vf_difference_v: float
    high_ma: float
    low_ma: float
    imbalance_pct: float
    needed_ballast_ohm: float | None  # None: no ballast is enough


class BoostResult(Basis):
    led_ma: float  # of all strings together, as are the two ends of its band
    per_led_ma: float
    min_ma: float
    max_ma: float
    worst: Worst
    open_led_v: float | None  # the most that the output reaches with the LEDs open, if known
    sharing: SharingRow | None
    components: list[ComponentRow]
    inductors: list[InductorRow]
    points: list[BoostRow]


class BoostDetail(NamedTuple):
    items: list[Item]
    has_own_step: bool  # the user asked for these points, so the table shows them all


BoostReport: TypeAlias = Report[BoostResult, BoostDetail]


def calculate(design: Design, step: object = None) -> BoostReport:
    part, stage = design.part, boost_stage(design)
    with located("--step"):
        supplies = operating.supply_steps(design.vin, step)
    chosen = choosing.is_open(design)
    design = inductors.with_only_fit(inductors.with_inductor(choosing.with_resistors(design)))
    states = survey(design)
    design = design.replace(
        cin=design.cin,
        cout=design.cout,
        cout_rating=design.cout_rating
        or capacitors.needed_rating(design, states, design.circuit.roles["cout"]),
    )
    base, real = operating.conditions(design, design.vin.low), currents.summary(design)
    points = [_row(stage, evaluate(part, base._replace(vin=vin))) for vin in supplies]
    listed = inductors.ranked(design)
    items = parts_list.items(design, states, [row["name"] for row in listed])
    result: BoostResult = {
        "led_ma": real.total / MILLI,
        "per_led_ma": real.led / MILLI,
        "min_ma": real.lowest / MILLI,
        "max_ma": real.highest / MILLI,
        "worst": _worst(states),
        "open_led_v": unplugged.volts if (unplugged := stage.open_led()) else None,
        "sharing": _sharing(design) if design.strings > 1 else None,
        "components": parts_list.rows(items),
        "inductors": listed,
        "points": points,
        "defaults": design.defaults("series", *LISTED),
        "remarks": remarks.of_operating_point(design),
    }
    misprint = errata(part, "gain", bears=setting_of(design).follows_misprint())
    findings = judge(design, states, chosen) + misprint + inductors.errata_notes(design)
    findings = heights.with_known(design, findings, parts_list.roles_with_height(items))
    if design.strings > 1 and all(finding.rule != "string-ballast" for finding in findings):
        result["remarks"].append(strings.describe(design))
    return report("boost", design, result, findings, points, BoostDetail(items, step is not None))


def size_for_review(design: Design) -> Sized:
    """Size the stage with the inductor that the parts list orders, so that its figures count."""
    sized = calculate(design)
    whole, names = sized.design, [row["name"] for row in sized.result["inductors"]]
    # Unless the user gave a resistance, take the most efficient one.
    if "dcr" in design.given:
        chosen = inductors.listed_part(whole, names)
    else:
        chosen = inductors.best_listed(design, names)
    if (
        chosen
        and not whole.inductor_part
        and (chosen.core_q or chosen.saturation or not math.isclose(chosen.dcr, whole.dcr))
    ):
        sized = calculate(design.replace(inductor_part=chosen.name))
    found = (row["efficiency_pct"] for row in sized.result["points"])
    return Sized(sized, sized.detail.items, [percent for percent in found if percent is not None])


def _row(stage: BoostStage, state: State) -> BoostRow:
    point = state.point
    return {
        "vin_v": state.conditions.vin,
        "conduction": CONDUCTIONS[point.mode] if point.running else None,
        "regulated": point.regulated,
        **only_if(point.running, stage.figures(state)),
        **only_if(point.running, _losses(state)),
    }


def _losses(state: State) -> BoostLosses:
    losses = point_of(state).losses
    return {
        "switch_loss_mw": losses.switch / MILLI,
        "switching_loss_mw": losses.switching / MILLI,
        "led_pin_loss_mw": losses.led_pin / MILLI,
        "quiescent_loss_mw": losses.quiescent / MILLI,
        "inductor_loss_mw": losses.inductor / MILLI,
        "core_loss_mw": losses.core / MILLI,
        "diode_loss_mw": losses.diode / MILLI,
        "ballast_loss_mw": losses.ballast / MILLI,
        "sense_loss_mw": losses.sense / MILLI,
    }


def _worst(states: Survey) -> Worst:
    def peak(state: State) -> Num:
        return point_of(state).peak / MILLI

    def ripple(state: State) -> Num:
        return point_of(state).ripple / MILLI

    def stacked(measure: Callable[[State], Num]) -> float | None:
        runs = any(state.point.running for state in states.stacked)
        return states.greatest(measure) if runs else None

    return {
        "peak_ma": stacked(peak),
        "nominal_peak_ma": states.greatest(peak, stacked=False),
        "duty": stacked(lambda state: point_of(state).duty),
        "nominal_duty": states.greatest(lambda state: point_of(state).duty, stacked=False),
        "switch_v": stacked(lambda state: point_of(state).switch_voltage),
        "nominal_switch_v": states.greatest(lambda s: point_of(s).switch_voltage, stacked=False),
        "junction_c": stacked(lambda state: point_of(state).junction),
        "nominal_junction_c": states.greatest(
            lambda state: point_of(state).junction, stacked=False
        ),
        "ripple_mv": stacked(ripple),
        "nominal_ripple_mv": states.greatest(ripple, stacked=False),
    }


def _sharing(design: Design) -> SharingRow:
    shares, imbalance, difference, needed = strings.sharing(design)
    return {
        "vf_difference_v": difference,
        "high_ma": shares.high / MILLI,
        "low_ma": shares.low / MILLI,
        "imbalance_pct": imbalance * 100,
        "needed_ballast_ohm": needed if needed < float("inf") else None,
    }
