"""Dimming by PWM on the enable pin, within a range of frequency."""

import math
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ledcalc.design.kinds.dimmer import Dimmer, Request, Start, window_text
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents
from ledcalc.design.rules import outcome
from ledcalc.design.rules.outcome import CURRENT, Outcome, errata_where
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import Num, Truth, minimum
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import PlainPwm
from ledcalc.values.units import HERTZ, SECOND, plain, show

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, PwmRow
    from ledcalc.wire.timeline import Timeline
    from ledcalc.wire.trace import Trace

_LOW_DUTY = 0.25  # under this, an erratum on low duties changes the current by a fifth or more


class PwmDimmer(Dimmer):
    @property
    def signal(self) -> str:
        return "On/off, PWM"

    @property
    def summary(self) -> str:
        return "PWM"

    @property
    def options(self) -> Sequence[str]:
        return ("duty",)

    @property
    def figures(self) -> PlainPwm:
        figures = self.part.networks or self.part.pwm
        assert isinstance(figures, PlainPwm)
        return figures

    @property
    def window(self) -> Figure:
        return self.figures.frequency

    @property
    def law(self) -> str:
        if not self.figures.filtered:
            return ""
        return "The chip filters the PWM, so the duty sets a steady current."

    @property
    def out_of_scope(self) -> str:
        name = self.figures.other_protocol
        return f"the {self.part.name}'s {name} protocol is out of ledcalc's scope" if name else ""

    def lit(self, full_scale: list[Num]) -> list[Num]:
        if not (self.figures.filtered and "level" in self.design.given):
            return full_scale
        return [each * currents.level_fraction(self.design) for each in full_scale]

    def duty(self) -> Num | None:
        fraction = currents.level_fraction(self.design)
        # Filtered PWM keeps the LEDs lit, but a pin that stays low shuts the chip down.
        return (fraction > 0) * 1.0 if self.figures.filtered else fraction

    def outcomes(self) -> Iterator[Outcome]:
        if "level" in self.design.given and self.design.has_current:
            fraction = currents.level_fraction(self.design)
            is_low = (fraction > 0) & (fraction < _LOW_DUTY)
            yield from errata_where(self.part, "low-duty", is_low)

    def operating_outcomes(self) -> Iterator[Outcome]:
        if "level" in self.design.given:
            yield from self._least_duty_outcomes(currents.level_fraction(self.design))

    def _least_duty_outcomes(self, share: Num) -> Iterator[Outcome]:
        if least := self.figures.duty:
            yield Outcome(
                "level-range",
                "warning",
                (share > 0) & (share * 100 < least.min * (1 - 1e-6)),
                lambda: (
                    f"A duty of {plain(share * 100, 3)}% is under the recommended "
                    f"{plain(least.min)}%, so the current may not follow it. Dim less."
                ),
                least.source,
                "level",
                CURRENT,
            )

    def remarks(self) -> Iterator[str]:
        if currents.is_dimmed(self.design):
            if self.figures.filtered:
                yield f"{self.law} Its spread is taken as at full scale; at a low duty it is wider."
            yield from self._soft_start_remarks()

    def _soft_start_remarks(self) -> Iterator[str]:
        if (start := self.figures.soft_start) and not self.figures.filtered:
            yield (
                f"The chip takes about {show(start.typ, SECOND)} to start, which is not counted. "
                "A pulse that is not much longer gives less light than its duty."
            )

    def pwm_outcomes(self, hertz: Num) -> Iterator[Outcome]:
        yield from self._frequency_outcomes(hertz)
        yield from self._off_time_outcomes(hertz, self.lit_share())
        yield from self._on_time_outcomes(hertz, self.lit_share())

    def lit_share(self) -> Num:
        """The share of each PWM cycle in which the converter works, at the design's level."""
        return currents.level_fraction(self.design)

    def _frequency_outcomes(self, hertz: Num) -> Iterator[Outcome]:
        window = self.window

        def message() -> str:
            return (
                f"PWM at {show(hertz, HERTZ)} is outside the recommended {window_text(window)}. "
                "Move it into that range."
            )

        for broken, erratum in ((hertz < window.min, "pwm"), (hertz > window.max, "")):
            yield Outcome(
                "pwm-frequency", "warning", broken, message, window.source, "pwm", (), None, erratum
            )

    @property
    def _longest_low(self) -> float:
        """The seconds of low after which a chip that filters its PWM shuts down."""
        low = self.figures.shutdown
        return low.min if low and self.figures.filtered else math.inf

    def _restarts(self, hertz: Num, duty: Num) -> Truth:
        """Whether each off-time is long enough to shut the chip down."""
        return (duty > 0) & ((1 - duty) / hertz >= self._longest_low * (1 - 1e-9))

    def _off_time_outcomes(self, hertz: Num, duty: Num) -> Iterator[Outcome]:
        if low := self.figures.shutdown:
            yield Outcome(
                "pwm-off-time",
                "warning",
                self._restarts(hertz, duty),
                lambda: (
                    f"The off-time is {show((1 - duty) / hertz, SECOND)}, and "
                    f"{show(low.min, SECOND)} shuts the chip down. It starts again in each cycle, "
                    f"so the current is not known. Use {window_text(self.window)}."
                ),
                low.source,
                "pwm",
                CURRENT,
            )

    def _on_time_outcomes(self, hertz: Num, lit: Num) -> Iterator[Outcome]:
        """Check that the on-time lasts a switching cycle, the least in which a boost regulates."""
        frequency = stage_of(self.design).loop_frequency
        if frequency is None or self.figures.filtered:
            return
        yield Outcome(
            "pwm-on-time",
            "warning",
            (lit > 0) & (lit < minimum(hertz / frequency.min, 1.0) * (1 - 1e-9)),
            lambda: (
                f"The on-time is {show(lit / hertz, SECOND)}, and one switching cycle takes up to "
                f"{show(1 / frequency.min, SECOND)}, so the average will not follow the duty. "
                "Lower the frequency, or dim less."
            ),
            frequency.source,
            "pwm",
            CURRENT,
        )

    def wave_findings(self, hertz: float, duty: float) -> list[Finding]:
        return outcome.findings(
            self.part, [*self._frequency_outcomes(hertz), *self._off_time_outcomes(hertz, duty)]
        )

    def on_time_findings(self, hertz: float | None, lit: float) -> list[Finding]:
        on_time = () if hertz is None else self._on_time_outcomes(hertz, lit)
        return outcome.findings(self.part, [*self._least_duty_outcomes(lit), *on_time])

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        hertz, full = self.design.pwm, currents.full_scale_ma(self.design)
        share = currents.level_fraction(self.design) if request.duty is None else request.duty / 100
        findings = [] if hertz is None else self.wave_findings(hertz, share)
        is_known = not (hertz and self._restarts(hertz, share))
        average = full * share if full is not None and is_known else None
        result: DimResult = {"method": "shdn", "pwm": pwm_row(hertz, share, average)}
        result["remarks"] = list(self._soft_start_remarks()) if 0 < share < 1 else []
        if least := self.figures.duty:
            result["pwm"]["min_duty_pct"] = least.min
        return result, findings + self.on_time_findings(hertz, share)

    def play(self, trace: "Trace", start: Start, light: tuple[float, float] | None) -> "Timeline":
        from ledcalc.wire.follower import Follower

        return Follower(None, trace, False, light, self._longest_low).run()


def pwm_row(hertz: float | None, share: float, average_ma: float | None) -> "PwmRow":
    return {
        "frequency_hz": hertz,
        "min_duty_pct": 0.0,
        "max_duty_pct": 100.0,
        "duty_pct": share * 100,
        "average_ma": average_ma,
    }


DIMMER = PwmDimmer
