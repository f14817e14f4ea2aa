from statistics import NormalDist

import pytest
from support import PARTS, refusal, result, run

PHI = NormalDist().cdf
CUT_SIGMA = 0.98658  # of a unit normal that is cut at ±3


def draw(flags):
    return result(f"montecarlo --samples 200000 --part {flags}")["montecarlo"]


def within_interval(answer, percent):
    """Twice the 95% interval, so that only a real fault fails."""
    return abs(answer["yield_pct"] - percent) < answer["yield_high_pct"] - answer["yield_low_pct"]


def test_yield_of_a_uniform_supply_by_hand():
    assert within_interval(draw("cat3647 --ma 20 --vin 4..6"), 75)  # over 5.5 V fails


def test_yield_of_normal_leds_by_hand():
    good = (PHI(1) - PHI(-3)) / (PHI(3) - PHI(-3))  # 4.3 V is one sigma up
    answer = draw("cat3647 --ma 20 --vf 3.9..4.5")
    assert within_interval(answer, 100 * good**3)
    assert [row["rule"] for row in answer["rules"]] == ["vf-range"]


def test_yield_of_the_boosts_current_by_hand():
    # Table 4 puts 12.5 and 17.5 mA at three sigma, so 15 ± 0.8333 mA is one.
    answer = draw("cat32 --rset 1500 --rset-tol 0 --ma-min 14.1667 --ma-max 15.8333")
    assert within_interval(answer, 100 * (PHI(1) - PHI(-1)) / (PHI(3) - PHI(-3)))


def test_the_spread_and_its_causes_by_hand():
    limits = {"vrset": 0.02 / 0.6, "gain": 0.02, "matching": 0.015, "rset": 0.01}
    squares = sum(limit**2 for limit in limits.values())
    answer = draw("cat3647 --rset 3750")
    assert answer["mean_ma"] == pytest.approx(20, rel=2e-4)
    assert answer["sigma_ma"] == pytest.approx(20 * squares**0.5 / 3 * CUT_SIGMA, rel=0.005)
    shares = {row["input"]: row["variance_pct"] for row in answer["inputs"] if row["variance_pct"]}
    assert shares == pytest.approx({k: 100 * v**2 / squares for k, v in limits.items()}, abs=0.3)
    assert answer["modes"][0]["share_pct"] == pytest.approx(100 * (4.2 - 3.478) / 1.2, abs=0.4)


@pytest.mark.parametrize("part", PARTS)
def test_no_draw_leaves_the_worst_case_band(part):
    band = draw(f"{part} --ma 20 --ambient -40..85")
    assert band["band_min_ma"] <= band["min_ma"] < 20 < band["max_ma"] <= band["band_max_ma"]
    assert sum(row["share_pct"] for row in band["histogram"]) == pytest.approx(100, abs=1e-3)
    limits = f"--ma-min {band['band_min_ma']} --ma-max {band['band_max_ma']}"
    assert draw(f"{part} --ma 20 --ambient -40..85 {limits}")["yield_pct"] == 100


def test_a_seed_gives_the_same_on_any_threads():
    line = "montecarlo --part cat32 --ma 38 --strings 2 --vf 3..3.6 --samples 150000 --toml"
    outputs = [run(f"{line} --seed 5 --threads {count}").out for count in (1, 2, 7)]
    assert outputs[0] == outputs[1] == outputs[2] != run(f"{line} --seed 6").out


def test_a_fault_of_the_design_fails_every_board_unless_waived():
    assert draw("cat3647 --ma 20 --rset 4k7")["yield_pct"] == 0
    assert draw("cat3636 --ma-a 1 --ma-b 20")["yield_pct"] == 0
    assert draw("cat3647 --ma 20 --rset 4k7 --ignore current-target")["yield_pct"] == 100


def test_the_interval_of_a_perfect_run_is_wilsons():
    answer = result("montecarlo --part cat3647 --ma 20 --samples 100")["montecarlo"]
    assert answer["yield_low_pct"] == pytest.approx(100 * 100 / (100 + 1.96**2), abs=1e-3)


def test_refusals():
    assert "10,000,000,000" in refusal("montecarlo --part cat32 --ma 20 --samples 1e15")
    assert "no LED is lit" in refusal("montecarlo --part cat3647 --ma 20 --open-leds 3")


def test_the_plot_of_a_networks_dim_end_has_no_full_scale_limits(tmp_path):
    line = "montecarlo --part cat32 --ma 20 --method dc --vmax 3.3 --low 2 --ma-min 17 --samples 99"
    for level, is_marked in (("100%", True), ("2mA", False)):
        result(f"{line} --level {level} --plot-file", tmp_path / "plot.svg")
        assert ("ma_min" in (tmp_path / "plot.svg").read_text("utf-8")) == is_marked


@pytest.mark.parametrize(
    ("limits", "percent"),
    [("--ma-min 10.4 --ma-max 11.6", 27.5), ("--ma-max 15", 100), ("--ma-min 5", 0), ("", 0)],
)
def test_the_yield_does_not_depend_on_who_chose_the_resistor(limits, percent):
    # The nearest E12 value is 6% over ma. Only a limit on that side can allow it.
    design = f"--part set3643 --ma 11 --series E12 --rset-tol 1 {limits}"
    piped = result("montecarlo --from -", stdin=run(f"rset {design} --toml").out)["montecarlo"]
    direct = result(f"montecarlo {design}")["montecarlo"]
    assert (piped["yield_pct"], piped["rules"]) == (direct["yield_pct"], direct["rules"])
    assert direct["yield_pct"] == pytest.approx(percent, abs=0.5)
