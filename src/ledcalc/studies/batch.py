"""A design at many points at once. `sweep` and `evaluate` both get their numbers here."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ledcalc.design import currents, inductors, operating, points
from ledcalc.design.document import KEYS, Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.rules import judge, outcome
from ledcalc.design.survey import quick_survey
from ledcalc.findings.design_rules import RULES
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, anywhere, either, where
from ledcalc.parts.records import Part
from ledcalc.values.readers import Level, Span

Indices: TypeAlias = NDArray[np.intp]

# The rules hold every worst-case state of a chunk in memory, at up to 250 bytes for each point.
_STATE_POINTS = 150_000
_FEWEST_POINTS = 512
_MOST_CODES = 4096


class Variable(NamedTuple):
    """A numeric design key that has its own value at each point."""

    key: str
    in_ma: bool = False  # a level that is a current, and not a percentage

    @property
    def column(self) -> str:
        return f"{self.key}_ma" if self.in_ma else KEYS[self.key].column

    def as_key(self, values: Num) -> object:
        """Numbers in the form that a design holds for this key."""
        form = KEYS[self.key].kind.form
        if form == "span":
            return Span(values, values)
        return Level(values, not self.in_ma) if form == "level" else values


def with_values(design: Design, values: Mapping[Variable, Num]) -> Design:
    return design.replace(**{each.key: each.as_key(numbers) for each, numbers in values.items()})


class Batch:
    """What all the points share. A boost has one inductor: the one chosen for the first point."""

    def __init__(self, design: Design, first_values: Mapping[Variable, float]) -> None:
        first = with_values(design, first_values)
        currents.need_current(first)
        self._first = chosen = inductors.with_inductor(first)
        fixed = {"inductor": chosen.inductor, "dcr": chosen.dcr} if design.part.boost else {}
        self._base = design.replace(**fixed)
        self.defaults = inductors.defaults(first, chosen)
        self.mode_column = "mode" if design.part.pump else "conduction"
        self.modes: list[str | None] = [None, *points.mode_names(design.part)]

    def at(self, values: Mapping[Variable, Num]) -> Design:
        return with_values(self._base, values)

    def points_per_verdict(self) -> int:
        """How many points to judge at once. A design with ranges has many more states."""
        states = sum(map(len, quick_survey(self._first)))
        return max(_STATE_POINTS // states, _FEWEST_POINTS)


class Nominal(NamedTuple):
    """The operating point at the middle of each range, and at the top of `ambient`."""

    mode: Num  # an index into `Batch.modes`
    regulated: Truth
    has_figures: Truth
    figures: Mapping[str, Num]


def figure_names(part: Part) -> list[str]:
    return list((points.PumpFigures if part.pump else points.BoostFigures).__annotations__)


def nominal(design: Design) -> Nominal:
    part = design.part
    state = evaluate(part, operating.conditions(design, design.vin.middle))
    mode = (np.asarray(points.mode_index(part, state), np.int8) + 1) * points.has_mode(part, state)
    if part.pump:
        regulated = state.pump.regulated
        return Nominal(mode, regulated, regulated, points.pump_figures(state))
    return Nominal(mode, state.boost.regulated, state.boost.running, points.boost_figures(state))


SETTING_COLUMNS = ("vin_v", "led_ma", "min_ma", "max_ma")


def settings(design: Design) -> dict[str, Num]:
    """The supply, and the currents that are set. They flow only where the point is regulated."""
    band = currents.summary(design)
    dark = band.highest <= 0
    lowest = where(dark, 0.0, band.lowest) if anywhere(dark) else band.lowest
    amperes = (currents.average(design), lowest, band.highest)
    columns = (design.vin.middle, *(each * (1 / MILLI) for each in amperes))
    return dict(zip(SETTING_COLUMNS, columns, strict=True))


class Verdict(NamedTuple):
    broken: dict[str, Truth]  # where each rule gives an error or a warning
    failed: Truth  # where a rule that is not waived gives an error


def verdict(design: Design) -> Verdict:
    """What `check` finds at each point."""
    found = outcome.masks(judge.outcomes(design, currents.summary(design), quick_survey(design)))
    broken: dict[str, Truth] = {}
    failed: Truth = False
    for (rule, severity), mask in found.items():
        broken[rule] = either(broken.get(rule, False), mask)
        if severity == "error" and rule not in design.ignore:
            failed = either(failed, mask)
    return Verdict(in_rule_order(broken), failed)


def in_rule_order(masks: Mapping[str, Truth]) -> dict[str, Truth]:
    """One order for every point, whichever other points are judged with it."""
    return {rule: masks[rule] for rule in RULES if rule in masks}


def grouped(columns: Sequence[Num], count: int) -> tuple[Indices, list[list[int]]]:
    """Each point's group, and each group's values, for columns of bools or small whole numbers.

    Few combinations occur, so their labels are made once for a group and not for every point.
    """
    groups, size = np.zeros(count, np.intp), 1
    varying = [column for column in columns if np.ndim(column)]
    for number, column in enumerate(varying, 1):
        base = int(column.max()) + 1
        groups *= base
        groups += column
        size *= base
        if size > _MOST_CODES or number == len(varying):
            renumbered = np.cumsum(np.bincount(groups) > 0) - 1
            groups, size = renumbered.take(groups), int(renumbered[-1]) + 1
    members = np.empty(size, np.intp)
    members[groups] = np.arange(count)
    values = np.empty((size, len(columns)), int)
    for place, column in enumerate(columns):
        values[:, place] = column[members] if np.ndim(column) else column
    return groups, values.tolist()
