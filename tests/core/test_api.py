import tomllib

import numpy as np
import pint
import pytest
from support import result

import ledcalc

UNITS = pint.UnitRegistry()


@pytest.mark.parametrize(
    "ma", [20, 20.0, np.float32(20), np.int64(20), "20mA", 0.02 * UNITS.ampere]
)
def test_numbers_notation_and_quantities(ma):
    assert ledcalc.rset("cat3647", ma=ma)["chosen_ohm"] == 3740


def test_ranges_temperatures_and_levels_as_quantities():
    answer = ledcalc.pump(
        "cat3647",
        ma=20,
        vin=(3000 * UNITS.mV, 4.2 * UNITS.V),
        ambient=UNITS.Quantity(77, "degF"),
        level=50 * UNITS.percent,
    )
    assert answer.design == {
        "part": "cat3647",
        "ma": 20,
        "vin": [3, 4.2],
        "ambient": 25,
        "level": "50%",
    }


def test_the_result_is_the_commands():
    answer = ledcalc.boost(**ledcalc.rset("cat32", ma=15).design)
    expected = result("boost --part cat32 --ma 15")
    assert (dict(answer), tomllib.loads(answer.to_toml())) == (expected["boost"], expected)


def test_findings():
    answer = ledcalc.check("cat3647", ma=40)
    assert not answer.ok
    assert [(f.rule, f.severity) for f in answer.findings] == [("led-current-rating", "error")]
    assert ledcalc.dim("set3643", to="25%").ok


@pytest.mark.parametrize(
    ("keys", "says"), [({"ma": 3 * UNITS.volt}, "ma: .* not a current"), ({"mA": 20}, "mean 'ma'")]
)
def test_bad_input(keys, says):
    with pytest.raises(ledcalc.InputError, match=says):
        ledcalc.rset("cat3647", **keys)


def test_the_public_names():
    promised = {
        "Finding",
        "InputError",
        "Result",
        "boost",
        "check",
        "dim",
        "program",
        "pump",
        "rset",
    }
    assert set(ledcalc.__all__) == promised
    assert all(callable(getattr(ledcalc, name)) for name in promised)
