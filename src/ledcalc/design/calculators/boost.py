"""A boost converter: choose its components or judge the given ones, over the supply range."""

import math
from typing import TypedDict

from ledcalc.design import bill, capacitors, currents, inductors, operating
from ledcalc.design.choosing import with_rset
from ledcalc.design.currents import MILLI
from ledcalc.design.document import LISTED, Design
from ledcalc.design.points import boost_row
from ledcalc.design.report import Report, report
from ledcalc.design.rules import components
from ledcalc.design.rules.judge import judge
from ledcalc.design.survey import Survey, survey
from ledcalc.errors import located
from ledcalc.findings.record import Finding, errata
from ledcalc.model.evaluator import State, evaluate
from ledcalc.model.numeric import Num
from ledcalc.values import units
from ledcalc.values.readers import Measure
from ledcalc.values.units import HENRY, OHM, VOLT, plain, show, show_ma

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


def calculate(design: Design, max_height: object = None, step: object = None) -> Report:
    part = design.part
    part.need_boost()
    with located("--max-height"):
        height = None if max_height is None else _HEIGHT.read(max_height) * MILLI
    with located("--step"):
        supplies = operating.supply_steps(design.vin, step)
    chosen = design.rset is None
    design = inductors.with_inductor(with_rset(design), height)
    states = survey(design)
    design = design.replace(
        cin=design.cin,
        cout=design.cout,
        cout_rating=design.cout_rating or capacitors.needed_rating(design, states, "cout"),
    )
    base, real = operating.conditions(design, design.vin.low), currents.summary(design)
    points = [boost_row(evaluate(part, base._replace(vin=vin))) for vin in supplies]
    worst, rows = _worst(states), _components(design, states, height)
    result = {
        "led_ma": currents.full_scale(design)[0] / MILLI,
        "min_ma": real.lowest / MILLI,
        "max_ma": real.highest / MILLI,
        "worst": worst,
        "components": rows,
        "points": points,
        "defaults": design.defaults("series", *LISTED),
    }
    findings = judge(design, states, chosen) + errata(part, "gain")
    findings += _candidate_findings(design, height)
    return report("boost", design, result, findings, points, None)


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


def _fitting(design: Design, height: float | None) -> list[str]:
    rows = inductors.candidates(design.part.need_boost(), height)
    return [row.name for row in rows if math.isclose(row.inductance, design.inductor)]


def _components(design: Design, states: Survey, height: float | None) -> list[bill.ComponentRow]:
    boost = design.part.need_boost()
    peak = states.greatest(lambda state: state.boost.peak)
    peak_ma = None if peak is None else math.ceil(peak / MILLI)
    blocked = components.working_voltage(design, states, "cout")
    diodes = [
        row
        for row in boost.diodes
        if not components.diode(design, states, row.voltage, row.current)
    ]
    return [
        {
            "role": "rset",
            "value": show(design.need(Design.rset), OHM, 6),
            "rating": f"{plain(design.rset_tol)}%",
            "candidates": [],
            "value_ohm": design.need(Design.rset),
        },
        {
            "role": "inductor",
            "value": show(design.inductor, HENRY, 6),
            "rating": f"Isat ≥ {show_ma(peak_ma, 6)}" if peak_ma else "",
            "candidates": _fitting(design, height),
            "value_h": design.inductor,
            "dcr_ohm": design.dcr,
            "saturation_ma": peak_ma,
        },
        {
            "role": "diode",
            "value": "Schottky",
            "rating": f"> {show(blocked, VOLT)}",
            "candidates": [row.name for row in diodes],
            "reverse_v": blocked,
        },
        bill.capacitor_row(design, states, "cin"),
        bill.capacitor_row(design, states, "cout"),
    ]


def _candidate_findings(design: Design, height: float | None) -> list[Finding]:
    rows = design.part.need_boost().inductors
    alike = [row for row in rows if math.isclose(row.inductance, design.inductor)]
    found = errata(design.part, "inductors") if not all(row.recommended for row in alike) else []
    if height is not None and not _fitting(design, height):
        heights = [row.height for row in alike if row.recommended]
        lowest = f"; the lowest is {plain(min(heights) / MILLI)} mm" if heights else ""
        message = (
            f"The datasheet has no {show(design.inductor, HENRY)} inductor within "
            f"{plain(height / MILLI)} mm{lowest}. Find one with the saturation current shown."
        )
        source = f"{design.part.name} {rows[0].source}"
        found.append(Finding("inductor-height", "warning", message, source, "inductor"))
    return found
