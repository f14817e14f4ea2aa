import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import refusal, result, rules, run
from vcd.reader import TokenKind, tokenize

import ledcalc

# The datasheet's Tables 2 and 3, by data pulses from 0 to 16.
TABLE_2 = "L--- HABC HAB- HA-C HA-- H-BC H-B- H--C H--- LABC LAB- LA-C LA-- L-BC L-B- L--C L---"
ENABLES = TABLE_2.split()
LOW = [0, 3.75, 3.5, 3.25, 3, 2.75, 2.5, 2.25, 2, 1.75, 1.5, 1.25, 1, 0.75, 0.5, 0.25, 0]
HIGH = [2, 32, 30, 28, 26, 24, 22, 20, 18, 16, 14, 12, 10, 8, 6, 4, 2]


def light(chip):
    """A chip is the data pulses last sent to REG1, REG3, REG4 and REG5."""
    mode = ENABLES[chip[0]]
    table = HIGH if mode[0] == "H" else LOW
    return [table[pulses] * (on != "-") for on, pulses in zip(mode[1:], chip[1:], strict=True)]


def written(chip, register, pulses):
    slots = {1: [0], 2: [1, 2, 3], 3: [1], 4: [2], 5: [3], 6: []}[register]
    return tuple(pulses if slot in slots else old for slot, old in enumerate(chip))


def keys(currents):
    return dict(zip(("ma_a", "ma_b", "ma_c"), currents, strict=True))


def writes(currents, **more):
    answer = ledcalc.program("cat3636", **keys(currents), **more)
    return [(write["register"], write["data_pulses"]) for write in answer["writes"]]


def test_the_listed_steps_match_table_3():
    levels = result("dim --part cat3636")["dim"]["levels"]
    listed = {(row["range"], row["pulses"]): row["led_ma"] for row in levels}
    assert listed == {
        (name, pulses): table[pulses]
        for name, table in (("low", LOW), ("high", HIGH))
        for pulses in range(16)
    }


@pytest.mark.parametrize("pulses", [*range(1, 8), *range(9, 16)])
def test_every_row_of_table_2_that_lights_a_bank(pulses):
    assert writes(light((pulses, 7, 7, 7)))[-1] == (1, pulses)


@pytest.mark.parametrize(("name", "pulses"), [("low", 0), ("high", 8)])
def test_the_rows_of_table_2_that_light_none(name, pulses):
    assert writes([0, 0, 0], ma_range=name, previous={"ma": 20}) == [(1, pulses)]


@pytest.mark.parametrize("pulses", range(1, 16))
def test_every_row_of_table_3(pulses):
    assert writes([HIGH[pulses]] * 3) == [(2, pulses), (1, 1)]
    assert writes([LOW[pulses]] * 3, ma_range="low") == [(2, pulses), (1, 9)]


def test_two_milliamperes_take_whichever_range_is_fewer_writes():
    assert writes([2, 2, 2]) == [(1, 1)]
    assert writes([2, 2, 2], previous={"ma": 1}) == [(2, 8)]


def dark_banks_are_disabled(chip):
    """Registers as ledcalc writes them. A design cannot say that a bank is enabled at 0 mA."""
    return light(chip).count(0) == ENABLES[chip[0]].count("-")


chips = st.tuples(*[st.integers(0, 15)] * 4)


@settings(max_examples=400)
@given(chips.filter(dark_banks_are_disabled), chips)
def test_no_sequence_flashes_a_bank(chip, goal):
    """The previous design gives only the currents, so the chip may hold anything that fits."""
    old, new = light(chip), light(goal)
    for register, pulses in writes(new, previous=keys(old)):
        chip = written(chip, register, pulses)
        assert all(now <= max(pair) for now, *pair in zip(light(chip), old, new, strict=True))
    assert light(chip) == new


@settings(max_examples=25)
@given(*[st.tuples(st.sampled_from([1, 9]), *[st.sampled_from([1, 7, 12, 15])] * 3)] * 2)
def test_no_shorter_sequence_exists(chip, goal):
    old, new = light(chip), light(goal)
    ceilings = [max(pair) for pair in zip(old, new, strict=True)]
    reached = {chip}
    for fewer in range(len(writes(new, previous=keys(old)))):
        if fewer:
            moves = itertools.product(reached, range(1, 6), range(16))
            reached = {written(*move) for move in moves}
            reached = {
                s for s in reached if all(a <= b for a, b in zip(light(s), ceilings, strict=True))
            }
        assert all(light(state) != new for state in reached)


def test_lockout_is_one_pulse_to_set_and_none_to_clear():
    assert writes([20] * 3, lockout=True) == [(2, 7), (1, 1), (6, 1)]
    assert writes([20] * 3, previous={"ma": 20, "lockout": True}) == [(6, 0)]


