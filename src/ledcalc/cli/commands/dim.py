"""The `dim` command."""

from typing import Annotated

import typer

from ledcalc import stock
from ledcalc.cli.command import build, design_file, design_flags, option
from ledcalc.design.calculators.control_results import DimReport
from ledcalc.design.calculators.dim import calculate
from ledcalc.design.keys import loading

_SIZING_KEYS = {"method", "vmax", "low", "series"}


def dim(
    ctx: typer.Context,
    to: Annotated[str | None, option("--to", "LEVEL", "The level wanted, as 50% or 5mA")] = None,
    at: Annotated[str | None, option("--at", "PULSES", "The present level (default 0)")] = None,
    duty: Annotated[str | None, option("--duty", "PCT", "PWM duty")] = None,
) -> DimReport:
    """Dimming levels, PWM limits and resistor networks."""
    flags = design_flags(ctx)
    entry = loading.read_entry(design_file(ctx), flags)
    design = loading.build(entry, flags)
    if "rdim" in entry.values and flags.keys() & _SIZING_KEYS:
        # The file's resistors were sized for another network, and would win over these flags.
        stale = {"rdim", "rset"} if design.ma else {"rdim"}
        picks = {role: text for role, text in design.picks.items() if role not in stale}
        design = design.replace(**dict.fromkeys(stale - flags.keys()), picks=picks or None)
    return calculate(stock.fitted(design), to, at, duty)


COMMAND = build(
    dim,
    "ledcalc dim --part cat3647 --ma 20 --to 50%\n"
    "ledcalc dim --part cat3604v --ma 20 --pwm 200 --duty 50\n"
    "ledcalc dim --part cat32 --ma 15 --method dc --vmax 3.3",
    ("ma", "rset", "rset_tol", "series", "leds", "vf", "vin", "logic", "pwm", "dimming"),
    plot=True,
    usual="--to --pwm --duty --method --vmax --plot",
)
