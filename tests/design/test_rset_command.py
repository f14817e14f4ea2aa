import pytest
from support import refusal, result, rules, run

GAIN_132 = [(2, 40000), (5, 15800), (10, 7870), (15, 5230), (20, 4020), (25, 3160), (30, 2670)]
TABLES = {
    "cat3647": [(2, 37400), (5, 14700), (10, 7500), (15, 4990), (20, 3740), (25, 3000), (30, 2490)],
    "cat3604v": GAIN_132,
    "set3643": GAIN_132,
    "cat32": [(40, 562), (30, 750), (25, 909), (20, 1130), (15, 1500), (10, 2260), (5, 4530)],
}
VOLTS = {"cat3647": 125 * 0.6, "cat3604v": 132 * 0.6, "set3643": 132 * 0.6, "cat32": 225 * 0.1}
# Where the table's value is not the nearest of E96, and what is.
BETTER = {14700: 15000, 3000: 3010, 4020: 3920, 40000: 39200}


@pytest.mark.parametrize(("part", "ma", "ohms"), [(p, *r) for p in TABLES for r in TABLES[p]])
def test_every_row_of_every_table(part, ma, ohms):
    forward = result(f"rset --part {part} --ma {ma}")
    assert forward["rset"]["chosen_ohm"] == BETTER.get(ohms, ohms)
    assert forward["rset"]["datasheet_ohm"] == ohms
    assert any("not in E96" in f["message"] for f in forward["findings"]) == (ohms in BETTER)
    back = result(f"rset --part {part} --ma {ma} --rset {ohms}")
    assert back["rset"]["led_ma"] == pytest.approx(VOLTS[part] / ohms * 1e3, rel=1e-5)
    assert back["rset"]["led_ma"] == pytest.approx(ma, rel=0.021)
    assert "error" not in rules(back).values()


def test_the_table_leads_with_the_answer():
    outcome = run("rset --part cat3647 --ma 20")
    assert outcome.out.splitlines()[0] == "CAT3647: RSET 3.74 kΩ gives 20.05 mA per LED"
    assert (outcome.status, outcome.err) == (0, "")


def test_the_pump_band_multiplies_every_limit():
    answer = result("rset --part cat3647 --rset 3740")["rset"]
    assert answer["min_ma"] == pytest.approx(125 * 0.58 / 3.74 / 1.01 * 0.98 * 0.985, rel=1e-5)
    assert answer["max_ma"] == pytest.approx(125 * 0.62 / 3.74 / 0.99 * 1.02 * 1.015, rel=1e-5)


@pytest.mark.parametrize(
    ("ohms", "low", "high"),
    [
        (562, 33, 45),
        (750, 25, 36),
        (1500, 12.5, 17.5),
        (1000, 22.5 * 25 / 30, 22.5 * (17.5 / 15 + 36 / 30) / 2),  # half way between two rows
        (4500, 12.5 / 3, 17.5 / 3),  # past the table
    ],
)
def test_the_boost_band_is_table_4(ohms, low, high):
    answer = result(f"rset --part cat32 --rset {ohms} --rset-tol 0")["rset"]
    assert (answer["min_ma"], answer["max_ma"]) == pytest.approx((low, high), rel=1e-5)


def test_the_boost_band_drifts():
    answer = result("rset --part cat32 --rset 1500 --rset-tol 0 --ambient -35..85")["rset"]
    assert (answer["min_ma"], answer["max_ma"]) == pytest.approx((12.5 * 0.96, 17.5 * 1.04))


@pytest.mark.parametrize(("way", "ohms"), [("nearest", 3740), ("under", 3830), ("over", 3740)])
def test_rounding_is_of_the_current(way, ohms):
    assert result(f"rset --part cat3647 --ma 20 --round {way}")["rset"]["chosen_ohm"] == ohms


def test_nearest_is_in_current_and_not_in_ohms():
    # 3947 Ω is nearer to 3.3 kΩ, but that gives +19.6% and 4.7 kΩ gives -16.0%.
    document = result("rset --part cat3647 --ma 19 --series E6")
    assert document["rset"]["chosen_ohm"] == 4700
    assert rules(document) == {"current-target": "warning"}


def test_a_pair():
    answer = result("rset --part cat3647 --ma 20 --series E12 --pair")["rset"]
    a, b = answer["pair"]["first_ohm"], answer["pair"]["second_ohm"]
    total = a + b if answer["pair"]["connection"] == "series" else a * b / (a + b)
    assert total == pytest.approx(answer["chosen_ohm"], rel=1e-5) == pytest.approx(3750, rel=0.004)


@pytest.mark.parametrize(
    ("design", "cause", "fit"),
    [
        ("cat32 --ma 15 --rset 1k69", "misprints the gain of 225 as 255", "1.5 kΩ"),
        ("cat3647 --ma 20 --rset 37k4", "10 times too large", "3.74 kΩ"),
        ("cat3647 --ma 2 --rset 3k74", "10 times too small", "37.4 kΩ"),
        ("cat3647 --ma 20 --rset 4k02", "CAT3604V or SET3643", "3.74 kΩ"),
        ("set3643 --ma 20 --rset 3k74", "the value for the CAT3647", "3.92 kΩ"),
    ],
)
def test_a_miss_names_its_cause_and_the_cure(design, cause, fit):
    (finding,) = (
        f for f in result(f"rset --part {design}")["findings"] if f["severity"] == "error"
    )
    assert cause in finding["message"]
    assert f"Fit {fit}" in finding["message"]


def test_flags_win_over_a_resistor_in_the_file():
    first = run("rset --part cat3647 --ma 20 --toml").out
    for flags, ohms in (("--ma 10", 7500), ("--series E24", 3900), ("--round under", 3830)):
        assert result(f"rset --from - {flags}", stdin=first)["design"]["rset"] == ohms


def test_a_part_without_rset_points_to_program():
    assert "the program command" in refusal("rset --part cat3636 --ma 20")
