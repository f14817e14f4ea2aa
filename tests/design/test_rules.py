import pytest
from support import PARTS, result, rules, run

E, W = "error", "warning"
CASES = [
    *((f"{part} --ma 16", {}) for part in PARTS),
    ("cat3647", {"current-unchecked": E}),
    ("cat3647 --ma 30", {}),
    ("cat3647 --ma 30.6", {"led-current-max": W}),
    ("cat3647 --ma 30.7", {"led-current-rating": E}),
    ("set3643 --ma 32", {"led-current-max": W}),
    ("set3643 --ma 33", {"led-current-rating": E}),
    ("cat3604v --ma 26", {"led-current-max": W, "total-current-max": W}),
    ("cat3604v --ma 26 --leds 3", {"led-current-max": W}),
    ("cat3636 --ma 32", {}),
    ("cat32 --ma 4", {"total-current-min": W}),
    ("cat32 --ma 24", {"led-current-max": W}),
    ("cat32 --ma 24 --strings 2", {"string-ballast": W}),
    ("cat32 --ma 24 --strings 2 --ballast 22", {}),
    ("cat32 --ma 24 --strings 2 --ballast 22 --open-leds 1", {"led-current-max": W, "open-led": W}),
    ("cat32 --ma 15 --open-leds 1", {"open-led": E}),
    ("cat32 --ma 41 --strings 3 --ballast 22 --leds 2", {"led-current-rating": E}),
    ("cat32 --rset 1k5 --rset-tol 5", {"rset-tolerance": W}),
    ("cat3647 --ma 20 --rset 3k92", {}),
    ("cat3647 --ma 20 --rset 3k92 --ma-tol 4", {"current-target": E}),
    ("cat3647 --ma 20 --ma-min 18 --ma-max 22", {}),
    ("cat3647 --ma 20 --ma-min 19 --ma-max 21", {"current-min": E, "current-max": E}),
    ("cat3647 --ma 20 --level 25mA", {"level-range": E}),
    ("cat3647 --ma 20 --vin 2.4..5.5", {"supply-range": E}),
    ("cat3647 --ma 20 --vin 5.6", {"supply-range": E}),
    ("cat3647 --ma 20 --vin 6.1", {"supply-absolute": E}),
    ("cat3647 --ma 20 --vin 7.1", {"supply-absolute": E, "vout-absolute": E}),
    ("cat3647 --ma 20 --ambient -41..85", {"ambient-range": E}),
    ("cat3647 --ma 20 --ambient -40..86", {"ambient-range": E}),
    ("cat3647 --ma 20 --vf 1.2..3", {"vf-range": E}),
    ("cat3647 --ma 20 --vf 3..4.4", {"vf-range": E}),
    ("cat3636 --ma 10 --vf 4.9", {}),
    ("cat3636 --ma 10 --vf-b 5.4", {"vf-range": E, "dropout": E}),
    ("cat3647 --ma 20 --leds 4", {"led-count": E}),
    ("cat32 --ma 10 --leds 5", {"led-count": W}),
    ("cat32 --ma 5 --leds 6", {"led-count": W, "switch-voltage": E}),
    # 2x needs (4.13 V + 90 mA × 10 Ω) / 2 = 2.515 V, and 2.551 V with 8% more current.
    ("cat3647 --ma 30 --vf 4 --vin 2.51", {"dropout": E}),
    ("cat3647 --ma 30 --vf 4 --vin 2.54", {"dropout": W}),
    ("cat3647 --ma 30 --vf 4 --vin 2.56", {}),
    ("cat3647 --ma 20 --logic 1.2", {"logic-low": E}),
    ("cat32 --ma 15 --logic 1.2", {}),
    ("cat3647 --ma 20 --logic 6.1", {"logic-absolute": E}),
    ("cat3636 --ma 20 --logic 3.3 --vin 2.6..4", {}),
    ("cat3636 --ma 20 --logic 3.3 --vin 2.5..4", {"logic-absolute": E}),
    (
        "cat32 --ma 20 --leds 1 --vin 7 --vf 2 --ambient 110",
        {"junction-max": E, "ambient-range": E, "linear-operation": W},
    ),
    ("cat32 --ma 20 --vin 2..3 --vf 4.2 --inductor 10u", {"duty-max": W}),
    ("cat32 --ma 20 --inductor 1.5u", {"peak-current": E, "inductor-value": W}),
    ("cat32 --ma 15 --isat 150mA", {"inductor-saturation": E}),
    ("cat32 --ma 15 --inductor 6u8 --isat 250mA", {"inductor-saturation": W}),
    ("cat32 --ma 15 --cin 1u", {"capacitor-value": W}),
    ("cat32 --ma 15 --cout-rating 10", {"capacitor-rating": E}),
    ("cat32 --ma 15 --leds 3 --vf 3 --cout-rating 10", {"capacitor-rating": W}),
    ("cat3647 --ma 20 --cout 100n --cout-rating 4", {"capacitor-value": W, "capacitor-rating": E}),
]


