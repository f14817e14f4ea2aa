import pytest
from support import PARTS, refusal, result, rules, run

LIPO = [3306, 3687, 3741, 3775, 3793, 3821, 3884, 3945, 4008, 4086, 4177]


def discharge(flags, *more):
    return result(f"battery --part {flags}", *more)["battery"]


def hours(answer):
    return {row["mode"]: row["hours"] for row in answer["modes"]}


def test_pure_1x_against_a_hand_integral():
    answer = discharge("cat3647 --ma 20 --vf 2.8 --cell lipo --capacity 610 --esr 0.5")
    mean_volts = (sum(LIPO) - (LIPO[0] + LIPO[-1]) / 2) / 10_000
    assert (hours(answer), answer["end"]) == ({"1x": 10}, "empty")
    assert answer["cell_mwh"] == pytest.approx(610 * mean_volts, rel=1e-5)
    by_hand = 100 * 2.8 * 60 / ((mean_volts - 0.061 * 0.5) * 61)
    assert answer["efficiency_pct"] == pytest.approx(by_hand, rel=1e-5)


def test_the_mode_changes_where_the_loaded_cell_crosses_the_threshold():
    left = 0.1 * (3.478 + 0.061 - 3.306) / (3.687 - 3.306)
    assert hours(discharge("cat3647 --ma 20 --esr 1")) == pytest.approx(
        {"1x": 1000 * (1 - left) / 61, "1.33x": 1000 * left / 81.7}, rel=1e-5
    )


def test_the_cutoff_is_of_the_loaded_pack():
    answer = discharge("cat3647 --ma 20 --vf 2 --cell nimh --cells 3 --esr 0.1 --cutoff 3.5637")
    assert (answer["end"], answer["used_pct"]) == ("cutoff", pytest.approx(90))  # 3 × 1.194 V


@pytest.mark.parametrize("part", PARTS)
@pytest.mark.parametrize("level", ["100%", "25%"])
def test_energy_balances(part, level):
    answer = discharge(f"{part} --ma 16 --cell 18650 --esr 0.4 --level {level}")
    spent = answer["led_mwh"] + answer["driver_loss_mwh"] + answer["esr_loss_mwh"]
    assert spent == pytest.approx(answer["cell_mwh"], rel=1e-5)
    assert sum(hours(answer).values()) == pytest.approx(answer["runtime_h"], rel=1e-5)
    leds = {"cat3604v": 4, "cat3636": 6, "cat32": 4, "lt1932": 4}.get(part, 3)
    share = 1 if level == "100%" else 8 / 31 if part == "cat3647" else 0.25
    assert answer["led_mwh"] == pytest.approx(
        leds * 3.3 * 16 * share * answer["runtime_h"], rel=1e-4
    )


@pytest.mark.parametrize(("recovers_to", "back_in_1x"), [(3.8, 0), (4.0, 0.5 * (4 - 3.878) / 0.6)])
def test_hysteresis_on_a_curve_that_recovers(tmp_path, recovers_to, back_in_1x):
    (tmp_path / "c.csv").write_text(f"soc,volts\n100,4.2\n50,3.4\n0,{recovers_to}\n")
    answer = discharge("cat3647 --ma 20 --cell", tmp_path / "c.csv")
    share = 0.5 * (4.2 - 3.478) / 0.8 + back_in_1x
    assert hours(answer)["1x"] == pytest.approx(1000 * share / 61, rel=1e-5)


def test_the_run_ends_where_regulation_does():
    document = result("battery --part cat3647 --ma 30 --vf 4.3 --cell 18650")
    assert document["battery"]["end_v"] == pytest.approx((4.43 + 0.9) / 2)
    assert rules(document) == {"battery-regulation": "warning"}


@pytest.mark.parametrize(
    ("cell", "rule"), [("nimh", "battery-start"), ("2xlipo", "supply-absolute")]
)
def test_a_battery_that_does_not_suit(cell, rule):
    assert rules(result(f"battery --part cat3647 --ma 20 --cell {cell}"))[rule] == "error"


