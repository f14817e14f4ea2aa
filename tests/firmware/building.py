"""Generating and compiling a driver."""

import shutil
import subprocess
from pathlib import Path

import pytest
from support import run

HERE = Path(__file__).parent
DRIVEN = ("cat3647", "set3643", "cat3636")
STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic"]
SIMAVR = Path("/usr/include/simavr/avr")
# If simavr's own section stayed beside the code, it would move the initial data.
SIMAVR_SECTION = "-Wl,--undefined=_mmcu,--section-start=.mmcu=0x910000"


def need(*tools):
    for tool in tools:
        if not shutil.which(tool):
            pytest.skip(f"{tool} is missing")


def need_simavr():
    need("avr-gcc", "simavr")
    if not SIMAVR.is_dir():
        pytest.skip("libsimavr-dev is missing")


def call(*command, timeout=60, **options):
    need(command[0])
    done = subprocess.run(command, capture_output=True, text=True, timeout=timeout, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def generate(part, folder):
    """The driver's source, with a driver.h that lets the test programs use any part."""
    assert run(f"firmware --part {part} --out", folder).status == 0
    banks = "#define BANKS\n" * (part == "cat3636")
    (folder / "driver.h").write_text(
        f'#include "{part}.h"\n#define API(name) {part}_##name\n{banks}'
    )
    return folder / f"{part}.c"
