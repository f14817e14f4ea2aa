"""`report` as a table and as data, and its agreement with the calculators."""

import csv
import io

import pytest
from designs import flags, ranged
from report_designs import BOOSTS, NETWORKS
from support import refusal, result, rules, run


def bom(line):
    outcome = run(f"report {line} --format csv")
    assert outcome.status in (0, 1), outcome.err
    return list(csv.DictReader(io.StringIO(outcome.out)))


def components(line):
    return {row["role"]: row for row in result(f"report {line}")["report"]["components"]}


def margins(line):
    return {(m["rule"], m["bound"]): m for m in result(f"report {line}")["report"]["margins"]}


def faults(document):
    """Only a report orders parts, so only it asks for standard values."""
    return {
        (found["rule"], found["severity"], found["message"])
        for found in document["findings"]
        if found["severity"] != "note" and found["rule"] != "value-nonstandard"
    }


def seeded(seed):
    """Half of the designs leave their resistors open, and a boost then has a network."""
    keys = ranged(seed)
    boost = keys["part"] in BOOSTS
    if seed % 2:
        keys.pop("rset", None)
    line = flags(keys)
    if boost and seed % 2 and keys["ma"] > 7:
        line += f" --method {NETWORKS[seed % 3]}"
    return keys, line, boost


@pytest.mark.parametrize("seed", range(60))
def test_a_report_agrees_with_every_other_command(seed):
    keys, line, boost = seeded(seed)
    outcome = run(f"report {line} --toml")
    own = outcome.toml["report"]

    def other(command):
        return run(f"{command} --from - --toml", stdin=outcome.out)

    stage, checked = other("boost" if boost else "pump"), other("check")
    assert outcome.status == stage.status == checked.status
    assert faults(outcome.toml) == faults(stage.toml) == faults(checked.toml)
    if not (keys["part"] == "cat3604v" and "level" in keys):  # there, dim needs a frequency
        assert faults(other("dim").toml) <= faults(outcome.toml)
    if keys["part"] != "cat3636":
        sized = result(f"rset {line}")
        assert outcome.toml["design"]["rset"] == sized["rset"]["chosen_ohm"]
        assert [own[key] for key in ("led_ma", "min_ma", "max_ma")] == [
            sized["rset"][key] for key in ("led_ma", "min_ma", "max_ma")
        ]


@pytest.mark.parametrize("seed", range(60))
def test_the_margins_agree_with_the_calculator_and_the_findings(seed):
    keys, line, boost = seeded(seed)
    outcome, command = run(f"report {line} --toml"), "boost" if boost else "pump"
    own = outcome.toml["report"]
    worst = result(f"{command} --from -", stdin=outcome.out)[command]["worst"]
    by_rule = {row["rule"]: row for row in own["margins"]}
    rule, key = ("peak-current", "peak_ma") if boost else ("input-current-limit", "input_ma")
    if "level" in keys and not boost:  # a pump's worst case covers full scale, as the report's does
        if key in worst:
            assert by_rule[rule]["worst"] * 1e3 == pytest.approx(worst[key], rel=1e-5)
    elif f"nominal_{key}" in worst:
        assert by_rule[rule]["nominal"] * 1e3 == pytest.approx(worst[f"nominal_{key}"], rel=1e-5)
        assert by_rule["junction-max"]["nominal"] == worst["nominal_junction_c"]
        if "level" not in keys:
            assert by_rule[rule]["worst"] * 1e3 == pytest.approx(worst[key], rel=1e-5)
    # A margin is broken exactly where its rule has a finding, unless a stronger rule covers it.
    broken = {row["rule"] for row in own["margins"] if row["status"].startswith("broken")}
    found = set(rules(outcome.toml))
    assert found & by_rule.keys() <= broken
    assert broken - found <= {"led-current-max", "total-current-max", "supply-range"}


def test_a_resistor_that_it_chose_is_judged_as_rset_judges_it():
    line = "--part cat3647 --ma 20 --series E6 --ma-tol 1"
    assert rules(result(f"report {line}")) == rules(result(f"rset {line}"))
    assert rules(result(f"report {line}")) == {"current-target": "warning"}


def test_the_bom_of_the_datasheets_own_circuit():
    rows = [list(row.values()) for row in bom("--part cat32 --ma 15 --leds 4")]
    assert rows[0] == ["U1", "1", "CAT32", "", "", "", "TSOT-23", "CAT32TDI-GT3", "driver"]
    assert rows[1] == ["R1", "1", "1.5 kΩ", "1%", "", "", "", "", "rset"]
    assert [rows[2][index] for index in (0, 2, 7)] == ["L1", "6.8 µH", "ELJEA6R8"]
    assert rows[5][:6] == ["C2", "1", "1 µF", "", "16 V", "X5R"]
    assert rows[6][:3] == ["D2, D3, D4, D5", "4", "LED"]


def test_margins_are_the_distance_to_the_datasheets_limits():
    found = margins("--part cat32 --ma 15 --vin 2.5..5 --ambient 0..70 --ma-max 17")
    assert found["supply-range", "minimum"]["margin"] == 0.5
    assert found["supply-absolute", "maximum"]["margin"] == 3
    assert found["ambient-range", "maximum"]["margin"] == 15
    assert found["peak-current", "maximum"]["limit"] == 0.4
    band = found["current-max", "maximum"]
    assert (band["status"], "nominal" in band) == ("broken", False)
    assert band["margin"] == pytest.approx(0.017 - band["worst"], abs=1e-7)


