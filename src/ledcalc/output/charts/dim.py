"""The plot of `dim`: the LED current against pulses, duty or control voltage."""

import math

from ledcalc.design.calculators.control_results import DimReport, DimResult, PwmRow
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Network, dimmer_of, network_of
from ledcalc.design.operation import currents
from ledcalc.model import dimming
from ledcalc.output.chart import Band, Chart, Mark, Panel, Series
from ledcalc.parts.records import OffTimePwm
from ledcalc.values.units import HERTZ, MILLI, plain, show

_STEPS = 200


def chart(report: DimReport) -> Chart:
    design, result = report.design, report.result
    network = network_of(design)
    if "levels" in result:
        x_label, panel = _levels(result)
    elif "pwm" in result:
        x_label, panel = _duty(design, result["pwm"], network)
    elif network:
        x_label, panel = _control(design, network)
    else:
        off_times = dimmer_of(design).off_times
        assert off_times is not None
        x_label, panel = _duty_limits(off_times)
    ticks = [(0.0, "off"), (1.0, "on")] if design.method == "logic" else []
    return Chart(f"{design.part.name} dimming", x_label, [panel._replace(height=3)], ticks)


def _y_label(in_ma: bool) -> str:
    return "LED current, mA" if in_ma else "LED current, % of full scale"


def _y_value(percent: float, ma: float | None) -> float:
    return percent if ma is None else ma


def _levels(result: DimResult) -> tuple[str, Panel]:
    levels, series, marks = result["levels"], [], []
    for name in dict.fromkeys(row.get("range") for row in levels):
        rows = [row for row in levels if row.get("range") == name]
        x = [row["pulses"] for row in rows]
        y = [_y_value(row["percent"], row["led_ma"]) for row in rows]
        series.append(Series(f"{name} range" if name else "current", x, y, "dots"))
    if target := result.get("target"):
        marks.append(
            Mark("target", target["pulses"], _y_value(target["percent"], target["led_ma"]))
        )
    x_label = "Data pulses" if "range" in levels[0] else "Pulses after power-up"
    return x_label, Panel(_y_label(levels[0]["led_ma"] is not None), series, marks)


def _duty_limits(pwm: OffTimePwm) -> tuple[str, Panel]:
    steps = (step / _STEPS * 1.2 / pwm.fast_off.max for step in range(1, _STEPS + 1))
    hertz = sorted({*steps, pwm.slow.max, pwm.fast.min})
    ranges = [dimming.pwm_duty_range(pwm, each) or (math.nan, math.nan) for each in hertz]
    low, high = ([allowed[end] * 100 for allowed in ranges] for end in (0, 1))
    series = [Series("highest", hertz, high), Series("lowest", hertz, low)]
    marks = [Mark("no guidance", (pwm.slow.max + pwm.fast.min) / 2)]
    bands = [Band("allowed", hertz, low, high)]
    return "PWM frequency, Hz", Panel("Duty, %", series, marks, bands=bands)


def _duty_curves(
    design: Design, hertz: float | None, network: Network | None, full: float
) -> dict[str, list[float]]:
    """The light at each step of duty, by the name of its curve."""
    duties = [step / _STEPS for step in range(_STEPS + 1)]
    dimmer = dimmer_of(design)
    if (figures := dimmer.off_times) and hertz:
        states = dict.fromkeys(dimmer.wakes_pumping(at) for at in ("typical", "worst", "best"))
        return {
            "in the other modes" if pumping else "in 1x": [
                full * dimming.pwm_lit_share(figures, hertz, duty, pumping) for duty in duties
            ]
            for pumping in states
        }
    at_zero, at_full = (full, network.dimmest / MILLI) if network else (0.0, full)
    return {"average": [at_zero + (at_full - at_zero) * duty for duty in duties]}


def _duty(design: Design, pwm: PwmRow, network: Network | None) -> tuple[str, Panel]:
    percents, hertz = [100 * step / _STEPS for step in range(_STEPS + 1)], pwm["frequency_hz"]
    full = currents.full_scale(design)[0] / MILLI if design.has_current else 100
    curves = _duty_curves(design, hertz, network, full)
    ends = (pwm["min_duty_pct"], pwm["max_duty_pct"])
    marks = [Mark("off-time limit", end) for end in ends if end is not None and 0 < end < 100]
    bands = []
    if marks and ends[0] is not None and ends[1] is not None:
        bands.append(Band("allowed duty", [ends[0], ends[1]], [0, 0], [full, full]))
    if (at := pwm["duty_pct"]) < 100:
        typical = next(iter(curves.values()))
        marks.append(Mark(f"{plain(at)}%", at, typical[round(at / 100 * _STEPS)]))
    series = [Series(name, percents, light) for name, light in curves.items()]
    x_label = "Duty, %" + (f", at {show(hertz, HERTZ)}" if hertz else "")
    return x_label, Panel(_y_label(design.has_current), series, marks, bands=bands)


def _control(design: Design, network: Network) -> tuple[str, Panel]:
    if network.method == "logic":
        steps = [network.dimmest / MILLI, network.brightest / MILLI]
        return "Switch", Panel(_y_label(True), [Series("current", [0, 1], steps, "dots")])
    volts = [network.dimmest_volts * step / _STEPS for step in range(_STEPS + 1)]
    light = Series("nominal", volts, [network.current(each) / MILLI for each in volts])
    spreads = [currents.network_band(design, network, each) for each in volts]
    low, high = ([spread[end] / MILLI for spread in spreads] for end in (0, 1))
    bands = [Band("worst case", volts, low, high)]
    return "Control voltage, V", Panel(_y_label(True), [light], bands=bands)
