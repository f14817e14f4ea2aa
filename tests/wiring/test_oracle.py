"""The oracle agrees with hand calculations, and with faults whose effect is known."""

import shutil

import pytest
from wiring import additions
from wiring.changes import Add, Move, Remove
from wiring.chips import CHIPS
from wiring.good_boards import LAYOUTS, capacitor, good_board, junction, resistor
from wiring.oracle import HARMFUL, HARMLESS, UNCLEAR, verdicts
from wiring.simulation import can_simulate, operating_points

pytestmark = pytest.mark.skipif(not shutil.which("ngspice"), reason="ngspice is not installed")


def ohms(*arguments):
    return Add("R", resistor(*arguments))


def diode(*arguments):
    return Add("D", junction(*arguments))


def farads(*arguments):
    return Add("C", capacitor(*arguments))


def after(part, *changes, layout=LAYOUTS[0]):
    board = good_board(part, layout)
    for change in changes:
        board = change.apply(board)
    return board


def test_every_good_board_is_harmless():
    boards = [good_board(part, layout) for part in CHIPS for layout in LAYOUTS]
    graded = zip(boards, verdicts(boards), strict=True)
    assert [(str(board), verdict) for board, verdict in graded if verdict.grade != HARMLESS] == []


def test_no_careful_addition_is_harmful():
    good = [good_board(part, LAYOUTS[0]) for part in ("cat3636", "cat32", "cat4002a", "tps61165")]
    boards = [added for board in good for added in additions.singly(board) if can_simulate(added)]
    assert len(boards) > 80
    graded = zip(boards, verdicts(boards), strict=True)
    assert [(str(board), verdict) for board, verdict in graded if verdict.grade == HARMFUL] == []


def test_the_solution_is_that_of_a_hand_calculation():
    cases = [
        (after("cat3647"), 125 * 0.6 / 3740),
        (after("cat3647", ohms("10k", "RS", "GND")), 125 * (0.6 / 3740 + 0.6 / 10e3)),
        (after("cat4002a", ohms("1M", "RS", "VBAT")), 125 * (0.6 / 3740 - 4.4 / 1e6)),
        (after("cat32", ohms("100k", "RS", "VBAT")), 225 * (0.1 / 1500 - 4.1 / 100e3)),
        (after("cat32", ohms("10R", "K1", "GND")), 0.015 + 0.12 / 10),
        (after("cat4237", layout=LAYOUTS[1]), 0.3 / 15),
        (after("tps61169", ohms("10k", "VBAT", "K1")), 0.204 / 10.2 - 4.796 / 10e3),
    ]
    boards, amps = zip(*cases, strict=True)
    at_highest_supply = [ends[1][1]["vd11#branch"] for ends in operating_points(boards)]
    assert at_highest_supply == pytest.approx(amps, rel=0.005)


KNOWN = [
    # 10 V over 100 Ω, 10 kΩ, 15 kΩ and 100 kΩ is 670%, 6.7%, 4.4% and 0.7% of 15 mA.
    (after("cat32", ohms("100R", "VOUT", "GND")), HARMFUL, "the output loses"),
    (after("cat32", ohms("10k", "VOUT", "GND")), UNCLEAR, "the output loses"),
    (after("cat32", ohms("15k", "VOUT", "GND")), UNCLEAR, "the output loses"),
    (after("cat32", ohms("100k", "VOUT", "GND")), HARMLESS, ""),
    (after("cat32", ohms("0R", "VBAT", "GND")), HARMFUL, "the supply is shorted"),
    (after("cat32", ohms("1k", "M1", "M2")), HARMFUL, "D12 carries"),
    (after("cat32", ohms("100R", "SW", "GND")), HARMFUL, "loads SW"),
    (after("cat32", ohms("10k", "SW", "RS")), HARMFUL, ""),
    (after("cat32", farads("1uF", "SW", "GND")), HARMFUL, "loads SW"),
    (after("cat32", farads("100pF", "SW", "GND")), UNCLEAR, "loads SW"),
    (after("cat32", diode("SMF5.0A", "GND", "VOUT")), HARMFUL, ""),
    (after("cat32", diode("BZT52C24", "GND", "VOUT")), HARMLESS, ""),
    (after("cat32", diode("MBR0540", "VBAT", "SW")), HARMFUL, "shorts a rail"),
    (after("cat32", Move("U1", "5", None)), HARMFUL, "the enable pin has"),
    (after("cat32", Move("U1", "5", "VBAT")), HARMLESS, ""),
    (after("cat32", Move("U1", "5", "VOUT")), HARMFUL, "SHDN has"),
    (after("cat32", Move("U1", "2", None)), HARMFUL, "VIN has"),
    (after("cat32", Move("L1", "1", "GND")), HARMFUL, "the inductor is fed"),
    (after("cat32", Remove("D1")), HARMFUL, "carries 0.0 mA"),
    (after("cat32", Remove("U9")), HARMFUL, "the enable pin has"),
    (after("cat32", Remove("U9"), ohms("10k", "VBAT", "EN")), HARMLESS, ""),
    (after("cat32", Move("J2", "1", None), layout=LAYOUTS[1]), HARMFUL, "carries 0.0 mA"),
    (after("cat3647", ohms("10R", "K1", "GND")), HARMFUL, "D11 carries"),
    (after("cat3647", ohms("10R", "C1P", "C1N")), HARMFUL, "loads C1"),
    (after("cat3647", Remove("C3")), HARMFUL, "no capacitor from C1+"),
    (after("cat3647", Move("U1", "5", "VOUT")), HARMFUL, "the enable pin has"),
    (after("cat3647", Move("D11", "2", "VBAT")), HARMFUL, "D11 carries"),
    (after("cat3647", Move("U1", "1", "K2"), Move("U1", "2", "K3")), HARMLESS, ""),
    # 1 MΩ against the pin's own 100 kΩ gives it 0.3 V.
    (after("cat3647", Remove("U9"), ohms("1M", "VBAT", "EN")), HARMFUL, "the enable pin has"),
    (after("cat4002a", ohms("100R", "K1", "GND")), HARMFUL, "D11 carries"),
    (after("tps61165", Remove("C3")), HARMFUL, "no capacitor from COMP"),
    (after("tps61169", Remove("R1")), HARMFUL, ""),
    (after("ap3019a", Move("U1", "5", None)), HARMFUL, ""),
]


def test_known_changes_get_their_verdict():
    found = verdicts([board for board, _, _ in KNOWN])
    wrong = [
        (str(board), verdict)
        for (board, grade, reason), verdict in zip(KNOWN, found, strict=True)
        if verdict.grade != grade or reason not in verdict.reason
    ]
    assert wrong == []
