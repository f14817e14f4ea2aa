"""The table of `boost`: the components, the operating points and the worst case."""

from ledcalc.design.calculators.boost import BoostReport, BoostRow, Worst
from ledcalc.design.components.inductors import InductorRow
from ledcalc.design.document import Design
from ledcalc.design.kinds.boost import boost_stage
from ledcalc.design.kinds.dimmer import resistors_text
from ledcalc.design.operation import currents
from ledcalc.output.blocks import (
    Block,
    Cut,
    Grid,
    Lead,
    Line,
    Screen,
    Verbose,
    View,
    counted,
    fixed,
    places_for,
    span_text,
)
from ledcalc.output.brevity import small_print
from ledcalc.output.views.shared import WORST_HEADERS, parts_grids
from ledcalc.values.units import AMPERE, HENRY, MILLI, OHM, VOLT, plain, show, show_ma

_SCREEN = Screen(40)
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


def view(report: BoostReport) -> View:
    design, result, points = report.design, report.result, report.result["points"]
    running = [point for point in points if point["conduction"]]
    places = places_for([point["vin_v"] for point in points])
    limit = show(boost_stage(design).boost.current_limit.max, AMPERE)
    saturation = "The datasheet gives no saturation currents: check the inductor's own."
    if any(row.saturation for row in design.circuit.inductors):
        saturation = "An inductor is a candidate only if it carries the worst-case peak."
    remarks = [f"{saturation} At start-up it can see the current limit, up to {limit}."]
    has_core_loss = design.inductor_q is not None or design.named_inductor
    if not has_core_loss and any(row["core_q"] for row in result["inductors"]):
        remarks.append("The operating points leave out core loss. --inductor-part adds it.")
    return [
        *([] if report.detail.has_own_step else [_SCREEN]),
        *_answer(report),
        *parts_grids(result["components"]),
        Verbose(_inductors(report), cut=Cut.SIDE_TABLES),
        _points(report, places),
        Verbose([_losses(running, places)] if running else []),
        Verbose([_worst(design, result["worst"])] if running else [], cut=Cut.PARTS_TABLE),
        small_print(result, [*remarks, boost_stage(design).caveat]),
    ]


