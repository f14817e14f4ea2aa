import csv

import pytest
from support import refusal, result, run

import ledcalc
from ledcalc.design.document import KEYS
from ledcalc.studies import sweep

AXES = {
    "cat3647": "ma=5..30:3 rset=2k..8k:3 leds=1..3 open_leds=0..3 level=0%..100%:7 vf=2..5:4",
    "cat3604v": "level=1mA..20mA:4 ambient=-40..200:4 vin=1..6:9",
    "cat3636": "ma=0.5..33:9 ma_a=0..8:9 ma_b=1..3:2 ma_c=4..6:2 leds=1..6 open_leds=0..6 "
    "vf_a=2..4:3 vf_b=2..4:3 vf_c=2..4:3 level=5%..100%:9",
    "cat32": "ma=5..40:4 leds=1..6 strings=1..2 inductor=1u..22u:4 dcr=0..18:3 diode_vf=0..1:3 "
    "cout=1u..10u:2 vin=1..7:7 level=0..100%:3",
}


@pytest.mark.parametrize(("part", "axis"), [(p, a) for p in AXES for a in AXES[p].split()])
def test_each_row_is_what_the_calculator_gives(part, axis):
    key = axis.partition("=")[0]
    keys = {"ma": 20, "vin": 3.5} | ({"inductor": 6.8e-6, "dcr": 0.25} if part == "cat32" else {})
    flags = " ".join(f"--{name} {value}" for name, value in keys.items())
    for row in result(f"sweep --part {part} {flags} --axis {axis}")["sweep"]["points"]:
        column, value = next(iter(row.items()))
        suffix = {"level_pct": "%", "level_ma": "mA"}.get(column)
        design = keys | {key: f"{value}{suffix}" if suffix else value}
        if part == "cat32":
            (single,) = ledcalc.boost(part, **design, rset=22500 / design["ma"])["points"]
        else:
            (single,) = ledcalc.pump(part, **design)["points"]
        shared = {k: v for k, v in single.items() if k != "fault" and not k.endswith("_loss_mw")}
        for name, value in shared.items():
            assert row[name] == (pytest.approx(value, 1e-4) if type(value) is float else value), (
                name
            )
        assert ("efficiency_pct" in row) == ("efficiency_pct" in single)


@pytest.mark.parametrize(
    ("flags", "rule"),
    [
        ("--axis ma_min=10..19:2", "current-min"),
        ("--axis logic=3..0.5:2", "logic-low"),
        ("--axis isat=1..0.1:2", "inductor-saturation"),
        ("--axis cout_rating=25..10:2", "capacitor-rating"),
        ("--axis cin=4u7..1u:2", "capacitor-value"),
        ("--axis inductor=6u8..22u:2", "inductor-value"),
        ("--rset 1k6 --axis ma_tol=10..1:2", "current-target"),
        ("--axis rset=1k5..1k69:2", "current-target"),
    ],
)
def test_an_axis_that_moves_a_limit_shows_where_it_breaks(flags, rule):
    first, second = result(f"sweep --part cat32 --ma 15 {flags}")["sweep"]["points"]
    assert (first["broken"], second["broken"]) == ([], [rule])


def test_every_numeric_key_can_be_an_axis():
    others = {"ma_range", "series", "lockout", "refs", "ignore", "board", "method", "inductor_part"}
    others |= {"library", "picks"}
    others |= {key for key in KEYS if key.startswith("led_type") or key.endswith("_case")}
    message = refusal("sweep --part cat32 --ma 15 --axis zzzzzz=1..2:2")
    assert set(message.replace(",", " ").split()) >= set(KEYS) - others


def test_the_stream_holds_the_same_rows_across_chunks(monkeypatch):
    monkeypatch.setattr(sweep, "CHUNK_ROWS", 7)
    line = "sweep --part cat3647 --axis ma=5..35:4 --axis vin=1.5..4.2:10"
    streamed = list(csv.DictReader(run(f"{line} --format csv").out.splitlines()))
    points = result(line)["sweep"]["points"]
    assert [(row["ma"], row["vin_v"]) for row in points[9:11]] == [(5, 4.2), (15, 1.5)]
    for text, row in zip(streamed, points, strict=True):
        assert (text["mode"], text["broken"].split()) == (row.get("mode", ""), row["broken"])
        numbers = {key: value for key, value in row.items() if isinstance(value, float)}
        assert {key: float(text[key]) for key in numbers} == numbers
        assert (text["input_ma"] == "") == (text["regulated"] == "false")


@pytest.mark.parametrize(
    ("flags", "says"),
    [
        ("", "add an axis"),
        ("--axis vin=3..4", "number of points"),
        ("--axis vim=3..4:2", "did you mean 'vin'"),
        ("--axis leds=1..2:3", "whole number"),
        ("--axis dcr=0..1:3", "no use for dcr"),
        ("--axis vin=3..4:2 --axis vin=4..5:2", "an axis already"),
        ("--axis vin=3..4:1e15", "1,000,000,000"),
        ("--axis vin=3..4:1e6 --axis vf=3..4:1e6 --format csv", "limit is 1,000,000,000"),
        ("--axis vin=3..4:1e6", "--format csv"),
    ],
)
def test_refusals(flags, says):
    assert says in refusal(f"sweep --part cat3647 --ma 20 {flags}")


@pytest.mark.parametrize(
    ("key", "light", "heavy", "others"),
    [
        ("ma", 5, 20, {"leds": 6, "vin": 3}),
        ("leds", 2, 6, {"ma": 20, "vin": 3}),
        ("vin", 6, 3, {"ma": 20, "leds": 6}),
        ("rset", 4500, 1130, {"leds": 6, "vin": 3}),
    ],
)
def test_the_inductor_is_that_of_the_heaviest_load_in_any_order(key, light, heavy, others):
    def defaults(value):
        return ledcalc.check("lt1932", **{key: value}, **others)["drivers"][0]["defaults"]

    wanted = defaults(heavy)
    assert wanted["inductor"] != defaults(light)["inductor"]
    for first, last in ((light, heavy), (heavy, light)):
        assert ledcalc.evaluate("lt1932", **{key: [first, last]}, **others).defaults == wanted
        swept = ledcalc.sweep("lt1932", f"{key}={first}..{last}:2", **others)
        assert swept["defaults"] == wanted
