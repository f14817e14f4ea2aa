"""What a design file breaks on its defaults stays broken when a board is added."""

import pytest
from support import result, rules, run

DESIGN = "--part cat4238 --ma 15 --leds 10"


@pytest.fixture
def saved(files):
    files({"f.csv": run(f"report {DESIGN} --save f.toml --format csv").out})


def test_a_bom_hides_no_fault_of_its_design(saved):
    alone, both = result("check f.toml"), result("check f.toml --bom f.csv")
    assert rules(both) == rules(alone)
    assert "duty-max" in rules(both)
    assert {f["file"] for f in both["findings"] if f["rule"] == "duty-max"} == {"f.toml"}


def test_a_board_without_a_design_file_is_not_judged_on_defaults(saved):
    assert not rules(result(f"check f.csv {DESIGN}"))


def test_a_waiver_holds_for_it(saved):
    assert "duty-max" not in rules(result("check f.toml --bom f.csv --ignore duty-max"))
