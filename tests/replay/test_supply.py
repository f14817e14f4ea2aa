"""`replay --supply-channel`: under its lockout voltage a part is dark and loses its setting."""

import random
import struct
from bisect import bisect_right
from itertools import accumulate

import pytest
from replay.waves import burst, enabled, events, message, pwm, samples, session, vcd, write
from support import PARTS, refusal, result, rules, run

import ledcalc

THREE_DOWN = enabled(*burst(3, 9925))  # 28/31 of full scale from 2.075 ms to 12 ms
HIGH = [2000, 10_000]
LOST, MARGIN = "undervoltage-lockout", "supply-margin"


def dip(volts, start=6000, end=9000):
    return {0: 3.7, start: volts, end: 3.7}


def value_at(steps, time):
    return steps[max(start for start in steps if start <= time)]


def table(widths, supply, first=0):
    """A row for each change. `supply` gives the volts from each time in µs."""
    *edges, end = accumulate(widths, initial=0)
    rows = (
        f"{time},{(first + bisect_right(edges, time) - 1) % 2},{value_at(supply, time)}\n"
        for time in sorted({*edges, *supply, end})
    )
    return "Time [us],EN,VIN\n" + "".join(rows)


def follow(flags, text, channel="VIN"):
    return result(f"replay - --part {flags} --supply-channel {channel}", stdin=text)


def supply_vcd(kind, high, low):
    text = vcd(THREE_DOWN, header=f'$var {kind} " VIN $end\n').replace("#0\n", f'#0\n{high}"\n')
    return text.replace("#12000000", f'#6000000\n{low}"\n#9000000\n{high}"\n#12000000')


