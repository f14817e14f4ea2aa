"""A design evaluated at every point of some arrays. The columns here are flat."""

import math
from collections.abc import Callable, Mapping
from functools import cached_property
from itertools import compress
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ledcalc.design.document import Design
from ledcalc.design.keys.consistency import check_keys, contradictions
from ledcalc.design.operation import remarks
from ledcalc.design.rules import heights
from ledcalc.errors import InputError
from ledcalc.model.numeric import Num, any_of, anywhere
from ledcalc.studies import batch, chunks
from ledcalc.studies.array_keys import Inputs, index_text
from ledcalc.studies.batch import Batch, Variable

Column: TypeAlias = NDArray[np.generic]
Mask: TypeAlias = NDArray[np.bool_]


class Verdicts(NamedTuple):
    masks: dict[str, Mask]  # of the rules that are broken anywhere
    ok: Mask


class Columns:
    """The result of `evaluate`.

    The operating points are evaluated at once, and the other columns when they are first read: the
    rules need two or more further states for each point, which an optimiser seldom wants.
    """

    def __init__(self, inputs: Inputs) -> None:
        self._inputs, self.count = inputs, math.prod(inputs.shape)
        first = self._single(0)
        try:
            check_keys(first, lambda key: key)
        except InputError as error:
            raise (self._with_index(error, 0) if _contradicts(first) else error) from None
        try:
            self.batch = Batch(inputs.design, inputs.columns)
            self._stored: dict[str, Column] = {
                each.column: values for each, values in inputs.columns.items()
            }
            self.names = self._evaluate()
        except InputError as error:
            raise self._first_refusal(error) from None

    def _values_at(self, index: int) -> dict[Variable, float]:
        return {each: values[index].item() for each, values in self._inputs.columns.items()}

    def _values(self, start: int, stop: int) -> dict[Variable, Num]:
        return {each: values[start:stop] for each, values in self._inputs.columns.items()}

    def _single(self, index: int) -> Design:
        return batch.with_values(self._inputs.design, self._values_at(index))

    def _chunk(self, start: int, stop: int) -> Design:
        return self.batch.at(self._values(start, stop))

    def _evaluate(self) -> list[str]:
        """Store the operating points, and return the names of all the columns."""
        figures = {name: np.empty(self.count) for name in self.batch.figure_names}
        regulated, self._modes = np.empty(self.count, bool), np.empty(self.count, np.int8)

        def work(start: int, stop: int) -> None:
            point = _nominal(self._chunk(start, stop))
            regulated[start:stop], self._modes[start:stop] = point.regulated, point.mode
            # 1 or NaN. Multiplying by it copies and blanks a column in one pass.
            factor = np.divide(point.has_figures, point.has_figures, dtype=float)
            for name, values in point.figures.items():
                np.multiply(values, factor, out=figures[name][start:stop])

        chunks.run_all(work, self.count)
        labels = [self.batch.mode_column, "regulated"]
        first = dict.fromkeys([*self._stored, *batch.SETTING_COLUMNS])
        self._stored |= {"regulated": regulated, **figures}
        return [*first, *labels, *figures, "broken"]

    def _first_refusal(self, error: InputError) -> InputError:
        """The error of the first point that cannot be evaluated, with its index."""

        def refuses(start: int, stop: int) -> bool:
            try:
                _nominal(batch.with_values(self._inputs.design, self._values(start, stop)))
            except InputError:
                return True
            return False

        with np.errstate(all="ignore"):
            starts = range(0, self.count, chunks.SIZE)
            start = next((at for at in starts if refuses(at, at + chunks.SIZE)), 0)
            index = start + chunks.first_where(lambda n: refuses(start, start + n), chunks.SIZE)
        try:
            check_keys(single := self._single(index := min(index, self.count - 1)), lambda key: key)
            batch.nominal(single)
        except InputError as own:
            return self._with_index(own, index) if own.place or index else own
        return error

    def _with_index(self, error: InputError, index: int) -> InputError:
        text = index_text(index, self._inputs.shape)
        return InputError(f"at index {text}, {error.message}", error.place) if text else error

    def column(self, name: str) -> Column:
        if name not in self._stored:
            makers: Mapping[str, Callable[[], Mapping[str, Column]]] = {
                **dict.fromkeys(batch.SETTING_COLUMNS, self._settings),
                self.batch.mode_column: self._mode_names,
                "broken": self._rule_names,
            }
            self._stored |= makers[name]()
        return self._stored[name]

    def _settings(self) -> dict[str, Column]:
        missing = (name for name in batch.SETTING_COLUMNS if name not in self._stored)
        columns = {name: np.empty(self.count) for name in missing}

        def work(start: int, stop: int) -> None:
            values = batch.settings(self._chunk(start, stop))
            for name, column in columns.items():
                column[start:stop] = values[name]

        chunks.run_all(work, self.count)
        return dict(columns)

    def _mode_names(self) -> dict[str, Column]:
        names = np.array([name or "" for name in self.batch.modes])
        column = np.empty(self.count, names.dtype)

        def work(start: int, stop: int) -> None:
            names.take(self._modes[start:stop], out=column[start:stop], mode="clip")

        chunks.run_all(work, self.count)
        return {self.batch.mode_column: column}

    def _rule_names(self) -> dict[str, Column]:
        masks, column = self.verdicts.masks, np.empty(self.count, object)
        column.fill(())

        def work(start: int, stop: int) -> None:
            chunk = [mask[start:stop] for mask in masks.values()]
            places = np.flatnonzero(any_of(chunk))
            if places.size:
                groups, hits = batch.grouped([mask.take(places) for mask in chunk], places.size)
                names = np.fromiter((tuple(compress(masks, row)) for row in hits), object)
                column[start:stop][places] = names.take(groups)

        chunks.run_all(work, self.count)
        return {"broken": column}

    @cached_property
    def verdicts(self) -> Verdicts:
        masks: dict[str, Mask] = {}
        failed = np.empty(self.count, bool)

        def work(start: int, stop: int) -> None:
            verdict = batch.verdict(self._chunk(start, stop))
            failed[start:stop] = verdict.failed
            for rule, mask in verdict.broken.items():
                if rule not in masks:  # another thread may get there first
                    masks.setdefault(rule, np.zeros(self.count, bool))
                masks[rule][start:stop] = mask

        # The rules make many quick passes, so larger chunks spend less on the interpreter lock.
        chunks.run_all(work, self.count, 2 * min(self.batch.points_per_verdict(), chunks.SIZE))
        return Verdicts(batch.in_rule_order(masks), ~failed)

    @cached_property
    def remarks(self) -> list[str]:
        def work(start: int, stop: int) -> list[str]:
            design = self._chunk(start, stop)
            return remarks.of_operating_point(design) + heights.remarks(design)

        return list(dict.fromkeys(text for found in chunks.run(work, self.count) for text in found))


def _contradicts(design: Design) -> bool:
    return any(anywhere(each.holds) for each in contradictions(design))


def _nominal(design: Design) -> batch.Nominal:
    if _contradicts(design):
        raise InputError("the keys contradict each other")
    return batch.nominal(design)
