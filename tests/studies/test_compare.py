import pytest
from support import PARTS, refusal, result, rules, run

import ledcalc
from ledcalc.parts import catalogue

RELEASED = f"--only {','.join(PARTS)}"


def ranked(flags):
    return {row["part"]: row for row in result(f"compare {flags}")["compare"]["parts"]}


def test_one_supply_gives_the_worked_efficiency():
    rows = ranked("--leds 3 --ma 20 --vin 3.6")
    assert round(rows["cat3647"]["efficiency_pct"], 2) == 90.16
    released = [name for name in rows if name in PARTS]
    assert released[-2:] == ["cat32", "lt1932"] and "runtime_h" not in rows["cat32"]
    assert next(iter(ranked(f"--leds 3 --ma 20 --vin 3.4 {RELEASED}"))) == "cat32"


def test_each_part_that_does_not_fit_says_why():
    rows = ranked(f"--leds 6 --ma 15 --cell lipo {RELEASED}")
    assert [name for name, row in rows.items() if row["fits"]] == ["lt1932", "cat32"]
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
    assert rules(result(f"compare --leds 11 --ma 25 --vin 3.6 {RELEASED}")) == {
        "no-part-fits": "error"
    }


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
    chosen = run("compare --leds 3 --ma 20 --ma-max 21.65 --vin 3..4.2 --toml --only cat3604v")
    assert chosen.toml["design"]["rset"] == 4020
    assert run("check -", stdin=chosen.out).status == 0
    assert not ranked("--leds 3 --ma 30 --series E12")["cat3647"]["fits"]  # 2.7 kΩ is 7.4% under


@pytest.mark.parametrize(
    ("need", "first"), [("--leds 2 --ma 30 --vin 3..4.2", "cat32"), ("--leds 3 --ma 21", "cat3636")]
)
def test_a_part_with_a_warning_may_rank_first_but_is_not_the_best(need, first):
    need = f"{need} {RELEASED}"
    rows, best = ranked(need), result(f"compare {need}")["compare"]["best"]
    assert next(iter(rows)) == first and rows[first]["warnings"]
    assert rows[best]["warnings"] == []


def test_a_level_that_a_part_misses_is_told():
    assert not ranked("--ma 20 --level 1%")["cat3647"]["fits"]  # its dimmest is 1/31
    halved = ranked("--ma 20 --level 40%")["set3643"]
    assert halved["level_ma"] == pytest.approx(halved["led_ma"] / 2, rel=1e-5)
    assert halved["warnings"] == ["level-range"]


@pytest.mark.parametrize("command", [f"compare --leds 8 {RELEASED}", "battery --part cat32"])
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


@pytest.mark.parametrize("supply", ["--vin 3.0..4.2", "--cell lipo"])
def test_parallel_strings_are_ranked_and_handed_on_with_their_ballasts(supply):
    need = f"--leds 8 --ma 20 --vf 3.3 {supply}"
    rows = ranked(f"{need} {RELEASED}")
    assert list(rows)[:2] == ["lt1932", "cat32"]
    # 4 × 0.1 V over the 2 mA between ±5%, less 4 × 14 Ω of the LEDs' slope, is 144 Ω.
    assert rows["cat32"]["ballast_ohm"] == 150
    # The ballast adds 3 V to the string's 13.2 V, so 87% becomes about 71%.
    assert rows["cat32"]["efficiency_pct"] == pytest.approx(87 * 13.2 / 16.2, abs=1)
    handed = run(f"compare {need} --only cat32 --toml")
    assert (handed.toml["design"]["ballast"], handed.toml["design"]["strings"]) == (150, 2)
    assert "needed_ballast_ohm = 150.0" in run("boost --from - --toml", stdin=handed.out).out
    assert rules(result("check -", stdin=handed.out)) == rules(handed.toml)


