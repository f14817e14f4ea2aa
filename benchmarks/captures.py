"""`replay` against sigrok-cli on 50 million samples, and how its time grows with the edges."""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable
from pathlib import Path

from timing import LEDCALC, SAMPLES, row, side_by_side

REAL = SAMPLES / "captures" / "sigrok_v2_dht11_24mhz.sr"
SAMPLE_COUNT, CHUNK = 50_000_000, 1_000_000
EDGES = (10, 100_000, 1_000_000)


def write_session(path: Path) -> Path:
    """Eight channels at 24 MHz, of which one has a pulse in every chunk."""
    probes = "".join(f"probe{number + 1}=D{number}\n" for number in range(8))
    device = f"capturefile=logic-1\ntotal probes=8\nsamplerate=24 MHz\n{probes}unitsize=1\n"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        archive.writestr("metadata", f"[global]\nsigrok version=0.5.2\n\n[device 1]\n{device}")
        for number in range(1, SAMPLE_COUNT // CHUNK + 1):
            archive.writestr(f"logic-1-{number}", (b"\xff" + b"\xfe" * 120).ljust(CHUNK, b"\xff"))
    return path


def write_vcd(path: Path, edges: int, width: Callable[[int], int]) -> Path:
    """Edge n comes `width(n)` nanoseconds after the one before."""
    with path.open("w") as stream:
        stream.write("$timescale 1ns $end\n$var wire 1 ! EN $end\n$enddefinitions $end\n#0\n0!\n")
        now = 0
        for edge in range(1, edges + 1):
            now += width(edge)
            stream.write(f"#{now}\n{edge % 2}!\n")
    return path


def session(folder: Path) -> bool:
    path = REAL if REAL.is_file() else write_session(folder / "long.sr")
    work = f"`replay`, {'a real' if path == REAL else 'a generated'} `.sr` of 50 million samples"
    commands = [[LEDCALC, "replay", str(path), "--part", "cat3647"]]
    if shutil.which("sigrok-cli"):
        commands.append(["sigrok-cli", "-i", str(path), "-O", "vcd", "-o", os.devnull])
    ours, *theirs = side_by_side(*commands, rounds=7)
    met = row(f"{work}: memory", f"{ours.megabytes:.0f} MB", "200 MB", ours.megabytes < 200)
    if not theirs:
        return row(work, f"{ours.seconds:.2f} s", "not compared: sigrok-cli is missing", True) & met
    ratio = ours.seconds / theirs[0].seconds
    measured = f"{ours.seconds:.2f} s, {ratio:.2f} × sigrok-cli's conversion to VCD"
    return row(work, measured, "1 ×", ratio <= 1) & met


def growth(folder: Path, what: str, part: str, width: Callable[[int], int]) -> bool:
    commands = [
        [LEDCALC, "replay", str(write_vcd(folder / f"{edges}.vcd", edges, width)), "--part", part]
        for edges in EDGES
    ]
    start, tenth, whole = side_by_side(*commands, rounds=3)
    ratio = (whole.seconds - start.seconds) / (tenth.seconds - start.seconds)
    lines = subprocess.run(commands[-1], capture_output=True, check=False).stdout.count(b"\n")
    measured = (
        f"{whole.seconds:.1f} s, {whole.megabytes:.0f} MB, {lines} lines; "
        f"{ratio:.1f} × the time of a tenth as many, after start-up"
    )
    return row(
        f"`replay`, a million edges of {what}",
        measured,
        "15 ×, 80 lines",
        ratio <= 15 and lines <= 80,
    )


def main() -> bool:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        met = session(folder)
        met &= growth(folder, "PWM", "cat3604v", lambda edge: 70_000 if edge % 2 else 30_000)
        met &= growth(folder, "bursts", "cat3647", lambda edge: 5000 if edge % 20 - 2 else 900_000)
    return met


if __name__ == "__main__":
    sys.exit(not main())
