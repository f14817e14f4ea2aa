from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.design import loading
from ledcalc.design.calculators.check import calculate
from ledcalc.design.document import KEYS
from ledcalc.design.report import Report
from ledcalc.errors import InputError


def check(
    ctx: typer.Context,
    paths: Annotated[
        list[str] | None, typer.Argument(metavar="FILE", help="Design files; - is standard input")
    ] = None,
) -> Report:
    """Apply every rule to designs."""
    flags, named = cli.design_flags(ctx), cli.design_file(ctx)
    sources = [*(paths or []), *([named] if named else [])]
    if not sources and not flags:
        raise InputError("nothing to check; name a file, or - for standard input")
    entries = [entry for path in sources for entry in loading.read_entries(path)]
    return calculate([loading.build(entry, flags) for entry in entries or [loading.Entry({})]])


COMMAND = cli.build(check, "ledcalc check --part cat3647 --ma 20 --rset 3k74", KEYS)
