"""Good boards pass `check --strict`, with whatever careful engineers add to them."""

import os

import pytest
from wiring import additions
from wiring.chips import IN_CATALOGUE
from wiring.good_boards import LAYOUTS, check, good_board

IS_FULL = os.environ.get("LEDCALC_WIRING_BOARDS") == "all"


def assert_quiet(boards):
    answers = ((board, *check(board)) for board in boards)
    if noisy := [f"{board} ({findings})" for board, passes, findings in answers if not passes]:
        pytest.fail("\n".join(["Good, but failed:", *noisy]), pytrace=False)


@pytest.mark.parametrize("part", IN_CATALOGUE)
def test_each_addition_passes(part):
    on, off = (additions.singly(good_board(part, layout)) for layout in LAYOUTS)
    # The quick run has every addition on every part, and the layouts take turns.
    turn = IN_CATALOGUE.index(part) % 2
    assert_quiet(on + off if IS_FULL else on[turn::2] + off[1 - turn :: 2])


@pytest.mark.parametrize("part", IN_CATALOGUE)
def test_combined_additions_pass(part):
    good = [good_board(part, layout) for layout in LAYOUTS]
    seeds = range(100 if IS_FULL else 2)
    assert_quiet(additions.combined(board, seed) for board in good for seed in seeds)
