"""What every chart can ask for, in a file and in the terminal."""

import io
import math
from itertools import combinations

import pytest

from ledcalc.design.calculators import program
from ledcalc.design.keys import loading
from ledcalc.output import plot_file, plot_terminal
from ledcalc.output.chart import Band, Chart, Mark, Panel, Series
from ledcalc.output.charts.program import chart as program_chart

LINE = Series("line", [0, 10], [80, 80.5])
NAMES = ["first", "second", "third"]


def chart_of(**options):
    return Chart("title", "x", [Panel("y", [LINE], **options)])


def printed(chart):
    return plot_terminal.render(chart, io.TextIOWrapper(io.BytesIO(), "utf-8"))


def four_writes():
    keys = {"part": "cat3636", "ma_a": 20, "ma_b": 10, "ma_c": 6}
    return program_chart(program.calculate(loading.load(None, keys)))


CROWDED = {
    "program": four_writes,
    "points": lambda: chart_of(marks=[Mark(name, 5, 80.5) for name in NAMES]),
    "lines": lambda: chart_of(marks=[Mark(name, 5) for name in NAMES]),
    "right edge": lambda: chart_of(marks=[Mark(name, 9.9, 80.5) for name in NAMES]),
}


@pytest.mark.parametrize("case", CROWDED)
def test_no_labels_overlap_in_a_file(case):
    figure = plot_file.draw(CROWDED[case]())
    figure.draw_without_rendering()
    (axes,) = figure.axes
    for texts in (axes.texts, axes.get_xticklabels()):
        boxes = [text.get_window_extent() for text in texts if text.get_text()]
        # A label on the second line starts with an empty line, which may overlap.
        boxes = [box.from_bounds(box.x0, box.y0, box.width, 10) for box in boxes]
        assert len(boxes) == len(texts)
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert max(text.get_window_extent().y1 for text in axes.texts) <= axes.bbox.y1


@pytest.mark.parametrize("columns", [40, 60, 80])
@pytest.mark.parametrize("case", CROWDED)
def test_every_label_is_whole_in_the_terminal(case, columns, monkeypatch):
    monkeypatch.setenv("COLUMNS", str(columns))
    chart = CROWDED[case]()
    words = printed(chart).replace("│", " ").replace("┤", " ").split()
    for mark in chart.panels[0].marks:
        assert mark.label in words


def test_a_least_span_keeps_a_small_change_small():
    low, high = plot_file.draw(chart_of(least_y_span=10)).axes[0].get_ylim()
    assert low <= 75.25 and 85.25 <= high < 87
    assert "76┤" in printed(chart_of(least_y_span=10))
    assert chart_of(least_y_span=0.1).panels[0].y_span() == (80, 80.5)


def test_a_band_is_shaded_only_where_it_has_both_curves():
    chart = chart_of(bands=[Band("allowed", [0, 5, 10], [70, 70, math.nan], [75, 75, 75])])
    (shading,) = plot_file.draw(chart).axes[0].collections
    assert list(shading.get_paths()[0].get_extents().extents) == [0, 70, 5, 75]
    _, legend, *rows = printed(chart).splitlines()
    shaded = [row.count("░") for row in rows if "░" in row]
    assert "░░ allowed" in legend
    assert len(shaded) == 6 and set(shaded) == {(len(rows[0]) - 8) // 2}
