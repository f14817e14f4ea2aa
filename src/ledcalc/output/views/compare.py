from collections import Counter

from ledcalc.design.components import capacitors
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    basis_remarks,
    counted,
    fixed,
    span_text,
)
from ledcalc.output.views.shared import calibration_remark, pack_text
from ledcalc.parts.circuit import ROLES
from ledcalc.studies.compare import CompareReport, CompareResult, PartRow
from ledcalc.values.units import OHM, plain, show, show_ma


def need_text(result: CompareResult) -> str:
    if "cell" in result:
        supply = pack_text(result["cell"], result["cells"], result["capacity_mah"])
    else:
        supply = span_text([result["min_vin_v"], result["max_vin_v"]], " V", 6)
    return f"{counted(result['leds'], 'LED')} at {show_ma(result['led_ma'])} on {supply}"


def view(report: CompareReport) -> list[Block]:
    result = report.result
    fitting = [row for row in result["parts"] if row["fits"]]
    others = [[row["part"], row["reason"]] for row in result["parts"] if not row["fits"]]
    answer = f"{report.design.part.name} is best" if fitting else "No part fits"
    blocks: list[Block] = [Lead(f"{answer} for {need_text(result)}")]
    if fitting:
        best = next(index for index, row in enumerate(fitting) if row["part"] == result["best"])
        if best:
            blocks.append(Line("The parts that rank above it have warnings"))
        headers = ["Fits", "mA", "Worst case mA", "Eff. %", "Hours", "RSET", "Warnings"]
        blocks.append(Grid(headers, "lrrrrrw", list(map(_figures, fitting)), [best]))
        needs = [[row["part"], _components(row), row["dimming"]] for row in fitting]
        blocks.append(Grid(["Part", "Besides CIN and COUT", "Dimming"], "lww", needs, [best]))
    if others:
        blocks.append(Grid(["Does not fit", "Because"], "lw", others))
    basis = (
        "run time" if "cell" in result else "efficiency, for equal times across the supply range"
    )
    return [
        *blocks,
        Remark(
            f"Ranked by {basis}, at exactly the wanted current or the nearest step. "
            "The worst case is each LED's, at full scale."
        ),
        *dict.fromkeys(each for design in report.detail for each in calibration_remark(design)),
        *basis_remarks(result),
    ]


def _figures(row: PartRow) -> list[str]:
    return [
        row["part"] + (f", {row['strings']} strings" if (row["strings"] or 1) > 1 else ""),
        plain(row["level_ma"]),
        span_text([row["min_ma"], row["max_ma"]], ""),
        fixed(row["efficiency_pct"], 1),
        fixed(row["runtime_h"], 1),
        show(row["rset_ohm"], OHM) if row["rset_ohm"] else "-",
        " ".join(row["warnings"]) or "-",
    ]


def _noun(role: str) -> str:
    """Without its article, so that two of a kind are counted together."""
    return capacitors.noun(ROLES[role]).removeprefix("a ")


def _components(row: PartRow) -> str:
    counts = Counter(_noun(role) for role in row["extra_components"])
    return (
        ", ".join(noun if count == 1 else counted(count, noun) for noun, count in counts.items())
        or "-"
    )
