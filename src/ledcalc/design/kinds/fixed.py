"""The chip sets the current by itself, with no resistor."""

from collections.abc import Iterator

from ledcalc.design.kinds.setting import Bank, Currents, Setting
from ledcalc.design.operation import currents
from ledcalc.design.rules.current import TARGET
from ledcalc.design.rules.outcome import Outcome
from ledcalc.model.numeric import Num
from ledcalc.parts.figures import Figure
from ledcalc.values.units import AMPERE, plain, show, show_ma


class FixedSetting(Setting):
    otherwise = "its current is fixed, and the dim command gives its levels"

    @property
    def figure(self) -> Figure:
        assert self.part.fixed
        return self.part.fixed.current

    def banks(self, fitted: Num) -> list[Bank]:
        return [Bank("", self.figure.typ, fitted, self.design.open_leds)]

    def outcomes(self, real: Currents, chosen: bool) -> Iterator[Outcome]:
        design, figure = self.design, self.figure
        if (ma := design.ma) is not None:
            yield Outcome(
                TARGET,
                "error",
                currents.misses_target(design, figure.typ),
                lambda: (
                    f"The {self.part.name}'s current is fixed at {show(figure.typ, AMPERE)}, "
                    f"further from the wanted {show_ma(ma)} than the {plain(design.ma_tol)}% of "
                    "ma_tol. Change ma, and give a level for less light."
                ),
                figure.source,
                "ma",
                inputs=(),
            )


SETTING = FixedSetting
