"""The boost converter in continuous, discontinuous and linear operation.

The inductor current rises through the switch and falls through the diode. Resistance bends each
ramp into an exponential; the formulas keep that curvature to first order in
z = R·(half the ramp's height) / (the voltage across the inductor at mid-ramp).
Values are in SI units and °C. docs/model.md has the derivation.
"""

import math
from itertools import filterfalse
from typing import NamedTuple

from ledcalc.model.conditions import Conditions, Stage, State
from ledcalc.model.numeric import (
    Num,
    Truth,
    interpolate,
    is_zero,
    maximum,
    minimum,
    negate,
    sqrt,
    total,
    where,
)
from ledcalc.parts.records import Boost, Part

CONDUCTIONS = ("dcm", "ccm", "linear")
LIT = 1e-9  # amperes; under this the LEDs are off
_TINY = 1e-12  # keeps the regime that does not apply from dividing by zero


class Losses(NamedTuple):
    """Each loss in watts. The first four heat the die, and so does a diode inside the chip."""

    switch: Num
    switching: Num
    led_pin: Num
    quiescent: Num
    inductor: Num  # in its winding
    diode: Num
    core: Num
    ballast: Num
    sense: Num


class Waveform(NamedTuple):
    """The inductor current over one switching cycle."""

    conduction: Num  # an index into CONDUCTIONS
    least_vin: Num  # below this supply, no duty can deliver the current through the resistance
    duty: Num
    peak: Num
    average: Num
    on_square: Num  # the mean square of the switch's current, in A²
    mean_square: Num
    ripple_charge: Num  # coulombs that the output capacitor takes and gives back


class BoostPoint(NamedTuple):
    """A boost's operating point.

    Where `regulated` is false, the other numbers are only what regulation would need.
    """

    mode: Num  # an index into CONDUCTIONS
    regulated: Truth
    running: Truth  # false where there is no operating point at all
    least_vin: Num
    linear_vin: Num  # from here up, nothing is boosted
    duty: Num
    peak: Num
    rms: Num
    average: Num
    ripple: Num
    vout: Num
    switch_voltage: Num
    lit_input_current: Num
    input_current: Num  # this and the rest are averaged over PWM
    led_power: Num
    efficiency: Num
    losses: Losses
    loss: Num
    junction: Num


def point_of(state: State) -> BoostPoint:
    """The point of a state that is known to be a boost's."""
    assert isinstance(state.point, BoostPoint)
    return state.point


def switch_resistance(boost: Boost, vin: Num, worst: bool = False) -> Num:
    """The switch's resistance in ohms, interpolated in the supply between the datasheet's rows."""
    excess = boost.switch_factor.typ - 1 if boost.switch_factor else 0.0  # of the typical value
    rows = [
        (
            row.vin,
            (row.resistance.max if worst else row.resistance.typ) + row.resistance.typ * excess,
        )
        for row in boost.switch
    ]
    return interpolate(vin, rows)


def cathode_voltage(boost: Boost, amperes: Num, sense_ohms: Num) -> Num:
    """What is left under the LEDs in regulation: on the LED pin, or across the sense resistor."""
    return boost.led_pin.typ if boost.led_pin else amperes * sense_ohms


def diode_drop(boost: Boost, outer_vf: Num) -> Num:
    """The drop of the chip's own diode if it has one, or else of the diode on the board."""
    return boost.inner_diode.typ if boost.inner_diode else outer_vf


def protected_voltage(boost: Boost, vout: Num, stage: Stage) -> Num:
    """The voltage that the over-voltage protection measures: the output's, or the SW pin's."""
    return vout if boost.pin_on_output else vout + stage.diode_vf


