import typer

from ledcalc.cli import command as cli
from ledcalc.cli.commands.battery import Capacity, Cell, Cells, Cutoff, Esr
from ledcalc.design.keys import loading
from ledcalc.design.result import AnyReport
from ledcalc.studies.compare import NEED_KEYS, calculate
from ledcalc.studies.pack import Options


def compare(
    ctx: typer.Context,
    cell: Cell = None,
    cells: Cells = None,
    capacity: Capacity = None,
    esr: Esr = None,
    cutoff: Cutoff = None,
) -> AnyReport:
    """Size every part for the same LEDs and supply, and rank them.

    Here --leds counts all the LEDs and --ma is the current of each. The supply is --vin, or else
    a battery. --part FILE adds a part of your own.
    """
    flags = cli.design_flags(ctx)
    entry = loading.read_entry(cli.design_file(ctx), flags)
    return calculate(entry, flags, Options(cell, cells, capacity, esr, cutoff))


COMMAND = cli.build(
    compare,
    "ledcalc compare --leds 4 --ma 15 --vf 3.2 --cell 18650",
    NEED_KEYS,
    plot=True,
    usual="--vf --vin --cell --capacity --plot",
    meanings={
        "ma": "Each LED's current, whatever the part",
        "leds": "LEDs in all, whatever the part (default 3)",
    },
)
