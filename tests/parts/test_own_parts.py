"""A user's part file means what it says. The parts are the manual's examples."""

import pytest
from part_files import EXAMPLES, saved
from pytest import approx
from support import refusal, result, rules, run

STUDIES = ("battery --vf 2.8", "sweep --axis vin=4..5:3", "montecarlo --samples 200")


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_command_takes_each_example(name, tmp_path):
    path = saved(tmp_path, name)
    (part,) = result("parts", path)["parts"]
    stage = "boost" if part["topology"] == "boost" else "pump"
    for command in (stage, "check", "dim --to 50%", "report", "compare --leds 2", *STUDIES):
        supply = "" if command.startswith(("battery", "sweep")) else "--vin 3.6..5"
        outcome = run(f"{command} --ma 20 {supply} --part", path)
        assert (outcome.status, outcome.err) == (0, ""), outcome.out
    page = tmp_path / "page.html"
    assert run("report --ma 20 --vin 3.6..5 --strict --part", path, "--out", page).status == 0
    assert part["name"].upper() in page.read_text("utf-8")


def test_the_limits_of_gain_and_matching_widen_the_worst_case(tmp_path):
    found = result("rset --rset 12k --rset-tol 0 --part", saved(tmp_path, "ex200"))["rset"]
    assert found["led_ma"] == approx(200 * 1.2 / 12)
    assert (found["min_ma"], found["max_ma"]) == approx((19 * 0.97, 21 * 1.03))


def test_a_released_file_with_limits_on_its_gain_is_judged_by_them(tmp_path):
    path = saved(
        tmp_path, "cat3647", "gain = { typ = 125", "gain = { min = 100, typ = 125, max = 150"
    )
    plain, wide = (result("rset --ma 20 --part", part)["rset"] for part in ("cat3647", path))
    assert (wide["min_ma"], wide["max_ma"]) == approx(
        (plain["min_ma"] * 0.8, plain["max_ma"] * 1.2), 1e-5
    )
    drawn = result("montecarlo --ma 20 --part", path)["montecarlo"]
    # The gain and its 2% of accuracy lie at three sigma; the other causes add little.
    assert drawn["sigma_ma"] == approx(20 * 0.22 / 3, rel=0.05)


def test_a_fixed_current_needs_no_resistor_and_no_ma(tmp_path):
    path = saved(tmp_path, "ex400")
    report = result("report --vin 4 --part", path)["report"]
    assert (report["led_ma"], report["min_ma"], report["max_ma"]) == (20, 18, 22)
    assert [line["role"] for line in report["components"]] == ["driver", "cin", "led"]
    assert result("pump --vin 4 --part", path)["pump"]["points"][0]["input_ma"] == approx(80.3)
    assert "has no RSET; its current is fixed" in refusal("rset --ma 20 --part", path)
    assert "has no RSET" in refusal("check --rset 3k --part", path)


@pytest.mark.parametrize("command", ["check", "pump", "report", "dim", "program", "firmware"])
def test_a_fixed_current_that_is_not_the_wanted_one(command, tmp_path):
    found = result(f"{command} --vin 4 --ma 15 --part", saved(tmp_path, "ex400"))
    assert rules(found) == {"current-target": "error"}


def test_steps_with_no_dark_one(tmp_path):
    path = saved(tmp_path, "ex400")
    levels = result("dim --part", path)["dim"]["levels"]
    assert [row["led_ma"] for row in levels] == approx([20 * (16 - n) / 16 for n in range(16)])
    assert rules(result("dim --to 0% --part", path)) == {"level-range": "warning"}
    assert "#define EX400_LEVEL_MAX 16" in run("firmware --part", path).out
    assert "after 15 the last level is 6.25%" in run("parts", path).out
    assert run("program --to 25% --part", path, "--vcd", tmp_path / "wave.vcd").status == 0
    replayed = result("replay", tmp_path / "wave.vcd", "--part", path)["replay"]
    assert (replayed["pulses"], replayed["led_ma"]) == (12, approx([5]))


def test_the_linear_law_still_ends_dark_and_says_so(tmp_path):
    path = saved(tmp_path, "ex400", "linear-no-dark", "linear")
    assert result("dim --part", path)["dim"]["levels"][-1]["led_ma"] == 0
    assert "after 15 the last level is dark" in run("parts", path).out


