from ledcalc.design.calculators.pump import transitions
from ledcalc.design.report import Report, Row
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    defaults_remark,
    fixed,
    load_text,
    places_for,
    span_text,
)
from ledcalc.values.units import plain


def view(report: Report) -> list[Block]:
    result, points = report.result, report.result["points"]
    good = [point for point in report.detail if point["regulated"]]
    supply = span_text([point["vin_v"] for point in points], " V", 6)
    if not good:
        answer = f"not regulated at {supply}"
    else:
        good.sort(key=lambda point: -point["vin_v"])
        modes = ", ".join(dict.fromkeys(point["mode"] for point in good))
        ends = [result["min_efficiency_pct"], result["max_efficiency_pct"]]
        efficiency = span_text(ends, "%", 3 if points[1:] else 4)
        answer = f"{efficiency} efficient at {supply}, in {modes}"
        if not result["regulated"]:
            answer += "; not regulated throughout"
    places = places_for([point["vin_v"] for point in points])
    capacitors = [[row["role"], row["value"], row["rating"]] for row in result["components"]]
    return [
        Lead(f"{report.design.part.name}: {answer}"),
        Line(f"{load_text(result['banks'])}; supply {result['direction']}"),
        Grid(
            ["VIN V", "Mode", "Eff. %", "IIN mA", "VOUT V", "Headroom V", "Loss mW", "TJ °C"],
            "rlrrrrrr",
            [_point(point, places) for point in points],
        ),
        *_thresholds(report),
        Grid(["Capacitor", "Value", "Rating"], "lrl", capacitors),
        Remark("Typical figures, at the middle of vf and the top of ambient."),
        *defaults_remark(result["defaults"]),
    ]


def _point(point: Row, places: int) -> list[str]:
    faults = {"undervoltage-lockout": "UVLO", "input-current-limit": "IIN limit"}
    fault = faults.get(point["fault"], point["fault"])
    columns = (
        *(("efficiency_pct", 2), ("input_ma", 2), ("vout_v", 3)),
        *(("headroom_v", 3), ("loss_mw", 1), ("junction_c", 1)),
    )
    return [
        fixed(point["vin_v"], places),
        fault.replace("thermal-shutdown", "too hot") if fault else point["mode"],
        *(fixed(point[key], digits) for key, digits in columns),
    ]


def _thresholds(report: Report) -> list[Block]:
    result, uvlo = report.result, report.design.part.need_pump().uvlo.typ
    holds = [
        f"{plain(row['min_vin_v'], 5)} V" if row["min_vin_v"] >= uvlo else "UVLO"
        for row in result["modes"]
    ]
    names = [row["mode"] for row in result["modes"]]
    back = result["return_to_1x_v"]
    resets = [row for row in transitions(report.design, "rising") if row["cause"] == "output-reset"]
    lines = ["It never returns to 1x."]
    if back:
        latest = " at the latest" if resets else ""
        lines = [f"On a rising supply it returns to 1x at {plain(back, 5)} V{latest}."]
    lines += [
        f"At {plain(row['vin_v'], 5)} V the output resets it from {row['from']} to {row['to']}."
        for row in resets
    ]
    modes = Grid(["Mode", *names], "l" + "r" * len(names), [["Holds down to", *holds]])
    return [modes, *(Line(line) for line in lines)]
