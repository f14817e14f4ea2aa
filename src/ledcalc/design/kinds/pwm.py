"""Dimming by PWM on the enable pin, within a range of frequency."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ledcalc.design.kinds.dimmer import Dimmer, Request, Start
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import Num
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import PlainPwm
from ledcalc.values.units import HERTZ, SECOND, show

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, PwmRow
    from ledcalc.wire.timeline import Timeline
    from ledcalc.wire.trace import Trace


class PwmDimmer(Dimmer):
    @property
    def signal(self) -> str:
        return "On/off, PWM"

    @property
    def summary(self) -> str:
        return "PWM"

    @property
    def options(self) -> Sequence[str]:
        return "pwm", "duty"

    @property
    def window(self) -> Figure:
        assert isinstance(self.part.pwm, PlainPwm)
        return self.part.pwm.frequency

    def duty(self) -> Num | None:
        return currents.level_fraction(self.design)

    def wave_findings(self, hertz: float, duty: float) -> list[Finding]:
        window = self.window
        if window.min <= hertz <= window.max:
            return []
        message = (
            f"PWM at {show(hertz, HERTZ)} is outside the recommended {show(window.min, HERTZ)} to "
            f"{show(window.max, HERTZ)}. Move it into that range."
        )
        return [Finding("pwm-frequency", "warning", message, window.source)]

    def on_time_findings(self, hertz: float | None, lit: float) -> list[Finding]:
        """A converter cannot regulate in less than one of its own cycles."""
        frequency = stage_of(self.design).loop_frequency
        if frequency is None or hertz is None:
            return []
        if not 0 < lit < min(hertz / frequency.min, 1) * (1 - 1e-9):
            return []
        message = (
            f"The on-time is {show(lit / hertz, SECOND)}, and one switching cycle takes up to "
            f"{show(1 / frequency.min, SECOND)}, so the average will not follow the duty. Lower "
            "the frequency, or dim less."
        )
        return [Finding("pwm-on-time", "warning", message, frequency.source)]

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        hertz, full = request.hertz, currents.full_scale_ma(self.design)
        share = currents.level_fraction(self.design) if request.duty is None else request.duty / 100
        findings = [] if hertz is None else self.wave_findings(hertz, share)
        result: DimResult = {"method": "shdn", "pwm": pwm_row(hertz, share, full and full * share)}
        return result, findings + self.on_time_findings(hertz, share)

    def play(self, trace: "Trace", start: Start, light: tuple[float, float] | None) -> "Timeline":
        from ledcalc.wire.follower import Follower

        return Follower(None, trace, False, light).run()


def pwm_row(hertz: float | None, share: float, average_ma: float | None) -> "PwmRow":
    return {
        "frequency_hz": hertz,
        "min_duty_pct": 0.0,
        "max_duty_pct": 100.0,
        "duty_pct": share * 100,
        "average_ma": average_ma,
    }


DIMMER = PwmDimmer
