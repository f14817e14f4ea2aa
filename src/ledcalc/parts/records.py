"""What a part file holds. These records are also its schema: see `reader`.

Values are in base units (V, A, Ω, H, F, Hz, s, m, °C), and percentages in percent.
"""

from typing import Annotated, Literal

from ledcalc.parts.figures import ALL, Figure, Record, Spec
from ledcalc.values import units as u


class Limits(Record):
    vin: Annotated[Figure, Spec("Supply", u.VOLT, "min max")]
    vin_absolute: Annotated[Figure, Spec("Supply, absolute", u.VOLT, "max")]
    ambient: Annotated[Figure, Spec("Ambient", u.CELSIUS, "min max")]
    junction: Annotated[Figure, Spec("Junction", u.CELSIUS, "max")]
    theta_ja: Annotated[Figure, Spec("Thermal resistance", u.CELSIUS_PER_WATT)]
    led_current: Annotated[Figure | None, Spec("LED current, recommended", u.AMPERE, "max")] = None
    headline_current: Annotated[Figure, Spec("LED pin current, headline", u.AMPERE, "max")]
    total_current: Annotated[
        Figure | None, Spec("Total current", u.AMPERE, "max", "min max", "min")
    ] = None
    vf: Annotated[Figure | None, Spec("LED forward voltage", u.VOLT, "min max", zero="min")] = None

    @property
    def most_per_led(self) -> float:
        """The highest current that the datasheet recommends for one LED, or else allows."""
        return (self.led_current or self.total_current or self.headline_current).max


class Enable(Record):
    pin: str
    high: Annotated[Figure, Spec("Logic high", u.VOLT, "min")]
    low: Annotated[Figure, Spec("Logic low", u.VOLT, "max")]
    shutdown_current: Annotated[Figure, Spec("Shutdown current", u.AMPERE, "max|typ", zero=ALL)]
    absolute: Annotated[Figure | None, Spec("Enable pin, absolute", u.VOLT, "max")] = None
    above_vin: Annotated[Figure | None, Spec("Enable pin over VIN", u.VOLT, "max", zero=ALL)] = None
    pull_down: Annotated[Figure | None, Spec("Enable pull-down", u.OHM)] = None


class TableRow(Record):
    current: Annotated[float, u.AMPERE]
    resistance: Annotated[float, u.OHM]


class BandRow(Record):
    resistance: Annotated[float, u.OHM]
    current: Annotated[Figure, Spec("LED current", u.AMPERE, "min max")]


class Rset(Record):
    """A resistor sets the current: gain × voltage / RSET."""

    gain: Annotated[Figure, Spec("RSET gain", u.NUMBER, reads=ALL)]
    voltage: Annotated[Figure, Spec("RSET voltage", u.VOLT, reads=ALL)]
    absolute: Annotated[
        Figure | None, Spec("RSET pin, absolute", u.VOLT, "max", only_with="networks")
    ] = None
    tolerance: Annotated[Figure | None, Spec("RSET tolerance", u.PERCENT, "max")] = None
    misprinted_gain: Annotated[Figure | None, Spec("RSET gain, misprinted", u.NUMBER)] = None
    table_source: str = ""
    table: tuple[TableRow, ...] = ()


class Sense(Record):
    """A resistor under the LEDs sets the current: the FB pin's voltage / that resistor."""

    voltage: Annotated[Figure, Spec("FB voltage", u.VOLT, reads=ALL)]
    absolute: Annotated[Figure | None, Spec("FB pin, absolute", u.VOLT, "max")] = None
    bias: Annotated[Figure | None, Spec("FB bias current", u.AMPERE, "max|typ", zero=ALL)] = None
    table_source: str = ""
    table: tuple[TableRow, ...] = ()


class Fixed(Record):
    """The chip sets the current by itself."""

    current: Annotated[Figure, Spec("LED current", u.AMPERE, reads=ALL)]


