"""What a library adds to `report`, and how the cost of searching one grows with its size."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import LEDCALC, SAMPLES, row, side_by_side

SIZES = (20_000, 200_000)
SEARCH = """
import sys
from ledcalc.library.reading import read
library = read(sys.argv[1:])
assert all(library.find(f"HN-{n}") for n in range(100))
assert library.near("capacitor", 1e-6) and library.near("inductor", 1e-5)
assert library.near("resistor", 3740)
"""


def rows(count: int) -> Iterator[str]:
    """Hardly any two descriptions are the same, so that no cache hides the work."""
    yield "IPN,MPN,Category,Description,Price,Stock\n"
    for n in range(count):
        figure, rating = 100 + n // 3 % 900, 10 + n // 2700
        kind, description = (
            ("Resistors", f"{figure * 10}Ω ±1% {rating}V 100mW 0603"),
            ("Capacitors", f"{figure / 100:g}uF ±10% {rating}V X7R 0805"),
            ("Inductors", f"{figure / 10:g}uH ±20% {rating}0mA 150mΩ"),
        )[n % 3]
        yield f'HN-{n},QX{n}A,{kind},{description},"1-99:0.05,100-:0.03",{n}\n'


def picking() -> bool:
    """`report` with a real catalogue of 3,790 entries. The CAT32 needs a pair of its resistors."""
    path, met = SAMPLES / "part-numbers.csv", True
    for part in ("cat3647", "cat32", "cat4238") if path.is_file() else ():
        command = [LEDCALC, "report", "--part", part, "--ma", "20"]
        picked, bare = side_by_side([*command, "--library", str(path)], command, rounds=5)
        ratio = picked.seconds / bare.seconds
        measured = f"{picked.seconds:.2f} s, {ratio:.1f} × without"
        met &= row(f"`report` with 3,790 entries, {part.upper()}", measured, "6 ×", ratio <= 6)
    return met


def main() -> bool:
    return picking() & growth()


def growth() -> bool:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder) / f"{count}.csv" for count in SIZES]
        for path, count in zip(paths, SIZES, strict=True):
            with path.open("w", encoding="utf-8") as stream:
                stream.writelines(rows(count))
        # The status is 1 after a traceback too, which `timing` takes for a failed check.
        program = f"import os, sys; sys.excepthook = lambda *_: os._exit(2)\n{SEARCH}"
        commands = ([sys.executable, "-c", program, str(path)] for path in paths)
        small, large = side_by_side(*commands, rounds=1)
    time, memory = large.seconds / small.seconds, large.megabytes / small.megabytes
    measured = (
        f"{large.seconds:.1f} s and {large.megabytes:.0f} MB: {time:.1f} and {memory:.1f} times "
        f"those of {SIZES[0]:,}"
    )
    work = f"Searching a library of {SIZES[1]:,} entries"
    return row(work, measured, "12 times", max(time, memory) <= 12)


if __name__ == "__main__":
    sys.exit(not main())
