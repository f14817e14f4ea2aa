"""Holding a board against its designs, and binding a BOM's roles."""

import shlex
import tomllib

import pytest
from boards import writers
from boards.circuits import GOOD, changed, two
from boards.writers import check, currents, found
from support import ROOT, refusal, result, rules, run

from ledcalc.parts import catalogue

BOOST, PUMP = GOOD["cat32"], GOOD["cat3647"]
TWO = "Ref,Value\nU1,CAT3647\nU2,CAT3647\nR1,3k74\nR2,7k5\n"


def test_a_bom_alone_does_not_pass_and_its_advice_works():
    document = check(PUMP, "--ma 20", writers.bom)
    assert rules(document) == {"current-unchecked": "error"}
    message = document["findings"][0]["message"]
    assert "R1 (3.74 kΩ, 20.05 mA)" in message
    document = check(PUMP, "--ma 20 " + message.split(", add ")[1].rstrip("."), writers.bom)
    assert (rules(document), currents(document)) == ({}, [("U1", 20.0535)])
    assert "cin, cout, cfly1 or cfly2" in found(document, "not-checked")[0]["message"]


def test_the_advice_for_a_design_file_is_its_line(files):
    files({"d.toml": '[design]\npart = "cat32"\nma = 15\n', "bom.csv": writers.bom(BOOST)})
    message = result("check d.toml --bom bom.csv")["findings"][0]["message"]
    line = message.split(", put ")[1].removesuffix(" in the design.")
    assert tomllib.loads(line) == {"refs": {"driver": "U1", "rset": "R1"}}


@pytest.mark.parametrize(
    ("change", "refs", "rule"),
    [
        ({}, "rset=R7", "ref-missing"),
        ({}, "rset=R1,cout=C7", "ref-missing"),
        ({}, "rset=R1,driver=U7", "ref-missing"),
        ({"R1": {"dnp": True}}, "rset=R1", "ref-not-fitted"),
        ({"C3": "DNP"}, "rset=R1,cfly1=C3", "ref-not-fitted"),
        ({"R1": "?"}, "rset=R1", "value-unreadable"),
        ({"C2": "?"}, "rset=R1,cout=C2", "value-unreadable"),
        ({}, "rset=C1", "value-unreadable"),
        ({"R1": "0R"}, "rset=R1", "rset-short"),
        ({"R1": "37.4"}, "rset=r1", "current-target"),
        ({}, "rset=R1,inductor=C1", "ref-mismatch"),
    ],
)
def test_a_named_designator_must_serve(change, refs, rule):
    document = check(changed(PUMP, **change), f"--ma 20 --ref {refs}", writers.bom)
    assert rules(document)[rule] == "error"


@pytest.mark.parametrize(("text", "ohms"), [("R1+R2", 11240), ("R1 || R2", 2495.55)])
def test_refs_can_name_a_pair(text, ohms):
    document = result("check - --ref", f"driver=U1,rset={text}", stdin=TWO)
    assert document["check"]["drivers"][0]["rset_ohm"] == ohms


def test_each_driver_gets_its_own_design(files):
    design = '[[design]]\npart = "cat3647"\nma = {}\nrefs = {{ driver = "U{}", rset = "R{}" }}\n'
    files({"d.toml": design.format(10, 2, 2) + design.format(20, 1, 1), "bom.csv": TWO})
    document = result("check d.toml --bom bom.csv")
    assert (rules(document), currents(document)) == ({}, [("U1", 20.0535), ("U2", 10)])
    files({"d.toml": design.format(20, 1, 1)})
    assert rules(result("check d.toml bom.csv")) == {"current-unchecked": "warning"}
    files({"d.toml": design.format(20, 1, 1) * 2})
    assert "two designs are for U1" in refusal("check d.toml bom.csv")


def test_refs_without_its_driver_is_not_guessed():
    assert rules(result("check - --ma 20 --ref rset=R1", stdin=TWO))["ref-ambiguous"] == "error"


def test_the_boards_values_win_and_each_difference_is_told():
    flags = "--ma 15 --rset 1k47 --inductor 10u --leds 3 --cout 2.2u --cout-rating 10"
    document = check(BOOST, flags)
    assert currents(document) == [("U1", 15)]
    told = {f["message"].split()[3]: f["severity"] for f in found(document, "design-difference")}
    assert told == dict.fromkeys(("rset", "inductor", "leds", "cout"), "warning") | {
        "cout_rating": "note"
    }


def test_a_designs_resistor_is_its_target():
    assert rules(check(changed(BOOST, R1="15k"), "--rset 1k5"))["current-target"] == "error"


def test_the_boards_part_wins():
    document = check(GOOD["cat3604v"], "--part cat3647 --ma 20")
    assert rules(document) == {"driver-mismatch": "error"}
    assert document["check"]["drivers"][0]["part"] == "cat3604v"


