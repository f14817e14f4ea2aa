"""The table of `pump`: the operating points, the mode thresholds and the worst case."""

import math

from ledcalc.design.calculators.pump import Fault, PumpReport, PumpRow
from ledcalc.design.operation.currents import is_dimmed
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    View,
    fixed,
    places_for,
    span_text,
)
from ledcalc.output.brevity import small_print
from ledcalc.output.views.shared import WORST_HEADERS, load_text, parts_grids
from ledcalc.values.units import plain

_TYPICAL = "The points are typical, at the middle of vf and the top of ambient."
_FAULTS: dict[Fault, str] = {
    "undervoltage-lockout": "UVLO",
    "dropout": "dropout",
    "input-current-limit": "IIN limit",
    "thermal-shutdown": "too hot",
}


def view(report: PumpReport) -> View:
    result, points = report.result, report.result["points"]
    supply = span_text([point["vin_v"] for point in points], " V", 6)
    lowest, highest = result["min_efficiency_pct"], result["max_efficiency_pct"]
    if lowest is None or highest is None:
        answer = f"not regulated at {supply}"
    else:
        efficiency = span_text([lowest, highest], "%")
        answer = f"{efficiency} efficient at {supply}, in {', '.join(report.detail.modes_used)}"
        if not result["regulated"]:
            answer += "; not regulated throughout"
    places = places_for([point["vin_v"] for point in points])
    return [
        Lead(f"{report.design.part.name}: {answer}"),
        Line(f"{load_text(result['banks'])}; supply {result['direction']}"),
        Grid(
            ["VIN V", "Mode", "Eff. %", "IIN mA", "VOUT V", "Headroom V", "Loss mW", "TJ °C"],
            "rlrrrrrr",
            [_point(point, places) for point in points],
        ),
        *_thresholds(report),
        _worst(report),
        *parts_grids(result["components"]),
        small_print(result, [_TYPICAL]),
    ]


def page_blocks(report: PumpReport) -> list[Block]:
    """Return the supply that each mode needs, for the page of `report`."""
    headers = ["Mode is lost below", "Typical", "Highest VF", "With tolerances"]
    rows = [
        [
            row["mode"],
            *(
                f"{fixed(volts, 2)} V"
                for volts in (row["min_vin_v"], row["nominal_worst_vin_v"], row["worst_vin_v"])
            ),
        ]
        for row in report.result["modes"]
    ]
    return [Grid(headers, "lrrr", rows)]


def _point(point: PumpRow, places: int) -> list[str]:
    return [
        fixed(point["vin_v"], places),
        _FAULTS[point["fault"]] if point["fault"] else point["mode"] or "-",
        fixed(point["efficiency_pct"], 1),
        fixed(point["input_ma"], 1),
        fixed(point["vout_v"], 2),
        fixed(point["headroom_v"], 2),
        fixed(point["loss_mw"], 0),
        fixed(point["junction_c"], 0),
    ]


def _supply(report: PumpReport, volts: float) -> str:
    return f"{fixed(volts, 2)} V" if volts >= report.detail.pump.uvlo.typ else "UVLO"


def _thresholds(report: PumpReport) -> list[Block]:
    modes, resets = report.result["modes"], report.detail.resets
    lines = ["It never returns to 1x."] if len(modes) > 1 else []
    if back := report.result["return_to_1x_v"]:
        latest = " at the latest" if resets else ""
        lines = [f"On a rising supply it returns to 1x at {fixed(back, 2)} V{latest}."]
    lines += [
        f"At {fixed(row['vin_v'], 2)} V the output resets it from {row['from']} to {row['to']}."
        for row in resets
    ]
    supplies = {
        "Holds down to": [row["min_vin_v"] for row in modes],
        "Worst case, nominal parts": [row["nominal_worst_vin_v"] for row in modes],
        "With tolerances": [row["worst_vin_v"] for row in modes],
    }
    rows = [[name, *(_supply(report, v) for v in volts)] for name, volts in supplies.items()]
    grid = Grid(["Mode", *(row["mode"] for row in modes)], "l" + "r" * len(modes), rows)
    return [grid, *map(Line, lines)]


def _worst(report: PumpReport) -> Grid:
    worst, part = report.result["worst"], report.design.part
    pump = report.detail.pump
    figures = (
        ("Input current, mA", worst["nominal_input_ma"], worst["input_ma"], 0),
        ("Output, V", worst["nominal_vout_v"], worst["vout_v"], 2),
        ("Junction, °C", worst["nominal_junction_c"], worst["junction_c"], 0),
    )
    limits = (pump.input_limit.typ * 1e3, pump.vout_absolute.max, part.limits.junction.max)
    rows = [
        [name, fixed(nominal, places), fixed(stacked, places), plain(limit)]
        for (name, nominal, stacked, places), limit in zip(figures, limits, strict=True)
        if math.isfinite(limit)
    ]
    title = "Worst case, to full scale" if is_dimmed(report.design) else WORST_HEADERS[0]
    return Grid((title, *WORST_HEADERS[1:]), "lrrr", rows)
