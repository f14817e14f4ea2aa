"""Dimming a charge pump by PWM on its enable pin."""

from ledcalc.design import currents
from ledcalc.design.calculators.dim_result import DimResult, PwmRow
from ledcalc.design.document import Design
from ledcalc.design.kinds import MILLI
from ledcalc.design.operating import wakes_pumping
from ledcalc.design.rules import pwm as pwm_rules
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model import dimming
from ledcalc.parts.records import Pwm
from ledcalc.values.units import HERTZ, plain, show

_COMMON_HERTZ = (100, 200, 500, 600, 1e3, 2e3, 2.5e3, 10e3, 30e3)
_DUTY_STEP = 1e-3


def by_pwm(
    design: Design, figures: Pwm, hertz: float | None, duty: float | None
) -> tuple[DimResult, list[Finding]]:
    if hertz is None:
        if duty is not None or "level" in design.given:
            raise InputError("the current at a duty depends on the frequency; add --pwm, as 10kHz")
        return {"frequencies": [_duty_range(figures, each) for each in _COMMON_HERTZ]}, []
    pumping, slowest, fastest = (wakes_pumping(design, at) for at in ("typical", "worst", "best"))
    share = _duty_for(design, figures, hertz, pumping) if duty is None else duty / 100
    lit, dimmest, brightest = (
        dimming.pwm_lit_share(figures, hertz, share, state) for state in (pumping, slowest, fastest)
    )
    off_time = (1 - share) / hertz
    wake = dimming.pwm_wake_time(figures, off_time, pumping)
    full = currents.full_scale(design)[0] / MILLI if design.has_current else None
    row: PwmRow = {
        **_duty_range(figures, hertz),
        "duty_pct": share * 100,
        "off_us": off_time * 1e6,
        "wake_us": wake * 1e6,
        "average_pct": lit * 100,
        "average_ma": full and full * lit,
        "min_average_pct": dimmest * 100,
        "max_average_pct": brightest * 100,
        "min_average_ma": full and full * dimmest,
        "max_average_ma": full and full * brightest,
    }
    findings = pwm_rules.frequency_findings(design.part, hertz)
    findings += pwm_rules.duty_findings(figures, hertz, share, slowest)
    if brightest - dimmest > dimmest * design.ma_tol / 100 + 1e-9:
        message = (
            f"The LEDs are lit for {plain(brightest * 100, 3)}% of the time in 1x, and for "
            f"{plain(dimmest * 100, 3)}% in the other modes, which take longer to wake. So the "
            f"brightness jumps when the supply crosses the 1x threshold. {_stay_awake(figures)}"
        )
        source = figures.wake_pumping.source
        findings.append(Finding("pwm-brightness-jump", "warning", message, source, "vin"))
    if duty is None and abs(lit - (level := currents.level_fraction(design))) > 1e-6:
        message = (
            f"No duty at {show(hertz, HERTZ)} gives {plain(level * 100)}%. The light jumps at the "
            f"off-time that powers the part down, and that time varies. {_stay_awake(figures)}"
        )
        source = figures.power_down.source
        findings.append(Finding("level-range", "warning", message, source, "level"))
    defaults = design.defaults("vin", "vf", "leds") if wake else {}
    return {"pwm": row, "defaults": defaults}, findings


def _stay_awake(figures: Pwm) -> str:
    return f"Use {show(1 / figures.fast_off.max, HERTZ)} or more, where it never powers down."


def _duty_range(figures: Pwm, hertz: float) -> PwmRow:
    allowed = dimming.pwm_duty_range(figures, hertz)
    return {
        "frequency_hz": float(hertz),
        "min_duty_pct": round(allowed[0] * 100, 9) if allowed else None,
        "max_duty_pct": round(allowed[1] * 100, 9) if allowed else None,
    }


def _duty_for(design: Design, figures: Pwm, hertz: float, pumping: bool) -> float:
    """The duty whose light is nearest the design's level, with the time to wake counted."""
    level: float = currents.level_fraction(design)
    wake: float = dimming.pwm_wake_time(figures, figures.power_down.typ, pumping) * hertz
    last_asleep = max(1 - figures.power_down.typ * hertz, 0.0)
    return min(
        (level, min(level + wake, last_asleep), min(last_asleep + _DUTY_STEP, 1.0)),
        key=lambda duty: round(
            abs(dimming.pwm_lit_share(figures, hertz, duty, pumping) - level), 9
        ),
    )