class Accuracy(Record):
    """How far the current can be off: percentages, measured limits (`band`), or both."""

    average: Annotated[
        Figure | None, Spec("Current accuracy, ±", u.PERCENT, "max|typ", zero=ALL)
    ] = None
    matching: Annotated[
        Figure | None, Spec("Channel matching, ±", u.PERCENT, "max|typ", zero=ALL)
    ] = None
    drift: Annotated[Figure | None, Spec("Current drift", u.AMPERE_PER_CELSIUS)] = None
    drift_at: Annotated[Figure | None, Spec("Drift is stated at", u.AMPERE)] = None
    currents: Annotated[
        Figure | None, Spec("Currents specified", u.AMPERE, "min max", zero="min")
    ] = None
    band: tuple[BandRow, ...] = ()

    @property
    def typical_only(self) -> list[str]:
        """Which of accuracy and matching have no maximum, and so make a worst case an estimate."""
        figures = {"accuracy": None if self.band else self.average, "matching": self.matching}
        return [name for name, figure in figures.items() if figure and "max" not in figure.stated]


class Capacitors(Record):
    """The recommended capacitors.

    `typ` is the value to choose, and `min` the smallest that is recommended.
    """

    input: Annotated[Figure, Spec("Input capacitor", u.FARAD, reads="min typ")]
    dielectrics: tuple[str, ...]
    output: Annotated[Figure | None, Spec("Output capacitor", u.FARAD, reads=ALL)] = None
    flying: Annotated[
        Figure | None, Spec("Flying capacitors (two)", u.FARAD, reads="min typ", only_with="pump")
    ] = None
    compensation: Annotated[
        Figure | None, Spec("COMP capacitor", u.FARAD, reads="min typ", only_with="boost")
    ] = None


class Mode(Record):
    name: str
    numerator: int
    denominator: int
    resistance: Annotated[Figure, Spec("Output resistance", u.OHM, zero=ALL)]
    quiescent: Annotated[Figure, Spec("Quiescent current", u.AMPERE, zero=ALL)]
    frequency: Annotated[Figure | None, Spec("Pump frequency", u.HERTZ, reads="")] = None

    @property
    def ratio(self) -> float:
        return self.numerator / self.denominator


class Regulator(Record):
    """What a chip with a current sink on each LED pin states, with or without a charge pump."""

    headroom: Annotated[Figure, Spec("LED pin threshold", u.VOLT, zero=ALL)]
    uvlo: Annotated[Figure, Spec("Undervoltage lockout", u.VOLT, reads=ALL, zero=ALL)]
    thermal_shutdown: Annotated[Figure, Spec("Thermal shutdown", u.CELSIUS)]
    thermal_hysteresis: Annotated[Figure, Spec("Thermal hysteresis", u.CELSIUS_STEP)]


class Sink(Regulator):
    """No power stage: the LEDs' anodes are on the supply."""

    quiescent: Annotated[Figure, Spec("Quiescent current", u.AMPERE, zero=ALL)]


class Pump(Regulator):
    modes: tuple[Mode, ...]
    hysteresis: Annotated[Figure, Spec("Return-to-1x hysteresis", u.VOLT, zero=ALL)]
    hysteresis_from: Literal["exit", "vf"]
    input_limit: Annotated[Figure, Spec("Input current limit", u.AMPERE)]
    vout_absolute: Annotated[Figure, Spec("Output, absolute", u.VOLT, "max")]
    open_led: Literal["ignored", "highest-mode"]
    vout_reset: Annotated[Figure | None, Spec("Output that resets the mode", u.VOLT)] = None
    vout_clamp: Annotated[Figure | None, Spec("Output clamp", u.VOLT)] = None
    test_current: Annotated[
        Figure | None, Spec("Unused pin's test current", u.AMPERE, zero=ALL)
    ] = None


class SwitchRow(Record):
    vin: Annotated[float, u.VOLT]
    resistance: Annotated[Figure, Spec("Switch resistance", u.OHM, reads="typ max", zero=ALL)]


class Inductor(Record):
    name: str
    vendor: str
    inductance: Annotated[float, u.HENRY]
    dcr: Annotated[float, u.OHM]
    height: Annotated[float, u.METRE]
    source: str
    aliases: tuple[str, ...] = ()
    recommended: bool = True
    core_q: Annotated[Figure | None, Spec("Core Q", u.NUMBER)] = None  # None: no core loss
    saturation: Annotated[float | None, u.AMPERE] = None