@pytest.mark.parametrize(
    "text",
    [
        "soc_pct,voltage_v\n0,3.0\n50,3.8\n100,4.2\n",
        "Capacity,Voltage\nAh,V\n0,4.2\n0.5,3.8\n1,3.0\n",
        "0,3.0\n50,3.8\n100,4.2\n",
        "My cell\n\nOCV (mV);SoC\r\n4200;1\r\n3800;0,5\r\n3000;0\r\n",
        "DoD %\tVoltage\n0%\t4,2 V\n50%\t3,8 V\n100%\t3,0 V\n",
        'time,"Capacity (mAh)",Volts\n0,0,4.2\n7,500,3.8\n9,1000,3.0\n',
    ],
)
def test_forms_of_a_curve(tmp_path, text):
    (tmp_path / "c.csv").write_text(text)
    answer = discharge("cat3647 --ma 20 --vf 2 --cell", tmp_path / "c.csv")
    assert answer["cell_mwh"] == pytest.approx(500 * 4.0 + 500 * 3.4)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("hours,volts\n0,4.2\n5,3\n", "no columns of charge"),
        ("0,4.2\n5,3\n", "no full charge"),
        ("soc,v\n100,4.2\n", "two rows"),
        ("soc,v\n100,4.2\n50,x\n", "c.csv:3: 'x' is not a value"),
        ("soc,v\n100,4.2\n50,4\n50,3\n", "repeats"),
        ("soc,v\n2000,4.2\n0,3\n", "say so in the header"),
    ],
)
def test_a_bad_curve(tmp_path, text, says):
    (tmp_path / "c.csv").write_text(text)
    assert says in refusal("battery --part cat3647 --ma 20 --cell", tmp_path / "c.csv")


def test_a_run_that_ends_at_the_current_limit_still_warns_of_it():
    line = "battery --part cat32 --ma 40 --strings 2 --cell 18650 --esr 0.2 --inductor 4.7u"
    assert rules(result(f"{line} --ballast 10")) == {
        "peak-current": "warning",
        "battery-regulation": "warning",
    }


def test_an_enable_pin_held_low_draws_only_the_shutdown_current():
    assert result("battery --part cat3604v --ma 20 --level 0%")["battery"]["runtime_h"] == 1e6


def test_the_run_time_says_which_end_of_a_range_it_is_for():
    line = "battery --part cat3647 --ma 20 --led-type white --vf 3.3..3.7 --ambient=-20..60"
    assert "middle of vf and the top of ambient" in result(line)["battery"]["remarks"][0]


def test_a_dropout_at_the_cutoff_names_that_option():
    line = "battery --part cat3604v --ma 25 --led-type white --vf 3.4..3.9 --ambient=-40..60"
    (error,) = result(f"{line} --cell 18650")["findings"]
    assert error["rule"] == "dropout" and "--cutoff" in error["message"]
    assert rules(result(f"{line} --cell 18650 --cutoff 2.8")) == {}


@pytest.mark.parametrize("command", ["battery --part lt1932", "compare --only lt1932"])
def test_only_a_given_cutoff_extends_the_supply_below_the_curve(command):
    line = f"{command} --ma 20 --leds 7 --vf 3.6 --cell lipo"
    assert result(line)["design"]["vin"] == [3.306, 4.177]
    handed = run(f"{line} --cutoff 2.75 --toml")
    assert handed.toml["design"]["vin"] == [2.75, 4.177]
    assert rules(result("check -", stdin=handed.out)) == rules(handed.toml)


def test_a_fault_below_the_curve_is_found_and_leaves_the_run_time_alone():
    line = "battery --part lt1932 --ma 20 --leds 8 --cell lipo"
    handed = run(f"{line} --cutoff 2.75 --toml")
    assert handed.toml["battery"]["runtime_h"] == result(line)["battery"]["runtime_h"]
    # 1 - 2.75 V / 26.9 V is 89.8% before any loss, against a limit of 90%.
    assert rules(handed.toml)["duty-max"] == "error"
    assert rules(result("check -", stdin=handed.out)) == rules(handed.toml)


def test_a_given_cutoff_is_handed_on_although_regulation_ends_sooner():
    handed = run("battery --part cat4004a --ma 20 --cell 18650 --cutoff 2.75 --toml")
    assert rules(handed.toml) == {"battery-regulation": "warning"}
    assert rules(result("check -", stdin=handed.out)) == {"dropout": "error"}


@pytest.mark.parametrize("command", ["battery --part cat32", "compare --only cat32"])
def test_the_headline_says_that_the_capacity_is_a_default(command):
    line = f"{command} --ma 10 --cell 2xAA"
    assert "1000 mAh (assumed by default)" in run(line, columns=120).out.splitlines()[0]
    assert "by default" not in run(f"{line} --capacity 1000").out
