from ledcalc.design.report import Report, Row
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    calibration_remark,
    counted,
    defaults_remark,
    fixed,
    pack_text,
    span_text,
)
from ledcalc.values.units import OHM, plain, show, show_ma


def need_text(result: Row) -> str:
    supply = (
        pack_text(result)
        if "cell" in result
        else span_text([result["min_vin_v"], result["max_vin_v"]], " V", 6)
    )
    return f"{counted(result['leds'], 'LED')} at {show_ma(result['led_ma'])} on {supply}"


def view(report: Report) -> list[Block]:
    result = report.result
    fitting = [row for row in result["parts"] if row["fits"]]
    others = [[row["part"], row["reason"]] for row in result["parts"] if not row["fits"]]
    answer = f"{report.design.part.name} is best" if fitting else "No part fits"
    blocks: list[Block] = [Lead(f"{answer} for {need_text(result)}")]
    if fitting:
        rows = [
            [
                row["part"] + (f", {row['strings']} strings" if (row["strings"] or 1) > 1 else ""),
                plain(row["level_ma"]),
                fixed(row["efficiency_pct"], 1),
                fixed(row["runtime_h"], 2),
                show(row["rset_ohm"], OHM) if row["rset_ohm"] else "-",
                " ".join(row["warnings"]) or "-",
            ]
            for row in fitting
        ]
        best = [row["part"] for row in fitting].index(result["best"])
        if best:
            blocks.append(Line("Those that rank above it have warnings"))
        headers = ["Fits", "mA", "Eff. %", "Hours", "RSET", "Warnings"]
        blocks.append(Grid(headers, "lrrrrw", rows, [best]))
    if others:
        blocks.append(Grid(["Does not", "Because"], "lw", others))
    basis = (
        "run time" if "cell" in result else "efficiency, for equal times across the supply range"
    )
    return [
        *blocks,
        Remark(f"Ranked by {basis}, at exactly the wanted current or the nearest step."),
        *(remark for design in report.detail for remark in calibration_remark(design.part)),
        *defaults_remark(result["defaults"]),
    ]
