"""What the evaluator is given and what it returns: one board at one moment, or arrays of them."""

from typing import NamedTuple, Protocol

from ledcalc.model.numeric import Num, Truth, anywhere, either, where
from ledcalc.parts.records import Part


class Leds(NamedTuple):
    """Identical LEDs: `number` channels of a pump, or a boost's string of `number` in series."""

    number: Num
    current: Num  # of one LED pin, while lit
    vf: Num

    def lit_vf(self, dark: float) -> Num:
        """The forward voltage where an LED is lit, and `dark` where none is."""
        unlit = either(self.number <= 0, self.current <= 0)
        return where(unlit, dark, self.vf) if anywhere(unlit) else self.vf


class Stage(NamedTuple):
    """A boost converter's power stage, in henries, ohms, volts, farads, hertz and amperes."""

    inductance: Num
    dcr: Num
    diode_vf: Num
    cout: Num
    frequency: Num
    current_limit: Num
    worst_switch: bool = False  # the switch at its greatest resistance
    core_q: Num | None = None  # the inductor's Q from core loss alone; None is no core loss
    ballast: Num = 0  # ohms that the whole LED current passes: one ballast / the number of strings
    sense: Num = 0  # ohms of a sense resistor under the LEDs


class Conditions(NamedTuple):
    """The supply in volts, the ambient in °C, the load and how it is dimmed."""

    vin: Num
    ambient: Num
    leds: tuple[Leds, ...]
    duty: Num | None = None  # of PWM dimming; None is steady light
    stage: Stage | None = None
    tied_pins: Num = 0  # enabled LED pins that are tied to VOUT
    open_led: Truth = False  # on a pump, any enabled LED is open; on a boost, every string is open
    lockout: bool = False
    rising_from: Num | None = None  # the supply at power-up, if it has risen since
    stays_on: bool = False  # PWM does not stop a boost, so its quiescent current always flows
    theta_ja: Num | None = None  # °C/W from the junction to the air; None is the datasheet's

    def thermal_resistance(self, part: Part) -> Num:
        return part.limits.theta_ja.typ if self.theta_ja is None else self.theta_ja


class Point(Protocol):
    """What every power stage's operating point has. Powers and `input_current` average any PWM."""

    @property
    def mode(self) -> Num: ...  # an index into the stage's modes
    @property
    def regulated(self) -> Truth: ...
    @property
    def running(self) -> Truth: ...  # there is an operating point, although it may break a limit
    @property
    def least_vin(self) -> Num: ...
    @property
    def vout(self) -> Num: ...
    @property
    def lit_input_current(self) -> Num: ...
    @property
    def input_current(self) -> Num: ...
    @property
    def led_power(self) -> Num: ...
    @property
    def efficiency(self) -> Num: ...
    @property
    def loss(self) -> Num: ...
    @property
    def junction(self) -> Num: ...


class State(NamedTuple):
    """Conditions, and what the part does in them."""

    conditions: Conditions
    point: Point
