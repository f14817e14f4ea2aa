"""The CAT3636, against its datasheet's Tables 1 to 3 and its timing table."""

import pytest
from replay.waves import burst, enabled, events, pwm, replay, violations, write
from support import rules

TWENTY = write(2, 7) + write(1, 1)


@pytest.mark.parametrize(
    ("widths", "milliamperes"),
    [
        ([], [0, 0, 0]),
        (TWENTY, [20, 20, 20]),
        (write(1, 1) + write(2, 1), [32, 32, 32]),
        (write(1, 9) + write(2, 12), [1, 1, 1]),
        (write(1, 4), [2, 0, 0]),
        (write(1, 6), [0, 2, 0]),
        (write(1, 15) + write(5, 15), [0, 0, 0.25]),
        (write(1, 1) + write(3, 2) + write(4, 8) + write(5, 14), [30, 18, 6]),
        (TWENTY + write(4, 0), [20, 2, 20]),
        (TWENTY + write(4, 16), [20, 2, 20]),
        (TWENTY + write(3, 1) + write(2, 12), [10, 10, 10]),
        (TWENTY + write(1, 0), [0, 0, 0]),
        (TWENTY + write(1, 8) + write(1, 9), [2.25, 2.25, 2.25]),
        ([*TWENTY, 1500, 50, *write(1, 1)], [2, 2, 2]),
        (write(2, 7, 500, 2000) + write(1, 1, 1000), [20, 20, 20]),
        (burst(2, 750, 100, 100) + burst(7, 2000, 0.2, 0.2) + write(1, 1), [20, 20, 20]),
    ],
)
def test_writes(widths, milliamperes):
    document = replay("cat3636", enabled(*widths))
    assert (document["replay"]["led_ma"], document["findings"]) == (milliamperes, [])


@pytest.mark.parametrize("setup", [10, 100, 2000, 1e6])
def test_the_first_edge_may_come_early_or_late(setup):
    assert replay("cat3636 --ma 20", enabled(*TWENTY, setup=setup))["findings"] == []


@pytest.mark.parametrize(("pulses", "lockout"), [(0, False), (1, True), (2, False)])
def test_lockout(pulses, lockout):
    document = replay("cat3636 --lockout", enabled(*write(6, 1), *write(6, pulses)))
    assert document["replay"]["lockout"] is lockout
    assert rules(document) == ({} if lockout else {"target-missed": "error"})


@pytest.mark.parametrize(
    ("widths", "violation"),
    [
        (enabled(*TWENTY, setup=9), ("setup-time", 2009, 9, 10)),
        (enabled(*TWENTY, setup=101), ("setup-time", 2101, 101, 100)),
        (enabled(*TWENTY, setup=1999), ("setup-time", 3999, 1999, 100)),
        (enabled(*write(2, 7, delay=101)), ("data-early", 2065, 101, 500)),
        (enabled(*write(2, 7, delay=499)), ("data-early", 2065, 499, 500)),
        (enabled(*write(2, 7, delay=1001)), ("data-late", 2065, 1001, 1000)),
        (enabled(*write(2, 1, delay=1999)), ("data-late", 2065, 1999, 1000)),
        (enabled(5, 300, *write(1, 7)), ("long-high", 2055, 300, 100)),
        (enabled(*write(1, 3, rest=300), *burst(4, 2500)), ("long-high", 2830, 300, 100)),
        (enabled(*write(1, 1, rest=1499), *write(2, 7)), ("address-early", 2810, 1499, 1500)),
        (enabled(*write(7, 1)), ("pulse-count", 2050, 7, 6)),
        (enabled(*write(1, 17)), ("pulse-count", 2805, 17, 16)),
        (enabled(*write(6, 3)), ("pulse-count", 2855, 3, 2)),
        (enabled(5, 750, 150, 2500), ("long-low", 2805, 150, 100)),
        (enabled(5, 750, 0.1, 2500), ("short-pulse", 2805, 0.1, 0.2)),
        (enabled(*TWENTY, 1000, 2500), ("short-off", 8640, 1000, 1500)),
    ],
)
def test_a_fault_is_named_and_leaves_the_state_unknown_until_a_shutdown(widths, violation):
    document = replay("cat3636", widths + TWENTY)
    assert violations(document) == [violation]
    assert (document["replay"]["state"], rules(document)) == ("unknown", {violation[0]: "error"})
    assert [event["register"] for event in events(document, "write")][-2:] == [2, 1]
    assert replay("cat3636", [*widths, 1500, 50, *TWENTY])["replay"]["led_ma"] == [20, 20, 20]


