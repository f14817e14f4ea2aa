"""The evaluator on arrays, against its own float path, a C loop and ngspice."""

import ctypes
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from timing import LEDCALC, once, row

from ledcalc.model.conditions import Conditions, Leds, Stage
from ledcalc.model.evaluator import evaluate
from ledcalc.parts import catalogue
from ledcalc.studies import chunks

POINTS = 10_000_000
FLOAT_POINTS = 50_000
PUMP_FIELDS = ("vout", "headroom", "input_current", "efficiency", "loss", "junction")
BOOST_FIELDS = ("duty", "peak", "rms", "ripple", "efficiency", "input_current", "junction")


def best(*works, rounds=5):
    """Each one's least time; they take turns, and the first round also faults memory in."""

    def seconds(work):
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return np.min([[seconds(work) for work in works] for _ in range(rounds)], axis=0)


def outputs(index_field, fields):
    arrays = {index_field: np.empty(POINTS, np.int64), "regulated": np.empty(POINTS, bool)}
    return arrays | {field: np.empty(POINTS) for field in fields}


def batch(part, conditions, inputs, arrays, threads=None):
    def work(start, stop):
        point = evaluate(part, conditions(*(column[start:stop] for column in inputs))).point
        for field, array in arrays.items():
            array[start:stop] = getattr(point, field)

    return lambda: list(chunks.run(work, POINTS, threads))


def c_loop(part, inputs, arrays, folder):
    source, library = Path(__file__).with_name("pump_loop.c"), folder / "pump_loop.so"
    subprocess.run(["gcc", "-O3", "-shared", "-fPIC", source, "-o", library], check=True)
    pump = part.pump
    figures = np.array(
        [
            *(mode.ratio for mode in pump.modes),
            *(mode.resistance.typ for mode in pump.modes),
            *(mode.quiescent.typ for mode in pump.modes),
            *(pump.headroom.typ, pump.uvlo.typ, pump.input_limit.typ, pump.thermal_shutdown.typ),
            *(part.limits.theta_ja.typ, 25.0, 3.0),
        ]
    )
    function = ctypes.CDLL(str(library)).pump_loop
    pointers = [array.ctypes for array in (*inputs, *arrays.values())]
    return lambda: function(figures.ctypes, ctypes.c_int64(POINTS), *pointers)


def pump_rows(inputs, folder):
    part = catalogue.find("cat3647")

    def conditions(vin, amperes, vf):
        return Conditions(vin, 25.0, (Leds(3, amperes, vf),))

    floats = list(zip(*(column[:FLOAT_POINTS].tolist() for column in inputs), strict=True))

    def float_path():
        for values in floats:
            evaluate(part, conditions(*values))

    ours, theirs = outputs("mode", PUMP_FIELDS), outputs("mode", PUMP_FIELDS)
    threaded, single, plain, scalar = best(
        batch(part, conditions, inputs, ours),
        batch(part, conditions, inputs, ours, threads=1),
        c_loop(part, inputs, theirs, folder),
        float_path,
    )
    for field, array in ours.items():
        np.testing.assert_allclose(array, theirs[field], rtol=1e-9, atol=1e-12, err_msg=field)
    gain = scalar / FLOAT_POINTS * POINTS / threaded
    work = "Pump batch, 10 million points"
    speed = f"{POINTS / threaded / 1e6:.0f} million/s, {gain:.0f} × the float path"
    against = (
        f"{threaded / plain:.2f} × the time of `gcc -O3` ({single / plain:.2f} × on one thread)"
    )
    return row(work, speed, "50 ×", gain >= 50) & row(
        work, against, "2.5 ×", threaded <= 2.5 * plain
    )


def boost_row(inputs, folder):
    stage, deck = Stage(6.8e-6, 0.25, 0.35, 1e-6, 1.2e6, 0.4), str(folder / "stage.cir")

    def conditions(vin, amperes, vf):
        return Conditions(vin, 25.0, (Leds(4, amperes, vf),), stage=stage)

    once([LEDCALC, "boost", "--part", "cat32", "--ma", "15", "--vin", "3.6", "--spice", deck])
    ours, simulated = best(
        batch(catalogue.find("cat32"), conditions, inputs, outputs("conduction", BOOST_FIELDS)),
        lambda: subprocess.run(["ngspice", "-b", deck], capture_output=True, check=True),
        rounds=3,
    )
    millions = simulated / (ours / POINTS) / 1e6
    measured = (
        f"{ours / POINTS * 1e9:.0f} ns, {millions:.0f} million × faster than "
        f"ngspice's {simulated:.2f} s"
    )
    return row("Boost batch, per point", measured, "1 million ×", millions >= 1)


def main() -> bool:
    draw = np.random.default_rng(0).uniform
    inputs = [draw(2.2, 5.5, POINTS), draw(0.002, 0.03, POINTS), draw(2.8, 3.6, POINTS)]
    with tempfile.TemporaryDirectory() as folder:
        return pump_rows(inputs, Path(folder)) & boost_row(inputs, Path(folder))


if __name__ == "__main__":
    sys.exit(not main())
