"""Which pin and which target a replay judges, and what it says that it did not check."""

import random
from itertools import pairwise

import pytest
from replay.waves import (
    DC,
    LOGIC,
    RSET_PWM,
    burst,
    enabled,
    message,
    pwm,
    replay,
    samples,
    vcd,
    write,
)
from support import refusal, result, rules, run

import ledcalc

HIGH, LOW = [2000, 9000], [2000, 9000, 9000]
ALL_AT_20 = [*write(2, 7), *write(1, 1)]
MISSED, UNCHECKED = {"target-missed": "error"}, {"target-unchecked": "warning"}


def wave(duty):
    return [2000, *pwm(10e3, duty, 40)]


@pytest.mark.parametrize(
    ("flags", "widths", "milliamperes", "expected"),
    [
        (f"{RSET_PWM} --to 25%", wave(0.75), 14.935 * 0.25, {}),
        (f"{RSET_PWM} --to 25%", wave(0.25), 14.935 * 0.75, MISSED),
        (f"{RSET_PWM} --to 100%", LOW, 14.935, {}),
        (f"{RSET_PWM} --to 0%", HIGH, 0, {}),
        (f"{LOGIC} --to 100%", HIGH, 15, {}),
        (f"{LOGIC} --to 5mA", LOW, 5, {}),
        (f"{LOGIC} --to 5mA", HIGH, 15, MISSED),
        (f"{LOGIC} --to 0%", LOW, 5, {**MISSED, "level-range": "warning"}),
        (LOGIC, wave(0.5), 10, {}),
    ],
)
def test_the_method_says_what_a_level_does(flags, widths, milliamperes, expected):
    document = replay(flags, widths, name="D0")
    found = document["replay"]
    assert (found["pin"], found["state"]) == ("RSET", "on")
    assert found["led_ma"] == [pytest.approx(milliamperes, abs=1e-3)]
    assert rules(document) == expected
    assert "taken as the control signal at RSET" in found["remarks"][0]


@pytest.mark.parametrize("level", [10, 25, 60, 90])
def test_the_duty_that_dim_gives_meets_its_level(level):
    duty = result(f"dim --part {RSET_PWM} --to {level}%")["dim"]["pwm"]["duty_pct"]
    document = replay(f"{RSET_PWM} --to {level}%", wave(duty / 100), name="PWM")
    assert document["replay"]["target"] == "met"


@pytest.mark.parametrize(
    ("flags", "widths", "target", "expected"),
    [
        (f"{DC} --to 50%", HIGH, "unchecked", UNCHECKED),
        (f"{DC} --to 50%", LOW, "missed", MISSED),
        (f"{DC} --to 50%", wave(0.3), "missed", MISSED),  # no control voltage makes up for it
        (DC, HIGH, "none", {}),
        (f"{RSET_PWM} --pin shdn --to 25%", HIGH, "unchecked", UNCHECKED),
        (f"{RSET_PWM} --pin enable --to 0%", LOW, "met", {}),
    ],
)
def test_shdn_does_not_show_the_level_of_a_network(flags, widths, target, expected):
    document = replay(flags, widths)
    assert (document["replay"]["pin"], document["replay"]["target"]) == ("SHDN", target)
    assert rules(document) == expected


@pytest.mark.parametrize(
    ("name", "option", "pin"),
    [
        *((name, "", "SHDN") for name in ("LED_nSHDN", "SHUTDOWN", "EN", "ledEn", "SHDN_PWM")),
        *((name, "", "RSET") for name in ("D0", "DIM", "PWM", "RSET_EN", "GREEN")),
        ("SHDN", "--pin rset", "RSET"),
    ],
)
def test_the_name_is_evidence_and_the_option_decides(name, option, pin):
    capture = vcd(HIGH, name=name)
    assert result(f"replay - --part {RSET_PWM} {option}", stdin=capture)["replay"]["pin"] == pin


