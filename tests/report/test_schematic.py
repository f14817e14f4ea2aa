"""The schematic's geometry: its nets are the datasheets', and nothing on it collides."""

import shlex
from itertools import combinations, pairwise

import pytest
from report_designs import BOOSTS, DESIGNS

from ledcalc.design.keys import loading
from ledcalc.design.review.review import calculate
from ledcalc.output.chart import Box
from ledcalc.output.page.writer import schematic
from ledcalc.output.schematic.sheet import FONT_POINTS, NMOS_GATE, POINTS_PER_UNIT

LONG = ",".join(f"{role}={role.upper()}_BACKLIGHT_1" for role in ("driver", "rset", "cin", "cout"))
CROWDED = [
    *(
        f"--part {name} --ma 15 --leds {count} --method dc --vmax 3.3 --low 6 --zener 24"
        for name in ("cat32", "ap3019a", "tps61165")
        for count in (2, 5)
    ),
    *(f"--part {name} --ma 15 --leds {count}" for name in BOOSTS for count in range(1, 9)),
    "--part lt1932 --ma 40 --leds 30 --strings 9 --ballast 100",
    "--part cat32 --ma 15 --package TDFN --logic 1.8 --vin 2.75..4.25",
    f"--part cat32 --ma 15 --method logic --low 5 --ref {LONG},diode=D_BACKLIGHT_1",
    f"--part cat3604v --ma 15 --logic 1.8 --ref {LONG},cfly1=C_BACKLIGHT_1,cfly2=C_BACKLIGHT_2",
    "--part cat3636 --ma-a off --ma-b off --ma-c off",
    "--part cat3647 --ma 20 --leds 5",
]


def sheet_of(line):
    words = shlex.split(line)
    keys = {flag[2:].replace("-", "_"): v for flag, v in zip(words[::2], words[1::2], strict=True)}
    package = keys.pop("package", None)
    keys = {"refs" if key == "ref" else key: value for key, value in keys.items()}
    return schematic(calculate(loading.load(None, keys), package))


def nets(sheet):
    """Each net as a set of pin names, terminals, `ground`, and leads such as `D1.1` (the anode)."""
    groups = [{("at", *map(near, start)), ("at", *map(near, end))} for start, end in sheet.wires]
    named = [*sheet.pins.items(), *sheet.terminals.items()]
    named += [("ground", point) for point in sheet.grounds]
    for kind, name, start, end in sheet.symbols:
        named += [(f"{name}.1", start), (f"{name}.2", end)]
        if kind == "nmos":
            named.append((f"{name}.gate", (start[0] - NMOS_GATE, (start[1] + end[1]) / 2)))
    groups += [{name, ("at", *map(near, point))} for name, point in named]
    merged = []
    for group in groups:
        touching = [other for other in merged if other & group]
        merged = [other for other in merged if other not in touching] + [group.union(*touching)]
    return {" ".join(sorted(name for name in net if isinstance(name, str))) for net in merged}


def near(value):
    return round(value, 4)


def test_a_pump_with_a_spare_pin():
    assert nets(sheet_of("--part cat3647 --ma 20 --leds 2")) == {
        "C3.1 Supply VIN",
        "C3.2 C4.2 GND R1.2 TAB ground",
        "EN/DIM On/off, pulses",
        "R1.1 RSET",
        *("C1+ C1.1", "C1- C1.2", "C2+ C2.1", "C2- C2.2"),
        "C4.1 D1.1 D2.1 LED3 VOUT",
        *("D1.2 LED1", "D2.2 LED2"),
    }


def test_the_pins_of_a_bank_that_is_off_go_to_vout():
    found = nets(sheet_of("--part cat3636 --ma-a 20 --ma-b off --ma-c 6 --leds 3"))
    assert {"D1.2 LEDA1", "D2.2 LEDA2", "D3.2 LEDC1"} < found
    assert "C4.1 D1.1 D2.1 D3.1 LEDB1 LEDB2 LEDC2 VOUT" in found


