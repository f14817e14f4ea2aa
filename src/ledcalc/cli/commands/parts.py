from typing import Annotated

import typer

from ledcalc.cli.command import build
from ledcalc.design.calculators.parts import calculate
from ledcalc.design.report import Report


def parts(
    part: Annotated[
        str | None, typer.Argument(metavar="PART", help="A name, an order code or a part file")
    ] = None,
) -> Report:
    """The catalogue, or one part's figures and errata."""
    return calculate(part)


COMMAND = build(parts, "ledcalc parts\nledcalc parts cat32")