def test_python_takes_the_pin(tmp_path):
    (path := tmp_path / "high.vcd").write_text(vcd(HIGH))
    keys = {"method": "rset-pwm", "ma": 15, "vmax": 3.3}
    assert ledcalc.replay(path, "cat32", pin="shdn", **keys)["pin"] == "SHDN"


@pytest.mark.parametrize(
    ("flags", "text"),
    [
        (f"{DC} --pin rset", "only the methods rset-pwm and logic"),
        ("cat3647 --pin rset", "write EN/DIM"),
        (f"{LOGIC} --pin sw", "write SHDN or RSET"),
        ("cat32 --method logic --pin rset", "add --ma and --low"),
        ("cat3636 --to 50%", "no current is given"),
        ("cat3636 --level 100%", "no current is given"),
    ],
)
def test_what_cannot_be_compared_is_refused(flags, text):
    assert text in refusal(f"replay - --part {flags}", stdin=vcd(HIGH))


@pytest.mark.parametrize(("widths", "expected"), [(enabled(*ALL_AT_20), MISSED), (LOW, {})])
def test_off_needs_no_full_scale(widths, expected):
    assert rules(replay("cat3636 --to 0%", widths)) == expected


@pytest.mark.parametrize("flags", ["cat3636", "cat3647 --ma 20", "cat32 --ma 15"])
def test_a_replay_without_a_target_says_so(flags):
    assert replay(flags, HIGH)["replay"]["target"] == "none"
    outcome = run(f"replay - --part {flags} --strict", stdin=vcd(HIGH))
    assert (outcome.status, "No target is checked" in outcome.out) == (0, True)


@pytest.mark.parametrize("lockout", ["--lockout", "--no-lockout"])
def test_a_lockout_that_was_never_seen_is_a_warning(lockout):
    document = replay(f"cat3636 --ma 20 {lockout}", [3000, *ALL_AT_20], first=1)
    assert (document["replay"]["target"], rules(document)) == ("unchecked", UNCHECKED)


def test_a_shutdown_clears_the_lockout():
    assert rules(replay("cat3636 --lockout", LOW)) == MISSED


def test_waiving_the_cause_of_an_unknown_end_does_not_waive_the_target():
    assert rules(replay("cat3647 --to 50% --ignore unknown-start", [9000], first=1)) == UNCHECKED


@pytest.mark.parametrize(
    ("flags", "rule"),
    [
        ("cat3636 --ma-a 20 --ma-b 20 --ma-c 0.5", "current-range"),
        ("cat3636 --ma 60", "led-current-rating"),
        ("cat3636 --ma 21", "current-step"),
        ("set3643 --ma 20 --level 70%", "level-range"),
    ],
)
def test_the_design_gets_the_findings_of_program(flags, rule):
    expected = message(result(f"program --part {flags}"), rule)
    assert message(replay(flags, HIGH), rule) == expected
    assert message(result(f"firmware --part {flags}"), rule) == expected


def test_the_circuit_is_said_to_be_unjudged():
    (remark,) = replay("cat3604v --ma 20 --vin 1.5 --leds 3 --to 100%", HIGH)["replay"]["remarks"]
    assert "does not judge the circuit (leds and vin)" in remark
    assert replay("cat3604v --ma 20 --to 100%", HIGH)["replay"]["remarks"] == []


@pytest.mark.parametrize(("method", "flag"), [("rset-pwm", "--vmax"), ("logic", "--low")])
def test_the_help_lists_the_flags_that_replay_asks_for(method, flag):
    assert flag in refusal(f"replay - --part cat32 --ma 15 --method {method}", stdin=vcd(HIGH))
    assert f"  {flag} " in run("replay --help").out


def test_the_notes_of_a_design_are_left_out():
    program = "program --part cat3636 --ma 1"
    assert "low range" in run(program).out
    assert result("replay -", stdin=run(f"{program} --toml").out)["findings"] == []


