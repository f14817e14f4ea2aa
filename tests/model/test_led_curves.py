"""LED curves: the built-in ones, the fit, current sharing, and a user's CSV file."""

import math
import random

import numpy as np
import pytest

from ledcalc.design.keys import led_types
from ledcalc.errors import InputError
from ledcalc.model import led

WHITE = led_types.read("white")
# VF = 3.6 + 0.15·ln(I) + 8·I at 2, 5, 20 and 30 mA, worked out by hand.
ROWS = [(2, 2.684), (5, 2.845), (20, 3.173), (30, 3.314)]
PLAIN = "current_ma,voltage_v\n" + "".join(f"{ma},{volts}\n" for ma, volts in ROWS)


def read(tmp_path, text):
    (tmp_path / "led.csv").write_text(text, "utf-8")
    return led_types.read(str(tmp_path / "led.csv"))


@pytest.mark.parametrize("amperes", [0.25e-3, 2e-3, 20e-3, 30e-3])
def test_white_follows_nichias_diode_model(amperes):
    volts = 6.79 * 0.025693 * math.log(amperes / 0.27e-9) + 5.65 * amperes
    assert led.forward_voltage(WHITE, amperes) == pytest.approx(volts, abs=0.002)


@pytest.mark.parametrize(("name", "volts"), [("red", 2.1), ("Green", 3.4), ("BLUE ", 3.4)])
def test_the_colours_at_their_test_current(name, volts):
    assert led.forward_voltage(led_types.read(name), 0.02) == pytest.approx(volts, abs=0.001)


def test_cold_raises_the_voltage():
    rise = led.forward_voltage(WHITE, 0.02, -20) - led.forward_voltage(WHITE, 0.02)
    assert rise == pytest.approx(0.135)


@pytest.mark.parametrize("name", led_types.NAMES)
def test_a_curve_is_positive_and_rising_down_to_zero(name):
    curve, currents = led_types.read(name), np.array([0, 1e-300, 1e-9, 1e-6, 1e-4, 0.01, 0.1])
    volts = led.forward_voltage(curve, currents, 85)
    assert volts[0] > 0.5 and all(np.diff(volts) >= 0) and hash(curve)
    assert volts == pytest.approx([led.forward_voltage(curve, i, 85) for i in currents.tolist()])


def test_the_fit_is_the_best_with_no_negative_slope():
    draw = np.random.default_rng(1)
    for _ in range(50):
        currents, volts = np.sort(draw.uniform(1e-3, 0.04, 5)), np.sort(draw.uniform(2, 4, 5))
        v0, a, r = led.fit(list(zip(currents, volts, strict=True)))
        misses = v0 + a * np.log(currents) + r * currents - volts
        # At a constrained optimum the gradient is zero, or points up from a slope of zero.
        assert a >= 0 and r >= 0 and misses.sum() == pytest.approx(0, abs=1e-9)
        for slope, gradient in ((a, misses @ np.log(currents)), (r, misses @ currents)):
            assert gradient > -1e-9 and slope * gradient == pytest.approx(0, abs=1e-9)


def test_sharing_between_plain_resistances_and_plain_diodes():
    resistive = WHITE._replace(a=0, r=10)
    assert led.share(resistive, 0.03, 4, 0.1, 60) == pytest.approx((0.017, 0.013))
    shares = led.share(WHITE._replace(a=0.1, r=0), 0.03, 4, -0.1, 0)
    assert shares.high / shares.low == pytest.approx(math.e)
    assert led.share(resistive, 0.03, 4, 1, 0) == pytest.approx((0.03, 0))
    assert led.share(WHITE, 0.03, 4, 0, 0) == (0.015, 0.015)


def test_one_string_against_three_others():
    # Each string is 100 Ω. 0.4 V makes 4 mA of difference: 13 mA against 9 mA, or 7 against 11.
    resistive = WHITE._replace(a=0, r=10)
    assert led.share(resistive, 0.04, 4, 0.1, 60, strings=4) == pytest.approx((0.013, 0.007))
    assert led.ballast_for(resistive, 0.04, 4, 0.1, 0.3, strings=4) == pytest.approx(60)


