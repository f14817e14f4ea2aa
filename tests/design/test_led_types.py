"""LED types: how VF follows the current and the temperature in the commands."""

import pytest
from support import refusal, result, rules, run

# The Nichia diode model that the white curve is fitted to: VF = N·kT/q · ln(I / IS) + RS·I.
WHITE_2MA, WHITE_20MA = 2.77, 3.274


def pump(line, part="cat3647"):
    return result(f"pump --part {part} {line}")["pump"]


def volts(expected):
    return pytest.approx(expected, abs=0.01)


def test_a_dimmed_white_led_keeps_the_pump_in_1x():
    line = "--ma 20 --level 10% --vin 3.3"
    real = pump(f"{line} --led-type white")
    assert (real["points"][0]["mode"], real["banks"][0]["vf_v"]) == ("1x", volts(WHITE_2MA))
    assert pump(line)["points"][0]["mode"] == "1.33x"


def test_vf_shifts_the_curve_at_its_test_current():
    def vf(line):
        return pump(f"--led-type white --vf 3.0 {line}")["banks"][0]["vf_v"]

    assert vf("--ma 20") == pytest.approx(3.0)
    assert vf("--ma 2") == volts(3.0 - (WHITE_20MA - WHITE_2MA))
    assert vf("--ma 20 --vf-ma 2") == volts(3.0 + (WHITE_20MA - WHITE_2MA))


@pytest.mark.parametrize("line", ["cat3604v --ma 20", "cat32 --ma 20 --leds 1 --vin 2.5"])
def test_pwm_does_not_lower_vf(line):
    def output(level):
        rows = result(f"sweep --part {line} --led-type white --level {level} --axis vin=2.5..2.5:1")
        row = rows["sweep"]["points"][0]
        return row["vout_v"] - row.get("headroom_v", 0)

    assert output("10%") == pytest.approx(output("100%"), abs=1e-4)


@pytest.mark.parametrize(("keys", "rise"), [("--led-type white", 0.135), ("--vf-tempco=-2", 0.09)])
def test_cold_costs_a_pump_its_headroom(keys, rise):
    # 45 °C under 25 °C, at -3 or -2 mV/°C. 1x needs VF + 130 mV + 60 mA × 0.8 Ω.
    first = pump(f"--ma 20 --vf 3.3 {keys} --ambient=-20..25")["modes"][0]
    assert first["min_vin_v"] == pytest.approx(3.478)
    assert first["nominal_worst_vin_v"] == pytest.approx(3.478 + rise)


def test_cold_raises_a_boosts_output():
    # Five LEDs of 3.8 V give 19.47 V on SW. At -40 °C each needs 195 mV more: 20.445 V.
    line = "--ma 20 --leds 5 --vf 3.8 --ambient=-40..25 --vf-ma 20"
    cold = result(f"check --part cat32 {line} --led-type white")
    (error,) = [finding for finding in cold["findings"] if finding["severity"] == "error"]
    assert "20.4" in error["message"]
    warm = result(f"check --part cat32 {line} --led-type white --ambient 25")
    assert "error" not in rules(warm).values()


def test_each_bank_can_have_its_own_type():
    banks = pump("--ma 20 --led-type white --led-type-a red --vf 3.1", "cat3636")["banks"]
    # The red LED's datasheet gives 2.1 V at 20 mA.
    assert [bank["vf_v"] for bank in banks] == [volts(2.1), volts(3.1), volts(3.1)]


def test_a_curve_file_is_found_beside_the_design(tmp_path):
    (tmp_path / "led.csv").write_text("current_ma,voltage_v\n2,2.6\n5,2.7\n20,2.95\n")
    design = tmp_path / "design.toml"
    design.write_text('[design]\npart = "cat3647"\nma = 5\nled_type = "led.csv"\n')
    piped = run("pump --toml --from", design).out
    assert result("pump --from -", stdin=piped)["pump"]["banks"][0]["vf_v"] == volts(2.7)


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("", 0),
        ("--level 60%", 0),
        ("--level 10%", 1),
        ("--ambient=-20..70", 1),
        ("--level 10% --ambient=-20..70", 1),
        ("--level 10% --ambient=-20..70 --led-type white", 0),
    ],
)
def test_a_constant_vf_is_remarked_where_it_matters(line, count):
    assert sum("--led-type" in remark for remark in pump(f"--ma 20 {line}")["remarks"]) == count


@pytest.mark.parametrize(("ma", "extended"), [(20, False), (5, False), (1, True)])
def test_a_current_outside_the_curves_data_is_remarked(ma, extended):
    remarks = pump(f"--ma {ma} --led-type blue")["remarks"]
    assert any("only 5 to 40 mA" in remark for remark in remarks) == extended


def test_a_temperature_coefficient_needs_its_minus_sign():
    assert "did you mean -3?" in refusal("pump --part cat3647 --ma 20 --vf-tempco 3")
    remarks = pump("--ma 20 --led-type white --vf-tempco=-2")["remarks"]
    assert any("Nichia" in remark and "mV/°C" not in remark for remark in remarks)


def test_a_vf_that_a_bank_does_not_take_is_not_dropped_silently():
    assert "give vf_a" in refusal("pump --part cat3636 --ma-a 20 --led-type-a white --vf 4.6")
    remarks = pump("--ma 20 --led-type-a red --vf 3.1", "cat3636")["remarks"]
    assert any(remark.startswith("Bank A has its own type") for remark in remarks)


def test_vf_is_no_default_where_each_lit_bank_has_its_own_type():
    assert "vf" not in pump("--ma-a 20 --led-type-a red", "cat3636")["defaults"]
