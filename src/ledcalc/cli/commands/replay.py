"""The `replay` command."""

from typing import Annotated

import typer

from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design.keys import loading
from ledcalc.design.result import AnyReport

_NETWORK_KEYS = ("method", "rdim", "vmax", "vmax_tol", "low")


def replay(
    ctx: typer.Context,
    file: Annotated[
        str,
        cli.argument("FILE", "VCD, sigrok .sr, CSV, or the TOML of program; - is standard input"),
    ],
    channel: Annotated[
        str | None, option("--channel", "NAME", "The enable pin (default: the only one with edges)")
    ] = None,
    supply_channel: Annotated[
        str | None,
        option("--supply-channel", "NAME", "The supply; under its lockout the setting is lost"),
    ] = None,
    pin: Annotated[
        str | None,
        option("--pin", "SHDN|RSET", "A boost's pin that was captured (default: that of method)"),
    ] = None,
    start: Annotated[
        str | None, option("--start", "shutdown|PULSES", "The state at the start of the capture")
    ] = None,
    previous: Annotated[
        str | None, option("--previous", "FILE", "The design in the chip at the start")
    ] = None,
    to: Annotated[
        str | None, option("--to", "LEVEL", "The expected final level, such as 50% or 5mA")
    ] = None,
    threshold: Annotated[
        str | None,
        option("--threshold", "VOLTS", "Logic levels: 0.4..1.3 or 30%..70% (default: the part's)"),
    ] = None,
    rate: Annotated[
        str | None, option("--rate", "HZ", "The sample rate, if the file does not state it")
    ] = None,
) -> AnyReport:
    """How the chip responds to a capture of its enable pin."""
    from ledcalc.captures import reading
    from ledcalc.captures.replay import calculate
    from ledcalc.cli.progress import progress

    flags = cli.design_flags(ctx)
    with progress("Replaying"):
        design, capture = reading.load(
            file, cli.design_file(ctx), flags, channel, threshold, rate, supply_channel
        )
        before = None if previous is None else loading.load(previous, {})
        return calculate(design, capture, to, start, before, pin)


COMMAND = cli.build(
    replay,
    "ledcalc replay backlight.sr --part cat3647 --ma 20 --channel D0\n"
    "ledcalc program --part cat3636 --ma 20 --toml | ledcalc replay -",
    ("ma", "rset", "level", "ma_tol", "vin", "vf", "logic", "pwm", "banks", *_NETWORK_KEYS),
    plot=True,
    usual="--channel --to --threshold --plot",
)