class Diode(Record):
    name: str
    voltage: Annotated[float, u.VOLT]
    current: Annotated[float, u.AMPERE]
    source: str
    height: Annotated[float | None, u.METRE] = None  # the most that its package drawing allows


class RatingRow(Record):
    leds: int
    voltage: Annotated[Figure, Spec("Output capacitor rating", u.VOLT, "min")]
    # Only where so short a string has a larger capacitor than the usual one.
    capacitance: Annotated[Figure | None, Spec("Output capacitor", u.FARAD)] = None


_USUAL_DUTY = ("max", "90%", "none is given; the least that like chips guarantee")
_USUAL_SWITCHING = ("typ", "9 ns", "no efficiency is given; typical of chips that give one")


class Boost(Record):
    frequency: Annotated[Figure, Spec("Switching frequency", u.HERTZ, reads=ALL)]
    current_limit: Annotated[Figure, Spec("Switch current limit", u.AMPERE, reads=ALL)]
    switch: tuple[SwitchRow, ...]
    switch_absolute: Annotated[Figure, Spec("SW pin, absolute", u.VOLT, "max")]
    duty: Annotated[
        Figure, Spec("Duty cycle", u.PERCENT, "max|typ", "min max", default=_USUAL_DUTY)
    ]
    led_pin: Annotated[Figure | None, Spec("LED pin voltage", u.VOLT, zero=ALL)] = None
    quiescent: Annotated[Figure, Spec("Quiescent current", u.AMPERE, zero=ALL)]
    switching_time: Annotated[
        Figure, Spec("Switching loss time", u.SECOND, zero=ALL, default=_USUAL_SWITCHING)
    ]
    series_leds: Annotated[Figure | None, Spec("LEDs in series", u.NUMBER, "max")] = None
    inductance: Annotated[Figure, Spec("Inductor", u.HENRY, reads=ALL)]
    inductors: tuple[Inductor, ...] = ()
    diodes: tuple[Diode, ...] = ()
    cout_ratings: tuple[RatingRow, ...] = ()
    inner_diode: Annotated[Figure | None, Spec("Inner diode's drop", u.VOLT, zero=ALL)] = None
    output_pin: str = ""  # a pin on the output, at which the protection then measures
    switch_working: Annotated[Figure | None, Spec("SW pin, recommended", u.VOLT, "max")] = None
    over_voltage: Annotated[
        Figure | None, Spec("Over-voltage threshold", u.VOLT, "min|typ", "min max")
    ] = None
    # Only where the output goes on rising after the protection has started.
    open_output: Annotated[Figure | None, Spec("Output, LEDs open", u.VOLT, "max|typ")] = None
    uvlo: Annotated[Figure | None, Spec("Undervoltage lockout", u.VOLT, reads=ALL, zero=ALL)] = None
    switch_capacitance: Annotated[Figure | None, Spec("Capacitance on SW", u.FARAD, zero=ALL)] = (
        None
    )
    # A hot switch that carries its full current has more resistance than the table's test shows.
    switch_factor: Annotated[Figure | None, Spec("Switch resistance factor", u.NUMBER)] = None
    core_q: Annotated[Figure | None, Spec("Core Q, of any inductor", u.NUMBER)] = None
    # A bipolar switch's losses: the share of its current that its base takes from the supply,
    # and what its driver takes beyond the quiescent current whenever the chip switches.
    base_drive: Annotated[
        Figure | None, Spec("Base drive, of switch current", u.PERCENT, zero=ALL)
    ] = None
    driver_current: Annotated[Figure | None, Spec("Driver current", u.AMPERE, zero=ALL)] = None
    inductor_current: Annotated[Figure | None, Spec("Inductor current rating", u.AMPERE, "min")] = (
        None
    )
    usual_leds: int | None = None  # the default length of a string; None is the longest, or 4
    calibrated_to: str = ""  # the data behind a calibrated switching loss, in a few words
    open_protection: bool = True  # whether the chip limits its output when the LEDs are open
    linear_source: str = ""  # where the datasheet says that it regulates with VIN above VOUT

    @property
    def guaranteed_duty(self) -> float:
        """The duty in percent that every chip reaches; `duty.max` is that of a typical one."""
        return self.duty.min if "min" in self.duty.stated else self.duty.max

    @property
    def pin_on_output(self) -> str:
        return self.output_pin or ("VOUT" if self.inner_diode else "")

    @property
    def switching_basis(self) -> str:
        """Where the switching loss comes from, to follow "the switching loss is"."""
        basis = self.switching_time.basis
        if basis == "calibrated" and self.calibrated_to:
            return f"calibrated to {self.calibrated_to}"
        return "taken from one switching time" if basis == "datasheet" else basis


