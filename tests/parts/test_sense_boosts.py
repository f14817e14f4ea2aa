"""The boosts with a sense resistor, against their datasheets and hand calculations."""

import random

import numpy as np
import pytest
from part_files import saved
from support import refusal, result, rules, run

import ledcalc

PARTS = ("tps61169", "tps61165", "ap3019a", "cat4237", "cat4238")


def boost(flags):
    return result(f"boost --part {flags}")["boost"]


def components(flags):
    return {row["role"]: row for row in boost(flags)["components"]}


def test_the_tps61169s_example_resistor():
    answer = result("rset --part tps61169 --ma 20")["rset"]
    assert (answer["chosen_ohm"], answer["led_ma"]) == (10.2, 20)
    assert answer["dissipation_mw"] == pytest.approx(0.204**2 / 10.2 * 1e3)
    assert answer["max_dissipation_mw"] == pytest.approx(0.22**2 / 10.098 * 1e3, rel=0.011)


@pytest.mark.parametrize(
    ("ohms", "band"), [(10, (28.5, 30, 31.5)), (15, (19, 20, 21)), (20, (14.25, 15, 15.75))]
)
def test_the_cat4237s_table_3(ohms, band):
    answer = result(f"rset --part cat4237 --rset {ohms} --rset-tol 0")["rset"]
    assert (answer["min_ma"], answer["led_ma"], answer["max_ma"]) == pytest.approx(band)


@pytest.mark.parametrize(
    ("rset", "ma"), [("0R57", 350.877), ("250m", 800), ("1R2||1R5", 300), ("3||3||3", 200)]
)
def test_fractions_of_an_ohm_and_resistors_in_parallel(rset, ma):
    assert result("rset --part tps61165 --rset", rset)["rset"]["led_ma"] == pytest.approx(ma, 1e-5)


def test_a_pair_has_no_resistor_of_a_few_milliohms():
    for ma in (123, 350, 610, 870):
        pair = result(f"rset --part tps61165 --ma {ma} --series E24 --pair")["rset"]["pair"]
        assert min(pair["first_ohm"], pair["second_ohm"]) >= 0.1


def test_what_is_plausible_depends_on_the_part():
    assert "40kΩ" in refusal("rset --part cat3647 --rset 40")
    assert "400 mA" in refusal("rset --part cat3647 --ma 500")
    assert "41 Ω" in refusal("sweep --part cat3647 --axis rset=40..900:3")
    with pytest.raises(ledcalc.InputError, match="41 Ω"):
        ledcalc.evaluate("cat3647", rset=np.array([3740, 40]))
    found = ledcalc.evaluate("tps61165", rset=np.array([0.4, 40]), vin=9)
    assert list(found["led_ma"]) == pytest.approx([500, 5])
    assert run("sweep --part tps61165 --vin 9 --axis ma=100..600:3").status == 0


@pytest.mark.parametrize(
    ("flags", "ma", "within"),
    [("--vin 3 --leds 8 --vf 3.225", 110, 0.13), ("--vin 5 --leds 10 --vf 3.18", 150, 0.05)],
)
def test_the_tps61165s_most_current_takes_its_typical_limit(flags, ma, within):
    # Section 9.1.1. At 3 V it needs 83% efficiency, where Figure 1 measures 78% at less current.
    line = f"boost --part tps61165 --rset {200 / ma} {flags} --inductor 22u --diode-vf 0.2"
    document = result(line)
    assert document["boost"]["points"][0]["peak_ma"] == pytest.approx(1200, rel=within)
    assert rules(document)["peak-current"] == "error"  # only 0.96 A is guaranteed


@pytest.mark.parametrize(
    "flags",
    [
        "tps61169 --rset 10.2 --leds 10 --vin 2.7..5.5",
        "tps61165 --rset 0.57 --leds 3 --vin 5 --inductor 10u",
        "tps61165 --rset 0.57 --leds 6 --vin 12 --inductor 10u",
        "ap3019a --rset 10 --leds 8 --vf 3.45 --vin 3..5",
        "cat4237 --rset 15 --leds 8 --vin 3..4.2",
        "cat4238 --rset 15 --leds 10 --vin 3.6..4.2",
    ],
)
def test_no_datasheets_circuit_has_an_error(flags):
    assert run(f"check --part {flags}").status == 0


