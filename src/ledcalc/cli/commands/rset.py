from typing import Annotated

import typer

from ledcalc.cli.command import build, design_flags, option, read_design
from ledcalc.design.calculators.rset import calculate
from ledcalc.design.report import Report


def rset(
    ctx: typer.Context,
    rounding: Annotated[
        str | None, option("--round", "nearest|under|over", "Which way to round the current")
    ] = None,
    pair: Annotated[bool, option("--pair", "", "Use two resistors in series or parallel")] = False,
) -> Report:
    """Current to resistor, and resistor to current."""
    design, flags = read_design(ctx), design_flags(ctx)
    if (rounding or pair or "series" in flags) and design.ma and "rset" not in flags:
        design = design.replace(rset=None)  # else the file's resistor would win over these flags
    return calculate(design, rounding, pair)


COMMAND = build(
    rset,
    "ledcalc rset --part cat3647 --ma 20\nledcalc rset --part cat32 --rset 1k5",
    ("current", "strings", "ambient"),
)
