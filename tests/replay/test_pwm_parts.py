"""The CAT3604V and the CAT32, whose LEDs follow the pin."""

import random

import pytest
from replay.waves import events, message, pwm, replay
from support import rules


@pytest.mark.parametrize(
    ("flags", "hertz", "duty", "average", "expected"),
    [
        ("cat3604v", 10e3, 0.3, 6, []),
        ("cat3604v", 1000, 0.6, 12, []),  # 400 µs off
        ("cat3604v", 1000, 0.59, 11.8, ["pwm-off-time"]),
        ("cat3604v", 600, 0.52, 10.4, []),  # 800 µs off
        ("cat3604v", 500, 0.7, 14, ["pwm-off-time"]),
        ("cat3604v", 800, 0.5, 10, ["pwm-frequency"]),
        ("cat3604v --vin 4.2", 200, 0.5, 20 * (2500 - 40) / 5000, []),
        ("cat3604v --vin 3.2", 200, 0.5, 20 * (2500 - 400) / 5000, []),
        ("cat3604v --vin 3.2", 200, 0.05, 0, ["pwm-on-time"]),
        *(
            ("cat3604v", hertz, 400e-6 * hertz, 0, ["pwm-on-time"])  # as long as it takes to wake
            for hertz in (30, 200, 300)
        ),
        ("cat32", 5000, 0.25, 5, []),
        ("cat32", 40e3, 0.25, 5, []),
        ("cat32", 1000, 0.25, 5, ["pwm-frequency"]),
        ("cat32", 50e3, 0.25, 5, ["pwm-frequency"]),
    ],
)
def test_steady_pwm(flags, hertz, duty, average, expected):
    document = replay(f"{flags} --ma 20", [100, *pwm(hertz, duty, 500)])
    found = document["replay"]
    assert found["pwm"]["frequency_hz"] == pytest.approx(hertz)
    assert found["pwm"]["duty_pct"] == pytest.approx(duty * 100, abs=1e-3)
    assert found["led_ma"] == [found["pwm"]["average_ma"]] == [pytest.approx(average, abs=1e-3)]
    assert [event["event"] for event in found["events"]] == ["start", "pwm"]
    assert rules(document) == dict.fromkeys(expected, "warning")


def test_each_steady_duty_is_one_event():
    widths = [100, *pwm(10e3, 0.3, 50), *pwm(10e3, 0.02, 50), *pwm(10e3, 0.01, 50), 9000]
    document = replay("cat32 --ma 20", widths)
    assert [wave["duty_pct"] for wave in events(document, "pwm")] == [30, 2, 1]
    assert (document["replay"]["led_ma"], "pwm" in document["replay"]) == ([20], False)


def test_a_fast_fade_is_one_event_with_its_range():
    widths = [width for duty in (0.1, 0.2, 0.4, 0.6, 0.9) for width in pwm(1000, duty, 1)]
    document = replay("cat3604v", [100, *widths, 9000])
    (wave,) = events(document, "pwm")
    assert (wave["min_duty_pct"], wave["duty_pct"], wave["max_duty_pct"]) == (10, 44, 90)
    assert "900 µs" in message(document, "pwm-off-time")


@pytest.mark.parametrize("jitter", [1, 3, 20])
def test_jitter_does_not_break_up_the_summary(jitter):
    chance = random.Random(1)
    widths = [width + chance.uniform(-jitter, jitter) for width in pwm(10e3, 0.5, 2000)]
    found = replay("cat32", [100, *widths])["replay"]
    assert len(found["events"]) < 10
    assert found["percent"] == pytest.approx(50, abs=jitter / 5)


def test_a_small_step_of_duty_is_not_averaged_away():
    document = replay("cat32", [100, *pwm(10e3, 0.5, 100), *pwm(10e3, 0.51, 100)])
    (wave,) = events(document, "pwm")
    assert (wave["min_duty_pct"], wave["max_duty_pct"], document["replay"]["percent"]) == (
        50,
        51,
        51,
    )


def test_a_fade_ends_at_its_last_duty_and_not_at_its_mean():
    widths = [width for step in range(1, 901) for width in pwm(10e3, step / 1000, 1)]
    assert replay("cat32", [100, *widths])["replay"]["percent"] == pytest.approx(90, abs=1.5)


@pytest.mark.parametrize(
    ("part", "widths", "state", "light"),
    [
        ("cat32", [500], "on", [20]),
        ("cat32", [500, 10], "shutdown", [0]),
        ("cat3604v", [500, 1500], "shutdown", [0]),
        ("cat3604v", [500, 300, 500], "on", [20]),
        ("cat3604v", [500, 300], "unknown", None),
        ("cat3604v", [*pwm(10e3, 0.5, 9), 50, 1500], "shutdown", [0]),
        ("cat3604v", [1e5] * 9, "on", [20]),  # blinking
    ],
)
def test_these_parts_remember_nothing_so_a_high_start_is_known(part, widths, state, light):
    found = replay(f"{part} --ma 20", widths, first=1)["replay"]
    assert (found["state"], found.get("led_ma")) == (state, light)


@pytest.mark.parametrize(
    ("flags", "missed"), [("--to 5mA", False), ("--to 26%", False), ("--to 26% --ma-tol 1", True)]
)
def test_the_average_must_be_within_the_tolerance_of_the_level(flags, missed):
    document = replay(f"cat32 --ma 20 {flags}", [100, *pwm(10e3, 0.25, 50)])
    assert rules(document) == ({"target-missed": "error"} if missed else {})


def test_a_fault_among_the_events_that_are_left_out_is_still_found():
    blinks = [1e5] * 10_000
    document = replay("cat32", [100, *blinks, *pwm(1000, 0.5, 9), *blinks[:2000]])
    assert document["replay"]["omitted_events"] > 0
    assert (events(document, "pwm"), rules(document)) == ([], {"pwm-frequency": "warning"})


