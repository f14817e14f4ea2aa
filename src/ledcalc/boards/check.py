"""`ledcalc check` on files: designs, and the boards, netlists and BOMs that they are for."""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

from ledcalc.boards import builds, inputs
from ledcalc.boards.readers.header import Columns
from ledcalc.boards.records import Board
from ledcalc.design.calculators.check import Checked, CheckReport, check_design, summarise
from ledcalc.design.document import Design
from ledcalc.design.keys import loading
from ledcalc.design.keys.forms import PICKED_KEYS
from ledcalc.errors import InputError, located
from ledcalc.findings.record import Finding, settle


class Stock(Protocol):
    """The access to libraries, which are read by a layer above this one."""

    def fitted(self, design: Design) -> Design: ...
    def look_up(self, paths: Sequence[str]) -> Callable[[Board], None]: ...


def check_files(
    paths: Sequence[str],
    flags: Mapping[str, object],
    boms: Sequence[str] = (),
    columns: Columns | None = None,
    variant: str | None = None,
    *,
    stock: Stock,
) -> CheckReport:
    """Check `paths`, which may be designs or boards, and `boms`, which must be boards.

    `flags` are design keys, as the user wrote them, and replace those of the files. With no file
    and no part, the nearest ledcalc.toml is read. `variant` names the only build to check.
    """
    project = None if paths or boms or "part" in flags else inputs.find_project()
    if "board" in flags:
        with located("--board"):
            boms = [*boms, *Design.board.read(flags["board"])]
    if not (paths or boms or project or "part" in flags):
        raise InputError(
            f"nothing to check, and no {inputs.PROJECT_FILE} is in this folder or above it; name "
            "a file, or - for standard input, or give --part"
        )
    named = [project] if project else paths
    jobs, alone, names_boards = inputs.read(named, boms, columns or Columns())
    if variant is not None:
        builds.require_variant(variant, [job.source for job in jobs])
    checked: list[Checked] = []
    findings: list[Finding] = []
    for job in jobs:
        from ledcalc.boards.checking import check_board  # a design alone does not need it

        job, found = _with_library(job, flags, stock)
        findings += found
        drivers, found = check_board(job, flags, variant)
        checked += drivers
        findings += found
    for entry in alone or ([] if jobs else [loading.Entry({})]):
        design = stock.fitted(loading.build(entry, flags))
        checked.append(check_design(design))
        findings += _no_board(design, names_boards) if project or jobs else []
    return summarise(checked, findings)


def _with_library(
    job: inputs.Job, flags: Mapping[str, object], stock: Stock
) -> tuple[inputs.Job, list[Finding]]:
    """The job with its designs' picks as keys, and the faults of the picks themselves."""
    entries, findings = [], list[Finding]()
    for entry in job.entries or [loading.Entry({})] * ("picks" in flags):
        if "picks" in entry.values or "picks" in flags:
            design = stock.fitted(loading.build(entry, flags))
            bare = check_design(Design(design.part, design.given, origin=design.origin)).findings
            own = (f for f in check_design(design).findings if f not in bare)
            findings += (finding for finding in own if finding.severity != "note")
            keys = {"picks", "rset_tol"}.union(*PICKED_KEYS.values())
            picked = {key: value for key, value in design.written().items() if key in keys}
            entry = entry._replace(values={**entry.values, **picked})
        entries.append(entry)
    paths = _libraries(entries, flags)
    return job._replace(entries=entries, look_up=stock.look_up(paths) if paths else None), findings


def _libraries(entries: Sequence[loading.Entry], flags: Mapping[str, object]) -> list[str]:
    """The files that the designs for one board name."""
    flag = {"library": flags["library"]} if "library" in flags else {}
    own = [
        entry._replace(values={"library": entry.values["library"]})
        for entry in entries
        if "library" in entry.values
    ]
    found = (loading.read_keys(entry, flag).get("library") for entry in own or [loading.Entry({})])
    return [path for paths in found if isinstance(paths, tuple) for path in paths]


def _no_board(design: Design, others_have: bool) -> list[Finding]:
    message = 'No board is checked against this design. Name one with board = "board.kicad_pcb".'
    finding = Finding("not-checked", "warning" if others_have else "note", message, "the design")
    return settle([design.place(finding)], design.ignore)
