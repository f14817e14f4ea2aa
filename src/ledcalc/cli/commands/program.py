"""The `program` command."""

from typing import Annotated

import typer

from ledcalc import files
from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design.calculators.program import ProgramReport, calculate
from ledcalc.design.keys import loading


def program(
    ctx: typer.Context,
    to: Annotated[
        str | None, option("--to", "LEVEL", "The level to set, such as 50% or 5mA")
    ] = None,
    previous: Annotated[
        str | None, option("--previous", "FILE", "The design now in the chip (default: power-up)")
    ] = None,
    reassess: Annotated[
        bool, option("--reassess", "", "End with REG6, which restarts the charge pump in 1x")
    ] = False,
    vcd: Annotated[str | None, option("--vcd", "FILE", "Write the waveform as VCD")] = None,
) -> ProgramReport:
    """The register writes or pulses for a setting, with their timing."""
    design = cli.read_design(ctx)
    before = None if previous is None else loading.load(previous, {})
    report = calculate(design, to, before, reassess)
    if vcd is not None:
        from ledcalc.output.vcd import to_vcd

        files.write_text(vcd, to_vcd(design.part, report.detail))
    return report


COMMAND = cli.build(
    program,
    "ledcalc program --part cat3636 --ma-a 20 --ma-b 10 --ma-c off\n"
    "ledcalc program --part cat3647 --ma 20 --to 25%",
    ("ma", "rset", "leds", "logic", "banks"),
    plot=True,
    usual="--ma-a --ma-b --ma-c --to --previous --vcd",
    meanings=cli.ONE_LED_PER_PIN,
)
