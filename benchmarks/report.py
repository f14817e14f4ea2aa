"""`report --out` against one run that writes a plot."""

import sys
import tempfile

from timing import LEDCALC, row, side_by_side

DESIGNS = (
    ("pump", "--part cat3636 --ma-a 20 --ma-b 10 --ma-c 6"),
    ("boost", "--part cat32 --ma 15"),
)


def main() -> bool:
    met = True
    with tempfile.TemporaryDirectory() as folder:
        for command, design in DESIGNS:
            page, plot = side_by_side(
                [LEDCALC, "report", *design.split(), "--out", f"{folder}/page.html"],
                [LEDCALC, command, *design.split(), "--plot-file", f"{folder}/plot.svg"],
                rounds=5,
            )
            ratio = page.seconds / plot.seconds
            measured = f"{page.seconds:.1f} s, {ratio:.2f} × `{command} --plot-file`"
            met &= row(f"`report --out`, {design.split()[1].upper()}", measured, "3 ×", ratio <= 3)
    return met


if __name__ == "__main__":
    sys.exit(not main())
