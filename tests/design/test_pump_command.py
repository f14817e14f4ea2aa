import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refusal, result, rules

import ledcalc

WORKED = "pump --part cat3647 --ma 20 --vf 3.3"


def point(line):
    (only,) = result(line)["pump"]["points"]
    return only


def test_the_worked_thresholds():
    answer = result(WORKED)["pump"]
    assert [row["min_vin_v"] for row in answer["modes"]] == pytest.approx(
        [3.478, 2.7975, 2.4867, 2.015], abs=5e-5
    )
    assert answer["return_to_1x_v"] == 3.878


@pytest.mark.parametrize(("vin", "mode", "efficiency"), [(3.6, "1x", 90.16), (3.3, "1.33x", 73.44)])
def test_the_worked_efficiencies(vin, mode, efficiency):
    answer = point(f"{WORKED} --vin {vin}")
    assert (answer["mode"], round(answer["efficiency_pct"], 2)) == (mode, efficiency)


@pytest.mark.parametrize("step", [0.01, 2])
def test_the_range_of_efficiency_is_that_at_the_mode_change(step):
    answer = result(f"{WORKED} --step {step}")["pump"]
    by_hand = [100 * 198 / (3.478 * input_ma) for input_ma in (81.7, 61)]
    assert [answer["min_efficiency_pct"], answer["max_efficiency_pct"]] == pytest.approx(
        by_hand, 1e-5
    )


def test_a_supply_on_a_threshold_holds_its_mode():
    assert [point(f"{WORKED} --vin {v}")["mode"] for v in (3.478, 3.47799)] == ["1x", "1.33x"]
    assert point(f"{WORKED} --vin 2.015")["regulated"]


def test_banks_by_hand():
    answer = point("pump --part cat3636 --ma-a 20 --ma-b 10 --vf-a 2 --vf-b 3.2 --vf-c 4.5 --vin 3")
    vout, amperes, watts = 4 - 0.06 * 4.5, 0.08 + 0.0028, 2 * (0.02 * 2 + 0.01 * 3.2)
    assert (answer.pop("mode"), answer.pop("regulated")) == ("1.33x", True)
    assert answer == pytest.approx(
        {
            "vin_v": 3,
            "efficiency_pct": 100 * watts / (3 * amperes),
            "input_ma": amperes * 1e3,
            "vout_v": vout,
            "headroom_v": vout - 3.2,
            "loss_mw": (3 * amperes - watts) * 1e3,
            "junction_c": 25 + 50 * (3 * amperes - watts),
        },
        rel=1e-5,
    )


@pytest.mark.parametrize(
    ("line", "changes"),
    [
        (f"{WORKED} --vin 2.5..4.2", [(3.878, "1.5x", "1x")]),
        # 2 × 3.3 V - 60 mA × 10 Ω is 6 V, where the part resets.
        (f"{WORKED} --vin 2.2..4.2", [(3.3, "2x", "1.33x"), (3.878, "1.33x", "1x")]),
        ("pump --part cat3636 --ma 20 --vin 3..4.2", [(3.7, "1.33x", "1x")]),
        ("pump --part cat3636 --ma 20 --vin 3..5.5 --lockout", []),
    ],
)
@pytest.mark.parametrize("step", [0.01, 0.7])
def test_a_rising_supply(line, changes, step):
    answer = result(f"{line} --direction rising --step {step}")["pump"]
    assert [(row["vin_v"], row["from"], row["to"]) for row in answer["transitions"]] == changes
    for row in answer["points"]:
        passed = [to for vin, _, to in changes if row["vin_v"] >= vin]
        assert row["mode"] == [answer["points"][0]["mode"], *passed][-1]


def test_the_cat3636_clamps_its_output():
    answer = result("pump --part cat3636 --ma 20 --vin 3..5.5 --lockout --direction rising")
    assert answer["pump"]["points"][-1]["vout_v"] == 5.5