def test_the_cat4238_cannot_drive_ten_leds_from_an_empty_cell():
    assert rules(result("check --part cat4238 --ma 20 --vin 3.1"))["duty-max"] == "error"


@pytest.mark.parametrize(
    ("flags", "percent"),
    [
        ("tps61169 --ma 20 --leds 10 --vin 3.6 --inductor 4u7", 86.1),
        ("tps61165 --ma 200 --leds 3 --vf 4 --vin 5 --inductor 10u", 91.0),
        ("ap3019a --ma 20 --leds 8 --vf 3.45 --vin 4", 81.7),
        ("cat4237 --ma 20 --leds 6 --vin 4.2", 86.5),
        ("cat4238 --ma 15 --leds 10 --vin 3.6", 81.2),
        ("cat4238 --ma 25 --leds 10 --vin 3.6", 75.5),
        ("cat4238 --ma 25 --leds 10 --vin 5", 86.6),
    ],
)
def test_the_command_gives_the_efficiency_that_was_fitted(flags, percent):
    assert boost(flags)["points"][0]["efficiency_pct"] == pytest.approx(percent, abs=1)


def test_the_losses_add_up_and_only_the_chips_own_heat_it():
    draw = random.Random(20)
    for part in PARTS * 3:
        leds, vin = draw.randint(3, 7), round(draw.uniform(3.3, 5), 2)
        answer = boost(f"{part} --rset {draw.randint(8, 60)} --leds {leds} --vin {vin}")
        (point,) = answer["points"]
        losses = {key[:-8]: mw for key, mw in point.items() if key.endswith("_loss_mw")}
        light = leds * 3.3 * answer["led_ma"]
        assert point["input_ma"] * vin == pytest.approx(light + sum(losses.values()), 1e-4)
        own = ("switch", "switching", "quiescent", *["diode"] * (part == "ap3019a"))
        theta = {"tps61169": 263.8, "tps61165": 210.1, "ap3019a": 265}.get(part, 135)
        rise = theta * sum(losses[name] for name in own) / 1e3
        assert point["junction_c"] == pytest.approx(25 + rise, 1e-4)


@pytest.mark.parametrize(
    ("part", "volts"),
    [("tps61169", 35.446), ("tps61165", 36.45), ("ap3019a", 29.8), ("cat4237", 34.35)],
)
def test_a_string_that_reaches_the_protection_is_an_error(part, volts):
    def found(string):
        line = f"check --part {part} --ma 10 --vin 5 --leds 8 --vf {string / 8}"
        return rules(result(line)).get("over-voltage")

    assert (found(volts - 0.05), found(volts + 0.05)) == (None, "error")


def test_a_supply_over_the_string_has_no_operating_point():
    document = result("boost --part tps61165 --ma 100 --leds 3 --vin 12")
    assert rules(document) == {"linear-operation": "error"}
    assert "efficiency_pct" not in document["boost"]["points"][0]


@pytest.mark.parametrize(
    ("rating", "found"),
    [(10, {"capacitor-rating": "error"}), (25, {"open-led-rating": "warning"}), (35, {})],
)
def test_the_output_capacitor_must_survive_an_unplugged_display(rating, found):
    assert rules(result(f"check --part ap3019a --ma 20 --cout-rating {rating}")) == found


@pytest.mark.parametrize(
    ("part", "volts", "diodes"),
    [
        ("tps61169", 39, ["NSR0240"]),
        ("cat4237", 45.7, ["CMSH1-100"]),
        ("cat4238", 48, ["CMSH1-100"]),
    ],
)
def test_the_parts_list_is_rated_for_open_leds(part, volts, diodes):
    rows = components(f"{part} --ma 20 --leds 3")
    assert (rows["diode"]["reverse_v"], rows["diode"]["candidates"]) == (volts, diodes)
    assert rows["cout"]["rating_v"] == 50


