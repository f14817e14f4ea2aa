"""Fills the page's template. Its libraries are the `plot` extra, and load only when it is run."""

from collections.abc import Iterator, Mapping
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from ledcalc import __version__, files
from ledcalc.design.review.answers import Answers
from ledcalc.design.review.review import ReviewReport
from ledcalc.errors import InputError, listed, quoted
from ledcalc.findings.record import passes, strictly
from ledcalc.output import plot_file
from ledcalc.output.blocks import Cut, Grid, Lead, Remark, span_text
from ledcalc.output.brevity import findings_at
from ledcalc.output.chart import Chart
from ledcalc.output.charts import dim, program
from ledcalc.output.page import source, tables
from ledcalc.output.schematic.sheet import Sheet
from ledcalc.output.text import inert
from ledcalc.output.views import report as wording
from ledcalc.values.units import show_ma

if TYPE_CHECKING:
    from jinja2 import Template

_LIBRARIES = ("matplotlib", "schemdraw", "jinja2")


def check(path: str) -> None:
    if Path(path).suffix.lower() not in (".html", ".htm"):
        raise InputError(
            f"{quoted(path)} must end in .html; for the BOM, use --format csv", "--out"
        )
    if missing := [name for name in _LIBRARIES if find_spec(name) is None]:
        advice = 'install ledcalc\'s extra, with pip install ".[plot]"'
        raise InputError(f"this needs {listed(missing, 'and')}: {advice}", "--out")


def write(report: ReviewReport, path: str, options: Mapping[str, str | None], strict: bool) -> None:
    """Write the page. `options` are the command's own, which the design does not hold."""
    if strict:
        report = report._replace(findings=strictly(report.findings))
    files.write_text(path, render(report, source.command(options, strict)))


def schematic(report: ReviewReport) -> Sheet:
    """Lay out the circuit, with the module of `schematic` that has the power stage's name."""
    module = import_module(f"ledcalc.output.schematic.{report.design.part.stage_kind}")
    sheet: Sheet = module.lay_out(report)
    return sheet


def render(report: ReviewReport, command: str) -> str:
    from ledcalc.output.page.inline import inline
    from ledcalc.output.schematic.drawing import to_svg

    design, review = report.design, report.detail
    file_names = source.file_names(design)
    plots = {
        name: inline(plot_file.render(chart, "svg"), name, inert(chart.title))
        for name, chart in _charts(review.answers)
    }
    return _template(file_names).render(
        version=__version__,
        part=design.part,
        result=report.result,
        passed=passes(report.findings),
        verdict=wording.verdict(report),
        load=wording.load_text(report),
        current=show_ma(report.result["led_ma"]),
        band=wording.band_text(report),
        efficiency=wording.efficiency_text(report),
        supply=span_text(design.vin, " V", 4),
        ambient=span_text(design.ambient, " °C"),
        schematic=inline(to_svg(schematic(report)), "circuit", "The application circuit"),
        package=review.ordered.package,
        open_pins=review.ordered.pin_numbers("NC"),
        findings=findings_at(report.findings, Cut.USUAL),
        lines=[(wording.designator_text(line.designators), line) for line in review.lines],
        has_library=bool(design.library),
        price_text=wording.price_text,
        total=wording.total_text(report),
        margins=tables.margin_lines(report),
        plots=plots,
        operation=tables.operation(report),
        control=tables.control(report),
        has_writes=review.answers.program is not None,
        defaults=list(tables.defaults(report)),
        assumptions=list(tables.assumptions(report)),
        estimates=list(tables.estimated_figures(report)),
        toml=source.design_toml(design).splitlines(),
        command=command,
        needed_files=list(dict.fromkeys(file_names.values())),
    )


def _charts(answers: Answers) -> Iterator[tuple[str, Chart]]:
    sized = answers.stage.report
    yield "operation", import_module(f"ledcalc.output.charts.{sized.command}").chart(sized)
    if answers.program:
        yield "control", program.chart(answers.program)
    elif answers.dim.design.method != "logic":  # two steps need no plot
        yield "control", dim.chart(answers.dim)


def _template(file_names: Mapping[str, str]) -> "Template":
    import jinja2

    def as_text(value: object) -> object:
        # Only the pictures are markup, which is a subclass of str.
        return inert(source.without_folders(value, file_names)) if type(value) is str else value

    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=as_text,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    for kind in (Grid, Lead, Remark):
        environment.tests[kind.__name__.lower()] = kind.__instancecheck__
    return environment.get_template("page.html")
