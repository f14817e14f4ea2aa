"""Small KiCad boards with one wiring fault each, which release 1.1.0 passed."""

import re
from pathlib import Path

import pytest
from support import run

CASES = Path(__file__).parent / "cases"
ERROR, EITHER = ("error",), ("error", "warning")

# The file, then the severities, the rules (None for any) and the designator of its finding.
FAULTS = [
    ("out-100R-gnd", EITHER, ("stray-current",), "R7"),
    ("pump-led-10R-gnd", EITHER, ("stray-current",), "R7"),
    ("cap-on-sw", EITHER, ("wiring-unknown", "stray-current"), "C9"),
    ("tvs-5v-on-output", ERROR, None, "D9"),
    ("en-floating", ERROR, ("enable-wiring",), "U1"),
    ("en-pulldown-only", ERROR, ("enable-wiring",), "U1"),
    ("vin-filter-dnp", ERROR, ("supply-wiring",), "R3"),
    ("rail-12v", ERROR, None, "U1"),
    ("connector-no-anode", EITHER, None, "J2"),
    ("diode-pads-AK-reversed", ERROR, None, "D1"),
    ("diode-kicad5-reversed", ERROR, None, "D1"),
    ("tantalum-reversed", EITHER, None, "C1"),
    ("diode-symbol-pin1-anode", ("warning",), None, "D1"),
]


def check(name, flags):
    return run(f"check {flags} --format json", CASES / f"{name}.kicad_pcb")


def names(finding, ref):
    return finding.get("ref") == ref or re.search(rf"\b{ref}\b", finding["message"])


def test_the_board_that_the_faults_are_planted_in_passes():
    outcome = check("good", "--ma 15 --strict")
    assert (outcome.status, outcome.json["findings"]) == (0, [])


@pytest.mark.parametrize(("name", "severities", "rules", "ref"), FAULTS, ids=[f[0] for f in FAULTS])
def test_a_fault_fails_and_its_component_is_named(name, severities, rules, ref):
    flags = f"--ma {20 if name.startswith('pump') else 15}"
    assert check(name, f"{flags} --strict").status == 1
    outcome = check(name, flags)
    found = [f for f in outcome.json["findings"] if f["severity"] in severities and names(f, ref)]
    assert [f for f in found if rules is None or f["rule"] in rules], outcome.json["findings"]


def test_a_supply_named_outside_the_designs_range_is_a_warning():
    outcome = check("rail-12v", "--ma 15 --vin 3..4.2")
    warnings = [f for f in outcome.json["findings"] if f["severity"] == "warning"]
    assert [f for f in warnings if "12" in f["message"]]


def test_an_open_jumper_is_open():
    outcome = check("open-jumper", "--ma 30 --vin 4.2")
    assert outcome.status == 1
    # 225 × 0.1 V / 1.5 kΩ, and twice that with the second 1.5 kΩ.
    assert outcome.json["check"]["drivers"][0]["led_ma"] == pytest.approx(15)
    notes = [f for f in outcome.json["findings"] if f["severity"] == "note" and names(f, "JP1")]
    assert [f for f in notes if "30 mA" in f["message"]]
    assert check("open-jumper", "--ma 15 --vin 4.2 --strict").status == 0


def test_a_waiver_for_one_designator_waives_no_other():
    flags = "--ma 15 --strict --ignore"
    assert check("out-100R-gnd", f"{flags} stray-current:R7").status == 0
    assert check("out-100R-gnd", f"{flags} stray-current:R1").status == 1
