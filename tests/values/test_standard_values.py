"""The E-series, and the choice of one resistor or a pair."""

import eseries as oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledcalc.values import eseries, resistors


@pytest.mark.parametrize("name", eseries.NAMES)
def test_series_match_an_independent_library(name):
    expected = list(oracle.erange(getattr(oracle, name), 10, 1e5))
    assert eseries.between(name, 10, 1e5) == pytest.approx(expected)


@given(st.floats(50, 1e6), st.sampled_from(eseries.NAMES))
def test_the_choice_is_the_best_of_the_whole_series(ideal, name):
    errors = {r: ideal / r - 1 for r in oracle.erange(getattr(oracle, name), 10, 1e7)}
    chosen = {way: ideal / resistors.choose(ideal, name, way) - 1 for way in resistors.ROUNDINGS}
    assert abs(chosen["nearest"]) == pytest.approx(min(map(abs, errors.values())), abs=1e-8)
    assert chosen["under"] == pytest.approx(max(e for e in errors.values() if e <= 1e-9), abs=1e-8)
    assert chosen["over"] == pytest.approx(min(e for e in errors.values() if e >= -1e-9), abs=1e-8)


@given(st.floats(500, 40e3))
def test_the_pair_is_the_best_of_all_pairs(ideal):
    values = list(oracle.erange(oracle.E12, ideal / 1000, ideal * 1000))
    totals = [t for a in values for b in values for t in (a + b, a * b / (a + b))]
    best = min(abs(ideal / total - 1) for total in totals)
    assert abs(ideal / resistors.choose_pair(ideal, "E12").ohms - 1) == pytest.approx(
        best, abs=1e-8
    )
