"""The generated C, run against a virtual clock, and its waveform replayed."""

import random
from functools import cache
from itertools import pairwise, product
from typing import NamedTuple

import pytest
from firmware.building import DRIVEN, HERE, STRICT, call, generate

from ledcalc.captures import replay
from ledcalc.captures.capture import Capture
from ledcalc.design.keys import loading
from ledcalc.design.operation import currents
from ledcalc.design.rules.current import findings
from ledcalc.wire.trace import Trace

OK, BAD_ARGUMENT, MISSED = range(3)
# With 20 mA at full scale, by level; level 0 is off.
LEVELS = {
    "cat3647": [20 * level / 31 for level in range(32)],
    "set3643": [0, 0.625, 1.25, 2.5, 5, 10, 20],
}
MICROAMPERES = ([250 * code for code in range(16)], [0, *range(2000, 32001, 2000)])


class Run(NamedTuple):
    report: object
    statuses: list
    timelines: list  # for each command, the currents after each of its events
    lights: list  # the currents after each command
    masked_us: list
    chances: int


@pytest.fixture(scope="module")
def drive(tmp_path_factory):
    @cache
    def built(part):
        folder = tmp_path_factory.mktemp(part)
        sources = [generate(part, folder), HERE / "host.c"]
        checks = ["-fsanitize=undefined", "-fsanitize-undefined-trap-on-error"]
        call("gcc", "-std=c99", *STRICT, *checks, "-I", folder, *sources, "-o", folder / "host")
        keys = {"ma": 20} if part in LEVELS else {}
        return folder / "host", loading.load(None, {"part": part, **keys})

    def drive(part, commands, mask=1, clock=0, overhead=0, pace=100, interrupt_us=0, interrupted=0):
        program, design = built(part)
        script = "".join("{} {} {} {}\n".format(*command, 0, 0, 0) for command in commands)
        options = map(str, (mask, clock, overhead, pace, interrupt_us * 1000, interrupted))
        rows = {"edge": [], "masked": [], "done": [], "end": []}
        # The program limits its own time, because a wait with a timeout sleeps between its polls.
        printed = call(program, *options, input=script, timeout=None)
        for kind, time, value in map(str.split, printed.splitlines()):
            rows[kind].append((int(time), int(value)))
        times = [time / 1e9 for time, _ in rows["edge"] + rows["end"]]
        trace = Trace(times, bytes(level for _, level in rows["edge"]))
        report = replay.calculate(design, Capture("host", None, trace))
        assert not report.result["omitted_events"]
        left, timelines, lights = report.result["events"][::-1], [], []
        for time, _ in rows["done"]:
            timelines.append([])
            while left and left[-1]["time_us"] <= time / 1000 + 1e-3:
                timelines[-1].append(event := left.pop())
            lights.append(event.get("led_ma"))
        masked = [(end - start) / 1000 for start, end in rows["masked"]]
        return Run(
            report, [s for _, s in rows["done"]], timelines, lights, masked, rows["end"][0][1]
        )

    return drive


def tour(part):
    """Every pair of levels, or many changes of the banks, with the currents that they ask for."""
    if part in LEVELS:
        levels = [level for pair in product(range(len(LEVELS[part])), repeat=2) for level in pair]
        return [("s", level) for level in levels], [[LEVELS[part][level]] for level in levels]
    chance, states = random.Random(3636), []
    for _ in range(1500):
        steps = chance.choice(MICROAMPERES)
        common = chance.choice(steps)
        states.append([chance.choice([0, common, common, chance.choice(steps)]) for _ in "abc"])
    return [("s", *state) for state in states], [[ua / 1000 for ua in state] for state in states]


@pytest.mark.parametrize(
    "board",
    [
        {},
        {"pace": 92},  # a clock that runs fast
        {"interrupt_us": 7000},  # wherever interrupts are allowed
        {"interrupt_us": 300, "overhead": 4000, "clock": 1},
        {"overhead": 40_000},  # the slowest that the header allows
        {"overhead": 13_000, "clock": 1, "mask": 0},
    ],
    ids=str,
)
@pytest.mark.parametrize("part", DRIVEN)
def test_every_change_replays_without_a_finding_or_a_flash(drive, part, board):
    commands, wanted = tour(part)
    run = drive(part, commands, **board)
    assert run.report.findings == []
    assert set(run.statuses) == {OK}
    assert run.lights == [pytest.approx(light) for light in wanted]
    for (old, new), events in zip(pairwise(wanted), run.timelines[1:], strict=True):
        for event, after in pairwise([*events, None]):
            # Full scale at the enabling edge is within the burst that follows it at once.
            if event["event"] == "enable" and after and after["time_us"] - event["time_us"] < 100:
                continue
            lit = zip(event["led_ma"], old, new, strict=True)
            assert all(now <= max(ends) + 1e-9 for now, *ends in lit), (old, new)


def test_without_the_mask_the_same_interrupts_break_it(drive):
    run = drive("cat3647", [("s", 5)], mask=0, interrupt_us=300)
    assert run.report.result["state"] == "unknown"