_USUAL_SETUP = ("min", "10 µs", "none is given; that of like chips")


class Timing(Record):
    """The pulse windows of a one-wire interface."""

    setup: Annotated[
        Figure, Spec("Set-up after enable", u.SECOND, "min", "min max", "min", default=_USUAL_SETUP)
    ]
    low: Annotated[Figure, Spec("Pulse low time", u.SECOND, "min max")]
    high: Annotated[Figure, Spec("Pulse high time", u.SECOND, "min", "min max")]
    shutdown: Annotated[Figure, Spec("Low time to shut down", u.SECOND, "min|max", "max|typ|min")]

    @property
    def shutdown_low(self) -> Figure:
        """The window of a low that is sure to shut the part down: from the longest time stated."""
        longest = max(value for value in self.shutdown.columns if value is not None)
        return self.shutdown._replace(min=longest, max=float("inf"))


class Pulses(Record):
    """Dimming by counted pulses; after the last level it wraps to full scale."""

    law: Literal["linear", "linear-no-dark", "halving"]
    levels: int
    source: str
    timing: Timing


class Range(Record):
    """A range of register steps. A bank's current is `first + code × step`."""

    first: Annotated[Figure, Spec("Current at code 0", u.AMPERE, zero=ALL)]
    step: Annotated[Figure, Spec("Current per code", u.AMPERE)]


class Registers(Record):
    """Three banks, set through six registers on one wire."""

    low_range: Range
    high_range: Range
    timing: Timing
    data_delay: Annotated[Figure, Spec("Address to data", u.SECOND, "min max")]
    reset_delay: Annotated[Figure, Spec("High before an address", u.SECOND, "min")]
    next_address: Annotated[Figure, Spec("Data to address, in the prose", u.SECOND, "min")]


class OffTimePwm(Record):
    """PWM on the enable pin, with limits on the off-time."""

    slow: Annotated[Figure, Spec("Slow PWM", u.HERTZ, "max")]
    slow_off: Annotated[Figure, Spec("Slow PWM off-time", u.SECOND, "min")]
    fast: Annotated[Figure, Spec("Fast PWM", u.HERTZ, "min")]
    fast_off: Annotated[Figure, Spec("Fast PWM off-time", u.SECOND, "max")]
    power_down: Annotated[Figure, Spec("Low time to power down", u.SECOND, "typ max")]
    wake_1x: Annotated[Figure, Spec("Time to light in 1x", u.SECOND, zero=ALL)]
    wake_pumping: Annotated[Figure, Spec("Time to light, other modes", u.SECOND, zero=ALL)]
    settle: Annotated[Figure, Spec("LED on settling", u.SECOND, zero=ALL)]


class PlainPwm(Record):
    """PWM on the enable pin, within a range of frequency."""

    frequency: Annotated[Figure, Spec("PWM frequency", u.HERTZ, "max", "min max", "min")]
    filtered: bool = False  # the chip turns the duty into a steady, lower current
    duty: Annotated[Figure | None, Spec("PWM duty", u.PERCENT, "min")] = None
    shutdown: Annotated[Figure | None, Spec("Low time to shut down", u.SECOND, "min|typ")] = None
    soft_start: Annotated[Figure | None, Spec("Soft start", u.SECOND)] = None
    other_protocol: str = ""  # the name of a protocol on the same pin that ledcalc does not model


