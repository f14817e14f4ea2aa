"""The currents that a design asks for and gets, in amperes. Keys may hold arrays."""

from typing import NamedTuple

from ledcalc.design import networks
from ledcalc.design.document import BANKS, Design, remembered
from ledcalc.design.kinds import MILLI as MILLI
from ledcalc.errors import InputError
from ledcalc.model import current, dimming
from ledcalc.model.current import Spread
from ledcalc.model.numeric import (
    Num,
    Truth,
    anywhere,
    greatest,
    least,
    maximum,
    minimum,
    pick,
    total,
    where,
)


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


def need_current(design: Design) -> None:
    if not design.has_current:
        other = "--rset" if design.part.rset else "--ma-a, --ma-b and --ma-c"
        raise InputError(f"no current is given; add --ma, or {other}")


@remembered
def banks(design: Design) -> list[Bank]:
    need_current(design)
    part = design.part
    fitted = design.leds if part.boost else minimum(design.leds, part.channels)
    if part.registers:
        return _register_banks(design, fitted)
    if network := networks.of(design):
        wanted = network.brightest
    elif design.rset is not None:
        wanted = current.full_scale(part.need_rset(), design.rset)
    else:
        wanted = design.need(Design.ma) * MILLI
    return [Bank("", wanted, fitted, design.open_leds)]


def _register_banks(design: Design, left: Num) -> list[Bank]:
    """A bank with its own current gets an LED first; the rest fill the lit banks in order."""
    size = design.part.channels // len(BANKS)
    wanted = [ma * MILLI for ma in (design.ma_a, design.ma_b, design.ma_c)]
    own = [f"ma_{name}" in design.given for name in BANKS]
    counts: list[Num] = [0] * len(BANKS)
    for shares in (own, [size] * len(BANKS)):
        for index, share in enumerate(shares):
            added = minimum(left, share - counts[index]) * (wanted[index] > 0)
            counts[index], left = counts[index] + added, left - added
    result, broken = [], design.open_leds
    for index in reversed(range(len(BANKS))):  # which LEDs are open is not given: take the last
        lost = minimum(broken, counts[index])
        broken = broken - lost
        # A bank that has neither LEDs nor a current of its own is left off.
        amperes = wanted[index] if own[index] else wanted[index] * (counts[index] > 0)
        result.append(Bank(BANKS[index], amperes, counts[index], lost))
    return result[::-1]


def _steps(design: Design, wanted: list[Num]) -> list[Num]:
    registers = design.part.registers
    return dimming.bank_steps(registers, wanted, design.ma_range) if registers else wanted


@remembered
def full_scale(design: Design) -> list[Num]:
    """Each bank's nominal current, undimmed."""
    return _steps(design, [bank.wanted for bank in banks(design)])


def asked_fraction(design: Design) -> Num:
    """`level` as a share of full scale (of the brightest bank); over 1 if it is out of reach."""
    if design.level.is_percent:
        return design.level.value / 100
    brightest = greatest(bank.wanted for bank in banks(design))
    return design.level.value * MILLI / where(brightest > 0, brightest, float("inf"))


def level_fraction(design: Design) -> Num:
    return minimum(asked_fraction(design), 1.0)


def is_dimmed(design: Design) -> bool:
    return "level" in design.given and anywhere(level_fraction(design) < 1)


def wanted_at_level(design: Design) -> list[Num]:
    fraction = level_fraction(design)
    return [bank.wanted * fraction for bank in banks(design)]


@remembered
def lit(design: Design) -> list[Num]:
    """Each bank's nominal current at `level`. Under PWM that is full scale, while it is lit."""
    if design.part.registers:
        return _steps(design, wanted_at_level(design))
    (amperes,) = full_scale(design)
    if design.method in ("dc", "logic") and (network := networks.of(design)):
        amperes = network.average(level_fraction(design))
    if (pulses := design.part.pulses) and "level" in design.given:
        count = dimming.nearest_pulses(pulses, level_fraction(design))
        amperes = amperes * pick(dimming.pulse_fractions(pulses), count)
    return [amperes]


def pwm_duty(design: Design) -> Num | None:
    """The duty that gives `level`, on a part that is dimmed by PWM."""
    by_pwm = design.part.pwm or (design.part.networks and design.method not in ("dc", "logic"))
    if not (by_pwm and "level" in design.given):
        return None
    if network := networks.of(design):
        return network.average(level_fraction(design)) / network.brightest
    return level_fraction(design)


def average(design: Design) -> Num:
    """The brightest bank's nominal current at `level`, averaged over any PWM."""
    duty, brightest = pwm_duty(design), greatest(lit(design))
    return brightest if duty is None else brightest * duty


def live_strings(design: Design) -> Num:
    """Each open LED is taken to be in another string, which is the worst case."""
    return maximum(design.strings - design.open_leds, 0)


def sharing_strings(design: Design) -> Num:
    """How many strings divide an LED pin's current; 1 on a pump, and if all are open."""
    return maximum(live_strings(design), 1)


def misses_target(design: Design, amperes: Num) -> Truth:
    """Whether a full-scale current is further from `ma` than `ma_tol` allows."""
    if design.ma is None:
        return False
    return abs(amperes / (design.ma * MILLI) - 1) > design.ma_tol / 100 + 1e-9


def band(design: Design, amperes: Num) -> Spread:
    """What a nominal current can really be, over all tolerances and the ambient range."""
    if network := networks.of(design):
        return network_band(design, network, network.volts_for(amperes))
    factors = current.worst_case(design.part, amperes, design.rset_tol / 100, *design.ambient)
    return Spread(amperes * factors.low, amperes * factors.high)


def network_band(design: Design, network: networks.Network, volts: Num) -> Spread:
    """The band at a control voltage. The chip's own error is assumed to scale the current."""
    outside = network.spread(volts)
    chip = current.worst_case(design.part, network.brightest, 0.0, *design.ambient)
    return Spread(outside.low * chip.low, outside.high * chip.high)


@remembered
def summary(design: Design) -> Currents:
    groups, nominal = banks(design), full_scale(design)
    # A register part clips to its last step, so the requested current is judged as well.
    pin = greatest([*nominal, *(bank.wanted for bank in groups if design.part.registers)])
    if design.part.boost:
        led, whole = pin / sharing_strings(design), pin
    else:
        led, whole = pin, total(b.fitted * step for b, step in zip(groups, nominal, strict=True))
    bands = [band(design, step) for step in nominal]
    lowest = least(map(_lowest_if_lit, bands))
    return Currents(pin, led, whole, lowest, greatest(each.high for each in bands))


def _lowest_if_lit(spread: Spread) -> Num:
    dark = spread.high <= 0
    return where(dark, float("inf"), spread.low) if anywhere(dark) else spread.low
