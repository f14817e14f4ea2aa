"""Ballasts in parallel strings: their loss, their rule and its advice."""

import pytest
from support import result, rules, run


def boost(line):
    return result(f"boost --part cat32 {line}")


def test_a_ballast_adds_its_drop_and_its_loss():
    # 10 mA in 47 Ω drops 0.47 V, and the two resistors lose 9.4 mW.
    line = "--rset 1125 --leds 3 --strings 2"
    document = boost(f"{line} --ballast 47")
    point = document["boost"]["points"][0]
    assert document["boost"]["per_led_ma"] == pytest.approx(10)
    assert point["vout_v"] == pytest.approx(3 * 3.3 + 0.47 + 0.12)
    assert point["ballast_loss_mw"] == pytest.approx(9.4)
    assert (rules(document), rules(boost(line))) == ({}, {"string-ballast": "warning"})


def test_the_ballast_that_the_warning_names_clears_it():
    line = "--rset 1125 --leds 2 --strings 2 --led-type white --vf 3.25..3.35"
    document = boost(f"{line} --ballast 22")
    assert rules(document) == {"string-ballast": "warning"}
    # 0.2 V over the 1 mA between the strings is 200 Ω. The two LEDs give 2 × (17.5 + 5.6) Ω of it.
    assert document["boost"]["sharing"]["needed_ballast_ohm"] == 160
    better = boost(f"{line} --ballast 160")
    assert rules(better) == {}
    assert 4.5 < better["boost"]["sharing"]["imbalance_pct"] <= 5


def test_no_ballast_meets_a_tolerance_of_zero():
    document = run("boost --part cat32 --rset 1125 --strings 2 --ma-tol 0 --format json").json
    assert "needed_ballast_ohm" not in document["boost"]["sharing"]


def test_a_ballast_that_drops_almost_nothing_is_no_ballast():
    assert rules(boost("--ma 20 --strings 2 --leds 3 --ballast 0.1")) == {
        "string-ballast": "warning"
    }


@pytest.mark.parametrize(
    "line",
    [
        "cat32 --ma 40 --leds 4 --vf 2.9..3.5",  # 24 V more, on a 20 V switch
        "lt1932 --ma 30 --leds 3 --vf 3.0..3.6",  # 18 V more, which passes the duty limit
        "cat32 --ma 30 --leds 3 --vf 3.05..3.35 --led-type white",  # over 20 V with tolerances
    ],
)
def test_a_ballast_that_the_chip_cannot_drive_is_not_advised(line):
    findings = result(f"boost --part {line} --strings 2")["findings"]
    (warning,) = [finding for finding in findings if finding["rule"] == "string-ballast"]
    assert "can drive keeps them" in warning["message"]


def test_a_ballast_that_is_not_judged_is_remarked():
    (driver,) = result("check --part cat32 --ma 30 --strings 2 --ballast 2")["check"]["drivers"]
    assert any("whether the ballast is large enough" in remark for remark in driver["remarks"])


def test_three_strings_need_more_ballast_than_two():
    # 0.3 V over 10.5 mA against 9.75 mA is 400 Ω. The three LEDs give 3 × (17.2 + 5.6) Ω of it.
    line = "--rset 750 --strings 3 --leds 3 --vf 3.2..3.3 --led-type white"
    assert boost(line)["boost"]["sharing"]["needed_ballast_ohm"] == 360
    assert "string-ballast" in rules(boost(f"{line} --ballast 330"))
    assert "string-ballast" not in rules(boost(f"{line} --ballast 360"))


def test_the_sharing_is_said_to_be_for_full_scale():
    line = "--ma 30 --strings 2 --leds 2 --ballast 240 --method dc --vmax 3.3 --low 5"
    (remark,) = [text for text in boost(line)["boost"]["remarks"] if "can carry" in text]
    assert "at full scale" in remark and "less equally" in remark


def test_a_ballast_that_works_with_a_larger_inductor_is_advised_with_it():
    line = "--ma 30 --strings 2 --leds 3 --led-type white --vf 3.1..3.2"
    (warning,) = [found for found in boost(line)["findings"] if found["rule"] == "string-ballast"]
    assert "150 Ω keeps" in warning["message"] and "inductor of 10 µH" in warning["message"]
    assert rules(boost(f"{line} --ballast 150 --inductor 10u")) == {}
