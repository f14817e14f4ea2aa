"""The CAT4002A and CAT4004A, against their datasheet and hand calculations."""

import pytest
from pytest import approx
from support import refusal, result, rules, run

import ledcalc

SINKS = {"cat4002a": 2, "cat4004a": 4}


@pytest.mark.parametrize("part", SINKS)
@pytest.mark.parametrize(("ohms", "ma"), [("3k", 25), ("4k99", 15.03), ("1k87", 40.11)])
def test_the_datasheets_resistors(part, ohms, ma):
    document = result(f"rset --part {part} --rset {ohms}")
    assert document["rset"]["led_ma"] == approx(ma, abs=0.01) and not rules(document)


def test_the_worst_case_uses_the_limit_of_matching():
    found = result("rset --part cat4002a --rset 3750")["rset"]
    assert found["min_ma"] == approx(20 * 0.57 / 0.6 * 0.99 * 0.95 / 1.01, 1e-5)
    assert found["max_ma"] == approx(20 * 0.63 / 0.6 * 1.01 * 1.05 / 0.99, 1e-5)


@pytest.mark.parametrize(("part", "leds"), SINKS.items())
def test_it_is_a_pump_that_stays_in_1x(part, leds):
    found = result(f"pump --part {part} --ma 25 --vf 3.3 --vin 3.2..4 --step 0.8")["pump"]
    low, high = found["points"]
    assert (low["fault"], high["mode"], found["transitions"]) == ("dropout", "1x", [])
    assert high["input_ma"] == 25 * leds + 0.5
    assert high["efficiency_pct"] == approx(100 * 3.3 * 25 * leds / (4 * (25 * leds + 0.5)), 1e-5)
    assert found["modes"][0]["min_vin_v"] == 3.35
    assert [row["role"] for row in found["components"]] == ["cin"]


@pytest.mark.parametrize(
    ("flags", "found"),
    [
        ("--vin 3.36..5.5", {}),
        ("--vin 3.34..5.5", {"dropout": "error"}),
        ("--vin 2.45..3 --vf 2", {"supply-range": "error"}),
        ("--vin 4 --leds 3", {"led-count": "error"}),
        # 80 mA × 3.5 V at 250 °C/W is 70 °C over the ambient.
        ("--vin 5.5 --vf 2 --ma 40 --ambient 60", {"junction-max": "error"}),
    ],
)
def test_limits(flags, found):
    current = "" if "--ma" in flags else "--ma 20"
    assert rules(result(f"check --part cat4002a {current} {flags}")) == found


def test_little_headroom_gets_the_erratum():
    near, far = (run(f"check --part cat4002a --ma 20 --vin {vin}").out for vin in (3.4, 3.6))
    assert "fallen to 90%" in " ".join(near.split()) and "90%" not in far


def test_it_has_no_output_capacitor_and_no_inductor():
    assert "has no use for this" in refusal("check --part cat4004a --ma 20 --cout 1u")
    assert "use the pump command" in refusal("boost --part cat4004a --ma 20")


def test_spare_pins_are_left_open():
    found = result("pump --part cat4004a --ma 20 --leds 2 --vin 4")["pump"]
    assert "Leave the 2 spare LED pins open." in found["remarks"]


@pytest.mark.parametrize(("low_ms", "pulses"), [(2, None), (4, None), (5.1, 0)])
def test_only_a_low_of_5_ms_is_sure_to_shut_it_down(low_ms, pulses):
    """The CAT3647 would have been reset by each of these."""
    capture = f"time [ms],EN\n0,1\n1,0\n{1 + low_ms},1\n20,1\n"
    assert (
        result("replay - --part cat4002a --start 5", stdin=capture)["replay"].get("pulses")
        == pulses
    )
    assert result("replay - --part cat3647 --start 5", stdin=capture)["replay"]["pulses"] == 0


def test_evaluate():
    found = ledcalc.evaluate("cat4004a", ma=20, vf=3.2, vin=[3.2, 4.0])
    assert found.ok.tolist() == [False, True] and found["mode"].tolist() == ["1x", "1x"]
    assert found["efficiency_pct"][1] == approx(100 * 3.2 * 80 / (4 * 80.5))
