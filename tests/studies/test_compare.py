import pytest
from support import PARTS, refusal, result, rules, run


def ranked(flags):
    return {row["part"]: row for row in result(f"compare {flags}")["compare"]["parts"]}


def test_one_supply_gives_the_worked_efficiency():
    rows = ranked("--leds 3 --ma 20 --vin 3.6")
    assert round(rows["cat3647"]["efficiency_pct"], 2) == 90.16
    released = [name for name in rows if name in PARTS]
    assert released[-2:] == ["cat32", "lt1932"] and "runtime_h" not in rows["cat32"]
    assert next(n for n in ranked("--leds 3 --ma 20 --vin 3.4") if n in PARTS) == "cat32"


def test_each_part_that_does_not_fit_says_why():
    rows = ranked("--leds 6 --ma 15 --cell lipo")
    assert [name for name, row in rows.items() if row["fits"]] == ["cat32", "lt1932"]
    assert (rows["cat32"]["strings"], rows["cat32"]["rset_ohm"]) == (2, 750)
    assert "channel count of 3" in rows["cat3647"]["reason"]
    assert "nearest step is 14 mA" in rows["cat3636"]["reason"]


def test_run_times_are_those_of_battery_and_ranked():
    cell = "--leds 3 --ma 20 --cell 18650 --capacity 2000 --esr 0.1"
    rows = {name: row for name, row in ranked(cell).items() if row["fits"]}
    assert rows.keys() >= set(PARTS)
    for name, row in rows.items():
        assert row["runtime_h"] == result(f"battery --part {name} {cell}")["battery"]["runtime_h"]
    times = [row["runtime_h"] for row in rows.values()]
    assert times == sorted(times, reverse=True)


def test_nothing_fits():
    assert rules(result("compare --leds 11 --ma 25 --vin 3.6")) == {"no-part-fits": "error"}


@pytest.mark.parametrize("need", ["--leds 6 --ma 15 --level 5mA", "--leds 2 --ma 20"])
def test_the_output_is_the_winners_design_and_reads_back(need):
    first = run(f"compare {need} --vin 3..4.2 --toml")
    assert (
        result("compare --from -", stdin=first.out)["compare"]["parts"]
        == first.toml["compare"]["parts"]
    )
    assert run("check -", stdin=first.out).status == 0


def test_refusals():
    assert "not both" in refusal("compare --ma 20 --vin 3.6 --cell lipo")
    assert "chooses the components itself" in refusal("compare --ma 20 --rset 3k")


def test_the_winner_is_judged_with_its_resistor():
    # 3.92 kΩ is nearest, but 79.2 V / 3.92 kΩ × 0.62/0.6 × 1.02 × 1.015 / 0.99 is 21.83 mA.
    chosen = run("compare --leds 3 --ma 20 --ma-max 21.65 --vin 3..4.2 --toml")
    assert chosen.toml["design"]["rset"] == 4020
    assert run("check -", stdin=chosen.out).status == 0
    assert not ranked("--leds 3 --ma 30 --series E12")["cat3647"]["fits"]  # 2.7 kΩ is 7.4% under


@pytest.mark.parametrize(
    ("need", "first"), [("--leds 2 --ma 30 --vin 3..4.2", "cat32"), ("--leds 3 --ma 21", "cat3636")]
)
def test_a_part_with_a_warning_may_rank_first_but_is_not_the_best(need, first):
    rows, best = ranked(need), result(f"compare {need}")["compare"]["best"]
    assert next(iter(rows)) == first and rows[first]["warnings"]
    assert rows[best]["warnings"] == []


def test_a_level_that_a_part_misses_is_told():
    assert not ranked("--ma 20 --level 1%")["cat3647"]["fits"]  # its dimmest is 1/31
    halved = ranked("--ma 20 --level 40%")["set3643"]
    assert halved["level_ma"] == pytest.approx(halved["led_ma"] / 2, rel=1e-5)
    assert halved["warnings"] == ["level-range"]


@pytest.mark.parametrize("command", ["compare --leds 8", "battery --part cat32"])
def test_the_next_command_gets_the_batterys_supply(command):
    line = f"{command} --ma 20 --cell 3xnimh"
    first = run(f"{line} --toml")
    assert first.toml["design"]["vin"] == [3.012, 4.26]  # 3 × 1.004 V and 3 × 1.42 V
    assert run(f"{line} --from - --toml", stdin=first.out).out == first.out


def test_parts_with_one_curve_share_a_line_in_the_plot():
    assert "CAT3604V, CAT3647, SET3643" in run("compare --ma 20 --vin 3..4.2 --plot").out


def test_a_piped_design_keeps_its_parts_default_led_count():
    design = '[design]\npart = "cat32"\nma = 15\n'
    assert result("compare --from -", stdin=design)["compare"]["leds"] == 4


def test_the_band_of_parallel_strings_counts_their_unequal_shares():
    rows = result("compare --leds 8 --ma 18 --vf 3.0..3.4 --vin 3..4.2")["compare"]["parts"]
    (row,) = [row for row in rows if row["part"] == "cat32"]
    # 0.4 V on the white curve: 0.175 V × ln(29.9 / 6.4) + 5.6 Ω × 23.5 mA.
    assert row["strings"] == 2
    assert row["min_ma"] < 6.5 and row["max_ma"] > 29.9
