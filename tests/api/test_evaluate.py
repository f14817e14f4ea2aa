"""`ledcalc.evaluate`: its agreement with `sweep` and `check`, its inputs and its result."""

import copy
import json
import pickle
import random

import numpy as np
import pandas as pd
import pint
import pytest
from designs import point, ranged
from scipy import optimize

import ledcalc
from ledcalc import InputError, evaluate
from ledcalc.design.document import KEYS
from ledcalc.parts import catalogue
from ledcalc.studies import chunks

UNITS = pint.UnitRegistry()
# The values that an axis may take. Each stays clear of the ones that `check` refuses.
AXES = {
    "vin": (1.5, 6.5),
    "vf": (1.8, 4.6),
    "ambient": (-60, 140),
    "level": (0, 100),
    "ma": (8, 34),
    "ma_tol": (0.5, 10),
    "logic": (1, 7),
    "cin": (2e-7, 5e-6),
    "cout": (2e-7, 5e-6),
    "cout_rating": (4, 25),
    "vf_tempco": (-4, -1),
    "leds": (3, 6),
    "open_leds": (0, 3),
    "rset": (600, 9000),
    "rset_tol": (0, 6),
    "ma_b": (0, 30),
    "vf_c": (2, 5),
    "inductor": (2e-6, 22e-6),
    "inductor_tol": (3, 30),
    "inductor_q": (5, 80),
    "isat": (0.1, 0.7),
    "dcr": (0, 9),
    "diode_vf": (0, 0.9),
    "strings": (1, 4),
    "ballast": (0, 300),
}
METHOD_AXES = {"rdim": (2e4, 2e5), "vmax": (1.2, 5.1), "vmax_tol": (0, 9), "vf_ma": (5, 35)}


def real_design(seed):
    """A seeded design, often with ranges, real components or a dimming network; and two axes."""
    draw = random.Random(f"real {seed}")
    # Every other design is a boost, which has the most keys.
    keys = (ranged if seed % 4 > 1 else point)(seed, "cat32" if seed % 2 else None)
    part = catalogue.find(keys["part"])
    optional = {
        "led_type": draw.choice(["white", "red", "green"]),
        "cin_case": "0402",
        "cout_case": draw.choice(["0402", "0805"]),
    }
    if part.boost:
        optional |= {"inductor_q": 20, "ballast": 47, "method": draw.choice(["rset-pwm", "dc"])}
    keys |= {key: value for key, value in optional.items() if draw.random() < 0.5}
    if part.boost and "inductor_q" not in keys and draw.random() < 0.5:
        keys |= {"inductor_part": "CMD4D06-6R8", "inductor": None}
    for key in draw.sample(["vin", "vf"], draw.randint(0, 1)):
        del keys[key]
    names = [name for name in AXES if KEYS[name].applies(part)]
    if "inductor_part" in keys:
        names.remove("inductor")
    if "method" in keys:
        keys |= {"vmax": 3.3, "rdim": round(keys["rset"] * draw.uniform(20, 40))}
        if draw.random() < 0.3:
            keys |= {"method": "logic", "vmax": None, "low": 5}
        names += ["rdim"] if keys["vmax"] is None else ["rdim", "vmax", "vmax_tol"]
    names += ["vf_ma"] * ("led_type" in keys)
    axes = {name: (AXES | METHOD_AXES)[name] for name in draw.sample(names, 2)}
    return {key: value for key, value in keys.items() if key not in axes}, axes


def assert_same(row, result, index):
    """A row of a command has six digits, and leaves out what has no value."""
    assert set(row) <= set(result)
    for key, column in result.items():
        value = column[index]
        if key == "broken":
            assert list(value) == row[key]
        elif key in row and column.dtype == float:
            assert value == pytest.approx(row[key], rel=1e-5, abs=1e-9), key
        elif key in row:
            assert value == row[key], key
        else:
            assert value == "" or np.isnan(value), key


