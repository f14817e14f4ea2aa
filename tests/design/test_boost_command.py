"""The operating points of `boost`, and the components that it chooses."""

import pytest
from support import result, rules


def boost(flags):
    return result(f"boost --part cat32 {flags}")


def component(document, role):
    return next(row for row in document["boost"]["components"] if row["role"] == role)


def test_the_worst_peak_is_at_the_least_frequency_and_inductance():
    worst = boost("--ma 15 --dcr 0 --inductor 6.8u --rset-tol 0")["boost"]["worst"]
    by_hand = (2 * 0.0175 * (13.32 + 0.35 - 3) / (6.8e-6 * 0.8 * 0.8e6)) ** 0.5
    assert worst["peak_ma"] == pytest.approx(by_hand * 1e3, rel=1e-5)
    assert worst["switch_v"] == 13.67


def test_ripple_in_continuous_conduction_is_the_load_on_the_capacitor():
    (point,) = boost("--ma 30 --vin 2.5 --inductor 22u --cout 2.2u")["boost"]["points"]
    assert point["ripple_mv"] == pytest.approx(30 * point["duty"] / 1.2 / 2.2, rel=1e-4)


def test_linear_operation():
    document = boost("--ma 15 --leds 1 --vin 5")
    (point,) = document["boost"]["points"]
    assert (point["conduction"], point["duty"], point["peak_ma"]) == ("linear", 0, 15)
    assert point["efficiency_pct"] == pytest.approx(100 * 3.3 * 15 / (5 * 15.5), rel=1e-5)
    assert rules(document) == {"linear-operation": "warning"}


def test_the_datasheets_circuit_is_chosen_and_written():
    document = boost("--ma 15")
    assert document["design"] == {
        **{"part": "cat32", "ma": 15, "rset": 1500, "inductor": 6.8e-6, "dcr": 0.25},
        **{"cin": 4.7e-6, "cout": 1e-6, "cout_rating": 16},
    }
    assert rules(document) == {}


def test_a_larger_inductor_is_chosen_where_it_keeps_the_peak():
    line = "--ma 30 --strings 2 --ballast 10"
    assert rules(boost(f"{line} --inductor 6u8")) == {"peak-current": "warning"}
    document = boost(line)
    assert rules(document) == {}
    assert component(document, "inductor")["candidates"] == ["LQH32CN100K11"]


@pytest.mark.parametrize(
    ("height", "names", "dcr"),
    [
        ("1.2", ["CLQ4D10-6R8", "CMD4D06-6R8"], 0.296),
        ("0.8mm", ["CMD4D06-6R8"], 0.296),
        (0.5, [], 0.25),
    ],
)
def test_candidates_by_height(height, names, dcr):
    document = boost(f"--ma 15 --max-height {height}")
    assert (component(document, "inductor")["candidates"], document["design"]["dcr"]) == (
        names,
        dcr,
    )
    assert ("inductor-height" in rules(document)) == (not names)


@pytest.mark.parametrize(
    ("flags", "volts"), [("--leds 2", 10), ("--leds 3", 16), ("--vf 3..4.1", 25), ("--leds 5", 25)]
)
def test_the_output_capacitors_rating(flags, volts):
    assert boost(f"--ma 15 {flags}")["design"]["cout_rating"] == volts


def test_a_diode_must_block_the_output():
    assert "MBR0520" not in component(boost("--ma 5 --leds 7"), "diode")["candidates"]


def test_a_load_that_no_duty_can_feed_has_no_figures():
    document = boost("--ma 40 --vin 2 --inductor 10u --dcr 5")
    assert document["boost"]["points"] == [{"vin_v": 2, "regulated": False}]
    assert rules(document)["dropout"] == "error"
