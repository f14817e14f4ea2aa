"""A design evaluated over a grid of its keys, chunk by chunk."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from copy import copy
from itertools import compress
from typing import NamedTuple, NotRequired, TypeAlias, TypedDict, cast

import numpy as np

from ledcalc.design.document import KEYS, Design
from ledcalc.design.keys.forms import PICKED_KEYS
from ledcalc.design.operation import operating, remarks
from ledcalc.design.result import Basis, Report, report
from ledcalc.design.rules import heights
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import Num
from ledcalc.studies import batch, chunks
from ledcalc.studies.axes import Axis, read_axes
from ledcalc.studies.batch import Batch

CHUNK_ROWS = 8192  # as text, a row takes far more memory than as numbers


class SweepPoint(TypedDict):
    """One row of a sweep. It also has each axis, under the axis's column name."""

    vin_v: float
    led_ma: float
    min_ma: float
    max_ma: float
    mode: NotRequired[str | None]  # of a pump, as is the headroom
    conduction: NotRequired[str | None]  # of a boost, as are the four after `regulated`
    regulated: bool
    duty: NotRequired[float | None]
    peak_ma: NotRequired[float | None]
    rms_ma: NotRequired[float | None]
    ripple_mv: NotRequired[float | None]
    efficiency_pct: float | None
    input_ma: float | None
    vout_v: float | None
    headroom_v: NotRequired[float | None]
    loss_mw: float | None
    junction_c: float | None
    broken: list[str]


class SweepResult(Basis):
    points: list[SweepPoint]


SweepReport: TypeAlias = Report[SweepResult, "Sweep"]


class Labels(NamedTuple):
    """What a row has beside its numbers."""

    mode: str | None
    regulated: bool
    broken: list[str]
    has_figures: bool


class Block(NamedTuple):
    """A chunk of rows."""

    inputs: Mapping[str, Num]  # columns of numbers; a float stands for a constant column
    figures: Mapping[str, Num]
    kinds: Num  # per row, an index into `labels`
    labels: list[Labels]
    mode_column: str

    @property
    def columns(self) -> list[str]:
        return [*self.inputs, self.mode_column, "regulated", *self.figures, "broken"]

    def cells(self, labels: Labels) -> dict[str, object]:
        return {
            self.mode_column: labels.mode,
            "regulated": labels.regulated,
            "broken": list(labels.broken),
        }


class Sweep:
    def __init__(self, design: Design, axes: Sequence[str], flags: Collection[str] = ()) -> None:
        """Read the axes.

        An axis discards the file's keys that its flag would, unless `flags` names them.
        """
        self.axes: list[Axis] = read_axes(axes, design)
        hiding = {key for axis in self.axes for key in KEYS[axis.key].hidden_by}
        varied = {axis.key for axis in self.axes} | (hiding - set(flags))
        hiding.update(
            *(own for r, own in PICKED_KEYS.items() if own[0] in varied and design.picked(r))
        )
        self.design = design.without_picks(varied).replace(**dict.fromkeys(hiding - set(flags)))
        self.rows = math.prod(axis.points for axis in self.axes)
        ends = {axis.variable: np.array([axis.first, axis.last]) for axis in self.axes}
        self._batch = Batch(self.design, ends)
        self._broken: dict[str, int] = {}
        self._remarks: dict[str, None] = {}

    def _block(self, start: int, stop: int) -> Block:
        places = np.unravel_index(np.arange(start, stop), [axis.points for axis in self.axes])
        values = {
            axis.variable: axis.values(at) for axis, at in zip(self.axes, places, strict=True)
        }
        design = self._batch.at(values)
        self._remarks |= dict.fromkeys(remarks.of_operating_point(design) + heights.remarks(design))
        point, broken = batch.nominal(design), batch.verdict(design).broken
        columns = [point.mode, point.regulated, point.has_figures, *broken.values()]
        kinds, groups = batch.grouped(columns, stop - start)
        labels = [
            Labels(
                self._batch.modes[mode], bool(regulated), list(compress(broken, hits)), bool(shown)
            )
            for mode, regulated, shown, *hits in groups
        ]
        inputs = {variable.column: numbers for variable, numbers in values.items()}
        inputs |= batch.settings(design)
        return Block(inputs, point.figures, kinds, labels, self._batch.mode_column)

    def blocks(self, progress: chunks.Progress | None = None) -> Iterator[Block]:
        # Writing the rows takes far longer than this, so one thread keeps ahead of it.
        size = min(CHUNK_ROWS, self._batch.points_per_verdict())
        for block in chunks.run(self._block, self.rows, 1, progress, size):
            for label, count in zip(block.labels, np.bincount(block.kinds).tolist(), strict=True):
                for rule in label.broken:
                    self._broken[rule] = self._broken.get(rule, 0) + count
            yield block

    def plotted_axes(self) -> list[Axis]:
        """The axes that vary."""
        axes = [axis for axis in self.axes if axis.first != axis.last]
        if not 1 <= len(axes) <= 2:
            advice = "give the others one value each" if axes else "give an axis different ends"
            raise InputError(f"a plot takes one or two axes that vary, not {len(axes)}; {advice}")
        return axes

    def thinned(self, most: int) -> list[SweepPoint]:
        """The points for a plot. They are evaluated again, since a CSV's rows are not kept."""
        thin = copy(self)
        thin.axes = [axis.thinned(most) for axis in self.axes]
        thin.rows = math.prod(axis.points for axis in thin.axes)
        thin._broken, thin._remarks = {}, {}
        return [row for block in thin.blocks() for row in _rows(block)]

    def report(self, rows: list[SweepPoint]) -> SweepReport:
        """Sum up the blocks that were read. A sweep is meant to cross limits, so it only warns."""
        findings = [
            Finding(rule, "warning", f"Broken at {count:,} of {self.rows:,} points.", "the sweep")
            for rule, count in batch.in_rule_order(self._broken).items()
        ]
        result: SweepResult = {
            "points": rows,
            "defaults": self._batch.defaults,
            "remarks": list(self._remarks),
        }
        return report("sweep", self.design, result, findings, rows, self)

    def whole(self, otherwise: str = "add --format csv, which is streamed") -> SweepReport:
        """Return the report with every row. `otherwise` is the advice if there are too many."""
        if self.rows > operating.MAX_POINTS:
            raise InputError(
                f"{self.rows:,} rows are over the limit of {operating.MAX_POINTS:,} for this "
                f"output; {otherwise}"
            )
        return self.report([row for block in self.blocks() for row in _rows(block)])


def _rows(block: Block) -> Iterator[SweepPoint]:
    def listed(columns: Mapping[str, Num]) -> dict[str, list[float]]:
        shape = block.kinds.shape
        return {name: np.broadcast_to(cells, shape).tolist() for name, cells in columns.items()}

    inputs, figures, columns = listed(block.inputs), listed(block.figures), block.columns
    for index, kind in enumerate(block.kinds.tolist()):
        labels = block.labels[kind]
        numbers = inputs | figures if labels.has_figures else inputs
        cells = {name: column[index] for name, column in numbers.items()} | block.cells(labels)
        yield cast(SweepPoint, {name: cells.get(name) for name in columns})
