"""Properties of the evaluator."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PARTS

from ledcalc.model.conditions import Conditions, Leds, Stage
from ledcalc.model.evaluator import evaluate
from ledcalc.model.pump import thermal_lit_share
from ledcalc.parts import catalogue

COUNT = 400


def conditions(part, columns, rising, dimmed):
    vin, ambient, amperes, vf, other_vf, number, duty, dip, henries, dcr = columns
    duty = duty if dimmed else None
    if part.boost:
        stage = Stage(henries, dcr, 0.35, 1e-6, 1.2e6, 0.4)
        return Conditions(vin, ambient, (Leds(number, amperes, vf),), duty, stage)
    leds = (Leds(number - 1, amperes, vf), Leds(1, amperes / 2, other_vf))
    start = vin * dip if rising else None
    return Conditions(vin, ambient, leds, duty, None, number % 2, number == 1, False, start)


def random_columns(seed):
    draw = np.random.default_rng(seed)
    spans = [(1.5, 7), (-40, 150), (0.002, 0.04), (1.3, 4.5), (1.3, 4.5)]
    columns = [draw.uniform(*span, COUNT) for span in spans] + [draw.integers(1, 5, COUNT)]
    return columns + [draw.uniform(*s, COUNT) for s in [(0, 1), (0.4, 1), (2e-6, 22e-6), (0, 1)]]


@pytest.mark.parametrize("name", PARTS)
@pytest.mark.parametrize(("rising", "dimmed"), [(False, False), (True, True)])
def test_floats_and_arrays_agree(name, rising, dimmed):
    part, columns = catalogue.find(name), random_columns(1)
    batch = evaluate(part, conditions(part, columns, rising, dimmed)).point
    assert 0 < batch.regulated.sum() < COUNT
    for index in range(COUNT):
        floats = [column[index].item() for column in columns]
        single = evaluate(part, conditions(part, floats, rising, dimmed)).point
        for field, value in single._asdict().items():
            if field != "losses":
                assert type(value) in (float, int, bool)
                assert getattr(batch, field)[index] == pytest.approx(value, rel=1e-12), field


@pytest.mark.parametrize("name", PARTS[:4])
def test_a_pumps_loss_is_the_sum_of_its_drops(name):
    part = catalogue.find(name)
    vin, ambient, amperes, vf, *_ = random_columns(2)
    vin, vf = np.minimum(vin, 5.4), np.minimum(vf, 3.3)  # under the clamp
    point = evaluate(part, Conditions(vin, ambient, (Leds(3, amperes, vf),))).point
    ohms = np.array([mode.resistance.typ for mode in part.pump.modes])[point.mode]
    quiescent = np.array([mode.quiescent.typ for mode in part.pump.modes])[point.mode]
    drops = (3 * amperes) ** 2 * ohms + 3 * amperes * point.headroom + vin * quiescent
    assert point.loss == pytest.approx(drops)


def test_a_boosts_losses_balance_its_waveform():
    """The input power comes from the losses, and the average current from the waveform."""
    part, columns = catalogue.find("cat32"), random_columns(3)
    point = evaluate(part, conditions(part, columns, False, False)).point
    assert set(point.mode[point.regulated]) == {0, 1, 2}
    stage_power = point.led_power + point.loss - point.losses.quiescent - point.losses.switching
    balance = stage_power / (columns[0] * point.average)
    assert balance[point.regulated] == pytest.approx(1, rel=0.003)


@given(st.floats(0.005, 0.04), st.floats(4.7e-6, 22e-6), st.integers(1, 4))
def test_a_boost_has_no_jump_between_its_regimes(amperes, henries, leds):
    vin = np.linspace(2.5, min(7, leds * 3.3 + 0.469), 2000)
    stage = Stage(henries, 0.25, 0.35, 1e-6, 1.2e6, 0.4)
    part = catalogue.find("cat32")
    point = evaluate(part, Conditions(vin, 25, (Leds(leds, amperes, 3.3),), stage=stage)).point
    # The second difference shows a step, and hardly a slope.
    assert np.abs(np.diff(point.duty, 2)).max() < 0.002
    assert np.abs(np.diff(point.rms, 2) / point.rms[1:-1]).max() < 0.004


def test_thermal_cycling_against_a_stepped_die():
    die, on, lit = 140.0, True, 0
    for _ in range(200_000):
        die += ((170 if on else 85) - die) * 1e-3
        on = die < 150 if on else die <= 130
        lit += on
    pump = catalogue.find("cat3647").pump
    assert thermal_lit_share(pump, 85, 170) == pytest.approx(lit / 200_000, abs=0.005)
    assert thermal_lit_share(pump, 135, 170) == 0
