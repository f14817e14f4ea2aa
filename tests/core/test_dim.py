import pytest
from support import refusal, result, rules

CAT3647_TABLE_7 = (
    "100 97 94 90 87 84 81 77 74 71 68 65 61 58 55 52 48 45 42 39 35 32 29 26 23 19 16 13 10 6 3 0"
)
SET3643_GAINS = [132, 66, 33, 16.5, 8.25, 4.125]


def test_cat3647_levels():
    levels = result("dim --part cat3647")["dim"]["levels"]
    assert [round(row["percent"]) for row in levels] == [int(n) for n in CAT3647_TABLE_7.split()]
    assert [row["pulses"] for row in levels] == list(range(32))
    assert "led_ma" not in levels[0]


def test_set3643_levels():
    levels = result("dim --part set3643 --rset 4k")["dim"]["levels"]
    assert [row["led_ma"] for row in levels] == pytest.approx([g * 0.6 / 4 for g in SET3643_GAINS])


@pytest.mark.parametrize(
    ("line", "pulses", "send"),
    [
        ("cat3647 --to 100% --at 31", 0, 1),  # Table 7's last row
        ("set3643 --to 100% --at 5", 0, 1),
        ("cat3647 --to 0%", 31, 31),
        ("cat3647 --ma 20 --to 5mA --at 30", 23, 25),
        ("cat3647 --to 50%", 16, 16),  # a tie goes to the dimmer
        ("set3643 --to 25% --at 8", 2, 0),
    ],
)
def test_pulses_to_a_target_wrap(line, pulses, send):
    target = result(f"dim --part {line}")["dim"]["target"]
    assert (target["pulses"], target["send_pulses"]) == (pulses, send)


@pytest.mark.parametrize("line", ["set3643 --to 0%", "cat3647 --to 1%"])
def test_a_level_out_of_reach_warns(line):
    assert rules(result(f"dim --part {line}")) == {"level-range": "warning"}


@pytest.mark.parametrize(
    ("hertz", "low", "high"), [(200, 0, 84), (600, 0, 52), (1000, 60, 100), (10000, 0, 100)]
)
def test_the_duty_range_keeps_the_off_time(hertz, low, high):
    pwm = result(f"dim --part cat3604v --pwm {hertz}")["dim"]["pwm"]
    assert (pwm["min_duty_pct"], pwm["max_duty_pct"]) == (low, high)


@pytest.mark.parametrize(
    ("flags", "average", "found"),
    [
        ("--pwm 10k --duty 30", 6, []),
        ("--pwm 200 --duty 50 --vin 4", 20 * (2500 - 40) / 5000, []),
        ("--pwm 200 --duty 50 --vin 3..4", 20 * (2500 - 400) / 5000, []),
        ("--pwm 200 --to 5mA", 5, []),
        ("--pwm 200 --duty 83", 16.6, []),  # 850 µs off: it stays powered
        ("--pwm 200 --duty 90", 18, ["pwm-off-time"]),
        ("--pwm 1k --duty 50", 10, ["pwm-off-time"]),
        ("--pwm 800 --duty 50", 10, ["pwm-frequency"]),
        ("--pwm 200 --duty 5", 0, ["pwm-on-time"]),
    ],
)
def test_pwm_average(flags, average, found):
    document = result(f"dim --part cat3604v --ma 20 {flags}")
    assert document["dim"]["pwm"]["average_ma"] == pytest.approx(average)
    assert list(rules(document)) == found


def network(flags):
    return result(f"dim --part cat32 --ma 15 --method {flags}")["dim"]


def test_shutdown_pwm():
    assert network("shdn --duty 40 --pwm 10k")["pwm"]["average_ma"] == pytest.approx(6)
    assert rules(result("dim --part cat32 --pwm 200")) == {"pwm-frequency": "warning"}


def test_rset_pwm_loads_the_pin_and_dims_with_duty():
    answer = network("rset-pwm --vmax 3.3 --duty 25")
    top = 22.5 / 1.5 + 22.5 / 31.6
    assert answer["network"]["r_pwm_ideal_ohm"] == pytest.approx(1500 * 21)
    assert answer["network"]["r_pwm_ohm"] == 31600
    assert (answer["network"]["max_ma"], answer["network"]["min_ma"]) == pytest.approx(
        (top, 0), 1e-5
    )
    assert answer["pwm"]["average_ma"] == pytest.approx(top * 0.75, rel=1e-5)


