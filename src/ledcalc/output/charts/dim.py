from ledcalc.design import currents
from ledcalc.design.document import Design
from ledcalc.design.operating import wakes_pumping
from ledcalc.design.report import Report, Row
from ledcalc.model import dimming
from ledcalc.output.chart import Chart, Mark, Panel, Series
from ledcalc.values.units import HERTZ, plain, show

_STEPS = 200


def chart(report: Report) -> Chart:
    design, result = report.design, report.result
    if "levels" in result:
        x_label, panel = _levels(result)
    elif "frequencies" in result:
        x_label, panel = _duty_limits(design)
    elif "pwm" in result:
        x_label, panel = _duty(design, result)
    else:
        x_label, panel = _control(design, result)
    ticks = [(0.0, "off"), (1.0, "on")] if result.get("method") == "logic" else []
    return Chart(f"{design.part.name} dimming", x_label, [panel._replace(height=3)], ticks)


def _y_label(in_ma: bool) -> str:
    return "LED current, mA" if in_ma else "LED current, % of full scale"


def _levels(result: Row) -> tuple[str, Panel]:
    levels, target = result["levels"], result.get("target")
    key = "percent" if levels[0]["led_ma"] is None else "led_ma"
    series = []
    for name in dict.fromkeys(row.get("range") for row in levels):
        rows = [row for row in levels if row.get("range") == name]
        x, y = [row["pulses"] for row in rows], [row[key] for row in rows]
        series.append(Series(f"{name} range", x, y, "dots"))
    marks = [Mark("target", target["pulses"], target[key])] if target else []
    x_label = "Data pulses" if "range" in levels[0] else "Pulses after power-up"
    return x_label, Panel(_y_label(key == "led_ma"), series, marks)


def _duty_limits(design: Design) -> tuple[str, Panel]:
    pwm = design.part.pwm
    assert pwm is not None
    hertz = [step / _STEPS * 1.2 / pwm.fast_off.max for step in range(1, _STEPS + 1)]
    ranges = [dimming.pwm_duty_range(pwm, each) or (float("nan"),) * 2 for each in hertz]
    series = [
        Series(name, hertz, [allowed[end] * 100 for allowed in ranges])
        for name, end in (("greatest", 1), ("least", 0))
    ]
    return "PWM frequency, Hz", Panel("Duty, %", series)


def _duty(design: Design, result: Row) -> tuple[str, Panel]:
    pwm, network = result["pwm"], result.get("network")
    duties = [step / _STEPS for step in range(_STEPS + 1)]
    full = currents.full_scale(design)[0] * 1e3 if design.has_current else 100
    if network:
        light = [network["max_ma"] * (1 - duty) + network["min_ma"] * duty for duty in duties]
    elif figures := design.part.pwm:
        hertz, pumping = pwm["frequency_hz"], wakes_pumping(design)
        light = [full * dimming.pwm_lit_share(figures, hertz, duty, pumping) for duty in duties]
    else:
        light = [full * duty for duty in duties]
    ends = (pwm["min_duty_pct"], pwm["max_duty_pct"])
    marks = [Mark("off-time limit", end) for end in ends if end is not None and 0 < end < 100]
    if pwm["duty_pct"] < 100:
        at = pwm["duty_pct"]
        marks.append(Mark(f"{plain(at)}%", at, light[round(at / 100 * _STEPS)]))
    x_label = "Duty, %" + (
        f", at {show(pwm['frequency_hz'], HERTZ)}" if pwm["frequency_hz"] else ""
    )
    series = Series("average", [duty * 100 for duty in duties], light)
    return x_label, Panel(_y_label(design.has_current), [series], marks)


def _control(design: Design, result: Row) -> tuple[str, Panel]:
    network = result["network"]
    if result["method"] == "logic":
        series = Series("current", [0, 1], [network["min_ma"], network["max_ma"]], "dots")
        return "Switch", Panel(_y_label(True), [series])
    pin, ohms = design.part.need_rset(), (network["rset_ohm"], network["r_adj_ohm"])
    volts = [network["vmax_v"] * step / _STEPS for step in range(_STEPS + 1)]
    light = [dimming.network_current(pin, *ohms, each) * 1e3 for each in volts]
    return "Control voltage, V", Panel(_y_label(True), [Series("current", volts, light)])
