"""A design evaluated over a grid of its keys, chunk by chunk."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple, NotRequired, TypeAlias, TypedDict, cast

import numpy as np

from ledcalc.design import currents, inductors, operating, points, remarks
from ledcalc.design.currents import MILLI
from ledcalc.design.document import KEYS, Design
from ledcalc.design.remarks import Basis
from ledcalc.design.report import Report, report
from ledcalc.design.rules import judge, outcome
from ledcalc.design.survey import survey
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, either
from ledcalc.studies import chunks
from ledcalc.studies.axes import Axis, read_axes

CHUNK_ROWS = 8192  # as text, a row takes far more memory than as numbers


class SweepPoint(TypedDict):
    """A point also has each axis, under the axis's column name."""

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


SweepReport: TypeAlias = Report[SweepResult, list[Axis]]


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
            "broken": labels.broken,
        }


class Sweep:
    def __init__(self, design: Design, axes: Sequence[str], flags: Collection[str] = ()) -> None:
        """An axis discards the file's keys that its flag would, unless `flags` names them."""
        self.axes: list[Axis] = read_axes(axes, design)
        firsts = {axis.key: axis.as_key(axis.values(0)) for axis in self.axes}
        hiding = {key for name in firsts for key in KEYS[name].hidden_by}
        design = design.replace(**dict.fromkeys(hiding - set(flags)))
        self.design, self.rows = design, math.prod(axis.points for axis in self.axes)
        first = design.replace(**firsts)
        currents.need_current(first)
        # One inductor for the whole sweep: the one chosen for its first point.
        chosen = inductors.with_inductor(first)
        fixed = {"inductor": chosen.inductor, "dcr": chosen.dcr} if design.part.boost else {}
        self._base = design.replace(**fixed)
        defaults = inductors.defaults(design, chosen)
        self.defaults = {key: value for key, value in defaults.items() if key not in firsts}
        self._broken: dict[str, int] = {}
        self._remarks: dict[str, None] = {}

    def _block(self, start: int, stop: int) -> Block:
        index, inputs, keys = np.arange(start, stop), {}, {}
        for axis in reversed(self.axes):  # the last axis runs fastest
            index, place = np.divmod(index, axis.points)
            inputs[axis.column] = axis.values(place)
            keys[axis.key] = axis.as_key(inputs[axis.column])
        design = self._base.replace(**keys)
        self._remarks |= dict.fromkeys(remarks.of_operating_point(design))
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
        labels = []
        for each in codes.tolist():
            regulated, figures, moded, *hits = (bool(each >> bit & 1) for bit in range(len(flags)))
            rules = [rule for rule, hit in zip(broken, hits, strict=True) if hit]
            mode = modes[each >> len(flags)] if moded else None
            labels.append(Labels(mode, regulated, rules, figures))
        if part.pump:
            return Block(inputs, points.pump_figures(state), kinds, labels, "mode")
        return Block(inputs, points.boost_figures(state), kinds, labels, "conduction")

    def blocks(self, progress: chunks.Progress | None = None) -> Iterator[Block]:
        # Writing the rows takes far longer than this, so one thread keeps ahead of it.
        for block in chunks.run(self._block, self.rows, 1, progress, CHUNK_ROWS):
            for label, count in zip(block.labels, np.bincount(block.kinds).tolist(), strict=True):
                for rule in label.broken:
                    self._broken[rule] = self._broken.get(rule, 0) + count
            yield block

    def report(self, rows: list[SweepPoint]) -> SweepReport:
        """Once the blocks are read. A sweep is meant to cross limits, so it only warns."""
        findings = [
            Finding(
                rule,
                "warning",
                f"Broken at {count:,} of {self.rows:,} points.",
                "the sweep",
            )
            for rule, count in self._broken.items()
        ]
        result: SweepResult = {
            "points": rows,
            "defaults": self.defaults,
            "remarks": list(self._remarks),
        }
        return report("sweep", self.design, result, findings, rows, self.axes)

    def whole(self) -> SweepReport:
        if self.rows > operating.MAX_POINTS:
            raise InputError(
                f"{self.rows:,} rows are over the limit of {operating.MAX_POINTS:,} for this "
                "format; add --format csv, which is streamed"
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
