"""What each way of dimming does to the LED current.

Values are in amperes, volts, ohms, seconds and hertz. A duty or a share runs from 0 to 1.
"""

from collections.abc import Sequence
from typing import Literal

from ledcalc.model import current
from ledcalc.model.numeric import Num, Truth, greatest, maximum, nearest, pick, where
from ledcalc.parts.records import OffTimePwm, Pulses, Range, Registers, Rset

CODES = 16  # the values of a four-bit register
RangeName = Literal["low", "high"]
RANGES: tuple[RangeName, ...] = ("low", "high")
Method = Literal["shdn", "rset-pwm", "dc", "logic"]  # of dimming a boost converter
METHODS: tuple[Method, ...] = ("shdn", "rset-pwm", "dc", "logic")
STEADY_METHODS: tuple[Method, ...] = ("dc", "logic")  # they use no PWM


def pulse_fractions(pulses: Pulses) -> list[float]:
    """The share of full scale after 0, 1, 2... pulses. One more than the last wraps to 0."""
    if pulses.law == "halving":
        return [0.5**count for count in range(pulses.levels)]
    to_dark = pulses.levels - 1 if pulses.law == "linear" else pulses.levels
    return [(to_dark - count) / to_dark for count in range(pulses.levels)]


def nearest_pulses(pulses: Pulses, fraction: Num) -> Num:
    """The count whose level is nearest to `fraction`; the dimmer one on a tie."""
    return pulses.levels - 1 - nearest(pulse_fractions(pulses)[::-1], fraction)


def range_steps(steps: Range) -> list[float]:
    """The current of each register code, in amperes, as in the datasheet's table of codes."""
    return [steps.first.typ + code * steps.step.typ for code in range(CODES)]


def needs_high_range(registers: Registers, wanted: Sequence[Num]) -> Truth:
    """Whether the nearest step to the brightest bank lies beyond the low range."""
    top = range_steps(registers.low_range)[-1]
    beyond = next(step for step in range_steps(registers.high_range) if step > top)
    return nearest((top, beyond), greatest(wanted)) == 1


def bank_steps(
    registers: Registers, wanted: Sequence[Num], forced: RangeName | None = None
) -> list[Num]:
    """The currents nearest to `wanted` within the one range that all banks share; 0 is off."""
    is_high = forced == "high" if forced else needs_high_range(registers, wanted)
    low, high = range_steps(registers.low_range), range_steps(registers.high_range)
    return [
        (amperes > 0)
        * where(is_high, pick(high, nearest(high, amperes)), pick(low, nearest(low, amperes)))
        for amperes in wanted
    ]


def pwm_duty_range(pwm: OffTimePwm, hertz: float) -> tuple[float, float] | None:
    """The duties that keep the off-time limits; None where the datasheet gives no guidance."""
    return None if pwm_is_unspecified(pwm, hertz) else pwm_duty_limits(pwm, hertz)


def pwm_is_unspecified(pwm: OffTimePwm, hertz: Num) -> Truth:
    """Whether a frequency lies between the slow and the fast range."""
    return (hertz > pwm.slow.max) & (hertz < pwm.fast.min)


def pwm_duty_limits(pwm: OffTimePwm, hertz: Num) -> tuple[Num, Num]:
    """The lowest and the highest duty; 0 and 1 where nothing is specified."""
    is_fast = (hertz > pwm.slow.max) & (hertz >= pwm.fast.min)
    return (
        where(is_fast, maximum(1 - pwm.fast_off.max * hertz, 0.0), 0.0),
        where(hertz <= pwm.slow.max, maximum(1 - pwm.slow_off.min * hertz, 0.0), 1.0),
    )


def pwm_wake_time(pwm: OffTimePwm, off_time: Num, pumping: Truth) -> Num:
    """How long the LEDs stay dark after an off-time long enough to power the part down."""
    powered_down = off_time >= pwm.power_down.typ * (1 - 1e-9)
    return powered_down * where(pumping, pwm.wake_pumping.typ, pwm.wake_1x.typ)


def pwm_lit_share(pwm: OffTimePwm, hertz: Num, duty: Num, pumping: Truth) -> Num:
    """The share of a period for which the LEDs are lit: the duty, less the time to wake up."""
    return maximum(duty - pwm_wake_time(pwm, (1 - duty) / hertz, pumping) * hertz, 0.0)


def network_current(pin: Rset, rset: Num, control_ohms: Num, control_volts: Num) -> Num:
    """The LED current when a second resistor ties the RSET pin to a control voltage.

    The pin holds VRSET, and the LED current is the gain times what the pin sources. This is the
    datasheet's RADJ equation, but it also counts the current that the resistor draws at 0 V.
    """
    injected = pin.gain.typ * (control_volts - pin.voltage.typ) / control_ohms
    return maximum(current.full_scale(pin, rset) - injected, 0.0)


def network_pin_voltage(pin: Rset, rset: Num, control_ohms: Num, control_volts: Num) -> Num:
    """The RSET pin's voltage. The pin sinks no current, so above VRSET the resistors divide."""
    return maximum(control_volts * rset / (rset + control_ohms), pin.voltage.typ)


def feedback_gain(sense_ohms: Num, rfb: Num) -> Num:
    """The LED current that is lost for each ampere fed into FB.

    That current lowers the sense resistor's voltage by its drop in `rfb`, and then flows through
    the sense resistor itself. This is Ohm's law, with the chip holding FB at its voltage.
    """
    return 1 + rfb / sense_ohms
