import pytest
from support import result, rules

# A switching simulation in ngspice 39: the switch, the inductor and a 0.35 V diode into a fixed
# output, with the duty searched until the LED current was met.
# vin, LEDs, vf, mA, µH, dcr; then conduction, duty, and peak, RMS and average current in mA.
NGSPICE = [
    (2.4, 4, 2.9, 15, 4.7, 0.18, "dcm", 0.5551, 227.1, 109.6, 78.9),
    (3.0, 3, 3.5, 40, 6.8, 0.25, "ccm", 0.7351, 281.2, 169.7, 152.3),
    (5.0, 2, 2.9, 20, 4.7, 0.18, "dcm", 0.1082, 95.3, 40.0, 25.1),
    (5.0, 3, 3.5, 30, 4.7, 0.18, "dcm", 0.2901, 252.7, 106.2, 66.9),
    (4.2, 3, 3.3, 40, 4.7, 0.18, "dcm", 0.4083, 296.7, 141.5, 101.1),
    (3.6, 2, 3.3, 5, 4.7, 0.18, "dcm", 0.1241, 78.6, 22.8, 9.9),
    (2.0, 4, 2.9, 20, 10, 0.3, "ccm", 0.8438, 193.9, 134.2, 128.8),
    (2.4, 3, 2.9, 30, 4.7, 0.18, "dcm", 0.6621, 268.9, 147.3, 120.4),
    (2.7, 2, 3.1, 20, 6.8, 0.25, "dcm", 0.4320, 139.9, 68.7, 50.4),
    (2.0, 3, 2.9, 10, 10, 0.3, "dcm", 0.6758, 109.5, 58.9, 47.4),
    (4.2, 3, 2.9, 40, 6.8, 0.25, "dcm", 0.4392, 221.5, 114.7, 89.0),
    (4.2, 4, 3.5, 30, 10, 0.3, "dcm", 0.6635, 227.2, 126.8, 105.9),
    (2.4, 3, 3.3, 30, 6.8, 0.25, "ccm", 0.7782, 244.0, 150.2, 136.4),
]


def boost(flags):
    return result(f"boost --part cat32 {flags}")


def component(document, role):
    return next(row for row in document["boost"]["components"] if row["role"] == role)


@pytest.mark.parametrize("row", NGSPICE)
def test_against_ngspice(row):
    vin, leds, vf, ma, microhenries, dcr, conduction, duty, peak, rms, average = row
    (point,) = boost(
        f"--vin {vin} --leds {leds} --vf {vf} --rset {22500 / ma} --inductor {microhenries}u "
        f"--dcr {dcr}"
    )["boost"]["points"]
    assert point["conduction"] == conduction
    assert [point["duty"], point["peak_ma"], point["rms_ma"]] == pytest.approx(
        [duty, peak, rms], rel=0.003
    )
    simulated_input = point["input_ma"] - 0.5 - point["switching_loss_mw"] / vin
    assert simulated_input == pytest.approx(average, rel=0.004)


def test_the_switching_loss_is_still_calibrated():
    """This guards the calibration against a change of the model; it is no evidence of accuracy."""
    (point,) = boost("--ma 15 --vin 3.6")["boost"]["points"]
    assert (point["conduction"], round(point["efficiency_pct"], 2)) == ("dcm", 83)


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