@pytest.mark.parametrize("seed", range(120))
def test_it_agrees_with_sweep_and_check_at_every_point(seed):
    keys, axes = real_design(seed)
    unit = {name: "%" if name == "level" else "" for name in axes}
    texts = [f"{n}={low}{unit[n]}..{high}{unit[n]}:4" for n, (low, high) in axes.items()]
    rows = ledcalc.sweep(axis=texts, **keys)["points"]
    grids = np.meshgrid(*(np.linspace(*ends, 4) for ends in axes.values()), indexing="ij")
    names = ["level_pct" if name == "level" else name for name in axes]
    sparse = dict(zip(names, (grids[0][:, :1], grids[1][0]), strict=True))
    result = evaluate(**keys, **sparse)
    fixed = {key: result.defaults[key] for key in ("inductor", "dcr") if key in result.defaults}
    for row, index in zip(rows, np.ndindex(4, 4), strict=True):
        assert_same(row, result, index)
        values = {n: f"{g[index]:.9g}{unit[n]}" for n, g in zip(axes, grids, strict=True)}
        checked = ledcalc.check(**keys, **fixed, **values)
        broken = {each.rule for each in checked.findings if each.severity != "note"}
        assert {rule for rule, mask in result.masks.items() if mask[index]} == broken, values
        assert (set(result["broken"][index]), result.ok[index]) == (broken, checked.ok)


def test_a_point_by_hand():
    # In 1x the supply carries three times 20 mA, and the 1 mA that the chip itself draws.
    result = evaluate("cat3647", ma=20, vf=3.3, vin=[4.0])
    assert (result["mode"][0], result["input_ma"][0]) == ("1x", pytest.approx(61))
    assert result["efficiency_pct"][0] == pytest.approx(100 * 3.3 * 60 / (4 * 61))


@pytest.mark.parametrize(
    "keys",
    [
        {"part": "cat3604v", "ma": 28, "vin": "3.6..3.8", "vf": "3..4.3"},  # at a change of mode
        # It stops switching at the top of this range, and so is hottest just below that.
        {"part": "lt1932", "ma": 2, "leds": 2, "vin": "4.1..7.1", "inductor": "10u"},
    ],
)
def test_a_worst_case_inside_a_range_is_found(keys):
    ambients = np.arange(110, 150, 0.5)
    expected = [
        "junction-max" in {each.rule for each in ledcalc.check(**keys, ambient=value).findings}
        for value in ambients
    ]
    assert [evaluate(**keys, ambient=[t]).masks["junction-max"][0] for t in ambients] == expected
    assert 0 < sum(expected) < len(expected)


def test_chunks_are_joined_in_order():
    vin = np.linspace(1.5, 6.5, 3 * chunks.SIZE + 5)
    whole, some = evaluate("cat3647", ma=20, vin=vin), evaluate("cat3647", ma=20, vin=vin[::9001])
    for key in whole:
        np.testing.assert_array_equal(whole[key][::9001], some[key], key)
    np.testing.assert_array_equal(
        whole.masks["supply-range"], (vin < 2.5) | (vin > 5.5) & (vin <= 6)
    )


def test_an_unregulated_point_has_no_figures():
    result = evaluate("cat3647", ma=20, vin=[1.5, 3.6])
    assert (result["regulated"].tolist(), result["mode"].tolist()) == ([False, True], ["", "1x"])
    for key in ("input_ma", "efficiency_pct", "vout_v", "headroom_v", "loss_mw", "junction_c"):
        assert np.isnan(result[key]).tolist() == [True, False]
    assert result.ok.tolist() == [False, True]


@pytest.mark.parametrize(
    "ma",
    [
        [10, 20],
        (10.0, 20.0),
        range(10, 30, 10),
        np.array([10, 20], np.uint8),
        np.array([10, 20], np.float32),
        np.array([20, 15, 10.0])[::-2],
        pd.Series([10, 20], index=[7, 3]),
        pd.Series([10, 20], dtype="Int64"),
        np.array([0.01, 0.02]) * UNITS.ampere,
        ["10mA", 0.02 * UNITS.ampere],
    ],
    ids=lambda ma: type(ma).__name__,
)
def test_each_kind_of_array(ma):
    assert evaluate("cat3647", ma=ma, vin=4)["input_ma"] == pytest.approx([31, 61])


