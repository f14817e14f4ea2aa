"""A waiver may name one designator."""

import pytest
from boards import writers
from boards.circuits import GOOD, changed
from boards.writers import check, found
from support import refusal

SMALL = changed(GOOD["cat32"], C1="100nF 10V X5R", C2="100nF 25V X5R")


@pytest.mark.parametrize(
    ("waiver", "left"),
    [
        ("capacitor-value:C1", ["C2"]),
        ("Capacitor-Value:c2", ["C1"]),
        ("capacitor-value:C1,capacitor-value:C2", []),
        ("capacitor-value", []),
        ("capacitor-value:C11", ["C1", "C2"]),
        ("capacitor-rating:C1", ["C1", "C2"]),
    ],
)
def test_only_the_named_component_is_waived(waiver, left):
    findings = found(check(SMALL, f"--ma 15 --ignore {waiver}"), "capacitor-value")
    assert len(findings) == 2
    assert sorted(f["ref"] for f in findings if f["severity"] != "note") == left


def test_a_waiver_holds_for_the_copies_on_a_panel():
    board = {f"Board_0-{ref}": item for ref, item in SMALL.items()}
    findings = found(check(board, "--ma 15 --ignore capacitor-value:C1"), "capacitor-value")
    assert [f["ref"] for f in findings if f["severity"] != "note"] == ["Board_0-C2"]


@pytest.mark.parametrize(
    ("waiver", "said"), [("polarity:", "designator"), ("polar:D1", "polarity")]
)
def test_a_malformed_waiver_is_refused(waiver, said):
    assert said in refusal(f"check - --ignore {waiver}", stdin=writers.kicad9(SMALL))
