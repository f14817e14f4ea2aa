"""What a command returns, before it is given a format."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from ledcalc.design.document import Design
from ledcalc.findings.record import Finding, settle

Row = dict[str, Any]


class Report(NamedTuple):
    command: str
    designs: Sequence[Design]
    result: Any  # written under the command's name; keys end in their unit, and None is left out
    findings: Sequence[Finding]
    rows: Sequence[Mapping[str, Any]]  # the main list, which is the CSV
    detail: Any = None  # for the table or the plot, and no part of the output's keys

    @property
    def design(self) -> Design:
        return self.designs[0]


def report(
    command: str,
    design: Design,
    result: Row,
    findings: Iterable[Finding],
    rows: Sequence[Mapping[str, Any]],
    detail: Any = None,
) -> Report:
    """The report on one design, with its waivers applied."""
    return Report(command, [design], result, settle(findings, design.ignore), rows, detail)