@pytest.mark.parametrize(
    ("keys", "column"),
    [
        ({"level_pct": [0, 25, 50]}, "level_pct"),
        ({"level": np.array([0, 25, 50]) * UNITS.percent}, "level_pct"),
        ({"level": ["off", "25%", "50%"]}, "level_pct"),
        ({"level_ma": [0, 5, 10]}, "level_ma"),
        ({"level": np.array([0, 5, 10]) * UNITS.mA}, "level_ma"),
        ({"level": ["off", "5mA", "10mA"]}, "level_ma"),
    ],
)
def test_levels(keys, column):
    result = evaluate("cat3604v", ma=20, **keys)
    assert (next(iter(result)), result["led_ma"]) == (column, pytest.approx([0, 5, 10]))


def test_temperatures_are_converted_with_their_offset():
    ambient = UNITS.Quantity(np.array([32.0, 212.0]), "degF")
    assert evaluate("cat3647", ma=20, ambient=ambient)["ambient_c"] == pytest.approx([0, 100])


def test_a_range_is_text_or_a_tuple_or_comes_from_a_result():
    design = ledcalc.rset("cat3647", ma=20, vin=(2.4, 4)).design
    for vin in ("2.4..4", (2.4, 4), design["vin"]):
        result = evaluate(**design | {"vin": vin})
        assert (result.shape, result["vin_v"], result["broken"]) == ((), 3.2, ("supply-range",))
    assert evaluate("cat3647", ma=20, vin=[2.4, 4]).shape == (2,)


@pytest.mark.parametrize(
    ("keys", "says"),
    [
        ({"vin": [3, np.nan]}, r"^vin\[1\]: .* not a finite"),
        ({"vin": np.array([[3, 4], [np.inf, 3]])}, r"^vin\[1, 0\]: .* not a finite"),
        ({"vin": np.r_[np.full(70_000, 3.0), -1, -2]}, r"^vin\[70000\]: '-1.0' .* outside"),
        ({"vin": float("nan")}, "^vin: "),
        ({"vin": 10**400}, "^vin: "),
        ({"ma": pd.Series([20, None], dtype="Float64")}, r"^ma\[1\]: "),
        ({"ma": [0.02, 0.03]}, r"^ma\[0\]: .* did you mean 20mA"),
        ({"ma_a": [0, 0.05, 20]}, r"^ma_a\[1\]: "),
        ({"leds": np.array([1, 2.5, 3])}, r"^leds\[1\]: .* whole number"),
        ({"leds": [1, 0]}, r"^leds\[1\]: .* whole number"),
        ({"vin": np.ma.array([3, 4], mask=[0, 1])}, r"^vin\[1\]: a masked array"),
        ({"vin": np.array([3, None])}, r"^vin\[1\]: 'None' is not a number"),
        ({"vin": np.array([3, 4], object)}, "^vin: .* dtype object"),
        ({"vin": np.array([3 + 1j])}, "^vin: .* complex"),
        ({"leds": np.array([True])}, "^leds: .* bool"),
        ({"vin": [3, True]}, r"^vin\[1\]: "),
        ({"vin": [3, "3..4"]}, r"^vin\[1\]: .* is a range"),
        ({"vin": [[3, 4], [3]]}, r"^vin\[1\]: its shape"),
        ({"leds": range(10**30)}, "^leds: .* the limit"),
        ({"vin": []}, "^vin: .* empty"),
        ({"vin": {3, 4}}, "^vin: "),
        ({"vin": (3, 3.6, 4.2)}, "^vin: a tuple is a range"),
        ({"vin": (np.ones(2), 4)}, "^vin: a tuple is a range"),
        ({"vin": np.ones(2) * UNITS.ampere}, "^vin: .* not a voltage"),
        ({"vin": [3, 4], "vf": [3, 3.1, 3.2]}, r"^vf: .*\(3,\) .*\(2,\) of vin"),
        ({"vin": np.full((20_000, 1), 3), "vf": np.full(20_000, 3)}, "^vf: .* the limit"),
        ({"level": [10, 50]}, "^level.*level_pct"),
        ({"level": np.array([10, 50])}, "^level: .*level_pct"),
        ({"level": ["10%", "5mA"]}, r"^level\[1\]: give every level"),
        ({"level_pct": [50, 101]}, r"^level_pct\[1\]: "),
        ({"level": "5%", "level_ma": 1}, "^level_ma: give only one"),
        ({"led_type": np.array(["red", "blue"])}, "^led_type: only a numeric key"),
        ({"strings": [1, 2]}, "^strings: the CAT3636 has no use"),
        ({"vf_ma": [5, 10]}, "^vf_ma: without led_type"),
        ({"vim": [3, 4]}, "did you mean 'vin'"),
        ({"ma": None, "vin": [3, 4]}, "^no current"),
        ({"leds": [[3], [2]], "open_leds": [0, 3]}, r"^open_leds: at index \[1, 1\], 3 LEDs"),
        ({"ma_min": [30, 10], "ma_max": 25}, r"^ma_min: at index \[0\], 30 mA is above"),
        ({"part": "cat32", "method": "dc", "vmax": [3, 2, 0.1]}, r"^vmax: at index \[2\], "),
        ({"part": "cat32", "method": "dc", "vmax": 3, "low": [5, 20]}, r"^low: at index \[1\], "),
        ({"part": "cat32", "rdim": [5e4, 6e4]}, "^rdim: method shdn has no use"),
    ],
)
def test_bad_input_names_its_key_and_index(keys, says):
    with pytest.raises(InputError, match=says):
        evaluate(**{"part": "cat3636", "ma": 20} | keys)


