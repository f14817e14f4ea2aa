"""Dimming by counted pulses on the enable pin. After the last level it wraps to full scale."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import Dimmer, Request, Start
from ledcalc.design.operation import currents
from ledcalc.design.rules.outcome import CURRENT, Outcome
from ledcalc.errors import InputError, located
from ledcalc.findings.record import Finding
from ledcalc.model import dimming
from ledcalc.model.numeric import Num, pick
from ledcalc.parts.records import Pulses, Timing
from ledcalc.values.units import plain

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, LevelRow, Sent
    from ledcalc.wire.sequence import Segment
    from ledcalc.wire.timeline import Timeline
    from ledcalc.wire.trace import Trace

_NOISE = 1e-9


class PulseDimmer(Dimmer):
    signal = "On/off, pulses"
    options = ("at",)

    @property
    def pulses(self) -> Pulses:
        assert self.part.pulses
        return self.part.pulses

    @property
    def timing(self) -> Timing:
        return self.pulses.timing

    @property
    def fractions(self) -> list[float]:
        return dimming.pulse_fractions(self.pulses)

    @property
    def count(self) -> Num:
        """The pulses after power-up that give the design's level."""
        return dimming.nearest_pulses(self.pulses, currents.level_fraction(self.design))

    @property
    def summary(self) -> str:
        return f"{self.pulses.levels} levels by pulses"

    @property
    def law(self) -> str:
        fractions = self.fractions
        last = f"{plain(fractions[-1] * 100)}%" if fractions[-1] else "dark"
        return (
            f"Law {self.pulses.law}: 1 pulse gives {plain(fractions[1] * 100)}%, and after "
            f"{len(fractions) - 1} the last level is {last}."
        )

    def share(self) -> Num:
        return pick(self.fractions, self.count)

    def lit(self, full_scale: list[Num]) -> list[Num]:
        return [full_scale[0] * self.share()] if "level" in self.design.given else full_scale

    def outcomes(self) -> Iterator[Outcome]:
        design, part, fractions = self.design, self.part, self.fractions
        if "level" not in design.given:
            return
        asked, given = currents.level_fraction(design), self.share()
        dimmest = min(fraction for fraction in fractions if fraction)

        def message() -> str:
            text = f"The level of {plain(asked * 100)}% gives {plain(given * 100)}%"
            if asked > dimmest:
                below = max(fraction for fraction in fractions if fraction <= asked)
                above = min(fraction for fraction in fractions if fraction >= asked)
                return (
                    f"{text}: the nearest levels are {plain(below * 100)}% and "
                    f"{plain(above * 100)}%. Ask for one of them, or change the full scale."
                )
            remedy = (
                "Lower the full scale" if asked else f"Hold {part.enable.pin} low to switch off"
            )
            return f"{text}: the dimmest lit level is {plain(dimmest * 100)}%. {remedy}."

        missed = abs(given - asked) > asked * design.ma_tol / 100 + _NOISE
        source = f"{part.name} {self.pulses.source}"
        yield Outcome("level-range", "warning", missed, message, source, "level", CURRENT)

    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        full, total = currents.full_scale_ma(self.design), self.pulses.levels
        levels: list[LevelRow] = [
            {"pulses": count, "percent": fraction * 100, "led_ma": full and full * fraction}
            for count, fraction in enumerate(self.fractions)
        ]
        result: DimResult = {"levels": levels}
        if "level" in self.design.given:
            level, present = levels[self.count], (request.at or 0) % total
            result["target"] = {
                "pulses": level["pulses"],
                "percent": level["percent"],
                "led_ma": level["led_ma"],
                "send_pulses": (level["pulses"] - present) % total,
                "from_pulses": present,
            }
        elif request.at is not None:
            raise InputError("this is where the pulses start from; say where to, with --to", "--at")
        return result, []

    def program(
        self, previous: Design | None, reassess: bool
    ) -> tuple["Sent", list["Segment"], list[Finding]]:
        from ledcalc.wire.sequence import pulse_waveform

        with located("--previous"):
            present = PulseDimmer(previous).count if previous else 0
        send, percent = (self.count - present) % self.pulses.levels, self.share() * 100
        sent: Sent = {"pulses": self.count, "send_pulses": send, "percent": percent, "writes": []}
        return sent, pulse_waveform(self.timing, send, previous is None), []

    def play(self, trace: "Trace", start: Start, light: tuple[float, float] | None) -> "Timeline":
        from ledcalc.wire.counter import Counter

        count = PulseDimmer(start.previous).count if start.previous else start.pulses
        return Counter(self.pulses, trace, start.shut_down, count).run()


DIMMER = PulseDimmer
