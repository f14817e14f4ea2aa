"""A chip that release 1.1.0 passed over, on a board with one that it checked."""

import pytest
from boards import writers
from boards.circuits import GOOD, changed, renamed
from boards.test_sinks_and_sense_boosts import SENSE
from boards.writers import check, currents
from support import rules, run

_FAULTY = renamed(changed(SENSE, C2=None, U9=None, R9=None), N1="S", N20="A")
BOARD = {f"{ref}0": item for ref, item in _FAULTY.items()} | GOOD["cat32"]


@pytest.mark.parametrize(
    "flags", ["", "--ma 15", "--part cat32 --ma 15", "--ref rset=R1", "--ref driver=U1 --leds 4"]
)
def test_its_faults_are_notes(flags):
    document = check(BOARD, f"{flags} --strict")
    assert (rules(document), currents(document)) == ({}, [("U1", 15), ("U10", 20)])
    assert any("lacks the output capacitor" in f["message"] for f in document["findings"])
    assert "--part tps61169" in document["check"]["drivers"][1]["remarks"][0]


@pytest.mark.parametrize("flags", ["--part tps61169", "--ref driver=U10"])
def test_they_count_once_it_is_named(flags):
    assert rules(check(BOARD, flags)) == {"component-missing": "error"}


def test_a_bom_with_refs_still_passes():
    assert rules(check(BOARD, "--ma 15 --ref rset=R1", writers.bom)) == {}


def test_only_the_named_driver_is_handed_on():
    assert run("check - --toml", stdin=writers.kicad9(BOARD)).toml["design"]["part"] == "cat32"
