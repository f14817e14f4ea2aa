"""The table of `dim`: pulse levels, register steps, PWM limits or a resistor network."""

from ledcalc.design.calculators.control_results import DimReport, DimResult, NetworkRow, PwmRow
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of, network_of, resistors_text, window_text
from ledcalc.errors import listed
from ledcalc.model.dimming import CODES
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    counted,
    defaults_remark,
    fixed,
    span_text,
)
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import Part
from ledcalc.values.units import HERTZ, SECOND, VOLT, plain, show, show_ma


def view(report: DimReport) -> list[Block]:
    part, result = report.design.part, report.result
    if window := dimmer_of(report.design).window:
        blocks = _plain_pwm_or_network(report, window)
    elif "levels" in result:
        blocks = (_registers if "range" in result["levels"][0] else _pulses)(part, result)
    else:
        blocks = _pwm(part, result)
    return [*blocks, *map(Remark, result["remarks"]), *defaults_remark(result.get("defaults"))]


def _level(percent: float, ma: float | None) -> str:
    return f"{plain(percent)}%" if ma is None else f"{show_ma(ma)} ({plain(percent)}%)"


def _pulses(part: Part, result: DimResult) -> list[Block]:
    levels, target = result["levels"], result.get("target")
    top = _level(levels[0]["percent"], levels[0]["led_ma"])
    lead: list[Block] = [Lead(f"{part.name}: {len(levels)} levels, from {top}")]
    if target:
        start = "power-up" if not target["from_pulses"] else f"level {target['from_pulses']}"
        wraps = ", wrapping through full scale" if target["pulses"] < target["from_pulses"] else ""
        light = _level(target["percent"], target["led_ma"])
        lead = [
            Lead(f"{part.name}: send {counted(target['send_pulses'], 'pulse')} for {light}"),
            Line(f"From {start} to level {target['pulses']}{wraps}"),
        ]
    headers = ["Pulses", "%", "mA"][: 2 if levels[0]["led_ma"] is None else 3]
    cells = [
        [
            ("▸ " if target and row["pulses"] == target["pulses"] else "") + str(row["pulses"]),
            fixed(row["percent"], 1),
            fixed(row["led_ma"], 2),
        ][: len(headers)]
        for row in levels
    ]
    if len(cells) == 2 * CODES:  # side by side, to fit on a screen
        cells = [[*left, "", *right] for left, right in zip(cells, cells[CODES:], strict=False)]
        headers = [*headers, "", *headers]
    return [
        *lead,
        Grid(headers, "r" * len(headers), cells),
        Remark(f"The enabling edge is not a pulse. Pulse {len(levels)} wraps to full scale."),
    ]


def _registers(part: Part, result: DimResult) -> list[Block]:
    lows, highs = result["levels"][:CODES], result["levels"][CODES:]
    lead = f"{part.name}: {CODES} steps in each of two ranges, which all banks share"
    if target := result.get("target"):
        lead = (
            f"{part.name}: {counted(target['pulses'], 'data pulse')} in the {target['range']} "
            f"range for {_level(target['percent'], target['led_ma'])}"
        )
    rows = [
        [
            f"{low['value']:04b}",
            str(low["pulses"]),
            fixed(low["led_ma"], 2),
            plain(high["led_ma"] or 0),
        ]
        for low, high in zip(lows, highs, strict=True)
    ]
    marked = [target["value"]] if target else []
    return [
        Lead(lead),
        Grid(["Value", "Data pulses", "Low range mA", "High range mA"], "rrrr", rows, marked),
        Remark("The program command gives the whole sequence of writes."),
    ]


def _duties(row: PwmRow) -> str:
    if row["min_duty_pct"] is None or row["max_duty_pct"] is None:
        return "no guidance"
    return f"{plain(row['min_duty_pct'])} to {plain(row['max_duty_pct'])}%"


def _hertz(row: PwmRow) -> str:
    return show(row["frequency_hz"] or 0, HERTZ)


