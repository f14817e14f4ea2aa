"""The operations that take floats and arrays alike."""

import numpy as np
import pytest

from ledcalc.model import numeric


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize("second", [False, True])
def test_and_and_or_for_every_mix_of_bools_and_arrays(first, second):
    for left in (first, np.array([first])):
        for right in (second, np.array([second])):
            assert numeric.either(left, right) == (first or second)
            assert numeric.both(left, right) == (first and second)


def test_a_run_of_conditions_ends_at_the_first_that_fails():
    assert numeric.leading([True, False, True]) == 1
    columns = np.array([[True, True, False], [True, False, True], [True, True, True]])
    assert numeric.leading(columns).tolist() == [3, 1, 0]