BITS = samples(THREE_DOWN)
VOLTS = [value_at(dip(1.0), n) for n in range(len(BITS))]
FORMS = {
    "CSV": table(THREE_DOWN, dip(1.0)),
    "CSV of levels": table(THREE_DOWN, {0: 1, 6000: 0, 9000: 1}),
    "CSV of words": table(THREE_DOWN, {0: "High", 6000: "Low", 9000: "High"}),
    "CSV in mV": table(THREE_DOWN, {0: 3700, 6000: 1000, 9000: 3700}).replace("VIN", "VIN (mV)"),
    "CSV with two times": "Time [us],EN,Time [ms],VIN\n0,0,0,3.7\n2000,1,6,1.0\n2050,0,9,3.7\n"
    "2055,1,12,3.7\n2060,0,,\n2065,1,,\n2070,0,,\n2075,1,,\n12000,1,,\n",
    "sigrok CSV": "; Channels (2/2): EN, VIN\n; Samplerate: 1 MHz\nlogic,V DC\n"
    + "".join(f"{bit},{volts}\n" for bit, volts in zip(BITS, VOLTS, strict=True)),
    "VCD real": supply_vcd("real 64", "r3.7 ", "r1.0 "),
    "VCD wire": supply_vcd("wire 1", "1", "0"),
    "session, analog": session(
        [bytes(BITS)],
        probes="probe1=EN\nanalog2=VIN",
        analog_1_2_1=struct.pack(f"<{len(VOLTS)}f", *VOLTS),
    ),
    "session, logic": session(
        [bytes(bit + 2 * (volts > 2) for bit, volts in zip(BITS, VOLTS, strict=True))],
        probes="probe1=EN\nprobe2=VIN",
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_a_brown_out_loses_the_level_in_every_format(form):
    document = follow("cat3647 --ma 20 --to 90%", FORMS[form])
    assert rules(document) == {LOST: "error", "target-missed": "error"}
    assert (document["replay"]["led_ma"], document["replay"]["supply"]["dropouts"]) == ([20], 1)
    caused = [row for row in document["replay"]["events"] if row.get("cause") == "supply"]
    seen = [(row["event"], row["time_us"], row["led_ma"]) for row in caused]
    assert seen == [("shutdown", 6000, [0]), ("enable", 9000, [20])]


def test_without_the_option_the_supply_is_said_to_be_taken_as_steady():
    document = result("replay - --part cat3647 --ma 20 --to 90%", stdin=FORMS["CSV"])
    assert (rules(document), "supply" in document["replay"]) == ({}, False)
    assert "add --supply-channel 'VIN'" in document["replay"]["remarks"][0]


# The CAT3647's lockout is 1.6 V to 2.0 V, and typically 1.8 V (Table 3).
@pytest.mark.parametrize(
    ("volts", "to", "target", "expected"),
    [
        (2.0, "90%", "met", {}),
        (1.9, "90%", "unchecked", {MARGIN: "warning"}),
        (1.7, "90%", "missed", {LOST: "error", "target-missed": "error", MARGIN: "warning"}),
        (1.7, "100%", "unchecked", {LOST: "warning", MARGIN: "warning"}),
        (1.5, "100%", "met", {LOST: "warning"}),
    ],
)
def test_a_dip_within_the_spread_of_the_lockout_is_in_doubt(volts, to, target, expected):
    document = follow(f"cat3647 --to {to}", table(THREE_DOWN, dip(volts)))
    assert (document["replay"]["target"], rules(document)) == (target, expected)


def test_a_level_that_is_sent_again_is_met():
    widths = enabled(*burst(3, 8000), 2000, 50, *burst(3, 1000))
    document = follow("cat3647 --to 90%", table(widths, dip(1.7)))
    assert (document["replay"]["target"], rules(document)) == ("met", {LOST: "warning"})


def test_the_registers_are_cleared():
    text = table(enabled(*write(2, 7), *write(1, 1, rest=9000)), dip(1.9, 8000, 9000))
    document = follow("cat3636", text)
    assert (document["replay"]["led_ma"], rules(document)) == ([0, 0, 0], {LOST: "error"})


@pytest.mark.parametrize("part", PARTS)
def test_every_part_is_dark_without_a_supply(part):
    document = follow(part, table(HIGH, {0: 3.7, 6000: 0.2}))
    assert (document["replay"]["state"], LOST in rules(document)) == ("shutdown", True)


def test_a_part_without_a_lockout_has_its_lowest_rating_assumed():
    document = follow("cat32 --to 0%", table(HIGH, {0: 3.7, 6000: 1.9}))
    found = document["replay"]
    assert (found["supply"]["lockout_v"], found["supply"]["lockout_assumed"]) == (2, True)
    assert (found["target"], "2 V, is assumed" in found["remarks"][0]) == ("unchecked", True)


def test_pwm_goes_on_after_the_supply_returns():
    text = table([2000, *pwm(200, 0.5, 20)], dip(1.0, 30_000, 40_000))
    document = follow("cat3604v --ma 20 --vin 3..4.2", text)
    steady = result("replay - --part cat3604v --ma 20 --vin 3..4.2", stdin=text)
    assert document["replay"]["led_ma"] == steady["replay"]["led_ma"]
    assert (len(events(document, "pwm")), rules(document)) == (2, {LOST: "warning"})


def test_a_power_up_makes_a_high_start_known():
    document = follow("cat3647", table([3000, *burst(3, 1000)], {0: 0.1, 1000: 3.7}, first=1))
    assert (document["replay"]["pulses"], document["findings"]) == (3, [])


def test_pulses_before_the_power_up_are_lost():
    document = follow("cat3647", table(THREE_DOWN, {0: 0.1, 5000: 3.7}))
    assert (document["replay"]["pulses"], rules(document)) == (0, {LOST: "error"})


def test_a_dropout_in_shutdown_is_no_fault():
    text = table([1000, 1000, 9000, 50, *burst(3, 1000)], dip(0.1))
    assert follow("cat3647 --to 90%", text)["findings"] == []


def test_noise_on_a_slow_fall_is_one_dropout():
    noisy = {6000 + n: round(2 - n / 500 + 0.03 * (-1) ** n, 3) for n in range(200)}
    document = follow("cat3647", table(THREE_DOWN, {0: 3.7, **noisy, 9000: 3.7}))
    assert document["replay"]["supply"]["dropouts"] == 1


@pytest.mark.parametrize("volts", [2.2, 3700])
def test_a_supply_outside_the_rating_meets_no_target(volts):
    document = follow("cat3647 --to 90%", table(THREE_DOWN, {0: volts}))
    assert (document["replay"]["target"], rules(document)) == ("unchecked", {MARGIN: "warning"})


@pytest.mark.parametrize(
    ("text", "time"),
    [
        (table(THREE_DOWN, dip("X")), "6 ms"),
        (table(THREE_DOWN, {0: "", 6000: 3.7}), "0 s"),
        ("Time [us],EN,Time [ms],VIN\n0,0,0,3.7\n2000,1,3,3.6\n12000,1,,\n", "3 ms"),
    ],
)
def test_a_time_without_a_supply_value_is_reported(text, time):
    assert f"At {time}, the capture has no value" in message(follow("cat3647", text), "capture-gap")


def test_the_pin_may_be_the_supply_itself():
    text = "Time [ms],VIN\n0,0\n1,3.7\n5,3.7\n"
    assert follow("cat3647 --channel VIN", text)["replay"]["percent"] == 100


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (vcd(HIGH), "no channel 'VIN'"),
        (vcd(HIGH, name="VIN"), "its only channel is the supply"),
        (table(HIGH, dip("oops")), ":4: 'oops' is not a number"),
        (table(HIGH, {0: "X"}), "has no values"),
        (table(HIGH, dip(1)).replace("VIN", "VIN (mA)"), "neither volts nor levels"),
        ("[program]\n", "has no supply"),
    ],
)
def test_a_supply_that_cannot_be_followed_is_refused(text, cause):
    assert cause in refusal("replay - --part cat3647 --supply-channel VIN", stdin=text)


