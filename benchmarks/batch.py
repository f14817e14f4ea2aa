"""`ledcalc.evaluate`, against the model on floats, a C loop and ngspice."""

import ctypes
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from unittest import mock

import numpy as np
from timing import LEDCALC, once, row

import ledcalc
from ledcalc.model.conditions import Conditions, Leds
from ledcalc.model.evaluator import evaluate
from ledcalc.parts import catalogue
from ledcalc.studies import chunks

POINTS = 10_000_000
FLOAT_POINTS = 50_000
RANGE_POINTS = 1_000_000
PUMP = {"part": "cat3647"}
BOOST = {"part": "cat32", "inductor": "6u8"}
REAL = {"led_type": "white", "cin_case": "0603", "cout_case": "0805"}
REAL_INDUCTOR = {"inductor_part": "CMD4D06-6R8"}
# In the order of pump_loop.c.
FIGURES = (
    *("vin_v", "ma", "vf_v"),
    *("efficiency_pct", "input_ma", "vout_v", "headroom_v", "loss_mw", "junction_c"),
)
CURRENTS = ("led_ma", "min_ma", "max_ma")

Arrays = Mapping[str, np.ndarray]


def best(*works: Callable[[], object], rounds: int = 5) -> list[float]:
    """Each one's quickest run. They take turns, and a result is freed only after its time."""

    def seconds(work: Callable[[], object]) -> float:
        start = time.perf_counter()
        result = work()
        elapsed = time.perf_counter() - start
        del result
        return elapsed

    return np.min([[seconds(work) for work in works] for _ in range(rounds)], axis=0).tolist()


def call_only(keys: Mapping[str, object]) -> Arrays:
    return ledcalc.evaluate(**keys)


def read_whole(keys: Mapping[str, object]) -> Arrays:
    result = ledcalc.evaluate(**keys)
    return {**result, "ok": result.ok, **result.masks}


def on_one_thread(work: Callable[[], object]) -> object:
    with mock.patch.object(chunks, "MAX_THREADS", 1):
        return work()


class Loops:
    """The C loops. Like `evaluate`, each run fills new arrays."""

    def __init__(self, inputs: Arrays, folder: Path) -> None:
        source, library = Path(__file__).with_name("pump_loop.c"), folder / "pump_loop.so"
        subprocess.run(["gcc", "-O3", "-shared", "-fPIC", source, "-o", library], check=True)
        self.library, self.inputs = ctypes.CDLL(str(library)), inputs
        part = catalogue.find(PUMP["part"])
        pump, limits, band = part.pump, part.limits, ledcalc.evaluate(**PUMP, ma=1)
        self.names = np.array(["", *(mode.name for mode in pump.modes)], "U5")
        self.part = np.array(
            [
                *(mode.ratio for mode in pump.modes),
                *(mode.resistance.typ for mode in pump.modes),
                *(mode.quiescent.typ for mode in pump.modes),
                *(pump.headroom.typ, pump.uvlo.typ, pump.input_limit.typ),
                *(pump.thermal_shutdown.typ, limits.theta_ja.typ, 25.0, part.channels),
                *(band["min_ma"], band["max_ma"], limits.vin.min, limits.vin.max),
                *(limits.vin_absolute.max, limits.vf.min, limits.vf.max),
                *(limits.led_current.max * 1010, limits.headline_current.max * 1020),
                *(limits.junction.max, pump.vout_absolute.max),
            ]
        )

    def _run(self, function: Callable[..., None], names: tuple[str, ...], rest: Arrays) -> Arrays:
        columns = {name: np.empty(POINTS) for name in names}
        addresses = np.array([column.ctypes.data for column in columns.values()], np.uintp)
        arrays = (*self.inputs.values(), addresses, *rest.values())
        function(self.part.ctypes, ctypes.c_int64(POINTS), *(array.ctypes for array in arrays))
        return columns | rest

    def figures(self) -> Arrays:
        rest = {"regulated": np.empty(POINTS, bool), "mode": np.empty(POINTS, np.int8)}
        return self._run(self.library.figures, FIGURES, rest)

    def everything(self) -> Arrays:
        rest = {
            "regulated": np.empty(POINTS, bool),
            "names": self.names,
            "mode": np.empty(POINTS, self.names.dtype),
            "broken": np.empty(POINTS, np.int64),
            **{name: np.empty(POINTS, bool) for name in ("ok", "supply-range", "dropout")},
        }
        return self._run(self.library.everything, FIGURES + CURRENTS, rest)

    def check(self, ours: Arrays) -> None:
        """The comparison is fair only if the outputs are the same."""
        first = self.figures()
        for theirs in ({**first, "mode": self.names[first["mode"]]}, whole := self.everything()):
            for name in theirs.keys() - {"names", "broken"}:
                if ours[name].dtype == float:
                    np.testing.assert_allclose(ours[name], theirs[name], 1e-9, 1e-9, err_msg=name)
                else:
                    np.testing.assert_array_equal(ours[name], theirs[name], name)
        assert set(ours) == set(whole) - {"names"}
        counts = np.fromiter(map(len, ours["broken"]), int)
        np.testing.assert_array_equal(counts, np.bitwise_count(whole["broken"]))


