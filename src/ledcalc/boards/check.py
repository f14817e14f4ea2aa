"""`ledcalc check` on files: designs, and the boards, netlists and BOMs that they are for."""

from collections.abc import Mapping, Sequence

from ledcalc.boards import builds, inputs
from ledcalc.boards.readers.header import Columns
from ledcalc.design.calculators.check import Checked, CheckReport, check_design, summarise
from ledcalc.design.document import Design
from ledcalc.design.keys import loading
from ledcalc.errors import InputError, located
from ledcalc.findings.record import Finding, settle


def check_files(
    paths: Sequence[str],
    flags: Mapping[str, object],
    boms: Sequence[str] = (),
    columns: Columns | None = None,
    variant: str | None = None,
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

        drivers, found = check_board(job, flags, variant)
        checked += drivers
        findings += found
    for entry in alone or ([] if jobs else [loading.Entry({})]):
        design = loading.build(entry, flags)
        checked.append(check_design(design))
        findings += _no_board(design, names_boards) if project or jobs else []
    return summarise(checked, findings)


def _no_board(design: Design, others_have: bool) -> list[Finding]:
    message = 'No board is checked against this design. Name one with board = "board.kicad_pcb".'
    finding = Finding("not-checked", "warning" if others_have else "note", message, "the design")
    return settle([design.place(finding)], design.ignore)
