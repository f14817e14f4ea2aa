"""The model against values that are calculated by hand. Each comment gives the calculation."""

import numpy as np
import pytest
from pytest import approx

from ledcalc.model import battery, boost, capacitor, current, dimming, led
from ledcalc.model.conditions import Conditions, Leds, Stage
from ledcalc.model.evaluator import evaluate
from ledcalc.parts import catalogue

CAT32, CAT3647 = catalogue.find("cat32"), catalogue.find("cat3647")
STAGE = Stage(6.8e-6, 0.25, 0.35, 1e-6, 1.2e6, 0.4)
LOSSLESS = Stage(10e-6, 0, 0, 1e-6, 1e6, 1)  # L·f is 10 Ω


def cat32(vin, leds=4, stage=STAGE, **more):
    return evaluate(
        CAT32, Conditions(vin, 25, (Leds(leds, 0.015, 3.3),), stage=stage, **more)
    ).point


@pytest.mark.parametrize(
    ("part", "celsius", "ma"),
    [
        ("cat32", 85, 14.4),  # 15 mA − 60 °C × 0.01 mA/°C
        ("cat32", -40, 15.65),  # 15 mA + 65 °C × 0.01 mA/°C
        ("lt1932", 85, 13.8),  # 15 mA − 60 °C × 0.02 mA/°C
        ("cat3647", 85, 15),  # no drift is stated
    ],
)
def test_the_current_falls_with_heat(part, celsius, ma):
    assert 15 * current.drift(catalogue.find(part), celsius) == approx(ma)


def test_heat_lowers_the_bottom_of_the_band_and_cold_raises_its_top():
    # The tested 12.5 to 17.5 mA, a 1% resistor, and the drifts above.
    band = current.worst_case(CAT32, 0.015, 0.01, -40, 85)
    assert 15 * band.low == approx(12.5 / 1.01 * 14.4 / 15)
    assert 15 * band.high == approx(17.5 / 0.99 * 15.65 / 15)


def test_the_switching_loss_heats_the_die():
    # The peak is 193 mA at a duty of 44.6%. In mW: the switch 0.5 Ω × 0.446 × (193 mA)² / 3 = 2.8,
    # switching 8.778 ns × 1.2 MHz × 13.32 V × 193 mA = 27.1, the LED pin 1.8 and IQ 1.8.
    point = cat32(3.6)
    assert [1000 * watts for watts in point.losses[:4]] == approx([2.8, 27.1, 1.8, 1.8], abs=0.1)
    assert point.junction == approx(25 + 250 * 0.0335, abs=0.05)


@pytest.mark.parametrize(("vin", "duty", "regulated"), [(2.2, 0.898, True), (2.1, 0.903, False)])
def test_a_boost_regulates_only_up_to_a_duty_of_90_percent(vin, duty, regulated):
    # SW is at 20.27 V. At 2.2 V: 0.91 Ω × IL² − 2.21 V × IL + 0.304 W = 0, so IL is 146 mA, and
    # the duty is 1 − 15 / 146. At 2.1 V, with 0.93 Ω, IL is 155 mA.
    point = cat32(vin, leds=6, stage=STAGE._replace(inductance=22e-6))
    assert (point.duty, point.regulated) == (approx(duty, abs=0.001), regulated)
    assert point.running and point.peak < 0.4


def test_pwm_lowers_the_average_input_current_but_not_the_current_while_lit():
    # 4 × 3.3 V × 15 mA / 83% / 3.6 V = 66.3 mA.
    point = cat32(3.6, duty=0.25)
    assert (point.lit_input_current, point.input_current) == approx((0.0663, 0.0663 / 4), rel=1e-3)


def test_a_lossless_continuous_cycle():
    # From 3 V to 12 V the duty is 0.75, so 50 mA needs a mean of 200 mA. The ripple is
    # 3 V × 0.75 / 10 Ω = 225 mA. The capacitor alone feeds the LEDs for 0.75 µs.
    cycle = boost.waveform(3, 12, 0.05, 0, LOSSLESS)
    assert (cycle.conduction, cycle.duty, cycle.average) == approx((1, 0.75, 0.2))
    assert (cycle.peak, cycle.mean_square) == approx((0.3125, 0.2**2 + 0.225**2 / 12))
    assert cycle.ripple_charge * 1e9 == approx(37.5)


def test_a_lossless_discontinuous_cycle():
    # The peak is √(2 × 8 mA × 9 V / 10 Ω) = 120 mA. It rises for 1.2 V / 3 V = 0.4 of a cycle and
    # falls for 1.2 V / 9 V. The capacitor takes the triangle that is above 8 mA.
    cycle, falling = boost.waveform(3, 12, 0.008, 0, LOSSLESS), 1.2 / 9
    assert (cycle.conduction, cycle.duty, cycle.peak) == approx((0, 0.4, 0.12))
    assert cycle.mean_square == approx(0.12**2 / 3 * (0.4 + falling))
    assert cycle.ripple_charge * 1e9 == approx(112 / 2 * 112 / 120 * falling)


