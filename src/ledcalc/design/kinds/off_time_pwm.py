"""PWM on the enable pin of a part that powers down in a long off-time, and is slow to wake."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Case, Dimmer, Request, Start
from ledcalc.design.operation import currents, operating
from ledcalc.design.rules import outcome
from ledcalc.design.rules.outcome import LOAD, Outcome
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding
from ledcalc.model import dimming
from ledcalc.model.evaluator import evaluate
from ledcalc.model.numeric import Num, Truth, anywhere, greatest, least, maximum, minimum, where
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
    options = ("duty",)

    @property
    def off_times(self) -> OffTimePwm:
        assert isinstance(self.part.pwm, OffTimePwm)
        return self.part.pwm

    def duty(self) -> Num:
        return currents.level_fraction(self.design)

    def remarks(self) -> Iterator[str]:
        hertz, awake = self.design.pwm, 1 / self.off_times.fast_off.max
        if currents.is_dimmed(self.design) and (hertz is None or anywhere(hertz < awake)):
            fast = show(awake, HERTZ)
            yield (
                f"The operating points assume PWM at {fast} or more. Slower PWM can be several "
                "times brighter in 1x than in the other modes, as dim shows."
            )

    def wakes_pumping(self, case: Case = "typical") -> bool:
        return bool(self._pumping(case))

    def _pumping(self, case: Case) -> Truth:
        """Whether the pump is in a mode other than 1x.

        The typical and the worst case are at the lowest supply, and the best at the highest.
        """
        design = self.design
        if not design.has_current:
            design = design.replace(ma=design.part.limits.most_per_led / MILLI)
        vin = design.vin.high if case == "best" else design.vin.low
        vf_at = {"typical": 0.5, "worst": 1.0, "best": 0.0}[case]
        ambients = (design.ambient.high,) if case == "typical" else design.ambient
        states = (
            evaluate(design.part, operating.conditions(design, vin, vf_at, each))
            for each in ambients
        )
        modes = [state.point.mode for state in states]
        return (least(modes) if case == "best" else greatest(modes)) > 0

    @cached_property
    def _typically_pumping(self) -> bool:
        return self.wakes_pumping()

    def wave_findings(self, hertz: float, duty: float) -> list[Finding]:
        timing = _timing_outcomes(self.off_times, hertz, duty, self._typically_pumping)
        return outcome.findings(self.part, timing)

    def pwm_outcomes(self, hertz: Num, duty: Num | None = None) -> Iterator[Outcome]:
        """Check PWM at `duty`, from 0 to 1, or else at the duty that gives the design's level."""
        design, figures = self.design, self.off_times
        if duty is None and "level" not in design.given:
            yield from _timing_outcomes(figures, hertz, 1.0, False)
            return
        pumping, slowest, fastest = (self._pumping(at) for at in ("typical", "worst", "best"))
        share = _duty_for(design, figures, hertz, pumping) if duty is None else duty
        lit, dimmest, brightest = (
            dimming.pwm_lit_share(figures, hertz, share, state)
            for state in (pumping, slowest, fastest)
        )
        yield from _timing_outcomes(figures, hertz, share, slowest)
        yield Outcome(
            "pwm-brightness-jump",
            "warning",
            brightest - dimmest > dimmest * design.ma_tol / 100 + 1e-9,
            lambda: (
                f"The LEDs are lit for {plain(brightest * 100, 3)}% of the time in 1x, and for "
                f"{plain(dimmest * 100, 3)}% in the other modes, which take longer to wake. So the "
                f"brightness jumps when the supply crosses the 1x threshold. {_stay_awake(figures)}"
            ),
            figures.wake_pumping.source,
            "vin",
            LOAD,
        )
        if duty is None and not design.level.is_duty:
            level = currents.level_fraction(design)
            yield Outcome(
                "level-range",
                "warning",
                abs(lit - level) > 1e-6,
                lambda: (
                    f"No duty at {show(hertz, HERTZ)} gives {plain(level * 100)}%. The light jumps "
                    "at the off-time that powers the part down, and that time varies. "
                    + _stay_awake(figures)
                ),
                figures.power_down.source,
                "level",
                LOAD,
            )

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        design, figures, hertz, duty = self.design, self.off_times, self.design.pwm, request.duty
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
        given = None if duty is None else share
        findings = outcome.findings(self.part, self.pwm_outcomes(hertz, given))
        defaults = design.defaults("vin", "vf", "leds") if wake else {}
        return {"pwm": row, "defaults": defaults}, findings

    def play(self, trace: "Trace", start: Start, light: tuple[float, float] | None) -> "Timeline":
        from ledcalc.wire.follower import Follower

        return Follower(self.off_times, trace, self.wakes_pumping(), light).run()


