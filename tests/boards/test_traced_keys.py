"""The dimming network, the ballast, the cases and the inductor's name, traced into design keys."""

import pytest
from boards import writers
from boards.circuits import GOOD, changed, diode, two
from boards.writers import check, currents, found
from support import result, rules, run

BOOST = GOOD["cat32"]
# 22.5 V / 1.5 kΩ and 22.5 V / 45.3 kΩ add up to 15.4967 mA.
DIMMED = changed(BOOST, R2=two("45k3 1%", "N30", "N12"))
PWM = "--ma 15.5 --method rset-pwm --vmax 3.3"


def as_built(board, flags):
    """The design that `check` writes, which must read back and give the same current."""
    out = run(f"check - {flags} --toml", stdin=writers.kicad9(board)).out
    again = result("check -", stdin=out)
    assert currents(again) == currents(check(board, flags))
    return again["design"]


def strings(first="22R", second="22R", common=None):
    """Two strings of two LEDs, each with its resistor, if it has one."""
    board = changed(BOOST, D1=None, D2=None, D3=None, D4=None)
    end = "M" if common else "K4"
    for n, ohms in ((1, first), (3, second)):
        board[f"D{n}"] = diode("White", "N20", f"A{n}")
        board[f"D{n + 1}"] = diode("White", f"A{n}", f"B{n}" if ohms else end)
        board |= {f"R{n + 2}": two(ohms, f"B{n}", end)} if ohms else {}
    return board | ({"R7": two(common, "M", "K4")} if common else {})


def test_a_declared_network_is_traced_into_rset_and_rdim():
    document = check(DIMMED, PWM)
    assert (document["findings"], currents(document)) == ([], [("U1", 15.4967)])
    design = as_built(DIMMED, PWM)
    assert (design["rset"], design["rdim"], design["refs"]["rdim"]) == (1500, 45300, "R2")


def test_an_undeclared_network_keeps_its_note():
    document = check(DIMMED, "--ma 15")
    assert [f["rule"] for f in document["findings"]] == ["rset-network"]
    assert currents(document) == [("U1", 15)]
    assert "rdim" not in as_built(DIMMED, "--ma 15")


@pytest.mark.parametrize("board", [BOOST, changed(DIMMED, R2={"dnp": True})])
def test_a_declared_network_that_the_board_lacks_fails(board):
    assert rules(check(board, PWM))["component-missing"] == "error"
    assert check(board, f"{PWM} --ref rset=R1", writers.bom)["findings"][0]["severity"] == "error"


@pytest.mark.parametrize(
    "flags", ["rset-pwm --vmax 1.8 --ma-max 24", "dc --vmax 3.3 --low 6", "logic --low 8"]
)
def test_a_board_built_as_dim_says_has_the_same_faults(flags, files):
    out = run(f"dim --part cat32 --ma 19 --method {flags} --toml")
    design = out.toml["design"]
    board = changed(
        BOOST, R1=f"{design['rset']:g} 1%", R2=two(f"{design['rdim']:g} 1%", "N30", "N12")
    )
    files({"d.toml": out.out, "b.kicad_pcb": writers.kicad9(board), "b.csv": writers.bom(board)})
    alone = result("check d.toml")
    for line in ("b.kicad_pcb", "b.csv --ref rset=R1,rdim=R2"):
        document = result(f"check d.toml {line}")
        assert currents(document)[0][1] == currents(alone)[0][1]
        assert rules(document) == rules(alone)


def test_another_dimming_resistor_is_a_difference():
    document = check(changed(DIMMED, R2="4k53 1%"), f"{PWM} --rset 1k5 --rdim 45k3")
    assert (
        rules(document).items()
        >= {"design-difference": "warning", "current-target": "error"}.items()
    )


def test_a_ballast_is_traced_and_its_drop_counts():
    assert as_built(strings(), "--ma 15")["ballast"] == 22
    assert check(strings(), "--ma 15")["findings"] == []
    # 4 × 3.3 V, 15 mA × 220 Ω and the LED pin's 0.12 V make 16.62 V.
    board = changed(BOOST, D4=diode("White", "K3", "B"), R3=two("220R", "B", "K4"))
    assert "16.62 V" in found(check(board, "--ma 15"), "capacitor-rating")[0]["message"]
    assert rules(check(board, "--ma 15 --vf 3.3")) == {}


def test_with_vf_and_no_ballast_a_traced_one_adds_no_drop():
    document = check(strings(), "--ma 15 --vf 3.3")
    (note,) = document["findings"]
    assert (note["severity"], "ballast" in document["design"]) == ("note", False)
    assert "22 Ω" in note["message"]


@pytest.mark.parametrize(
    ("board", "flags", "expected"),
    [
        (strings(None, None), "", {"string-ballast"}),
        (strings(None, None, "22R"), "", {"string-ballast"}),
        (strings(None, None), "--ballast 22", {"string-ballast", "design-difference"}),
        (strings(second=None), "", {"string-ballast", "led-strings"}),
        (strings(second="47R"), "", {"led-strings"}),
        (strings(second="?"), "", {"value-unreadable"}),
        (strings(), "--ballast 47", {"design-difference"}),
        (strings("1R", "1R"), "--led-type white --vf 3..3.4", {"string-ballast"}),
    ],
)
def test_what_a_ballast_balances(board, flags, expected):
    assert set(rules(check(board, f"--ma 15 {flags}"))) == expected


