"""`check`, `sweep` and `montecarlo` draw on one list of rules, and so they agree."""

import pytest
from designs import WORDS, flags, point, ranged
from support import result, rules, run


def swept(keys, axis):
    """What `sweep` finds broken at the design itself, with one of its keys as an array."""
    line = f"sweep {flags(keys)} --axis {axis}={keys[axis]}..{keys[axis]}:2"
    return set(result(line)["sweep"]["points"][0]["broken"])


@pytest.mark.parametrize("seed", range(100))
def test_the_three_name_the_same_rules_at_a_point(seed):
    keys = point(seed)
    checked = rules(result(f"check {flags(keys)}"))
    axes = [key for key in keys if key not in WORDS]
    assert swept(keys, axes[seed // 5 % len(axes)]) == set(checked)

    drawn = run(f"montecarlo {flags(keys)} --samples 400 --toml")
    if "no LED is lit" in drawn.err:
        return
    assert rules(drawn.toml) == checked
    # A board is drawn within the tolerances, so it breaks only what `check` saw coming.
    counted = {row["rule"] for row in drawn.toml["montecarlo"]["rules"]}
    errors = {rule for rule, severity in checked.items() if severity == "error"}
    assert errors - {"current-min", "current-max"} <= counted <= set(checked)


@pytest.mark.parametrize("seed", range(100, 150))
def test_a_sweep_sees_the_ends_of_the_ranges_that_it_does_not_sweep(seed):
    keys = ranged(seed)
    found, checked = swept(keys | {"ma_tol": 5}, "ma_tol"), rules(result(f"check {flags(keys)}"))
    assert found == set(checked)


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("cat3647 --ma 20 --axis open_leds=2..3", [[], ["open-led"]]),
        ("cat3636 --ma-b 20 --axis ma_a=2..1:2", [[], ["current-range"]]),
        ("cat32 --rset 1k5 --axis rset_tol=1..5:2", [[], ["rset-tolerance"]]),
        ("cat3647 --ma 20 --vin 2.4..5 --axis vf=3..3.3:2", [["supply-range"]] * 2),
    ],
)
def test_a_sweep_finds(line, expected):
    points = result(f"sweep --part {line}")["sweep"]["points"]
    assert [row["broken"] for row in points] == expected
