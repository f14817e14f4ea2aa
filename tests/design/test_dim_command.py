import pytest
from support import refusal, result, rules, run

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


@pytest.mark.parametrize("line", ["set3643 --to 0%", "set3643 --to 70%", "cat3647 --to 1%"])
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
        ("--pwm 200 --duty 50 --vin 3..3.3", 20 * (2500 - 400) / 5000, []),
        ("--pwm 200 --to 5mA --vin 3", 5, []),
        ("--pwm 200 --duty 83", 16.6, []),  # 850 µs off: it stays powered
        ("--pwm 200 --duty 90", 18, ["pwm-off-time"]),
        ("--pwm 1k --duty 50", 10, ["pwm-off-time"]),
        ("--pwm 800 --duty 50", 10, ["pwm-frequency"]),
        ("--pwm 200 --duty 5 --vin 3", 0, ["pwm-on-time"]),
    ],
)
def test_pwm_average(flags, average, found):
    document = result(f"dim --part cat3604v --ma 20 {flags}")
    assert document["dim"]["pwm"]["average_ma"] == pytest.approx(average)
    assert list(rules(document)) == found


@pytest.mark.parametrize(
    ("line", "says"),
    [
        ("cat3647 --pwm 1k", "no use for this"),
        ("cat3647 --ma 20 --to 25mA", "above the full scale"),
        ("cat3647 --to 5mA", "add --ma"),
        ("cat3604v --duty 50", "add --pwm"),
    ],
)
def test_refusals(line, says):
    assert says in refusal(f"dim --part {line}")


@pytest.mark.parametrize(("target", "average"), [(50, 55.1), (40, 35)])
def test_a_level_in_the_gap_at_power_down_takes_the_nearer_side_and_warns(target, average):
    # At 500 Hz, 55% duty is off for 0.9 ms, and waking costs 400 µs, which is 20 points.
    document = result(f"dim --part cat3604v --ma 20 --pwm 500 --vin 3 --to {target}%")
    assert document["dim"]["pwm"]["average_pct"] == pytest.approx(average)
    assert rules(document) == {"level-range": "warning"}


@pytest.mark.parametrize(
    ("flags", "low", "high"),
    [
        # 25% of 2 ms, less 400 µs or 40 µs to wake.
        ("--pwm 500 --to 5%", 20 * 100 / 2000, 20 * 460 / 2000),
        # Only the top of vf needs a pump mode.
        ("--pwm 200 --duty 10 --vin 3.55..4.2 --vf 3.0..3.6", 20 * 100 / 5000, 20 * 460 / 5000),
    ],
)
def test_a_brightness_that_depends_on_the_mode_is_given_as_a_range(flags, low, high):
    document = result(f"dim --part cat3604v --ma 20 {flags}")
    pwm = document["dim"]["pwm"]
    assert (pwm["min_average_ma"], pwm["max_average_ma"]) == pytest.approx((low, high))
    assert rules(document) == {"pwm-brightness-jump": "warning"}
    assert f"{low:g} to {high:g} mA" in run(f"dim --part cat3604v --ma 20 {flags}").out
