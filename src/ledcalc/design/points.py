"""A state as the keys of `pump` and `boost` points. The state may hold arrays."""

from collections.abc import Mapping, Sequence
from typing import Literal, TypedDict, TypeVar, cast

from ledcalc.design.kinds import MILLI
from ledcalc.model.boost import CONDUCTIONS
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import Num, Truth
from ledcalc.parts.records import Part, Pump

Fault = Literal["undervoltage-lockout", "dropout", "input-current-limit", "thermal-shutdown"]
Figures = TypeVar("Figures", bound=Mapping[str, object])


class PumpFigures(TypedDict):
    """Valid only where the point is regulated."""

    efficiency_pct: float | None
    input_ma: float | None
    vout_v: float | None
    headroom_v: float | None
    loss_mw: float | None
    junction_c: float | None


class PumpRow(PumpFigures):
    vin_v: float
    mode: str | None
    regulated: bool
    fault: Fault | None


class BoostFigures(TypedDict):
    """Valid only where the converter runs."""

    duty: float | None
    peak_ma: float | None
    rms_ma: float | None
    ripple_mv: float | None
    efficiency_pct: float | None
    input_ma: float | None
    vout_v: float | None
    loss_mw: float | None
    junction_c: float | None


class BoostLosses(TypedDict):
    switch_loss_mw: float | None
    switching_loss_mw: float | None
    led_pin_loss_mw: float | None
    quiescent_loss_mw: float | None
    inductor_loss_mw: float | None
    core_loss_mw: float | None
    diode_loss_mw: float | None
    ballast_loss_mw: float | None


class BoostRow(BoostFigures, BoostLosses):
    vin_v: float
    conduction: str | None
    regulated: bool


def mode_names(part: Part) -> Sequence[str]:
    """A pump's ratios, or a boost's kinds of conduction."""
    return [mode.name for mode in part.pump.modes] if part.pump else CONDUCTIONS


def mode_index(part: Part, state: State) -> Num:
    return state.pump.mode if part.pump else state.boost.conduction


def has_mode(part: Part, state: State) -> Truth:
    """A pump without enough headroom is still in its last mode; under UVLO it is in none."""
    return state.conditions.vin >= part.pump.uvlo.typ if part.pump else state.point.running


def pump_figures(state: State) -> PumpFigures:
    point = state.pump
    return {
        "efficiency_pct": point.efficiency * 100,
        "input_ma": point.input_current / MILLI,
        "vout_v": point.vout,
        "headroom_v": point.headroom,
        "loss_mw": point.loss / MILLI,
        "junction_c": point.junction,
    }


def boost_figures(state: State) -> BoostFigures:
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


def _boost_losses(state: State) -> BoostLosses:
    losses = state.boost.losses
    return {
        "switch_loss_mw": losses.switch / MILLI,
        "switching_loss_mw": losses.switching / MILLI,
        "led_pin_loss_mw": losses.led_pin / MILLI,
        "quiescent_loss_mw": losses.quiescent / MILLI,
        "inductor_loss_mw": losses.inductor / MILLI,
        "core_loss_mw": losses.core / MILLI,
        "diode_loss_mw": losses.diode / MILLI,
        "ballast_loss_mw": losses.ballast / MILLI,
    }


def _only_if(valid: bool, figures: Figures) -> Figures:
    """The keys stay even with no values, so that a CSV keeps its columns."""
    return figures if valid else cast(Figures, dict.fromkeys(figures))


def _pump_fault(pump: Pump, state: State) -> Fault | None:
    point = state.pump
    if point.regulated:
        return None
    if state.conditions.vin < pump.uvlo.typ:
        return "undervoltage-lockout"
    if not point.running:
        return "dropout"
    over_limit = point.lit_input_current > pump.input_limit.typ
    return "input-current-limit" if over_limit else "thermal-shutdown"


def pump_row(part: Part, state: State) -> PumpRow:
    pump, point = part.need_pump(), state.pump
    return {
        "vin_v": state.conditions.vin,
        "mode": pump.modes[point.mode].name if has_mode(part, state) else None,
        "regulated": point.regulated,
        **_only_if(point.regulated, pump_figures(state)),
        "fault": _pump_fault(pump, state),
    }


def boost_row(state: State) -> BoostRow:
    point = state.boost
    return {
        "vin_v": state.conditions.vin,
        "conduction": CONDUCTIONS[point.conduction] if point.running else None,
        "regulated": point.regulated,
        **_only_if(point.running, boost_figures(state)),
        **_only_if(point.running, _boost_losses(state)),
    }