def _timing_outcomes(pwm: OffTimePwm, hertz: Num, duty: Num, pumping: Truth) -> Iterator[Outcome]:
    """Check the frequency, the off-time and the on-time.

    `pumping` says that the part wakes into a mode other than 1x.
    """

    def between() -> str:
        slow, fast = show(pwm.slow.max, HERTZ), show(pwm.fast.min, HERTZ)
        return (
            f"PWM at {show(hertz, HERTZ)} lies between {slow} and {fast}, where the datasheet "
            f"gives no off-time limit. Use {slow} or less, or {fast} or more."
        )

    unspecified = dimming.pwm_is_unspecified(pwm, hertz)
    yield Outcome("pwm-frequency", "warning", unspecified, between, pwm.slow.source, "pwm", ())
    switches = (duty > 0) & (duty < 1)  # a steady level is no PWM
    on, off = duty / hertz, (1 - duty) / hertz
    lowest, highest = dimming.pwm_duty_limits(pwm, hertz)

    def off_time() -> str:
        bound = f"over the maximum of {show(pwm.fast_off.max, SECOND)}"
        if duty > highest:
            bound = f"under the minimum of {show(pwm.slow_off.min, SECOND)}"
        return (
            f"The off-time is {show(off, SECOND)}, {bound} at {show(hertz, HERTZ)}. Keep the duty "
            f"from {plain(lowest * 100)}% to {plain(highest * 100)}%, or use "
            f"{show(1 / pwm.fast_off.max, HERTZ)} or more."
        )

    outside = switches & ((duty < lowest - 1e-9) | (duty > highest + 1e-9))
    yield Outcome("pwm-off-time", "warning", outside, off_time, pwm.slow_off.source, "pwm", LOAD)
    needed = maximum(dimming.pwm_wake_time(pwm, off, pumping) * (1 + 1e-9), pwm.settle.typ)
    yield Outcome(
        "pwm-on-time",
        "warning",
        switches & (on <= needed),
        lambda: (
            f"The on-time is {show(on, SECOND)}, and the LEDs take {show(needed, SECOND)} to "
            "light. Raise the duty, or change the frequency."
        ),
        pwm.settle.source,
        "pwm",
        LOAD,
    )


def _stay_awake(figures: OffTimePwm) -> str:
    return f"Use {show(1 / figures.fast_off.max, HERTZ)} or more, where it never powers down."


def _duty_range(figures: OffTimePwm, hertz: float) -> "PwmRow":
    allowed = dimming.pwm_duty_range(figures, hertz)
    return {
        "frequency_hz": float(hertz),
        "min_duty_pct": round(allowed[0] * 100, 9) if allowed else None,
        "max_duty_pct": round(allowed[1] * 100, 9) if allowed else None,
    }


def _duty_for(design: Design, figures: OffTimePwm, hertz: Num, pumping: Truth) -> Num:
    """The duty whose light is nearest the design's level, with the time to wake counted."""
    level = currents.level_fraction(design)
    if design.level.is_duty:
        return level
    wake = dimming.pwm_wake_time(figures, figures.power_down.typ, pumping) * hertz
    last_asleep = maximum(1 - figures.power_down.typ * hertz, 0.0)

    def miss(duty: Num) -> Num:
        return abs(dimming.pwm_lit_share(figures, hertz, duty, pumping) - level)

    best = level
    for duty in (minimum(level + wake, last_asleep), minimum(last_asleep + _DUTY_STEP, 1.0)):
        best = where(miss(duty) < miss(best) - 1e-9, duty, best)
    return best


DIMMER = OffTimeDimmer
