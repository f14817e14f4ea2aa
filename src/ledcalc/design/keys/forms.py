"""The forms of value that a design key can have: how each is read, written and shown."""

import os
import re
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Generic, Literal, NamedTuple, TypeVar

from ledcalc.errors import InputError, listed, quoted
from ledcalc.parts.circuit import BANKS, REF_ROLES, ROLES
from ledcalc.values import units
from ledcalc.values.readers import (
    Count,
    Level,
    Measure,
    Span,
    Word,
    read_choice,
    read_level,
    read_switch,
)

if TYPE_CHECKING:
    from ledcalc.model.led import LedCurve

T_co = TypeVar("T_co", covariant=True)
Form = Literal["number", "span", "count", "level", "word", "switch", "list", "path", "paths"]

LED_CURRENT = Measure(units.AMPERE, 0.1, 400, exponent=-3)
# Where a sense resistor sets the current, only the switch limits it.
_SENSED_CURRENT = LED_CURRENT._replace(most=3000)
_SENSE_RESISTOR = Measure(units.OHM, 0.02, 20e3)
_CASES = {"1005": "0402", "1608": "0603", "2012": "0805", "3216": "1206"}  # by metric code
# The keys that a role's pick settles. The first is its value.
PICKED_KEYS = {
    "rset": ("rset",),
    "rdim": ("rdim",),
    "rfb": ("rfb",),
    "ballast": ("ballast",),
    "zener": ("zener",),
    "diode": ("diode_vf",),
    "inductor": ("inductor", "inductor_part", "inductor_tol", "dcr", "isat"),
    "cin": ("cin", "cin_case"),
    "cout": ("cout", "cout_case", "cout_rating"),
}
_PICKED_ROLES = ("driver", *ROLES, "led", *(f"led_{bank}" for bank in BANKS))

# By unit and power of ten: a flag's placeholder, and the ending of a result key.
_UNIT_NAMES = {
    (units.AMPERE, -3): ("MA", "_ma"),
    (units.AMPERE, 0): ("AMPS", "_a"),
    (units.VOLT, 0): ("VOLTS", "_v"),
    (units.OHM, 0): ("OHMS", "_ohm"),
    (units.HENRY, 0): ("HENRIES", "_h"),
    (units.FARAD, 0): ("FARADS", "_f"),
    (units.CELSIUS, 0): ("CELSIUS", "_c"),
    (units.VOLT_PER_CELSIUS, -3): ("MV/C", "_mv_per_c"),
    (units.CELSIUS_PER_WATT, 0): ("C/W", "_c_per_w"),
    (units.HERTZ, 0): ("HZ", "_hz"),
    (units.METRE, -3): ("MM", "_mm"),
    (units.PERCENT, 0): ("PCT", "_pct"),
    (units.NUMBER, 0): ("NUMBER", ""),
}


class WrittenRange(list[float]):
    """The ends of a range as a file has them. `evaluate` takes any other list for an array."""


class Kind(NamedTuple, Generic[T_co]):
    read: Callable[[object], T_co]
    form: Form
    metavar: str
    suffix: str = ""  # names the unit at the end of a result key
    measure: Measure | None = None
    zero: str | None = None  # the word that a design file has for 0

    @property
    def is_numeric(self) -> bool:
        return self.form in ("number", "span", "count", "level")

    def written(self, value: object) -> object:
        """The value as a design file holds it."""
        if isinstance(value, Span):
            return value.low if value.low == value.high else WrittenRange(value)
        if self.form in ("level", "path"):
            return str(value)
        if self.zero and value == 0:
            return self.zero
        return list(value) if isinstance(value, tuple) else value

    def shown(self, written: object) -> str:
        """A written value with its unit, for people."""
        if (measure := self.measure) and isinstance(written, list | float | int):
            *low, high = written if isinstance(written, list) else [written]
            last = units.show(high * 10.0**measure.exponent, measure.unit)
            return "..".join([*map(units.plain, low), last])
        return str(written).lower() if isinstance(written, bool) else str(written)


class LedType(NamedTuple):
    name: str  # a colour, or the path of a CSV file
    curve: "LedCurve"

    def __str__(self) -> str:
        return self.name


def number(measure: Measure, read: Callable[[object], float] | None = None) -> Kind[float]:
    metavar, suffix = _UNIT_NAMES[measure.unit, measure.exponent]
    return Kind(read or measure.read, "number", metavar, suffix, measure)


def span(measure: Measure) -> Kind[Span]:
    metavar, suffix = _UNIT_NAMES[measure.unit, measure.exponent]
    return Kind(measure.read_span, "span", metavar, suffix, measure)


def count(least: int, most: int) -> Kind[int]:
    bounds = Measure(units.NUMBER, least, most)
    return Kind(Count(least, most).read, "count", "N", measure=bounds)


def choice(words: Sequence[Word], noun: str) -> Kind[Word]:
    return Kind(lambda raw: read_choice(raw, words, noun), "word", "|".join(words))


def read_current_or_off(raw: object, measure: Measure = LED_CURRENT) -> float:
    """A current in mA; 0 is off."""
    if isinstance(raw, str) and raw.strip().lower() == "off":
        return 0.0
    return measure._replace(least=0).read(raw) and measure.read(raw)


