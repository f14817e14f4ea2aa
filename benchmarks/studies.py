"""`montecarlo` and `sweep` as whole processes: their time, and how it and memory grow."""

import sys

from timing import LEDCALC, RSET, row, side_by_side

LINEAR = 12  # ten times the work may take this many times as long
SPREAD = ["--ma", "20", "--vf", "3..3.6", "--ambient", "-20..60", "--toml"]


def montecarlo(part: str, samples: str) -> list[str]:
    return [LEDCALC, "montecarlo", "--part", part, *SPREAD, "--samples", samples]


def sweep(points: int) -> list[str]:
    axes = ["--axis", f"ma=2..30:{points}", "--axis", "vin=2.5..5.5:1000"]
    return [LEDCALC, "sweep", "--part", "cat3647", *axes, "--format", "csv"]


def main() -> bool:
    parts = ("cat3647", "cat3636", "cat32")
    rset, *costs = side_by_side([*RSET, "--toml"], *(montecarlo(p, "1e6") for p in parts), rounds=7)
    ratios = [cost.seconds / rset.seconds for cost in costs]
    measured = ", ".join(f"{p} {ratio:.1f} ×" for p, ratio in zip(parts, ratios, strict=True))
    met = row(
        "`montecarlo`, a million boards", f"{measured} `rset --toml`", "8 ×", max(ratios) <= 8
    )
    for work, tenth, whole in (
        (
            "`montecarlo`, 100 million boards",
            montecarlo("cat3647", "1e7"),
            montecarlo("cat3647", "1e8"),
        ),
        ("`sweep`, 10 million rows", sweep(1000), sweep(10_000)),
    ):
        small, large = side_by_side(tenth, whole, rounds=1)
        growth = large.seconds / small.seconds
        measured = f"{large.seconds:.1f} s, {large.megabytes:.0f} MB; {growth:.1f} × a tenth of it"
        met &= row(work, measured, "200 MB, linear", large.megabytes < 200 and growth <= LINEAR)
    return met


if __name__ == "__main__":
    sys.exit(not main())