def _pwm(part: Part, result: DimResult) -> list[Block]:
    if "frequencies" in result:
        rows = [[_hertz(row), _duties(row)] for row in result["frequencies"]]
        return [
            Lead(f"{part.name}: PWM on {part.enable.pin}; these duties meet the off-time limits"),
            Grid(["Frequency", "Duty"], "rr", rows),
            Remark("Add --pwm, with --duty or --to, for the average current."),
        ]
    pwm = result["pwm"]
    average = span_text([pwm["min_average_pct"], pwm["max_average_pct"]], "%", 4)
    if pwm["min_average_ma"] is not None and pwm["max_average_ma"] is not None:
        average = (
            f"{span_text([pwm['min_average_ma'], pwm['max_average_ma']], ' mA', 4)} ({average})"
        )
    rows = [
        ["Off-time allows", _duties(pwm)],
        ["Off-time", show(pwm["off_us"] * 1e-6, SECOND)],
    ]
    if pwm["min_average_pct"] < pwm["max_average_pct"]:
        rows.append(["In 1x", _level(pwm["max_average_pct"], pwm["max_average_ma"])])
        rows.append(["In the other modes", _level(pwm["min_average_pct"], pwm["min_average_ma"])])
    elif pwm["wake_us"]:
        rows.append(["Dark after each power-down", show(pwm["wake_us"] * 1e-6, SECOND)])
    return [
        Lead(f"{part.name}: {plain(pwm['duty_pct'])}% duty at {_hertz(pwm)} averages {average}"),
        Grid(["", ""], "lr", rows),
    ]


def _plain_pwm_or_network(report: DimReport, frequency: Figure) -> list[Block]:
    design, result, part = report.design, report.result, report.design.part
    window = f"use {window_text(frequency)}"
    if "network" not in result:
        lead = _average(result["pwm"], part.enable.pin)
        if any(finding.rule == "pwm-off-time" for finding in report.findings):
            lead = f"this PWM on {part.enable.pin} is too slow to set a current"
        return [
            Lead(f"{part.name}: {lead}"),
            Line(f"More duty is brighter; {window}"),
            *_pwm_remarks(design),
        ]
    network, ends = result["network"], ("Switch on", "Switch off")
    if "vmax_v" in network:
        ends = ("At 0 V", f"At {show(network['vmax_v'], VOLT)}")
    bright, dark = show_ma(network["max_ma"]), show_ma(network["min_ma"], 3)
    blocks: list[Block] = [
        Lead(f"{part.name}: fit {resistors_text(design, ' ')}"),
        Line(f"{ends[0]}, {bright}. {ends[1]}, {dark}."),
    ]
    rows = [
        [ends[0], bright, _band(network["full_min_ma"], network["full_max_ma"])],
        [ends[1], dark, _band(network["low_min_ma"], network["low_max_ma"])],
    ]
    if pwm := result.get("pwm"):
        blocks += [Line(_average(pwm, "RSET")), Line(f"More duty is dimmer; {window}")]
    if target := result.get("target"):
        light = show_ma(target["led_ma"] or 0, 3)
        rows.insert(1, ["At the level", light, _band(target["min_ma"], target["max_ma"])])
        if "control_v" in target:
            blocks.append(Line(f"{show(target['control_v'], VOLT, 3)} gives {light}"))
    return [*blocks, Grid(["", "Nominal", "Worst case"], "lrr", rows), *_dim_end(design, network)]


def _pwm_remarks(design: Design) -> list[Block]:
    dimmer, text = dimmer_of(design), "This needs no parts."
    if others := design.circuit.methods[1:]:
        verb = "methods are" if len(others) > 1 else "method is"
        text += f" The other {verb} --method {listed(others, 'and')}."
    scope = dimmer.out_of_scope and f"T{dimmer.out_of_scope[1:]}."
    return [Remark(each) for each in (dimmer.law, text, scope) if each]


def _average(pwm: PwmRow, pin: str) -> str:
    duty, average = f"{plain(pwm['duty_pct'])}%", pwm["average_ma"]
    return f"{duty} duty on {pin} averages {duty if average is None else show_ma(average)}"


def _band(low: float, high: float) -> str:
    return span_text([round(low, 2), round(high, 2)], " mA", 4)


def _dim_end(design: Design, network: NetworkRow) -> list[Block]:
    model = network_of(design)
    if model is None or "vmax_v" not in network or not network["low_max_ma"]:
        return []
    outside = _band(network["low_network_min_ma"], network["low_network_max_ma"])
    effect = "spread it from" if network["low_network_max_ma"] else "leave it at"
    return [
        Remark(
            "The dim end is the difference of two large currents. The resistors and the control "
            f"voltage alone {effect} {outside}. {model.caveat}"
        )
    ]
