"""The battery that the options describe: a built-in cell or a user's curve, several in series."""

import re
import tomllib
from pathlib import Path
from typing import NamedTuple

from ledcalc.design.document import SUPPLY
from ledcalc.design.report import Row
from ledcalc.errors import InputError, located, unknown
from ledcalc.model.battery import Battery
from ledcalc.parts.records import Part
from ledcalc.studies.curves import Curve, read_curve
from ledcalc.values import units
from ledcalc.values.readers import Count, Measure

CELLS = tomllib.loads(Path(__file__).with_name("cells.toml").read_text("utf-8"))

_CAPACITY = Measure(units.AMPERE_HOUR, 5, 1e6, exponent=-3)
_ESR = Measure(units.OHM, 0, 50)
_CELL_COUNT = Count(1, 16)
_DEFAULT_CELL, _DEFAULT_MAH = "lipo", 1000.0


class Options(NamedTuple):
    """Unread; None is not given."""

    cell: str | None = None
    cells: object = None
    capacity: object = None
    esr: object = None
    cutoff: object = None


class Pack(NamedTuple):
    cell: str
    cells: int
    curve: Curve
    capacity_mah: float
    esr: float  # of one cell
    cutoff: float | None
    defaults: Row
    assumed: bool  # no option described it

    def battery(self, part: Part) -> Battery:
        """Without a cut-off, the run ends at the part's least recommended supply."""
        return Battery(
            curve=tuple((drawn, volts * self.cells) for drawn, volts in self.curve.points),
            coulombs=self.capacity_mah * 3.6,
            ohms=self.esr * self.cells,
            cutoff=self.cutoff or part.limits.vin.min,
        )

    def row(self) -> Row:
        return {
            "cell": self.cell,
            "cells": self.cells,
            "curve_source": self.curve.source,
            "capacity_mah": self.capacity_mah,
            "esr_ohm": self.esr,
        }


def read_pack(options: Options) -> Pack:
    name, cells = _DEFAULT_CELL if options.cell is None else options.cell, 1
    with located("--cell"):
        if (several := re.fullmatch(r"(\d+) ?[xs×] ?(\w+)", name.lower())) and several[2] in CELLS:
            name, cells = several[2], _CELL_COUNT.read(several[1])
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
    name = name.lower() if name.lower() in CELLS else name
    used = {"cell": name, "capacity": None if curve.capacity_mah else capacity, "esr": esr}
    defaults = {k: v for k, v in used.items() if getattr(options, k) is None and v is not None}
    return Pack(name, cells, curve, capacity, esr, cutoff, defaults, options == Options())


def _curve(name: str) -> Curve:
    if cell := CELLS.get(name.lower()):
        volts = [millivolts / 1000 for millivolts in reversed(cell["millivolts"])]
        points = tuple((index / (len(volts) - 1), each) for index, each in enumerate(volts))
        return Curve(points, cell["source"])
    if re.fullmatch(r"\w[\w-]{0,80}", name) and not Path(name).exists():
        raise InputError(unknown("cell", name, CELLS))
    return read_curve(name)
