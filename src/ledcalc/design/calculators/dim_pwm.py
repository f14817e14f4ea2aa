"""Dimming a charge pump by PWM on its enable pin."""

from ledcalc.design import currents
from ledcalc.design.currents import MILLI
from ledcalc.design.document import Design
from ledcalc.design.operating import wakes_pumping
from ledcalc.design.report import Row
from ledcalc.design.rules import pwm as pwm_rules
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model import dimming
from ledcalc.parts.records import Pwm
from ledcalc.values.units import HERTZ, plain, show

_COMMON_HERTZ = (100, 200, 500, 600, 1e3, 2e3, 2.5e3, 10e3, 30e3)
_DUTY_STEP = 1e-3


def by_pwm(
    design: Design, figures: Pwm, pwm: float | None = None, duty: float | None = None
) -> tuple[Row, list[Finding]]:
    if pwm is None:
        if duty is not None or "level" in design.given:
            raise InputError("the current at a duty depends on the frequency; add --pwm, as 10kHz")
        return {"frequencies": [_duty_range(figures, hertz) for hertz in _COMMON_HERTZ]}, []
    pumping = wakes_pumping(design)
    share = _duty_for(design, figures, pwm, pumping) if duty is None else duty / 100
    lit = dimming.pwm_lit_share(figures, pwm, share, pumping)
    off_time = (1 - share) / pwm
    wake = dimming.pwm_wake_time(figures, off_time, pumping)
    row = _duty_range(figures, pwm) | {
        "duty_pct": share * 100,
        "off_us": off_time * 1e6,
        "wake_us": wake * 1e6,
        "average_pct": lit * 100,
        "average_ma": currents.full_scale(design)[0] * lit / MILLI if design.has_current else None,
    }
    findings = pwm_rules.frequency_findings(design.part, pwm)
    slowest = wakes_pumping(design, vf_at=1.0)
    findings += pwm_rules.duty_findings(figures, pwm, share, slowest)
    if (least := dimming.pwm_lit_share(figures, pwm, share, slowest)) < lit:
        message = (
            f"At the top of vf the part wakes into a pump mode, and lights for only "
            f"{plain(least * 100)}% of the time. {_stay_awake(figures)}"
        )
        findings.append(Finding("pwm-on-time", "note", message, figures.wake_pumping.source, "vf"))
    if duty is None and abs(lit - (level := currents.level_fraction(design))) > 1e-6:
        message = (
            f"No duty at {show(pwm, HERTZ)} gives {plain(level * 100)}%: the light jumps where the "
            f"off-time powers the part down, and parts differ in where. {_stay_awake(figures)}"
        )
        findings.append(
            Finding("level-range", "warning", message, figures.power_down.source, "level")
        )
    defaults = design.defaults("vin", "vf", "leds") if wake else {}
    return {"pwm": row, "defaults": defaults}, findings


def _stay_awake(figures: Pwm) -> str:
    return f"From {show(1 / figures.fast_off.max, HERTZ)} up, it never powers down."


def _duty_range(figures: Pwm, hertz: float) -> Row:
    allowed = dimming.pwm_duty_range(figures, hertz)
    return {
        "frequency_hz": float(hertz),
        "min_duty_pct": allowed and round(allowed[0] * 100, 9),
        "max_duty_pct": allowed and round(allowed[1] * 100, 9),
    }


def _duty_for(design: Design, figures: Pwm, hertz: float, pumping: bool) -> float:
    """The duty whose light is nearest the design's level, making up for the time to wake."""
    level: float = currents.level_fraction(design)
    wake: float = dimming.pwm_wake_time(figures, figures.power_down.typ, pumping) * hertz
    last_asleep = max(1 - figures.power_down.typ * hertz, 0.0)
    return min(
        (level, min(level + wake, last_asleep), min(last_asleep + _DUTY_STEP, 1.0)),
        key=lambda duty: round(
            abs(dimming.pwm_lit_share(figures, hertz, duty, pumping) - level), 9
        ),
    )
