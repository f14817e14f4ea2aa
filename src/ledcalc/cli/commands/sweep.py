"""The `sweep` command."""

import sys
from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.progress import progress
from ledcalc.design.result import AnyReport
from ledcalc.output import text


def sweep(
    ctx: typer.Context,
    axis: Annotated[
        list[str] | None,
        cli.option("--axis", "KEY=A..B:N", "N points of a numeric design key; repeat for a grid"),
    ] = None,
) -> AnyReport:
    """Evaluate a design over a grid of its keys."""
    from ledcalc.output.stream import csv_chunks
    from ledcalc.studies.sweep import Sweep

    study = Sweep(cli.read_design(ctx), axis or [], cli.design_flags(ctx))
    if cli.output_flags(ctx).get("plot") or cli.output_flags(ctx).get("plot_file"):
        study.plotted_axes()  # refused before any row is written
    if cli.output_format(ctx) != "csv":
        return study.whole()
    cli.save_first(ctx, study.design)
    with progress("Sweeping", shown=not sys.stdout.isatty()) as advance:
        for chunk in csv_chunks(study.blocks(advance)):
            text.write_data(chunk)
    return study.report([])  # the rows are out; this gives the findings and the exit status


COMMAND = cli.build(
    sweep,
    "ledcalc sweep --part cat3647 --axis ma=5..30:6 --axis vin=3..4.2:4\n"
    "ledcalc sweep --part cat32 --ma 20 --axis vin=2..5:1000 --format csv",
    cli.CIRCUIT,
    plot=True,
    usual="--axis --vf --vin --plot --plot-file",
)
