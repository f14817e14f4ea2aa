"""The `firmware` command."""

from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.cli.printing import present
from ledcalc.design.result import AnyReport


def firmware(
    ctx: typer.Context,
    out: Annotated[
        str | None,
        option("--out", "DIR", "Write or replace a .h and a .c file here (default: print)"),
    ] = None,
) -> AnyReport:
    """A C99 driver for a part that is set by pulses."""
    from ledcalc.output.firmware.writer import calculate

    report = calculate(cli.read_design(ctx), out)
    if out is not None or cli.output_format(ctx) != "table":
        return report
    raise typer.Exit(present(report, cli.output_flags(ctx), "source"))


COMMAND = cli.build(
    firmware,
    "ledcalc firmware --part cat3647 --out src/backlight\n"
    "ledcalc firmware --part cat3636 --ma-a 20 --ma-b 10 --ma-c off --out .",
    ("ma", "rset", "level", "ma_a", "ma_b", "ma_c", "lockout"),
    usual="--ma-a --ma-b --ma-c --level --out",
    meanings=cli.ONE_LED_PER_PIN,
)
