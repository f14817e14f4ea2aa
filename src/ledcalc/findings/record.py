"""A finding, and what waivers and `--strict` do to it."""

from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

from ledcalc.parts.records import Part

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")


class Finding(NamedTuple):
    """One rule's verdict. Its message gives the size of the fault and a remedy."""

    rule: str
    severity: Severity
    message: str
    source: str
    key: str | None = None  # the design key that is most at fault
    file: str | None = None
    line: int | None = None
    ref: str | None = None


def errata(part: Part, topic: str) -> list[Finding]:
    """A note for each of the part's errata on `topic`."""
    return [
        Finding("erratum", "note", f"{row.conflict} {row.reading}", f"{part.name} {row.source}")
        for row in part.errata
        if row.topic == topic
    ]


def is_waived(rule: str, ref: str | None, ignore: Collection[str]) -> bool:
    """Whether `ignore` has the rule, alone or with this designator, as in `polarity:D7`."""
    own = f"{rule}:{ref}".casefold()
    return rule in ignore or (ref is not None and any(own == entry.casefold() for entry in ignore))


def settle(findings: Iterable[Finding], ignore: Collection[str] = ()) -> list[Finding]:
    """The findings without duplicates, the most severe first, and with waived ones as notes."""
    settled = (
        finding._replace(severity="note", message=f"Waived {finding.severity}: {finding.message}")
        if finding.severity != "note" and is_waived(finding.rule, finding.ref, ignore)
        else finding
        for finding in dict.fromkeys(findings)
    )
    return sorted(settled, key=lambda finding: SEVERITIES.index(finding.severity))


def strictly(findings: Iterable[Finding]) -> list[Finding]:
    return [
        finding._replace(severity="error") if finding.severity == "warning" else finding
        for finding in findings
    ]


def faults(findings: Iterable[Finding]) -> tuple[int, int]:
    """The errors and then the warnings, counted, so that the best choice sorts first."""
    severities = [finding.severity for finding in findings]
    return severities.count("error"), severities.count("warning")


def passes(findings: Iterable[Finding]) -> bool:
    return all(finding.severity != "error" for finding in findings)