def test_a_boost_with_two_strings_and_a_switched_resistor():
    line = "--part cat32 --ma 30 --leds 2 --strings 2 --ballast 47 --method logic --low 10"
    assert nets(sheet_of(line)) == {
        "C1.1 L1.1 Supply VIN",
        "C1.2 C2.2 GND Q1.2 R1.2 ground",
        "D1.1 L1.2 SW",
        "C2.1 D1.2 D2.1 D4.1",
        *("D2.2 D3.1", "D3.2 R3.1", "D4.2 D5.1", "D5.2 R4.1"),
        "LED R3.2 R4.2",
        "On/off SHDN",
        *("R1.1 R2.1 RSET", "Q1.1 R2.2", "Logic Q1.gate"),
    }


@pytest.mark.parametrize(("method", "signal"), [("dc", "DC"), ("rset-pwm", "PWM")])
def test_a_control_voltage_reaches_rset_through_the_second_resistor(method, signal):
    found = nets(sheet_of(f"--part lt1932 --ma 15 --method {method} --vmax 3.3"))
    assert {"R1.1 R2.1 RSET", f"{signal} R2.2"} < found


def numbered_pins(line):
    labels = sheet_of(line).labels
    return {a.text: b.text for a, b in pairwise(labels) if b.style == "number"}


def test_pin_numbers_are_the_datasheets():
    tsot = {"SW": "1", "GND": "2", "LED": "3", "RSET": "4", "SHDN": "5", "VIN": "6"}
    tdfn = {"PGND": "1", "VIN": "2", "SHDN": "3", "RSET": "4", "GND": "5", "LED": "6", "SW": "8"}
    assert numbered_pins("--part cat32 --ma 15") == tsot
    assert numbered_pins("--part cat32 --ma 15 --package TDFN") == tdfn
    assert numbered_pins("--part cat3636 --ma 20")["LEDC2"] == "1"
    assert numbered_pins("--part cat3647 --ma 20") == {}


def label_box(label):
    """A little wider than Arial is."""
    size = FONT_POINTS[label.style] / POINTS_PER_UNIT
    width = size * sum(
        0.3 if c in " .,:/Iilt" else 0.7 if c.isupper() else 0.57 for c in label.text
    )
    left = label.at[0] - width * {"left": 0, "centre": 0.5, "right": 1}[label.align]
    return Box(left, label.at[1] - size / 2, left + width, label.at[1] + size / 2)


def line_box(start, end, reach=0.01):
    (left, right), (bottom, top) = (sorted(pair) for pair in zip(start, end, strict=True))
    if left == right:
        return Box(left - reach, bottom + 0.02, right + reach, top - 0.02)
    return Box(left + 0.02, bottom - reach, right - 0.02, top + reach)


@pytest.mark.parametrize("line", DESIGNS + CROWDED)
def test_nothing_crosses_or_overlaps(line):
    sheet = sheet_of(line)
    width, height = sheet.body
    outline = pairwise([(0, 0), (width, 0), (width, height), (0, height), (0, 0)])
    boxes = [(label, label_box(label)) for label in sheet.labels]
    boxes += [(wire, line_box(*wire)) for wire in [*sheet.wires, *outline]]
    boxes += [(at, line_box(at, (at[0], at[1] - 0.65), 0.25)) for at in sheet.grounds]
    for symbol in sheet.symbols:
        x, y = ((a + b) / 2 for a, b in zip(symbol.start, symbol.end, strict=True))
        arrows = 0.55 * (symbol.kind == "led")
        left, up = (arrows, 0) if symbol.start[0] == symbol.end[0] else (0, arrows)
        boxes.append((symbol, Box(x - 0.3 - left, y - 0.3, x + 0.3, y + 0.3 + up)))
    assert [(a, b) for (a, p), (b, q) in combinations(boxes, 2) if p.overlaps(q)] == []