@pytest.mark.parametrize(
    ("stated", "microseconds"),
    [('typ = "1.5 ms", max = "2.5 ms"', 2500), ('min = "2 ms"', 2000), ('max = "4 ms"', 4000)],
)
def test_a_shutdown_waits_for_the_longest_time_stated(stated, microseconds, tmp_path):
    path = saved(tmp_path, "ex400", 'typ = "1.5 ms", max = "2.5 ms"', stated)
    assert f"SHUTDOWN_US {microseconds * 11 // 10}u" in run("firmware --part", path).out
    assert result("program --part", path)["program"]["waveform"][0]["duration_us"] > microseconds


def test_a_typical_shutdown_time_alone_is_not_enough(tmp_path):
    path = saved(tmp_path, "ex400", ', max = "2.5 ms"', "")
    assert "shutdown: this figure needs 'min' or 'max'" in refusal("parts", path)


@pytest.mark.parametrize(("hertz", "found"), [("500", {}), ("2k", {"pwm-frequency": "warning"})])
def test_a_plain_range_of_pwm(hertz, found, tmp_path):
    document = result(f"dim --ma 20 --pwm {hertz} --duty 25 --part", saved(tmp_path, "ex200"))
    assert document["dim"]["pwm"]["average_ma"] == 5 and rules(document) == found


def test_a_true_zero(tmp_path):
    path = saved(tmp_path, "ex400", '"0.3 mA"', "0", '"80 mV"', '"0 V"')
    assert result("pump --vin 3.3 --part", path)["pump"]["points"][0]["efficiency_pct"] == 100


@pytest.mark.parametrize(
    ("name", "old", "new", "says"),
    [
        ("ex400", "[fixed]", "[other_table]", "unknown key"),
        ("ex400", '"current-sink"', '"charge-pump"', "[pump] goes with a charge-pump"),
        ("ex400", 'min = "18 mA", typ = "20 mA", max = "22 mA"', 'typ = "20 mA"', "needs average"),
        ("ex400", '"20 mA", max = "22 mA"', '"0 mA", max = "22 mA"', "above zero"),
        ("ex200", "output =", "# output =", "give capacitors.output"),
        ("ex200", "frequency = { min", "frequncy = { min", "unknown key 'frequncy'"),
        ("ex200", "[pwm]", '[fixed]\ncurrent = { typ = "9 mA", source = "x" }\n[pwm]', "one of"),
    ],
)
def test_a_bad_choice_of_tables(name, old, new, says, tmp_path):
    assert says in refusal("parts", saved(tmp_path, name, old, new))


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_finding_cites_only_what_the_file_says(name, tmp_path):
    line = "check --ma 20 --leds 5 --open-leds 1 --part"
    sources = {each["source"] for each in result(line, saved(tmp_path, name))["findings"]}
    cited = {each.partition(" ")[2] for each in sources if each.startswith(name.upper())}
    assert sources and all(f'"{each}"' in EXAMPLES[name] for each in cited)


@pytest.mark.parametrize(
    ("name", "old", "new", "missing"),
    [
        ("ex300", '["SW",', '["LX",', "SW"),
        ("ex300", 'output_pin = "OVP"', 'inner_diode = { typ = "0.5 V", source = "2" }', "VOUT"),
        ("cat4002a", '"VIN"', '"VDD"', "VIN"),
    ],
)
def test_a_pin_under_another_name_is_refused(name, old, new, missing, tmp_path):
    assert f"no pin is named {missing};" in refusal("parts", saved(tmp_path, name, old, new))


def test_what_datasheets_often_leave_out_has_a_default(tmp_path):
    path = saved(tmp_path, "ex300")
    assert "600 mA" in result("check --ma 700 --part", path)["findings"][0]["message"]
    setup = 'setup = { min = "20 µs", source = "Table 4" }'
    path = saved(tmp_path, "ex400", setup, "", '{ max = "1 µA"', '{ typ = "1 µA"')
    assert "assumed" in run("parts", path).out and run("firmware --part", path).status == 0
