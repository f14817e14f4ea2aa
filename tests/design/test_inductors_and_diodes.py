"""A boost's listed inductors and diodes."""

import pytest
from support import refusal, result, rules, run


def boost(line):
    return result(f"boost --part cat32 {line}")


def component(table, role):
    return next(row for row in table["components"] if row["role"] == role)


def test_an_inductor_part_sets_its_value_resistance_and_core_loss():
    named = boost("--ma 15 --inductor-part cmd4d06-6r8")["boost"]
    (core_q,) = [row["core_q"] for row in named["inductors"] if row["name"] == "CMD4D06-6R8"]
    assert not {"inductor", "dcr"} & set(named["defaults"])
    by_keys = boost(f"--ma 15 --inductor 6u8 --dcr 0.296 --inductor-q {core_q}")["boost"]
    assert named["points"] == [pytest.approx(point) for point in by_keys["points"]]
    # 2π × 1.2 MHz × 6.8 µH / Q, times the square of the current's AC part.
    point = named["points"][0]
    mean = point["duty"] * point["peak_ma"] / 2 + 15
    expected = 51.27 / core_q * (point["rms_ma"] ** 2 - mean**2) / 1000
    assert point["core_loss_mw"] == pytest.approx(expected, rel=0.03)


def test_the_inductors_are_listed_best_first():
    rows = boost("--ma 15")["boost"]["inductors"]
    efficiencies = [row["efficiency_pct"] for row in rows]
    assert efficiencies == sorted(efficiencies, reverse=True)
    # The order in which the LT1932's datasheet measures them.
    names = [row["name"] for row in rows]
    assert names.index("ELJEA6R8") < names.index("CMD4D06-6R8")


def test_another_inductor_replaces_a_files_inductor_part():
    design = run("boost --part cat32 --ma 15 --inductor-part CMD4D06-6R8 --toml").out
    assert "inductor_part" not in result("boost --from - --inductor 10u", stdin=design)["design"]
    line = "boost --part cat32 --ma 15 --inductor-part CMD4D06-6R8 --inductor 10u"
    assert "6.8 µH" in refusal(line)


def test_a_height_limit_covers_the_chip():
    assert "package-height" in rules(boost("--ma 15 --max-height 0.8"))
    assert "package-height" not in rules(boost("--ma 15 --max-height 2"))


def test_the_diode_is_rated_with_tolerances():
    # Five LEDs of 3.8 V need 135 mV more each at -20 °C, so 19.8 V with the LED pin. At the top of
    # the band they need about 70 mV more each, which passes the MBR0520's 20 V.
    line = "--ma 20 --leds 5 --vf 3.4..3.8 --led-type white --ambient=-20..60"
    row = component(result(f"boost --part lt1932 {line}")["boost"], "diode")
    assert row["reverse_v"] == pytest.approx(20.15, abs=0.05)
    assert row["candidates"][0] == "MBR0530"


def test_a_diode_that_no_table_lists_is_ordered_by_both_ratings():
    # 200 mV / 287 mΩ is 696.9 mA, over the 500 mA of the datasheet's diodes.
    table = result("report --part tps61165 --ma 700 --leds 4 --vin 12")["report"]
    line = component(table, "diode")
    assert (line["rating"], line["part_number"]) == ("40 V, ≥ 697 mA", "")