def test_refs_names_the_ballasts_of_a_bom():
    document = check(strings(), "--ma 15 --leds 2 --ref 'rset=R1,ballast=R3||R5'", writers.bom)
    assert rules(document) == {}
    assert (document["design"]["ballast"], document["design"]["strings"]) == (22, 2)


@pytest.mark.parametrize(
    ("footprint", "flags", "case", "expected"),
    [
        ("C_0402_1005Metric", "", "0402", {"capacitor-bias"}),
        ("C_0603_1608Metric", "", "0603", set()),
        ("C_0201_0603Metric", "", None, {"capacitor-bias"}),
        ("C_1210_3225Metric", "--cout-case 0402", None, set()),
        ("C_0402_1005Metric", "--cout-case 0805", "0402", {"capacitor-bias", "design-difference"}),
        ("Chip", "--cout-case 0402", "0402", {"capacitor-bias"}),
    ],
)
def test_the_case_comes_from_the_footprint(footprint, flags, case, expected):
    board = changed(BOOST, C2={"footprint": footprint})
    document = check(board, f"--ma 15 {flags}")
    assert set(rules(document)) == expected
    assert all(finding["ref"] == "C2" for finding in document["findings"])
    assert as_built(board, f"--ma 15 {flags}").get("cout_case") == case


def test_capacitors_in_parallel_share_the_bias():
    small = two("1uF 16V X5R", "N20", "GND", footprint="C_0402_1005Metric")
    board = changed(BOOST, C2=small, C3=small, C4=small)
    assert rules(check(board, "--ma 15")) == {}
    assert "cout_case" not in as_built(board, "--ma 15")


@pytest.mark.parametrize(
    ("value", "number", "flags", "name"),
    [
        ("6.8uH", "ELJ-EA6R8KF", "", "ELJEA6R8"),
        ("ELJEA6R8", "", "", "ELJEA6R8"),
        ("6.8uH", "", "--inductor-part ELJEA6R8", "ELJEA6R8"),
        ("10uH", "", "--inductor-part ELJEA6R8", None),
        ("6.8uH", "XAL4030-682ME", "--inductor-part ELJEA6R8", None),
        ("4.7uH", "ELJEA4R7", "--inductor 6.8u", "ELJEA4R7"),
    ],
)
def test_the_inductors_name_comes_from_its_part_number(value, number, flags, name):
    board = changed(BOOST, L1={"value": value, "fields": (("MPN", number),)})
    assert as_built(board, f"--ma 15 {flags}").get("inductor_part") == name
    differs = bool(flags) and name != "ELJEA6R8"
    assert ("design-difference" in rules(check(board, f"--ma 15 {flags}"))) == differs


def test_a_part_number_that_is_not_understood_gets_a_note():
    board = changed(BOOST, C2={"fields": (("MPN", "ZZ-105-16"),)}, R9={"fields": (("MPN", "Q9"),)})
    (note,) = check(board, "--ma 15")["findings"]
    assert (note["rule"], note["severity"], note["ref"]) == ("part-number-unknown", "note", "C2")


@pytest.mark.parametrize(
    ("ballast", "expected"),
    # At 15 mA, 600 Ω leaves each of the four LEDs 3.4 - 9 / 4 = 1.15 V, and 680 Ω leaves 0.85 V.
    [("600R", "note"), ("680R", "warning"), ("4k7", "warning")],
)
def test_a_drop_that_leaves_the_leds_no_voltage_is_not_part_of_vf(ballast, expected):
    board = changed(BOOST, D4=diode("White", "K3", "K5"), R5=two(ballast, "K5", "K4"))
    document = check(board, "--ma 15 --vf 3..3.4")
    assert [f["severity"] for f in found(document, "design-difference")] == [expected]
    assert ("switch-voltage" in rules(document)) == (expected == "warning")


@pytest.mark.parametrize(
    ("footprint", "value", "is_named"),
    [
        ("C_0805", "1uF", False),
        ("C_1210", "1uF", True),
        ("X", "1uF", True),
        ("X", "1uF C0G", False),
    ],
)
def test_a_capacitor_without_an_estimate_under_bias_is_named(footprint, value, is_named):
    board = changed(BOOST, C2={"footprint": footprint, "value": value})
    (driver,) = check(board, "--ma 15")["check"]["drivers"]
    assert any("not estimated for C2" in remark for remark in driver["remarks"]) == is_named


@pytest.mark.parametrize(
    ("value", "fields", "warns"),
    [
        *((value, {}, True) for value in ("1N4007", "1N4148W", "M7", "US1M", "BAV99", "BZT52C24")),
        *((value, {}, False) for value in ("1N5819", "SS14", "B0540W", "D", "XYZ123", "40V")),
        ("D", {"Description": "Standard recovery diode"}, True),
        ("Schottky", {"MPN": "1N4148WS-7-F"}, True),
        ("SS14", {"Description": "100V switching diode"}, False),
        ("XYZ123", {"Description": "Ultrafast Schottky rectifier"}, False),
    ],
)
def test_a_diode_that_is_known_not_to_be_a_schottky(value, fields, warns):
    board = changed(BOOST, D9={"value": value, "fields": tuple(fields.items())})
    assert (rules(check(board, "--ma 15")).get("diode-type") == "warning") == warns
