"""A finding, and what waivers and `--strict` do to it."""

from collections.abc import Collection, Iterable
from typing import Literal, NamedTuple

from ledcalc.parts.records import Part

Severity = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
ERRATUM = "erratum"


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
    is_background: bool = False  # a note that is in the data, but not on a short table or a page


def errata(part: Part, topic: str, bears: bool = False) -> list[Finding]:
    """Return a note for each of the part's errata on `topic`.

    An erratum `bears` on a design if it explains a finding, or if its other reading would change
    a figure of the answer. Any other is background.
    """
    return [
        Finding(
            ERRATUM,
            "note",
            f"{row.conflict} {row.reading}",
            f"{part.name} {row.source}",
            is_background=not bears,
        )
        for row in part.errata
        if row.topic == topic
    ]


def is_waived(rule: str, ref: str | None, ignore: Collection[str]) -> bool:
    """Whether `ignore` has the rule, alone or with this designator, as in `polarity:D7`."""
    own = f"{rule}:{ref}".casefold()
    return rule in ignore or (ref is not None and any(own == entry.casefold() for entry in ignore))


def settle(findings: Iterable[Finding], ignore: Collection[str] = ()) -> list[Finding]:
    """The findings without duplicates, the most severe first, and with waived ones as notes."""
    distinct: dict[Finding, Finding] = {}
    for finding in findings:
        plain = finding._replace(is_background=False)
        if plain not in distinct or not finding.is_background:
            distinct[plain] = finding
    settled = (
        finding._replace(severity="note", message=f"Waived {finding.severity}: {finding.message}")
        if finding.severity != "note" and is_waived(finding.rule, finding.ref, ignore)
        else finding
        for finding in distinct.values()
    )
    return sorted(settled, key=lambda finding: SEVERITIES.index(finding.severity))


def strictly(findings: Iterable[Finding]) -> list[Finding]:
    """Return the findings with each warning as an error, as `--strict` asks."""
    return [
        finding._replace(severity="error") if finding.severity == "warning" else finding
        for finding in findings
    ]


def faults(findings: Iterable[Finding]) -> tuple[int, int]:
    """Count the errors and the warnings, in an order that sorts the best choice first."""
    severities = [finding.severity for finding in findings]
    return severities.count("error"), severities.count("warning")


def passes(findings: Iterable[Finding]) -> bool:
    return all(finding.severity != "error" for finding in findings)
