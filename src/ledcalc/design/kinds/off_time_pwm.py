"""PWM on the enable pin of a part that powers down in a long off-time, and is slow to wake."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Case, Dimmer, Request, Start
from ledcalc.design.operation import currents, operating
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model import dimming
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num
from ledcalc.parts.records import OffTimePwm
from ledcalc.values.units import HERTZ, MILLI, SECOND, plain, show

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, PwmRow
    from ledcalc.wire.timeline import Timeline
    from ledcalc.wire.trace import Trace

_COMMON_HERTZ = (100, 200, 500, 600, 1e3, 2e3, 2.5e3, 10e3, 30e3)
_DUTY_STEP = 1e-3


class OffTimeDimmer(Dimmer):
    signal = "On/off, PWM"
    summary = "PWM"
    options = ("pwm", "duty")

    @property
    def off_times(self) -> OffTimePwm:
        assert isinstance(self.part.pwm, OffTimePwm)
        return self.part.pwm

    def duty(self) -> Num:
        return currents.level_fraction(self.design)

    def remarks(self) -> Iterator[str]:
        if currents.is_dimmed(self.design):
            fast = show(1 / self.off_times.fast_off.max, HERTZ)
            yield (
                f"The operating points assume PWM at {fast} or more. Slower PWM can be several "
                "times brighter in 1x than in the other modes, as dim shows."
            )

    def wakes_pumping(self, case: Case = "typical") -> bool:
        """The typical and the worst case are at the lowest supply, and the best at the highest."""
        design = self.design
        if not design.has_current:
            design = design.replace(ma=design.part.limits.most_per_led / MILLI)
        vin = design.vin.high if case == "best" else design.vin.low
        vf_at = {"typical": 0.5, "worst": 1.0, "best": 0.0}[case]
        ambients = (design.ambient.high,) if case == "typical" else design.ambient.ends
        states = (
            evaluate(design.part, operating.conditions(design, vin, vf_at, each))
            for each in ambients
        )
        modes = [state.point.mode for state in states]
        return bool(min(modes) if case == "best" else max(modes))

    @cached_property
    def _typically_pumping(self) -> bool:
        return self.wakes_pumping()

    def wave_findings(self, hertz: float, duty: float) -> list[Finding]:
        figures, pumping = self.off_times, self._typically_pumping
        return _frequency_findings(figures, hertz) + _duty_findings(figures, hertz, duty, pumping)

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        design, figures, hertz, duty = self.design, self.off_times, request.hertz, request.duty
        if hertz is None:
            if duty is not None or "level" in design.given:
                raise InputError(
                    "the current at a duty depends on the frequency; add --pwm, as 10kHz"
                )
            return {"frequencies": [_duty_range(figures, each) for each in _COMMON_HERTZ]}, []
        pumping, slowest, fastest = (self.wakes_pumping(at) for at in ("typical", "worst", "best"))
        share = _duty_for(design, figures, hertz, pumping) if duty is None else duty / 100
        lit, dimmest, brightest = (
            dimming.pwm_lit_share(figures, hertz, share, state)
            for state in (pumping, slowest, fastest)
        )
        off_time = (1 - share) / hertz
        wake = dimming.pwm_wake_time(figures, off_time, pumping)
        full = currents.full_scale_ma(design)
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
        findings = _frequency_findings(figures, hertz) + _duty_findings(
            figures, hertz, share, slowest
        )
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
                f"No duty at {show(hertz, HERTZ)} gives {plain(level * 100)}%. The light jumps "
                "at the off-time that powers the part down, and that time varies. "
                + _stay_awake(figures)
            )
            source = figures.power_down.source
            findings.append(Finding("level-range", "warning", message, source, "level"))
        defaults = design.defaults("vin", "vf", "leds") if wake else {}
        return {"pwm": row, "defaults": defaults}, findings

    def play(self, trace: "Trace", start: Start, light: tuple[float, float] | None) -> "Timeline":
        from ledcalc.wire.follower import Follower

        return Follower(self.off_times, trace, self.wakes_pumping(), light).run()


def _frequency_findings(pwm: OffTimePwm, hertz: float) -> list[Finding]:
    if dimming.pwm_duty_range(pwm, hertz) is not None:
        return []
    slow, fast = show(pwm.slow.max, HERTZ), show(pwm.fast.min, HERTZ)
    message = (
        f"PWM at {show(hertz, HERTZ)} lies between {slow} and {fast}, where the datasheet gives no "
        f"off-time limit. Use {slow} or less, or {fast} or more."
    )
    return [Finding("pwm-frequency", "warning", message, pwm.slow.source)]


def _duty_findings(pwm: OffTimePwm, hertz: float, duty: float, pumping: bool) -> list[Finding]:
    """`pumping` says that the part wakes into a mode other than 1x."""
    if not 0 < duty < 1:  # a steady level is no PWM
        return []
    on, off, found = duty / hertz, (1 - duty) / hertz, []
    allowed = dimming.pwm_duty_range(pwm, hertz)
    if allowed and not allowed[0] - 1e-9 <= duty <= allowed[1] + 1e-9:
        short = duty > allowed[1]
        bound = f"under the minimum of {show(pwm.slow_off.min, SECOND)}"
        if not short:
            bound = f"over the maximum of {show(pwm.fast_off.max, SECOND)}"
        message = (
            f"The off-time is {show(off, SECOND)}, {bound} at {show(hertz, HERTZ)}. Keep the duty "
            f"from {plain(allowed[0] * 100)}% to {plain(allowed[1] * 100)}%, or use "
            f"{show(1 / pwm.fast_off.max, HERTZ)} or more."
        )
        found.append(Finding("pwm-off-time", "warning", message, pwm.slow_off.source))
    needed = max(dimming.pwm_wake_time(pwm, off, pumping) * (1 + 1e-9), pwm.settle.typ)
    if on <= needed:
        message = (
            f"The on-time is {show(on, SECOND)}, and the LEDs take {show(needed, SECOND)} to "
            "light. Raise the duty, or change the frequency."
        )
        found.append(Finding("pwm-on-time", "warning", message, pwm.settle.source))
    return found


def _stay_awake(figures: OffTimePwm) -> str:
    return f"Use {show(1 / figures.fast_off.max, HERTZ)} or more, where it never powers down."


def _duty_range(figures: OffTimePwm, hertz: float) -> "PwmRow":
    allowed = dimming.pwm_duty_range(figures, hertz)
    return {
        "frequency_hz": float(hertz),
        "min_duty_pct": round(allowed[0] * 100, 9) if allowed else None,
        "max_duty_pct": round(allowed[1] * 100, 9) if allowed else None,
    }


def _duty_for(design: Design, figures: OffTimePwm, hertz: float, pumping: bool) -> float:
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


DIMMER = OffTimeDimmer
