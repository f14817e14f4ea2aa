"""`ledcalc check` with no arguments, and a design's `board` key."""

import pytest
from boards import writers
from boards.circuits import GOOD, changed
from boards.writers import check, currents, found
from support import ROOT, refusal, result, rules

BOOST = GOOD["cat32"]
DESIGN = '[design]\npart = "cat32"\nma = 15\n'
WRONG = writers.kicad9(changed(BOOST, R1="3k 1%"))


@pytest.fixture
def project(files):
    files({"ledcalc.toml": DESIGN + 'board = "hw/b.kicad_pcb"\n', "hw/b.kicad_pcb": WRONG})
    files({"docs/good.net": writers.netlist8(BOOST)})


@pytest.mark.parametrize(
    ("folder", "path"), [(".", "hw/b.kicad_pcb"), ("docs", "../hw/b.kicad_pcb")]
)
def test_the_nearest_project_file_names_the_board(project, monkeypatch, folder, path):
    monkeypatch.chdir(folder)
    assert found(result("check"), "current-target")[0]["file"] == path
    assert rules(result("check --ma 7.5")) == {}


@pytest.mark.parametrize(
    "line",
    ["ledcalc.toml docs/good.net", "ledcalc.toml --bom docs/good.net", "--board docs/good.net"],
)
def test_boards_on_the_command_line_replace_the_designs(project, line):
    (driver,) = result(f"check {line}")["check"]["drivers"]
    assert (driver["file"], driver["wanted_ma"]) == ("docs/good.net", 15)


def test_a_file_or_a_part_keeps_the_project_file_unread(project):
    assert "wanted_ma" not in result("check docs/good.net")["check"]["drivers"][0]
    assert rules(result("check --part cat32 --ma 15")) == {}


def test_each_design_has_its_own_boards(files):
    design = '[[design]]\npart = "cat32"\nma = {}\nboard = {}\n'
    files({"hw/a": WRONG, "hw/b.net": writers.netlist8(BOOST), "hw/b.csv": writers.bom(BOOST)})
    files({"hw/d.toml": design.format(7.5, '"a"') + design.format(15, '["b.net", "b.csv"]')})
    document = result("check hw/d.toml")
    assert (rules(document), [ma for _, ma in currents(document)]) == ({}, [7.5, 15, 15])


def test_a_project_without_its_board_says_so(files):
    assert "no ledcalc.toml" in refusal("check")
    files({"ledcalc.toml": DESIGN})
    assert "No board is checked" in found(result("check"), "not-checked")[0]["message"]
    files({"ledcalc.toml": DESIGN + 'board = "gone.net"\n'})
    assert "ledcalc.toml:4: board: gone.net: cannot read" in refusal("check")


def test_the_project_hook_passes_no_file_names():
    released, project = (ROOT / ".pre-commit-hooks.yaml").read_text("utf-8").split("- id: ")[1:]
    assert released.startswith("ledcalc-check\n")
    assert "entry: ledcalc check\n" in project
    assert "pass_filenames: false" in project


@pytest.mark.parametrize(
    ("board", "flags", "others"),
    [
        (changed(GOOD["cat3647"], U1="SET3643"), "--part cat3647 --ma 20", {}),
        (changed(BOOST, U1="CAT3647"), "--part cat32 --ma 15", {}),
        (changed(BOOST, U1="TPS61040", R1="15k"), "--part cat32 --ma 15 --ref driver=U1", {}),
        (GOOD["cat3647"], "--part cat32 --ma 15 --leds 4 --ref rset=R1,inductor=L1", {}),
        (BOOST, "--part cat3647 --ma 20 --leds 3 --ref cfly1=C3", {}),
        (changed(BOOST, C2="1uF 10V X7R"), "--part cat3647 --ma 20", {"capacitor-rating": "error"}),
        (
            changed(GOOD["cat3647"], U1="SET3643", C3=None),
            "--part cat3647 --ma 20",
            {"flying-capacitor-missing": "error"},
        ),
    ],
)
def test_the_wrong_driver_brings_no_further_errors(board, flags, others):
    assert rules(check(board, flags)) == {"driver-mismatch": "error"} | others


def designs(*texts):
    return "".join(f'[[design]]\npart = "cat32"\n{text}\n' for text in texts)


def test_a_design_without_a_board_is_for_the_boards_of_its_file(files):
    second = {
        f"{ref}0": item._replace(pins=tuple((*pin, net and f"B{net}") for *pin, net in item.pins))
        for ref, item in changed(BOOST, R1="3k 1%").items()
    }
    first = 'ma = 15\nboard = "a.kicad_pcb"\nrefs.driver = "U1"'
    files({"ledcalc.toml": designs(first, 'ma = 15\nrefs.driver = "U10"')})
    files({"a.kicad_pcb": writers.kicad9(BOOST | second)})
    assert [finding["ref"] for finding in found(result("check"), "current-target")] == ["R10"]
    files({"a.kicad_pcb": writers.kicad9(BOOST)})
    assert rules(result("check")) == {"ref-missing": "error"}


def test_a_design_that_meets_no_board_while_others_do(project, files):
    files({"other.toml": DESIGN})
    assert rules(result("check ledcalc.toml other.toml"))["not-checked"] == "warning"


@pytest.mark.parametrize("boards", ["", "a.kicad_pcb b.kicad_pcb", "./b.kicad_pcb"])
def test_a_board_on_the_command_line_belongs_to_the_design_that_names_it(files, boards):
    texts = 'ma = 15\nboard = "a.kicad_pcb"', 'ma = 7.5\nboard = "b.kicad_pcb"'
    files({"ledcalc.toml": designs(*texts)})
    files({"a.kicad_pcb": writers.kicad9(BOOST), "b.kicad_pcb": WRONG})
    document = result(f"check ledcalc.toml {boards}")
    assert (sorted(currents(document)), rules(document)) == ([("U1", 7.5), ("U1", 15)], {})


def test_a_board_in_the_working_folder_has_a_short_path(project, monkeypatch):
    monkeypatch.chdir("hw")
    assert found(result("check"), "current-target")[0]["file"] == "b.kicad_pcb"
