"""Which of the part's inputs a capture is of, and the light that its two levels give."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from ledcalc.captures.capture import Capture, show_volts
from ledcalc.captures.names import RSET, Inputs
from ledcalc.design.document import Design
from ledcalc.design.kinds.dimmer import dimmer_of, network_of
from ledcalc.errors import InputError, quoted
from ledcalc.findings.record import Finding
from ledcalc.values.units import VOLT, plain, show

_SWITCHED = ("rset-pwm", "logic")  # the methods whose control is a logic signal
_GAIN_ERROR = 0.03  # assumed, for an oscilloscope and its probe


class Pin(NamedTuple):
    """The input that a capture is of."""

    name: str
    # For the control signal of a network: the shares of full scale at a low and at a high.
    light: tuple[float, float] | None = None


def inputs(design: Design) -> Inputs:
    part = design.part
    takes_pwm = dimmer_of(design).timing is None
    return Inputs(part.enable.pin, takes_pwm, design.has_network, part.name)


def choose(design: Design, capture: Capture, asked: object) -> Pin:
    """The pin that `--pin` names, or the channel's name does, or else the one that dims."""
    enable = design.part.enable.pin
    if asked is None:
        named = inputs(design).named(capture.channel or "")
        on_rset = design.method in _SWITCHED and named.pin != enable
    else:
        on_rset = _is_rset(design, str(asked))
    if not on_rset:
        return Pin(enable)
    if design.method == "rset-pwm":
        return Pin(RSET, (1.0, dimmest_share(design)))
    if not design.has_current:
        raise InputError("method logic switches between two currents; add --ma and --low")
    return Pin(RSET, (dimmest_share(design), 1.0))


def _is_rset(design: Design, asked: str) -> bool:
    enable, word = design.part.enable.pin, asked.strip().upper()
    if word in ("ENABLE", enable.upper()):
        return False
    if word == RSET and design.method in _SWITCHED:
        return True
    if word == RSET and set(_SWITCHED) & set(design.circuit.methods):
        message = "only the methods rset-pwm and logic have a logic signal at RSET"
        raise InputError(f"{message}; give one with --method, or write {enable}", "--pin")
    choices = f"{enable} or {RSET}" if design.method in _SWITCHED else enable
    raise InputError(f"{quoted(asked)} is not a pin to replay; write {choices}", "--pin")


def dimmest_share(design: Design) -> float:
    """The dim end of the design's network, as a share of full scale. Without a current it is 0."""
    network = network_of(design) if design.has_current else None
    return round(network.dimmest / network.brightest, 12) if network else 0.0


def hides_level(design: Design, pin: Pin) -> bool:
    """Whether the current also depends on a control signal that is not in the capture."""
    return design.has_network and pin.light is None


def remarks(design: Design, pin: Pin) -> Iterator[str]:
    """Say which pin the capture is taken as, where a dimming network leaves a choice."""
    enable = design.part.enable.pin
    if pin.light:
        effect = "closes the switch, for full scale"
        if design.method == "rset-pwm":
            effect = "is taken as vmax, and dims the LEDs"
        yield (
            f"The capture is taken as the control signal at {RSET} (method {design.method}), with "
            f"{enable} high. A high {effect}. For a capture of {enable}, add --pin {enable}."
        )
    elif hides_level(design, pin):
        other = f" For a capture of that signal, add --pin {RSET}." * (design.method in _SWITCHED)
        yield (
            f"The capture is taken as {enable}. The currents are upper limits, because the control "
            f"signal at {design.circuit.control_pin} (method {design.method}) can lower them."
            + other
        )
    if out_of_scope := dimmer_of(design).out_of_scope:
        yield f"Any pulses are taken as PWM, because {out_of_scope}."


def voltage_findings(design: Design, capture: Capture, pin: Pin) -> Iterator[Finding]:
    """Warn if the control signal's measured high is not the `vmax` that the replay takes."""
    high, vmax = capture.analog and capture.analog.high, design.vmax
    if not (high and vmax and pin.light and design.method == "rset-pwm"):
        return
    allowed = vmax * design.vmax_tol / 100
    too_low = high.high * (1 + _GAIN_ERROR) < vmax - allowed
    if too_low or high.low * (1 - _GAIN_ERROR) > vmax + allowed:
        message = (
            f"The control signal's high measures {show_volts(high)}, but the currents are for a "
            f"vmax of {show(vmax, VOLT)} ±{plain(design.vmax_tol)}%. Check the drive and the "
            "probe's factor, or give the real level with --vmax."
        )
        yield Finding("control-voltage", "warning", message, "the design's vmax", "vmax")


def findings(design: Design, capture: Capture, pin: Pin, is_asked: bool) -> Iterator[Finding]:
    """Warn if the channels' names suggest another pin. `is_asked` says `--pin` was given."""
    for message in islice(_doubts(inputs(design), capture, pin, is_asked), 1):
        yield Finding("capture-channel", "warning", message, "the capture")


def _doubts(design_inputs: Inputs, capture: Capture, pin: Pin, is_asked: bool) -> Iterator[str]:
    channel = capture.channel or ""
    used = design_inputs.named(channel)
    for name, level in capture.passed_over:
        other = design_inputs.named(name)
        if other.pin == pin.name:
            matters = used.pin != pin.name or used.strength <= other.strength
        elif pin.light:  # beside the control signal, the enable pin must be high
            matters = level != 1
        else:
            matters = used.pin is None and not is_asked
        if matters:
            state = {0: "stays low", 1: "stays high", None: "has no edges that can be read"}[level]
            yield (
                f"The replay is of {quoted(channel)}, but {quoted(name)} is named as {other.pin} "
                f"and {state}. If it is that pin, the result may be wrong. Name the channel to "
                "replay with --channel."
            )
    if used.pin == RSET and pin.name != RSET and not is_asked:
        yield (
            f"{quoted(channel)} is named as the control signal at {RSET}, but is replayed as "
            f"{pin.name}: only the methods rset-pwm and logic have a logic signal at {RSET}. If it "
            f"is {pin.name}, add --pin {pin.name}."
        )
