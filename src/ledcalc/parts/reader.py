"""Reads a part file into records, as their annotations describe."""

import math
from collections.abc import Collection, Sequence
from functools import lru_cache
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, TypeVar, Union, get_args, get_origin

from ledcalc import tomlfile
from ledcalc.errors import InputError, listed, located, quoted, unknown
from ledcalc.parts.figures import COLUMNS, Basis, Figure, Record, Spec
from ledcalc.parts.records import Boost, Part
from ledcalc.parts.validation import validate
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


@lru_cache(maxsize=16)
def read_part(text: str, file: str) -> Part:
    """Return the part in a file's text. A loop over designs with one part file reads it once."""
    document = tomlfile.parse(text, file)
    try:
        reader = _Reader(str(document.get("name")), document)
        _add_default_headline_current(reader, document)
        part = reader.record(Part, document, "")
        validate(part)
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
        """Read an entry of `other`, which states its own label and unit."""
        table = dict(_table(raw, ("label", "unit", *COLUMNS, *_BASES), path))
        label = _scalar(str, table.pop("label", None), f"{path}.label")
        with located(f"{path}.unit"):
            symbol = read_choice(table.pop("unit", ""), tuple(_OTHER_UNITS), "unit")
        return self.figure(Spec(label, _OTHER_UNITS[symbol], ""), table, path)

    def figure(self, spec: Spec, raw: object, path: str) -> Figure:
        table = _table(raw, (*COLUMNS, *_BASES), path)
        columns = tuple(column for column in COLUMNS if column in table)
        is_read = not spec.only_with or spec.only_with in self.tables
        read = spec.columns_read(columns) if is_read else set()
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


def _add_default_headline_current(reader: _Reader, document: dict[str, object]) -> None:
    """Give a boost with a sense resistor a highest current, if its file has none.

    A sense resistor can set any current, so such a datasheet seldom rates it.
    """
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
    """Read a number that must have its unit and, with few exceptions, be above zero."""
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
