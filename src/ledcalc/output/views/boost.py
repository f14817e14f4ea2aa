from ledcalc.design.document import Design
from ledcalc.design.report import Report, Row
from ledcalc.model.boost import Losses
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
    places_for,
    span_text,
)
from ledcalc.values.units import AMPERE, HENRY, OHM, plain, show, show_ma

_COLUMNS = (
    *(("peak_ma", 1), ("rms_ma", 1), ("ripple_mv", 1)),
    *(("efficiency_pct", 1), ("input_ma", 1), ("junction_c", 1)),
)
_HEADERS = (
    "VIN V",
    "Mode",
    "Duty %",
    "Peak mA",
    "RMS mA",
    "Ripple mV",
    "Eff. %",
    "IIN mA",
    "TJ °C",
)


def view(report: Report) -> list[Block]:
    design, result, points = report.design, report.result, report.result["points"]
    running = [point for point in points if point["conduction"]]
    load = counted(design.leds, "LED")
    if design.strings > 1:
        load = f"{design.strings} strings of {load}"
    efficiency = "no operating point"
    if running:
        efficiency = span_text([point["efficiency_pct"] for point in running], "% efficient")
    places = places_for([point["vin_v"] for point in points])
    bill = [
        [row["role"], row["value"], row["rating"], ", ".join(row["candidates"])]
        for row in result["components"]
    ]
    limit = show(design.part.need_boost().current_limit.max, AMPERE)
    return [
        Lead(
            f"{design.part.name}: RSET {show(design.need(Design.rset), OHM, 6)} and "
            f"{show(design.inductor, HENRY)} drive {load} at {show_ma(result['led_ma'])}"
        ),
        Line(f"Worst case {plain(result['min_ma'])} to {show_ma(result['max_ma'])}; {efficiency}"),
        Grid(["Part", "Value", "Rating", "Candidates"], "lrlw", bill),
        Grid(_HEADERS, "rlrrrrrrr", [_point(point, places) for point in points]),
        *([_losses(running, places), _worst(design, result["worst"])] if running else []),
        *calibration_remark(design.part),
        Remark(
            "The datasheet gives no saturation currents: check the inductor's own. "
            f"At start-up it can see the current limit, up to {limit}."
        ),
        *defaults_remark(result["defaults"]),
    ]


def _point(point: Row, places: int) -> list[str]:
    return [
        fixed(point["vin_v"], places),
        (point["conduction"] or "none") + ("" if point["regulated"] else " !"),
        fixed(point["duty"] and point["duty"] * 100, 1),
        *(fixed(point[key], digits) for key, digits in _COLUMNS),
    ]


def _losses(points: list[Row], places: int) -> Grid:
    ends = [points[0], points[-1]] if points[1:] else points
    keys = [*(f"{name}_loss_mw" for name in Losses._fields[:6]), "loss_mw"]
    return Grid(
        ["Loss mW", "Switch", "Switching", "LED pin", "IQ", "Inductor", "Diode", "Total"],
        "lrrrrrrr",
        [[f"at {fixed(p['vin_v'], places)} V", *(fixed(p[key], 1) for key in keys)] for p in ends],
    )


def _worst(design: Design, worst: Row) -> Grid:
    boost = design.part.need_boost()
    lines = (
        ("Peak current, mA", "peak_ma", 1, boost.current_limit.min * 1e3),
        ("Duty, %", "duty", 100, boost.duty.max),
        ("SW pin, V", "switch_v", 1, boost.switch_absolute.max),
        ("Junction, °C", "junction_c", 1, design.part.limits.junction.max),
    )
    rows = []
    for name, key, scale, limit in lines:
        values = (worst[f"nominal_{key}"], worst[key])
        rows.append([name, *(fixed(value and value * scale, 1) for value in values), plain(limit)])
    return Grid(["Worst case", "Nominal parts", "With tolerances", "Limit"], "lrrr", rows)
