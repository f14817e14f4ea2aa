"""The CAT32's dimming network as part of the design. The pin gives 22.5 V / R."""

import pytest
from support import refusal, result, rules, run


def dim(flags, ma=15):
    return result(f"dim --part cat32 --ma {ma} --method {flags}")


def piped(first, second):
    return result(f"{second} --from -", stdin=run(f"{first} --toml").out)


def test_shutdown_pwm():
    assert dim("shdn --duty 40 --pwm 10k")["dim"]["pwm"]["average_ma"] == pytest.approx(6)
    assert rules(result("dim --part cat32 --pwm 200")) == {"pwm-frequency": "warning"}


def test_rset_pwm_counts_its_own_load_and_dims_with_duty():
    # RPWM is 21 × RSET, so RSET is 1.5 kΩ × 22/21 = 1571 Ω, and RPWM 33.0 kΩ.
    document = dim("rset-pwm --vmax 3.3 --duty 25")
    network, top = document["dim"]["network"], 22.5 / 1.58 + 22.5 / 32.4
    assert (network["rset_ohm"], network["r_pwm_ohm"]) == (1580, 32400)
    assert network["r_pwm_ideal_ohm"] == pytest.approx(1580 * 21)
    assert (network["max_ma"], network["min_ma"]) == pytest.approx((top, 0), 1e-5)
    assert document["dim"]["pwm"]["average_ma"] == pytest.approx(top * 0.75, rel=1e-5)
    keys = {"rset": 1580, "method": "rset-pwm", "rdim": 32400, "vmax": 3.3}
    assert document["design"] == {"part": "cat32", "ma": 15, "level": "75%"} | keys


def test_dc_dimming():
    # RADJ is 225 × 2.5 V / 10 mA = 56.25 kΩ. It adds 0.4 mA, which leaves 14.6 mA for RSET.
    answer = dim("dc --vmax 2.5 --low 5 --to 10mA")["dim"]
    network, alone = answer["network"], 22.5 / 1.54
    assert (network["rset_ohm"], network["r_adj_ohm"]) == (1540, 56200)
    assert network["r_adj_ideal_ohm"] == pytest.approx(225 * 2.4 / 0.010)
    assert network["min_ma"] == pytest.approx(alone - 225 * 2.4 / 56.2, rel=1e-5)
    volts = 0.1 + (alone - 10) * 56.2 / 225
    assert answer["target"]["control_v"] == pytest.approx(volts, rel=1e-5)


def test_logic_dimming_uses_225():
    network = dim("logic --low 5")["dim"]["network"]
    assert (network["r_min_ideal_ohm"], network["r_incr_ideal_ohm"]) == (4500, 2250)
    assert (network["r_min_ohm"], network["r_incr_ohm"]) == (4530, 2260)
    assert network["max_ma"] == pytest.approx(22.5 / 4.53 + 22.5 / 2.26, rel=1e-5)


def test_logic_dimming_replaces_an_rset_that_was_sized_for_full_scale():
    design = piped("rset --part cat32 --ma 15", "dim --method logic --low 5")["design"]
    assert (design["rset"], design["rdim"]) == (4530, 2260)


def test_the_dim_end_has_its_own_band():
    line = "dim --part cat32 --method dc --vmax 3.3 --rset 1160 --rdim 41.4k --low 2"
    network = result(line)["dim"]["network"]
    low = 22.5 / (1.16 * 1.01) - 225 * (3.3 * 1.03 - 0.1) / (41.4 * 0.99)
    high = 22.5 / (1.16 * 0.99) - 225 * (3.3 * 0.97 - 0.1) / (41.4 * 1.01)
    assert (round(network["min_ma"], 1), round(low, 1), round(high, 1)) == (2.0, 1.1, 2.9)
    outside = network["low_network_min_ma"], network["low_network_max_ma"]
    assert outside == pytest.approx((low, high), rel=1e-5)
    assert network["low_min_ma"] == pytest.approx(low * 12.5 / 15, rel=1e-5)  # Table 4
    tight = result(f"{line} --vmax-tol 0 --rset-tol 0")["dim"]["network"]
    assert tight["low_network_min_ma"] == tight["low_network_max_ma"] == tight["min_ma"]


def test_check_sees_the_current_that_the_network_adds():
    line = "dim --part cat32 --ma 20 --rset 1k13 --method rset-pwm --vmax 1.8 --ma-max 24"
    assert result(line)["dim"]["network"]["full_max_ma"] == pytest.approx(25.9, abs=0.1)
    assert (
        rules(result(line))["current-max"] == rules(piped(line, "check"))["current-max"] == "error"
    )


def test_what_dim_chooses_passes_check():
    line = "dim --part cat32 --ma 20 --method rset-pwm --vmax 1.8 --ma-max 24"
    document = piped(line, "check --strict")
    assert (document["design"]["rset"], rules(document)) == (1240, {})