@pytest.mark.parametrize("rest", [1500, 1999])
def test_a_wait_allowed_by_the_datasheets_text_but_not_its_table_is_a_warning(rest):
    document = replay("cat3636 --ma 20", enabled(*write(2, 7, rest=rest), *write(1, 1)))
    assert document["replay"]["led_ma"] == [20, 20, 20]
    assert [(found["rule"], found["severity"]) for found in document["findings"]] == [
        ("address-early", "warning"),
        ("erratum", "note"),
    ]


@pytest.mark.parametrize("before", [[], write(2, 7, rest=200), burst(2, 300)])
def test_a_shutdown_may_come_at_any_time(before):
    document = replay("cat3636", enabled(*before, 1500, setup=50 if before else 500))
    assert (document["replay"]["state"], document["findings"]) == ("shutdown", [])


@pytest.mark.parametrize(
    ("tail", "state"), [(burst(2, 900), "unknown"), (write(2, 3, rest=50), "on")]
)
def test_a_capture_that_ends_within_a_write(tail, state):
    document = replay("cat3636", enabled(*TWENTY, *tail))
    assert (document["replay"]["state"], rules(document)) == (state, {"capture-end": "warning"})


@pytest.mark.parametrize(
    ("widths", "milliamperes"),
    [
        ([2000, *write(2, 7)], None),
        ([2000, *write(1, 1)], None),
        ([2000, *TWENTY], [20, 20, 20]),
        ([2000, *write(1, 4), *write(3, 7)], [20, 0, 0]),
        ([600, *TWENTY], None),  # the first burst may be data
        ([600, *TWENTY, *TWENTY], [20, 20, 20]),
    ],
)
def test_from_an_unknown_start_only_what_is_written_is_known(widths, milliamperes):
    document = replay("cat3636", widths, first=1)
    assert document["replay"].get("led_ma") == milliamperes
    assert rules(document) == ({} if milliamperes else {"unknown-start": "warning"})


@pytest.mark.parametrize(
    ("keys", "widths", "milliamperes"),
    [
        ("ma = 20", write(3, 12), [10, 20, 20]),
        ("ma = 2", [], [2, 2, 2]),
        ("ma = 2", write(2, 12), None),  # 10 mA in one range, 1 mA in the other
        ("ma = 2", write(1, 1), None),
        ("ma = 2", write(2, 12) + write(1, 9), [1, 1, 1]),
        ("ma = 2\nma_range = 'high'", write(2, 12), [10, 10, 10]),
        ("ma = 20\nma_c = 'off'", write(1, 1), None),
        ("ma = 20\nma_c = 'off'", write(1, 4), [20, 0, 0]),
    ],
)
def test_what_a_previous_design_does_not_give_stays_unknown(tmp_path, keys, widths, milliamperes):
    (path := tmp_path / "old.toml").write_text(f"[design]\npart = 'cat3636'\n{keys}\n")
    document = replay(f"cat3636 --previous {path}", [30, *widths], first=1)
    assert document["replay"].get("led_ma") == milliamperes
    assert rules(document) == ({} if milliamperes else {"unknown-start": "warning"})


@pytest.mark.parametrize(
    ("flags", "tail"), [("--ma 10", []), ("--ma 20 --ma-c off", []), ("--ma 20", [2000])]
)
def test_currents_that_differ_from_the_design_are_an_error(flags, tail):
    document = replay(f"cat3636 {flags}", enabled(*TWENTY, *tail))
    assert rules(document) == {"target-missed": "error"}


@pytest.mark.parametrize("hertz", [1000, 20e3])
def test_pwm_is_an_error(hertz):
    document = replay("cat3636", enabled(*TWENTY, *pwm(hertz, 0.5, 100), 5, 3000))
    assert rules(document)["pwm-on-pulse-pin"] == "error"
    assert document["replay"]["state"] == "unknown"
