"""The LT1932 against its datasheet's circuits and its measured efficiency."""

import pytest
from support import result, rules, run

from ledcalc.model.boost import evaluate
from ledcalc.model.conditions import Conditions, Leds, Stage
from ledcalc.parts import catalogue, circuit

MURATA, PANASONIC = "LQH3C4R7M24", "ELJEA6R8"
PWM_2V5 = "--method rset-pwm --rdim 24.9k --vmax 2.5"
PWM_3V3 = "--method rset-pwm --rdim 31.6k --vmax 3.3"
DC_2V5, DC_3V3 = "--method dc --rdim 60.4k --vmax 2.5", "--method dc --rdim 80.6k --vmax 3.3"
# LEDs in a string, supply, inductor, the output capacitor in µF with its rating, and the dimming.
CIRCUITS = [
    (1, "1..1.5", MURATA, 4.7, 6.3, PWM_2V5),
    (2, "1..1.5", MURATA, 2.2, 10, PWM_2V5),
    (2, "1.8..3", MURATA, 2.2, 10, DC_2V5),
    (3, "1.8..3", MURATA, 2.2, 16, DC_2V5),
    (4, "1.8..3", MURATA, 1, 16, ""),
    (5, "2..3", MURATA, 1, 25, ""),
    (2, "2.7..4.2", PANASONIC, 2.2, 10, PWM_3V3),
    (3, "2.7..4.2", PANASONIC, 2.2, 16, PWM_3V3),
    (4, "2.7..4.2", PANASONIC, 1, 16, ""),
    (4, "2.7..4.2", "CLQ4D106R8", 1, 16, ""),
    (5, "2.7..4.2", MURATA, 1, 25, ""),
    (6, "2.7..4.2", MURATA, 1, 25, DC_3V3),
    (8, "3..4.2", MURATA, 1, 35, DC_3V3),
]


def errors(flags, inductor):
    found = rules(result(f"check --part lt1932 --inductor-part {inductor} --cin 4.7u {flags}"))
    return [rule for rule, severity in found.items() if severity == "error"]


@pytest.mark.parametrize(("leds", "vin", "inductor", "cout", "rating", "dimming"), CIRCUITS)
def test_an_application_circuit_has_no_error(leds, vin, inductor, cout, rating, dimming):
    flags = f"--rset 1.5k --leds {leds} --vin {vin} --cout {cout}u --cout-rating {rating}"
    assert errors(flags, inductor) == errors(f"{flags} {dimming}", inductor) == []


def test_the_ten_led_circuit_has_no_error():
    load = "--rset 750 --leds 5 --strings 2 --ballast 100"
    assert errors(f"{load} --vin 2.7..4.2 --cout 4.7u --cout-rating 25", "LQH3C100M24") == []


SIX_LEDS = "Reference,Value\nU1,LT1932ES6#TRPBF\nR1,1k5\nL1,4.7uH\nD1,ZHCS400\n"
DESIGN = '[design]\npart = "{}"\nma = 15\nleds = {}\n'


@pytest.mark.parametrize(
    ("flags", "part", "fails"),
    [("--ma 15 --leds 6", "lt1932", False), ("--part cat32 --ma 15 --leds 6", "cat32", True)],
)
def test_a_board_is_judged_as_an_lt1932_unless_the_design_says_cat32(files, flags, part, fails):
    files({"bom.csv": SIX_LEDS})
    document = result(f"check bom.csv --ref rset=R1,inductor=L1,diode=D1 {flags}")
    assert document["check"]["drivers"][0]["part"] == part
    found = [rule for rule, severity in rules(document).items() if severity == "error"]
    assert found == (["switch-voltage"] if fails else [])


@pytest.mark.parametrize("designs", ["cat32.toml lt1932.toml", "lt1932.toml cat32.toml"])
def test_each_chip_gets_its_own_design_in_any_order(files, designs):
    files({f"{part}.toml": DESIGN.format(part, 4) for part in ("cat32", "lt1932")})
    files({"bom.csv": SIX_LEDS + "U2,CAT32TDI-GT3\n"})
    drivers = result(f"check {designs} --bom bom.csv")["check"]["drivers"]
    assert [(row["ref"], row["part"]) for row in drivers] == [("U1", "lt1932"), ("U2", "cat32")]


