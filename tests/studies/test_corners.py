"""A stage's few corners give the verdicts of its whole search."""

import numpy as np
import pytest
from designs import HEADLINE_MA

import ledcalc
from ledcalc.design.keys import loading
from ledcalc.design.kinds.pump import pump_stage
from ledcalc.design.operation import survey
from ledcalc.model.pump import ceiling

PUMPS = {"cat3647": 30, "cat3604v": 30, "set3643": 32, "cat3636": 32, "cat4004a": 40}


def ranges(draw):
    """Wide and hot, so that many points are near a limit that lies inside the ranges."""
    vin, vf = draw.uniform(2.4, 3.6), draw.uniform(1.8, 4.2)
    keys = {
        "vin": (vin, draw.uniform(vin, 5.9)),
        "vf": (vf, vf + draw.uniform(0, 0.9)),
        "ambient": (draw.uniform(-40, 20), draw.uniform(60, 130)),
    }
    optional = {"level": "40%", "led_type": "white", "open_leds": 1}
    return keys | {key: value for key, value in optional.items() if draw.random() < 0.5}


@pytest.mark.parametrize("seed", range(21))
def test_evaluate_breaks_the_rules_that_check_does(seed):
    draw, parts = np.random.default_rng(seed), PUMPS | HEADLINE_MA
    part = list(parts)[seed % len(parts)]
    keys, currents = ranges(draw), draw.uniform(2, parts[part], 5).round(2)
    if part != "cat4004a" and seed % 2:
        keys |= {"cout_rating": 6.3, "cout_case": "0402", "cout": "470n"}
    if part in ("cat32", "lt1932"):
        keys["inductor"] = "6u8"
    found = ledcalc.evaluate(part, ma=currents, **keys)
    for ma, broken, ok in zip(currents.tolist(), found["broken"], found.ok, strict=True):
        checked = ledcalc.check(part, ma=ma, **keys)
        assert set(broken) == {each.rule for each in checked.findings if each.severity != "note"}
        assert ok == checked.ok


@pytest.mark.parametrize("seed", range(100))
def test_no_state_is_over_a_pumps_ceiling(seed):
    draw, part = np.random.default_rng(seed), list(PUMPS)[seed % len(PUMPS)]
    keys = {"part": part, "ma": draw.uniform(2, PUMPS[part]), **ranges(draw)}
    design = loading.load(None, keys | ({"lockout": True} if seed % 10 == 3 else {}))
    for corners, states in zip(survey.corners(design), survey.survey(design), strict=True):
        if corners:
            most = ceiling(pump_stage(design).pump, *(state.conditions for state in corners))
            for name, bound in most._asdict().items():
                assert max(getattr(state.point, name) for state in states) <= bound + 1e-9, name