@pytest.mark.parametrize(
    ("flags", "found"),
    [
        ("dc --vmax 3.3 --low 2", "total-current-min"),
        ("logic --low 2", "total-current-min"),
        ("dc --vmax 3.3 --low 5", None),
        ("logic --low 5", None),
        ("rset-pwm --vmax 3.3 --to 1%", None),
        ("shdn --to 1%", None),
        ("rset-pwm --vmax 1.8", None),
        ("rset-pwm --vmax 1.8 --rset 1k5", "current-target"),  # 15 mA × (1 + 1.5/16.5)
        ("rset-pwm --vmax 3.3 --logic 1.8", "logic-low"),
        ("rset-pwm --vmax 3.3 --rset 1k54 --rdim 100k", "level-range"),  # it never goes dark
        ("dc --vmax 3.3 --low 5 --to 1mA", "level-range"),
        ("logic --low 5 --to 10mA", "level-range"),
        ("shdn --pwm 40k --duty 0.5", "pwm-on-time"),
        ("shdn --pwm 40k --duty 5", None),  # the datasheet's 20:1
        ("rset-pwm --vmax 3.3 --pwm 40k --duty 99.5", "pwm-on-time"),
    ],
)
def test_warnings(flags, found):
    assert rules(dim(flags)) == ({found: "warning"} if found else {})


def test_a_logic_level_over_vmax_can_destroy_the_pin():
    line = "--part cat32 --ma 20 --method rset-pwm --vmax 0.5 --logic 5"
    for command in ("dim", "check"):
        assert rules(result(f"{command} {line}"))["logic-absolute"] == "error"


def test_a_level_is_the_methods_own():
    def point(flags):
        line = f"boost --part cat32 --vin 3.6 --inductor 6u8 {flags}"
        return result(line)["boost"]["points"][0]

    network = "--rset 1500 --rdim 45k --level 5mA"  # 15.5 mA at full scale
    assert point(f"{network} --method dc --vmax 3.3") == pytest.approx(point("--rset 4500"))
    assert point("--rset 4500 --rdim 2250 --method logic --level 5mA") == point("--rset 4500")
    # Under PWM on RSET the chip stays on, and its 0.5 mA flows all the time.
    on_rset = point("--rset 1550 --rdim 46k5 --method rset-pwm --vmax 5 --level 10%")
    on_shdn = point("--rset 1500 --level 10%")
    assert on_rset["peak_ma"] == on_shdn["peak_ma"]
    assert on_rset["input_ma"] - on_shdn["input_ma"] == pytest.approx(0.45, abs=1e-3)


def test_a_dark_level_has_no_input_but_the_quiescent_current():
    line = "boost --part cat32 --ma 15 --method dc --vmax 3.3 --level 0% --vin 3.6"
    assert result(line)["boost"]["points"][0]["input_ma"] == pytest.approx(0.5, abs=0.01)


def test_new_flags_size_a_files_network_again():
    first = "dim --part cat32 --ma 15 --method logic --low 5"
    again = piped(first, "dim --method rset-pwm --vmax 3.3")
    assert again["design"] == dim("rset-pwm --vmax 3.3")["design"]
    # Any other command keeps the resistors, so that it can show what another rail does to them.
    first = "dim --part cat32 --ma 15 --method dc --vmax 3.3 --low 5"
    assert rules(piped(first, "check --vmax 2.5")) == {"level-range": "warning"}


def test_monte_carlo_draws_the_dim_end_within_its_band():
    line = "--part cat32 --ma 20 --method dc --vmax 3.3 --low 2 --level 3mA"
    target, drawn = (
        result(f"dim {line}")["dim"]["target"],
        result(f"montecarlo {line}")["montecarlo"],
    )
    assert (drawn["band_min_ma"], drawn["band_max_ma"]) == (target["min_ma"], target["max_ma"])
    assert target["min_ma"] < drawn["min_ma"] < 2.4 < 3.6 < drawn["max_ma"] < target["max_ma"]


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("dim --part cat32 --ma 15 --method dc", "--vmax"),
        ("check --part cat32 --ma 15 --method dc", "--vmax"),
        ("dim --part cat32 --ma 15 --method logic --low 20", "not below"),
        ("dim --part cat32 --ma 15 --method logic", "--low"),
        ("dim --part cat32 --ma 15 --method rset-pwm --vmax 0.12", "cannot dim"),
        ("check --part cat32 --ma 15 --rdim 10k", "method shdn has no use"),
        ("check --part cat32 --ma 15 --method dc --vmax 3 --rdim 1k", "more current than ma"),
        ("dim --part cat3647 --method dc", "no use for this"),
        ("sweep --part cat32 --ma 15 --axis vmax=2..3:2", "no use for vmax"),
    ],
)
def test_refusals(line, says):
    assert says in refusal(line)


def test_a_coarse_series_is_named_when_low_is_already_high_enough():
    document = result("dim --part cat32 --ma 15 --method logic --low 5 --series E12 --rset-tol 1")
    (warning,) = [found for found in document["findings"] if found["rule"] == "total-current-min"]
    assert "finer series" in warning["message"]
