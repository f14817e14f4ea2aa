"""The table of `rset`: the resistor, its current and its neighbours in the series."""

from ledcalc.design.calculators.rset import Option, RsetReport
from ledcalc.design.kinds.dimmer import resistor_names
from ledcalc.errors import listed
from ledcalc.output.blocks import Block, Grid, Lead, Line, Remark, basis_remarks, signed_pct
from ledcalc.values.units import MILLI, OHM, WATT, plain, show, show_ma


def view(report: RsetReport) -> list[Block]:
    design, result, part = report.design, report.result, report.design.part
    name = resistor_names(design)[0]
    own: Option = {
        "rset_ohm": result["chosen_ohm"],
        "led_ma": result["led_ma"],
        "error_pct": result["error_pct"],
    }
    below, above = result["neighbours"]
    options = [(f"{design.series} below", below), (name, own), (f"{design.series} above", above)]
    if design.ma is not None:
        ideal: Option = {"rset_ohm": result["ideal_ohm"], "led_ma": design.ma, "error_pct": 0.0}
        options.append(("Ideal", ideal))
    if report.detail and result["datasheet_ma"]:
        options.append((f"Datasheet, {show_ma(result['datasheet_ma'])}", report.detail))
    rows = [
        [
            label,
            show(row["rset_ohm"], OHM, 5),
            show_ma(row["led_ma"]),
            signed_pct(
                row["error_pct"] if design.ma else (row["led_ma"] / own["led_ma"] - 1) * 100
            ),
        ]
        for label, row in options
    ]
    typical = part.accuracy.typical_only
    basis = f"typical {listed(typical, 'and')}" if typical else "the tested limits"
    return [
        Lead(_answer(report)),
        Line(f"Worst case {plain(result['min_ma'])} to {show_ma(result['max_ma'])}"),
        *_dissipation(result["dissipation_mw"], result["max_dissipation_mw"]),
        Grid(["", "Resistor", "Current", "Error" if design.ma else "Change"], "lrrr", rows, [1]),
        Remark(f"The worst case is an estimate, from {basis}."),
        *basis_remarks(result),
    ]


def _dissipation(nominal_mw: float | None, most_mw: float | None) -> list[Block]:
    if nominal_mw is None or most_mw is None:
        return []
    nominal, most = (show(each * MILLI, WATT, 3) for each in (nominal_mw, most_mw))
    return [Line(f"RSET dissipates {nominal}, and {most} at worst")]


def _answer(report: RsetReport) -> str:
    design, result = report.design, report.result
    name, second = resistor_names(design)
    resistors = f"{name} {show(result['chosen_ohm'], OHM, 6)}"
    if pair := result["pair"]:
        first, other = show(pair["first_ohm"], OHM), show(pair["second_ohm"], OHM)
        resistors = f"{name} {first} in {pair['connection']} with {other}"
    if result["rdim_ohm"]:
        resistors += f" with {second} {show(result['rdim_ohm'], OHM, 6)}"
    if result["rfb_ohm"]:
        resistors += f" and RFB {show(result['rfb_ohm'], OHM, 6)}"
    where = "into the LED pin" if design.circuit.pins_for("sink") else "through the LEDs"
    where = where if design.circuit.in_series else "per LED"
    if design.strings > 1 and result["per_led_ma"]:
        where += f", {show_ma(result['per_led_ma'])} per LED"
    return f"{design.part.name}: {resistors} gives {show_ma(result['led_ma'])} {where}"
