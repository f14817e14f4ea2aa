"""Ceramic capacitors under DC bias, against what TDK's curves show for 1 µF."""

import numpy as np
import pytest

from ledcalc.model.capacitor import CASES, effective, smallest_case


@pytest.mark.parametrize(
    ("case", "low", "high"), [("0402", 0.10, 0.16), ("0603", 0.37, 0.58), ("0805", 0.62, 0.79)]
)
def test_one_microfarad_on_a_boosts_output(case, low, high):
    assert low < effective(1e-6, case, 25, 13.3).typical / 1e-6 < high


def test_an_0402_is_too_small_for_a_boost_but_not_for_a_pump():
    assert effective(1e-6, "0402", 16, 13.3).high < 1e-6 / 3
    assert all(effective(1e-6, "0402", rating, 5.9).high > 1e-6 / 3 for rating in (6.3, 10))


def test_the_estimate_is_ordered_and_falls_from_the_marked_value():
    volts = np.linspace(0, 50, 51)
    smaller = 0
    for case in CASES:
        low, typical, high = effective(4.7e-6, case, 50, volts)
        assert typical[0] == 4.7e-6 and all(np.diff(typical) < 0)
        assert all(low > 0) and all(low <= typical) and all(typical <= high)
        assert all(typical >= smaller)
        assert typical[7] == pytest.approx(effective(4.7e-6, case, 50, 7.0).typical)
        smaller = typical


def test_the_smallest_case_that_keeps_a_value():
    assert smallest_case(1e-6, 16, 13.3, 0.6e-6) == "0805"
    assert smallest_case(1e-6, 6.3, 1, 0.5e-6) == "0402"
    assert smallest_case(10e-6, 50, 40, 5e-6) is None
