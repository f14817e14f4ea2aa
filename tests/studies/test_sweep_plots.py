import math

import pytest
from support import refusal, run

from ledcalc.design.keys import loading
from ledcalc.output import plot_file
from ledcalc.output.charts.sweep import chart
from ledcalc.studies.sweep import Sweep


def chart_of(*axes, **keys):
    return chart(Sweep(loading.load(None, {"part": "cat3647", "ma": 20} | keys), axes).report([]))


def test_one_axis_gives_lines_with_a_gap_where_the_part_does_not_regulate():
    drawn = chart_of("vin=4..1:4")
    (efficiency,), (current,) = (panel.series for panel in drawn.panels[:2])
    assert efficiency.x == pytest.approx([1, 2, 3, 4])
    assert math.isnan(efficiency.y[0])
    assert current.y[3] == pytest.approx(3 * 20 + 1)  # in 1x, with the chip's own 1 mA
    assert dict(drawn.zones)["supply-range"] == [True, True, False, False]


def test_two_axes_give_a_map_with_the_last_across():
    drawn = chart_of("vf=3..4.5:2", "vin=2.4..4:3", "ambient=25..25:1")
    assert (drawn.x, drawn.y) == ([2.4, 3.2, 4], [3, 4.5])
    assert dict(drawn.zones)["vf-range"] == [False] * 3 + [True] * 3
    assert drawn.values[2] == pytest.approx(100 * 3 * 60 / (4 * 61))
    (legend,) = plot_file.draw(drawn).legends
    assert [text.get_text() for text in legend.texts] == [zone.label for zone in drawn.zones]


def test_a_rule_that_is_broken_everywhere_is_in_the_title():
    drawn = chart_of("vin=3..4:3", ambient=90)
    assert (drawn.title.partition("; ")[2], drawn.zones) == ("every point breaks ambient-range", [])


def test_an_axis_has_its_unit_and_a_long_one_is_thinned():
    drawn = chart_of("inductor=4u7..10u:1e6", part="cat32", vin=3.6)
    x = drawn.panels[0].series[0].x
    assert (drawn.x_label, len(x), x[0]) == ("inductor, µH", 1000, pytest.approx(4.7))


def test_the_terminal_map_has_each_rule_in_its_place():
    line = "sweep --part cat3647 --ma 20 --axis vf=3..4.4:8 --axis vin=3..5.6:400"
    outcome = run(f"{line} --format csv --plot")
    rows = [row[7:-1] for row in outcome.err.splitlines() if row.endswith("│")]
    assert "a vf-range  b supply-range" in outcome.err
    assert (rows[0][0], rows[0][-1], rows[-1][-1]) == ("a", "A", "b")
    assert not rows[-1][0].isalpha()
    assert outcome.out == run(f"{line} --format csv").out
    assert "Broken at 400 of 3,200 points" in outcome.err


@pytest.mark.parametrize(
    "axes",
    [
        "vin=1..1.5:2",
        "vin=1..1.5:2 ma=5..9:2",
        "leds=1..3",
        "level=0..100%:5 open_leds=0..3",
        "level=1mA..30mA:5",
        "rset=900..20k:2 cin=100n..1u:2",
    ],
)
def test_awkward_sweeps_are_drawn(axes, tmp_path):
    line = "sweep --part cat3647 --ma 20 --plot " + " ".join(f"--axis {a}" for a in axes.split())
    outcome = run(line, "--plot-file", tmp_path / "plot.svg", encoding="ascii", columns=40)
    picture = outcome.out[outcome.out.index("CAT3647: sweep of") :]
    assert (outcome.status, max(map(len, picture.splitlines()))) == (0, 40)
    assert "sweep of" in (tmp_path / "plot.svg").read_text("utf-8")


@pytest.mark.parametrize(
    "axes", ["--axis vin=3..3:1", "--axis vin=3..4:2 --axis vf=3..4:2 --axis ma=5..9:2"]
)
def test_a_plot_takes_one_or_two_axes(axes):
    assert "one or two axes" in refusal(f"sweep --part cat3647 --ma 20 {axes} --format csv --plot")
