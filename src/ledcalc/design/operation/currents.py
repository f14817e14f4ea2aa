"""The currents that a design asks for and gets, in amperes. Keys may hold arrays."""

from ledcalc.design.document import Design, remembered
from ledcalc.design.kinds.dimmer import Network, dimmer_of, network_of
from ledcalc.design.kinds.setting import Bank, Currents, setting_of
from ledcalc.errors import InputError
from ledcalc.model import current
from ledcalc.model.current import Spread
from ledcalc.model.numeric import (
    Num,
    Truth,
    anywhere,
    greatest,
    least,
    maximum,
    minimum,
    total,
    where,
)
from ledcalc.values.units import MILLI, show_ma


def need_current(design: Design) -> None:
    if not design.has_current:
        raise InputError(f"no current is given; add --ma, or {setting_of(design).flags}")


@remembered
def banks(design: Design) -> list[Bank]:
    """Return each bank's wanted current and its LEDs. A part without registers has one."""
    need_current(design)
    fitted = design.leds if design.circuit.in_series else minimum(design.leds, design.part.channels)
    if network := network_of(design):
        return [Bank("", network.brightest, fitted, design.open_leds)]
    return setting_of(design).banks(fitted)


@remembered
def full_scale(design: Design) -> list[Num]:
    """Each bank's nominal current, undimmed."""
    return setting_of(design).steps([bank.wanted for bank in banks(design)])


def full_scale_ma(design: Design) -> float | None:
    """The full scale of a single design's first bank, in mA; None if it gives no current."""
    return full_scale(design)[0] / MILLI if design.has_current else None


def asked_fraction(design: Design) -> Num:
    """`level` as a share of full scale (of the brightest bank); over 1 if it is out of reach."""
    if design.level.is_percent:
        return design.level.value / 100
    brightest = greatest(bank.wanted for bank in banks(design))
    return design.level.value * MILLI / where(brightest > 0, brightest, float("inf"))


def level_fraction(design: Design) -> Num:
    """`level` as a share of full scale, at most 1."""
    return minimum(asked_fraction(design), 1.0)


def is_dimmed(design: Design) -> bool:
    return "level" in design.given and anywhere(level_fraction(design) < 1)


def is_off(design: Design) -> bool:
    """Whether a single design asks for no light."""
    return "level" in design.given and not level_fraction(design)


def is_too_bright(design: Design) -> Truth:
    """Whether `level` is further over full scale than `ma_tol` allows."""
    return asked_fraction(design) > 1 + design.ma_tol / 100 + 1e-9


def too_bright_text(design: Design) -> str:
    full = show_ma(design.level.value / asked_fraction(design))
    return f"{show_ma(design.level.value)} is above the full scale of {full}"


def wanted_at_level(design: Design) -> list[Num]:
    fraction = level_fraction(design)
    return [bank.wanted * fraction for bank in banks(design)]


@remembered
def lit(design: Design) -> list[Num]:
    """Each bank's nominal current at `level`. Under PWM that is full scale, while it is lit."""
    return dimmer_of(design).lit(full_scale(design))


def pwm_duty(design: Design) -> Num | None:
    """The duty that gives `level`, on a part that is dimmed by PWM."""
    return dimmer_of(design).duty() if "level" in design.given else None


def average(design: Design) -> Num:
    """The brightest bank's nominal current at `level`, averaged over any PWM."""
    duty, brightest = pwm_duty(design), greatest(lit(design))
    return brightest if duty is None else brightest * duty


def live_strings(design: Design) -> Num:
    """Count the strings that still conduct.

    Each open LED is taken to be in another string, which is the worst case.
    """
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
    if network := network_of(design):
        return network_band(design, network, network.volts_for(amperes))
    factors = current.worst_case(design.part, amperes, design.rset_tol / 100, *design.ambient)
    return Spread(amperes * factors.low, amperes * factors.high)


def network_band(design: Design, network: Network, volts: Num) -> Spread:
    """The band at a control voltage."""
    chip = current.worst_case(design.part, network.brightest, 0.0, *design.ambient)
    return network.spread(volts, network.with_bias(chip))


@remembered
def summary(design: Design) -> Currents:
    """Return the full-scale currents that the rules judge: nominal, and their extremes."""
    groups, nominal = banks(design), full_scale(design)
    # A setting with steps clips to its last one, so the requested current is judged as well.
    asked = (
        bank.wanted for bank, step in zip(groups, nominal, strict=True) if bank.wanted is not step
    )
    pin = greatest([*nominal, *asked])
    if design.circuit.in_series:
        led, whole = pin / sharing_strings(design), pin
    else:
        led, whole = pin, total(b.fitted * step for b, step in zip(groups, nominal, strict=True))
    bands = [band(design, step) for step in nominal]
    lowest = least(map(_lowest_if_lit, bands))
    return Currents(pin, led, whole, lowest, greatest(each.high for each in bands))


def _lowest_if_lit(spread: Spread) -> Num:
    dark = spread.high <= 0
    return where(dark, float("inf"), spread.low) if anywhere(dark) else spread.low