def _read_sense_resistor(raw: object) -> float:
    """One resistor, or several in parallel, as `1R2||1R5`."""
    if not isinstance(raw, str) or "||" not in raw:
        return _SENSE_RESISTOR.read(raw)
    each = _SENSE_RESISTOR._replace(most=10e6)
    return _SENSE_RESISTOR.read(1 / sum(1 / each.read(text.strip()) for text in raw.split("||")))


def _read_name(raw: object) -> str:
    text = os.fspath(raw) if isinstance(raw, os.PathLike) else raw
    if not isinstance(text, str) or not text.strip():
        raise InputError(f"{quoted(raw)} is not a name; write one in quotes")
    return text.strip()


def _read_led_type(raw: object) -> LedType:
    from ledcalc.design.keys import led_types

    name = _read_name(raw)
    return LedType(name if led_types.is_path(name) else name.lower(), led_types.read(name))


def _read_case(raw: object) -> str:
    """Read a case as an inch code. A metric code is taken only where it can be nothing else."""
    text = str(raw).strip().upper().zfill(4) if isinstance(raw, str | int) else ""
    case = text if text in _CASES.values() else _CASES.get(text.removesuffix("M"))
    if case is None:
        sizes = listed(_CASES.values())
        raise InputError(f"{quoted(raw)} is not a case that is modelled; use {sizes} (inch codes)")
    return case


def _texts(raw: object, example: str) -> list[str]:
    items = raw if isinstance(raw, list | tuple) else [raw]
    texts = [item.strip() for item in items if isinstance(item, str)]
    if len(texts) < len(items):
        raise InputError(f"{quoted(raw)} is not text or a list of texts; write {example}")
    return texts


def _words(raw: object, example: str) -> list[str]:
    words = (word.strip() for text in _texts(raw, example) for word in text.split(","))
    return [word for word in words if word]


def _read_paths(raw: object) -> tuple[str, ...]:
    example = '"board.kicad_pcb"'
    items = raw if isinstance(raw, list | tuple) else [raw]
    has_path = any(isinstance(item, os.PathLike) for item in items)
    paths = _texts([_read_name(item) for item in items] if has_path else raw, example)
    if not paths or not all(paths) or "-" in paths:
        raise InputError(f"name at least one file, as in {example}")
    return tuple(dict.fromkeys(paths))


def _read_rules(raw: object) -> tuple[str, ...]:
    from ledcalc.findings.names import RULES

    def waiver(word: str) -> str:
        rule, colon, ref = word.partition(":")
        if colon and not re.fullmatch(r"[^\n]{1,80}", ref.strip()):
            raise InputError(f"{quoted(word)} needs one designator, as in wiring-unknown:D7")
        return f"{read_choice(rule, tuple(RULES), 'rule')}{colon}{ref.strip()}"

    return tuple(dict.fromkeys(map(waiver, _words(raw, '["led-current-max"]'))))


def read_refs(raw: object) -> dict[str, str]:
    """Roles and their designators, from a table or from `role=R5` texts."""
    if isinstance(raw, dict):
        pairs = list(raw.items())
    else:
        pairs = [word.partition("=")[::2] for word in _words(raw, '{ rset = "R5" }')]
    refs = {}
    for role, designator in pairs:
        if not isinstance(designator, str) or not re.fullmatch(r"[^\n]{1,80}", designator.strip()):
            raise InputError(f"{quoted(role)} needs one designator as text, as in rset=R5")
        refs[read_choice(role, REF_ROLES, "role")] = designator.strip()
    return refs


def _read_picks(raw: object) -> dict[str, str]:
    """Roles and their part numbers, from a table or from `role=NUMBER` texts."""
    if isinstance(raw, dict):
        pairs = list(raw.items())
    else:  # a part number may have a comma
        texts = _texts(raw, '{ inductor = "HN-0304" }')
        pairs = [w.partition("=")[::2] for text in texts for w in re.split(r",(?= *\w+=)", text)]
    picks = {}
    for role, number in pairs:
        if not isinstance(number, str) or not number.strip():
            raise InputError(f"{quoted(role)} needs a part number as text, as in inductor=HN-0304")
        picks[read_choice(role, _PICKED_ROLES, "role")] = number.strip()
    return picks


CURRENT = number(LED_CURRENT)
CURRENT_OR_OFF = Kind(read_current_or_off, "number", "MA", "_ma", LED_CURRENT, zero="off")
SENSED_CURRENT = number(_SENSED_CURRENT)
SENSED_CURRENT_OR_OFF = CURRENT_OR_OFF._replace(
    read=lambda raw: read_current_or_off(raw, _SENSED_CURRENT), measure=_SENSED_CURRENT
)
SENSE_RESISTOR = number(_SENSE_RESISTOR, _read_sense_resistor)
LEVEL: Kind[Level] = Kind(read_level, "level", "LEVEL", "_pct")
NAME = Kind(_read_name, "word", "NAME")
LED_TYPE = Kind(_read_led_type, "path", "white|red|green|blue|FILE")
CASE = Kind(_read_case, "word", "|".join(_CASES.values()))
SWITCH = Kind(read_switch, "switch", "")
PATHS = Kind(_read_paths, "paths", "FILE")
RULE_NAMES = Kind(_read_rules, "list", "RULE")
PICKS = Kind(_read_picks, "list", "ROLE=NUMBER")
REFS = Kind(read_refs, "list", "ROLE=REF")