def waveform(vin: Num, vout: Num, amperes: Num, switch_ohms: Num, stage: Stage) -> Waveform:
    """The cycle that delivers `amperes` into a fixed `vout`, in SI units.

    Continuous conduction is solved from the balance of volt-seconds, and discontinuous conduction
    from the charge of one falling ramp. It is checked against an ngspice switching simulation.
    """
    dcr, on_ohms = stage.dcr, switch_ohms + stage.dcr
    per_cycle = stage.inductance * stage.frequency  # ohms: volts × share of a cycle, per ampere
    node = vout + stage.diode_vf
    linear = vin >= node
    lift = maximum(node - vin, _TINY)

    # Continuous: volt-seconds balance, and the diode passes the LED current.
    drive = vin + amperes * switch_ohms
    least_drive = 2 * sqrt(on_ohms * (amperes * node))
    discriminant = drive * drive - least_drive * least_drive
    ccm_mean = 2 * (amperes * node) / (drive + sqrt(maximum(discriminant, 0.0)))
    ccm_duty = maximum(1 - amperes / ccm_mean, 0.0)
    ccm_half = (vin - on_ohms * ccm_mean) * ccm_duty / (2 * per_cycle)
    ccm_middle = ccm_mean + ccm_half * ccm_half * (dcr / 3) / (lift + dcr * ccm_mean)
    continuous = ccm_middle > ccm_half

    # Discontinuous: the falling ramp alone carries a cycle's charge.
    sag = amperes * dcr / (3 * per_cycle)
    dcm_half = sag + sqrt(sag * sag + amperes * lift / (2 * per_cycle))

    half = where(linear, 0.0, where(continuous, ccm_half, dcm_half))
    middle = where(linear, amperes, where(continuous, ccm_middle, dcm_half))
    on_volts = maximum(vin - on_ohms * middle, _TINY)
    off_volts = lift + dcr * middle
    on_z, off_z = on_ohms * half / on_volts, dcr * half / off_volts
    swing = 2 * per_cycle * half
    duty = where(linear, 0.0, where(continuous, ccm_duty, _ramp_time(swing, on_volts, on_z)))
    falling = where(continuous | linear, 1 - duty, _ramp_time(swing, off_volts, off_z))

    # A rising ramp spends longer near its top, and a falling ramp near its bottom.
    on_bend, off_bend = half * on_z * (1 / 3), half * off_z * (1 / 3)
    straight = middle * middle + half * half * (1 / 3)
    on_square = duty * (straight + 2 * middle * on_bend)
    peak = middle + half

    # The capacitor charges while the diode current exceeds the LED current.
    excess = peak - amperes
    above = minimum(excess / maximum(2 * half, _TINY), 1.0)
    # A ramp that resistance flattens before it reaches its peak has no solution either.
    reach = where(continuous, 0.0, on_ohms * peak)
    return Waveform(
        conduction=where(linear, 2, continuous * 1),
        least_vin=maximum(least_drive - amperes * switch_ohms, reach),
        duty=duty,
        peak=peak,
        average=duty * (middle + on_bend) + amperes,
        on_square=on_square,
        mean_square=on_square + falling * (straight - 2 * middle * off_bend),
        ripple_charge=(excess - half * above) * above * falling / stage.frequency,
    )


def _ramp_time(swing: Num, volts: Num, z: Num) -> Num:
    """The share of a cycle that a ramp takes: the series of (L/R)·ln((1 + z)/(1 − z))."""
    return swing / volts * (1 + z * z * (1 / 3))


def switching_loss(
    boost: Boost, vin: Num, vout: Num, amperes: Num, cycle: Waveform, hertz: Num
) -> Num:
    """What switching costs in the die, in watts. Each constant is calibrated in the part file.

    At each turn-off the switch carries the peak current while its voltage rises to VOUT. At each
    turn-on it discharges the capacitance on SW. Its driver draws current from the supply, and so
    does the base of a bipolar switch.
    """
    watts = boost.switching_time.typ * hertz * vout * cycle.peak
    if boost.switch_capacitance:
        watts = watts + boost.switch_capacitance.typ * hertz / 2 * vout * vout
    if boost.base_drive:
        watts = watts + vin * (cycle.average - amperes) * (boost.base_drive.typ / 100)
    if boost.driver_current:
        watts = watts + vin * boost.driver_current.typ
    return watts


