"""Rules declare their inputs, and one whose input is unknown is listed and not passed."""

import pytest
from designs import point

from ledcalc.design.keys import loading
from ledcalc.design.operation.survey import survey
from ledcalc.design.rules.inquiry import Inquiry, all_rules
from ledcalc.errors import InputError

OTHER_VALUES = {
    "current": [{"ma": ma, "rset": None} for ma in (1, 45)],
    "leds": [{"leds": 3}, {"leds": 9}],
    "vf": [{"vf": 1}, {"vf": 5.2}],
    "vin": [{"vin": 1.5}, {"vin": 9}],
    "inductor": [{"inductor": "1u"}, {"inductor": "100u"}],
}


def design_of(**keys):
    return loading.load(None, {key: value for key, value in keys.items() if value is not None})


def verdicts(design, without):
    """The outcomes that are broken and do not declare this input."""
    found = all_rules(design, survey(design))
    return {(o.rule, o.severity) for o in found if o.broken and without not in o.inputs}


@pytest.mark.parametrize("seed", range(48))
def test_a_verdict_does_not_depend_on_an_input_that_its_rule_leaves_out(seed):
    keys = point(seed)
    keys.pop("rset", None)
    for name, changes in OTHER_VALUES.items():
        for change in changes if name != "inductor" or "inductor" in keys else ():
            try:
                own, other = design_of(**keys), design_of(**keys | change)
            except InputError:  # more LEDs open than fitted
                continue
            assert verdicts(own, name) == verdicts(other, name), (name, change)


def test_a_rule_that_needs_the_current_is_listed():
    inquiry = Inquiry(design_of(part="cat32", leds=8, vin=9, inductor="6u8"), {"current"})
    found = {finding.rule: finding.severity for finding in inquiry.findings()}
    # 8 × 3.3 V is over the SW pin's 20 V at any current.
    assert found == {"supply-absolute": "error", "switch-voltage": "error", "led-count": "warning"}
    message = inquiry.unchecked().message
    assert "peak-current" in message and "junction-max" in message and "Give --ma" in message
    assert "supply" not in message and "switch-voltage" not in message


def test_a_fault_that_rests_on_an_unknown_input_is_not_reported():
    design = design_of(part="cat4002a", ma=20)
    assert [finding.rule for finding in Inquiry(design).findings()] == ["dropout", "erratum"]
    inquiry = Inquiry(design, {"vin", "vf"})
    assert inquiry.findings() == []
    assert "dropout" in inquiry.unchecked().message


def test_a_fault_for_every_possible_value_is_reported_at_the_mildest():
    inquiry = Inquiry(design_of(part="cat32", ma=5, leds=13), {"vf"})
    (finding,) = (each for each in inquiry.findings() if each.rule == "switch-voltage")
    assert "is 21.27 V" in finding.message  # 13 × 1.6 V, the LED pin and the diode
    assert "holds for any vf; the figures are for vf 1.6 V" in finding.message


def test_with_every_input_known_nothing_is_listed():
    inquiry = Inquiry(design_of(part="cat32", ma=15))
    assert inquiry.findings() == [] and inquiry.unchecked() is None
