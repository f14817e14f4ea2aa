"""`max_height`, for the chip and for each component."""

import pytest
from support import result, rules


def messages(document, rule):
    return " ".join(each["message"] for each in document["findings"] if each["rule"] == rule)


def component(document, role):
    return next(row for row in document["report"]["components"] if row["role"] == role)


@pytest.mark.parametrize(("limit", "diode"), [(1.35, "MBR0520"), (1.3, "ZHCS400")])
def test_a_diode_that_is_too_high_is_not_listed(limit, diode):
    document = result(f"report --part cat32 --ma 15 --max-height {limit}")
    assert component(document, "diode")["part_number"] == diode
    (heights,) = (text for text in document["report"]["unchecked"] if "height" in text)
    assert ("the diode" in heights) == (diode == "ZHCS400")
    assert "the capacitors" in heights


@pytest.mark.parametrize("part", ["cat3647", "cat4002a", "cat32", "tps61169"])
def test_every_kind_of_chip_has_its_height_judged(part):
    document = result(f"check --part {part} --ma 15 --max-height 0.7")
    assert rules(document)["package-height"] == "warning"
    assert "the LEDs" in messages(document, "not-checked")


def test_a_package_that_was_asked_for_must_be_low_enough():
    line = "report --part tps61165 --ma 20 --vin 5 --max-height 1"
    assert "package-height" not in rules(result(line))
    packages = result("parts tps61165")["parts"][0]["packages"]
    tall = next(package for package in packages if package["height_mm"] > 1)
    assert "package-height" in rules(result(line, "--package", tall["name"]))


def test_where_one_inductor_fits_every_command_uses_it():
    keys = "--part cat32 --rset 1k5 --vin 3.6 --max-height 1.0"
    (point,) = result(f"boost {keys}")["boost"]["points"]
    (swept,) = result(f"sweep {keys} --axis ma_tol=5..5:1")["sweep"]["points"]
    reported = result(f"report {keys}")["report"]["max_efficiency_pct"]
    assert point["core_loss_mw"] > 0
    assert point["efficiency_pct"] == swept["efficiency_pct"] == reported
