"""Current to resistor, and resistor to current."""

import math

from ledcalc.design import currents
from ledcalc.design.choosing import ideal_ohms, with_rset
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row, report
from ledcalc.design.rules import current as current_rules
from ledcalc.errors import InputError, located
from ledcalc.findings.record import errata
from ledcalc.model import current
from ledcalc.parts.records import Rset
from ledcalc.values import eseries, resistors
from ledcalc.values.readers import read_choice
from ledcalc.values.units import significant


def calculate(design: Design, rounding: object = None, pair: bool = False) -> Report:
    pin, ideal = design.part.need_rset(), ideal_ohms(design)
    with located("--round"):
        direction = read_choice(rounding or "nearest", resistors.ROUNDINGS, "rounding")
    chosen = design.rset is None
    if not chosen and (pair or rounding):
        option = "--pair" if pair else "--round"
        raise InputError("this chooses a resistor for --ma, but one is given; drop --rset", option)
    design = with_rset(design, direction)
    ohms, two = design.need(Design.rset), None
    if pair:
        best = resistors.choose_pair(ideal, design.series, direction)
        if abs(ideal / best.ohms - 1) < abs(ideal / ohms - 1) - 1e-9:
            two, ohms = best, significant(best.ohms)
            design = design.replace(rset=ohms)

    def option_row(resistance: float) -> Row:
        return {
            "rset_ohm": resistance,
            "led_ma": current.full_scale(pin, resistance) / MILLI,
            "error_pct": round((ideal / resistance - 1) * 100, 9),
        }

    own, real = option_row(ohms), currents.summary(design)
    summary = {
        "ideal_ohm": ideal,
        "chosen_ohm": ohms,
        "led_ma": own["led_ma"],
        "error_pct": own["error_pct"],
        "min_ma": real.lowest / MILLI,
        "max_ma": real.highest / MILLI,
    }
    findings = current_rules.findings(design, chosen) + errata(design.part, "gain")
    listed = _datasheet_row(pin, design.ma, ohms)
    if listed and design.ma is not None and listed[1] != resistors.choose(ideal, "E96"):
        findings += errata(design.part, "rset-table")
    rests_on = ("series", "rset_tol", *(["ambient"] if design.part.accuracy.drift else []))
    result = summary | {
        "datasheet_ma": listed and listed[0],
        "datasheet_ohm": listed and listed[1],
        "pair": two
        and {"connection": two.connection, "first_ohm": two.first, "second_ohm": two.second},
        "neighbours": [option_row(value) for value in eseries.neighbours(design.series, ohms)],
        "defaults": design.defaults(*rests_on),
    }
    return report("rset", design, result, findings, [summary], listed and option_row(listed[1]))


def _datasheet_row(pin: Rset, ma: float | None, ohms: float) -> tuple[float, float] | None:
    """The table's milliamperes and ohms for the wanted current, or else for the resistor."""
    for row in pin.table:
        if math.isclose(*((row.current, ma * MILLI) if ma else (row.resistance, ohms))):
            return row.current / MILLI, row.resistance
    return None
