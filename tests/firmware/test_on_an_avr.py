"""The driver on a simulated AVR, where every call takes real cycles."""

import pytest
from firmware.building import HERE, SIMAVR, SIMAVR_SECTION, STRICT, call, generate, need_simavr
from replay.waves import events
from support import result

from ledcalc.captures import reading

# Each part's calls, and the final currents, with 20 mA at full scale.
CALLS = {
    "cat3647": ("set_level(&led, 5); set_level(&led, 20); resync(&led)", [20 * 20 / 31]),
    "set3643": ("set_level(&led, 1); off(&led); set_level(&led, 2); set_level(&led, 5)", [10]),
    "cat3636": (
        "set_currents(&led, 0, 0, 4000); set_currents(&led, 1000, 1000, 1000); "
        "set_lockout(&led, true); resync(&led); set_currents(&led, 20000, 0, 32000)",
        [20, 0, 32],
    ),
}


def simulate(tmp_path, part, megahertz, *defines):
    """The replay of the simulator's VCD, which must end at the currents asked for."""
    need_simavr()
    calls, light = CALLS[part]
    named = "; ".join(f"{part}_{text}" for text in calls.split("; "))
    flags = ["-mmcu=atmega328p", "-Os", "-std=c99", f"-DF_CPU={megahertz}000000UL"]
    call("avr-gcc", *flags, *STRICT, "-c", generate(part, tmp_path), "-o", "led.o", cwd=tmp_path)
    board = [*defines, f"-DCALLS={named}", "-I.", f"-I{SIMAVR}", HERE / "avr.c", "led.o"]
    call("avr-gcc", *flags, *board, SIMAVR_SECTION, "-o", "led.elf", cwd=tmp_path)
    call("simavr", "led.elf", cwd=tmp_path)

    scale = "" if part == "cat3636" else "--ma 20"
    document = result(f"replay --part {part} {scale} --channel EN", tmp_path / "pins.vcd")
    assert document["replay"]["led_ma"] == pytest.approx(light, rel=1e-5)
    return document


@pytest.mark.parametrize("megahertz", [1, 8, 16])
@pytest.mark.parametrize("part", CALLS)
def test_masking_keeps_every_window(tmp_path, part, megahertz):
    assert simulate(tmp_path, part, megahertz)["findings"] == []
    if megahertz > 1:
        trace = reading.load(str(tmp_path / "pins.vcd"), None, {"part": part}, "MASKED")[1].trace
        spans = [trace.times[n + 1] - trace.times[n] for n, on in enumerate(trace.levels) if on]
        assert 0 < max(spans) < 1e-3


@pytest.mark.parametrize("megahertz", [8, 16])
@pytest.mark.parametrize("part", CALLS)
def test_the_clock_sees_one_missed_window_and_no_others(tmp_path, part, megahertz):
    masked, timed = (simulate(tmp_path, part, megahertz, *more) for more in ([], ["-DCLOCK"]))
    assert len(events(timed, "shutdown")) == len(events(masked, "shutdown")) + 1
