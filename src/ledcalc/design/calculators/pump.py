"""A charge pump, or a current sink, over its supply range."""

from typing import Literal, NamedTuple, TypeAlias, TypedDict

from ledcalc.design.components import parts_list
from ledcalc.design.components.parts_list import ComponentRow, Item, Sized
from ledcalc.design.document import LISTED, Design
from ledcalc.design.kinds.pump import JUST_UNDER, PumpFigures, PumpStage, pump_stage
from ledcalc.design.kinds.stage import Survey
from ledcalc.design.operation import currents, operating, remarks
from ledcalc.design.operation.survey import survey
from ledcalc.design.result import Basis, Report, only_if, report
from ledcalc.design.rules.judge import judge
from ledcalc.errors import located
from ledcalc.findings.record import Finding, errata
from ledcalc.model import pump as model
from ledcalc.model.conditions import Conditions, State
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num
from ledcalc.parts.records import Pump
from ledcalc.values.readers import Span, read_choice
from ledcalc.values.units import MILLI

Fault = Literal["undervoltage-lockout", "dropout", "input-current-limit", "thermal-shutdown"]
Direction = Literal["falling", "rising"]
DIRECTIONS: tuple[Direction, ...] = ("falling", "rising")
Cause = Literal["headroom", "hysteresis", "output-reset"]
Transition = TypedDict("Transition", {"vin_v": float, "from": str, "to": str, "cause": Cause})


class PumpRow(PumpFigures):
    vin_v: float
    mode: str | None
    regulated: bool
    fault: Fault | None


class ModeRow(TypedDict):
    """The supply below which a mode is lost."""

    mode: str
    min_vin_v: float  # with the middle of `vf`
    nominal_worst_vin_v: float  # with the highest VF
    worst_vin_v: float  # and with tolerances


class BankRow(TypedDict):
    bank: str
    leds: int
    led_ma: float
    vf_v: float


class Worst(TypedDict):
    """The highest stresses, with tolerances and without; None if the pump never runs.

    They cover both the level and full scale.
    """

    input_ma: float | None  # while the LEDs are lit
    nominal_input_ma: float | None
    vout_v: float | None
    nominal_vout_v: float | None
    junction_c: float | None
    nominal_junction_c: float | None


class PumpResult(Basis):
    direction: Direction
    regulated: bool
    min_efficiency_pct: float | None
    max_efficiency_pct: float | None
    output_ma: float
    return_to_1x_v: float | None
    worst: Worst
    points: list[PumpRow]
    modes: list[ModeRow]
    transitions: list[Transition]
    banks: list[BankRow]
    components: list[ComponentRow]


class PumpDetail(NamedTuple):
    modes_used: list[str]  # from the highest supply down
    resets: list[Transition]  # on a rising supply
    pump: Pump
    items: list[Item]


PumpReport: TypeAlias = Report[PumpResult, PumpDetail]


def calculate(design: Design, direction: object = "falling", step: object = None) -> PumpReport:
    part, stage = design.part, pump_stage(design)
    pump = stage.pump
    with located("--direction"):
        way = read_choice(direction, DIRECTIONS, "direction")
    with located("--step"):
        supplies = operating.supply_steps(design.vin, step)
    base, states = _base_conditions(design, way), survey(design)
    # Most pumps power up at full scale, so the supply must be able to give that current too.
    every = Survey(
        states.nominal + states.undimmed, states.stacked + states.undimmed_stacked, [], []
    )
    demand = model.load(pump, base)
    least_vins = model.thresholds(pump, demand)
    never_leaves = len(pump.modes) == 1 or design.lockout
    stuck = never_leaves or (bool(base.open_led) and pump.open_led == "highest-mode")
    points = [_row(stage, evaluate(part, base._replace(vin=vin))) for vin in supplies]
    # Efficiency has its extremes at the mode changes, which the steps may miss.
    edges = _either_side([*model.change_voltages(pump, base), pump.uvlo.typ], design.vin)
    extremes = [_row(stage, evaluate(part, base._replace(vin=vin))) for vin in edges] + points
    efficiencies = [pct for row in extremes if (pct := row["efficiency_pct"]) is not None]
    items = parts_list.items(design, states)
    result: PumpResult = {
        "direction": way,
        "regulated": len(efficiencies) == len(extremes),
        "min_efficiency_pct": min(efficiencies, default=None),
        "max_efficiency_pct": max(efficiencies, default=None),
        "output_ma": demand.current / MILLI,
        "return_to_1x_v": None if stuck else model.return_voltage(pump, demand, least_vins),
        "worst": _worst(every),
        "points": points,
        "modes": _modes(pump, least_vins, every),
        "transitions": _transitions(design, way),
        "banks": _banks(design, base),
        "components": [item.row for item in items if item.role.kind == "capacitor"],
        "defaults": design.defaults(*LISTED),
        "remarks": remarks.of_operating_point(design) + _spare_pins(design),
    }
    findings = judge(design, states) + errata(part, "capacitors")
    if way == "rising":
        findings += errata(part, "hysteresis", bears=True) + _rising_start(design, pump)
    falling = sorted(extremes, key=lambda row: -row["vin_v"])
    used = dict.fromkeys(row["mode"] for row in falling if row["regulated"] and row["mode"])
    resets = [row for row in _transitions(design, "rising") if row["cause"] == "output-reset"]
    return report(
        "pump", design, result, findings, points, PumpDetail(list(used), resets, pump, items)
    )


