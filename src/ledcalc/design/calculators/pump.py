"""A charge pump over its supply range."""

from ledcalc.design import bill, currents, operating
from ledcalc.design.currents import MILLI
from ledcalc.design.document import LISTED, Design
from ledcalc.design.points import pump_row
from ledcalc.design.report import Report, Row, report
from ledcalc.design.rules import components
from ledcalc.design.rules.judge import judge
from ledcalc.design.survey import JUST_UNDER, Survey, survey
from ledcalc.errors import located
from ledcalc.findings.record import Finding, errata
from ledcalc.model import pump as model
from ledcalc.model.conditions import Conditions
from ledcalc.model.evaluator import evaluate
from ledcalc.values.readers import Span, read_choice

DIRECTIONS = ("falling", "rising")


def base_conditions(design: Design, direction: str) -> Conditions:
    base = operating.conditions(design, design.vin.low)
    return base._replace(rising_from=design.vin.low) if direction == "rising" else base


def calculate(design: Design, direction: object = "falling", step: object = None) -> Report:
    part, pump = design.part, design.part.need_pump()
    with located("--direction"):
        way = read_choice(direction, DIRECTIONS, "direction")
    with located("--step"):
        supplies = operating.supply_steps(design.vin, step)
    base, states = base_conditions(design, way), survey(design)
    demand = model.load(pump, base)
    least_vins = model.thresholds(pump, demand)
    stuck = bool(base.open_led) and pump.open_led == "highest-mode"
    points = [pump_row(part, evaluate(part, base._replace(vin=vin))) for vin in supplies]
    # Efficiency peaks and dips at the mode changes, which the steps may miss.
    edges = _either_side([*model.change_voltages(pump, base), pump.uvlo.typ], design.vin)
    extremes = [pump_row(part, evaluate(part, base._replace(vin=vin))) for vin in edges] + points
    efficiencies = [row["efficiency_pct"] for row in extremes if row["regulated"]]
    result = {
        "direction": way,
        "regulated": len(efficiencies) == len(extremes),
        "min_efficiency_pct": min(efficiencies, default=None),
        "max_efficiency_pct": max(efficiencies, default=None),
        "output_ma": demand.current / MILLI,
        "return_to_1x_v": (
            None if design.lockout or stuck else model.return_voltage(pump, demand, least_vins)
        ),
        "points": points,
        "modes": [
            {"mode": mode.name, "min_vin_v": vin}
            for mode, vin in zip(pump.modes, least_vins, strict=True)
        ],
        "transitions": transitions(design, way),
        "banks": _banks(design, base),
        "components": _capacitors(design, states),
        "defaults": design.defaults(*LISTED),
    }
    findings = judge(design, states) + errata(part, "capacitors")
    if way == "rising":
        findings += errata(part, "hysteresis")
        if len(supplies) == 1:
            message = (
                "A rise starts at power-up at the low end of vin, so a single voltage shows no "
                "hysteresis. Give a range, as in --vin 3.0..4.2."
            )
            findings.append(Finding("rising-start", "note", message, pump.hysteresis.source, "vin"))
    return report("pump", design, result, findings, points, extremes)


def _either_side(voltages: list[float], vin: Span) -> list[float]:
    """The ends of `vin`, and within it each of `voltages` and a point just below that."""
    around = {*vin.ends, *voltages, *(voltage - JUST_UNDER for voltage in voltages)}
    return sorted(voltage for voltage in around if vin.low <= voltage <= vin.high)


def transitions(design: Design, direction: str) -> list[Row]:
    """The mode changes within `vin`, each at its exact voltage, in the order that they happen."""
    pump, vin = design.part.need_pump(), design.vin
    base = base_conditions(design, direction)
    demand = model.load(pump, base)
    least_vins = model.thresholds(pump, demand)
    returns = model.return_voltage(pump, demand, least_vins)
    rows = []
    for voltage in sorted(set(model.change_voltages(pump, base)), reverse=direction == "falling"):
        if not vin.low < voltage <= vin.high:
            continue
        below, above = (
            pump.modes[evaluate(design.part, base._replace(vin=side)).pump.mode].name
            for side in (voltage - 1e-9, voltage)
        )
        if below == above:
            continue
        if direction == "falling":
            rows.append({"vin_v": voltage, "from": above, "to": below, "cause": "headroom"})
        else:
            cause = "hysteresis" if voltage == returns else "output-reset"
            rows.append({"vin_v": voltage, "from": below, "to": above, "cause": cause})
    return rows


def _banks(design: Design, base: Conditions) -> list[Row]:
    duty = 1.0 if base.duty is None else base.duty
    return [
        {
            "bank": bank.name.upper() or "all",
            "leds": group.number,
            "led_ma": group.current * duty / MILLI,
            "vf_v": group.vf,
        }
        for bank, group in zip(currents.banks(design), base.leds, strict=True)
    ]


def _capacitors(design: Design, states: Survey) -> list[bill.ComponentRow]:
    roles: dict[str, components.Role] = {
        "cin": "cin",
        "cout": "cout",
        "cfly1": "cfly",
        "cfly2": "cfly",
    }
    return [bill.capacitor_row(design, states, role, name) for name, role in roles.items()]
