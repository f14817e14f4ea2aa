"""A check's findings as the workflow commands that GitHub Actions turns into annotations."""

import os
from collections import Counter
from pathlib import Path

from ledcalc import files
from ledcalc.design.calculators.check import CheckReport
from ledcalc.findings.record import SEVERITIES, Finding
from ledcalc.output.text import inert
from ledcalc.output.views.check import verdict

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
# The wrong chip, or a fault that can destroy a component.
_WORST = {
    *("driver-mismatch", "driver-missing", "rset-short", "led-current-rating", "polarity"),
    *("supply-absolute", "vout-absolute", "logic-absolute", "switch-voltage", "junction-max"),
    *("capacitor-rating", "diode-rating", "zener-clamp"),
}


def _escaped(text: str, special: str = "") -> str:
    """Apply the only escapes that the runner undoes. The percent sign must go first."""
    for character in "%\r\n" + special:
        text = text.replace(character, f"%{ord(character):02X}")
    return inert(text)


def _in_workspace(file: str) -> str:
    """Return a path from the root of the checkout, which is how GitHub reads it."""
    if workspace := os.environ.get("GITHUB_WORKSPACE"):
        root, path = Path(workspace).resolve(), Path(file).parent.resolve() / Path(file).name
        if path.is_relative_to(root):
            return path.relative_to(root).as_posix()
    return file.removeprefix("./")


def _annotation(finding: Finding) -> str:
    file = None if finding.file == files.display_name(files.STDIN) else finding.file
    properties = {
        "file": file and _in_workspace(file),
        "line": file and finding.line,
        "title": finding.rule + (f" ({finding.ref})" if finding.ref else ""),
    }
    pairs = (f"{key}={_escaped(str(value), ':,')}" for key, value in properties.items() if value)
    # The log shows only the message, so that names the designator and the rule as well.
    message = f"{finding.message} ({finding.source}) [{finding.rule}]"
    message = f"{finding.ref}: {message}" if finding.ref else message
    return f"::{_COMMANDS[finding.severity]} {','.join(pairs)}::{_escaped(inert(message))}"


def _worst_first(report: CheckReport) -> list[Finding]:
    """Order the findings by severity, with the worst rules first.

    GitHub shows ten of each severity, so the repeats of a rule come after the other rules.
    """
    before_strict, repeats, ranks = set(report.detail), Counter[tuple[str, bool]](), []
    for index, finding in enumerate(report.findings):
        was_warning = finding not in before_strict
        repeats[finding.rule, was_warning] += 1
        severity, count = SEVERITIES.index(finding.severity), repeats[finding.rule, was_warning]
        ranks.append((severity, was_warning, count, finding.rule not in _WORST, index))
    return [report.findings[rank[-1]] for rank in sorted(ranks)]


def render(report: CheckReport) -> str:
    lines = *map(_annotation, _worst_first(report)), verdict(report)
    return "".join(f"{line}\n" for line in lines)
