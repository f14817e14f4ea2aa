"""`rset` against the least that a Typer program can take."""

import sys

from timing import RSET, row, side_by_side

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


def main() -> bool:
    met = True
    for work, flags, body, against in (
        ("`rset --toml`", ["--toml"], "pass", "an empty Typer command"),
        ("`rset`", [], TABLE, "one that prints a rich table"),
    ):
        baseline = [sys.executable, "-c", EMPTY.format(body)]
        ours, least = side_by_side([*RSET, *flags], baseline, rounds=40)
        ratio = ours.seconds / least.seconds
        measured = f"{ours.seconds * 1e3:.0f} ms, {ratio:.2f} × {against}"
        met &= row(work, measured, "1.25 ×", ratio <= 1.25)
    return met


if __name__ == "__main__":
    sys.exit(not main())
