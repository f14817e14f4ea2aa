"""`replay` of `program`. The two share no logic, so each checks the other."""

from itertools import accumulate, pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refusal, result, rules, run

from ledcalc.captures import replay
from ledcalc.captures.capture import Capture
from ledcalc.design.calculators import program
from ledcalc.design.keys import loading
from ledcalc.values.readers import Level
from ledcalc.wire.trace import Trace

# Table 3, with 0 for a bank that is off; the low range's code 0 is dark too.
STEPS = {"low": [0.25 * code for code in range(16)], "high": [0, *range(2, 33, 2)]}
LEVELS = {"cat3647": [(31 - n) / 31 for n in range(32)], "set3643": [2**-n for n in range(6)]}


def replayed(design, previous=None):
    rows = program.calculate(design, None, previous).result["waveform"]
    times = list(accumulate((row["duration_us"] / 1e6 for row in rows), initial=0.0))
    capture = Capture("program", None, Trace(times, bytes(row["level"] for row in rows)))
    return replay.calculate(design, capture, previous=previous)


def faults(report):
    """A design in the low range gets a note on the datasheet, as it does from `program`."""
    return [finding for finding in report.findings if finding.rule != "erratum"]


@pytest.mark.parametrize("name", STEPS)
def test_every_code_and_enable_of_every_bank(name):
    base = loading.load(None, {"part": "cat3636", "ma_range": name})
    for a, b, c in product(STEPS[name], repeat=3):
        report = replayed(base.replace(ma_a=a, ma_b=b, ma_c=c))
        assert report.result["led_ma"] == pytest.approx([a, b, c])
        assert not faults(report), (a, b, c)


@pytest.mark.parametrize("part", LEVELS)
def test_every_pair_of_levels(part):
    base = loading.load(None, {"part": part, "ma": 20})
    designs = {share: base.replace(level=Level(share * 100, True)) for share in LEVELS[part]}
    for old, new in product([None, *designs], designs):
        report = replayed(designs[new], designs.get(old))
        assert report.result["led_ma"] == pytest.approx([20 * new])
        assert not report.findings, (old, new)


def banks():
    # 2 mA and off are drawn often: they are the currents that do not decide the range.
    return st.sampled_from(list(STEPS.values())).flatmap(
        lambda steps: st.tuples(*[st.sampled_from([0, 2]) | st.sampled_from(steps)] * 3)
    )


def keys(milliamperes, lockout):
    return dict(zip(("ma_a", "ma_b", "ma_c"), milliamperes, strict=True), lockout=lockout)


@given(st.lists(st.tuples(banks(), st.booleans()), min_size=12, max_size=12))
def test_any_change_arrives_without_a_flash(states):
    for (old, was_locked), (new, locked) in pairwise(states):
        before = loading.load(None, {"part": "cat3636", **keys(old, was_locked)})
        report = replayed(loading.load(None, {"part": "cat3636", **keys(new, locked)}), before)
        assert report.result["led_ma"] == pytest.approx(new)
        assert (report.result["lockout"], faults(report)) == (locked, [])
        for event in report.result["events"]:
            lit = zip(event["led_ma"] or (), old, new, strict=False)
            assert all(now <= max(ends) + 1e-9 for now, *ends in lit)


@pytest.mark.parametrize(
    ("flags", "milliamperes"),
    [("cat3636 --ma-a 20 --ma-b 10 --ma-c off", [20, 10, 0]), ("set3643 --ma 20 --to 5mA", [5])],
)
def test_the_pipe_and_the_vcd(flags, milliamperes, tmp_path):
    text = run(f"program --part {flags} --toml --vcd", tmp_path / "a.vcd").out
    for document in (
        result("replay -", stdin=text),
        result("replay --from -", tmp_path / "a.vcd", stdin=text),
    ):
        assert (document["replay"]["led_ma"], document["findings"]) == (milliamperes, [])


def test_the_toml_of_program_carries_its_target():
    text = run("program --part cat3647 --ma 20 --toml").out
    extra = "".join(f"[[program.waveform]]\nlevel = {n}\nduration_us = 5\n" for n in (0, 1))
    assert rules(result("replay -", stdin=text + extra)) == {"target-missed": "error"}
    assert rules(result("replay - --to 97%", stdin=text + extra)) == {}


def test_a_change_needs_the_previous_design(tmp_path):
    (old := tmp_path / "old.toml").write_text(run("program --part cat3636 --ma 20 --toml").out)
    text = run("program --part cat3636 --ma 10 --toml --previous", old).out
    assert rules(result("replay -", stdin=text)) == {"unknown-start": "warning"}
    assert result("replay - --previous", old, stdin=text)["replay"]["led_ma"] == [10, 10, 10]
    assert "use only one" in refusal("replay - --start shutdown --previous", old, stdin=text)
    other = run("program --part cat3647 --toml").out
    assert "CAT3636" in refusal("replay - --previous", old, stdin=other)