@pytest.mark.parametrize(("part", "words"), [("lt1932", "no protection"), ("cat32", "level")])
def test_only_the_cat32_protects_itself_from_an_open_string(part, words):
    findings = result(f"check --part {part} --ma 15 --open-leds 1")["findings"]
    assert [words in row["message"] for row in findings if row["rule"] == "open-led"] == [True]


def test_the_remark_says_what_each_switching_loss_rests_on(files):
    text = (catalogue.FOLDER / "cat32.toml").read_text("utf-8")
    files({"mine.toml": text.replace('ns", calibrated', 'ns", assumed')})
    for part, words in [
        ("cat32", "is calibrated to one datasheet point,"),
        ("lt1932", "is calibrated to its datasheet's efficiency graphs,"),
        ("./mine.toml", "switching loss is assumed,"),
    ]:
        assert words in " ".join(run(f"boost --part {part} --ma 15").out.split())


def test_its_limits_are_its_own():
    six = "--rset 1.5k --leds 6 --vin 1.9..4.2"
    assert {"switch-voltage", "supply-range"} <= set(rules(result(f"check --part cat32 {six}")))
    assert errors("--rset 1.5k --leds 11 --vin 8", MURATA) == ["switch-voltage"]
    assert "peak-current" in errors("--rset 1.13k --leds 8 --vin 2.7", MURATA)


def point(part, leds, vin, amperes, inductor):
    part = catalogue.find(part)
    row = circuit.of(part).find_inductor(inductor)
    core_q = row.core_q.typ if row.core_q else None
    stage = Stage(row.inductance, row.dcr, 0.35, 1e-6, 1.2e6, 0.4, core_q=core_q)
    return evaluate(part, Conditions(vin, 25, (Leds(leds, amperes, 3.3),), stage=stage))


@pytest.mark.parametrize(
    ("leds", "vin", "ma", "inductor", "percent"),
    [
        (4, 3.6, 15, PANASONIC, 78.6),
        (4, 3.6, 15, "CMD4D06-6R8", 74.5),
        (4, 3.6, 15, "LB2016B6R8", 68.1),
        (1, 1.1, 10, MURATA, 68.9),
        (2, 3.0, 5, MURATA, 66.2),
        (8, 4.2, 20, MURATA, 75.3),
    ],
)
def test_the_calibration_holds(leds, vin, ma, inductor, percent):
    """The points are model-read from the datasheet's graphs, and were part of the fit."""
    efficiency = point("lt1932", leds, vin, ma / 1000, inductor).efficiency
    assert 100 * efficiency == pytest.approx(percent, abs=1.5)


def test_the_switching_loss_by_hand():
    """A peak of 193 mA at a duty of 44.6% passes 43 mA through the switch, on average."""
    watts = 4.72e-9 * 1.2e6 * 13.32 * 0.193 + 3.6 * (0.128 * 0.193 * 0.446 / 2 + 1.53e-3)
    assert point("lt1932", 4, 3.6, 0.015, PANASONIC).losses.switching == pytest.approx(watts, 0.01)
    assert point("lt1932", 1, 5, 0.015, PANASONIC).losses.switching == 0


def test_core_loss_carries_over_to_the_cat32_and_its_calibration_stays():
    assert point("cat32", 4, 3.6, 0.015, PANASONIC).efficiency == pytest.approx(0.83, abs=1e-4)
    thin = [point(part, 4, 3.6, 0.015, "CMD4D06-6R8").losses.core for part in ("cat32", "lt1932")]
    assert thin[0] == pytest.approx(thin[1]) and thin[0] > 0.01


def test_the_inductor_is_rated_for_the_datasheets_half_ampere():
    line = "boost --part lt1932 --ma 15 --leds 1 --vin 1..1.5"
    (row,) = [row for row in result(line)["boost"]["components"] if row["role"] == "inductor"]
    assert row["saturation_ma"] == 500
    assert rules(result(f"{line} --isat 160m")) == {"inductor-saturation": "warning"}
    assert rules(result(f"{line} --isat 500m")) == {}


def test_an_inductor_that_the_choice_rejected_is_not_advised():
    line = "boost --part lt1932 --ma 15 --leds 8 --vf 3.0..3.6"
    assert rules(result(f"{line} --inductor 10u"))["duty-max"] == "error"
    assert not any("larger inductor" in found["message"] for found in result(line)["findings"])