def core_loss(cycle: Waveform, stage: Stage) -> Num:
    """The loss in the inductor's core, in watts: (2πfL / Q) · (RMS² − mean²).

    The core acts as a series resistance that only the alternating part of the current passes.
    """
    if stage.core_q is None:
        return 0.0
    ohms = 2 * math.pi * stage.frequency * stage.inductance / stage.core_q
    return ohms * maximum(cycle.mean_square - cycle.average * cycle.average, 0.0)


def _sum(losses: Losses) -> Num:
    """The total, without a pass over an array for each loss that is absent."""
    return total([losses.switch, *filterfalse(is_zero, losses[1:])])


def evaluate(part: Part, conditions: Conditions) -> BoostPoint:
    """The operating point: the waveform, then each loss, then the input power as their sum.

    The switching, core and quiescent losses come from the supply but do not change the waveform.
    """
    boost, vin, stage = part.boost, conditions.vin, conditions.stage
    assert boost and stage
    (string,) = conditions.leds
    amperes, led_volts = string.current, string.number * string.vf
    load_volts, ballast_loss = led_volts, 0.0
    if not is_zero(stage.ballast):
        ballast_volts = amperes * stage.ballast
        load_volts, ballast_loss = led_volts + ballast_volts, amperes * ballast_volts
    cathode = cathode_voltage(boost, amperes, stage.sense)
    regulated_vout = load_volts + cathode
    switch_ohms = switch_resistance(boost, vin, stage.worst_switch)
    cycle = waveform(vin, regulated_vout, amperes, switch_ohms, stage)

    linear = cycle.conduction == 2
    vout = where(linear, vin - stage.diode_vf - amperes * stage.dcr, regulated_vout)
    switching = switching_loss(boost, vin, vout, amperes, cycle, stage.frequency)
    losses = Losses(
        switch=cycle.on_square * switch_ohms,
        switching=where(linear, 0.0, switching),
        led_pin=(vout - load_volts) * amperes if boost.led_pin else 0.0,
        quiescent=vin * boost.quiescent.typ,
        inductor=cycle.mean_square * stage.dcr,
        diode=stage.diode_vf * amperes,
        core=core_loss(cycle, stage),
        ballast=ballast_loss,
        sense=0.0 if boost.led_pin else cathode * amperes,
    )
    led_power = led_volts * amperes
    lit_power = input_power = led_power + (loss := _sum(losses))
    if conditions.duty is not None:
        # PWM on the shutdown pin also stops the quiescent current. PWM on RSET does not.
        duty, quiescent = conditions.duty, losses.quiescent
        losses = Losses(*(watts if is_zero(watts) else watts * duty for watts in losses))
        led_power, loss, input_power = (watts * duty for watts in (led_power, loss, lit_power))
        if conditions.stays_on:
            while_dark = quiescent - losses.quiescent
            losses = losses._replace(quiescent=quiescent)
            loss, input_power = loss + while_dark, input_power + while_dark
    in_die = losses.switch + losses.switching + losses.led_pin + losses.quiescent
    if boost.inner_diode:
        in_die = in_die + losses.diode
    running = (linear | (vin >= cycle.least_vin)) & negate(conditions.open_led)
    if not boost.led_pin:  # nothing can drop an excess of supply, so the current is not known
        running = running & negate(linear & (amperes > LIT))
    within = (cycle.peak <= stage.current_limit) & (cycle.duty <= boost.duty.max / 100)
    if boost.over_voltage:
        within = within & (protected_voltage(boost, vout, stage) <= boost.over_voltage.min)
    return BoostPoint(
        mode=cycle.conduction,
        regulated=running & within,
        running=running,
        least_vin=cycle.least_vin,
        linear_vin=regulated_vout + stage.diode_vf,
        duty=cycle.duty,
        peak=cycle.peak,
        rms=sqrt(maximum(cycle.mean_square, 0.0)),
        average=cycle.average,
        ripple=cycle.ripple_charge / stage.cout,
        vout=vout,
        switch_voltage=vout + stage.diode_vf,
        lit_input_current=lit_power / vin,
        input_current=input_power / vin,
        led_power=led_power,
        efficiency=led_power / maximum(input_power, _TINY),
        losses=losses,
        loss=loss,
        junction=conditions.ambient + conditions.thermal_resistance(part) * in_die,
    )
