"""The interface to how a chip is dimmed. Currents are in amperes, and may be arrays."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, ClassVar, Literal, NamedTuple

from ledcalc.design.document import Design
from ledcalc.design.kinds import load
from ledcalc.design.rules.outcome import Outcome
from ledcalc.errors import InputError, listed
from ledcalc.findings.record import Finding
from ledcalc.model.current import Spread
from ledcalc.model.numeric import Num, clip, greatest, least, where
from ledcalc.parts.figures import Figure
from ledcalc.parts.records import OffTimePwm, Timing
from ledcalc.values.units import HERTZ, OHM, SECOND, show

if TYPE_CHECKING:
    from ledcalc.design.calculators.control_results import DimResult, Sent
    from ledcalc.wire.sequence import Segment
    from ledcalc.wire.timeline import Timeline
    from ledcalc.wire.trace import Trace

Case = Literal["typical", "worst", "best"]
_EXACT = Spread(1.0, 1.0)


class Network(ABC):
    """RSET and a second resistor, `rdim`, through which a control signal lowers the current.

    At full scale the far end of `rdim` is at 0 V with every method.
    """

    caveat: ClassVar[str]  # how the chip's own error is counted at the dim end

    def __init__(self, design: Design, rset: Num, rdim: Num, dimmest_volts: Num) -> None:
        self.method, self.rset, self.rdim = design.method, rset, rdim
        self.dimmest_volts = dimmest_volts
        self.tolerance = design.rset_tol / 100  # of each resistor
        self.volts_tolerance = 0.0 if self.method == "logic" else design.vmax_tol / 100

    @abstractmethod
    def current(
        self,
        volts: Num,
        rset_factor: Num = 1.0,
        rdim_factor: Num = 1.0,
        chip_factor: Num = 1.0,
        rfb_factor: Num = 1.0,
    ) -> Num:
        """The LED current at a control voltage, with each resistor and the chip off by a factor."""

    @abstractmethod
    def volts_for(self, amperes: Num) -> Num:
        """The control voltage that gives a steady current."""

    @abstractmethod
    def pin_voltage(self, volts: Num) -> Num:
        """The voltage on the chip's pin at a control voltage."""

    @property
    def brightest(self) -> Num:
        return self.current(0.0)

    @property
    def dimmest(self) -> Num:
        return self.current(self.dimmest_volts)

    def average(self, fraction: Num) -> Num:
        """The current nearest to a share of full scale that the network can give."""
        brightest, dimmest = self.brightest, self.dimmest
        if self.method == "logic":
            return where(2 * brightest * fraction > brightest + dimmest, brightest, dimmest)
        return clip(brightest * fraction, dimmest, brightest)

    def with_bias(self, chip: Spread) -> Spread:
        """The chip's own error, with what its pin's bias current adds in these resistors."""
        return chip

    def spread(self, volts: Num, chip: Spread = _EXACT) -> Spread:
        """The lowest and highest current. `chip` is the chip's own error at full scale."""
        factors = (1 - self.tolerance, 1 + self.tolerance)

        def currents(rset_factor: Num, volts_factor: Num, chip_factor: Num) -> list[Num]:
            # `rdim` adds current below the pin's voltage, and takes it away above. What counts
            # of `rfb` is its ratio to `rdim`, so it is off the other way.
            return [
                self.current(volts * volts_factor, rset_factor, each, chip_factor, 2 - each)
                for each in factors
            ]

        return Spread(
            least(currents(factors[1], 1 + self.volts_tolerance, chip.low)),
            greatest(currents(factors[0], 1 - self.volts_tolerance, chip.high)),
        )


class Request(NamedTuple):
    """The options of `dim`, which a design does not hold."""

    at: int | None = None  # pulses sent so far
    duty: float | None = None  # in percent


class Start(NamedTuple):
    """What is in the chip when a capture starts."""

    shut_down: bool
    pulses: int | None = None
    previous: Design | None = None


