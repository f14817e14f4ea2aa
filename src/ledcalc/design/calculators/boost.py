"""A boost converter: choose its components or judge the given ones, over the supply range."""

from typing import TypeAlias, TypedDict

from ledcalc.design import (
    bill,
    capacitors,
    choosing,
    currents,
    inductor_list,
    inductors,
    operating,
    remarks,
    strings,
)
from ledcalc.design.bill import ComponentRow
from ledcalc.design.currents import MILLI
from ledcalc.design.document import LISTED, Design
from ledcalc.design.inductor_list import InductorRow
from ledcalc.design.points import BoostRow, boost_row
from ledcalc.design.remarks import Basis
from ledcalc.design.report import Report, report
from ledcalc.design.rules import target
from ledcalc.design.rules.judge import judge
from ledcalc.design.survey import Survey, survey
from ledcalc.errors import located
from ledcalc.findings.record import errata
from ledcalc.model.evaluator import State, evaluate
from ledcalc.model.numeric import Num
from ledcalc.values import units
from ledcalc.values.readers import Measure

_HEIGHT = Measure(units.METRE, 0.1, 100, exponent=-3)


class Worst(TypedDict):
    """With tolerances and with nominal parts; None if the converter never runs."""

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
    sharing: SharingRow | None
    components: list[ComponentRow]
    inductors: list[InductorRow]
    points: list[BoostRow]


BoostReport: TypeAlias = Report[BoostResult, None]


def calculate(design: Design, max_height: object = None, step: object = None) -> BoostReport:
    part = design.part
    part.need_boost()
    height = read_height(max_height)
    with located("--step"):
        supplies = operating.supply_steps(design.vin, step)
    chosen = choosing.is_open(design)
    design = inductors.with_inductor(choosing.with_resistors(design), height)
    states = survey(design)
    design = design.replace(
        cin=design.cin,
        cout=design.cout,
        cout_rating=design.cout_rating or capacitors.needed_rating(design, states, "cout"),
    )
    base, real = operating.conditions(design, design.vin.low), currents.summary(design)
    points = [boost_row(evaluate(part, base._replace(vin=vin))) for vin in supplies]
    listed = inductor_list.ranked(design, height)
    result: BoostResult = {
        "led_ma": real.total / MILLI,
        "per_led_ma": real.led / MILLI,
        "min_ma": real.lowest / MILLI,
        "max_ma": real.highest / MILLI,
        "worst": _worst(states),
        "sharing": _sharing(design) if design.strings > 1 else None,
        "components": [
            *bill.resistor_rows(design),
            bill.inductor_row(design, states, [row["name"] for row in listed]),
            bill.diode_row(design, states),
            *bill.capacitor_rows(design, states),
            *bill.ballast_rows(design),
        ],
        "inductors": listed,
        "points": points,
        "defaults": design.defaults("series", *LISTED),
        "remarks": remarks.of_operating_point(design),
    }
    misprint = errata(part, "gain")
    findings = judge(design, states, chosen) + misprint + inductor_list.findings(design, height)
    if design.strings > 1 and all(finding.rule != "string-ballast" for finding in findings):
        result["remarks"].append(strings.describe(design))
    answer = report("boost", design, result, findings, points, None)
    return answer if target.follows_misprint(design) else answer._replace(data_only=misprint)


def read_height(raw: object) -> float | None:
    """In metres."""
    with located("--max-height"):
        return None if raw is None else _HEIGHT.read(raw) * MILLI


def _worst(states: Survey) -> Worst:
    def peak(state: State) -> Num:
        return state.boost.peak / MILLI

    def ripple(state: State) -> Num:
        return state.boost.ripple / MILLI

    return {
        "peak_ma": states.greatest(peak),
        "nominal_peak_ma": states.greatest(peak, stacked=False),
        "duty": states.greatest(lambda state: state.boost.duty),
        "nominal_duty": states.greatest(lambda state: state.boost.duty, stacked=False),
        "switch_v": states.greatest(lambda state: state.boost.switch_voltage),
        "nominal_switch_v": states.greatest(lambda s: s.boost.switch_voltage, stacked=False),
        "junction_c": states.greatest(lambda state: state.boost.junction),
        "nominal_junction_c": states.greatest(lambda state: state.boost.junction, stacked=False),
        "ripple_mv": states.greatest(ripple),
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