def test_the_result_is_read_only_and_keeps_its_inputs():
    vin, ma = np.array([2.0, 4.0]), np.array([10.0, 40.0])
    result, before = evaluate("cat3647", vin=vin, ma=ma), dict(evaluate("cat3647", vin=vin, ma=ma))
    vin[:], ma[:] = 3, 20  # before the rules and the currents are first read
    np.testing.assert_equal(dict(result), before)
    assert not any(a.flags.writeable for a in (*result.values(), *result.masks.values(), result.ok))
    for change in (result.clear, lambda: result.update(ma=1), lambda: result.__setitem__("ma", 1)):
        with pytest.raises(TypeError, match="read-only"):
            change()


def test_it_behaves_as_a_mapping():
    result = evaluate("cat32", ma=15, vin=[3.0, 7.5])
    assert ("duty" in result, "headroom_v" in result, result.get("mode")) == (True, False, None)
    for same in (
        pickle.loads(pickle.dumps(result)),
        copy.deepcopy(result),
        {**result},
        {} | result,
    ):
        np.testing.assert_equal(dict(same), dict(result))
    assert list(json.loads(json.dumps(result, default=np.ndarray.tolist))) == list(result)


def test_masks_and_waivers():
    result = evaluate("cat3647", ma=20, vin=[2.4, 3], ignore="supply-range")
    assert list(result.masks) == ["supply-range"]
    assert (result.ok.tolist(), result.masks["dropout"].tolist()) == ([True] * 2, [False] * 2)
    with pytest.raises(KeyError):
        result.masks["drop-out"]


def test_a_boost_says_which_inductor_it_used():
    result = evaluate("cat32", ma=[10, 20])
    assert result.defaults["inductor"] == 6.8e-6
    assert "No rset is given" in result.remarks[0]


def test_pandas_takes_the_result_and_its_masks():
    result = evaluate("cat3647", ma=[[10], [20]], vin=[2.4, 3, 4]).ravel()
    frame = pd.DataFrame(result)
    assert (list(frame), frame["ma"].tolist()) == (list(result), [10] * 3 + [20] * 3)
    assert pd.DataFrame(result.masks)["supply-range"].tolist() == [True, False, False] * 2


def test_an_optimiser_can_take_small_steps():
    def miss(x):
        return (evaluate("cat3647", ma=x[0], vin=4)["input_ma"] - 46) ** 2

    assert optimize.minimize(miss, [10.0], bounds=[(1, 30)]).x == pytest.approx([15], abs=1e-4)
    assert isinstance(evaluate("cat3647", ma=20)["efficiency_pct"], float)
