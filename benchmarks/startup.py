"""Short commands as whole processes: `rset` against an empty Typer program, the rest against it."""

import sys

from timing import LEDCALC, RSET, row, side_by_side

EMPTY = """
import typer
app = typer.Typer()
@app.command()
def main():
    {}
app()
"""
TABLE = (
    "from rich.console import Console; from rich.table import Table; "
    "table = Table('a', 'b'); table.add_row('1', '2'); Console().print(table)"
)
# Each command's bar, and a plain and a harder design. The slower of the two counts.
COMMANDS = {
    "pump": (1.35, "--part cat3647 --ma 20", "--part cat3636 --ma 20 --vf 3..3.6 --led-type white"),
    "boost": (1.4, "--part cat32 --ma 15", "--part cat32 --ma 40 --strings 2 --vf 2.9..3.5"),
    "battery": (1.5, "--part cat3647 --ma 20", "--part cat32 --ma 15 --cell 18650 --esr 0.2"),
    "compare": (2.5, "--leds 3 --ma 20", "--leds 4 --ma 15 --vf 3..3.4 --cell 18650 --esr 0.2"),
}


def ledcalc(command: str, flags: str) -> list[str]:
    return [LEDCALC, command, *flags.split()]


def rset_rows() -> bool:
    met = True
    for work, flags, body, against, bar in (
        ("`rset --toml`", ["--toml"], "pass", "an empty Typer command", 1.2),
        ("`rset`", [], TABLE, "one that prints a rich table", 1.25),
    ):
        baseline = [sys.executable, "-c", EMPTY.format(body)]
        ours, least = side_by_side([*RSET, *flags], baseline, rounds=40)
        ratio = ours.seconds / least.seconds
        measured = f"{ours.seconds * 1e3:.0f} ms, {ratio:.2f} × {against}"
        met &= row(work, measured, f"{bar} ×", ratio <= bar)
    return met


def command_rows() -> bool:
    met = True
    for name, (bar, *designs) in COMMANDS.items():
        rset, *costs = side_by_side(RSET, *(ledcalc(name, flags) for flags in designs), rounds=25)
        plain, harder = (cost.seconds / rset.seconds for cost in costs)
        measured = f"{plain:.2f} × `rset`; {harder:.2f} × for a harder design"
        met &= row(f"`{name}`", measured, f"{bar} ×", max(plain, harder) <= bar)
    return met


def main() -> bool:
    return rset_rows() & command_rows()


if __name__ == "__main__":
    sys.exit(not main())
