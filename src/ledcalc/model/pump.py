"""The fractional charge pump: its mode, with hysteresis, and its operating point.

Values are in volts, amperes, ohms, watts and °C. The modes and their changes follow the Basic
Operation section of each datasheet, with the typical figures of its electrical table.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from ledcalc.model.conditions import Conditions, State
from ledcalc.model.numeric import (
    Num,
    Truth,
    anywhere,
    either,
    greatest,
    leading,
    least,
    maximum,
    minimum,
    pick,
    total,
    where,
)
from ledcalc.parts.records import Part, Pump

_NOISE = 1e-12  # volts, so that a supply exactly on a threshold holds its mode


class Load(NamedTuple):
    """What the LEDs ask of the pump while they are lit."""

    current: Num
    highest_vf: Num
    led_power: Num


class PumpPoint(NamedTuple):
    """A pump's operating point.

    Where `regulated` is false, the other numbers are only what regulation would need.
    """

    mode: Num  # an index into the part's modes
    regulated: Truth
    running: Truth  # over UVLO and with headroom; the current and heat may still be too much
    least_vin: Num  # the lowest supply from which any mode regulates
    vout: Num
    headroom: Num
    lit_input_current: Num
    input_current: Num  # this and the rest are averaged over PWM
    led_power: Num
    efficiency: Num
    loss: Num
    junction: Num


def point_of(state: State) -> PumpPoint:
    """The point of a state that is known to be a pump's."""
    assert isinstance(state.point, PumpPoint)
    return state.point


def load(pump: Pump, conditions: Conditions) -> Load:
    """The sum over all groups of LEDs, with the test current of the pins that are tied to VOUT."""
    leds = conditions.leds
    currents = [group.number * group.current for group in leds]
    amperes = total(currents)
    # LEDs that are off need no headroom.
    highest_vf = greatest(group.lit_vf(dark=0.0) for group in leds)
    power = total(drawn * group.vf for drawn, group in zip(currents, leds, strict=True))
    if pump.test_current:
        amperes = amperes + conditions.tied_pins * pump.test_current.typ
    return Load(amperes, highest_vf, power)


def thresholds(pump: Pump, demand: Load) -> list[Num]:
    """The lowest supply, in volts, at which each mode leaves the LED pins their headroom.

    It solves k·VIN − IOUT·ROUT = highest VF + the LED pin's threshold, for each ratio k.
    """
    needed = demand.highest_vf + (pump.headroom.typ - _NOISE)
    return [
        (needed + demand.current * mode.resistance.typ) * (1 / mode.ratio) for mode in pump.modes
    ]


def fresh_mode(least_vins: Sequence[Num], vin: Num) -> Num:
    """The mode from power-up, or as the supply falls: the lowest that has headroom."""
    return leading(vin < threshold for threshold in least_vins[:-1])


def return_voltage(pump: Pump, demand: Load, least_vins: Sequence[Num]) -> Num:
    """The supply, in volts, at which hysteresis lets the pump back into 1x.

    The part file says whether its datasheet counts the hysteresis from the 1x threshold or from VF.
    """
    base = least_vins[0] if pump.hysteresis_from == "exit" else demand.highest_vf - _NOISE
    return maximum(base + pump.hysteresis.typ, least_vins[0])


def leaving_voltage(
    pump: Pump, demand: Load, least_vins: Sequence[Num], mode: int, lockout: bool
) -> Num:
    """The rising supply, in volts, at which the pump leaves `mode` and chooses its mode again.

    That is the return to 1x or, if it comes first, the reset of the datasheet's Protection Mode.
    """
    vin = math.inf if lockout else return_voltage(pump, demand, least_vins)
    if pump.vout_reset:
        row = pump.modes[mode]
        reset = (pump.vout_reset.typ - _NOISE + demand.current * row.resistance.typ) / row.ratio
        # A reset changes nothing until a lower mode can hold the LEDs.
        vin = minimum(vin, maximum(reset, least(least_vins[:mode])))
    return vin


def change_voltages(pump: Pump, conditions: Conditions) -> list[Num]:
    """Every supply at which the mode can change: the thresholds, then each `leaving_voltage`."""
    demand = load(pump, conditions)
    least_vins = thresholds(pump, demand)
    return least_vins + [
        leaving_voltage(pump, demand, least_vins, mode, conditions.lockout)
        for mode in range(1, len(pump.modes))
    ]


def _mode(pump: Pump, demand: Load, least_vins: Sequence[Num], conditions: Conditions) -> Num:
    """The index of the mode. On a rising supply it depends on where the rise began."""
    top = len(pump.modes) - 1
    if conditions.rising_from is None:
        mode = fresh_mode(least_vins, conditions.vin)
    else:
        mode = fresh_mode(least_vins, conditions.rising_from)
        for present in range(top, 0, -1):
            if anywhere(is_present := mode == present):
                vin = leaving_voltage(pump, demand, least_vins, present, conditions.lockout)
                if anywhere(left := is_present & (conditions.vin >= vin)):
                    mode = where(left, fresh_mode(least_vins, vin), mode)
    if pump.open_led == "highest-mode":
        # An open LED's pin never gets its headroom, so the pump climbs and stays.
        mode = where(conditions.open_led, top, mode)
    return mode


