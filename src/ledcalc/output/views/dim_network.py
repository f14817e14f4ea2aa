"""The table of `dim` for plain PWM, and for a resistor network."""

from ledcalc.design.calculators.control_results import DimReport, NetworkRow, PwmRow
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of, network_of, resistors_text, window_text
from ledcalc.errors import listed
from ledcalc.output.blocks import Block, Grid, Lead, Line, Remark, span_text
from ledcalc.parts.figures import Figure
from ledcalc.values.units import VOLT, plain, show, show_ma


def view(report: DimReport, frequency: Figure) -> list[Block]:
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
