"""A chart as SVG or PNG, drawn by matplotlib, which is an optional extra."""

import textwrap
import warnings
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ledcalc import files
from ledcalc.errors import InputError, quoted
from ledcalc.output.chart import Chart, Panel
from ledcalc.output.text import inert

_STYLE: Any = {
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
_INK = "#444444"
_LABEL = {
    "textcoords": "offset points",
    "color": _INK,
    "fontsize": 9,
    "bbox": {"facecolor": "white", "edgecolor": "none", "pad": 0.5, "alpha": 0.7},
}


def check(path: str) -> str:
    """The format that the path asks for, if it can be drawn."""
    kind = Path(path).suffix.lower().lstrip(".")
    if kind not in ("svg", "png"):
        raise InputError(f"{quoted(path)} must end in .svg or .png", "--plot-file")
    if find_spec("matplotlib") is None:
        message = 'this needs matplotlib: install ledcalc\'s extra, with pip install ".[plot]"'
        raise InputError(message, "--plot-file")
    return kind


def write(chart: Chart, path: str) -> None:
    kind = check(path)
    import matplotlib
    from matplotlib.figure import Figure

    with matplotlib.rc_context(_STYLE), warnings.catch_warnings(action="ignore"):
        heights = [panel.height for panel in chart.panels]
        figure = Figure(figsize=(8, 2.6 + 0.8 * sum(heights)), layout="constrained")
        grid = figure.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)
        for (axes,), panel in zip(grid, chart.panels, strict=True):
            _draw(axes, panel)
        title = textwrap.fill(inert(chart.title), 70)
        grid[0][0].set_title(title, loc="left", fontweight="bold")
        grid[-1][0].set_xlabel(inert(chart.x_label))
        if chart.x_ticks:
            grid[-1][0].set_xticks(*_ticks(chart.x_ticks))
        with files.writing(path) as stream:
            metadata = {"Date": None, "Creator": None} if kind == "svg" else {}
            figure.savefig(stream, format=kind, dpi=120, metadata=metadata)


def _ticks(ticks: Any) -> tuple[list[float], list[str]]:
    return [at for at, _ in ticks], [inert(label) for _, label in ticks]


def _draw(axes: Any, panel: Panel) -> None:
    for series in panel.series:
        label = inert(series.label)
        if series.style == "bars":
            axes.fill_between(series.x, series.y, step="mid", label=label, alpha=0.8, linewidth=0)
            axes.set_ylim(bottom=0)
            continue
        shape = {"dashed": "--", "dots": "o"}.get(series.style, "-")
        steps = "steps-post" if series.style == "step" else "default"
        width = 1.2 if series.style == "step" else 1.8
        axes.plot(series.x, series.y, shape, label=label, drawstyle=steps, ms=4, linewidth=width)
    for mark in panel.marks:
        if mark.y is None:
            axes.axvline(mark.x, color=_INK, linestyle=":", linewidth=1)
            place = {"xycoords": ("data", "axes fraction"), "rotation": 90, "va": "top"}
            axes.annotate(inert(mark.label), (mark.x, 0.88), (3, 0), **_LABEL, **place)
        else:
            axes.annotate(inert(mark.label), (mark.x, mark.y), (3, 7), **_LABEL)
            axes.margins(y=0.15)
    axes.set_ylabel(inert(panel.y_label))
    if panel.y_ticks:
        axes.set_yticks(*_ticks(panel.y_ticks))
    if len(panel.series) > 1:
        axes.legend(frameon=False)
