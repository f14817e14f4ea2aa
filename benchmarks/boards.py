"""`check` on BOMs and boards against `rset`, and how its cost grows with their size."""

import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from timing import LEDCALC, RSET, SAMPLES, row, side_by_side

ROOT = Path(__file__).resolve().parent.parent
SAMPLE = SAMPLES / "boards" / "kicad9_bms-c1.kicad_pcb"
EXAMPLE = ROOT / "examples" / "passing.kicad_pcb"
CHECK = [LEDCALC, "check", str(ROOT / "examples" / "backlight.toml")]


def bom(parts: int) -> Iterator[str]:
    """The example's circuit, and then a row of its own and a part number for each other part."""
    yield (ROOT / "examples" / "bom.csv").read_text("utf-8")
    for n in range(100, 100 + parts - 12):
        figures, zeros = 100 + n % 900, n // 900 % 4
        if n % 2:
            yield f"R{n},{figures * 10**zeros}R 1%,R_0603,1,,ERJ-3EKF{figures}{zeros}V\n"
        else:
            yield f"C{n},{n}pF 50V X7R,C_0603,1,,\n"


def board(parts: int) -> Iterator[str]:
    """The example, with more footprints and their drawings and tracks."""
    yield EXAMPLE.read_text("utf-8").rstrip().removesuffix(")")
    drawing = '(fp_line (start 0 0) (end 1 1) (stroke (width 0.1)) (layer "F.Fab"))\n' * 30
    for n in range(100, 100 + parts):
        yield (
            f'(footprint "R_0603" (property "Reference" "R{n}") (property "Value" "{n}R")\n'
            f'{drawing}(pad "1" smd rect (net {n} "N{n}")) (pad "2" smd rect (net 3 "GND")))\n'
        )
        yield f'(segment (start 0 0) (end 1 1) (width 0.2) (layer "F.Cu") (net {n}))\n' * 20
    yield ")\n"


def tangled(resistors: int) -> Iterator[str]:
    """The example, with a mesh on its output that is built to be slow to solve."""
    yield EXAMPLE.read_text("utf-8").rstrip().removesuffix(")")
    chance, nets = random.Random(1), ['7 "VOUT"', *(f'{n} "N{n}"' for n in range(100, 700))]
    for n in range(100, 100 + resistors):
        first, second = chance.sample(nets, 2)
        yield (
            f'(footprint "R_0603" (property "Reference" "R{n}") (property "Value" "1M")\n'
            f'(pad "1" smd rect (net {first})) (pad "2" smd rect (net {second})))\n'
        )
    yield ")\n"


def written(path: Path, pieces: Iterator[str]) -> list[str]:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(pieces)
    return [*CHECK, str(path)]


def against_rset(work: str, command: list[str], most: int) -> bool:
    ours, rset = side_by_side(command, RSET)
    ratio = ours.seconds / rset.seconds
    measured = f"{ours.seconds * 1e3:.0f} ms, {ratio:.2f} × `rset`"
    return row(work, measured, f"{most} ×", ratio <= most)


def tenfold(work: str, small: list[str], large: list[str]) -> bool:
    tenth, whole = side_by_side(small, large, rounds=3)
    time, memory = whole.seconds / tenth.seconds, whole.megabytes / tenth.megabytes
    measured = f"{time:.1f} × the time ({whole.seconds:.2f} s), {memory:.1f} × the memory"
    return row(work, measured, "12 ×", max(time, memory) <= 12)


def main() -> bool:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        boms = {n: written(folder / f"{n}.csv", bom(n)) for n in (500, 5000, 50_000)}
        boards = {n: written(folder / f"{n}.kicad_pcb", board(n)) for n in (750, 7500)}
        met = against_rset("`check`, a BOM of 500 parts", boms[500], 2)
        if SAMPLE.is_file():
            met &= against_rset("`check`, a real 2.7 MB board", [LEDCALC, "check", str(SAMPLE)], 10)
        met &= against_rset("`check`, a generated 2.7 MB board", boards[750], 10)
        mesh = written(folder / "mesh.kicad_pcb", tangled(3000))
        met &= against_rset("`check`, a mesh of 3,000 resistors on the output", mesh, 30)
        met &= tenfold("`check`, a BOM of 50,000 parts against 5,000", boms[5000], boms[50_000])
        met &= tenfold("`check`, a 27 MB board against 2.7 MB", boards[750], boards[7500])
    return met


if __name__ == "__main__":
    sys.exit(not main())
