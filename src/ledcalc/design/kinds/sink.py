"""Current sinks with the LEDs' anodes on the supply: a charge pump that is always in 1x."""

from collections.abc import Iterator

from ledcalc.design.kinds.pump import PumpStage
from ledcalc.design.kinds.stage import PowerStage, Survey
from ledcalc.design.rules.outcome import LOAD, Outcome, errata_where
from ledcalc.model.conditions import State
from ledcalc.model.numeric import any_of
from ledcalc.model.pump import point_of
from ledcalc.model.sink import as_pump
from ledcalc.parts.records import Pump

_NEAR_DROPOUT = 3  # times the dropout voltage; assumed to be where a sink's current starts to fall


class SinkStage(PumpStage):
    noun = "a current sink"

    @property
    def pump(self) -> Pump:
        return as_pump(self.part)

    def place(self, state: State) -> str:
        return PowerStage.place(self, state)

    def open_led_outcomes(self) -> Iterator[Outcome]:
        return self._open_channels("note", "The other channels stay lit.", "the design's open_leds")

    def outcomes(self, survey: Survey) -> list[Outcome]:
        near = self.pump.headroom.typ * _NEAR_DROPOUT
        states = (state for states in survey for state in states)
        is_near = any_of(point_of(state).headroom < near for state in states)
        return errata_where(self.part, "headroom", is_near, LOAD)


STAGE = SinkStage
