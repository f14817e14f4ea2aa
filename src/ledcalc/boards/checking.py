"""Checking a board in all of its builds. Copies and variants that are alike are reported once."""

import re
from collections.abc import Iterable, Mapping, Sequence

from ledcalc.boards import limits, pairing, results, variants
from ledcalc.boards.circuit.solver import Solver
from ledcalc.boards.components import names
from ledcalc.boards.inputs import Job
from ledcalc.boards.records import Board
from ledcalc.boards.review import Review, review
from ledcalc.boards.rules.judge import Verdict
from ledcalc.design.calculators.check import Checked
from ledcalc.errors import listed
from ledcalc.findings.record import Finding

_ONLY_FOR_DESIGN = ("design-difference", "target-missing", "driver-missing", "ref-mismatch")
_SHOWN = 4


def check_board(
    job: Job, flags: Mapping[str, object], variant: str | None
) -> tuple[list[Checked], list[Finding]]:
    """Each driver's result, and the findings. `variant` names the only build to check."""
    name = variants.own_name(job.source, variant or "") or ""
    board = job.build(variant or "")
    intents = pairing.intents(job.entries, flags, board)
    solver = Solver(limits.SOLVER_STEPS)
    main = review(board, intents, flags, solver)
    checked = _drivers(main.verdicts, name)
    findings = _once(board, [*main.pairing, *_findings(main)])
    if variant is not None or not job.source.variants:
        return checked, [_in_variants(finding, [name]) if name else finding for finding in findings]
    # A variant's result is what differs from the default build's, under the same rules.
    default = review(board, intents, flags, solver, main.pairs)
    seen = {*_variant_findings(board, default), *findings}
    alike = set(map(results.readings, default.verdicts))
    new: dict[Finding, list[str]] = {}
    for name in job.source.variants:
        board = job.build(name)
        other = review(board, intents, flags, solver, main.pairs)
        changed = [v for v in other.verdicts if results.readings(v) not in alike]
        checked += (driver._replace(design=None) for driver in _drivers(changed, name))
        for finding in _variant_findings(board, other):
            if finding not in seen:
                new.setdefault(finding, []).append(name)
    return checked, findings + [_in_variants(finding, owners) for finding, owners in new.items()]


def _findings(found: Review) -> list[Finding]:
    return [*found.others, *(f for verdict in found.verdicts for f in verdict.findings)]


def _variant_findings(board: Board, found: Review) -> list[Finding]:
    """Return the findings that also hold for a variant.

    `refs` is for the default build, so a variant may have other components in the roles.
    """
    findings = [finding for finding in found.pairing if finding.rule == "driver-mismatch"]
    for finding in _findings(found):
        if finding.rule == "ref-not-fitted" and finding.severity == "error":
            findings += [] if board.connected else [finding._replace(severity="warning")]
        elif finding.rule not in _ONLY_FOR_DESIGN:
            findings.append(finding)
    return _once(board, findings)


def _in_variants(finding: Finding, owners: Sequence[str]) -> Finding:
    start = f"In variant{'s' if len(owners) > 1 else ''} {listed(owners, 'and')}"
    return finding._replace(message=f"{start}: {finding.message}")


def _drivers(verdicts: Iterable[Verdict], variant: str) -> list[Checked]:
    """A row for each driver. Identical copies with the same designator share a row."""
    copies: dict[object, list[Verdict]] = {}
    for verdict in verdicts:
        copies.setdefault(results.readings(verdict), []).append(verdict)
    return [
        Checked(
            None if first.is_bystander else results.as_built(first),
            results.row(first, variant, 1 + len(others)),
            [],
        )
        for first, *others in copies.values()
    ]


def _once(board: Board, findings: Iterable[Finding]) -> list[Finding]:
    """Merge the findings that several boards of a panel share, at the first of them."""

    def original(word: re.Match[str]) -> str:
        return names.split(word[0]).base if board.named(word[0]) else word[0]

    copies: dict[Finding, list[Finding]] = {}
    for finding in dict.fromkeys(findings):
        message = re.sub(r"[^\s,;+|=']*\w", original, finding.message)
        base = finding.ref and names.split(finding.ref).base
        copies.setdefault(finding._replace(message=message, ref=base, line=None), []).append(
            finding
        )
    return [_with_copies(first, others) for first, *others in copies.values()]


def _with_copies(first: Finding, others: list[Finding]) -> Finding:
    if not others:
        return first
    places = [f"line {f.line}" if f.ref == first.ref else str(f.ref) for f in others[:_SHOWN]]
    places += [f"{len(others) - _SHOWN:,} more"] if len(others) > _SHOWN else []
    return first._replace(message=f"{first.message} The same is found at {listed(places, 'and')}.")