def test_the_ramps_bend_as_exponentials():
    # With 2 Ω in the winding, the exact ramps are i = (V / R)·(1 − e^(−t·R / L)), and the same
    # decay from the peak.
    cycle = boost.waveform(3, 6, 0.02, 0, LOSSLESS._replace(dcr=2))
    time = np.linspace(0, 1, 200_001)  # in µs; L / R is 5 µs
    rising = 1.5 * (1 - np.exp(-time / 5))
    peak = 1.5 * (1 - np.exp(-cycle.duty / 5))
    falling = np.maximum((peak + 1.5) * np.exp(-(time - cycle.duty) / 5) - 1.5, 0)
    exact = np.where(time < cycle.duty, rising, falling)
    assert (cycle.peak, cycle.average) == approx((peak, exact.mean()), rel=1e-3)
    assert cycle.mean_square == approx((exact**2).mean(), rel=1e-3)


def test_the_supply_at_which_resistance_stops_a_boost():
    # The balance has a root only if VIN + I·RSW ≥ 2·√(R·I·VOUT) = 2·√(2.5 Ω × 40 mA × 10 V) = 2 V.
    cycle = boost.waveform(2.1, 10, 0.04, 0.5, LOSSLESS._replace(dcr=2))
    assert cycle.least_vin == approx(2 - 0.04 * 0.5)


def test_a_light_load_runs_from_under_one_volt():
    # 2·√(0.25 Ω × 40 mA × 4 V) = 0.4 V.
    assert boost.waveform(1, 4, 0.04, 0, LOSSLESS._replace(dcr=0.25)).least_vin == approx(0.4)


def test_a_ballast_of_one_ohm():
    assert cat32(3.6, stage=STAGE._replace(ballast=1)).losses.ballast == approx(0.015**2)


def test_the_bias_law():
    # The knee of 1 µF, 16 V in 1206 is 4.463 V × 5.12^0.9777 × 16^0.0883 = 28.1 V.
    # There it keeps 2^−0.511 of its value.
    assert capacitor.effective(1e-6, "1206", 16, 28.1).typical * 1e6 == approx(0.702, abs=0.002)


def test_linear_operation():
    # One LED needs 3.3 V + 0.12 V + 0.35 V. Above that, 15 mA flows steadily.
    point = cat32(5, leds=1)
    assert (point.linear_vin, point.duty, point.rms) == approx((3.77, 0, 0.015))
    assert point.losses.led_pin == approx((5 - 0.35 - 0.015 * 0.25 - 3.3) * 0.015)


def test_a_single_led_needs_its_headroom_too():
    # 1x needs 3.3 V + 130 mV + 20 mA × 0.8 Ω = 3.446 V.
    single = (Leds(1, 0.02, 3.3),)
    modes = [evaluate(CAT3647, Conditions(vin, 25, single)).point.mode for vin in (3.44, 3.45)]
    assert modes == [1, 0]


def test_a_forced_range_overrides_the_nearest_step():
    registers = catalogue.find("cat3636").registers
    steps = [dimming.bank_steps(registers, [1e-3], forced)[0] for forced in (None, "high")]
    assert steps == approx([1e-3, 2e-3])
    assert dimming.bank_steps(registers, [20e-3], "low") == approx([3.75e-3])


def test_a_curve_through_two_points():
    # a is assumed to be 5.4% of 3 V, which gives 0.162 V × ln 2 = 112 mV. r makes up the rest.
    _, a, r = led.fit([(0.01, 2.9), (0.02, 3.1)])
    assert (a, r) == approx((0.162, (0.2 - 0.1123) / 0.01), rel=1e-3)
    # A rise of 20 mV is less than that, so a alone gives it.
    _, a, r = led.fit([(0.01, 2.99), (0.02, 3.01)])
    assert (a, r) == approx((0.02 / 0.6931, 0), rel=1e-3, abs=1e-9)


def test_a_pump_forgets_a_dip_once_it_is_back_in_1x():
    # After 3.3 V it returns to 1x at 3.878 V. Until then the dip must be remembered.
    before = Conditions(3.3, 25, (Leds(3, 0.02, 3.3),), rising_from=3.3)
    cell = battery.Battery(((0, 4.2), (1, 3.2)), 3600, 0, 3)
    states = [battery.settle(CAT3647, cell, drawn, before, 0) for drawn in (0.4, 0.2)]
    assert [state.point.mode for state in states] == [1, 0]
    assert [state.conditions.rising_from for state in states] == approx([3.3, 4])


def test_a_battery_settles_where_its_voltage_and_the_load_agree(monkeypatch):
    # In 1x the pump takes 3 × 20 mA + 1 mA, which drops 122 mV in 2 Ω. That needs two rounds.
    supplies = []

    def counted(part, conditions):
        supplies.append(conditions.vin)
        return evaluate(part, conditions)

    monkeypatch.setattr(battery, "evaluate", counted)
    cell = battery.Battery(((0, 4.2), (1, 3.2)), 3600, 2, 3)
    state = battery.settle(CAT3647, cell, 0.2, Conditions(4, 25, (Leds(3, 0.02, 3.3),)), 0)
    assert state.conditions.vin == approx(3.878)
    assert supplies == approx([4, 3.878])