def test_the_parts_list_follows_the_chip():
    assert list(components("ap3019a --ma 20")) == ["rset", "inductor", "cin", "cout"]
    rows = components("tps61165 --ma 350 --vin 5")
    assert rows["ccomp"]["value_f"] == 220e-9
    assert "LQH43PN100MR0" not in rows["inductor"]["candidates"]  # it saturates at 0.84 A
    named = "check --part tps61165 --ma 350 --vin 5 --inductor-part LQH43PN100MR0"
    assert rules(result(named))["inductor-saturation"] == "error"


def test_filtered_pwm_lowers_the_current_and_plain_pwm_does_not():
    def point(flags):
        return boost(f"{flags} --vin 3.6 --leds 6")["points"][0]

    dimmed = point("tps61169 --rset 10.2 --level 25%")
    assert dimmed["vout_v"] == pytest.approx(6 * 3.3 + 0.051)
    assert dimmed["peak_ma"] == pytest.approx(point("tps61169 --rset 40.8")["peak_ma"], 0.01)
    assert point("cat4237 --ma 20 --level 25%")["peak_ma"] == point("cat4237 --ma 20")["peak_ma"]


@pytest.mark.parametrize(
    ("part", "good", "bad"),
    [
        ("tps61169", "5k", "4k9"),
        ("tps61165", "6k5", "5k"),
        ("ap3019a", "50", "2k1"),
        ("cat4238", "100", "90"),
    ],
)
def test_each_part_has_its_own_pwm_range(part, good, bad):
    line = f"dim --part {part} --ma 20 --duty 50 --pwm"
    assert rules(result(line, good)) == {}
    assert rules(result(line, bad)) == {"pwm-frequency": "warning"}


@pytest.mark.parametrize(
    ("part", "found"), [("tps61165", {}), ("cat4237", {"pwm-frequency": "warning"})]
)
def test_replay_judges_the_pwm(part, found, tmp_path):
    edges = "".join(f"{100 * n},1\n{100 * n + 25},0\n" for n in range(40))
    (tmp_path / "a.csv").write_text(f"time [us],PWM\n{edges}4000,1\n")
    document = result(f"replay --part {part} --ma 20", tmp_path / "a.csv")
    assert rules(document) == found
    assert document["replay"]["pwm"]["average_ma"] == pytest.approx(5)


def test_the_cat4237s_dimming_network():
    # Figure 26: dark from 93% of 2.5 V.
    line = "dim --part cat4237 --method dc --rset 15 --rfb 1k --rdim 6830 --vmax 2.5 --to 0%"
    answer = result(line)["dim"]
    assert (answer["network"]["max_ma"], answer["network"]["min_ma"]) == (
        pytest.approx(22.97, 1e-3),
        0,
    )
    assert answer["target"]["control_v"] / 2.5 == pytest.approx(0.93, abs=0.005)


def test_a_chosen_network_gives_its_ends_by_kirchhoffs_law():
    draw = random.Random(21)
    for part, held in zip(PARTS * 2, (0.204, 0.2, 0.2, 0.3, 0.3) * 2, strict=True):
        ma, vmax, rfb = draw.randint(10, 38), draw.choice((1.8, 3.3, 5)), draw.choice((470, 4700))
        line = f"dim --part {part} --ma {ma} --method dc --vmax {vmax} --low 4 --rfb {rfb}"
        document = result(line)
        design, network = document["design"], document["dim"]["network"]
        for volts, key, wanted in ((0, "max_ma", ma), (vmax, "min_ma", 4)):
            fed = (volts - held) / design["rdim"]
            led_ma = ((held - fed * rfb) / design["rset"] - fed) * 1e3
            assert network[key] == pytest.approx(led_ma, 1e-4)
            assert led_ma == pytest.approx(wanted, abs=ma * 0.03)


