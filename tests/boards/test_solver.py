"""The DC solver, against hand calculations and Kirchhoff's current law."""

import random

import pytest

from ledcalc.boards.circuit.solver import GROUND, WIRE, Branch, Solver, TooHardError, leaving


def test_an_unbalanced_bridge():
    # Each side is a Thevenin source: 20/3 V behind 2/3 kΩ, and 40/7 V behind 12/7 kΩ.
    ends = [("in", "a", 1e3), ("a", GROUND, 2e3), ("in", "b", 3e3), ("b", GROUND, 4e3)]
    bridge = Branch("a", "b", 5e3)
    volts = Solver().solve([*(Branch(*each) for each in ends), bridge], {"in": 10.0})
    assert bridge.amperes(volts) == pytest.approx((20 / 3 - 40 / 7) / (2e3 / 3 + 12e3 / 7 + 5e3))


@pytest.mark.parametrize(("supply", "expected"), [(3.0, 3.0), (12.0, 5.0 + 7 / 101), (-3.0, -3.0)])
def test_a_clamp_conducts_only_over_its_knee(supply, expected):
    branches = [Branch("in", "out", 100.0), Branch("out", GROUND, 1.0, 5.0, one_way=True)]
    assert Solver().solve(branches, {"in": supply})["out"] == pytest.approx(expected)


def test_a_wire_beside_a_high_resistance_loses_no_precision():
    branches = [Branch("in", "a", 1e8), Branch("a", "b", WIRE), Branch("b", GROUND, 1e8)]
    assert Solver().solve(branches, {"in": 2.0})["b"] == pytest.approx(1.0, rel=1e-6)


@pytest.mark.parametrize("seed", range(40))
def test_the_currents_at_every_node_add_up_to_zero(seed):
    chance, free = random.Random(seed), list("abcdefgh")
    branches = [Branch(node, GROUND, 1e6) for node in free]
    for _ in range(20):
        ends, is_diode = chance.sample([*free, "in", GROUND], 2), chance.random() < 0.6
        branches.append(Branch(*ends, 10 ** chance.uniform(0, 5), is_diode * 2.0, is_diode))
    volts = Solver(steps=50_000).solve(branches, {"in": 12.0}, {"a": 0.001})
    sums = [leaving(branches, volts, node) + 0.001 * (node == "a") for node in free]
    assert sums == pytest.approx([0] * len(free), abs=1e-9)


def test_the_budget_is_a_limit():
    with pytest.raises(TooHardError):
        Solver(steps=10).solve([Branch(f"n{n}", f"n{n + 1}", 1.0) for n in range(20)], {"n0": 1.0})
