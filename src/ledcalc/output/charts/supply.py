"""What the charts against supply voltage share."""

import math
from collections.abc import Callable, Sequence

from ledcalc.design.document import Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import operating
from ledcalc.model.conditions import Conditions, State
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num
from ledcalc.output.chart import Series
from ledcalc.values.readers import Span

X_LABEL = "Supply, V"
EFFICIENCY_SPAN = 10.0  # points; a smaller change would look larger than the model can know
_STEPS = 150


def supplies(design: Design, cases: Sequence[Conditions]) -> list[float]:
    """Voltages across the supply range; for a single supply, across the part's own range."""
    part, vin = design.part, design.vin
    if vin.low == vin.high:
        vin = Span(min(part.limits.vin.min, vin.low), max(part.limits.vin.max, vin.high))
    found = {vin.at(step / _STEPS) for step in range(_STEPS + 1)}
    # Both sides of each mode change, so that its edge is upright.
    changes = (change for case in cases for change in stage_of(design).mode_changes(case))
    found |= {side for v in changes if vin.low < v < vin.high for side in (v - 1e-6, v)}
    return sorted(found)


def states(design: Design, case: Conditions, voltages: Sequence[float]) -> list[State]:
    return [evaluate(design.part, case._replace(vin=vin)) for vin in voltages]


def trace(design: Design, rising: bool = False) -> list[State]:
    """The typical states across the supply range."""
    base = operating.conditions(design, design.vin.low)
    voltages = supplies(design, [base])
    return states(design, base._replace(rising_from=voltages[0] if rising else None), voltages)


def series(label: str, states: Sequence[State], measure: Callable[[State], Num]) -> Series:
    """One number of each state, with gaps where the part does not regulate."""
    return Series(
        label,
        [state.conditions.vin for state in states],
        [measure(state) if state.point.regulated else math.nan for state in states],
    )


def efficiency(label: str, states: Sequence[State]) -> Series:
    return series(label, states, lambda state: state.point.efficiency * 100)