def test_the_error_in_the_fb_voltage_does_not_shrink_with_the_level():
    line = "--part ap3019a --ma 20 --method dc --vmax 3.3 --vmax-tol 0 --rset-tol 0"
    target = result(f"dim {line} --to 20%")["dim"]["target"]
    assert target["max_ma"] - target["led_ma"] == pytest.approx(20 * 0.06, 0.03)


def test_what_a_part_lacks_is_refused():
    assert "use shdn or dc" in refusal("dim --part ap3019a --ma 20 --method logic --low 5")
    assert "no use for this" in refusal("boost --part ap3019a --ma 20 --diode-vf 0.2")
    assert "no use for this" in refusal("dim --part cat32 --ma 15 --method dc --vmax 3 --rfb 1k")
    for command in ("program", "firmware"):
        assert "EasyScale" in refusal(f"{command} --part tps61165")


def test_fb_is_held_to_its_absolute_maximum():
    line = "check --part tps61165 --method dc --rset 10 --rfb 10k --rdim 10k --vmax 12"
    assert rules(result(line))["logic-absolute"] == "error"


def test_compare_goes_on_past_a_part_that_has_no_resistor_for_the_current():
    assert result("compare --ma 300 --leds 3 --vin 5")["compare"]["best"] == "tps61165"
    assert result("compare --ma 450 --leds 4 --vin 12")["compare"]["best"] == "tps61165"


def test_the_manuals_part_needs_no_tables(tmp_path):
    path = saved(tmp_path, "ex300")
    document = result("boost --ma 25 --leds 6 --part", path)
    assert (document["design"]["rset"], document["design"]["dcr"], rules(document)) == (10, 0.2, {})
    assert document["boost"]["open_led_v"] == 32
    assert "assumed" in run("parts", path).out
    assert (
        run(
            "report --ma 25 --method dc --vmax 3 --max-height 2 --part",
            path,
            "--out",
            tmp_path / "a.html",
        ).status
        == 0
    )


@pytest.mark.parametrize(("vin", "found"), [(12.7, None), (13.2, "warning"), (13.5, "error")])
def test_a_supply_over_the_leds_keeps_them_lit_in_shutdown(vin, found):
    # The LEDs take 12.8 V at least; with the sense resistor and the diode, 13.35 V.
    document = result(f"check --part tps61165 --ma 350 --leds 4 --vf 3.2..3.4 --vin 12..{vin}")
    assert [each["severity"] for each in document["findings"]] == ([found] if found else [])
    assert rules(document).get("linear-operation") == found


THRESHOLD = 'over_voltage = { min = "28 V", typ = "30 V", max = "32 V", source = "Table 2" }'


@pytest.mark.parametrize("line", ["", 'over_voltage = { min = "28 V", source = "Table 2" }'])
def test_without_a_highest_threshold_open_leds_reach_what_sw_stands(line, tmp_path):
    flags = f"{saved(tmp_path, 'ex300', THRESHOLD, line).as_posix()} --ma 15"
    assert boost(flags)["open_led_v"] == 34
    assert rules(result(f"check --part {flags} --cout-rating 30")) == {"open-led-rating": "warning"}


def test_a_chip_without_protection_says_so_until_it_has_a_clamp(tmp_path):
    flags = f"{saved(tmp_path, 'ex300', THRESHOLD, 'open_protection = false').as_posix()} --ma 15"
    assert "no protection" in run(f"check --part {flags}").out
    assert "no protection" in " ".join(boost(flags)["remarks"])
    assert "no protection" not in " ".join(boost(f"{flags} --zener 18")["remarks"])


@pytest.mark.parametrize("part", ["tps61165", "tps61169"])
@pytest.mark.parametrize(("duty", "ma"), [(25, None), (60, 12)])  # lows of 3.75 ms and 2 ms
def test_a_low_that_shuts_the_chip_down_gives_no_current(part, duty, ma, tmp_path):
    edges = "".join(f"{5000 * n},1\n{5000 * n + 50 * duty},0\n" for n in range(40))
    (tmp_path / "a.csv").write_text(f"time [us],PWM\n{edges}200000,1\n")
    flags = f"--part {part} --ma 20 --pwm 200"
    dim, replay = (
        result(f"dim {flags} --duty {duty}"),
        result(f"replay {flags}", tmp_path / "a.csv"),
    )
    for pwm in (dim["dim"]["pwm"], replay["replay"]["pwm"]):
        assert pwm.get("average_ma") == (ma and pytest.approx(ma))
    for document in (dim, replay, result(f"check {flags} --vin 5 --level {duty}%")):
        assert set(rules(document)) - {"pwm-frequency"} == (set() if ma else {"pwm-off-time"})


