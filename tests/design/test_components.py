"""LED types, capacitor cases, inductor parts and ballasts, as the commands use them."""

import pytest
from support import refusal, result, rules, run

# The Nichia diode model that the white curve is fitted to: VF = N·kT/q · ln(I / IS) + RS·I.
WHITE_2MA, WHITE_20MA = 2.77, 3.274


def pump(line, part="cat3647"):
    return result(f"pump --part {part} {line}")["pump"]


def boost(line):
    return result(f"boost --part cat32 {line}")


def component(table, role):
    return next(row for row in table["components"] if row["role"] == role)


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


def test_a_small_output_capacitor_loses_most_of_its_value():
    document = boost("--ma 15 --cout 1u --cout-rating 16 --cout-case 0402")
    row = component(document["boost"], "cout")
    # TDK's curves leave about 13% of 1 µF in 0402 at 13.3 V.
    assert row["working_v"] == volts(13.32)
    assert row["effective_f"] == pytest.approx(0.13e-6, abs=0.03e-6)
    assert row["effective_min_f"] < row["effective_f"] < row["effective_max_f"]
    assert rules(document) == {"capacitor-bias": "warning"}
    ripple, ideal = (d["boost"]["points"][0]["ripple_mv"] for d in (document, boost("--ma 15")))
    assert ripple == pytest.approx(ideal * 1e-6 / row["effective_f"], rel=1e-3)


def test_the_case_that_the_warning_names_clears_it():
    findings = boost("--ma 15 --cout-case 0402")["findings"]
    (warning,) = [finding for finding in findings if finding["rule"] == "capacitor-bias"]
    case = warning["message"].partition("Fit 1 µF in ")[2][:4]
    assert rules(boost(f"--ma 15 --cout-case {case}")) == {}


@pytest.mark.parametrize("part", ["cat3647", "cat3604v", "set3643", "cat3636"])
def test_0402_is_enough_on_a_pump(part):
    assert rules(result(f"pump --part {part} --ma 20 --cin-case 0402 --cout-case 0402")) == {}


def test_a_recommendation_is_not_written_into_the_design():
    document = boost("--ma 15")
    # At 13.3 V, TDK's 1 µF parts keep 37 to 58% in 0603 and 62 to 79% in 0805.
    assert component(document["boost"], "cout")["recommended_case"] == "0805"
    assert "effective_f" not in component(document["boost"], "cout")
    assert not {"cout_case", "cin_case", "inductor_part"} & set(document["design"])


@pytest.mark.parametrize(("typed", "case"), [("0402", "0402"), ("402", "0402"), ("1608", "0603")])
def test_a_case_is_an_inch_code(typed, case):
    assert boost(f"--ma 15 --cin-case {typed}")["design"]["cin_case"] == case


@pytest.mark.parametrize("typed", ["0201", "0603M", "1210", "big"])
def test_a_case_that_is_not_modelled_is_refused(typed):
    assert "0402, 0603, 0805 or 1206" in refusal(f"boost --part cat32 --ma 15 --cin-case {typed}")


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


def test_the_diode_is_rated_with_tolerances():
    # Five LEDs of 3.8 V need 135 mV more each at -20 °C, so 19.8 V with the LED pin. At the top of
    # the band they need about 70 mV more each, which passes the MBR0520's 20 V.
    line = "--ma 20 --leds 5 --vf 3.4..3.8 --led-type white --ambient=-20..60"
    row = component(result(f"boost --part lt1932 {line}")["boost"], "diode")
    assert row["reverse_v"] == pytest.approx(20.15, abs=0.05)
    assert row["candidates"][0] == "MBR0530"


def test_a_temperature_coefficient_needs_its_minus_sign():
    assert "did you mean -3?" in refusal("pump --part cat3647 --ma 20 --vf-tempco 3")
    remarks = pump("--ma 20 --led-type white --vf-tempco=-2")["remarks"]
    assert any("Nichia" in remark and "mV/°C" not in remark for remark in remarks)


def test_a_vf_that_a_bank_does_not_take_is_not_dropped_silently():
    assert "give vf_a" in refusal("pump --part cat3636 --ma-a 20 --led-type-a white --vf 4.6")
    remarks = pump("--ma 20 --led-type-a red --vf 3.1", "cat3636")["remarks"]
    assert any(remark.startswith("Bank A has its own type") for remark in remarks)


def test_the_sharing_is_said_to_be_for_full_scale():
    line = "--ma 30 --strings 2 --leds 2 --ballast 240 --method dc --vmax 3.3 --low 5"
    (remark,) = [text for text in boost(line)["boost"]["remarks"] if "can carry" in text]
    assert "at full scale" in remark and "less equally" in remark


def test_a_ballast_that_works_with_a_larger_inductor_is_advised_with_it():
    line = "--ma 30 --strings 2 --leds 3 --led-type white --vf 3.1..3.2"
    (warning,) = [found for found in boost(line)["findings"] if found["rule"] == "string-ballast"]
    assert "150 Ω keeps" in warning["message"] and "inductor of 10 µH" in warning["message"]
    assert rules(boost(f"{line} --ballast 150 --inductor 10u")) == {}


def test_vf_is_no_default_where_each_lit_bank_has_its_own_type():
    assert "vf" not in pump("--ma-a 20 --led-type-a red", "cat3636")["defaults"]
