"""The CAT3647 and the SET3643, against their datasheets' tables and windows."""

import pytest
from replay.waves import burst, enabled, events, message, pwm, replay, vcd, violations
from support import refusal, result, rules


@pytest.mark.parametrize(
    ("part", "pulses", "percent"),
    [
        *[("cat3647", n, p) for n, p in ((0, 100), (1, 97), (2, 94), (30, 3), (31, 0), (32, 100))],
        *[("set3643", n, p) for n, p in enumerate((100, 50, 25, 12.5, 6.25, 3.125, 100, 50))],
        ("set3643", 61, 50),
    ],
)
def test_levels_and_wrapping(part, pulses, percent):
    document = replay(f"{part} --ma 20", enabled(*burst(pulses, 500)))
    assert document["replay"]["state"] == "on"
    assert document["replay"]["led_ma"] == [pytest.approx(percent / 5, abs=0.1)]
    assert document["replay"]["edges"] == 1 + 2 * pulses
    assert document["findings"] == []


def test_the_current_is_that_of_the_fitted_resistor():
    assert replay("set3643 --rset 3k96", enabled(5, 500))["replay"]["led_ma"] == [10]


def test_without_a_current_only_the_share_is_known():
    found = replay("set3643", enabled(5, 500))["replay"]
    assert (found["percent"], "led_ma" in found) == (50, False)


@pytest.mark.parametrize("widths", [(0.2, 0.2, 0.2, 9), (100, 1e6, 100, 9), (5, 101, 5, 9)])
def test_times_exactly_on_their_limits_pass(widths):
    document = replay("cat3647", enabled(*widths, setup=10))
    assert (document["replay"]["pulses"], document["findings"]) == (2, [])


@pytest.mark.parametrize(
    ("widths", "violation"),
    [
        (enabled(0.199, 500), ("short-pulse", 2050, 0.199, 0.2)),
        (enabled(5, 0.125, 5, 500), ("short-pulse", 2055, 0.125, 0.2)),
        (enabled(100.001, 500), ("long-low", 2050, 100.001, 100)),
        (enabled(5, 5, 900, 5, 5, 500), ("long-low", 2060, 900, 100)),
        (enabled(5, 9000, 1000, 500), ("short-off", 11055, 1000, 1500)),
        (enabled(1499.9, 500), ("short-off", 2050, 1499.9, 1500)),
        (enabled(5, 500, setup=9.9), ("setup-time", 2009.9, 9.9, 10)),
    ],
)
@pytest.mark.parametrize("part", ["cat3647", "set3643"])
def test_a_broken_limit_leaves_the_state_unknown_until_a_shutdown(part, widths, violation):
    document = replay(f"{part} --ma 20", [*widths, *burst(3, 500)])
    assert violations(document) == [violation]
    assert rules(document) == {violation[0]: "error"}
    assert document["replay"]["state"] == "unknown"
    assert "led_ma" not in document["replay"]

    document = replay(f"{part} --ma 20", [*widths, 1500, 500])
    assert (document["replay"]["led_ma"], rules(document)) == ([20], {violation[0]: "error"})


def test_a_finding_gives_the_time_the_value_the_limit_and_the_cause():
    document = replay("cat3647", enabled(5, 5, 100.02, 5, 250, 500))
    text = message(document, "long-low")
    assert text.startswith("At 2.06 ms, the low is 100.02 µs, over the maximum of 100 µs. ")
    assert "An interrupt is the usual cause" in text
    assert text.endswith("This happens once more, at 2.16502 ms.")


def test_every_pulse_without_a_delay_is_listed_under_one_finding():
    document = replay("cat3647", enabled(*burst(20, 500, 0.125, 0.25)))
    assert len(violations(document)) == document["replay"]["violations"] == 20
    assert [finding["rule"] for finding in document["findings"]] == ["short-pulse"]


def test_shutdown():
    document = replay("cat3647 --ma 20", enabled(5, 500, 1500))
    assert (document["replay"]["state"], document["replay"]["led_ma"]) == ("shutdown", [0])
    assert document["findings"] == []


def test_a_capture_that_ends_in_a_short_low_does_not_guess():
    document = replay("cat3647", enabled(5, 500, 1000))
    assert (document["replay"]["state"], rules(document)) == ("unknown", {"capture-end": "warning"})


