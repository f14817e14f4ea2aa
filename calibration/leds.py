"""Fits the built-in LED curves of design/led_types.py.

Usage: python calibration/leds.py DATA.csv, with the columns colour, led_ma and vf_v.
"""

import csv
import sys
from pathlib import Path

from ledcalc.model import led


def main(path: str) -> None:
    colours: dict[str, list[led.Point]] = {}
    for row in csv.DictReader(Path(path).read_text("utf-8").splitlines()):
        point = float(row["led_ma"]) / 1000, float(row["vf_v"])
        colours.setdefault(row["colour"], []).append(point)
    for colour, points in colours.items():
        curve = led.LedCurve(*led.fit(points), 0, "", 0, 0)
        worst = max(abs(led.forward_voltage(curve, amperes) - volts) for amperes, volts in points)
        print(
            f"{colour}: {curve.v0:.4f}, {curve.a:.5f}, {curve.r:.3f} "
            f"(v0, a, r; {len(points)} points, worst miss {worst * 1000:.1f} mV)"
        )


if __name__ == "__main__":
    main(sys.argv[1]) if len(sys.argv) == 2 else sys.exit(__doc__)