def test_a_standard_resistor_may_pass_a_recommended_current():
    row = margins("--part cat3647 --ma 30")["led-current-max", "maximum"]
    assert row["margin"] < 0
    assert row["status"] == "allowed"


def test_a_limit_that_is_not_stated_has_no_margin():
    assert ("total-current-min", "minimum") not in margins("--part cat3636 --ma 20")


def test_given_designators_are_kept_and_not_used_twice():
    rows = components("--part cat32 --ma 15 --leds 2 --ref cout=C1,diode=d2")
    names = [rows[role]["designators"] for role in ("cin", "cout", "diode", "led")]
    assert names == [["C2"], ["C1"], ["d2"], ["D1", "D3"]]
    assert "both rset and cin" in refusal("report --part cat32 --ma 15 --ref rset=X1,cin=x1")


def test_two_resistors_for_rset_get_the_values_that_rset_paired():
    paired = run("rset --part cat3647 --ma 19.7 --series E12 --pair --toml")
    pair = paired.toml["rset"]["pair"]
    joint = "+" if pair["connection"] == "series" else "||"
    assert "warning value-nonstandard" in run("report --from - --format csv", stdin=paired.out).err
    rows = result(f"report --from - --ref rset=R5{joint}R6", stdin=paired.out)["report"]
    values = [row["value"] for row in rows["components"] if row["role"] == "rset"]
    assert [float(v.split()[0]) * (1e3 if "k" in v else 1) for v in values] == pytest.approx(
        [pair["first_ohm"], pair["second_ohm"]]
    )


def test_a_role_that_the_design_lacks_is_not_dropped_silently():
    remarks = result("report --part cat32 --ma 15 --ref rdim=R9")["report"]["remarks"]
    assert any("no rdim, so R9" in remark for remark in remarks)


def test_a_designator_is_no_formula():
    assert bom("--part cat3647 --ma 20 --ref 'driver==SUM(A1)'")[0]["Designator"] == "'=SUM(A1)"


@pytest.mark.parametrize(
    ("line", "case", "code"),
    [
        ("--part set3643", "TDFN-12", "SET3643HV2-T2"),
        ("--part set3643 --package xqfn-12", "XQFN-12", "SET3643HL1-T2"),
        ("--part SET3643HV3-GT2", "TQFN-16", "SET3643HV3-GT2"),
        ("--part cat32 --package TDFN", "TDFN", ""),
    ],
)
def test_the_package_and_its_order_code(line, case, code):
    driver = components(f"{line} --ma 15")["driver"]
    assert (driver["case"], driver["part_number"]) == (case, code)


def test_an_inductor_of_the_users_own_gets_no_part_number():
    for keys in ("--dcr 0.9", "--isat 0.5", "--inductor 22u"):
        assert components(f"--part cat32 --ma 15 {keys}")["inductor"]["part_number"] == ""


def test_the_figures_are_those_of_the_inductor_that_is_ordered():
    own = result("report --part cat32 --ma 15 --max-height 1")["report"]
    named = result("boost --part cat32 --ma 15 --inductor-part CMD4D06-6R8")["boost"]
    assert own["components"][2]["part_number"] == "CMD4D06-6R8"
    assert own["min_efficiency_pct"] == named["points"][0]["efficiency_pct"] < 80


def test_an_open_string_leaves_no_margin_on_the_switch():
    rows = result("report --part lt1932 --ma 15 --leds 4 --open-leds 1")["report"]["margins"]
    assert "switch-voltage" not in [row["rule"] for row in rows]


def test_the_table_says_what_failed_and_what_was_assumed():
    failed = run("report --part cat3647 --ma 20 --vin 3..6.5 --leds 2")
    assert failed.status == 1
    assert failed.out.startswith("CAT3647: Failed with ")
    assert "on the default vf and ambient\n" in failed.out
    assert "the logic level (logic)" in " ".join(failed.out.split())
    whole = run("report --part cat3647 --ma 20 --vin 3..4 --leds 2 --vf 3 --ambient 25")
    assert whole.out.startswith("CAT3647: Passed\n")
    assert len(whole.out.splitlines()) <= 30


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("--part cat3647", "no current is given"),
        ("--part cat3647 --ma 20 --max-height 0", "--max-height"),
        ("--part cat3647 --ma 20 --pwm 200", "--pwm"),
        ("--part set3643 --ma 20 --package DIP", "TDFN-12"),
    ],
)
def test_refusals(line, words):
    assert words in refusal(f"report {line}")


def test_the_most_efficient_inductor_that_fits_is_ordered():
    # The LT1932's datasheet measures 77.2% with it, and 74.5% with the CMD4D06-6R8.
    ordered = components("--part cat32 --ma 15 --max-height 1.2")["inductor"]
    assert ordered["part_number"] == "CLQ4D10-6R8"


def test_a_dim_end_with_a_lower_vf_is_named_as_not_checked():
    line = "report --part cat32 --ma 15 --method dc --vmax 3.3 --low 5 --led-type white"
    for level, is_named in (("100%", True), ("5.2mA", False)):
        unchecked = result(f"{line} --level {level}")["report"]["unchecked"]
        assert any("dim end" in text for text in unchecked) == is_named


def test_the_led_count_leaves_out_a_bank_that_is_off():
    assert margins("--part cat3636 --ma-a 20 --ma-b 10")["led-count", "maximum"]["nominal"] == 4