@pytest.mark.parametrize(
    ("flags", "first", "widths", "pulses"),
    [
        ("", 0, [3, 50, *burst(2, 500)], 2),
        ("--start 30", 1, [50, *burst(3, 500)], 1),
        ("--start 4", 0, burst(3, 500), 7),  # triggered on the first falling edge
        ("--start 4", 0, [1500, 50], 0),
        ("--start shutdown", 1, [50, *burst(3, 500)], 3),
        ("", 1, [50, 5, 50, 1500, 50, 5, 50], 1),
    ],
)
def test_a_known_start(flags, first, widths, pulses):
    document = replay(f"cat3647 {flags}", widths, first)
    assert (document["replay"]["pulses"], rules(document)) == (pulses, {})


def test_an_unknown_start_is_a_warning_even_with_a_target():
    document = replay("cat3647 --ma 20 --to 50%", [50, *burst(3, 500)], first=1)
    assert document["replay"]["state"] == "unknown"
    assert rules(document) == {"unknown-start": "warning"}


@pytest.mark.parametrize(
    ("hertz", "duty", "severity", "state"),
    [(1000, 0.5, "error", "unknown"), (20e3, 0.5, "warning", "on"), (200, 0.5, "warning", "on")],
)
def test_pwm_is_named_once_and_summarised(hertz, duty, severity, state):
    document = replay("cat3647", [2000, *pwm(hertz, duty, 300), 9000])
    assert rules(document) == {"pwm-on-pulse-pin": severity}
    (wave,) = events(document, "pwm")
    assert (wave["frequency_hz"], wave["duty_pct"], wave["cycles"]) == (hertz, 50, 300)
    assert document["replay"]["state"] == state
    assert len(document["replay"]["events"]) <= 5


def test_pwm_with_legal_lows_is_still_counted():
    document = replay("cat3647", [2000, *pwm(10e3, 0.5, 50), 9000])
    assert (document["replay"]["pulses"], rules(document)) == (18, {"pwm-on-pulse-pin": "warning"})


def test_a_fade_of_one_step_at_a_time_is_not_pwm():
    document = replay("cat3647", enabled(*burst(100, 500, high=10_000)))
    assert (len(events(document, "pulses")), document["findings"]) == (100, [])


@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ("--ma 20", {}),
        ("--ma 20 --to 5mA", {}),
        ("--level 25%", {}),
        ("--ma 20 --to 10mA", {"target-missed": "error"}),
        ("--level 100%", {"target-missed": "error"}),
    ],
)
def test_the_level_is_the_target(flags, expected):
    assert rules(replay(f"set3643 {flags}", enabled(*burst(2, 500)))) == expected


def test_a_gap_loses_the_count_but_breaks_no_limit():
    text = vcd(enabled(5, 500)) + "x!\n#3000000\n0!\n#3500000\n1!\n#4000000\n"
    document = result("replay - --part cat3647", stdin=text)
    assert (document["replay"]["state"], rules(document)) == ("unknown", {"capture-gap": "warning"})
    later = result("replay - --part cat3647", stdin=text + "0!\n#6000000\n1!\n#7000000\n")
    assert later["replay"]["percent"] == 100


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("cat3647 --start soon", "'soon' is neither shutdown nor a count of pulses"),
        ("cat3647 --start -1", "neither shutdown nor"),
        ("cat3636 --start 3", "--previous"),
        ("cat32 --start 3", "does not count pulses"),
        ("cat3647 --from -", "already uses standard input"),
    ],
)
def test_a_bad_start(flags, words):
    assert words in refusal(f"replay - --part {flags}", stdin=vcd([5, 5]))


def test_a_capture_that_is_triggered_within_a_burst_gets_a_warning():
    widths = burst(3, 3000, low=20, high=20)
    assert rules(replay("cat3647", widths)) == {"unknown-start": "warning"}
    known = replay("cat3647 --start 10", widths)
    assert (known["replay"]["pulses"], rules(known)) == (13, {})


def test_a_file_that_stops_at_its_last_edge_gets_advice():
    assert "stops at its last edge" in message(replay("cat3647", enabled(0)), "capture-end")


@pytest.mark.parametrize("count", [65, 931])
def test_bursts_that_run_together_are_not_pwm(count):
    document = replay("cat3647", enabled(*burst(count, 3000, low=3, high=3)))
    assert (document["replay"]["pulses"], rules(document)) == (count % 32, {})


@pytest.mark.parametrize(
    ("count", "rest", "low", "high"),
    [(200, 3, 3, 3), (2000, 3000, 3, 3), (200, 3000, 5, 5), (200, 3000, 1, 5)],
    ids=["unfinished", "long", "slow", "uneven"],
)
def test_fast_pwm_is_still_named(count, rest, low, high):
    document = replay("cat3647", enabled(*burst(count, rest, low, high)))
    assert rules(document) == {"pwm-on-pulse-pin": "warning"}
