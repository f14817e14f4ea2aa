"""A design at many points at once. `sweep` and `evaluate` both get their numbers here."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ledcalc.design.components import inductors
from ledcalc.design.document import KEYS, LISTED, Design
from ledcalc.design.kinds.stage import Survey, stage_of
from ledcalc.design.operation import currents, operating
from ledcalc.design.operation.survey import corners, needs_search, survey
from ledcalc.design.rules import judge, outcome
from ledcalc.errors import InputError
from ledcalc.findings.names import RULES
from ledcalc.findings.record import Severity
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, anywhere, either, where
from ledcalc.values.readers import Level, Span
from ledcalc.values.units import MILLI

Indices: TypeAlias = NDArray[np.intp]

# The rules hold every worst-case state of a chunk in memory, at up to 250 bytes for each point.
_STATE_POINTS = 150_000
_FEWEST_POINTS = 512
_SEARCH_POINTS = 2048  # a whole search has up to a thousand states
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
    """What all the points share. A boost has one inductor: the one for the heaviest load."""

    def __init__(self, design: Design, columns: Mapping[Variable, Num]) -> None:
        """Choose the inductor. `columns` must include each variable's lowest and highest value."""
        self._first = with_values(design, {each: at[0].item() for each, at in columns.items()})
        currents.need_current(self._first)
        self._base, stage = design, stage_of(design)
        self.defaults = self._first.defaults(*LISTED)
        if design.applies("inductor"):
            heaviest = _heaviest(design, columns)
            try:
                chosen = inductors.with_inductor(heaviest)
            except InputError:  # the datasheet's will do; a real point is refused with its place
                chosen = heaviest
            self._base = design.replace(inductor=chosen.inductor, dcr=chosen.dcr)
            self._base = self._base.replace(inductor_part=chosen.inductor_part)
            self.defaults = inductors.defaults(heaviest, chosen)
        self.mode_column = stage.mode_column
        self.modes: list[str | None] = [None, *stage.mode_names]
        self.figure_names = stage.figure_names

    def at(self, values: Mapping[Variable, Num]) -> Design:
        return with_values(self._base, values)

    def points_per_verdict(self) -> int:
        """How many points to judge at once. A design with ranges has many more states."""
        states = sum(map(len, corners(self._first)))
        return max(_STATE_POINTS // states, _FEWEST_POINTS)


def _heaviest(design: Design, columns: Mapping[Variable, Num]) -> Design:
    """Return the design with each variable at its highest, unless its lowest draws more current."""

    def load(values: Mapping[Variable, float]) -> float:
        trial = with_values(design, values).undimmed()
        try:
            case = operating.conditions(trial, trial.vin.low, vf_at=1.0)
        except InputError:
            return 0.0
        return float(sum(each.number * each.vf * each.current for each in case.leds) / case.vin)

    values = {each: column.max().item() for each, column in columns.items()}
    if (height := Variable("max_height")) in columns:  # the inductor must fit at every point
        values[height] = columns[height].min().item()
    for each in sorted(values):
        values = max(values, values | {each: columns[each].min().item()}, key=load)
    return with_values(design, values)


class Nominal(NamedTuple):
    """The operating point at the middle of each range, and at the top of `ambient`."""

    mode: Num  # an index into `Batch.modes`
    regulated: Truth
    has_figures: Truth
    figures: Mapping[str, Num]


def nominal(design: Design) -> Nominal:
    stage = stage_of(design)
    state = evaluate(design.part, operating.conditions(design, design.vin.middle))
    mode = (np.asarray(state.point.mode, np.int8) + 1) * stage.has_mode(state)
    return Nominal(mode, state.point.regulated, stage.has_figures(state), stage.figures(state))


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
    broken: dict[str, Truth] = {}
    failed: Truth = False
    for (rule, severity), mask in _masks(design).items():
        broken[rule] = either(broken.get(rule, False), mask)
        if severity == "error" and rule not in design.ignore:
            failed = either(failed, mask)
    return Verdict(in_rule_order(broken), failed)


def _masks(design: Design) -> dict[tuple[str, Severity], Truth]:
    """Judge the corners, and search the ranges only at the points that are near a limit."""

    def judged(design: Design, states: Survey) -> dict[tuple[str, Severity], Truth]:
        return outcome.masks(judge.outcomes(design, currents.summary(design), states))

    near = needs_search(design)
    if not np.ndim(near):
        return judged(design, survey(design) if near else corners(design))
    found, places = judged(design, corners(design)), np.flatnonzero(near)
    if not places.size:
        return found
    found = {name: np.broadcast_to(mask, near.shape) & ~near for name, mask in found.items()}
    for chunk in np.split(places, range(_SEARCH_POINTS, places.size, _SEARCH_POINTS)):
        some = _at_points(design, chunk)
        for name, mask in judged(some, survey(some)).items():
            found.setdefault(name, np.zeros(near.shape, bool))[chunk] = mask
    return {name: mask for name, mask in found.items() if mask.any()}


def _at_points(design: Design, places: Indices) -> Design:
    """The design with each of its arrays cut down to these points."""
    values: dict[Variable, Num] = {}
    for key, value in design.given.items():
        numbers = value[0] if isinstance(value, Span | Level) else value
        if isinstance(numbers, np.ndarray) and numbers.ndim:
            in_ma = isinstance(value, Level) and not value.is_percent
            values[Variable(key, in_ma)] = numbers.take(places)
    return with_values(design, values)


def in_rule_order(masks: Mapping[str, Truth]) -> dict[str, Truth]:
    """Sort by rule, so that a point's order does not depend on the points judged with it."""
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