class Dimmer(ABC):
    """One design's way of dimming."""

    review_command: ClassVar[Literal["dim", "program"]] = "dim"  # whose table a report shows

    def __init__(self, design: Design) -> None:
        self.design, self.part = design, design.part

    @property
    @abstractmethod
    def summary(self) -> str:
        """A few words for a table of parts."""

    @property
    @abstractmethod
    def signal(self) -> str:
        """What the enable pin carries, for a schematic."""

    @property
    def law(self) -> str:
        """A sentence on the levels, where a part file could mean others than it says."""
        return ""

    @property
    def out_of_scope(self) -> str:
        """A clause on a protocol that the part also has, and ledcalc does not; or empty."""
        return ""

    # The operating point.

    def lit(self, full_scale: list[Num]) -> list[Num]:
        """Each bank's current at the design's level. Under PWM, the current while it is lit."""
        return full_scale

    def share(self) -> Num | None:
        """The share of full scale that the part gives for the design's level, if it has steps."""
        return None

    def duty(self) -> Num | None:
        """The share of time that the LEDs are lit at the design's level; None for steady light."""
        return None

    def outcomes(self) -> Iterable[Outcome]:
        """The rules for the level and for the control signal."""
        return ()

    def operating_outcomes(self) -> Iterable[Outcome]:
        """The rules that bear only on an operating point."""
        return ()

    def remarks(self) -> Iterable[str]:
        return ()

    # PWM.

    @property
    def window(self) -> Figure | None:
        """The recommended range of frequency."""
        return None

    @property
    def off_times(self) -> OffTimePwm | None:
        """The limits of a part whose light depends on the frequency as well as on the duty."""
        return None

    def wakes_pumping(self, case: Case = "typical") -> bool:
        """Whether the part wakes into a mode other than 1x, and so takes longer to light."""
        return False

    def pwm_outcomes(self, hertz: Num) -> Iterable[Outcome]:
        """The rules for PWM at the design's level."""
        return ()

    def wave_findings(self, hertz: float, duty: float) -> list[Finding]:
        """The rules for any stretch of PWM; the duty is from 0 to 1."""
        return []

    def on_time_findings(self, hertz: float | None, lit: float) -> list[Finding]:
        """The rules for PWM that lasts, with the LEDs lit for the share `lit` of it."""
        return []

    # The commands.

    @property
    def timing(self) -> Timing | None:
        """The pulse windows of a part that is set over one wire; None if it takes PWM."""
        return None

    @property
    def windows(self) -> dict[str, str]:
        """The times that a one-wire part allows, as text for the advice on a capture."""
        if (timing := self.timing) is None:
            return {}
        return {
            "off": show(timing.shutdown_low.min, SECOND),
            "low": show(timing.low.max, SECOND),
            "setup": f"{show(timing.setup.min, SECOND)} or more",
        }

    @property
    def counts_pulses(self) -> bool:
        """Whether its state is a count of pulses, which `--at` and `--start` can give."""
        return "at" in self.options

    @property
    def options(self) -> Sequence[str]:
        """Those of `at` and `duty` that `dim` can use."""
        return ()

    def completed(self) -> Design:
        """The design with the resistors and the control voltage that its method needs."""
        return self.design

    @abstractmethod
    def dim(self, request: Request) -> tuple["DimResult", list[Finding]]:
        """Return the result of `dim`, and the findings that only that command gives."""

    def program(
        self, previous: Design | None, reassess: bool
    ) -> tuple["Sent", list["Segment"], list[Finding]]:
        """Return what to send to reach the design's level, its waveform, and any findings."""
        if self.out_of_scope:
            raise InputError(f"{self.out_of_scope}; for PWM, use the dim command")
        raise InputError(
            f"the {self.part.name} is not set by pulses or writes; use the dim command"
        )

    @abstractmethod
    def play(self, trace: "Trace", start: Start, light: tuple[float, float] | None) -> "Timeline":
        """Replay a capture. `light` is for a network's signal: the shares at a low and a high."""


class NetworkDimmer(Dimmer):
    """A dimmer whose methods include a second resistor. A design with `has_network` has one."""

    @abstractmethod
    def network(self) -> Network:
        """Return the network. A resistor that the design does not give has its exact value."""

    @abstractmethod
    def rset_share(self) -> Num:
        """The part of `ma` that RSET must give by itself."""

    @abstractmethod
    def exact_rdim(self, rset: Num) -> Num:
        """The second resistor that goes with `rset`."""

    @abstractmethod
    def dim_end_outcomes(self, allowance: float) -> Iterable[Outcome]:
        """Check the dimmest current. Resistor selection uses these rules too."""

    @property
    @abstractmethod
    def resistor_names(self) -> tuple[str, str]:
        """The datasheet's names for RSET and for the second resistor."""


def window_text(window: Figure) -> str:
    """A range of frequency, as `5 kHz to 40 kHz` or `2 kHz or less`."""
    top = show(window.max, HERTZ)
    return f"{show(window.min, HERTZ)} to {top}" if window.min > 0 else f"{top} or less"


def dimmer_of(design: Design) -> Dimmer:
    kind: type[Dimmer] = load(design.part.dimmer_kind).DIMMER
    return kind(design)


def network_dimmer(design: Design) -> NetworkDimmer | None:
    """Return the design's dimmer if it has a network, or else None.

    No dimmer is loaded in that case, so `rset` starts quickly.
    """
    dimmer = dimmer_of(design) if design.has_network else None
    return dimmer if isinstance(dimmer, NetworkDimmer) else None


def network_of(design: Design) -> Network | None:
    dimmer = network_dimmer(design)
    return dimmer.network() if dimmer else None


def resistor_names(design: Design) -> tuple[str, str]:
    dimmer = network_dimmer(design)
    return dimmer.resistor_names if dimmer else ("RSET", "")


def resistor_titles(design: Design) -> dict[str, str]:
    """The name of each resistor that can set the current, by its key."""
    first, second = resistor_names(design)
    return {"rset": first, "rdim": second, "rfb": "RFB"}


def resistors_text(design: Design, joint: str = " of ") -> str:
    """Name the design's resistors, as `RSET of 1.5 kΩ and RADJ of 54.9 kΩ`."""
    named = ((title, design.given.get(key)) for key, title in resistor_titles(design).items())
    texts = (
        f"{title}{joint}{show(ohms, OHM, 6)}"
        for title, ohms in named
        if isinstance(ohms, float | int)
    )
    return listed(texts, "and")
