"""The `boost` command."""

from typing import Annotated

import typer

from ledcalc import files, stock
from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design.calculators.boost import calculate
from ledcalc.design.keys import loading
from ledcalc.design.result import AnyReport


def boost(
    ctx: typer.Context,
    step: Annotated[
        str | None, option("--step", "VOLTS", "The step between supply voltages")
    ] = None,
    spice: Annotated[
        str | None, option("--spice", "FILE", "Write an ngspice deck, at the lowest supply")
    ] = None,
) -> AnyReport:
    """Choose or judge a boost converter's components."""
    design = loading.load(cli.design_file(ctx), cli.design_flags(ctx))
    report = calculate(stock.chosen(design), step)
    if spice is not None:
        from ledcalc.output.spice import to_spice

        files.write_text(spice, to_spice(report.design))
    return report


COMMAND = cli.build(
    boost,
    "ledcalc boost --part cat32 --ma 15 --leds 4 --vin 3.0..4.2",
    ("current", "load", "dimming", "stage", "capacitors", "mounting", "library"),
    plot=True,
    usual="--strings --vf --vin --inductor --zener --max-height --library --plot --verbose",
    meanings={
        "ma": "The current of all strings together",
        "leds": "LEDs in series, in each string",
    },
)
