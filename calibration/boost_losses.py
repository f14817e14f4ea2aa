"""Fits a boost converter's losses and its inductors' core Q to measured efficiency.

Usage: python calibration/boost_losses.py PART DATA.csv, with the columns page, graph, leds, vin_v,
led_ma, inductor, inductance_uh and efficiency_pct. It also leaves out each graph in turn, and
reports how well the other graphs predict it.
"""

import csv
import math
import re
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ledcalc.model.boost import evaluate
from ledcalc.model.conditions import Conditions, Leds, Stage
from ledcalc.parts import catalogue, circuit
from ledcalc.parts.records import Boost, Part

VF, DIODE_VF = 3.3, 0.35  # the graphs state neither, so these are a design's defaults
CONSTANTS = {"switching_time": (1e-9, "ns"), "base_drive": (1, "%"), "driver_current": (1e-3, "mA")}
FAMILY = re.compile(r"LB\d{4}|[A-Z]{3}")  # the start of a name; one family has one core


class Points(NamedTuple):
    graph: np.ndarray
    family: np.ndarray
    leds: np.ndarray
    vin: np.ndarray
    amperes: np.ndarray
    henries: np.ndarray
    dcr: np.ndarray
    percent: np.ndarray


def resistance(listed: circuit.Circuit, name: str, henries: float) -> float:
    """The table's DCR, or else that of a power law through the family's two rows."""
    if row := listed.find_inductor(name):
        return row.dcr
    first, second = (row for row in listed.inductors if row.name.startswith(FAMILY.match(name)[0]))
    power = math.log(second.dcr / first.dcr) / math.log(second.inductance / first.inductance)
    return first.dcr * (henries / first.inductance) ** power


def read(path: str, listed: circuit.Circuit) -> Points:
    points = []
    for row in csv.DictReader(Path(path).read_text("utf-8").splitlines()):
        name, henries = row["inductor"], float(row["inductance_uh"]) * 1e-6
        labels = f"page {row['page']} {row['graph']}", FAMILY.match(name)[0]
        load = int(row["leds"]), float(row["vin_v"]), float(row["led_ma"]) / 1000
        inductor = henries, resistance(listed, name, henries)
        points.append((*labels, *load, *inductor, float(row["efficiency_pct"])))
    return Points(*map(np.array, zip(*points, strict=True)))


def misses(values: np.ndarray, part: Part, points: Points, families: list[str]) -> np.ndarray:
    """Model less measurement, in points. `values` are the CONSTANTS, then 100 / Q per family."""
    tables = dict(vars(part.boost))
    for (key, (scale, _)), value in zip(CONSTANTS.items(), values, strict=False):
        tables[key] = tables[key]._replace(typ=value * scale)
    trial = Part(**vars(part) | {"boost": Boost(**tables)})
    core = dict(zip(families, values[len(CONSTANTS) :], strict=True))
    core_q = np.array([100 / core.get(family, 1e-12) for family in points.family])
    hertz, limit = part.boost.frequency.typ, part.boost.current_limit.min
    stage = Stage(points.henries, points.dcr, DIODE_VF, 1e-6, hertz, limit, core_q=core_q)
    leds = (Leds(points.leds, points.amperes, VF),)
    point = evaluate(trial, Conditions(points.vin, 25, leds, stage=stage))
    return 100 * point.efficiency - points.percent


def summary(errors: np.ndarray) -> str:
    rms, worst = np.sqrt(np.mean(errors**2)), abs(errors).max()
    return f"{len(errors)} points, {rms:.2f} RMS, {worst:.2f} at worst"


def main(name: str, path: str) -> None:
    part = catalogue.find(name)
    points = read(path, circuit.of(part))
    # The first family is the reference: its core loss cannot be told from the chip's own losses.
    families = list(dict.fromkeys(points.family))[1:]

    def fit(used: np.ndarray) -> np.ndarray:
        start = np.ones(len(CONSTANTS) + len(families))
        return least_squares(
            lambda values: misses(values, part, points, families)[used],
            start,
            bounds=(1e-9, np.inf),
        ).x

    values = fit(points.percent > 0)
    for (key, (_, unit)), value in zip(CONSTANTS.items(), values, strict=False):
        print(f"{key} = {value:.3g} {unit}")
    for family, value in zip(families, values[len(CONSTANTS) :], strict=True):
        print(f"core_q of {family} = {100 / value:.3g}")
    print(f"fit: {summary(misses(values, part, points, families))}")
    unseen = []
    for graph in dict.fromkeys(points.graph):
        used = points.graph != graph
        # A family that only this graph shows has no Q without it, so it cannot be predicted.
        tested = ~used & np.isin(points.family, points.family[used])
        unseen.append(misses(fit(used), part, points, families)[tested])
        print(f"without {graph}: {summary(unseen[-1])}")
    print(f"each graph left out in turn: {summary(np.concatenate(unseen))}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 3 else sys.exit(__doc__)
