from typing import Annotated

import typer

from ledcalc.boards import inputs
from ledcalc.boards.readers.header import Columns
from ledcalc.cli import command as cli
from ledcalc.cli.commands.bom import DnpColumn, MpnColumn, RefColumn, ValueColumn
from ledcalc.cli.progress import progress
from ledcalc.design import loading
from ledcalc.design.calculators.check import calculate
from ledcalc.design.document import KEYS
from ledcalc.design.report import Report
from ledcalc.errors import InputError

_FILES = "Designs, BOMs, netlists and boards; - is standard input"
_EXAMPLE = """ledcalc check board.kicad_pcb --ma 20
ledcalc check design.toml --bom bom.csv --format github
ledcalc check bom.csv --ma 20 --ref rset=R5
ledcalc check --part cat3647 --ma 20 --rset 3k74"""


def check(
    ctx: typer.Context,
    paths: Annotated[list[str] | None, cli.argument("FILE", _FILES)] = None,
    boms: Annotated[
        list[str] | None,
        cli.option("--bom", "FILE", "A BOM, netlist or board to hold to the design"),
    ] = None,
    ref_column: RefColumn = None,
    value_column: ValueColumn = None,
    mpn_column: MpnColumn = None,
    dnp_column: DnpColumn = None,
) -> Report:
    """Apply every rule to designs, BOMs, netlists and boards."""
    flags, named = cli.design_flags(ctx), cli.design_file(ctx)
    sources = [*(paths or []), *([named] if named else [])]
    if not (sources or boms or flags):
        raise InputError("nothing to check; name a file, or - for standard input")
    columns = Columns(ref_column, value_column, mpn_column, dnp_column)
    with progress("Checking"):
        jobs = inputs.read(sources, boms or [], columns)
        if any(job.board for job in jobs):
            from ledcalc.boards import check as boards

            return boards.calculate(jobs, flags)
    entries = [entry for job in jobs for entry in job.entries] or [loading.Entry({})]
    return calculate([loading.build(entry, flags) for entry in entries])


COMMAND = cli.build(check, _EXAMPLE, KEYS, formats=(*cli.FORMATS, "github", "junit"))