@pytest.mark.parametrize("off", ["0%", "0mA"])
@pytest.mark.parametrize(
    ("flags", "lit"),
    [
        ("set3643 --ma 20", enabled(*burst(5, 3000))),  # its dimmest level
        ("cat3647 --ma 20", enabled(*burst(30, 3000))),
        ("cat3636 --ma 20", enabled(*ALL_AT_20)),
        ("cat3604v --ma 20", HIGH),
        ("cat32 --ma 15", HIGH),
        (DC, HIGH),
        (f"{LOGIC} --pin shdn", HIGH),
    ],
)
def test_off_is_met_by_a_shutdown_and_missed_by_any_light(flags, lit, off):
    document = replay(f"{flags} --to {off}", LOW)
    assert (document["replay"]["target"], rules(document)) == ("met", {})
    document = replay(f"{flags} --to {off}", lit)
    assert document["replay"]["target"] == "missed"
    assert "low to switch off" in message(document, "target-missed")


def test_off_is_met_by_a_dark_setting():
    document = replay("cat3647 --ma 20 --to 0%", enabled(*burst(31, 3000)))
    assert (document["replay"]["state"], document["replay"]["target"]) == ("on", "met")


@pytest.mark.parametrize(
    ("flags", "writes", "missed"),
    [
        ("--ma 10 --lockout", write(6, 0), "lockout clear"),
        ("--no-lockout", write(6, 1), "lockout set"),
        ("--ma 10 --lockout", write(6, 1), None),  # the currents are still unknown
        ("--ma 20", write(2, 12), "banks A, B and C"),  # code 4 is 1 mA or 10 mA
        ("--ma 10", write(2, 12), None),
        ("--ma 1", write(2, 12), None),
        ("--ma-a 20 --ma-b 20 --ma-c off", write(1, 1), "bank C"),  # all on, in the high range
        ("--ma 1", write(1, 1), "banks A, B and C"),
        ("--ma 20", write(1, 1), None),
    ],
)
def test_a_write_can_miss_the_target_while_the_state_is_unknown(flags, writes, missed):
    document = replay(f"cat3636 {flags}", [3000, *writes], first=1)
    found = document["replay"]
    assert (found["state"], found["target"]) == ("unknown", "missed" if missed else "unchecked")
    assert not missed or missed in message(document, "target-missed")


def test_a_write_after_a_fault_shows_nothing():
    document = replay("cat3636 --lockout", enabled(*burst(7, 3000), *write(6, 0)))
    assert document["replay"]["target"] == "unchecked"
    assert rules(document) == {"pulse-count": "error"}


def control_volts(high, noise=0.0):
    """PWM at 10 kHz and 90%, with a spike on each rising edge."""
    chance, bits = random.Random(1), samples([200, *[90, 10] * 40])
    volts = [
        bit * high * (1 if before else 1.8) + chance.uniform(-noise, noise)
        for before, bit in pairwise(bits)
    ]
    return "Time [us],PWM [V]\n" + "".join(f"{n},{value:.3f}\n" for n, value in enumerate(volts))


@pytest.mark.parametrize(
    ("flags", "high", "noise", "warned"),
    [
        ("", 1.8, 0, True),
        ("", 5.0, 0.1, True),
        ("", 3.0, 0, True),  # 3.09 V with the gain error, and 3.3 V less 3% is 3.2 V
        ("", 3.15, 0, False),
        ("", 3.3, 0.2, False),
        ("--vmax-tol 10", 3.0, 0, False),
    ],
)
def test_the_measured_high_is_compared_with_vmax(flags, high, noise, warned):
    document = result(
        f"replay - --part {RSET_PWM} --to 10% {flags}", stdin=control_volts(high, noise)
    )
    assert rules(document) == ({"control-voltage": "warning"} if warned else {})
    assert document["replay"]["target"] == ("unchecked" if warned else "met")


@pytest.mark.parametrize("flags", [f"{RSET_PWM} --pin shdn", LOGIC])
def test_a_high_that_only_switches_is_not_compared_with_vmax(flags):
    document = result(f"replay - --part {flags}", stdin=control_volts(1.8))
    assert "control-voltage" not in rules(document)
