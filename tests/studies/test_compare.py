import pytest
from support import refusal, result, rules, run


def ranked(flags):
    return {row["part"]: row for row in result(f"compare {flags}")["compare"]["parts"]}


def test_one_supply_gives_the_worked_efficiency():
    rows = ranked("--leds 3 --ma 20 --vin 3.6")
    assert round(rows["cat3647"]["efficiency_pct"], 2) == 90.16
    assert list(rows)[-1] == "cat32" and "runtime_h" not in rows["cat32"]
    assert next(iter(ranked("--leds 3 --ma 20 --vin 3.4"))) == "cat32"


def test_each_part_that_does_not_fit_says_why():
    rows = ranked("--leds 6 --ma 15 --cell lipo")
    assert [name for name, row in rows.items() if row["fits"]] == ["cat32"]
    assert (rows["cat32"]["strings"], rows["cat32"]["rset_ohm"]) == (2, 750)
    assert "channel count of 3" in rows["cat3647"]["reason"]
    assert "nearest step is 14 mA" in rows["cat3636"]["reason"]


def test_run_times_are_those_of_battery_and_ranked():
    cell = "--leds 3 --ma 20 --cell 18650 --capacity 2000 --esr 0.1"
    rows = ranked(cell)
    for name, row in rows.items():
        assert row["runtime_h"] == result(f"battery --part {name} {cell}")["battery"]["runtime_h"]
    times = [row["runtime_h"] for row in rows.values()]
    assert times == sorted(times, reverse=True)


def test_nothing_fits():
    assert rules(result("compare --leds 7 --ma 20 --vin 3.6")) == {"no-part-fits": "error"}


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
    assert "sizes every part itself" in refusal("compare --ma 20 --rset 3k")