def test_the_band_of_parallel_strings_counts_their_unequal_shares():
    one, two = (
        ranked(f"{need} --vin 3..4.2 --only cat32")["cat32"]
        for need in ("--leds 4 --ma 30", "--leds 8 --ma 15")
    )
    assert 1.04 < two["max_ma"] / (one["max_ma"] / 2) <= 1.05
    assert 0.95 <= two["min_ma"] / (one["min_ma"] / 2) < 0.96


def test_a_string_longer_than_recommended_is_the_last_resort():
    design = result(f"compare --leds 10 --ma 15 {RELEASED}")["design"]
    assert (design["part"], design["leds"], design["strings"]) == ("lt1932", 5, 2)
    # Five LEDs do not divide, and the CAT32 is for four.
    rows = ranked("--leds 5 --ma 15 --vin 3.6 --only cat32,lt1932")
    assert list(rows) == ["lt1932", "cat32"] and rows["cat32"]["warnings"] == ["led-count"]
    assert rows["cat32"]["efficiency_pct"] > rows["lt1932"]["efficiency_pct"]


def test_only_limits_the_parts():
    assert list(ranked("--ma 20 --only CAT32 --only cat32,")) == ["cat32"]
    assert ranked("--ma 20").keys() == set(catalogue.names())
    for only in ("cat32, lt1932", ["cat32", "lt1932"]):
        assert len(ledcalc.compare(ma=20, only=only)["parts"]) == 2
    assert "--only: unknown part 'cat33'" in refusal("compare --ma 20 --only cat32,cat33")
    with pytest.raises(ledcalc.InputError, match="only: name at least one"):
        ledcalc.compare(ma=20, only=[])


@pytest.mark.parametrize("supply", ["--vin 3..4.2", "--cell lipo"])
def test_a_part_that_cannot_be_sized_does_not_stop_the_others(supply, tmp_path):
    text = (catalogue.FOLDER / "cat3647.toml").read_text("utf-8")
    (part := tmp_path / "weak.toml").write_text(text.replace("typ = 125", "typ = 1"), "utf-8")
    *_, last = ranked(f"--ma 20 {supply} --part {part}").values()  # it would need 30 Ω
    assert "not practical" in last["reason"] and not last["fits"] and "led_ma" not in last
    assert "No part fits" in run(f"compare --ma 20 {supply} --only {part}").out


@pytest.mark.parametrize("need", ["--leds 11 --ma 25 --vin 3.6", "--leds 4 --ma 15 --vin 1..9"])
def test_a_part_that_does_not_fit_takes_one_line(need):
    rows = [name for name, row in ranked(need).items() if not row["fits"]]
    text = run(f"compare {need}").out
    lines = text.partition("Does not fit")[2].partition("\n\n")[0].splitlines()[2:]
    assert [line.split()[0] for line in lines] == rows


def test_the_caveat_is_said_once_unless_verbose():
    line = "compare --ma 15 --vin 3.6 --only cat32,lt1932"
    assert run(line).out.count("estimate") == 1
    assert run(line).out.endswith("Add --verbose for the rest.\n")
    assert run(f"{line} --verbose").out.count("switching loss") == 2
    assert "--verbose" not in run(f"{line} --verbose").out


@pytest.mark.parametrize("part", ["cat3647", "cat3636", "cat32", "lt1932"])
def test_the_mean_efficiency_is_that_of_many_supplies(part):
    need = {"ma": 20, "leds": 1, "vf": 3.3}
    answer = ledcalc.compare(**need, vin=(2.5, 5.5), only=part)
    own = {key: answer.design[key] for key in ("inductor", "dcr") if key in answer.design}
    supplies = [2.5 + (step + 0.5) * 3 / 5000 for step in range(5000)]
    each = ledcalc.evaluate(part, **need, **own, vin=supplies)["efficiency_pct"]
    assert answer["parts"][0]["efficiency_pct"] == pytest.approx(1 / (1 / each).mean(), abs=0.02)