@pytest.mark.parametrize(
    ("before", "after", "data_pulses"),
    [(False, None, 0), (True, None, 1), (True, True, 1), (False, True, 1), (True, False, 0)],
)
def test_reassess_ends_with_one_write_to_reg6_and_keeps_the_lockout(before, after, data_pulses):
    options = {"previous": {"ma": 20, "lockout": before}, "lockout": after, "reassess": True}
    assert writes([10] * 3, **options) == [(2, 12), (6, data_pulses)]
    assert writes([20] * 3, **options) == [(6, data_pulses)]


@pytest.mark.parametrize("lockout", [False, True])
def test_a_reassessed_setting_replays_without_a_finding(lockout):
    sent = run(f"program --part cat3636 --ma 20 --reassess --toml {'--lockout' * lockout}").out
    document = result("replay -", stdin=sent)
    assert [event["register"] for event in document["replay"]["events"][2:]] == [2, 1, 6]
    assert (document["replay"]["lockout"], document["findings"]) == (lockout, [])


@pytest.mark.parametrize(
    ("currents", "options", "mentioned"),
    [
        ([30, 10, 20], {}, True),
        ([20, 20, 0], {}, True),
        ([20, 20, 20], {"to": "50%"}, True),
        ([30, 20, 20], {}, False),
        ([10, 10, 10], {"reassess": True}, False),
        ([10, 10, 10], {"lockout": True}, False),  # which writes REG6 already
    ],
)
def test_lowering_a_current_mentions_reassess(currents, options, mentioned):
    answer = ledcalc.program("cat3636", **keys(currents), previous={"ma": 20}, **options)
    notes = [finding.severity for finding in answer.findings if "--reassess" in finding.message]
    assert notes == ["note"] * mentioned


def test_only_a_part_with_registers_can_reassess():
    assert "--reassess: the CAT3647 has no register" in refusal("program --part cat3647 --reassess")


@pytest.mark.parametrize(
    ("flags", "banks", "found"),
    [
        ("--ma 21", [20, 20, 20], {"current-step": "warning"}),
        ("--ma 21.1", [22, 22, 22], {"current-step": "warning"}),
        ("--ma 3.8", [3.75] * 3, {"current-step": "warning"}),
        ("--ma-a 1 --ma-b 20", [2, 20, 0], {"current-range": "error"}),
        ("--ma-a 1 --ma-b 2", [1, 2, 0], {}),
        ("--ma 20 --leds 4", [20, 20, 0], {}),
        ("--ma 20 --to 10%", [2, 2, 2], {}),
        ("--ma 40", [32] * 3, {"led-current-rating": "error", "current-step": "warning"}),
    ],
)
def test_currents_between_and_beyond_the_steps(flags, banks, found):
    document = result(f"program --part cat3636 {flags}")
    assert (document["program"]["bank_ma"], rules(document)) == (banks, found)


def test_the_waveform_keeps_every_window():
    answer = result("program --part cat3636 --ma 20")["program"]
    lows, highs = ([s["duration_us"] for s in answer["waveform"][start::2]] for start in (0, 1))
    assert [s["level"] for s in answer["waveform"]] == [0, 1] * (1 + 2 + 7 + 1 + 1)
    assert lows[0] > 1500 and 10 < highs[0] < 100
    assert all(0.2 < low < 100 for low in lows[1:])
    waits = {index: high for index, high in enumerate(highs) if not 0.2 < high < 100}
    assert waits == {2: 750, 9: 2200, 10: 750, 11: 2200}
    assert answer["duration_us"] == sum(lows + highs)


def test_the_output_can_be_given_as_the_previous_design(tmp_path):
    before = tmp_path / "before.toml"
    before.write_text(run("program --part set3643 --to 12.5% --toml").out)
    answer = result("program --part set3643 --to 50% --previous", before)["program"]
    assert (answer["pulses"], answer["send_pulses"], answer["waveform"][0]["level"]) == (1, 4, 1)
    assert "SET3643" in refusal("program --part cat3647 --previous", before)


def test_the_vcd_has_the_waveforms_times(tmp_path):
    result("program --part set3643 --to 25% --vcd", tmp_path / "a.vcd")
    with (tmp_path / "a.vcd").open("rb") as stream:
        tokens = list(tokenize(stream))
    assert "100 ns" in (tmp_path / "a.vcd").read_text()
    times = [token.data / 10 for token in tokens if token.kind is TokenKind.CHANGE_TIME]
    assert times == [0, 2000, 2050, 2055, 2060, 2065, 2265]


def test_a_target_of_no_current_switches_every_bank_off():
    assert result("program --part cat3636 --to 0mA")["program"]["bank_ma"] == [0, 0, 0]
