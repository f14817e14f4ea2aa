"""The `parts` command."""

from typing import Annotated

from ledcalc.cli.command import argument, build
from ledcalc.design.calculators.parts import calculate
from ledcalc.design.result import AnyReport


def parts(
    part: Annotated[str | None, argument("PART", "A name, an order code or a part file")] = None,
) -> AnyReport:
    """The catalogue, or one part's figures and errata."""
    return calculate(part)


COMMAND = build(parts, "ledcalc parts\nledcalc parts cat32")
