"""Current to resistor, and resistor to current."""

import math
from typing import Literal, TypeAlias, TypedDict

from ledcalc.design.components import choosing
from ledcalc.design.document import Design
from ledcalc.design.kinds.setting import resistor_setting
from ledcalc.design.operation import currents, remarks
from ledcalc.design.result import Basis, Report, report
from ledcalc.design.rules import current as current_rules
from ledcalc.errors import InputError, located
from ledcalc.findings.record import errata
from ledcalc.parts.records import TableRow
from ledcalc.values import eseries, resistors
from ledcalc.values.readers import read_choice
from ledcalc.values.resistors import Pair, Rounding
from ledcalc.values.units import MILLI, significant


class Option(TypedDict):
    rset_ohm: float
    led_ma: float
    error_pct: float


class PairRow(TypedDict):
    connection: Literal["series", "parallel"]
    first_ohm: float
    second_ohm: float


class Summary(TypedDict):
    ideal_ohm: float
    chosen_ohm: float
    led_ma: float
    error_pct: float
    min_ma: float
    max_ma: float


class RsetResult(Summary, Basis):
    rdim_ohm: float | None
    rfb_ohm: float | None
    dissipation_mw: float | None  # this and the next are None unless RSET carries the LED current
    max_dissipation_mw: float | None
    per_led_ma: float | None
    datasheet_ma: float | None
    datasheet_ohm: float | None
    pair: PairRow | None
    neighbours: list[Option]


RsetReport: TypeAlias = Report[RsetResult, Option | None]  # the detail is the datasheet's resistor


def calculate(design: Design, rounding: object = None, pair: bool = False) -> RsetReport:
    """Choose RSET for the design's current, or give the current of its RSET."""
    resistor_setting(design)
    with located("--round"):
        way = read_choice(rounding, resistors.ROUNDINGS, "rounding") if rounding else None
    if design.rset is not None and (pair or rounding):
        flag = "--pair" if pair else "--round"
        raise InputError("this chooses a resistor for --ma, but one is given; drop --rset", flag)
    given, design = design, choosing.with_resistors(design, way)
    wanted = (design.ma or choosing.aim(given)) if given.rset is None else design.ma
    wanted = wanted or currents.full_scale(design)[0] / MILLI
    ideal, two = choosing.exact_rset(design.replace(ma=wanted, rdim=design.rdim)), None
    if pair:
        design, two = _paired(design, ideal, way)

    def option(ohms: float) -> Option:
        ma = currents.full_scale(design.replace(rset=ohms))[0] / MILLI
        return {"rset_ohm": ohms, "led_ma": ma, "error_pct": round((ma / wanted - 1) * 100, 9)}

    own, real = option(design.need(Design.rset)), currents.summary(design)
    summary: Summary = {
        "ideal_ohm": ideal,
        "chosen_ohm": own["rset_ohm"],
        "led_ma": own["led_ma"],
        "error_pct": own["error_pct"],
        "min_ma": real.lowest / MILLI,
        "max_ma": real.highest / MILLI,
    }
    listed = _datasheet_row(design)
    misprint = errata(design.part, "gain", bears=resistor_setting(design).follows_misprint())
    findings = current_rules.findings(design, choosing.is_open(given)) + misprint
    if listed and design.ma is not None and listed.resistance != resistors.choose(ideal, "E96"):
        findings += errata(design.part, "rset-table", bears=True)
    used_keys = ("series", "rset_tol", *(["ambient"] if design.part.accuracy.drift else []))
    result: RsetResult = {
        **summary,
        "rdim_ohm": design.rdim,
        "rfb_ohm": design.rfb,
        "dissipation_mw": _milliwatts(design, real.pin),
        "max_dissipation_mw": _milliwatts(design, real.highest),
        "per_led_ma": real.led / MILLI if design.circuit.in_series else None,
        "datasheet_ma": listed.current / MILLI if listed else None,
        "datasheet_ohm": listed.resistance if listed else None,
        "pair": two,
        "neighbours": [option(ohms) for ohms in eseries.neighbours(design.series, own["rset_ohm"])],
        "defaults": design.defaults(*used_keys),
        "remarks": remarks.accuracy(design, [real.pin]),
    }
    detail = option(listed.resistance) if listed else None
    return report("rset", design, result, findings, [summary], detail)


def _milliwatts(design: Design, amperes: float) -> float | None:
    watts = resistor_setting(design).watts(amperes)
    return None if watts is None else watts / MILLI


def _paired(design: Design, ideal: float, way: Rounding | None) -> tuple[Design, PairRow | None]:
    """Two resistors in place of the chosen one, where they are closer and keep the same limits."""
    if way is None and design.ma is None and not (design.ma_min and design.ma_max):
        way = "under" if design.ma_max else "over"  # to stay inside the one limit
    best: Pair = resistors.choose_pair(ideal, design.series, way or "nearest")
    paired = design.replace(rset=significant(best.ohms))
    closer = abs(ideal / best.ohms - 1) < abs(ideal / design.need(Design.rset) - 1) - 1e-9
    if not closer or choosing.limit_faults(paired) > choosing.limit_faults(design):
        return design, None
    return paired, {
        "connection": best.connection,
        "first_ohm": best.first,
        "second_ohm": best.second,
    }


def _datasheet_row(design: Design) -> TableRow | None:
    """The row of the datasheet's table for the wanted current, or else for the resistor."""
    for row in () if design.has_network else resistor_setting(design).table[1]:
        if design.ma is None:
            if math.isclose(row.resistance, design.need(Design.rset)):
                return row
        elif math.isclose(row.current, design.ma * MILLI):
            return row
    return None
