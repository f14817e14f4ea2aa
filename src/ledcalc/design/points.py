"""A state as the keys of `pump` and `boost` points. The state may hold arrays."""

from collections.abc import Sequence

from ledcalc.design.currents import MILLI
from ledcalc.design.report import Row
from ledcalc.model.boost import CONDUCTIONS
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num, Truth
from ledcalc.parts.records import Part, Pump


def mode_names(part: Part) -> Sequence[str]:
    """A pump's ratios, or a boost's kinds of conduction."""
    return [mode.name for mode in part.pump.modes] if part.pump else CONDUCTIONS


def mode_index(part: Part, state: State) -> Num:
    return state.pump.mode if part.pump else state.boost.conduction


def has_mode(part: Part, state: State) -> Truth:
    """A pump short of headroom is still in its last mode; one that is locked out is in none."""
    return state.conditions.vin >= part.pump.uvlo.typ if part.pump else state.point.running


def pump_figures(state: State) -> Row:
    """The numbers that hold only where the point is regulated."""
    point = state.pump
    return {
        "efficiency_pct": point.efficiency * 100,
        "input_ma": point.input_current / MILLI,
        "vout_v": point.vout,
        "headroom_v": point.headroom,
        "loss_mw": point.loss / MILLI,
        "junction_c": point.junction,
    }


def boost_figures(state: State) -> Row:
    """The numbers that hold only where the converter runs."""
    point = state.boost
    return {
        "duty": point.duty,
        "peak_ma": point.peak / MILLI,
        "rms_ma": point.rms / MILLI,
        "ripple_mv": point.ripple / MILLI,
        "efficiency_pct": point.efficiency * 100,
        "input_ma": point.input_current / MILLI,
        "vout_v": point.vout,
        "loss_mw": point.loss / MILLI,
        "junction_c": point.junction,
    }


def _pump_fault(pump: Pump, state: State) -> str | None:
    point = state.pump
    if point.regulated:
        return None
    if state.conditions.vin < pump.uvlo.typ:
        return "undervoltage-lockout"
    if not point.running:
        return "dropout"
    over_limit = point.lit_input_current > pump.input_limit.typ
    return "input-current-limit" if over_limit else "thermal-shutdown"


def pump_row(part: Part, state: State) -> Row:
    pump, point = part.need_pump(), state.pump
    fault, figures = _pump_fault(pump, state), pump_figures(state)
    return {
        "vin_v": state.conditions.vin,
        "mode": pump.modes[point.mode].name if has_mode(part, state) else None,
        "regulated": point.regulated,
        **(figures if point.regulated else dict.fromkeys(figures)),
        "fault": fault,
    }


def boost_row(state: State) -> Row:
    point = state.boost
    figures = boost_figures(state) | {
        f"{name}_loss_mw": watts / MILLI for name, watts in point.losses._asdict().items()
    }
    return {
        "vin_v": state.conditions.vin,
        "conduction": CONDUCTIONS[point.conduction] if point.running else None,
        "regulated": point.regulated,
        **(figures if point.running else dict.fromkeys(figures)),
    }
