"""Fits the DC-bias law of model/capacitor.py, and measures it on parts that the fit has not seen.

Usage: python calibration/capacitors.py DATA.csv, with one part per row and the columns size, uf,
rated_v, bias_v and uf_at_bias. The last two are lists with spaces between the numbers.
"""

import csv
import sys
from pathlib import Path
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ledcalc.model.capacitor import AREAS, BiasLaw, kept_share, knee_voltage

FOLDS = 10
START = (5.0, 1.0, -0.5, 0.1, 2.0, 1.0)


class Points(NamedTuple):
    """One array per column, with an entry for each point above 0 V."""

    part: np.ndarray
    design: np.ndarray  # parts with the same curve are one design under several numbers
    marked: np.ndarray
    area: np.ndarray
    rating: np.ndarray
    volts: np.ndarray
    share: np.ndarray

    def where(self, mask: np.ndarray) -> "Points":
        return Points(*(column[mask] for column in self))


def read(path: str) -> Points:
    points, designs = [], {}
    for part, row in enumerate(csv.DictReader(Path(path).read_text("utf-8").splitlines())):
        volts, microfarads = (np.array(row[key].split(), float) for key in ("bias_v", "uf_at_bias"))
        shares = microfarads / float(row["uf"])
        shape = row["size"], *np.interp((3, 6), volts, shares).round(2)
        design = designs.setdefault(shape, len(designs))
        marks = float(row["uf"]) * 1e-6, AREAS[row["size"]], float(row["rated_v"])
        points += [(part, design, *marks, *p) for p in zip(volts, shares, strict=True) if p[0] > 0]
    return Points(*np.array(points).T)


def predict(law: BiasLaw, points: Points, factor: float = 1.0) -> np.ndarray:
    knee = knee_voltage(points.marked, points.area, points.rating, law)
    return kept_share(points.volts, knee * factor, law)


def fit(points: Points) -> BiasLaw:
    def misses(values: np.ndarray) -> np.ndarray:
        return predict(BiasLaw(*values, 1.0), points) - points.share

    # A few parts are far from the rest, and a robust loss keeps them from pulling the law.
    law = BiasLaw(*least_squares(misses, START, loss="soft_l1", f_scale=0.05).x, 1.0)
    offsets = [knee_offset(law, points.where(points.part == part)) for part in set(points.part)]
    return law._replace(spread=np.exp(np.percentile(np.abs(offsets), 90)))


def knee_offset(law: BiasLaw, curve: Points) -> float:
    """The logarithm of the factor on the knee that fits one part best."""
    offsets = np.linspace(-1.5, 1.5, 601)
    misses = predict(law, curve, np.exp(offsets)[:, None]) - curve.share
    return offsets[np.argmin((misses**2).sum(axis=1))]


def main(path: str) -> None:
    points = read(path)
    print(f"LAW = BiasLaw({', '.join(f'{value:.4g}' for value in fit(points))})")
    low, typical, high = (np.zeros_like(points.share) for _ in range(3))
    for fold in range(FOLDS):
        unseen = points.design % FOLDS == fold
        law = fit(points.where(~unseen))
        for column, factor in ((low, 1 / law.spread), (typical, 1), (high, law.spread)):
            column[unseen] = predict(law, points.where(unseen), factor)
    # The estimate never exceeds the marked value, which some curves do by a little.
    capped = np.minimum(points.share, 1)
    inside = (low - 0.01 <= capped) & (capped <= high + 0.01)
    print(f"{len(set(points.part))} parts, {len(set(points.design))} designs, {FOLDS} folds")
    for name, mask in (("all", typical > 0), ("estimate under 80%", typical < 0.8)):
        misses = np.percentile(100 * abs(typical - points.share)[mask], (50, 90, 100))
        print(
            f"{name}: {mask.sum()} points; median, ninth decile and worst miss {misses.round(1)} "
            f"points; {inside[mask].mean():.0%} within a point of the range"
        )


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
