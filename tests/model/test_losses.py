"""Core loss, the ballast, and PWM that leaves the chip on, against hand calculations."""

import math

import numpy as np
import pytest

from ledcalc.model.boost import evaluate
from ledcalc.model.conditions import Conditions, Leds, Stage
from ledcalc.parts import catalogue

STAGE = Stage(6.8e-6, 0.25, 0.35, 1e-6, 1.2e6, 0.4)


def point(vin=3.6, duty=None, stays_on=False, **stage):
    leds = (Leds(4, 0.015, 3.3),)
    conditions = Conditions(vin, 25, leds, duty, STAGE._replace(**stage), stays_on=stays_on)
    return evaluate(catalogue.find("cat32"), conditions)


def test_core_loss_of_a_triangle():
    """A continuous triangle of height h has a variance of h² / 12."""
    ideal, real = point(inductance=47e-6, dcr=0), point(inductance=47e-6, dcr=0, core_q=20)
    duty = 1 - 3.6 / 13.67
    height = 3.6 * duty / (47e-6 * 1.2e6)
    watts = 2 * math.pi * 1.2e6 * 47e-6 / 20 * height**2 / 12
    assert real.losses.core == pytest.approx(watts, rel=0.02)
    assert real.loss - ideal.loss == pytest.approx(real.losses.core)
    assert (ideal.losses.core, real.junction) == (0, ideal.junction)


def test_nothing_is_lost_in_the_core_when_nothing_switches():
    assert point(vin=14, core_q=5).losses.core == pytest.approx(0, abs=1e-12)


def test_a_ballast_raises_the_output_and_is_outside_the_die():
    real = point(ballast=50)
    assert real.vout == pytest.approx(13.2 + 0.12 + 0.75)
    assert real.losses.ballast == pytest.approx(0.01125)
    assert real.losses.led_pin == pytest.approx(0.12 * 0.015)
    assert real.led_power == pytest.approx(0.198)
    assert real.junction == pytest.approx(25 + 250 * sum(real.losses[:4]))
    assert real.loss == pytest.approx(sum(real.losses))


def test_pwm_that_leaves_the_chip_on_keeps_its_quiescent_current():
    stopped, running = point(duty=0.1), point(duty=0.1, stays_on=True)
    assert running.input_current - stopped.input_current == pytest.approx(0.9 * 0.5e-3)
    assert running.losses.quiescent == pytest.approx(3.6 * 0.5e-3)
    assert running.loss == pytest.approx(sum(running.losses))


def test_arrays_give_the_same_as_floats():
    batch = point(core_q=np.array([5.0, 50.0]), ballast=np.array([0.0, 30.0]), duty=0.5)
    singles = [point(core_q=q, ballast=ohms, duty=0.5) for q, ohms in ((5, 0), (50, 30))]
    assert batch.efficiency == pytest.approx([single.efficiency for single in singles])
