import re
import shutil
import subprocess

import pytest
from support import refusal, result


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize(
    ("flags", "conduction"),
    [
        ("--ma 15 --vin 3.6", "dcm"),
        ("--ma 5 --vin 5 --leds 2 --inductor 4u7", "dcm"),
        ("--ma 40 --strings 2 --vin 3 --leds 3", "ccm"),
        ("--ma 20 --vin 2 --inductor 10u", "ccm"),
        ("--ma 20 --vin 3.6 --strings 2 --ballast 47 --cout-case 0603 --led-type white", "dcm"),
        ("--part tps61169 --ma 20 --vin 4.2", "dcm"),
        ("--part tps61165 --ma 350 --vin 5", "ccm"),
        ("--part tps61165 --ma 350 --vin 5 --level 4%", "dcm"),
        ("--part ap3019a --ma 20 --vin 3.6 --leds 8", "ccm"),
        ("--part cat4237 --ma 3 --vin 4.2", "dcm"),
        ("--part cat4238 --ma 20 --vin 3.6", "ccm"),
    ],
)
def test_ngspice_agrees_within_one_percent(tmp_path, flags, conduction):
    part = "" if "--part" in flags else "--part cat32"
    answer = result(f"boost {part} {flags} --spice", tmp_path / "stage.cir")["boost"]
    led_ma = answer["led_ma"] * (0.04 if "--level" in flags else 1)
    (point,) = answer["points"]
    command = ["ngspice", "-b", "stage.cir"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    measured = {key: float(value) for key, value in re.findall(r"(?m)^(\w+_m[av]) += +(\S+)", log)}
    expected = {key: point[key] for key in ("peak_ma", "rms_ma", "ripple_mv")}
    assert point["conduction"] == conduction
    assert measured == pytest.approx(expected | {"led_ma": led_ma}, rel=0.01)


def test_there_is_no_deck_where_nothing_switches(tmp_path):
    assert "nothing switches" in refusal(
        "boost --part cat32 --ma 15 --leds 1 --vin 5 --spice", tmp_path / "a"
    )
    assert not list(tmp_path.iterdir())
