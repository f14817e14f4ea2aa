"""A chart as SVG or PNG, drawn by matplotlib, which is an optional extra."""

import io
import textwrap
import warnings
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ledcalc import files
from ledcalc.errors import InputError, quoted
from ledcalc.output.chart import Box, Chart, Map, Mark, Panel, Series, Ticks, clear_of
from ledcalc.output.text import inert

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
    from matplotlib.text import Annotation, Text

_INK = "#444444"
_DPI = 120
_PIXELS_PER_POINT = _DPI / 72
_LINE = 12  # points from a label to the next line of labels
_MOST_IN_LEGEND = 3  # a longer legend would cover a line, so it goes beside the axes
_GAP = 7  # points between labels on the same line


def check(path: str) -> str:
    """Return the format that the path asks for, or refuse it if it cannot be drawn."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("svg", "png"):
        raise InputError(f"{quoted(path)} must end in .svg or .png", "--plot-file")
    if find_spec("matplotlib") is None:
        message = 'this needs matplotlib: install ledcalc\'s extra, with pip install ".[plot]"'
        raise InputError(message, "--plot-file")
    return kind


def write(chart: Chart | Map, path: str) -> None:
    picture = render(chart, check(path))
    with files.writing(path) as stream:
        stream.write(picture)


def render(chart: Chart | Map, kind: str) -> bytes:
    import matplotlib

    style = matplotlib.rc_context(
        {
            "text.parse_math": False,  # a user's `$` is text
            "svg.fonttype": "none",
            "svg.hashsalt": "ledcalc",  # the same chart gives the same file
            "axes.spines.top": False,
            "axes.spines.right": False,
            "axes.grid": True,
            "axes.axisbelow": True,
            "axes.formatter.useoffset": False,
            "grid.color": "#e8e8e8",
            "font.size": 10,
        }
    )
    with style, warnings.catch_warnings(action="ignore"):
        stream = io.BytesIO()
        metadata = {"Date": None, "Creator": None} if kind == "svg" else {}
        draw(chart).savefig(stream, format=kind, dpi=_DPI, metadata=metadata)
    return stream.getvalue()


def draw(chart: Chart | Map) -> "Figure":
    return _draw_map(chart) if isinstance(chart, Map) else _draw_panels(chart)


def _title(axes: "Axes", title: str) -> None:
    axes.set_title(textwrap.fill(inert(title), 70), loc="left", fontweight="bold")


def _draw_map(chart: Map) -> "Figure":
    from matplotlib.figure import Figure

    from ledcalc.output import map_file

    figure = Figure(figsize=(8, 6), dpi=_DPI, layout="constrained")
    axes = figure.subplots()
    map_file.draw_map(figure, axes, chart)
    _title(axes, chart.title)
    axes.set(xlabel=inert(chart.x_label), ylabel=inert(chart.y_label))
    for axis, ticks in ((axes.xaxis, chart.x_ticks), (axes.yaxis, chart.y_ticks)):
        if ticks:
            axis.set_ticks(*_tick_lists(ticks))
    return figure


def _draw_panels(chart: Chart) -> "Figure":
    from matplotlib.figure import Figure
    from matplotlib.layout_engine import ConstrainedLayoutEngine

    heights, layout = [panel.height for panel in chart.panels], ConstrainedLayoutEngine()
    figure = Figure(figsize=(8, 2.6 + 0.8 * sum(heights)), dpi=_DPI, layout=layout)
    figure.subplots(len(heights), sharex=True, height_ratios=heights)
    top, bottom = figure.axes[0], figure.axes[-1]
    labels = [
        _draw_panel(axes, panel) for axes, panel in zip(figure.axes, chart.panels, strict=True)
    ]
    if chart.zones:
        from ledcalc.output import map_file

        map_file.shade_panels(figure, chart.panels[0].series[0].x, chart.zones)
    _title(top, chart.title)
    bottom.set_xlabel(inert(chart.x_label))
    if chart.x_ticks:
        bottom.set_xticks(*_tick_lists(chart.x_ticks))
    if chart.x_ticks or any(labels):
        layout.execute(figure)  # labels can be measured only when the axes have their size
        if chart.x_ticks:
            _separate_ticks(bottom, chart.x_ticks)
        for axes, annotations in zip(figure.axes, labels, strict=True):
            _separate_labels(axes, annotations)
    return figure


def _tick_lists(ticks: Ticks) -> tuple[list[float], list[str]]:
    return [position for position, _ in ticks], [inert(label) for _, label in ticks]


def _draw_panel(axes: "Axes", panel: Panel) -> list["Annotation"]:
    """Draw a panel, and return the labels of its marks."""
    for band in panel.bands:
        axes.fill_between(band.x, band.low, band.high, label=inert(band.label), alpha=0.2, lw=0)
    for series in panel.series:
        _draw_series(axes, series)
    if panel.least_y_span:
        axes.update_datalim([(0, y) for y in panel.y_span()], updatex=False)
        axes.autoscale_view()
    labels = [_draw_mark(axes, mark) for mark in sorted(panel.marks, key=lambda mark: mark.x)]
    axes.set_ylabel(inert(panel.y_label))
    if panel.y_ticks:
        axes.set_yticks(*_tick_lists(panel.y_ticks))
    if len(panel.series) > _MOST_IN_LEGEND:
        axes.legend(frameon=False, loc="upper left", bbox_to_anchor=(1, 1), fontsize="small")
    elif len(panel.series) > 1 or panel.bands:
        axes.legend(frameon=False)
    return labels


def _draw_series(axes: "Axes", series: Series) -> None:
    label = inert(series.label)
    if series.style == "bars":
        axes.fill_between(series.x, series.y, step="mid", label=label, alpha=0.8, linewidth=0)
        axes.set_ylim(bottom=0)
        return
    shape = {"dashed": "--", "dots": "o"}.get(series.style, "-")
    steps = "steps-post" if series.style == "step" else "default"
    width = 1.2 if series.style == "step" else 1.8
    axes.plot(series.x, series.y, shape, label=label, drawstyle=steps, ms=4, linewidth=width)


def _draw_mark(axes: "Axes", mark: Mark) -> "Annotation":
    text = inert(mark.label)
    if mark.y is None:
        axes.axvline(mark.x, color=_INK, linestyle=":", linewidth=1)
        label = axes.annotate(
            text, (mark.x, 0.88), (3, 0), axes.get_xaxis_transform(), "offset points"
        )
        label.set(rotation=90, va="top")
    else:
        label = axes.annotate(text, (mark.x, mark.y), (3, 7), textcoords="offset points")
        axes.margins(y=0.15)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.7}
    label.set(color=_INK, fontsize=9, bbox=backing)
    return label


def _box(text: "Text") -> Box:
    """Return a text's box in points, with room after it so that two do not read as one."""
    left, bottom, right, top = (
        edge / _PIXELS_PER_POINT for edge in text.get_window_extent().extents
    )
    return Box(left, bottom, right + (0 if text.get_rotation() else _GAP), top)


