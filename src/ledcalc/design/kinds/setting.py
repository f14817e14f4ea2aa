"""The interface to how a chip's current is set. Currents are in amperes, and may be arrays."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import ClassVar, NamedTuple

from ledcalc.design.document import Design
from ledcalc.design.kinds import load
from ledcalc.design.rules.outcome import Outcome
from ledcalc.errors import InputError
from ledcalc.model.numeric import Num
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import TableRow


class Bank(NamedTuple):
    """LED pins that share one setting. A part without registers has a single bank."""

    name: str
    wanted: Num  # at full scale; 0 is off
    fitted: Num
    open: Num


class Currents(NamedTuple):
    """A design's full-scale currents. The first three are nominal, the last two real extremes."""

    pin: Num
    led: Num
    total: Num
    lowest: Num
    highest: Num


class Setting(ABC):
    """One design's way of setting its full-scale current."""

    flags: ClassVar[str] = ""  # beside --ma, those that give a current
    otherwise: ClassVar[str] = ""  # how the current is set, for one who asks for a resistor

    def __init__(self, design: Design) -> None:
        self.design, self.part = design, design.part

    @abstractmethod
    def banks(self, fitted: Num) -> list[Bank]:
        """The currents that the design asks for, and how `fitted` LEDs divide between them."""

    def steps(self, wanted: list[Num]) -> list[Num]:
        """The currents nearest to `wanted` that the banks can be set to."""
        return wanted

    def at_current(self, ma: float) -> Design:
        """The design for a level in mA, when it gives no full scale."""
        raise InputError("a level in mA needs the full scale; add --ma, or give a percentage")

    @abstractmethod
    def outcomes(self, real: Currents, chosen: bool) -> Iterable[Outcome]:
        """The rules that the wanted current is met. `chosen`: ledcalc picked the resistor."""

    def follows_misprint(self) -> bool:
        """Whether the given resistor is what a misprinted equation of the datasheet would give."""
        return False

    @property
    def table(self) -> tuple[str, Sequence[TableRow]]:
        """The source and the rows of the datasheet's table of resistors, if it has one."""
        return "", ()


class ResistorSetting(Setting):
    """A setting that the key `rset` holds."""

    flags = "--rset"

    @abstractmethod
    def current(self, ohms: Num) -> Num:
        """The full scale that this resistor gives by itself."""

    @property
    def advised_tolerance(self) -> Figure | None:
        """The loosest resistor that the datasheet allows, if it says."""
        return None

    def resistance(self, amperes: Num) -> Num:
        """The resistor that gives exactly this full scale; the inverse of `current`."""
        return self.current(1.0) / amperes

    def watts(self, amperes: Num) -> Num | None:
        """What the resistor dissipates at an LED current; None if that does not pass through it."""
        return None


def setting_of(design: Design) -> Setting:
    kind: type[Setting] = load(design.part.setting_kind).SETTING
    return kind(design)


def resistor_setting(design: Design) -> ResistorSetting:
    """The design's setting, for a caller that needs a resistor."""
    setting = setting_of(design)
    if not isinstance(setting, ResistorSetting):
        raise InputError(f"the {design.part.name} has no RSET; {setting.otherwise}")
    return setting
