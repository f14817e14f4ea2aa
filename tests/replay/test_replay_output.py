"""The table, the CSV and the plot of a replay."""

import math

import pytest
from replay.waves import burst, enabled, pwm, vcd, write
from support import ROOT, run

from ledcalc.captures import reading, replay
from ledcalc.findings.names import CAPTURE_RULES
from ledcalc.output.charts.replay import chart


def test_the_table_leads_with_the_answer():
    capture = vcd(enabled(*write(2, 7), *write(1, 2)))
    lines = run("replay - --part cat3636 --ma 20 --ma-c 0", stdin=capture).out.splitlines()
    assert lines[:2] == ["CAT3636: ends at A 20 mA, B 20 mA, C off", "25 edges in 8.65 ms on EN"]
    assert (
        " ".join(lines[-1].split()) == "5.380 REG1 = 1110 (range, enables) A 20 mA, B 20 mA, C off"
    )


@pytest.mark.parametrize(("columns", "encoding"), [(80, "utf-8"), (60, "ascii")])
def test_a_long_timeline_is_cut_short_and_fits(columns, encoding):
    capture = vcd(enabled(*burst(20, 500, 0.1, 0.1), *(burst(2, 500) + burst(3, 900)) * 100))
    outcome = run("replay - --part cat3647", stdin=capture, columns=columns, encoding=encoding)
    assert outcome.status == 1
    assert max(map(len, lines := outcome.out.splitlines())) <= columns
    assert len(lines) < 80
    assert "short-pulse: 35 more" in outcome.out
    rows = run("replay - --part cat3647 --format csv", stdin=capture).out.splitlines()
    assert f"lists all {len(rows) - 1} events" in outcome.out


def test_a_channels_name_stays_text():
    capture = "Time [s],[red]\x1b[2J[/x]\n0,0\n1,1\n2,1\n"
    assert "on [red]\\x1b[2J[/x]" in run("replay - --part cat32", stdin=capture).out


def charted(tmp_path, part, widths):
    (path := tmp_path / "a.vcd").write_text(vcd(widths))
    return chart(replay.calculate(*reading.load(str(path), None, {"part": part, "ma": 20})))


def test_the_plot_has_the_pin_the_current_and_the_fault(tmp_path):
    pin, current = charted(tmp_path, "set3643", enabled(10, 940, 300, 700)).panels
    assert pin.series[0].x == pytest.approx([0, 2, 2.05, 2.06, 3, 3.3, 4])
    assert pin.series[0].y == [0, 1, 0, 1, 0, 1, 1]
    assert [(mark.label, mark.x) for mark in pin.marks] == [("long-low", pytest.approx(3))]
    assert current.series[0].x == pytest.approx([0, 2, 2.06, 3, 4])
    assert current.series[0].y == pytest.approx([0, 20, 10, math.nan, math.nan], nan_ok=True)


def test_a_dense_plot_keeps_its_outline(tmp_path):
    pin, _ = charted(tmp_path, "cat32", [100, *pwm(10e3, 0.5, 20_000), 1e6]).panels
    x, y = pin.series[0].x, pin.series[0].y
    assert len(x) < 2000
    assert (x[-2], y[-2], x[-1]) == pytest.approx((2000.1, 1, 3000.1))
    assert "LED current" in run("replay --part cat32 --plot", tmp_path / "a.vcd").out


def test_the_manual_lists_every_rule_of_replay():
    _, table = (ROOT / "docs" / "rules.md").read_text("utf-8").split("## Captures")
    assert [rule for rule in CAPTURE_RULES if f"`{rule}`" not in table] == []
