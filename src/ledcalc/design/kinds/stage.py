"""The interface to a chip's power stage. Values are in SI units, and may be arrays."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import ClassVar, NamedTuple, Self

from ledcalc.design.document import Design
from ledcalc.design.kinds import load
from ledcalc.design.rules.limit import Limit
from ledcalc.design.rules.outcome import Inputs, Outcome
from ledcalc.errors import InputError
from ledcalc.findings.record import Finding, Severity
from ledcalc.model.conditions import Conditions, State
from ledcalc.model.numeric import Num, Truth, anywhere
from ledcalc.parts.figures import Figure
from ledcalc.values.units import VOLT, show


class Survey(NamedTuple):
    """States with nominal parts and with tolerances stacked, at the level and at full scale.

    A level must not hide what breaks at full scale, because most parts power up there.
    """

    nominal: list[State]
    stacked: list[State]
    undimmed: list[State]  # this and the next are empty unless the design is dimmed
    undimmed_stacked: list[State]

    def at_full_scale(self) -> "Survey":
        """The same states undimmed, because components are rated for full scale."""
        return Survey(self.undimmed, self.undimmed_stacked, [], []) if self.undimmed else self

    def greatest(self, measure: Callable[[State], Num], stacked: bool = True) -> float | None:
        """The most that `measure` reaches while the part runs; None if it never runs."""
        states = self.nominal + self.stacked if stacked else self.nominal
        return max((measure(state) for state in states if state.point.running), default=None)


class Scatter(NamedTuple):
    """A figure of the power stage that differs from board to board."""

    name: str
    low: float
    centre: float
    high: float
    unit: str


class AdvisedRating(NamedTuple):
    """A voltage rating that the output capacitor needs whatever its working voltage."""

    volts: Num
    source: str
    reason: Callable[[], str]  # follows "the 16 V that"


class Ceiling(NamedTuple):
    """The highest output that a stage can give, and the rule that a higher need breaks."""

    volts: float
    reason: str  # follows "the 6 V"
    rule: str = "dropout"
    severity: Severity = "warning"


class OpenLed(NamedTuple):
    """The most that the output reaches when the LEDs are unplugged."""

    volts: Num
    source: str


class PowerStage(ABC):
    """One design's power stage. Its equations are in the model's module of the same name."""

    noun: ClassVar[str]
    command: ClassVar[str]  # that evaluates it, and names its calculator, view and chart
    mode_column: ClassVar[str]
    figure_names: ClassVar[Sequence[str]]

    def __init__(self, design: Design) -> None:
        self.design, self.part = design, design.part

    @classmethod
    def of(cls, design: Design) -> Self:
        """Return the design's stage, or name the right command if it is of another kind."""
        stage = stage_of(design)
        if not isinstance(stage, cls):
            advice = f"use the {stage.command} command"
            raise InputError(f"the {design.part.name} is {stage.noun}; {advice}")
        return stage

    # One operating point.

    @abstractmethod
    def conditions(self, base: Conditions) -> Conditions:
        """Complete `base`, which has the supply, the ambient, the duty and each bank's LEDs."""

    @property
    @abstractmethod
    def mode_names(self) -> Sequence[str]: ...

    @abstractmethod
    def has_mode(self, state: State) -> Truth:
        """Whether the state is in one of `mode_names`."""

    @abstractmethod
    def has_figures(self, state: State) -> Truth:
        """Whether the state's `figures` are valid."""

    @abstractmethod
    def figures(self, state: State) -> Mapping[str, Num]:
        """The result keys of a point, by `figure_names`."""

    def mode_changes(self, conditions: Conditions) -> list[Num]:
        """The supplies at which the figures jump."""
        return []

    def place(self, state: State) -> str:
        """Describe a state for a message, as in ` at 3.3 V`."""
        return f" at {show(state.conditions.vin, VOLT)}"

    @property
    def lockout(self) -> Figure | None:
        """The supply under which the part stops and loses its setting, if that is stated."""
        return None

    @property
    def loop_frequency(self) -> Figure | None:
        """The switching frequency, if the LEDs get no current before a cycle has passed."""
        return None

    @property
    def caveat(self) -> str:
        """A sentence on how far its efficiency can be trusted, if one is needed."""
        return ""

    def remarks(self) -> Iterable[str]:
        return ()

    # The worst cases. `stacked` adds the tolerances.

    @abstractmethod
    def corners(self, stacked: bool) -> Iterable[Conditions]:
        """A few cases that break the same limits as `search`, unless `is_near_a_limit`."""

    @abstractmethod
    def is_near_a_limit(self, corners: Sequence[State]) -> Truth:
        """Whether a case between the corners might break a limit."""

    @abstractmethod
    def search(self, stacked: bool) -> Iterable[Conditions]:
        """Every case in which a figure can have its worst value."""

    def scatter(self) -> list[Scatter]:
        """The figures that Monte Carlo draws for each board."""
        return []

    def scattered(self, conditions: Conditions, values: Sequence[Num]) -> Conditions:
        """The conditions with a value for each entry of `scatter`."""
        return conditions

    # The rules.

    @abstractmethod
    def limits(self) -> Iterable[Limit[State]]:
        """Its own limits. Those on the supply, the ambient and the junction are every part's."""

    @abstractmethod
    def led_count(self) -> Limit[Design]:
        """The limit on the number of LEDs."""

    @abstractmethod
    def open_led_outcomes(self) -> Iterable[Outcome]:
        """The rules for a design that has `open_leds`."""

    def cooling(self, state: State) -> str:
        """The remedy for a junction that is too hot."""
        return "Lower the current, the supply or the ambient"

    def outcomes(self, survey: Survey) -> Iterable[Outcome]:
        """Its rules that are not limits."""
        return ()

    # What its components must withstand.

    @abstractmethod
    def output_voltage(self, states: Sequence[State]) -> Num:
        """The highest output voltage in these states."""

    @abstractmethod
    def ceiling(self) -> Ceiling:
        """The highest output that it can give, at the lowest supply and with no load."""

    def open_led(self) -> OpenLed | None:
        """What the output reaches with the LEDs unplugged; None if nothing is known to limit it."""
        return None

    def protection_notes(self, survey: Survey) -> Iterable[Finding]:
        """Say, for a review, what a single design lacks to survive open LEDs."""
        return ()

    def open_voltage(self) -> Num:
        """What the output reaches or passes if the design has every LED open; or else 0."""
        return 0.0

    def advised_rating(self) -> AdvisedRating | None:
        """The output capacitor's least voltage rating, if the datasheet or a fault sets one."""
        return None

    def inductor_currents(self, survey: Survey) -> tuple[float | None, float]:
        """The saturation current that an inductor needs, and the most that it sees at start-up."""
        return None, 0.0


def supply(state: State) -> Num:
    return state.conditions.vin


def is_running(state: State) -> Truth:
    return state.point.running


def open_led_outcome(
    design: Design, severity: Severity, broken: Truth, effect: str | Callable[[], str], source: str
) -> Outcome:
    def message() -> str:
        count, text = design.open_leds, effect() if callable(effect) else effect
        return f"{'1 LED is' if count == 1 else f'{count} LEDs are'} open. {text}"

    inputs: Inputs = ("leds",) if anywhere(design.open_leds > 0) else ()
    return Outcome("open-led", severity, broken, message, source, "open_leds", inputs)


def stage_of(design: Design) -> PowerStage:
    kind: type[PowerStage] = load(design.part.stage_kind).STAGE
    return kind(design)
