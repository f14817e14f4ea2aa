"""One chooser for RSET. A pump's band is ×0.92401 to ×1.08061 with a 1% resistor."""

import random

import eseries
import pytest
from designs import RSET_VOLTS
from support import refusal, result, rules, run

LOW, HIGH = 0.58 / 0.6 * 0.98 * 0.985 / 1.01, 0.62 / 0.6 * 1.02 * 1.015 / 0.99
E96 = list(eseries.erange(eseries.E96, 1e3, 1e5))


def chosen(line):
    return result(line)["design"]["rset"]


def test_a_neighbour_that_keeps_a_limit_wins():
    line = "rset --part cat3604v --ma 20"
    assert (chosen(line), chosen(f"{line} --ma-max 21.7")) == (3920, 4020)
    assert run(f"{line} --ma-max 21.7 --strict").status == 0


def test_the_nearest_stays_if_no_neighbour_helps():
    line = "rset --part cat3604v --ma 20 --ma-max 21.7"
    assert chosen(f"{line} --ma-tol 1.2") == 3920  # 4.02 kΩ is 1.5% off
    assert chosen(f"{line} --ma-min 18.5") == 3920  # 4.02 kΩ would break this instead
    assert chosen("rset --part cat3647 --ma 20 --ma-min 19 --ma-max 21") == 3740  # none fits
    assert chosen(f"{line} --ignore current-max") == 3920
    assert chosen(f"{line} --round nearest") == 3920


@pytest.mark.parametrize("flags", ["--ma 15", "--ma 15 --ma-max 17.5", "--ma 12 --series E24"])
def test_every_command_chooses_alike(flags):
    line = f"--part cat32 {flags}"
    rows = result(f"compare {flags} --leds 4")["compare"]["parts"]
    (compared,) = (row["rset_ohm"] for row in rows if row["part"] == "cat32")
    assert {chosen(f"{c} {line}") for c in ("rset", "boost", "montecarlo")} == {compared}


def test_monte_carlo_draws_a_resistor_that_can_be_bought():
    line = "montecarlo --part cat3647 --ma 20 --series E24 --rset-tol 1 --ma-min 19 --ma-max 21"
    document = result(line)
    assert document["design"]["rset"] == 3900
    assert document["montecarlo"]["yield_pct"] == pytest.approx(71.5, abs=0.5)


@pytest.mark.parametrize("command", ["pump", "dim", "check", "battery", "sweep --axis vf=3..3.2:2"])
def test_the_others_take_ma_exactly_and_say_so(command):
    line = f"{command} --part cat3647 --ma 20"
    assert "rset" not in result(line)["design"]
    assert "evaluated exactly" in run(line, columns=200).out
    assert "evaluated exactly" not in run(f"{line} --rset 3k74", columns=200).out


@pytest.mark.parametrize("seed", range(12))
def test_sizing_to_a_limit(seed):
    draw = random.Random(seed)
    part = draw.choice(["cat3647", "cat3604v", "set3643"])
    low = round(draw.uniform(3, 18), 2)
    high = round(low * draw.uniform(1.2, 1.35), 2)
    ma = {ohms: RSET_VOLTS[part] / ohms * 1e3 for ohms in E96}
    line = f"rset --part {part}"
    assert chosen(f"{line} --ma-max {high}") == min(r for r in ma if ma[r] * HIGH <= high)
    assert chosen(f"{line} --ma-min {low}") == max(r for r in ma if ma[r] * LOW >= low)
    centred = max(ma, key=lambda r: min(ma[r] * LOW / low, high / (ma[r] * HIGH)))
    document = result(f"{line} --ma-min {low} --ma-max {high}")
    assert (document["design"]["rset"], rules(document)) == (centred, {})


def test_a_pair_stays_inside_the_limit_too():
    answer = result("rset --part cat3647 --ma-max 20 --series E12 --rset-tol 1 --pair")["rset"]
    assert 19.8 < answer["max_ma"] <= 20


def test_limits_that_no_resistor_fits_give_the_width_of_the_band():
    outcome = run("rset --part cat3647 --ma-min 19 --ma-max 21", columns=200)
    assert outcome.status == 1
    assert f"{(HIGH / LOW - 1) * 100:.0f}% wide" in " ".join(outcome.out.split())


def test_only_a_command_that_chooses_can_size_to_a_limit():
    assert "no current is given" in refusal("pump --part cat3647 --ma-max 20")
    assert rules(result("check --part cat3647 --ma-max 20")) == {"current-unchecked": "error"}


@pytest.mark.parametrize(
    ("design", "warned"),
    [
        ("cat32 --rset 4k53", False),  # the datasheets' own resistors
        ("cat3647 --rset 2k49", False),
        ("cat3604v --rset 3k16", False),
        ("cat32 --ma 4.94", True),
        ("cat3647 --ma 30.31", True),
    ],
)
def test_a_recommended_current_allows_one_percent(design, warned):
    assert bool(rules(result(f"check --part {design}"))) == warned


@pytest.mark.parametrize("limit", [18, 20])
def test_a_network_that_is_sized_to_a_limit_keeps_its_dim_end(limit):
    document = result(f"dim --part cat32 --ma-max {limit} --method dc --vmax 3.3 --low 5")
    assert rules(document) == {}
    assert limit * 0.93 < document["dim"]["network"]["full_max_ma"] <= limit


def test_a_limit_out_of_reach_gives_the_most_that_the_part_allows():
    # 75 V / 2.49 kΩ is 30.1 mA, and the next lower resistor passes the 30.6 mA rating.
    assert result("rset --part cat3647 --ma-max 50")["rset"]["chosen_ohm"] == 2490


def test_a_dim_end_that_was_not_asked_for_can_be_accepted():
    # 225 × (0.1 V / 1.15 kΩ - 3.2 V / 56.2 kΩ) is 6.75 mA.
    line = "check --part cat32 --rset 1k15 --rdim 56k2 --method dc --vmax 3.3"
    assert "give --low 6.75." in result(line)["findings"][0]["message"]
    assert rules(result(f"{line} --low 6.75")) == {}


def test_unequal_banks_are_named_as_the_reason_for_a_wide_band():
    document = result("check --part cat3636 --ma-a 20 --ma-b 10 --ma-min 19 --ma-max 21")
    assert "the banks' currents differ" in document["findings"][0]["message"]
