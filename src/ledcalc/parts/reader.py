"""Reads a part file into records, as their annotations describe, and validates it."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from ledcalc import tomlfile
from ledcalc.errors import InputError, listed, located, quoted, unknown
from ledcalc.parts import circuit
from ledcalc.parts.figures import COLUMNS, Basis, Figure, Record, Spec
from ledcalc.parts.records import (
    DIMMER_TABLES,
    SETTING_TABLES,
    STAGE_TABLES,
    Boost,
    OffTimePwm,
    Part,
    Pump,
)
from ledcalc.values import notation, units
from ledcalc.values.readers import read_choice

Table = TypeVar("Table", bound=Record)
Scalar = TypeVar("Scalar", bound=str | int)

_BASES: dict[str, Basis] = {"source": "datasheet", "assumed": "assumed", "calibrated": "calibrated"}
_MAX_COUNT = 256
_SIGNED = (units.CELSIUS, units.AMPERE_PER_CELSIUS)
_OTHER_UNITS = {
    unit.symbol: unit for unit in vars(units).values() if isinstance(unit, units.Unit)
} | {"°C": units.CELSIUS}


def read_part(text: str, file: str) -> Part:
    document = tomlfile.parse(text, file)
    try:
        reader = _Reader(str(document.get("name")), document)
        _add_headline(reader, document)
        part = reader.record(Part, document, "")
        _validate(part)
    except InputError as error:
        raise InputError(str(error), file) from None
    return part


class _Reader:
    def __init__(self, datasheet: str, tables: Collection[str]) -> None:
        self.datasheet, self.tables = datasheet, tables

    def record(self, kind: type[Table], raw: object, path: str) -> Table:
        fields, values = _fields(kind), {}
        table = _table(raw, tuple(fields), path)
        for name, annotation in fields.items():
            place = f"{path}.{name}".lstrip(".")
            if name in table:
                values[name] = self.value(annotation, table[name], place)
            elif default := _default_figure(annotation):
                values[name] = self.value(annotation, default, place)
            elif not hasattr(kind, name):
                raise InputError("this key is missing", place)
        return kind(**values)

    def value(self, annotation: Any, raw: object, path: str) -> object:
        origin, arguments = get_origin(annotation), get_args(annotation)
        if origin is Annotated:
            if isinstance(arguments[1], Spec):
                return self.figure(arguments[1], raw, path)
            return _quantity(raw, arguments[1], path)
        if origin in (Union, UnionType):
            return self.value(_likeliest(arguments, raw), raw, path)
        if origin is Literal:
            with located(path):
                return read_choice(raw, arguments)
        if origin is tuple:
            if not isinstance(raw, list) or not 0 < len(raw) <= _MAX_COUNT:
                raise InputError(f"expected a list of 1 to {_MAX_COUNT} entries", path)
            return tuple(
                self.value(arguments[0], item, f"{path}[{number}]")
                for number, item in enumerate(raw, 1)
            )
        if annotation is Figure:
            return self.other_figure(raw, path)
        if annotation in (str, int, bool):
            return _scalar(annotation, raw, path)
        return self.record(annotation, raw, path)

    def other_figure(self, raw: object, path: str) -> Figure:
        table = dict(_table(raw, ("label", "unit", *COLUMNS, *_BASES), path))
        label = _scalar(str, table.pop("label", None), f"{path}.label")
        with located(f"{path}.unit"):
            symbol = read_choice(table.pop("unit", ""), tuple(_OTHER_UNITS), "unit")
        return self.figure(Spec(label, _OTHER_UNITS[symbol], ""), table, path)

    def figure(self, spec: Spec, raw: object, path: str) -> Figure:
        table = _table(raw, (*COLUMNS, *_BASES), path)
        columns = tuple(column for column in COLUMNS if column in table)
        is_read = not spec.only_with or spec.only_with in self.tables
        read = spec.read_of(columns) if is_read else set()
        stated = {
            column: _quantity(
                table[column],
                spec.unit,
                f"{path}.{column}",
                column in spec.zero or column not in read,
            )
            for column in columns
        }
        for choice in spec.needs.split() or ([] if stated else ["typ"]):
            if stated.keys().isdisjoint(choices := choice.split("|")):
                advice = "if the datasheet has none, estimate it, and write assumed for source"
                raise InputError(
                    f"this figure needs {listed(map(quoted, choices))}; {advice}", path
                )
        if list(stated.values()) != sorted(stated.values()):
            raise InputError("min, typ and max must not descend", path)
        bases = [basis for basis in _BASES if basis in table]
        if len(bases) != 1:
            raise InputError("give exactly one of source, assumed and calibrated", path)
        basis = _BASES[bases[0]]
        text = _scalar(str, table[bases[0]], f"{path}.{bases[0]}")
        return Figure(
            min=stated.get("min", stated.get("typ", -math.inf)),
            typ=stated.get("typ", math.nan),
            max=stated.get("max", stated.get("typ", math.inf)),
            stated=tuple(stated),
            label=spec.label,
            unit=spec.unit,
            basis=basis,
            source=f"{self.datasheet} {text}" if basis == "datasheet" else f"{basis}: {text}",
            information_only=tuple(column for column in columns if column not in read),
        )


def _add_headline(reader: _Reader, document: dict[str, object]) -> None:
    """A sense resistor can set any current, so such a datasheet seldom rates it."""
    limits, key = document.get("limits"), "headline_current"
    if {"sense", "boost"} <= document.keys() and isinstance(limits, dict) and key not in limits:
        amperes = reader.record(Boost, document["boost"], "boost").current_limit.min
        reason = "none is given; no boost gives more than its switch's current limit"
        limits[key] = {"max": f"{amperes:g} A", "assumed": reason}


def _fields(kind: type[Record]) -> dict[str, object]:
    """The keys of a table and their annotations, with those that it inherits."""
    bases = (base for base in kind.__mro__ if issubclass(base, Record) and base is not Record)
    return {name: each for base in bases for name, each in base.__annotations__.items()}


def _default_figure(annotation: object) -> dict[str, str] | None:
    """What stands for a figure that a file leaves out, as a file would write it."""
    spec = get_args(annotation)[-1] if get_origin(annotation) is Annotated else None
    if not isinstance(spec, Spec) or spec.default is None:
        return None
    column, value, reason = spec.default
    return {column: value, "assumed": reason}


def _likeliest(choices: Sequence[type], raw: object) -> type:
    """Of the forms that a table may have, the one that shares the most keys with it."""
    forms = [choice for choice in choices if choice is not NoneType]
    if len(forms) == 1 or not isinstance(raw, dict):
        return forms[0]
    return max(forms, key=lambda form: len(raw.keys() & _fields(form).keys()))


def _table(raw: object, keys: tuple[str, ...], path: str) -> dict[str, object]:
    if not isinstance(raw, dict):
        raise InputError(f"expected a table, not {quoted(raw)}", path)
    for key in raw:
        if key not in keys:
            raise InputError(unknown("key", key, keys), path)
    return raw


def _scalar(kind: type[Scalar], raw: object, path: str) -> Scalar:
    # In Python a bool is also an int, so the type must match exactly.
    bad_count = type(raw) is int and not 1 <= raw <= _MAX_COUNT
    if not isinstance(raw, kind) or type(raw) is not kind or raw == "" or bad_count:
        wanted = {str: "text", bool: "true or false", int: f"a count from 1 to {_MAX_COUNT}"}
        raise InputError(f"expected {wanted[kind]}, not {quoted(raw)}", path)
    return raw


def _quantity(raw: object, unit: units.Unit, path: str, may_be_zero: bool = False) -> float:
    text = raw if isinstance(raw, str) else quoted(raw)[1:-1]
    with located(path):
        value = notation.parse(text, unit)
        if value == 0 and may_be_zero:
            return 0.0
        # A bare 30 for a current would be 30 A, and would pass every design.
        if unit.symbol and not text[-1].isalpha() and not notation.split(text)[2]:
            raise InputError(
                f"{quoted(raw)} needs its unit, in quotes: {unit.symbol} with a prefix"
            )
        if abs(value) > 1e9 or (value < 1e-12 and unit not in _SIGNED):
            raise InputError(f"{quoted(raw)} is not a plausible figure; it must be above zero")
    return value


def _validate(part: Part) -> None:
    """The rules that involve more than one key."""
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
    """A board is traced by these names, so a pin under another name would not be checked."""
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
    _require(
        bool(part.boost) <= (not part.registers), "[registers] has banks, and [boost] one LED pin"
    )
    _require(
        bool(part.boost) <= (not isinstance(part.pwm, OffTimePwm)),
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
