"""The battery that the options describe: a built-in cell or a user's curve, several in series."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple, NotRequired, TypedDict

from ledcalc.design.document import SUPPLY
from ledcalc.errors import InputError, located, unknown
from ledcalc.model.battery import Battery
from ledcalc.parts.records import Part
from ledcalc.studies.curves import Curve, read_curve
from ledcalc.values import units
from ledcalc.values.readers import Count, Measure


class _Cell(TypedDict):
    source: str
    millivolts: list[int]
    aliases: NotRequired[list[str]]


CELLS: dict[str, _Cell] = tomllib.loads(Path(__file__).with_name("cells.toml").read_text("utf-8"))
# Each name or alias that `--cell` accepts, and the cell that it means.
_NAMES = {word: name for name, cell in CELLS.items() for word in (name, *cell.get("aliases", ()))}

_CAPACITY = Measure(units.AMPERE_HOUR, 5, 1e6, exponent=-3)
_ESR = Measure(units.OHM, 0, 50)
_CELL_COUNT = Count(1, 16)
_DEFAULT_CELL, _DEFAULT_MAH = "lipo", 1000.0


class Options(NamedTuple):
    """The options as they were typed. None means that an option was not given."""

    cell: str | None = None
    cells: object = None
    capacity: object = None
    esr: object = None
    cutoff: object = None


class PackRow(TypedDict):
    cell: str
    cells: int
    curve_source: str
    capacity_mah: float
    esr_ohm: float


class Pack(NamedTuple):
    cell: str
    cells: int
    curve: Curve
    capacity_mah: float
    esr: float  # of one cell
    cutoff: float | None
    defaults: dict[str, object]
    assumed: bool  # no option described it

    def battery(self, part: Part) -> Battery:
        """Return the model's battery. The cut-off is by default the part's minimum supply."""
        return Battery(
            curve=tuple((drawn, volts * self.cells) for drawn, volts in self.curve.points),
            coulombs=self.capacity_mah * 3.6,
            ohms=self.esr * self.cells,
            cutoff=self.cutoff or part.limits.vin.min,
        )

    def row(self) -> PackRow:
        return {
            "cell": self.cell,
            "cells": self.cells,
            "curve_source": self.curve.source,
            "capacity_mah": self.capacity_mah,
            "esr_ohm": self.esr,
        }


def read_pack(options: Options) -> Pack:
    with located("--cell"):
        name, cells = _read_cell(_DEFAULT_CELL if options.cell is None else options.cell)
        curve = _curve(name)
    with located("--cells"):
        if options.cells is not None:
            if cells not in (1, count := _CELL_COUNT.read(options.cells)):
                raise InputError(f"--cell says {cells} in series; give one of the two")
            cells = count
    with located("--capacity"):
        capacity = curve.capacity_mah or _DEFAULT_MAH
        capacity = capacity if options.capacity is None else _CAPACITY.read(options.capacity)
    with located("--esr"):
        esr = 0.0 if options.esr is None else _ESR.read(options.esr)
    with located("--cutoff"):
        cutoff = None if options.cutoff is None else SUPPLY.read(options.cutoff)
    defaults: dict[str, object] = {}
    if options.cell is None:
        defaults["cell"] = name
    if options.capacity is None and not curve.capacity_mah:
        defaults["capacity"] = capacity
    if options.esr is None:
        defaults["esr"] = esr
    return Pack(name, cells, curve, capacity, esr, cutoff, defaults, options == Options())


def _read_cell(text: str) -> tuple[str, int]:
    """A built-in cell's name or a file's path, and the number in series, as in `2xAA`."""
    word = text.strip().lower()
    if (several := re.fullmatch(r"(\d+) ?[xs×*] ?(\w+)", word)) and several[2] in _NAMES:
        return _NAMES[several[2]], _CELL_COUNT.read(several[1])
    if word in _NAMES:
        return _NAMES[word], 1
    if re.fullmatch(r"\w[\w-]{0,80}", text) and not Path(text).exists():
        count = f"{several[1]}x" if several else ""
        raise InputError(unknown("cell", text, (count + name for name in _NAMES)))
    return text, 1


def _curve(name: str) -> Curve:
    if cell := CELLS.get(name):
        volts = [millivolts / 1000 for millivolts in reversed(cell["millivolts"])]
        points = tuple((index / (len(volts) - 1), each) for index, each in enumerate(volts))
        return Curve(points, cell["source"])
    return read_curve(name)