def test_the_ballast_for_an_imbalance():
    assert led.ballast_for(WHITE._replace(a=0, r=10), 0.03, 4, 0.1, 2 / 15) == pytest.approx(60)
    ohms = led.ballast_for(WHITE, 0.04, 3, 0.2, 0.05)
    assert led.share(WHITE, 0.04, 3, 0.2, ohms) == pytest.approx((0.021, 0.019))
    assert led.ballast_for(WHITE, 0.04, 3, 0.001, 0.05) == 0
    assert led.ballast_for(WHITE, 0.04, 3, 0.2, 0) == math.inf


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("current_ma,voltage_v", lambda ma, v: f"{ma},{v}"),
        ("Forward Voltage (V),Forward Current (mA)", lambda ma, v: f"{v},{ma}"),
        ("IF [A];VF [mV]", lambda ma, v: f"{ma / 1000};{v * 1000:.0f}".replace(".", ",")),
        ("If (µA)\tVf", lambda ma, v: f"{ma * 1000}\t{v}"),
        ("light (a.u.),I,V\n0,0,0", lambda ma, v: f"{ma / 20},{ma},{v}"),
        ("current,voltage", lambda ma, v: f"{ma / 1000} A,{v * 1000:.0f} mV"),
        ("", lambda ma, v: f"{ma},{v}"),
        ("", lambda ma, v: f"{v},{ma}"),
        ("", lambda ma, v: f"{v * 1000:.0f},{ma}"),
        ("", lambda ma, v: f"{v}V,{ma}mA"),
    ],
)
def test_a_users_curve(tmp_path, header, row):
    curve = read(tmp_path, "\n".join([header, *(row(*point) for point in reversed(ROWS))]))
    assert curve[:3] == pytest.approx((3.6, 0.15, 8), rel=0.01)
    assert (curve.min_current, curve.max_current) == (0.002, 0.03)
    assert curve.tempco == -0.003 and "assumed" in curve.source and "led.csv" in curve.source


def test_two_points_are_met_and_extended_like_an_led(tmp_path):
    curve = read(tmp_path, "mA,V\n5,2.948\n20,3.274\n")
    volts = led.forward_voltage(curve, np.array([0.005, 0.02, 0.001]))
    assert volts[:2] == pytest.approx([2.948, 3.274])
    assert volts[2] == pytest.approx(2.644, abs=0.03)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("mA,V\n20,3.2\n", "two or more"),
        ("mA,V\n5,3.2\n20,3.0\n", "led.csv:3: the voltage is lower than on line 2"),
        ("mA,V\n5,2.9\n5,3.0\n20,3.2\n", "another voltage"),
        ("mA,V\n5,3.2\n20,3.2\n", "never rises"),
        ("mA,V\n-5,2.9\n20,3.2\n", "led.csv:2: '-5' reads as -5 mA"),
        ("mA,V\n5,2.9\n20,x\n", "led.csv:3"),
        ("A,V\n5,2.9\n20,3.2\n", "reads as 20 A"),
        ("mA,V\n0.005,2.9\n0.02,3.2\n", "check its unit"),
        ("current,voltage\n0.005,2.9\n0.02,3.2\n", "mA or in A"),
        ("mA,V\n2.6,2\n3.3,20\n", "order of the columns"),
        ("mA,V\n20,3.2\n20.1,3.21\n", "too close"),
        ("2,2.5\n3,3.5\n", "which column"),
        ("mA,V\n1,2.6\n5,2.7\n10,3.6\n20,3.65\n30,3.7\n", "misses this point"),
        ("a,b,c\n1,2,3\n", "no columns"),
    ],
)
def test_a_bad_curve_is_refused(tmp_path, text, says):
    with pytest.raises(InputError, match=says):
        read(tmp_path, text)


def test_a_misspelt_colour():
    with pytest.raises(InputError, match="'white'"):
        led_types.read("whtie")


def test_a_damaged_file_gives_a_sound_curve_or_an_input_error(tmp_path):
    draw, accepted = random.Random(1), 0
    pieces = [*'0159,;.-e \n"#\0', "e999", "e-999", "mA", "V", "A", "nan", "0,0\n", ""]
    for _ in range(600):
        text = draw.choice([PLAIN, PLAIN.partition("\n")[2]])
        for _ in range(draw.randint(1, 4)):
            at = draw.randrange(len(text))
            text = text[:at] + draw.choice(pieces) + text[at + draw.randint(0, 3) :]
        try:
            curve = read(tmp_path, text)
        except InputError:
            continue
        accepted += 1
        assert curve.a >= 0 and curve.r >= 0
        assert 0.4 < led.forward_voltage(curve, curve.max_current) < 52
    assert accepted > 10
