"""A check's findings as the workflow commands that GitHub Actions turns into annotations."""

from ledcalc import files
from ledcalc.design.report import Report
from ledcalc.findings.record import Finding
from ledcalc.output.text import inert
from ledcalc.output.views.check import verdict

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}


def _escaped(text: str, special: str = "") -> str:
    """The runner undoes these escapes and no others. The percent sign must go first."""
    for character in "%\r\n" + special:
        text = text.replace(character, f"%{ord(character):02X}")
    return inert(text)


def _annotation(finding: Finding) -> str:
    in_a_file = finding.file not in (None, files.display_name(files.STDIN))
    properties = {
        "file": (finding.file or "").removeprefix("./") if in_a_file else None,
        "line": finding.line if in_a_file else None,
        "title": finding.rule + (f" ({finding.ref})" if finding.ref else ""),
    }
    listed = ",".join(f"{key}={_escaped(str(one), ':,')}" for key, one in properties.items() if one)
    # The log shows only the message, so that names the designator and the rule as well.
    message = f"{finding.message} ({finding.source}) [{finding.rule}]"
    message = f"{finding.ref}: {message}" if finding.ref else message
    return f"::{_COMMANDS[finding.severity]} {listed}::{_escaped(inert(message))}"


def render(report: Report) -> str:
    return "".join(f"{line}\n" for line in (*map(_annotation, report.findings), verdict(report)))
