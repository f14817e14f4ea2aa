"""No board that the oracle finds harmful passes `check --strict`.

A seeded sample runs by default. `LEDCALC_WIRING_BOARDS=all` runs every change, and a number runs
that many for each good board; both print the counts. `LEDCALC_WIRING_SEED` draws another sample.
"""

import os
import shutil
from collections import Counter

import pytest
from wiring import changes
from wiring.chips import CHIPS, IN_CATALOGUE
from wiring.good_boards import LAYOUTS, check, good_board
from wiring.oracle import HARMFUL, HARMLESS, UNCLEAR, verdicts

from ledcalc.parts import catalogue

SIZE = os.environ.get("LEDCALC_WIRING_BOARDS")
SEED = os.environ.get("LEDCALC_WIRING_SEED", "1")


def changed_boards(good):
    if SIZE == "all":
        return changes.every_board(good, SEED)
    return changes.sample(good, int(SIZE or 16), SEED)


def test_every_part_of_the_catalogue_has_a_board():
    assert set(catalogue.names()) - set(CHIPS) == set()


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize("part", IN_CATALOGUE)
def test_no_harmful_board_passes(part, capsys):
    good = [good_board(part, layout) for layout in LAYOUTS]
    # If these failed, every changed board would fail too, and prove nothing.
    assert [check(board) for board in good] == [(True, "")] * len(good)
    boards = [changed for board in good for changed in changed_boards(board)]
    counts, missed, alarms = Counter(), [], []
    for board, verdict in zip(boards, verdicts(boards), strict=True):
        counts[verdict.grade] += 1
        if verdict.grade == UNCLEAR and not SIZE:
            continue
        passes, findings = check(board)
        if verdict.grade == HARMFUL and passes:
            missed.append(f"{board} ({verdict.reason})")
        elif verdict.grade == HARMLESS and not passes:
            alarms.append(f"{board} ({findings})")
    print("Harmless, but failed:", *alarms, sep="\n")  # `pytest -rP` shows these
    if SIZE:
        with capsys.disabled():
            print(
                f"\n{part}: {len(boards)} boards; {counts[HARMFUL]} harmful, {len(missed)} pass; "
                f"{counts[HARMLESS]} harmless, {len(alarms)} fail; {counts[UNCLEAR]} unclear"
            )
    assert counts[HARMFUL] > len(boards) / 4
    if missed:
        pytest.fail("\n".join(["Harmful, but passed:", *missed]), pytrace=False)
