"""Nothing in a driver's circuit passes unnoticed, whichever part it is."""

import random
import re
import shutil
from itertools import combinations

import pytest
from boards.circuits import chip
from boards.writers import kicad4
from wiring import changes
from wiring.chips import IN_CATALOGUE
from wiring.good_boards import LAYOUTS, checked, good_board, resistor
from wiring.oracle import HARMFUL, verdicts

_VF = 3.3
_SWITCHING = ("SW", "COMP", "C1P", "C1N", "C2P", "C2N")


def least_shares(board):
    """Return the least share of an LED's current that 1 Ω takes between two nets, by Ohm's law."""
    count, amperes = board.chip.in_series, board.chip.ma / 1000
    string = [board.anode_net, *(f"M{n}" for n in range(1, count)), "K1"]
    drops = {(a, b): (string.index(b) - string.index(a)) * _VF for a, b in combinations(string, 2)}
    if board.anode_net == "VOUT":
        drops |= {(net, "GND"): (count - n) * _VF for n, net in enumerate(string[:-1])}
    shares = {ends: volts / amperes for ends, volts in drops.items()}
    return shares | {(net, "GND"): 1e12 for net in _SWITCHING if net in board.nets}


@pytest.mark.parametrize("part", IN_CATALOGUE)
def test_every_component_has_a_role_or_carries_under_one_percent_or_is_named(part):
    chance, good = random.Random(part), good_board(part, LAYOUTS[0])
    shares = least_shares(good)
    for _ in range(6):
        ends, own = chance.choice(list(shares)), chance.choice(("K1", "RS", *_SWITCHING))
        share = 10 ** chance.uniform(-1.9, 0)
        added = {"R50": resistor(f"{min(int(shares[ends] / share), 10**7)}R", *ends)}
        if own in good.nets:
            added["U50"] = chip("X1", "A B C", {"A": own, "B": "EN", "C": "GND"})
        document = checked(good.after("", **added)).json
        rows = document["check"]["drivers"][0]["components"] or []
        named = re.findall(r"[A-Z]\d+", " ".join(f["message"] for f in document["findings"]))
        others = {ref for ref in good.items if re.fullmatch(r"[RLC]\d|D1", ref)}
        assert others <= {row["ref"] for row in rows}
        assert set(added) <= set(named), added


@pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")
@pytest.mark.parametrize("part", IN_CATALOGUE)
def test_without_pin_names_a_harmful_board_fails_or_says_what_was_assumed(part):
    good = good_board(part, LAYOUTS[1])
    boards = [c.apply(good) for c in random.Random(part).sample(list(changes.rewirings(good)), 6)]
    for board, verdict in zip(boards, verdicts(boards), strict=True):
        if verdict.grade == HARMFUL and (outcome := checked(board, kicad4)).status == 0:
            assert {"pinout", "wiring-unknown"} & {f["rule"] for f in outcome.json["findings"]}


def test_a_pin_that_the_shape_takes_for_another_is_told():
    """With C1 on the enable pin's net, that pin looks like the supply."""
    good = good_board("cat3647", LAYOUTS[0])
    pad = next(number for number, _, net in good.items["U1"].pins if net == "EN")
    document = checked(changes.Move("C1", "1", "EN").apply(good), kicad4).json
    (note,) = (finding for finding in document["findings"] if finding["rule"] == "pinout")
    assert f" {pad} for VIN" in note["message"]
