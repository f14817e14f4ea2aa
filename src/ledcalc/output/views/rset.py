from ledcalc.design.report import Report
from ledcalc.output.blocks import Block, Grid, Lead, Line, Remark, defaults_remark, signed_pct
from ledcalc.values.units import OHM, plain, show, show_ma


def view(report: Report) -> list[Block]:
    design, result, part = report.design, report.result, report.design.part
    resistor = show(result["chosen_ohm"], OHM, 6)
    if pair := result["pair"]:
        joint = "in series with" if pair["connection"] == "series" else "in parallel with"
        resistor = f"{show(pair['first_ohm'], OHM)} {joint} {show(pair['second_ohm'], OHM)}"
    where = "into the LED pin" if part.boost else "per LED"
    basis = "the tested limits" if part.accuracy.band else "typical accuracy and matching"
    own = {key: result[key] for key in ("led_ma", "error_pct")} | {"rset_ohm": result["chosen_ohm"]}
    below, above = result["neighbours"]
    options = [(f"{design.series} below", below), ("RSET", own), (f"{design.series} above", above)]
    if design.ma is not None:
        ideal = {"rset_ohm": result["ideal_ohm"], "led_ma": design.ma, "error_pct": 0.0}
        options.append(("Ideal", ideal))
    if report.detail:
        options.append((f"Datasheet, {show_ma(result['datasheet_ma'])}", report.detail))
    rows = [
        [name, show(row["rset_ohm"], OHM, 5), show_ma(row["led_ma"]), signed_pct(row["error_pct"])]
        for name, row in options
    ]
    return [
        Lead(f"{part.name}: RSET {resistor} gives {show_ma(result['led_ma'])} {where}"),
        Line(f"Worst case {plain(result['min_ma'])} to {show_ma(result['max_ma'])}"),
        Grid(["", "Resistor", "Current", "Error" if design.ma else "Change"], "lrrr", rows, [1]),
        Remark(f"The worst case is an estimate, from {basis}."),
        *defaults_remark(result["defaults"]),
    ]
