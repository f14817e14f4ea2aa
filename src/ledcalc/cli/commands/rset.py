"""The `rset` command."""

from typing import Annotated

import typer

from ledcalc.cli.command import build, design_flags, option, read_design
from ledcalc.design.calculators.rset import RsetReport, calculate


def rset(
    ctx: typer.Context,
    rounding: Annotated[
        str | None, option("--round", "nearest|under|over", "Which way to round the current")
    ] = None,
    pair: Annotated[bool, option("--pair", "", "Use two resistors in series or parallel")] = False,
) -> RsetReport:
    """Current to resistor, and resistor to current."""
    design, flags = read_design(ctx), design_flags(ctx)
    has_aim = design.ma or design.ma_min or design.ma_max
    if (rounding or pair or "series" in flags) and has_aim and "rset" not in flags:
        # The file's resistors would win over these flags.
        design = design.replace(**dict.fromkeys({"rset", "rdim"} - flags.keys()))
    return calculate(design, rounding, pair)


COMMAND = build(
    rset,
    "ledcalc rset --part cat3647 --ma 20\nledcalc rset --part cat32 --rset 1k5\n"
    "ledcalc rset --part cat3604v --ma-max 20",
    ("current", "strings", "ambient"),
    usual="--rset --ma-max --series --round --pair",
)
