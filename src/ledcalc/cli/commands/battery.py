"""The `battery` command."""

from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design.result import AnyReport
from ledcalc.errors import InputError
from ledcalc.studies.battery import calculate
from ledcalc.studies.pack import CELLS, Options, read_pack

Cell = Annotated[
    str | None,
    option("--cell", "|".join([*CELLS, "FILE"]), "A cell, or a CSV of its curve (default lipo)"),
]
Cells = Annotated[str | None, option("--cells", "N", "Cells in series (default 1)")]
Capacity = Annotated[str | None, option("--capacity", "MAH", "Capacity of one cell (default 1000)")]
Esr = Annotated[str | None, option("--esr", "OHMS", "Resistance of one cell (default 0)")]
Cutoff = Annotated[
    str | None,
    option(
        "--cutoff", "VOLTS", "Lowest voltage of the pack under load (default: the part's minimum)"
    ),
]


def battery(
    ctx: typer.Context,
    cell: Cell = None,
    cells: Cells = None,
    capacity: Capacity = None,
    esr: Esr = None,
    cutoff: Cutoff = None,
) -> AnyReport:
    """Run time and efficiency over a discharge."""
    if "vin" in cli.design_flags(ctx):
        raise InputError("here the battery is the supply; use --cell and --cutoff", "--vin")
    return calculate(cli.read_design(ctx), read_pack(Options(cell, cells, capacity, esr, cutoff)))


COMMAND = cli.build(
    battery,
    "ledcalc battery --part cat3647 --ma 20 --cell lipo --capacity 500 --esr 0.2",
    cli.keys_except("vin"),
    plot=True,
    usual="--vf --level --cell --capacity --esr --cutoff --plot",
)
