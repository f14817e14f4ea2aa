"""The keys that state a requirement: `theta_ja`, `pwm` and `match_tol`."""

import pytest
from support import refusal, result, rules, run

import ledcalc


def component(document, role):
    return next(row for row in document["report"]["components"] if row["role"] == role)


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