def evaluate(part: Part, conditions: Conditions) -> PumpPoint:
    assert part.pump
    return operating_point(part.pump, conditions.thermal_resistance(part), conditions)


def operating_point(pump: Pump, theta_ja: Num, conditions: Conditions) -> PumpPoint:
    """The operating point of an ideal converter of ratio k with an output resistance.

    VOUT = k·VIN − IOUT·ROUT and IIN = k·IOUT + IQ. All power that does not reach the LEDs heats
    the die, through the thermal resistance `theta_ja`.
    """
    vin, demand = conditions.vin, load(pump, conditions)
    least_vins = thresholds(pump, demand)
    mode = _mode(pump, demand, least_vins, conditions)
    ratio = pick([row.ratio for row in pump.modes], mode)
    resistance = pick([row.resistance.typ for row in pump.modes], mode)
    quiescent = pick([row.quiescent.typ for row in pump.modes], mode)

    vout = ratio * vin - demand.current * resistance
    if pump.vout_clamp:
        vout = minimum(vout, pump.vout_clamp.typ)
    headroom = vout - demand.highest_vf
    input_current = lit_input_current = ratio * demand.current + quiescent
    led_power = demand.led_power
    if conditions.duty is not None:
        # Between PWM pulses the pump stays up and only the LED pins are off. At 0% it is off.
        input_current = ratio * demand.current * conditions.duty + quiescent * (conditions.duty > 0)
        led_power = led_power * conditions.duty
    input_power = vin * input_current
    loss = input_power - led_power
    if conditions.duty is not None or not all(row.quiescent.typ for row in pump.modes):
        input_power = maximum(input_power, _NOISE)
    junction = conditions.ambient + theta_ja * loss

    running = (headroom >= pump.headroom.typ - 4 * _NOISE) & (vin >= pump.uvlo.typ)
    regulated = (
        running
        & (lit_input_current <= pump.input_limit.typ)
        & (junction < pump.thermal_shutdown.typ)
    )
    return PumpPoint(
        mode=mode,
        regulated=regulated,
        running=running,
        least_vin=least(least_vins),
        vout=vout,
        headroom=headroom,
        lit_input_current=lit_input_current,
        input_current=input_current,
        led_power=led_power,
        efficiency=led_power / input_power,
        loss=loss,
        junction=junction,
    )


class Ceiling(NamedTuple):
    """Values that no state within some ranges exceeds."""

    lit_input_current: Num
    vout: Num
    loss: Num


def ceiling(pump: Pump, hardest: Conditions, easiest: Conditions) -> Ceiling:
    """Upper bounds over the ranges between two corners, which have the same currents.

    `hardest` has the lowest supply and the highest VF, and `easiest` the other ends. Each mode that
    the first can reach is taken at the highest supply that it can be held to, with the lowest VF.
    """
    demand, duty = load(pump, hardest), 1.0 if hardest.duty is None else hardest.duty
    least_vins, led_power = thresholds(pump, demand), load(pump, easiest).led_power * duty
    is_stuck = pump.open_led == "highest-mode" and hardest.open_led
    bounds = []
    for index, mode in enumerate(pump.modes):
        reached, vin = True, easiest.vin
        if index:
            reached = either(hardest.vin < least(least_vins[:index]), is_stuck)
            leaves = leaving_voltage(pump, demand, least_vins, index, hardest.lockout)
            vin = where(is_stuck, vin, minimum(vin, leaves))
        pumped, quiescent = mode.ratio * demand.current, mode.quiescent.typ
        vout = mode.ratio * vin - demand.current * mode.resistance.typ
        loss = vin * (pumped * duty + quiescent) - led_power
        bounds.append([reached * each for each in (pumped + quiescent, vout, loss)])
    found = Ceiling(*map(greatest, zip(*bounds, strict=True)))
    return (
        found._replace(vout=minimum(found.vout, pump.vout_clamp.typ)) if pump.vout_clamp else found
    )


def thermal_lit_share(pump: Pump, ambient: float, junction: float) -> float:
    """The share of time that the LEDs are lit while the part cycles in thermal shutdown.

    `junction` is the temperature in °C that the die would reach without a shutdown. The die is
    taken as one thermal mass, so it heats and cools exponentially and its time constant cancels.
    """
    stop = pump.thermal_shutdown.typ
    restart = stop - pump.thermal_hysteresis.typ
    if junction <= stop:
        return 1.0
    if ambient >= restart:
        return 0.0
    heating = math.log((junction - restart) / (junction - stop))
    cooling = math.log((stop - ambient) / (restart - ambient))
    return heating / (heating + cooling)
