"""The `check` command."""

from typing import Annotated

import typer

from ledcalc import stock
from ledcalc.boards.check import check_files
from ledcalc.boards.readers.header import Columns
from ledcalc.cli import command as cli
from ledcalc.cli.commands.bom import DnpColumn, MpnColumn, RefColumn, ValueColumn
from ledcalc.cli.progress import progress
from ledcalc.design.calculators.check import CheckReport
from ledcalc.design.document import KEYS

_FILES = "Designs, BOMs, netlists and boards; - is standard input (default: ledcalc.toml)"
_EXAMPLE = """ledcalc check board.kicad_pcb --ma 20
ledcalc check design.toml --bom bom.csv --format github
ledcalc check bom.csv --ma 20 --ref rset=R5
ledcalc check --part cat3647 --ma 20 --rset 3k74"""


def check(
    ctx: typer.Context,
    paths: Annotated[list[str] | None, cli.argument("FILE", _FILES)] = None,
    boms: Annotated[
        list[str] | None,
        cli.option("--bom", "FILE", "A BOM, netlist or board to compare with the design"),
    ] = None,
    variant: Annotated[
        str | None, cli.option("--variant", "NAME", "Compare this assembly variant with the design")
    ] = None,
    ref_column: RefColumn = None,
    value_column: ValueColumn = None,
    mpn_column: MpnColumn = None,
    dnp_column: DnpColumn = None,
) -> CheckReport:
    """Apply every rule to designs, BOMs, netlists and boards."""
    named = cli.design_file(ctx)
    files = [*(paths or []), *([named] if named else [])]
    columns = Columns(ref_column, value_column, mpn_column, dnp_column)
    with progress("Checking"):
        flags = cli.design_flags(ctx)
        return check_files(files, flags, boms or [], columns, variant, stock=stock.Libraries())


COMMAND = cli.build(
    check,
    _EXAMPLE,
    KEYS,
    formats=(*cli.FORMATS, "github", "junit"),
    usual="--vf --vin --bom --library --ref --ignore --strict",
)
