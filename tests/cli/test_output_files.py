"""No output replaces an input or another output, and a refused run writes nothing."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import refusal, run

from ledcalc import files
from ledcalc.errors import InputError
from ledcalc.parts import catalogue

BOOST = '[design]\npart = "cat32"\nma = 15\n'
PUMP = '[design]\npart = "cat3647"\nma = 20\n'
BANKS = '[design]\npart = "cat3636"\nma = 20\n'
PART = (catalogue.FOLDER / "cat32.toml").read_text("utf-8")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def assert_refused(line, says="is an input", **options):
    before = contents()
    assert says in refusal(line, **options)
    assert contents() == before


@pytest.mark.parametrize("link", [os.symlink, os.link])
@pytest.mark.parametrize(
    ("text", "output", "line"),
    [
        (BOOST, "a.cir", "boost --from in.toml --spice a.cir"),
        (BOOST, "a.cir", "boost --from in.toml --spice a.cir --plot-file new.svg"),
        (BOOST, "a.svg", "boost --from in.toml --spice new.cir --plot-file a.svg"),
        (PART, "a.cir", "boost --part in.toml --ma 15 --spice a.cir"),
        (PUMP, "a.vcd", "program --from in.toml --vcd a.vcd"),
        (BANKS, "a.vcd", "program --part cat3636 --ma 10 --previous in.toml --vcd a.vcd"),
        (PUMP, "cat3647.c", "firmware --from in.toml --out ."),
        ("0,3\n100,4.2\n", "a.svg", "battery --part cat32 --ma 9 --cell in.toml --plot-file a.svg"),
    ],
    ids=lambda value: value if " --" in value else "",
)
def test_a_link_to_an_input_is_refused(text, output, line, link):
    Path("in.toml").write_text(text, "utf-8")
    link("in.toml", output)
    assert_refused(line)


@pytest.mark.parametrize(
    "path", ["d.toml", "./d.toml", "sub/../d.toml", "no/../d.toml", "{}/d.toml"]
)
def test_any_path_to_an_input_is_refused(path, tmp_path):
    Path("sub").mkdir()
    Path("d.toml").write_text(BOOST)
    assert_refused(f"boost --from d.toml --spice '{path.format(tmp_path)}'")


def test_a_part_file_that_the_design_names_is_an_input():
    Path("p.toml").write_text(PART, "utf-8")
    Path("d.toml").write_text(BOOST.replace("cat32", "p.toml"))
    assert_refused("boost --from d.toml --spice p.toml")


def test_a_capture_is_an_input():
    assert run("program --part cat3647 --ma 20 --to 50% --vcd a.vcd").status == 0
    os.link("a.vcd", "a.svg")
    assert_refused("replay a.vcd --part cat3647 --ma 20 --plot-file a.svg")


def test_a_file_redirected_to_standard_input_is_an_input():
    Path("d.toml").write_text(BOOST)
    with Path("d.toml").open("rb") as stream:
        assert_refused("boost --from - --spice d.toml", stdin=stream)


def test_a_built_in_part_file_is_not_replaced(tmp_path, monkeypatch):
    shutil.copytree(catalogue.FOLDER, "copy/parts")
    monkeypatch.setattr("ledcalc.saving._PACKAGE", tmp_path.resolve() / "copy")
    assert_refused("boost --part cat32 --ma 15 --spice copy/parts/cat32.toml", "own files")


def test_two_outputs_cannot_share_a_file():
    assert_refused("boost --part cat32 --ma 15 --spice a.svg --plot-file ./a.svg", "another output")


def test_an_output_cannot_share_a_file_with_standard_output():
    line = "-m ledcalc boost --part cat32 --ma 15 --spice a.cir"
    with Path("a.cir").open("wb") as stream:
        process = subprocess.run(
            [sys.executable, *line.split()], stdout=stream, stderr=subprocess.PIPE
        )
    assert process.returncode == 2 and b"standard output" in process.stderr


def test_no_output_is_written_if_another_cannot_be():
    assert_refused("boost --part cat32 --ma 15 --spice a.cir --plot-file no/a.svg", "cannot write")


def test_an_input_that_is_read_after_the_write_is_protected_too():
    Path("a").write_text("old")
    with pytest.raises(InputError, match="is an input"), files.protecting_inputs():
        files.write_text("a", "new")
        files.read_bytes("a", 100)
    assert Path("a").read_text() == "old"


def test_the_inputs_of_an_earlier_run_may_be_replaced():
    Path("d.toml").write_text(BOOST)
    assert_refused("boost --from d.toml --spice d.toml")
    assert run("boost --part cat32 --ma 15 --spice d.toml").status == 0
    assert ".end" in Path("d.toml").read_text()
    files.read_bytes("d.toml", 100_000)  # outside any run
    files.write_text("d.toml", "new")
    assert Path("d.toml").read_text() == "new"
