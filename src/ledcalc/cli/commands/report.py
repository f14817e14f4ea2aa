"""The `report` command."""

from typing import Annotated

import typer

from ledcalc import stock
from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design.document import KEYS
from ledcalc.design.keys import loading
from ledcalc.design.review import packages
from ledcalc.design.review.review import ReviewReport, calculate


def report(
    ctx: typer.Context,
    out: Annotated[str | None, option("--out", "FILE", "Write the page as .html")] = None,
    package: Annotated[
        str | None, option("--package", "NAME", "The chip's package or order code")
    ] = None,
) -> ReviewReport:
    """The verdict, parts list and margins, or a page for a design review."""
    if out is not None:
        from ledcalc.output.page import writer

        writer.check(out)
    flags = cli.design_flags(ctx)
    entry = loading.read_entry(cli.design_file(ctx), flags)
    design = loading.build(entry, flags)
    # A part that is named by an order code is ordered by that code.
    named = str(flags.get("part", entry.values.get("part")))
    if package is None and packages.find(design.part, named):
        package = named
    answer = calculate(stock.chosen(design, package), package)
    if out is not None:
        options = {"--package": package}
        writer.write(answer, out, options, bool(cli.output_flags(ctx).get("strict")))
    return answer


COMMAND = cli.build(
    report,
    "ledcalc report --part cat3647 --ma 20 --vf 3.0..3.4 --vin 3.0..4.2\n"
    "ledcalc report --part cat32 --ma 15 --leds 4 --format csv\n"
    "ledcalc report --part cat3636 --ma 20 --leds 5 --out report.html",
    KEYS,
    usual="--strings --vf --vin --ambient --library --out --strict --verbose",
)