def size_for_review(design: Design) -> Sized:
    sized = calculate(design)
    ends = sized.result["min_efficiency_pct"], sized.result["max_efficiency_pct"]
    return Sized(sized, sized.detail.items, [percent for percent in ends if percent is not None])


def _row(stage: PumpStage, state: State) -> PumpRow:
    point = state.point
    return {
        "vin_v": state.conditions.vin,
        "mode": stage.mode_names[point.mode] if stage.has_mode(state) else None,
        "regulated": point.regulated,
        **only_if(point.regulated, stage.figures(state)),
        "fault": _fault(stage.pump, state),
    }


def _fault(pump: Pump, state: State) -> Fault | None:
    point = state.point
    if point.regulated:
        return None
    if state.conditions.vin < pump.uvlo.typ:
        return "undervoltage-lockout"
    if not point.running:
        return "dropout"
    over_limit = point.lit_input_current > pump.input_limit.typ
    return "input-current-limit" if over_limit else "thermal-shutdown"


def _base_conditions(design: Design, direction: Direction) -> Conditions:
    base = operating.conditions(design, design.vin.low)
    return base._replace(rising_from=design.vin.low) if direction == "rising" else base


def _either_side(voltages: list[float], vin: Span) -> list[float]:
    """The ends of `vin`, and within it each of `voltages` and a point just below that."""
    around = {*vin.ends, *voltages, *(voltage - JUST_UNDER for voltage in voltages)}
    return sorted(voltage for voltage in around if vin.low <= voltage <= vin.high)


def _worst(states: Survey) -> Worst:
    def input_ma(state: State) -> Num:
        return state.point.lit_input_current / MILLI

    return {
        "input_ma": states.greatest(input_ma),
        "nominal_input_ma": states.greatest(input_ma, stacked=False),
        "vout_v": states.greatest(lambda state: state.point.vout),
        "nominal_vout_v": states.greatest(lambda state: state.point.vout, stacked=False),
        "junction_c": states.greatest(lambda state: state.point.junction),
        "nominal_junction_c": states.greatest(lambda state: state.point.junction, stacked=False),
    }


def _modes(pump: Pump, least_vins: list[float], states: Survey) -> list[ModeRow]:
    def highest(cases: list[State]) -> list[float]:
        each = (model.thresholds(pump, model.load(pump, state.conditions)) for state in cases)
        return [max(voltages) for voltages in zip(*each, strict=True)]

    columns = (least_vins, highest(states.nominal), highest(states.stacked))
    return [
        {"mode": mode.name, "min_vin_v": vin, "nominal_worst_vin_v": high, "worst_vin_v": worst}
        for mode, vin, high, worst in zip(pump.modes, *columns, strict=True)
    ]


def _transitions(design: Design, direction: Direction) -> list[Transition]:
    """The mode changes within `vin`, each at its exact voltage, in the order that they happen."""
    pump, vin = pump_stage(design).pump, design.vin
    base = _base_conditions(design, direction)
    demand = model.load(pump, base)
    returns = model.return_voltage(pump, demand, model.thresholds(pump, demand))
    rows: list[Transition] = []
    for voltage in sorted(set(model.change_voltages(pump, base)), reverse=direction == "falling"):
        if not vin.low < voltage <= vin.high:
            continue
        below, above = (
            pump.modes[evaluate(design.part, base._replace(vin=side)).point.mode].name
            for side in (voltage - 1e-9, voltage)
        )
        if below == above:
            continue
        if direction == "falling":
            rows.append({"vin_v": voltage, "from": above, "to": below, "cause": "headroom"})
        else:
            cause: Cause = "hysteresis" if voltage == returns else "output-reset"
            rows.append({"vin_v": voltage, "from": below, "to": above, "cause": cause})
    return rows


def _banks(design: Design, base: Conditions) -> list[BankRow]:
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


def _spare_pins(design: Design) -> list[str]:
    part, banks = design.part, currents.banks(design)
    size = part.channels // len(banks)
    spare = sum(size - bank.fitted for bank in banks if bank.wanted)
    pins = f"the {spare} spare LED pins" if spare > 1 else "the spare LED pin"
    if design.circuit.spare_pins == "open":
        return [f"Leave {pins} open."] if spare else []
    found = [f"Tie {pins} to VOUT."] if spare else []
    if any(not bank.wanted for bank in banks):
        found.append("Tie the pins of a bank that is off to VOUT, or leave them open.")
    return found


def _rising_start(design: Design, pump: Pump) -> list[Finding]:
    if design.vin.low < design.vin.high or len(pump.modes) == 1:
        return []
    message = (
        "A rising supply starts with power-up at the low end of vin, so a single voltage shows "
        "no hysteresis. Give a range, as in --vin 3.0..4.2."
    )
    return [Finding("rising-start", "note", message, pump.hysteresis.source, "vin")]
