"""A sense resistor under the LEDs sets the current: the FB pin's voltage over it."""

from collections.abc import Sequence

from ledcalc.design.kinds.rset import ChosenResistor
from ledcalc.model.numeric import Num
from ledcalc.parts.records import Sense, TableRow


class SenseSetting(ChosenResistor):
    @property
    def pin(self) -> Sense:
        assert self.part.sense
        return self.part.sense

    @property
    def source(self) -> str:
        return self.pin.voltage.source

    @property
    def table(self) -> tuple[str, Sequence[TableRow]]:
        return self.pin.table_source, self.pin.table

    def current(self, ohms: Num) -> Num:
        return self.pin.voltage.typ / ohms

    def watts(self, amperes: Num) -> Num:
        return amperes * amperes * self.design.rset


SETTING = SenseSetting