def float_path(inputs: Arrays) -> Callable[[], None]:
    """The model alone, on one point at a time."""
    part = catalogue.find(PUMP["part"])
    points = list(zip(*(array[:FLOAT_POINTS].tolist() for array in inputs.values()), strict=True))

    def work() -> None:
        for vin, ma, vf in points:
            evaluate(part, Conditions(vin, 25.0, (Leds(3, ma * 1e-3, vf),)))

    return work


def pump_rows(inputs: Arrays, folder: Path) -> bool:
    loops, keys, met = Loops(inputs, folder), PUMP | inputs, True
    loops.check(read_whole(keys))
    for work, ours, theirs in (
        ("Pump batch, the call", partial(call_only, keys), loops.figures),
        ("Pump batch, with every key and mask read", partial(read_whole, keys), loops.everything),
    ):
        threaded, single, plain = best(ours, partial(on_one_thread, ours), theirs)
        measured = (
            f"{POINTS / threaded / 1e6:.0f} million/s, {threaded / plain:.2f} × the time of "
            f"`gcc -O3` ({single / plain:.2f} × on one thread)"
        )
        met &= row(work, measured, "2.5 ×", threaded <= 2.5 * plain)
    batch, floats = best(partial(call_only, keys), float_path(inputs), rounds=3)
    gain = floats / FLOAT_POINTS * POINTS / batch
    measured = f"{gain:.0f} × as fast as the model on floats"
    return met & row("Pump batch, the call, per point", measured, "50 ×", gain >= 50)


def boost_row(inputs: Arrays, folder: Path) -> bool:
    deck = str(folder / "stage.cir")
    once([LEDCALC, "boost", "--part", "cat32", "--ma", "15", "--vin", "3.6", "--spice", deck])
    called, whole, simulated = best(
        partial(call_only, BOOST | inputs),
        partial(read_whole, BOOST | inputs),
        partial(subprocess.run, ["ngspice", "-b", deck], capture_output=True, check=True),
        rounds=3,
    )
    millions = simulated / (called / POINTS) / 1e6
    measured = (
        f"{called / POINTS * 1e9:.0f} ns, {millions:.1f} million × as fast as ngspice's "
        f"{simulated:.2f} s ({whole / POINTS * 1e9:.0f} ns with every key and mask read)"
    )
    return row("Boost batch, the call, per point", measured, "1 million ×", millions >= 1)


def real_rows(inputs: Arrays) -> bool:
    met = True
    for name, ideal, real in (("Pump", PUMP, REAL), ("Boost", BOOST, REAL | REAL_INDUCTOR)):
        designs = (ideal | inputs, ideal | real | inputs)
        works = (partial(work, keys) for work in (call_only, read_whole) for keys in designs)
        times = best(*works, rounds=3)
        called, whole = times[1] / times[0], times[3] / times[2]
        measured = f"{called:.2f} × the time without ({whole:.2f} × with every key and mask read)"
        met &= row(f"{name} batch with real components", measured, "2 ×", max(called, whole) <= 2)
    return met


def ranges_row(inputs: Arrays) -> bool:
    """A whole search takes 75 to 100 times as long, and the bar is a fifth of that."""
    plain = PUMP | {"ma": inputs["ma"][:RANGE_POINTS], "vin": (3.0, 4.2)}
    wide = plain | {"vf": (2.9, 3.5), "ambient": (-20, 70), "level": "50%", "led_type": "white"}
    least, most = best(*(lambda keys=keys: call_only(keys).ok for keys in (plain, wide)))
    measured = (
        f"{most / RANGE_POINTS * 1e9:.0f} ns a point, {most / least:.1f} × the time with a range "
        "of `vin` alone"
    )
    return row("Pump batch with every range, `ok` read", measured, "15 ×", most <= 15 * least)


def main() -> bool:
    draw = np.random.default_rng(0).uniform
    ranges = {"vin": (2.2, 5.5), "ma": (2, 30), "vf": (2.8, 3.6)}
    inputs = {key: draw(*ends, POINTS) for key, ends in ranges.items()}
    with tempfile.TemporaryDirectory() as folder:
        met = pump_rows(inputs, Path(folder)) & boost_row(inputs, Path(folder))
    return met & real_rows(inputs) & ranges_row(inputs)


if __name__ == "__main__":
    sys.exit(not main())