def _separate_ticks(axes: "Axes", ticks: Ticks) -> None:
    """Move a tick's label to a second line if it has no room, or else leave it out."""
    taken: list[Box] = []
    labels = []
    for text in axes.get_xticklabels():
        box = _box(text)._replace(bottom=0, top=1)
        box = clear_of(taken, box, 0, 1)
        fits = box.bottom < 2
        labels.append("\n" * round(box.bottom) + text.get_text() if fits else "")
        taken += [box] * fits
    axes.set_xticks([position for position, _ in ticks], labels)


def _separate_labels(axes: "Axes", labels: list["Annotation"]) -> None:
    """Move crowded labels apart: a point's goes up, and a vertical line's goes right."""
    taken: list[Box] = []
    for label in labels:
        box = _box(label)
        placed = clear_of(taken, box, *((_LINE, 0) if label.get_rotation() else (0, _LINE)))
        across, up = label.xyann
        label.xyann = (across + placed.left - box.left, up + placed.bottom - box.bottom)
        taken.append(placed)
    frame = axes.get_window_extent()
    overflow = max((box.top for box in taken), default=0) * _PIXELS_PER_POINT - frame.y1
    if overflow > 0:  # doubled, because the axes may still shrink to fit the ticks
        low, high = axes.get_ylim()
        axes.set_ylim(top=high + (high - low) * 2 * overflow / frame.height)
