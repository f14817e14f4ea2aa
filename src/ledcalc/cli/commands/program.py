from typing import Annotated

import typer

from ledcalc import files
from ledcalc.cli import command as cli
from ledcalc.cli.command import option
from ledcalc.design import loading
from ledcalc.design.calculators.program import calculate
from ledcalc.design.report import Report


def program(
    ctx: typer.Context,
    to: Annotated[str | None, option("--to", "LEVEL", "The level wanted, as 50% or 5mA")] = None,
    previous: Annotated[
        str | None, option("--previous", "FILE", "The design now in the chip (default: power-up)")
    ] = None,
    vcd: Annotated[str | None, option("--vcd", "FILE", "Write the waveform as VCD")] = None,
) -> Report:
    """The register writes or pulses for a setting, timed."""
    design = cli.read_design(ctx)
    report = calculate(design, to, None if previous is None else loading.load(previous, {}))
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
)