def test_dc_dimming():
    answer = network("dc --vmax 2.5 --low 5 --to 10mA")
    assert answer["network"]["r_adj_ideal_ohm"] == pytest.approx(225 * 2.4 / 0.010)
    assert answer["network"]["r_adj_ohm"] == 53600
    assert answer["network"]["min_ma"] == pytest.approx(15 - 225 * 2.4 / 53.6, rel=1e-5)
    assert answer["target"]["control_v"] == pytest.approx(0.1 + 5 * 53.6 / 225, rel=1e-5)


def test_logic_dimming_uses_225():
    answer = network("logic --low 5")["network"]
    assert (answer["r_min_ideal_ohm"], answer["r_incr_ideal_ohm"]) == (4500, 2250)
    assert (answer["r_min_ohm"], answer["r_incr_ohm"]) == (4530, 2260)
    assert answer["max_ma"] == pytest.approx(22.5 / 4.53 + 22.5 / 2.26, rel=1e-5)


def test_a_network_is_judged_by_the_current_that_it_really_gives():
    line = "dim --part cat32 --ma 20 --method rset-pwm"
    assert rules(result(f"{line} --vmax 1.8 --ma-tol 10")) == {"led-current-max": "warning"}
    assert rules(result(f"{line} --vmax 0.5 --logic 5"))["logic-absolute"] == "error"


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("cat3647 --pwm 1k", "no use for this"),
        ("cat3647 --ma 20 --to 25mA", "above the full scale"),
        ("cat3647 --to 5mA", "add --ma"),
        ("cat3604v --duty 50", "add --pwm"),
        ("cat32 --ma 15 --method dc", "--vmax"),
        ("cat32 --ma 15 --method logic --low 20", "not below"),
        ("cat32 --ma 15 --method rset-pwm --vmax 0.12", "cannot dim"),
    ],
)
def test_refusals(line, says):
    assert says in refusal(f"dim --part {line}")


@pytest.mark.parametrize(("target", "average"), [(50, 55.1), (40, 35)])
def test_a_level_in_the_gap_at_power_down_takes_the_nearer_side_and_warns(target, average):
    # At 500 Hz, 55% duty is off for 0.9 ms, and waking costs 400 µs, which is 20 points.
    document = result(f"dim --part cat3604v --ma 20 --pwm 500 --to {target}%")
    assert document["dim"]["pwm"]["average_pct"] == pytest.approx(average)
    assert rules(document) == {"level-range": "warning"}


def test_a_slower_wake_at_the_top_of_vf_is_told():
    line = "dim --part cat3604v --ma 20 --pwm 200 --duty 10 --vin 3.55..4.2 --vf 3.0..3.6"
    assert "only 2% of the time" in result(line)["findings"][0]["message"]


@pytest.mark.parametrize(
    ("flags", "rule"),
    [
        ("--method rset-pwm --vmax 1.8", "current-target"),  # 15 mA × (1 + 1.5/16.5)
        ("--method rset-pwm --vmax 1.8 --rset 1k65", None),
        ("--method rset-pwm --vmax 1.8 --ma-tol 10 --ma-min 13", None),  # RSET alone is 12.4 mA
        ("--method rset-pwm --vmax 3.3 --logic 1.8", "logic-low"),
        ("--method dc --vmax 3.3 --low 5 --to 1mA", "level-range"),
        ("--method logic --low 1", "total-current-min"),
        ("--pwm 40k --duty 0.5", "pwm-on-time"),
        ("--pwm 40k --duty 5", None),  # the datasheet's 20:1
        ("--method rset-pwm --vmax 3.3 --pwm 40k --duty 99.5", "pwm-on-time"),
    ],
)
def test_a_network_is_judged_by_what_it_really_gives(flags, rule):
    assert rules(result(f"dim --part cat32 --ma 15 {flags}")) == ({rule: "warning"} if rule else {})
