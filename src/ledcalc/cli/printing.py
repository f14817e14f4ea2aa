"""Printing a report as the output flags ask."""

import sys
from collections.abc import Mapping, Sequence
from importlib import import_module

from ledcalc import files
from ledcalc.design.document import Design
from ledcalc.design.keys import loading
from ledcalc.design.result import AnyReport
from ledcalc.errors import InputError
from ledcalc.findings.record import passes, strictly
from ledcalc.output import data, text

# These have no place for findings, so errors and warnings go to standard error.
_BARE_FORMS = ("csv", "source")


def present(report: AnyReport, flags: Mapping[str, object], form: str) -> int:
    """Save the output files, print the report, and return the exit status."""
    if flags.get("strict"):
        report = report._replace(findings=strictly(report.findings))
    picture = _plots(report, flags, form)
    data_text = None if form == "table" else _serialise(report, form)
    if "save" in flags:
        save_designs(report.designs, str(flags["save"]))
    files.save_outputs()
    if data_text is None:
        from ledcalc.output import terminal

        terminal.print_report(report, bool(flags.get("verbose")))
    else:
        text.write_data(data_text)
    if picture:
        from ledcalc.output import console

        console.print_picture(picture, to_stderr=form != "table")
    for finding in report.findings if form in _BARE_FORMS else ():
        if finding.severity != "note":
            text.warn(text.inert(f"{finding.severity} {finding.rule}: {finding.message}") + "\n")
    if form == "junit":
        text.warn(import_module("ledcalc.output.junit").summary(report))
    return 0 if passes(report.findings) else 1


def save_designs(designs: Sequence[Design], path: str) -> None:
    """Write a design file that opens from any folder."""
    with files.writing(path) as stream:
        if not designs:
            raise InputError("no design was found, so there is none to save", "--save")
        tables = [loading.written_for(design, path) for design in designs]
        try:
            stream.write(data.design_toml(*tables).encode())
        except UnicodeEncodeError:
            message = "a name in the design is not valid Unicode, which TOML needs; rename it"
            raise InputError(message, "--save") from None


def _serialise(report: AnyReport, form: str) -> str:
    match form:
        case "toml":
            return data.to_toml(report)
        case "json":
            return data.to_json(report)
        case "csv":
            return data.to_csv(report.rows)
        case "source":
            from ledcalc.output.firmware.generator import Driver

            assert isinstance(report.detail, Driver)
            return report.detail.single_file
    return str(import_module(f"ledcalc.output.{form}").render(report))


def _plots(report: AnyReport, flags: Mapping[str, object], form: str) -> str:
    """Draw the plots that the flags ask for, and return the one for the terminal."""
    if not (flags.get("plot") or flags.get("plot_file")):
        return ""
    chart = import_module(f"ledcalc.output.charts.{report.command}").chart(report)
    if flags.get("plot_file"):
        from ledcalc.output import plot_file

        plot_file.write(chart, str(flags["plot_file"]))
    if not flags.get("plot"):
        return ""
    from ledcalc.output import plot_terminal

    return "\n" + plot_terminal.render(chart, sys.stdout if form == "table" else sys.stderr)
