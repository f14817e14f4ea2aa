"""The keys that state a requirement: `max_height`, `zener`, `theta_ja`, `pwm` and `match_tol`."""

import re

import pytest
from support import refusal, result, rules, run

import ledcalc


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


@pytest.mark.parametrize("part", ["cat3647", "cat4004a", "cat32"])
def test_the_junction_rises_with_theta_ja(part):
    low, high = ledcalc.evaluate(part, ma=15, vin=4.0, theta_ja=[100, 300])["junction_c"]
    assert high - 25 == pytest.approx(3 * (low - 25))
    assert low > 25


def test_check_judges_the_saved_frequency():
    design = run("report --part cat3604v --ma 20 --pwm 1k --level 10% --toml").out
    assert run("check - --strict", stdin=design).status == 1


def test_a_method_without_pwm_drops_the_files_frequency_and_refuses_a_flag():
    design = run("dim --part cat32 --ma 15 --pwm 10k --toml").out
    assert "pwm" not in result("dim --from - --method dc --vmax 3", stdin=design)["design"]
    assert "--pwm" in refusal("check --part cat32 --ma 15 --method dc --vmax 3 --pwm 10k")


@pytest.mark.parametrize(("hertz", "found"), [("10k", {}), ("20k", {"pwm-frequency": "warning"})])
def test_a_capture_has_the_designs_frequency(hertz, found):
    edges = "".join(f"{n * 50e-6:.6f},{n % 2}\n" for n in range(60))
    line = f"replay - --part cat32 --ma 15 --pwm {hertz}"
    assert rules(result(line, stdin=f"Time [s],SHDN\n{edges}")) == found


def test_compare_takes_the_requirements():
    document = result("compare --leds 3 --ma 15 --vin 3.3..4.2 --pwm 10k --max-height 0.9")
    rows = {row["part"]: row for row in document["compare"]["parts"]}
    assert (document["compare"]["best"], rows["cat3647"]["fits"]) == ("cat3604v", False)
    assert "package-height" in rows["cat32"]["warnings"]


STRINGS = "--part cat32 --ma 38 --strings 2 --leds 3 --vf 2.8..3.6"


def test_strings_are_held_to_match_tol():
    assert rules(result(f"check {STRINGS} --ballast 2"))["string-ballast"] == "warning"
    # 2.4 V over 270 Ω is under 9 mA between the strings: within 25% of 19 mA, but not within 10%.
    assert "string-ballast" not in rules(result(f"check {STRINGS} --ballast 270"))
    assert "string-ballast" in rules(result(f"check {STRINGS} --ballast 270 --match-tol 10"))


def test_the_needed_ballast_is_for_ma_tol_unless_match_tol_is_given():
    def needed(flags):
        return result(f"boost {STRINGS} {flags}")["boost"]["sharing"]["needed_ballast_ohm"]

    assert needed("") == needed("--match-tol 5") > needed("--match-tol 25") == needed("--ma-tol 25")


def test_the_margin_per_led_is_the_brighter_strings():
    margins = result(f"report {STRINGS} --ballast 2")["report"]["margins"]
    (row,) = (row for row in margins if row["rule"] == "led-current-max")
    assert row["margin"] == pytest.approx(0.020 - 0.037, abs=0.001)


@pytest.mark.parametrize(
    ("flags", "wrong"),
    [
        ("cat32 --ma 20 --leds 5 --strings 2", "two strings"),
        ("cat32 --ma 30 --leds 5", "two strings"),
        ("cat32 --ma 38 --leds 4 --strings 2 --vf 2.8..4.2", "resistor in each string"),
        ("cat32 --ma 15 --leds 1 --vf 21", "fewer LEDs"),
        ("cat4238 --ma 15 --leds 6 --vin 5 --zener 30 --cout-rating 25", "add a Zener"),
    ],
)
def test_advice_fits_the_design(flags, wrong):
    findings = result(f"check --part {flags}")["findings"]
    faults = [each["message"] for each in findings if each["severity"] != "note"]
    assert faults
    assert wrong not in " ".join(faults)


@pytest.mark.parametrize(("leds", "value"), [(1, "4.7 µF"), (4, "1 µF")])
def test_the_lt1932_has_its_datasheets_output_capacitor(leds, value):
    document = result(f"report --part lt1932 --ma 15 --vin 1.5 --leds {leds}")
    assert component(document, "cout")["value"] == value