@pytest.mark.parametrize(
    ("flags", "fault"),
    [
        ("cat3647 --ma 30 --vf 4.3 --vin 2.5", "dropout"),
        ("cat3647 --ma 5 --vf 1.5 --vin 1.7", "undervoltage-lockout"),
        ("cat3604v --ma 32 --vin 2.6", "input-current-limit"),
        ("cat3636 --ma 32 --vf 1.5 --vin 5.5 --ambient 120", "thermal-shutdown"),
    ],
)
def test_an_unregulated_point_has_no_invented_current(flags, fault):
    document = result(f"pump --part {flags}")
    (only,) = document["pump"]["points"]
    assert (only["regulated"], only["fault"], rules(document)[fault]) == (False, fault, "error")
    assert "input_ma" not in only


@pytest.mark.parametrize(
    ("flags", "input_ma", "mode"),
    [
        ("cat3647 --leds 2", 41, "1x"),
        ("cat3647 --open-leds 1", 41, "1x"),
        ("cat3647 --open-leds 3 --vin 2.5", 1, "1x"),
        ("cat3647 --level 0% --vin 2.5", 1, "1x"),
        ("set3643 --level 25%", 16, "1x"),
        ("cat3604v --level 25%", 21, "1x"),
        ("cat3604v --level 25% --vin 3.47", 20 * 4 / 3 + 1.7, "1.33x"),  # the pulses are full
        ("cat3636 --leds 4", 81.5, "1x"),
        ("cat3636 --leds 5", 101.7, "1x"),  # the tied pin takes 200 µA
        ("cat3636 --open-leds 1", 203.8, "2x"),
    ],
)
def test_unused_open_and_dimmed_channels(flags, input_ma, mode):
    answer = point(f"pump --vin 4 --ma 20 --part {flags}")
    assert (answer["input_ma"], answer["mode"]) == (pytest.approx(input_ma, rel=1e-5), mode)


def test_the_worst_case_is_found_inside_the_range():
    """The die is hottest in 1.5x, just before hysteresis lets it back to 1x at 4.84 V."""
    line = "pump --part set3643 --ma 30 --vf 4.24 --vin 3.3..5.0 --ambient 120 --step 2"
    document = result(line)
    assert all(row["junction_c"] < 125 for row in document["pump"]["points"])
    assert rules(document)["junction-max"] == "error"


@given(
    st.sampled_from(["set3643", "cat3636"]),
    st.integers(5, 30),
    st.floats(2, 3.8),
    st.floats(2.5, 4),
    st.floats(0, 1),
)
def test_no_point_is_hotter_than_the_findings_say(part, ma, vf, vin, inside):
    ranges = {"ma": ma, "vin": (vin, vin + 1.4), "ambient": 124.99}
    findings = ledcalc.pump(part, vf=(vf, vf + 0.5), **ranges).findings
    (message,) = (finding.message for finding in findings if finding.rule == "junction-max")
    for direction in ("falling", "rising"):
        points = ledcalc.pump(part, vf=vf + inside / 2, direction=direction, step=0.02, **ranges)
        hottest = max(row.get("junction_c", 0) for row in points["points"])
        assert hottest <= float(message.split()[3]) + 0.06


def test_points_cover_the_range_from_end_to_end():
    points = result(f"{WORKED} --vin 3..4.2 --step 0.5")["pump"]["points"]
    assert [row["vin_v"] for row in points] == [3, 3.5, 4, 4.2]
    assert "limit is 20,000" in refusal(f"{WORKED} --step 0.00001")


def test_every_pump_needs_four_capacitors():
    parts = result("pump --part cat3636 --ma 20")["pump"]["components"]
    assert [(row["value_f"], row["rating_v"]) for row in parts] == [(1e-6, 6.3)] * 4


def test_the_worst_case_of_a_dimmed_design_covers_full_scale():
    # In 1.33x the input is 4/3 of 60 mA, and 1.7 mA for the chip.
    answer = result("pump --part cat3647 --ma 20 --level 10%")["pump"]
    assert answer["worst"]["nominal_input_ma"] == pytest.approx(81.7)
    assert answer["modes"][0]["nominal_worst_vin_v"] == pytest.approx(3.478)