class Networks(PlainPwm):
    """Dimming by PWM on the enable pin, or by resistors on the RSET pin."""

    rset_off: Annotated[Figure, Spec("RSET pin under PWM high", u.VOLT)]


class Order(Record):
    """One way to order a package."""

    code: str
    marking: str = ""
    finish: str = ""  # of the leads


class Package(Record):
    name: str
    source: str
    pins: tuple[str, ...] = ()  # names, from pin 1; empty if the datasheet gives no numbers
    length: Annotated[float | None, u.METRE] = None  # this and the width are nominal
    width: Annotated[float | None, u.METRE] = None
    height: Annotated[float | None, u.METRE] = None  # the maximum
    exposed_pad: bool = False
    # Only where it differs from that of `limits`.
    theta_ja: Annotated[Figure | None, Spec("Thermal resistance", u.CELSIUS_PER_WATT)] = None
    orders: tuple[Order, ...] = ()


class Advice(Record):
    """Something that the datasheet tells a designer to do or to expect."""

    text: str
    source: str


class Erratum(Record):
    """A place where the datasheet contradicts itself. `topic` says which results it changes."""

    topic: Literal[
        "gain",
        "rset-table",
        "band",
        "current-limit",
        "supply",
        "hysteresis",
        "filter-delay",
        "low-range",
        "address-delay",
        "capacitors",
        "inductors",
        "headroom",
        "switch-limit",
        "over-voltage",
        "open-led",
        "duty",
        "pwm",
        "low-duty",
        "network",
        "other",
    ]
    conflict: str
    reading: str
    source: str


STAGE_TABLES = {"charge-pump": "pump", "boost": "boost", "current-sink": "sink"}  # by topology
SETTING_TABLES = ("rset", "sense", "registers", "fixed")
DIMMER_TABLES = ("pulses", "registers", "pwm", "networks")


class Part(Record):
    """One chip, with its power stage, how its current is set, and how it dims."""

    name: str
    topology: Literal["charge-pump", "boost", "current-sink"]
    channels: int
    summary: str
    limits: Limits
    enable: Enable
    capacitors: Capacitors
    accuracy: Accuracy = Accuracy()
    order_codes: tuple[str, ...] = ()
    equivalents: tuple[str, ...] = ()  # other makers' chips that boards may carry in its place
    sections: tuple[str, ...] = ()  # the datasheet's headings, for `cite`
    packages: tuple[Package, ...] = ()
    rset: Rset | None = None
    sense: Sense | None = None
    fixed: Fixed | None = None
    pump: Pump | None = None
    sink: Sink | None = None
    boost: Boost | None = None
    pulses: Pulses | None = None
    registers: Registers | None = None
    pwm: OffTimePwm | PlainPwm | None = None
    networks: Networks | None = None
    other: tuple[Figure, ...] = ()  # listed for the reader; the model does not use them
    errata: tuple[Erratum, ...] = ()
    layout: tuple[Advice, ...] = ()
    advice: tuple[Advice, ...] = ()  # on everything but the layout

    # Each of these three names a module in the `kinds` folders.
    @property
    def stage_kind(self) -> str:
        return STAGE_TABLES[self.topology]

    @property
    def setting_kind(self) -> str:
        return next(name for name in SETTING_TABLES if name in vars(self))

    @property
    def dimmer_kind(self) -> str:
        if isinstance(self.pwm, OffTimePwm):
            return "off_time_pwm"
        if self.sense and self.pwm:
            return "feedback"
        return next(name for name in DIMMER_TABLES if name in vars(self))

    @property
    def height(self) -> float | None:
        """The height of the lowest package, in metres; None if no package states one."""
        return min((package.height for package in self.packages if package.height), default=None)

    def package_of(self, code: str) -> Package | None:
        """The package that an order code names."""
        wanted = code.strip().upper()
        found = (p for p in self.packages for order in p.orders if order.code.upper() == wanted)
        return next(found, None)

    def cite(self, *headings: str) -> str:
        """The source of a rule that has no figure: the first heading that the datasheet has."""
        found = (f"{self.name} {heading}" for heading in headings if heading in self.sections)
        return next(found, "the circuit")
