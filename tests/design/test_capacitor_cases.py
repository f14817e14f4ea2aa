"""A capacitor's case, and what DC bias leaves of its value."""

import pytest
from support import refusal, result, rules


def boost(line):
    return result(f"boost --part cat32 {line}")


def component(table, role):
    return next(row for row in table["components"] if row["role"] == role)


def volts(expected):
    return pytest.approx(expected, abs=0.01)


def test_a_small_output_capacitor_loses_most_of_its_value():
    document = boost("--ma 15 --cout 1u --cout-rating 16 --cout-case 0402")
    row = component(document["boost"], "cout")
    # TDK's curves leave about 13% of 1 µF in 0402 at 13.3 V.
    assert row["working_v"] == volts(13.32)
    assert row["effective_f"] == pytest.approx(0.13e-6, abs=0.03e-6)
    assert row["effective_min_f"] < row["effective_f"] < row["effective_max_f"]
    assert rules(document) == {"capacitor-bias": "warning"}
    ripple, ideal = (d["boost"]["points"][0]["ripple_mv"] for d in (document, boost("--ma 15")))
    assert ripple == pytest.approx(ideal * 1e-6 / row["effective_f"], rel=1e-3)


def test_the_case_that_the_warning_names_clears_it():
    findings = boost("--ma 15 --cout-case 0402")["findings"]
    (warning,) = [finding for finding in findings if finding["rule"] == "capacitor-bias"]
    case = warning["message"].partition("Fit 1 µF in ")[2][:4]
    assert rules(boost(f"--ma 15 --cout-case {case}")) == {}


@pytest.mark.parametrize("part", ["cat3647", "cat3604v", "set3643", "cat3636"])
def test_0402_is_enough_on_a_pump(part):
    assert rules(result(f"pump --part {part} --ma 20 --cin-case 0402 --cout-case 0402")) == {}


def test_a_recommendation_is_not_written_into_the_design():
    document = boost("--ma 15")
    # At 13.3 V, TDK's 1 µF parts keep 37 to 58% in 0603 and 62 to 79% in 0805.
    assert component(document["boost"], "cout")["recommended_case"] == "0805"
    assert "effective_f" not in component(document["boost"], "cout")
    assert not {"cout_case", "cin_case", "inductor_part"} & set(document["design"])


@pytest.mark.parametrize(("typed", "case"), [("0402", "0402"), ("402", "0402"), ("1608", "0603")])
def test_a_case_is_an_inch_code(typed, case):
    assert boost(f"--ma 15 --cin-case {typed}")["design"]["cin_case"] == case


@pytest.mark.parametrize("typed", ["0201", "0603M", "1210", "big"])
def test_a_case_that_is_not_modelled_is_refused(typed):
    assert "0402, 0603, 0805 or 1206" in refusal(f"boost --part cat32 --ma 15 --cin-case {typed}")
