"""Measuring whole processes side by side, and printing the result against its bar."""

import os
import subprocess
import sys
import time
from pathlib import Path
from subprocess import DEVNULL
from typing import NamedTuple

LEDCALC = str(Path(sys.executable).with_name("ledcalc"))
RSET = [LEDCALC, "rset", "--part", "cat3647", "--ma", "20"]
# A folder with the real board and capture that docs/performance.md names.
SAMPLES = Path(os.environ.get("LEDCALC_SAMPLES", "samples"))
# An installed package has its bytecode. Here the first run writes it, and is not counted.
ENVIRONMENT = {key: text for key, text in os.environ.items() if key != "PYTHONDONTWRITEBYTECODE"}


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def once(command: list[str]) -> Cost:
    """Wall time and peak memory. A child's peak starts at its parent's: keep this process small."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=DEVNULL, stderr=DEVNULL, env=ENVIRONMENT)
    _, status, usage = os.wait4(process.pid, 0)
    seconds = time.perf_counter() - start
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode not in (0, 1):
        raise SystemExit(f"exit status {process.returncode} from: {' '.join(command)}")
    return Cost(seconds, usage.ru_maxrss / 1000)


def side_by_side(*commands: list[str], rounds: int = 15) -> list[Cost]:
    """Each command's quickest run. They take turns, so that other work slows them alike."""
    runs = [[once(command) for command in commands] for _ in range(rounds + 1)][1:]
    return [min(costs) for costs in zip(*runs, strict=True)]


def row(work: str, measured: str, bar: str, met: bool) -> bool:
    """Print one line of a Markdown table."""
    print(f"| {work} | {measured} | {bar}{'' if met else ' (MISSED)'} |", flush=True)
    return met
