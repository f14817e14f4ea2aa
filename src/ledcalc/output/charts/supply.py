"""What the charts against supply voltage share."""

import math
from collections.abc import Sequence

from ledcalc.design import operating
from ledcalc.design.document import Design
from ledcalc.model.evaluator import State, evaluate
from ledcalc.model.pump import change_voltages
from ledcalc.output.chart import Series
from ledcalc.values.readers import Span

X_LABEL = "Supply, V"
_STEPS = 150


def trace(design: Design, rising: bool = False) -> list[State]:
    """States across the supply range; for a single supply, across the part's own."""
    part, vin = design.part, design.vin
    if vin.low == vin.high:
        vin = Span(min(part.limits.vin.min, vin.low), max(part.limits.vin.max, vin.high))
    base = operating.conditions(design, vin.low)._replace(rising_from=vin.low if rising else None)
    supplies = [vin.at(step / _STEPS) for step in range(_STEPS + 1)]
    if part.pump:  # both sides of each mode change, so that its edge is upright
        changes = (v for v in change_voltages(part.pump, base) if vin.low < v < vin.high)
        supplies += [side for change in changes for side in (change - 1e-6, change)]
    return [evaluate(part, base._replace(vin=supply)) for supply in sorted(supplies)]


def series(label: str, states: Sequence[State], field: str, scale: float) -> Series:
    """One field of the points, with gaps where the part does not regulate."""
    return Series(
        label,
        [state.conditions.vin for state in states],
        [getattr(s.point, field) * scale if s.point.regulated else math.nan for s in states],
    )
