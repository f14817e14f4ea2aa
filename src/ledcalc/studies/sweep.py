"""A design evaluated over a grid of its keys, chunk by chunk."""

import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ledcalc.design import currents, inductors, operating, points
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row, report
from ledcalc.design.rules import judge, outcome
from ledcalc.design.survey import survey
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, either
from ledcalc.studies import chunks
from ledcalc.studies.axes import Axis, read_axes

CHUNK_ROWS = 8192  # as text, a row takes far more memory than as numbers


class Block(NamedTuple):
    """A chunk of rows. Rows of one kind share their labels, and have figures or do not."""

    inputs: Row  # columns of numbers; a float stands for a constant column
    figures: Row
    kinds: Num  # per row, an index into `labels`
    labels: list[Row]  # the mode, `regulated` and `broken`
    has_figures: list[bool]

    @property
    def columns(self) -> list[str]:
        mode, regulated, broken = self.labels[0]
        return [*self.inputs, mode, regulated, *self.figures, broken]


class Sweep:
    def __init__(self, design: Design, axes: Sequence[str], rset_is_flag: bool = False) -> None:
        self.axes: list[Axis] = read_axes(axes, design)
        swept = {axis.key for axis in self.axes}
        if "ma" in swept and not rset_is_flag:
            design = design.replace(rset=None)  # as a flag --ma would
        self.design, self.rows = design, math.prod(axis.points for axis in self.axes)
        first = design.replace(**{axis.key: axis.as_key(axis.values(0)) for axis in self.axes})
        currents.need_current(first)
        # One inductor for the whole sweep: the one chosen for its first point.
        chosen = inductors.with_inductor(first)
        fixed = {key: getattr(chosen, key) for key in ("inductor", "dcr") if design.applies(key)}
        self._base = design.replace(**fixed)
        defaults = inductors.defaults(design, chosen)
        self.defaults = {key: value for key, value in defaults.items() if key not in swept}
        self._broken: dict[str, int] = {}

    def _block(self, start: int, stop: int) -> Block:
        index, inputs, keys = np.arange(start, stop), {}, {}
        for axis in reversed(self.axes):  # the last axis runs fastest
            index, place = np.divmod(index, axis.points)
            inputs[axis.column] = axis.values(place)
            keys[axis.key] = axis.as_key(inputs[axis.column])
        design = self._base.replace(**keys)
        part, vin, band = design.part, design.vin.middle, currents.summary(design)
        state = evaluate(part, operating.conditions(design, vin))
        point = state.point
        inputs = dict(reversed(inputs.items())) | {
            "vin_v": vin,
            "led_ma": currents.average(design) / MILLI,
            "min_ma": np.where(band.highest > 0, band.lowest, 0) / MILLI,
            "max_ma": band.highest / MILLI,
        }
        modes = points.mode_names(part)
        broken: dict[str, Truth] = {}
        outcomes = judge.outcomes(design, band, survey(design, inside=False))
        for (rule, _), mask in outcome.masks(outcomes).items():
            broken[rule] = either(broken.get(rule, False), mask)
        # One integer per row stands for all its labels.
        shown = point.regulated if part.pump else point.running
        flags = [point.regulated, shown, points.has_mode(part, state), *broken.values()]
        code = np.zeros(stop - start, np.int64) + points.mode_index(part, state)
        for flag in reversed(flags):
            code = 2 * code + flag
        codes, kinds = np.unique(code, return_inverse=True)
        labels, has_figures = [], []
        for each in codes.tolist():
            regulated, figures, moded, *hits = (bool(each >> bit & 1) for bit in range(len(flags)))
            labels.append(
                {
                    "mode" if part.pump else "conduction": (
                        modes[each >> len(flags)] if moded else None
                    ),
                    "regulated": regulated,
                    "broken": [rule for rule, hit in zip(broken, hits, strict=True) if hit],
                }
            )
            has_figures.append(figures)
        numbers = (points.pump_figures if part.pump else points.boost_figures)(state)
        return Block(inputs, numbers, kinds, labels, has_figures)

    def blocks(self, progress: chunks.Progress | None = None) -> Iterator[Block]:
        # Writing the rows takes far longer than this, so one thread keeps ahead of it.
        for block in chunks.run(self._block, self.rows, 1, progress, CHUNK_ROWS):
            for label, count in zip(block.labels, np.bincount(block.kinds).tolist(), strict=True):
                for rule in label["broken"]:
                    self._broken[rule] = self._broken.get(rule, 0) + count
            yield block

    def report(self, rows: list[Row]) -> Report:
        """Once the blocks are read. To cross a limit is what a sweep is for, so it only warns."""
        findings = [
            Finding(
                rule,
                "warning",
                f"Broken at {count:,} of {self.rows:,} points.",
                "the sweep",
            )
            for rule, count in self._broken.items()
        ]
        result = {"points": rows, "defaults": self.defaults}
        return report("sweep", self.design, result, findings, rows, self.axes)

    def whole(self) -> Report:
        if self.rows > operating.MAX_POINTS:
            raise InputError(
                f"{self.rows:,} rows are over the limit of {operating.MAX_POINTS:,} for this "
                "format; add --format csv, which is streamed"
            )
        return self.report([row for block in self.blocks() for row in _rows(block)])


def _rows(block: Block) -> Iterator[Row]:
    def listed(columns: Row) -> dict[str, list[Any]]:
        shape = block.kinds.shape
        return {name: np.broadcast_to(cells, shape).tolist() for name, cells in columns.items()}

    inputs, figures, columns = listed(block.inputs), listed(block.figures), block.columns
    for index, kind in enumerate(block.kinds.tolist()):
        numbers = inputs | figures if block.has_figures[kind] else inputs
        cells = {name: column[index] for name, column in numbers.items()} | block.labels[kind]
        yield {name: cells.get(name) for name in columns}
