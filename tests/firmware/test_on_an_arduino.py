"""Sketches built against the real Arduino AVR core, run in simavr, and replayed."""

import re
from pathlib import Path

import pytest
from firmware.building import HERE, SIMAVR, SIMAVR_SECTION, call, generate, need_simavr
from replay.waves import events
from support import ROOT, result

ARDUINO = Path("/usr/share/arduino/hardware/arduino/avr")
CORE = ARDUINO / "cores" / "arduino"
CORE_SOURCES = [CORE / name for name in ("main.cpp", "wiring.c", "wiring_digital.c", "hooks.c")]
# The options that the core's platform.txt gives for an Uno.
OPTIONS = ["-mmcu=atmega328p", "-Os", "-flto", "-ffunction-sections", "-fdata-sections"]
LANGUAGES = {".c": ["avr-gcc", "-std=gnu11"], ".cpp": ["avr-g++", "-std=gnu++11"]}


def simulate(folder, sketch, megahertz, *defines):
    """The replay of the sketch's pin 7."""
    need_simavr()
    if not CORE.is_dir():
        pytest.skip("arduino-core-avr is missing")
    (folder / "sketch.cpp").write_text(f"#include <Arduino.h>\n{sketch}")
    options = [*OPTIONS, f"-DF_CPU={megahertz}000000L", *defines, f"-I{SIMAVR}"]
    options += ["-I", CORE, "-I", ARDUINO / "variants" / "standard"]
    ours = [folder / "sketch.cpp", generate("cat3636", folder), HERE / "arduino.cpp"]
    for source in (*ours, *CORE_SOURCES):
        warnings = ["-Wall", "-Wextra", "-Werror", "-Wno-unused-function"] if source in ours else []
        call(*LANGUAGES[source.suffix], *options, *warnings, "-c", source, cwd=folder)
    call("avr-gcc", *options, "-fno-lto", "-c", HERE / "arduino_pins.c", cwd=folder)
    objects = sorted(folder.glob("*.o"))
    call("avr-gcc", *OPTIONS, *objects, SIMAVR_SECTION, "-o", "sketch.elf", cwd=folder)
    call("simavr", "sketch.elf", cwd=folder)
    return result("replay --part cat3636 --channel EN", folder / "pins.vcd")


@pytest.mark.parametrize("megahertz", [8, 16])
def test_the_sketch_in_the_manual(tmp_path, megahertz):
    manual = (ROOT / "docs" / "firmware.md").read_text("utf-8")
    (sketch,) = re.findall(r"(?ms)^```cpp\n(.*?)^```", manual)
    document = simulate(tmp_path, sketch, megahertz)
    assert (document["replay"]["led_ma"], document["findings"]) == ([20, 10, 0], [])


@pytest.mark.parametrize("hooks", ["ALL_THREE", "UNMASKED", "NOCLOCK"])
def test_the_leds_stay_lit_through_200_updates(tmp_path, hooks):
    sketch = (HERE / "masked-and-micros.ino").read_text("utf-8")
    document = simulate(tmp_path, sketch, 16, f"-D{hooks}")
    assert (document["findings"], events(document, "shutdown")) == ([], [])
    lit = [write["led_ma"] for write in events(document, "write") if any(write["led_ma"])]
    assert lit == [[20, 10, 6], [20, 10, 4]] * 100
