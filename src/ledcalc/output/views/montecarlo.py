"""The table of `montecarlo`: the yield, the broken rules and what was drawn."""

from ledcalc.design.kinds.dimmer import resistors_text
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    View,
    counted,
    fixed,
)
from ledcalc.output.brevity import small_print
from ledcalc.output.views.shared import yield_text
from ledcalc.studies.distributions import InputRow
from ledcalc.studies.montecarlo import MontecarloReport
from ledcalc.values import units
from ledcalc.values.units import plain, show, show_ma

_UNITS = {u.symbol: u for u in (units.VOLT, units.CELSIUS, units.HENRY, units.HERTZ, units.AMPERE)}


def view(report: MontecarloReport) -> View:
    result = report.result
    modes = ", ".join(
        f"{row['mode']} {plain(row['share_pct'], 3)}%"
        for row in result["modes"]
        if row["share_pct"]
    )
    blocks: list[Block] = [
        Lead(
            f"{report.design.part.name}: {yield_text(result['yield_pct'])} yield of "
            f"{counted(result['samples'], 'board')}"
            + (f" with {resistors_text(report.design, ' ')}" if report.design.rset else "")
        ),
        Line(
            f"95% confidence: {yield_text(result['yield_low_pct'])} to "
            f"{yield_text(result['yield_high_pct'])}"
        ),
        Line(f"Current: mean {show_ma(result['mean_ma'])}, sigma {show_ma(result['sigma_ma'], 3)}"),
        Line(
            f"Drawn: {plain(result['min_ma'])} to {show_ma(result['max_ma'])}; worst case "
            f"{plain(result['band_min_ma'])} to {show_ma(result['band_max_ma'])}"
        ),
        Line(f"Modes: {modes}"),
    ]
    if result["rules"]:
        rows = [
            [row["rule"], row["severity"], f"{row['boards']:,}", f"{plain(row['share_pct'], 3)}%"]
            for row in result["rules"]
        ]
        blocks.append(Grid(["Rule broken", "Severity", "Boards", "Share"], "llrr", rows))
    headers = ["Input", "Drawn", "From", "To", "Of current's variance"]
    return [
        *blocks,
        Grid(headers, "llrrr", [_input(row) for row in result["inputs"]]),
        Remark(
            "The distributions are assumed: a normal one is cut at its limits, which lie 3 sigma "
            "from nominal. Only errors count against the yield."
        ),
        small_print(result),
    ]


def _input(row: InputRow) -> list[str]:
    unit = _UNITS.get(row["unit"])
    ends = (
        show(end, unit) if unit else f"{(end - 1) * 100:+.1f}%" for end in (row["low"], row["high"])
    )
    share = f"{fixed(row['variance_pct'], 1)}%" if row["variance_pct"] else ""
    return [row["input"], row["distribution"].partition(",")[0], *ends, share]
