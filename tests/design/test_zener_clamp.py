"""A boost's Zener clamp: its rule, its ratings and the suggested one."""

import re

import pytest
from support import result, rules, run


def messages(document, rule):
    return " ".join(each["message"] for each in document["findings"] if each["rule"] == rule)


# Six LEDs need 19.8 V. The LT1932's SW pin stands 36 V, and is about 0.5 V over the Zener.
@pytest.mark.parametrize(
    ("volts", "severity"),
    [(18, "error"), (20, "warning"), (24, None), (33, None), (35, "warning"), (36, "error")],
)
def test_a_clamp_lies_between_the_string_and_the_switch(volts, severity):
    document = result(f"check --part lt1932 --ma 15 --leds 6 --zener {volts}")
    assert rules(document).get("zener-clamp") == severity


def test_a_clamp_sets_the_ratings():
    boost = result("boost --part lt1932 --ma 15 --leds 4 --zener 24")["boost"]
    rows = {row["role"]: row for row in boost["components"]}
    assert boost["open_led_v"] == pytest.approx(24 * 1.05 + 0.12)
    assert (rows["cout"]["rating_v"], rows["diode"]["candidates"][0]) == (35, "MBR0530")
    assert rows["zener"]["power_mw"] == pytest.approx(24 * 1.05 * boost["max_ma"], rel=1e-4)
    line = "check --part cat4238 --ma 15 --leds 4 --vin 5 --cout-rating 25"
    assert "open-led-rating" in rules(result(line))
    assert "open-led-rating" not in rules(result(f"{line} --zener 18"))


@pytest.mark.parametrize("leds", range(2, 9))
def test_the_suggested_clamp_passes(leds):
    line = f"report --part lt1932 --ma 10 --leds {leds} --vin 3.3..4.2"
    assert "--zener" in "".join(run(line).out.splitlines()[:8])
    flags = re.search(r"--zener.*\d", messages(result(line), "zener-clamp"))[0]
    assert rules(result(f"{line} {flags}")) == rules(result(line))


def test_the_clamp_is_read_back_from_the_parts_list(tmp_path):
    keys, bom = "--part lt1932 --ma 15 --leds 4 --zener 18", tmp_path / "bom.csv"
    bom.write_text(run(f"report {keys} --format csv").out, "utf-8")
    document = result(f"check {keys}", bom)
    assert (rules(document), document["design"]["refs"]["zener"]) == ({}, "D2")