@pytest.mark.parametrize("seed", range(3))
def test_only_the_pulses_since_the_last_return_count(seed):
    chance = random.Random(seed)
    for _ in range(10):
        counts = [chance.randint(1, 9) for _ in range(6)]
        widths = enabled(*(w for count in counts for w in burst(count, 1005 - 10 * count)))
        starts = sorted(chance.sample(range(6), 3))  # each dropout follows that burst
        supply = {0: 3.7}
        for n in starts:
            supply |= {2300 + 1000 * n: chance.uniform(0, 1.5), 2600 + 1000 * n: 3.7}
        found = follow("cat3647", table(widths, supply))["replay"]
        assert found["pulses"] == sum(counts[starts[-1] + 1 :]) % 32


@pytest.mark.parametrize("part", ["cat3647", "cat3636", "cat3604v", "cat32"])
def test_a_dropout_on_any_edge_gives_a_result_and_no_light_without_supply(part):
    widths, chance = enabled(*write(2, 2), 2000, 100), random.Random(part)
    edges = list(accumulate(widths, initial=0))
    for _ in range(25):
        supply = {0: 3.7} | {time: chance.choice([0.5, 3.7]) for time in chance.sample(edges, 4)}
        found = follow(part, table(widths, supply))["replay"]
        if value_at(supply, edges[-1]) < 1:
            assert found["state"] == "shutdown", supply
        for row in found["events"]:
            assert value_at(supply, row["time_us"] + 0.1) > 1 or row["state"] == "shutdown", supply


def test_the_table_the_plot_and_python_follow_the_supply(tmp_path):
    (path := tmp_path / "dip.csv").write_text(FORMS["CSV"])
    shown = run("replay --part cat3647 --supply-channel VIN --plot", path).out
    assert all(text in shown for text in ("no supply for 3 ms", "power-up", "Supply, V"))
    assert ledcalc.replay(path, "cat3647", supply_channel="VIN")["percent"] == 100