def test_a_short_pulse_or_a_tiny_duty_is_not_taken_on_trust():
    for line in ("dim --duty 10", "boost --level 10%"):
        remarks = result(f"{line} --part ap3019a --ma 20 --pwm 2k")[line.split()[0]]["remarks"]
        assert any("300 µs" in remark for remark in remarks)
    found = rules(result("dim --part tps61165 --ma 20 --pwm 10k --duty 0.01"))
    assert found == {"level-range": "warning"}


def test_montecarlo_draws_rfb_and_the_bias_current():
    line = "montecarlo --part cat4237 --rset 15 --leds 4 --method dc --vmax 3.3 --samples 20000"
    rows = result(f"{line} --rfb 1k --rdim 10k --level 20%")["montecarlo"]["inputs"]
    share = {row["input"]: row["variance_pct"] for row in rows}
    assert share["rfb"] == pytest.approx(share["rdim"], rel=0.1) and share["rfb"] > 1
    # 1 µA in 100 kΩ is 0.1 V, or 6.67 mA in 15 Ω; that is three sigma.
    drawn = result(f"{line} --rfb 100k --rdim 1M")["montecarlo"]
    assert drawn["sigma_ma"] == pytest.approx(6.67 / 3, rel=0.05)


def test_the_wson_has_its_own_thermal_resistance():
    flags = "--ma 350 --leds 8 --vf 3.2 --vin 14 --ambient 85 --inductor 22u"
    rise = {
        code: boost(f"{code} {flags}")["points"][0]["junction_c"] - 85
        for code in ("tps61165", "TPS61165DBVR", "TPS61165DRVR", "TPS61165DRVR --theta-ja 210.1")
    }
    plain, sot, wson, own = rise.values()
    assert plain == sot == own == pytest.approx(wson * 210.1 / 80.7, rel=1e-4)
    found = ledcalc.evaluate("TPS61165DRVR", ma=350, leds=8, vf=3.2, vin=14, inductor="22u")
    assert found["junction_c"] - 25 == pytest.approx(wson, rel=0.02)
    assert "--theta-ja 80.7" in result(f"check --part tps61165 {flags}")["findings"][0]["message"]
    for choice in ("TPS61165DRVR", "tps61165 --package WSON-6", "tps61165 --max-height 1"):
        design = run(f"report --part {choice} {flags} --toml").out
        again = run("report --from - --toml", stdin=design)
        assert "junction-max" not in rules(again.toml) and "TPS61165DRVR" in again.out
    hotter = result("report --from - --package SOT-23-6", stdin=design)
    assert rules(hotter)["junction-max"] == "error"


def test_the_report_has_no_margin_to_an_assumed_rating():
    def has_margin(part):
        rows = result(f"report --part {part} --ma 20")["report"]["margins"]
        return any(row["rule"] == "led-current-rating" for row in rows)

    assert has_margin("cat32") and not has_margin("ap3019a")


@pytest.mark.parametrize(
    ("cout", "found"), [("10.1u", {}), ("47u", {"capacitor-value": "warning"})]
)
def test_an_output_capacitor_can_be_too_large(cout, found):
    assert rules(result(f"check --part tps61169 --ma 20 --leds 4 --cout {cout}")) == found


def test_a_worst_case_with_no_operating_point_has_no_figures():
    worst = boost("tps61165 --ma 110 --leds 8 --vf 3.225 --vin 3 --inductor 22u")["worst"]
    assert worst["nominal_peak_ma"] > 1000 and not {"peak_ma", "duty", "junction_c"} & set(worst)