def test_a_chip_of_another_name_needs_a_waiver():
    board, flags = changed(BOOST, U1="CAT3200"), "--part cat32 --ma 15 --ref driver=U1"
    assert rules(check(board, flags)) == {"driver-mismatch": "error"}
    assert rules(check(board, f"{flags} --ignore driver-mismatch")) == {}


@pytest.mark.parametrize(
    ("part", "name", "flags"),
    [("cat32", "LT1932", "--part cat32"), ("set3643", "CAT3643", "")],
)
def test_an_equivalent_is_checked_with_a_note(part, name, flags):
    document = check(changed(GOOD[part], U1=name), flags)
    assert (rules(document), document["check"]["drivers"][0]["part"]) == ({}, part)
    assert name in found(document, "driver-equivalent")[0]["message"]


def test_a_part_set_by_firmware_needs_a_current_but_its_capacitors_do_not():
    document = check(changed(GOOD["cat3636"], C2="470n"))
    assert rules(document) == {"current-unchecked": "error", "capacitor-value": "warning"}


def test_a_users_own_part_is_found_on_the_board(files):
    part = (catalogue.FOLDER / "cat3647.toml").read_text("utf-8").replace("CAT3647", "XY77")
    files({"xy.toml": part.replace("typ = 125", "typ = 100")})
    document = check(changed(PUMP, U1="XY77"), "--part ./xy.toml")
    assert currents(document) == [("U1", pytest.approx(60 / 3.74, abs=1e-3))]


def test_a_fault_of_the_design_is_on_the_designs_line(files):
    files({"d.toml": "[design]\nma = 20\nvin = 6.5\n", "b.net": writers.netlist8(PUMP)})
    (finding,) = found(result("check b.net d.toml"), "supply-absolute")
    assert (finding["file"], finding["line"], finding["ref"]) == ("d.toml", 3, "U1")


def test_a_flag_that_no_driver_can_use_is_refused():
    assert "--inductor" in refusal("check - --inductor 10u", stdin=writers.kicad9(PUMP))


def test_several_projects_at_once(files):
    design = '[design]\npart = "{}"\nma = {}\n'
    files({"a/d.toml": design.format("cat32", 15), "a/b.kicad_pcb": writers.kicad9(BOOST)})
    files({"b/d.toml": design.format("cat3647", 20), "b/b.net": writers.netlist8(PUMP)})
    files({"c/d.toml": design.format("set3643", 10)})
    document = result("check b/b.net a/d.toml c/d.toml a/b.kicad_pcb b/d.toml ./a/d.toml")
    assert rules(document) == {}
    assert [row["wanted_ma"] for row in document["check"]["drivers"]] == [20, 15, 10]


def test_a_bom_borrows_the_nets_of_its_board(files):
    files({"b.kicad_pcb": writers.kicad9(BOOST), "bom.csv": writers.bom(changed(BOOST, R1="15k"))})
    (finding,) = found(result("check b.kicad_pcb --bom bom.csv --ma 15"), "current-target")
    assert (finding["file"], finding["ref"]) == ("bom.csv", "R1")


def test_either_file_may_come_on_standard_input(files):
    design, board = '[design]\npart = "cat32"\nma = 20\n', writers.kicad9(BOOST)
    files({"d.toml": design, "b": board})
    for line, stdin in (("check - --bom b", design), ("check d.toml --bom -", board)):
        assert "current-target" in rules(result(line, stdin=stdin))


def test_the_output_is_a_design_that_binds_the_bom(files):
    board = changed(BOOST, R1="3k", R2=two("3k", "N30", "GND"))
    files({"d.toml": run("check - --ma 15 --toml", stdin=writers.kicad9(board)).out})
    document = result("check d.toml -", stdin=writers.bom(board))
    assert (rules(document), currents(document)) == ({}, [("U1", 15)])
    absurd = run("check - --ma 15 --toml", stdin=writers.kicad9(changed(BOOST, R1="1R5"))).out
    assert run("check -", stdin=absurd).status == 0


@pytest.mark.parametrize(
    ("board", "status"), [("passing.kicad_pcb", 0), ("bom.csv", 0), ("failing.kicad_pcb", 1)]
)
def test_the_examples(board, status):
    paths = (shlex.quote(str(ROOT / "examples" / name)) for name in ("backlight.toml", board))
    assert run("check --strict " + " ".join(paths)).status == status


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, {}),
        ({"U1": None}, {"driver-missing": "error"}),
        ({"D9": None}, {"component-missing": "error"}),
        ({"L1": "10uH 600mA"}, {"value-conflict": "warning"}),
    ],
)
def test_a_bom_must_list_what_its_board_needs_and_agree_with_it(change, expected, files):
    board = changed(BOOST, D9="B5819W")
    files({"b.kicad_pcb": writers.kicad9(board), "bom.csv": writers.bom(changed(board, **change))})
    assert rules(result("check b.kicad_pcb bom.csv --ma 15")) == expected
