"""The `montecarlo` command."""

from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.cli.progress import progress
from ledcalc.design.result import AnyReport


def montecarlo(
    ctx: typer.Context,
    samples: Annotated[str, option("--samples", "N", "Boards to draw (default 100000)")] = "1e5",
    seed: Annotated[
        str, option("--seed", "N", "The same seed gives the same result (default 0)")
    ] = "0",
    threads: Annotated[
        str | None, option("--threads", "N", "Changes only the speed (default: one per core)")
    ] = None,
) -> AnyReport:
    """Production yield and the spread of current."""
    from ledcalc.studies.montecarlo import calculate

    design = cli.read_design(ctx)
    with progress("Drawing boards") as advance:
        return calculate(design, samples, seed, threads, advance)


COMMAND = cli.build(
    montecarlo,
    "ledcalc montecarlo --part cat3647 --rset 3k74 --ma-min 19.5 --ma-max 20.5",
    cli.CIRCUIT,
    plot=True,
    usual="--rset --ma-min --ma-max --vf --vin --samples --plot",
)
