"""The boost's waveform against a switching simulation, and its calibrated loss."""

import pytest
from support import result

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