def _points(report: BoostReport, places: int) -> Grid | Verbose:
    """Return the operating points: the ends, the middle, and both sides of a loss of regulation."""
    points = report.result["points"]
    whole = Grid(_HEADERS, "rlrrrrrrr", [_point(point, places) for point in points])
    if report.detail.has_own_step:
        return whole
    shown = {0, len(points) // 2, len(points) - 1}
    for at in range(1, len(points)):
        if points[at]["regulated"] != points[at - 1]["regulated"]:
            shown |= {at - 1, at}
    few = whole._replace(rows=[whole.rows[at] for at in sorted(shown)])
    return Verbose([whole], [Verbose([few], cut=Cut.TABLES)])


def page_blocks(report: BoostReport) -> list[Block]:
    """Return three operating points and the choice of inductors, for the page of `report`."""
    points = report.result["points"]
    headers = ["Supply", "Conduction", "Peak, mA", "Input, mA", "Ripple, mV", "Efficiency, %"]
    rows = [
        [
            show(point["vin_v"], VOLT),
            (point["conduction"] or "none") + ("" if point["regulated"] else ", unregulated"),
            fixed(point["peak_ma"], 0),
            fixed(point["input_ma"], 1),
            fixed(point["ripple_mv"], 0),
            fixed(point["efficiency_pct"], 1),
        ]
        for point in (points[at] for at in sorted({0, len(points) // 2, len(points) - 1}))
    ]
    blocks: list[Block] = [Grid(headers, "llrrrr", rows)]
    middle = show(report.design.vin.middle, VOLT, 3)
    if rows := list(map(_inductor_cells, report.result["inductors"])):
        headers = ["Inductor", "Height, mm", "DCR", f"Efficiency at {middle}, %"]
        blocks.append(Grid(headers, "lrrr", rows))
    return blocks


def _answer(report: BoostReport) -> list[Block]:
    design, result = report.design, report.result
    load = f"{counted(design.leds, 'LED')} at {show_ma(result['led_ma'])}"
    band = f"Worst case {plain(result['min_ma'])} to {show_ma(result['max_ma'])}"
    if design.strings > 1:
        each = f"{counted(design.leds, 'LED')} at {show_ma(result['per_led_ma'])} per LED"
        load = f"{design.strings} strings of {each}, {show_ma(result['led_ma'])} in all"
        band += " in all, which is what ma_min and ma_max apply to"
    efficiencies = [pct for row in result["points"] if (pct := row["efficiency_pct"]) is not None]
    efficiency = "no operating point"
    if efficiencies:
        efficiency = f"typically {span_text(efficiencies, '%')} efficient"
    volts = result["open_led_v"]
    resistors = resistors_text(design, " ").replace(" and ", ", ")
    return [
        Lead(f"{design.part.name}: {resistors} and {show(design.inductor, HENRY)} drive {load}"),
        Line(f"{band}; {efficiency}"),
        *_level(design),
        *([Line(f"With the LEDs open, the output can reach {show(volts, VOLT)}")] if volts else []),
    ]


def _level(design: Design) -> list[Block]:
    if not currents.is_dimmed(design):
        return []
    average = show_ma(currents.average(design) / MILLI, 3)
    return [Line(f"The tables are for the level of {average}, and the ratings for full scale")]


def _inductors(report: BoostReport) -> list[Block]:
    design, listed = report.design, report.result["inductors"]
    rows = list(map(_inductor_cells, listed))
    named = design.named_inductor
    marked = [index for index, row in enumerate(listed) if named and row["name"] == named.name]
    headers = ["Inductor", "Height mm", "DCR", f"Eff. % at {show(design.vin.middle, VOLT, 3)}"]
    return [Grid(headers, "lrrr", rows, marked)] if rows else []


def _inductor_cells(row: InductorRow) -> list[str]:
    efficiency = fixed(row["efficiency_pct"], 1)
    return [row["name"], fixed(row["height_mm"], 1), show(row["dcr_ohm"], OHM), efficiency]


def _point(point: BoostRow, places: int) -> list[str]:
    return [
        fixed(point["vin_v"], places),
        (point["conduction"] or "none") + ("" if point["regulated"] else " !"),
        fixed(_percent(point["duty"]), 1),
        fixed(point["peak_ma"], 0),
        fixed(point["rms_ma"], 0),
        fixed(point["ripple_mv"], 0),
        fixed(point["efficiency_pct"], 1),
        fixed(point["input_ma"], 1),
        fixed(point["junction_c"], 0),
    ]


def _percent(fraction: float | None) -> float | None:
    return None if fraction is None else fraction * 100


def _losses(points: list[BoostRow], places: int) -> Grid:
    ends = [points[0], points[-1]] if len(points) > 1 else points
    columns = {
        "Switch": [end["switch_loss_mw"] for end in ends],
        "Switching": [end["switching_loss_mw"] for end in ends],
        "LED pin": [end["led_pin_loss_mw"] for end in ends],
        "IQ": [end["quiescent_loss_mw"] for end in ends],
        "Winding": [end["inductor_loss_mw"] for end in ends],
        "Core": [end["core_loss_mw"] for end in ends],
        "Diode": [end["diode_loss_mw"] for end in ends],
        "Ballast": [end["ballast_loss_mw"] for end in ends],
        "RSET": [end["sense_loss_mw"] for end in ends],
        "Total": [end["loss_mw"] for end in ends],
    }
    columns = {name: losses for name, losses in columns.items() if any(losses)}
    rows = [
        [
            f"at {fixed(end['vin_v'], places)} V",
            *(fixed(each[index], 1) for each in columns.values()),
        ]
        for index, end in enumerate(ends)
    ]
    return Grid(["Loss mW", *columns], "l" + "r" * len(columns), rows)


def _worst(design: Design, worst: Worst) -> Grid:
    boost = boost_stage(design).boost
    lines = (
        ("Peak current, mA", worst["nominal_peak_ma"], worst["peak_ma"], 0),
        ("Duty, %", _percent(worst["nominal_duty"]), _percent(worst["duty"]), 1),
        ("SW pin, V", worst["nominal_switch_v"], worst["switch_v"], 1),
        ("Junction, °C", worst["nominal_junction_c"], worst["junction_c"], 0),
    )
    limits = (
        boost.current_limit.min * 1e3,
        boost.guaranteed_duty,
        boost_stage(design).highest_switch_voltage(),
        design.part.limits.junction.max,
    )
    rows = [
        [name, fixed(nominal, places), fixed(stacked, places), plain(limit)]
        for (name, nominal, stacked, places), limit in zip(lines, limits, strict=True)
    ]
    return Grid(WORST_HEADERS, "lrrr", rows)
