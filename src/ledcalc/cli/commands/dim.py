from typing import Annotated

import typer

from ledcalc.cli.command import build, option, read_design
from ledcalc.design.calculators.dim import calculate
from ledcalc.design.report import Report


def dim(
    ctx: typer.Context,
    to: Annotated[str | None, option("--to", "LEVEL", "The level wanted, as 50% or 5mA")] = None,
    at: Annotated[str | None, option("--at", "PULSES", "The present level (default 0)")] = None,
    pwm: Annotated[str | None, option("--pwm", "HZ", "PWM frequency")] = None,
    duty: Annotated[str | None, option("--duty", "PCT", "PWM duty")] = None,
    method: Annotated[
        str | None,
        option("--method", "shdn|rset-pwm|dc|logic", "How to dim a boost (default shdn)"),
    ] = None,
    vmax: Annotated[
        str | None, option("--vmax", "VOLTS", "Top of the control signal (default: --logic)")
    ] = None,
    low: Annotated[str | None, option("--low", "MA", "Dimmed current, for dc and logic")] = None,
) -> Report:
    """Dimming levels, PWM limits and resistor networks."""
    options = {"at": at, "pwm": pwm, "duty": duty, "method": method, "vmax": vmax, "low": low}
    return calculate(read_design(ctx), to, **options)


COMMAND = build(
    dim,
    "ledcalc dim --part cat3647 --ma 20 --to 50%\n"
    "ledcalc dim --part cat3604v --ma 20 --pwm 200 --duty 50\n"
    "ledcalc dim --part cat32 --ma 15 --method dc --vmax 3.3",
    ("ma", "rset", "series", "leds", "vf", "vin", "logic", "dimming"),
    plot=True,
)
