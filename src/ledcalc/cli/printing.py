"""Printing a report as the output flags ask."""

import sys
from importlib import import_module
from typing import Any

from ledcalc.design.report import Report
from ledcalc.findings.record import passes, strictly
from ledcalc.output import data, text

# These have no place for findings, so those that matter go to standard error.
_BARE_FORMS = ("csv", "source")


def present(report: Report, flags: dict[str, Any], form: str) -> int:
    """Returns the exit status."""
    if flags.get("strict"):
        report = report._replace(findings=strictly(report.findings))
    picture = _plots(report, flags, form)
    if form == "table":
        from ledcalc.output import terminal

        text.write(terminal.render(report) + picture)
    else:
        text.write_data(_serialise(report, form))
        text.warn(picture)
    for finding in report.findings if form in _BARE_FORMS else ():
        if finding.severity != "note":
            text.warn(text.inert(f"{finding.severity} {finding.rule}: {finding.message}") + "\n")
    return 0 if passes(report.findings) else 1


def _serialise(report: Report, form: str) -> str:
    match form:
        case "toml":
            return data.to_toml(report)
        case "json":
            return data.to_json(report)
        case "csv":
            return data.to_csv(report.rows)
        case "source":
            return str(report.detail.single_file)
    return str(import_module(f"ledcalc.output.{form}").render(report))


def _plots(report: Report, flags: dict[str, Any], form: str) -> str:
    """Write the plot file, and return the terminal's plot, as far as either is asked for."""
    if not (flags.get("plot") or flags.get("plot_file")):
        return ""
    chart = import_module(f"ledcalc.output.charts.{report.command}").chart(report)
    if flags.get("plot_file"):
        from ledcalc.output import plot_file

        plot_file.write(chart, flags["plot_file"])
    if not flags.get("plot"):
        return ""
    from ledcalc.output import plot_terminal

    return "\n" + plot_terminal.render(chart, sys.stdout if form == "table" else sys.stderr)