@pytest.mark.parametrize("part", ["cat3604v", "cat32"])
def test_too_little_pwm_to_measure_is_not_a_steady_level(part):
    document = replay(f"{part} --ma 15 --to 30%", [300, 3500, 1500, 3500, 1400], first=1)
    assert document["replay"]["state"] == "unknown"
    assert rules(document) == {"capture-end": "warning"}


def test_a_new_duty_in_the_last_cycles_gets_a_warning():
    document = replay("cat32", [2000, *pwm(10e3, 0.2, 50), *pwm(10e3, 0.8, 2)])
    assert rules(document) == {"capture-end": "warning"}


def test_an_on_time_that_is_all_spent_waking_gives_exactly_no_light():
    assert replay("cat3604v --ma 20", [100, *pwm(200, 0.08, 20)])["replay"]["led_ma"] == [0]


@pytest.mark.parametrize(
    ("flags", "tail", "target", "has_remark"),
    [
        ("", [], "missed", True),
        ("--vin 3..3.2", [], "met", False),
        ("--vin 4.2", [], "missed", False),
        ("", [400, 9000], "met", True),  # it ends in shutdown
    ],
)
def test_light_in_1x_misses_a_level_of_0(flags, tail, target, has_remark):
    document = replay(f"cat3604v --ma 20 --to 0% {flags}", [100, *pwm(200, 0.08, 20), *tail])
    found, in_1x = document["replay"], "1.44 mA (7.2%)"  # 20 mA × (400 - 40) µs / 5 ms
    assert found["target"] == target
    assert any(f"{in_1x} in 1x" in remark for remark in found["remarks"]) == has_remark
    assert target == "met" or in_1x in message(document, "target-missed")


@pytest.mark.parametrize(("hertz", "count"), [(200, 1), (10e3, 0)])
def test_only_slow_pwm_has_a_remark_on_the_modes(hertz, count):
    remarks = replay("cat3604v --ma 20", [100, *pwm(hertz, 0.5, 20)])["replay"]["remarks"]
    assert sum("9.84 mA (49.2%) in 1x, and 8.4 mA (42%)" in text for text in remarks) == count
    assert len(remarks) == count + 1


@pytest.mark.parametrize(
    ("flags", "duty", "tail", "warned"),
    [
        ("", 0.01, [], True),
        ("", 0.0125, [], False),  # 1.25 µs is one cycle at 0.8 MHz
        ("", 0.99, [], False),
        ("", 0.01, pwm(10e3, 0.5, 50), False),
        ("", 0.01, [1, 9000], False),
        ("--method rset-pwm --vmax 3.3 --pin rset", 0.99, [], True),
        ("--method rset-pwm --vmax 3.3 --pin rset", 0.01, [], False),
    ],
)
def test_a_boost_that_ends_with_an_on_time_under_one_cycle(flags, duty, tail, warned):
    document = replay(f"cat32 --ma 15 {flags}", [100, *pwm(10e3, duty, 50), *tail])
    assert rules(document).get("pwm-on-time") == ("warning" if warned else None)


@pytest.mark.parametrize("duties", [(0.2, 0.4), (0.1, 0.2, 0.6), (0.2, 0.2, 0.2, 0.6)])
def test_a_dither_is_measured_over_whole_patterns(duties):
    pattern = [width for duty in duties for width in pwm(10e3, duty, 1)]
    document = replay("cat32 --ma 15 --to 30%", [2000, *pattern * 100])
    assert (document["replay"]["led_ma"], rules(document)) == ([pytest.approx(4.5)], {})


def test_a_last_cycle_that_leaves_the_dither_is_a_warning():
    pattern = [*pwm(10e3, 0.2, 1), *pwm(10e3, 0.4, 1)]
    document = replay("cat32 --ma 15", [2000, *pattern * 100, *pwm(10e3, 0.9, 1)])
    assert rules(document) == {"capture-end": "warning"}


GATED = [*pwm(10e3, 0.3, 49), 30, 5070]


@pytest.mark.parametrize(
    ("widths", "percent"),
    [
        ([*GATED * 10, *pwm(10e3, 0.3, 30)], 15),
        ([*GATED * 10, *pwm(10e3, 0.3, 1)], 15),
        (GATED * 10, 15),
        ([*pwm(10e3, 0.3, 50), *pwm(10e3, 0.6, 50)] * 10, 45),
        ([*GATED * 10, *pwm(10e3, 0.3, 90)], 30),  # the gating has stopped
        ([*GATED * 10, *pwm(10e3, 0.6, 30)], 60),
        ([*GATED * 10, *GATED[:-1], 20_000], 0),
        ([*[*GATED[:-1], 100_000] * 10, *pwm(10e3, 0.3, 30)], 30),  # seen as blinking
    ],
)
def test_runs_that_repeat_too_fast_to_see_are_averaged(widths, percent):
    found = replay("cat32 --ma 15", [2000, *widths])["replay"]
    assert found["led_ma"] == [pytest.approx(15 * percent / 100)]
    assert any("repeat every 10 ms" in text for text in found["remarks"]) == (percent in (15, 45))


def test_evenly_spaced_runs_of_different_pulses_are_not_a_repeat():
    runs = [(0.3, 0.3, 0.6, 0.3), (0.3, 0.6, 0.3, 0.3), (0.3, 0.3, 0.3, 0.6)]
    cycles = [[width for duty in duties for width in pwm(10e3, duty, 1)] for duties in runs]
    widths = [width for run in cycles for width in (*run, 30, 1000)]
    remarks = replay("cat32 --ma 15", [2000, *widths])["replay"]["remarks"]
    assert not any("repeat" in text for text in remarks)
