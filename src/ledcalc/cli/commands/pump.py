"""The `pump` command."""

from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design.calculators.pump import calculate
from ledcalc.design.result import AnyReport


def pump(
    ctx: typer.Context,
    direction: Annotated[
        str, option("--direction", "falling|rising", "Which way the supply moves (default falling)")
    ] = "falling",
    step: Annotated[
        str | None, option("--step", "VOLTS", "The step between supply voltages")
    ] = None,
) -> AnyReport:
    """A charge pump's mode, efficiency and heat."""
    return calculate(cli.read_design(ctx), direction, step)


COMMAND = cli.build(
    pump,
    "ledcalc pump --part cat3647 --ma 20 --vf 3.3 --vin 3.0..4.2",
    ("current", "banks", "load", "capacitors", "mounting"),
    plot=True,
    usual="--vf --vin --ambient --level --plot",
    meanings=cli.ONE_LED_PER_PIN,
)
