"""`check` reads the BOM that `report` writes, with no `--ref`."""

import pytest
from report_designs import DESIGNS
from support import result, rules, run


@pytest.mark.parametrize("line", DESIGNS)
def test_check_reads_the_bom_back(line, tmp_path):
    (design := tmp_path / "design.toml").write_text(run(f"report {line} --toml").out, "utf-8")
    (table := tmp_path / "bom.csv").write_text(run(f"report {line} --format csv").out, "utf-8")
    checked = result("check", design, "--bom", table)
    assert rules(checked) == rules(result("report --from", design))
    assert "error" not in rules(checked).values()


def test_check_finds_a_wrong_resistor_in_the_bom(tmp_path):
    line = "report --part cat3647 --ma 20"
    wrong = run(f"{line} --format csv").out.replace("3.74 kΩ", "37.4 kΩ")
    (table := tmp_path / "bom.csv").write_text(wrong, "utf-8")
    checked = result("check - --bom", table, stdin=run(f"{line} --toml").out)
    assert any("37.4 kΩ" in f["message"] for f in checked["findings"] if f["severity"] == "error")


def checked_after(tmp_path, line, role, edit):
    """Check a report's BOM in which `edit` has changed the row of a role."""
    rows = run(f"report {line} --format csv").out.splitlines()
    text = "\n".join(edit(row) if row.endswith(f",{role}") else row for row in rows)
    (table := tmp_path / "bom.csv").write_text(text, "utf-8")
    return result("check - --bom", table, stdin=run(f"report {line} --toml").out)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda row: "", {"component-missing": "error"}),
        (lambda row: row.replace(",1,", ",0,"), {"component-missing": "error"}),
        (lambda row: row.removesuffix("switch"), {}),
        (lambda row: "U2,1,MCU", {}),
    ],
)
def test_logic_dimming_needs_its_switch(tmp_path, edit, expected):
    line = "--part cat32 --ma 15 --leds 4 --method logic --low 6"
    assert rules(checked_after(tmp_path, line, "switch", edit)) == expected


@pytest.mark.parametrize("edit", [lambda row: "", lambda row: row.replace(",4,", ",0,")])
def test_a_parts_list_without_leds_has_a_note(tmp_path, edit):
    checked = checked_after(tmp_path, "--part cat32 --ma 15 --leds 4", "led", edit)
    (note,) = (f for f in checked["findings"] if f["rule"] == "leds-off-board")
    assert note["severity"] == "note"
    assert "4 are assumed" in note["message"]


def test_a_bank_that_is_off_has_no_checked_leds(tmp_path):
    checked = checked_after(tmp_path, "--part cat3636 --ma-a 20 --ma-b 10", "led_b", lambda row: "")
    (finding,) = (f for f in checked["findings"] if f["rule"] == "design-difference")
    assert "lists 2 LEDs for U1, but 4 are checked" in finding["message"]
