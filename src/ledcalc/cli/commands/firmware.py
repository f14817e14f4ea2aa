from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design.report import Report
from ledcalc.findings.record import passes, strictly
from ledcalc.output import text


def firmware(
    ctx: typer.Context,
    out: Annotated[
        str | None,
        option("--out", "DIR", "Write a .h and a .c file here (default: print them as one)"),
    ] = None,
) -> Report:
    """A C99 driver for a part that is set by pulses."""
    from ledcalc.output.firmware.writer import calculate

    report = calculate(cli.read_design(ctx), out)
    if out is not None or cli.output_format(ctx) != "table":
        return report
    if cli.output_flags(ctx).get("strict"):
        report = report._replace(findings=strictly(report.findings))
    text.write_data(report.detail.single_file)
    cli.explain(report)
    raise typer.Exit(0 if passes(report.findings) else 1)


COMMAND = cli.build(
    firmware,
    "ledcalc firmware --part cat3647 --out src/backlight\n"
    "ledcalc firmware --part cat3636 --ma-a 20 --ma-b 10 --ma-c off --out .",
    ("ma", "rset", "level", "ma_a", "ma_b", "ma_c", "lockout"),
)
