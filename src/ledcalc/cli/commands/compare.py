"""The `compare` command."""

from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.commands.battery import Capacity, Cell, Cells, Cutoff, Esr
from ledcalc.design.keys import loading
from ledcalc.design.result import AnyReport
from ledcalc.studies.compare import NEED_KEYS, calculate
from ledcalc.studies.pack import Options


def compare(
    ctx: typer.Context,
    only: Annotated[
        list[str] | None, cli.option("--only", "PART", "Rank only these parts, as cat32,lt1932")
    ] = None,
    cell: Cell = None,
    cells: Cells = None,
    capacity: Capacity = None,
    esr: Esr = None,
    cutoff: Cutoff = None,
) -> AnyReport:
    """Size every part for the same LEDs and supply, and rank them.

    The supply is --vin, or else a battery. --part FILE adds a part of your own.
    """
    flags = cli.design_flags(ctx)
    entry = loading.read_entry(cli.design_file(ctx), flags)
    return calculate(entry, flags, Options(cell, cells, capacity, esr, cutoff), only)


COMMAND = cli.build(
    compare,
    "ledcalc compare --leds 4 --ma 15 --vf 3.2 --cell 18650",
    NEED_KEYS,
    plot=True,
    usual="--vf --vin --cell --capacity --only --plot --verbose",
    meanings={
        "ma": "Each LED's current, whatever the part",
        "leds": "LEDs in all, whatever the part (default 3)",
    },
)
