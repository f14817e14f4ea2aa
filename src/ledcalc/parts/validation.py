"""The checks of a part file that involve more than one key."""

from itertools import pairwise

from ledcalc.errors import InputError, listed, quoted
from ledcalc.parts import circuit
from ledcalc.parts.records import (
    DIMMER_TABLES,
    SETTING_TABLES,
    STAGE_TABLES,
    Boost,
    OffTimePwm,
    Part,
    Pump,
)


def validate(part: Part) -> None:
    """Refuse a part whose keys contradict each other."""
    tables, accuracy = vars(part), part.accuracy
    for group in (DIMMER_TABLES, SETTING_TABLES):
        names = listed((f"[{name}]" for name in group), "and")
        _require(sum(name in tables for name in group) == 1, f"give one of {names}")
    for topology, name in STAGE_TABLES.items():
        _require(
            (name in tables) == (part.topology == topology), f"[{name}] goes with a {topology}"
        )
    _validate_combination(part)
    _validate_accuracy(part)
    for package in part.packages:
        _require(bool(package.length) == bool(package.width), "length and width go together")
        for order in package.orders:
            _require(order.code in part.order_codes, f"add {quoted(order.code)} to order_codes")
    _require(_ascends([-row.resistance for row in accuracy.band]), "band resistances must descend")
    if part.pulses:
        _require(part.pulses.levels > 1, "pulses.levels must be 2 or more")
    if part.registers:
        low, high = part.registers.low_range, part.registers.high_range
        _require(part.channels % 3 == 0, "channels must divide into three banks")
        _require(
            low.first.typ <= high.first.typ and low.step.typ < high.step.typ,
            "low_range must lie below high_range",
        )
    if part.pump:
        _validate_pump(part, part.pump)
    if part.boost:
        _validate_boost(part, part.boost)
    if part.sense or part.sink:  # released files of the other kinds may name their pins freely
        _validate_pins(part)


def _validate_pins(part: Part) -> None:
    """Refuse a package that lacks a pin of the circuit.

    A board is traced by these names, so a pin under another name would not be checked.
    """
    own = circuit.of(part)
    for number, package in enumerate(part.packages, 1):
        missing = [pin.name for pin in own.pins if pin.name not in package.pins]
        if package.pins and missing:
            names = listed((pin.name for pin in own.pins), "and")
            message = f"no pin is named {listed(missing)}; whatever the datasheet says, use {names}"
            raise InputError(message, f"packages[{number}].pins")


def _validate_combination(part: Part) -> None:
    """Refuse a power stage, a setting and a way of dimming that cannot work together."""
    _require(bool(part.boost) or not part.sense, "[sense] needs [boost]")
    _require(
        bool(part.rset and part.boost) or not part.networks, "[networks] needs [boost] and [rset]"
    )
    _require(not (part.boost and part.registers), "[registers] has banks, and [boost] one LED pin")
    _require(
        not (part.boost and isinstance(part.pwm, OffTimePwm)),
        "a boost's [pwm] is a frequency range",
    )
    _require(
        bool(part.sink) != bool(part.capacitors.output),
        "give capacitors.output, unless the part is a current-sink",
    )


def _validate_accuracy(part: Part) -> None:
    accuracy = part.accuracy
    _require(bool(accuracy.drift) == bool(accuracy.drift_at), "drift and drift_at go together")
    current = part.fixed.current if part.fixed else part.rset.gain if part.rset else None
    current = part.sense.voltage if part.sense else current
    _require(
        bool(accuracy.average or accuracy.band or (current and current.min < current.max)),
        "[accuracy] needs average or band, unless the gain, the FB voltage or the fixed current "
        "has limits",
    )
    _require(bool(part.rset) or not accuracy.band, "accuracy.band needs [rset]")
    for figure in (accuracy.average, accuracy.matching):
        _require(not figure or figure.max < 100, "accuracy and matching must be under 100%")


def _validate_pump(part: Part, pump: Pump) -> None:
    _require(bool(part.capacitors.flying), "a charge pump needs capacitors.flying")
    _require(1 < len(pump.modes) <= 16, "give 2 to 16 pump.modes")
    _require(pump.modes[0].ratio == 1, "the first of pump.modes must have a ratio of 1")
    _require(_ascends([mode.ratio for mode in pump.modes]), "pump.modes must ascend in ratio")


def _validate_boost(part: Part, boost: Boost) -> None:
    _require(part.channels == 1, "a boost converter has channels = 1")
    _require(bool(part.sense) != bool(boost.led_pin), "give either boost.led_pin or [sense]")
    longest = boost.series_leds
    _require(not longest or longest.max >= 1, "boost.series_leds must be 1 or more")
    _require(not (boost.inner_diode and boost.diodes), "a chip with inner_diode has no diodes")
    _require(
        boost.open_protection or not (boost.over_voltage or boost.open_output),
        "a chip without open_protection has no over_voltage and no open_output",
    )
    _require(_ascends([row.vin for row in boost.switch]), "boost.switch must ascend in vin")
    recommended = [row.recommended for row in boost.inductors]
    _require(not recommended or any(recommended), "recommend one inductor or more")
    _require(_ascends([row.leds for row in boost.cout_ratings]), "cout_ratings must ascend in leds")


def _ascends(values: list[float]) -> bool:
    return all(first < second for first, second in pairwise(values))


def _require(condition: bool, message: str) -> None:
    if not condition:
        raise InputError(message)
