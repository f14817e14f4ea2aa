from ledcalc.design.report import Report, Row
from ledcalc.model.dimming import CODES
from ledcalc.output.blocks import Block, Grid, Lead, Line, Remark, counted, defaults_remark, fixed
from ledcalc.parts.records import Part
from ledcalc.values.units import HERTZ, OHM, SECOND, VOLT, plain, show, show_ma


def view(report: Report) -> list[Block]:
    part, result = report.design.part, report.result
    draw = _pulses if part.pulses else _registers if part.registers else _pwm
    if part.networks:
        draw = _network
    return [*draw(part, result), *defaults_remark(result.get("defaults"))]


def _level(row: Row) -> str:
    percent = f"{plain(row['percent'])}%"
    return percent if row["led_ma"] is None else f"{show_ma(row['led_ma'])} ({percent})"


def _pulses(part: Part, result: Row) -> list[Block]:
    levels, target = result["levels"], result.get("target")
    lead: list[Block] = [Lead(f"{part.name}: {len(levels)} levels, from {_level(levels[0])}")]
    if target:
        start = "power-up" if not target["from_pulses"] else f"level {target['from_pulses']}"
        wraps = ", wrapping through full scale" if target["pulses"] < target["from_pulses"] else ""
        lead = [
            Lead(
                f"{part.name}: send {counted(target['send_pulses'], 'pulse')} for {_level(target)}"
            ),
            Line(f"From {start} to level {target['pulses']}{wraps}"),
        ]
    headers = ["Pulses", "%", "mA"][: 2 if levels[0]["led_ma"] is None else 3]
    cells = [
        [
            ("▸ " if target and row["pulses"] == target["pulses"] else "") + str(row["pulses"]),
            fixed(row["percent"], 1 if len(levels) > CODES else 3),
            fixed(row["led_ma"], 3),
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


def _registers(part: Part, result: Row) -> list[Block]:
    low, high = result["levels"][:CODES], result["levels"][CODES:]
    lead = f"{part.name}: {CODES} steps in each of two ranges, which all banks share"
    if target := result.get("target"):
        lead = (
            f"{part.name}: {counted(target['pulses'], 'data pulse')} in the {target['range']} "
            f"range for {_level(target)}"
        )
    rows = [
        [f"{a['value']:04b}", str(a["pulses"]), fixed(a["led_ma"], 2), plain(b["led_ma"])]
        for a, b in zip(low, high, strict=True)
    ]
    marked = [target["value"]] if target else []
    return [
        Lead(lead),
        Grid(["Value", "Data pulses", "Low range mA", "High range mA"], "rrrr", rows, marked),
        Remark("`ledcalc program` gives the whole sequence of writes."),
    ]


def _duties(row: Row) -> str:
    if row["min_duty_pct"] is None:
        return "no guidance"
    return f"{plain(row['min_duty_pct'])} to {plain(row['max_duty_pct'])}%"


def _pwm(part: Part, result: Row) -> list[Block]:
    if "frequencies" in result:
        rows = [[show(row["frequency_hz"], HERTZ), _duties(row)] for row in result["frequencies"]]
        return [
            Lead(f"{part.name}: PWM on {part.enable.pin}; these duties keep the off-time limits"),
            Grid(["Frequency", "Duty"], "rr", rows),
            Remark("Add --pwm, with --duty or --to, for the average current."),
        ]
    pwm = result["pwm"]
    average = _level({"percent": pwm["average_pct"], "led_ma": pwm["average_ma"]})
    rows = [["Duty range", _duties(pwm)], ["Off-time", show(pwm["off_us"] * 1e-6, SECOND)]]
    if pwm["wake_us"]:
        rows.append(["Dark after each power-down", show(pwm["wake_us"] * 1e-6, SECOND)])
    return [
        Lead(
            f"{part.name}: {plain(pwm['duty_pct'])}% duty at {show(pwm['frequency_hz'], HERTZ)} "
            f"averages {average}"
        ),
        Grid(["", ""], "lr", rows),
    ]


def _network(part: Part, result: Row) -> list[Block]:
    method, network, pwm = result["method"], result.get("network"), result.get("pwm")
    lines: list[Block] = []
    if pwm:
        average = pwm["average_ma"]
        light = f"{plain(pwm['duty_pct'])}%" if average is None else show_ma(average)
        pin = "RSET" if network else part.enable.pin
        lines.append(Line(f"{plain(pwm['duty_pct'])}% duty on {pin} averages {light}"))
    if pwm and part.networks:
        window = part.networks.frequency
        lines.append(
            Line(
                f"More duty is {'dimmer' if network else 'brighter'}; use "
                f"{show(window.min, HERTZ)} to {show(window.max, HERTZ)}"
            )
        )
    if target := result.get("target"):
        lines.append(Line(f"{show(target['control_v'], VOLT)} gives {show_ma(target['led_ma'])}"))
    if not network:
        return [
            Lead(f"{part.name}: {lines[0][0]}"),
            *lines[1:],
            Remark("This needs no parts. The other methods are --method rset-pwm, dc and logic."),
        ]
    names = [key.removesuffix("_ideal_ohm") for key in network if key.endswith("_ideal_ohm")]
    rows = [
        [
            name.replace("_", "").upper(),
            *(show(network[f"{name}{end}_ohm"], OHM) for end in ("", "_ideal")),
        ]
        for name in names
    ]
    states = ("switch on", "switch off")
    if method != "logic":
        rows.insert(0, ["RSET", show(network["rset_ohm"], OHM, 6), ""])
        states = ("at 0 V", f"at {show(network['vmax_v'], VOLT)}")
    fit = " and ".join(f"{name} {value}" for name, value, _ in rows)
    return [
        Lead(f"{part.name}: fit {fit}"),
        Line(f"{show_ma(network['max_ma'])} {states[0]}, {show_ma(network['min_ma'])} {states[1]}"),
        *lines,
        Grid(["Resistor", "Standard", "Ideal"], "lrr", rows),
        Remark(
            "The design does not hold this network. Size the power stage for it with "
            f"`ledcalc boost --ma {plain(network['max_ma'])}`."
        ),
    ]
