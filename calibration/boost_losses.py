"""Fits a boost converter's losses, and its inductors' core Q, to measured efficiency.

Usage: python calibration/boost_losses.py PART DATA.csv, with the columns leds, vin_v, led_ma and
efficiency_pct, and either of these sets:

- page, graph, inductor and inductance_uh, where the graphs name their inductors
- part, figure, vf_v and inductor_uh, where they do not; the design's default resistance is used

It fits each of the CONSTANTS that the part file marks as calibrated. It then leaves out each graph
in turn, or each supply voltage if there is only one graph, and predicts it from the rest.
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


class Constant(NamedTuple):
    scale: float
    unit: str
    usual: float  # in `unit`, as is the next
    spread: float
    least: float = 1e-9


VF, DIODE_VF = 3.3, 0.35  # a design's defaults, for graphs that state neither
CONSTANTS = {
    "switching_time": Constant(1e-9, "ns", 3, 3),
    "switch_capacitance": Constant(1e-12, "pF", 20, 20),
    "switch_factor": Constant(1, "", 1.4, 0.5, least=1),
    "base_drive": Constant(1, "%", 3, 3),
    "driver_current": Constant(1e-3, "mA", 0.3, 1),
    "core_q": Constant(1, "", 30, 30, least=1),
}
# One or two graphs cannot tell the constants apart. With so few, a constant that is one `spread`
# from its usual value costs as much as one point that is missed by this many points of efficiency.
FEW_GRAPHS, RESTRAINT = 2, 1.2
FAMILY = re.compile(r"LB\d{4}|[A-Z]{3}")  # the start of a name; one family has one core


class Points(NamedTuple):
    graph: np.ndarray
    family: np.ndarray
    leds: np.ndarray
    vf: np.ndarray
    vin: np.ndarray
    amperes: np.ndarray
    henries: np.ndarray
    dcr: np.ndarray
    percent: np.ndarray


def resistance(listed: circuit.Circuit, name: str, henries: float) -> float:
    """The table's DCR, or else that of a power law through the family's two rows."""
    if not name:
        return listed.usual_dcr(henries)
    if row := listed.find_inductor(name):
        return row.dcr
    first, second = (row for row in listed.inductors if row.name.startswith(FAMILY.match(name)[0]))
    power = math.log(second.dcr / first.dcr) / math.log(second.inductance / first.inductance)
    return first.dcr * (henries / first.inductance) ** power


def read(path: str, part: Part) -> Points:
    points = []
    for row in csv.DictReader(Path(path).read_text("utf-8").splitlines()):
        if row.get("part", part.name) != part.name:
            continue
        name = row.get("inductor", "")
        henries = float(row.get("inductance_uh") or row["inductor_uh"]) * 1e-6
        graph = row.get("figure") or f"page {row['page']} {row['graph']}"
        string = int(row["leds"]), float(row.get("vf_v", VF))
        load = *string, float(row["vin_v"]), float(row["led_ma"]) / 1000
        inductor = henries, resistance(circuit.of(part), name, henries)
        family = name and FAMILY.match(name)[0]
        points.append((graph, family, *load, *inductor, float(row["efficiency_pct"])))
    return Points(*map(np.array, zip(*points, strict=True)))


def calibrated(part: Part) -> dict[str, Constant]:
    figures = vars(part.boost)
    return {k: c for k, c in CONSTANTS.items() if k in figures and figures[k].basis == "calibrated"}


def misses(values: np.ndarray, part: Part, points: Points, families: list[str]) -> np.ndarray:
    """Model less measurement, in points. `values` are the constants, then 100 / Q per family."""
    tables, constants = dict(vars(part.boost)), calibrated(part)
    for (key, constant), value in zip(constants.items(), values, strict=False):
        tables[key] = tables[key]._replace(typ=value * constant.scale)
    boost = Boost(**tables)
    core = dict(zip(families, values[len(constants) :], strict=True))
    other = 100 / boost.core_q.typ if boost.core_q else 1e-12
    stage = Stage(
        points.henries,
        points.dcr,
        boost.inner_diode.typ if boost.inner_diode else DIODE_VF,
        1e-6,
        boost.frequency.typ,
        boost.current_limit.min,
        core_q=np.array([100 / core.get(family, other) for family in points.family]),
        sense=part.sense.voltage.typ / points.amperes if part.sense else 0,
    )
    leds = (Leds(points.leds, points.amperes, points.vf),)
    trial = Part(**vars(part) | {"boost": boost})
    point = evaluate(trial, Conditions(points.vin, 25, leds, stage=stage))
    return 100 * point.efficiency - points.percent


def summary(errors: np.ndarray) -> str:
    rms, worst = np.sqrt(np.mean(errors**2)), abs(errors).max()
    return f"{len(errors)} points, {rms:.2f} RMS, {worst:.2f} at worst"


def main(name: str, path: str) -> None:
    part = catalogue.find(name)
    points, constants = read(path, part), calibrated(part)
    # The first family is the reference: its core loss cannot be told from the chip's own losses.
    families = list(dict.fromkeys(points.family))[1:]
    _, _, usual, spread, least = map(np.array, zip(*constants.values(), strict=True))
    graphs = len(set(points.graph))
    weight = RESTRAINT * (graphs <= FEW_GRAPHS) / spread

    def fit(used: np.ndarray) -> np.ndarray:
        def costs(values: np.ndarray) -> np.ndarray:
            unusual = weight * (values[: len(usual)] - usual)
            return np.concatenate([misses(values, part, points, families)[used], unusual])

        ones = np.ones(len(families))
        return least_squares(costs, [*usual, *ones], bounds=([*least, *ones * 1e-9], np.inf)).x

    values = fit(points.percent > 0)
    for (key, constant), value in zip(constants.items(), values, strict=False):
        print(f"{key} = {round(value, 3):.3g} {constant.unit}".strip())
    for family, value in zip(families, values[len(constants) :], strict=True):
        print(f"core_q of {family} = {100 / value:.3g}")
    print(f"fit: {summary(misses(values, part, points, families))}")
    groups, unseen = points.graph if graphs > 1 else points.vin, []
    for group in dict.fromkeys(groups):
        used = groups != group
        # A family that only this graph shows has no Q without it, so it cannot be predicted.
        tested = ~used & np.isin(points.family, points.family[used])
        unseen.append(misses(fit(used), part, points, families)[tested])
        print(f"without {group}: {summary(unseen[-1])}")
    left_out = "graph" if graphs > 1 else "supply"
    print(f"each {left_out} left out in turn: {summary(np.concatenate(unseen))}")


if __name__ == "__main__":
    main(*sys.argv[1:]) if len(sys.argv) == 3 else sys.exit(__doc__)