def test_a_write_masks_interrupts_for_under_a_millisecond(drive):
    # Each edge takes the 10 µs that the header allows: two hooks, and the delay of 2 µs.
    run = drive("cat3636", [("s", 0, 0, 4000), *tour("cat3636")[0]], overhead=4000)
    writes = [event for event in run.report.result["events"] if event["event"] == "write"]
    assert (writes[0]["register"], writes[0]["data_pulses"]) == (5, 15)
    assert len(run.masked_us) == len(writes)
    assert max(run.masked_us) < 1000


def test_a_level_is_one_burst_from_the_present_one(drive):
    run = drive("cat3647", [("s", 31), ("s", 29), ("s", 29), ("s", 30)])
    assert [[e.get("count") for e in events] for events in run.timelines[1:]] == [[2], [], [31]]
    assert len(run.masked_us) == 3
    assert max(run.masked_us) < 150


@pytest.mark.parametrize("interrupt_us", [90, 101, 460, 1300])
@pytest.mark.parametrize(
    ("part", "commands", "light"),
    [
        ("set3643", [("s", 3), ("s", 5)], [10]),
        ("cat3647", [("s", 27)], [20 * 27 / 31]),
        ("cat3636", [("s", 30000, 2000, 0), ("s", 3500, 0, 0)], [3.5, 0, 0]),
        ("cat3636", [("s", 2000), ("l", 1), ("a",)], [2, 0, 0]),
    ],
)
def test_the_clock_hook_recovers_from_an_interrupt_anywhere(
    drive, part, commands, light, interrupt_us
):
    board = {"mask": 0, "clock": 1, "overhead": 250}
    broken = 0
    for interrupted in range(1, drive(part, commands, **board).chances + 1):
        run = drive(part, commands, interrupt_us=interrupt_us, interrupted=interrupted, **board)
        assert (run.statuses[-1], run.lights[-1]) == (OK, pytest.approx(light)), interrupted
        broken += run.report.result["violations"] > 0
    assert bool(broken) == (interrupt_us > 90)


@pytest.mark.parametrize("part", DRIVEN)
def test_it_gives_up_with_the_part_off(drive, part):
    command = ("s", 3) if part in LEVELS else ("s", 8000)
    run = drive(part, [command], mask=0, clock=1, interrupt_us=300)
    assert (run.statuses, run.report.result["state"]) == ([MISSED], "shutdown")


@pytest.mark.parametrize(
    ("part", "command", "light", "reset"),
    [("set3643", ("s", 4), [5], [20]), ("cat3636", ("s", 20000, 4000), [20, 4, 0], [0, 0, 0])],
)
def test_resync_after_a_brown_out_and_off(drive, part, command, light, reset):
    run = drive(part, [command, ("b",), ("r",), ("o",), ("r",), command])
    dark = [0] * len(light)
    assert run.lights == [pytest.approx(x) for x in (light, reset, light, dark, dark, light)]
    assert run.report.findings == []


@pytest.mark.parametrize("lockout", [0, 1])
def test_reassess_is_one_write_to_reg6_that_keeps_the_lockout(drive, lockout):
    run = drive("cat3636", [("l", lockout), ("s", 20000, 4000), ("a",), ("a",), ("s", 20000, 4000)])
    sent = [[(e["register"], e["data_pulses"]) for e in events] for events in run.timelines[2:]]
    assert sent == [[(6, lockout)], [(6, lockout)], []]
    assert (run.report.result["led_ma"], run.report.result["lockout"]) == ([20, 4, 0], lockout)
    assert (set(run.statuses), run.report.findings) == ({OK}, [])


def test_reassess_leaves_a_part_that_is_off_alone(drive):
    run = drive("cat3636", [("s", 8000), ("o",), ("a",), ("s", 8000)])
    assert (run.statuses[2], run.timelines[2], run.report.result["lockout"]) == (OK, [], False)


def test_the_lockout_is_restored_after_a_shutdown(drive):
    run = drive("cat3636", [("l", 1), ("s", 8000), ("o",), ("s", 8000), ("l", 0)])
    assert [run.timelines[n][-1]["lockout"] for n in (1, 3, 4)] == [True, True, False]


@pytest.mark.parametrize(
    ("part", "good", "bad"),
    [
        ("cat3647", (3,), (32,)),
        ("set3643", (3,), (7,)),
        ("cat3636", (8000,), (32001,)),
        ("cat3636", (8000,), (20000, 1000)),
    ],
)
def test_a_bad_argument_sends_nothing_and_is_not_remembered(drive, part, good, bad):
    run = drive(part, [("s", *good), ("s", *bad), ("r",)])
    assert (run.statuses, run.timelines[1]) == ([OK, BAD_ARGUMENT, OK], [])
    assert run.lights[2] == run.lights[0]


def test_currents_round_as_the_calculator_rounds_them(drive):
    edges = [125, 126, 1875, 1876, 2000, 3000, 3001, 3750, 3875, 3876, 5000, 5001, 31000, 31001]
    asked = list(product(edges, repeat=2))
    run = drive("cat3636", [("s", *pair) for pair in asked])
    for (a, b), status, light in zip(asked, run.statuses, run.lights, strict=True):
        design = loading.load(None, {"part": "cat3636", "ma_a": a / 1000, "ma_b": b / 1000})
        if any(finding.rule == "current-range" for finding in findings(design)):
            assert status == BAD_ARGUMENT, (a, b)
        else:
            assert light == pytest.approx([x * 1000 for x in currents.lit(design)]), (a, b)