@pytest.mark.parametrize(("design", "expected"), CASES)
def test_severities(design, expected):
    outcome = run(f"check --part {design} --toml")
    assert rules(outcome.toml) == expected
    assert outcome.status == (E in expected.values())
    assert all(finding["source"] for finding in outcome.toml["findings"])


def test_a_finding_says_what_how_much_against_what_and_what_to_do():
    (finding,) = result("check --part cat3647 --ma 20 --vin 5.7")["findings"]
    assert finding["message"] == (
        "The supply is 5.7 V, 200 mV over the maximum of 5.5 V. Keep it from 2.5 V to 5.5 V."
    )
    assert finding["source"] == "CAT3647 Table 2"


def test_strict_and_waivers():
    line = "rset --part cat3647 --rset 2k46"
    assert (run(line).status, run(f"{line} --strict").status) == (0, 1)
    waived = run(f"{line} --strict --ignore led-current-max --toml")
    assert waived.status == 0
    assert [(f["rule"], f["severity"]) for f in waived.toml["findings"]] == [
        ("led-current-max", "note")
    ]


def test_rset_applies_only_the_rules_about_current():
    assert result("rset --part cat3647 --ma 20 --vin 9 --ambient 150")["findings"] == []


def test_a_level_does_not_hide_what_breaks_at_full_scale():
    line = "check --part cat3647 --ma 30 --vf 4.2 --vin 2.5..4.2"
    assert rules(result(line)) == {"dropout": "error"}
    assert rules(result(f"{line} --level 20%")) == {"dropout": "warning"}


def test_a_boosts_level_is_said_to_be_pwm():
    assert "level-method" in run("check --part cat32 --ma 15 --level 10%").out


@pytest.mark.parametrize("part", ["cat3647", "cat3636", "cat32"])
def test_a_design_with_every_led_open_fails(part):
    document = result(f"check --part {part} --ma 20 --leds 3 --open-leds 3")
    assert rules(document)["open-led"] == "error"


def test_a_hot_boost_is_told_to_raise_its_supply():
    line = "check --part cat32 --ma 40 --strings 2 --vin 2..3 --ambient 85"
    (hot,) = (found for found in result(line)["findings"] if found["rule"] == "junction-max")
    assert "raise the supply" in hot["message"]


@pytest.mark.parametrize(
    ("line", "role", "volts"),
    [
        ("boost --part cat32 --leds 5 --vf 3.17", "cout", 25),  # it holds 15.97 V
        ("pump --part cat3647", "cin", 6.3),
    ],
)
def test_a_chosen_rating_has_a_margin(line, role, volts):
    rows = result(f"{line} --ma 20 --vin 3.7")[line.split()[0]]["components"]
    assert [row["rating_v"] for row in rows if row["role"] == role] == [volts]
