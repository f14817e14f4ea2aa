"""What kind of component a library's row is. Unlike a BOM's, it has no designator to go by."""

import re
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from ledcalc.boards.components import kinds, part_numbers, stated
from ledcalc.boards.components.part_formats import PartKind
from ledcalc.boards.records import Component
from ledcalc.library.cells import Line
from ledcalc.parts.entry import VALUE_UNITS, Kind

if TYPE_CHECKING:
    from ledcalc.boards.circuit.drivers import Names

PASSIVES: dict[Kind, str] = {
    "inductor": "inductance",
    "capacitor": "capacitance",
    "resistor": "resistance",
}
_WORDS: dict[Kind, str] = {
    "driver": r"(?:ic )?(?:w?led|backlight|lighting)[ -](?:drivers?|drvr?)|drivers?",
    "resistor": r"resistors?|res|widerst[aä]nde?|^r$",
    "capacitor": r"capacitors?|caps?|mlccs?|kondensator(?:en)?|^c$",
    "inductor": r"inductors?|ind|chokes?|coils?|induktivität(?:en)?|spulen?|drosseln?|^l$",
    "zener": r"zeners?|z-dioden?",
    "led": r"leds?|light[ -]emitting",
    "diode": r"diode[sn]?|schottky|rectifiers?|^d$",
    "transistor": r"transistor(?:s|en)?|trans|[np]?-?mosfets?|[np]mos|fets?|bjt|npn|pnp|^q$",
    "other": r"conn|connectors?|headers?|sockets?|switch(?:es)?|crystals?|xtal|oscillators?"
    r"|resonators?|relays?|fuses?|screws?|cables?|wires?(?! ?wound)|regulators?|microcontrollers?"
    r"|mcu|sensors?|batter(?:y|ies)|transformers?|varistors?|thermistors?|potentiometers?"
    r"|beads?|tvs|displays?|pcbs?|op ?amps?",
}
_STEP = re.compile(r"->|[>→]|/(?!Transformers)")  # JLCPCB has `Inductors/Coils/Transformers`
_CHINESE = {"电阻": " resistor ", "电容": " capacitor ", "电感": " inductor ", "二极管": " diode "}
# What a category such as "Resistors" also holds, although it cannot fill the role.
_UNFIT: dict[Kind, str] = {
    "resistor": r"array|network|potentiom|trim|thermist|varist|\b[np]tc\b|photo|variable",
    "capacitor": r"array|network|trim|super ?cap|feed.?thr|variable",
    "inductor": r"bead|common.mode|\bcmc\b|array|coupled|\dm?(?:r|ω|ohms?) ?@ ?100 ?mhz",
    "diode": rf"{kinds.TVS}|bridge|array|\bpair|varact|photo|laser",
    "zener": kinds.TVS,
    "led": r"infrared|display|segment|holder|light ?pipe",
    "transistor": r"photo",
    "driver": r"motor|gate|rs-?(?:232|485)",
}
_OF_NUMBER: dict[PartKind, Kind] = {
    "resistor": "resistor",
    "capacitor": "capacitor",
    "inductor": "inductor",
    "rectifier": "diode",
    "zener": "zener",
    "bead": "other",
}
_TRANSISTORS = {
    "NMOS": r"\bn[ -]?(?:ch|mos|fet)",
    "PMOS": r"\bp[ -]?(?:ch|mos|fet)",
    "NPN": r"\bnpn",
    "PNP": r"\bpnp",
}


def of_line(line: Line) -> Kind:
    """The kind by its category, else by its description, its value or its part number."""
    categories, texts = line.all("kind"), line.all("description", "name", "value")
    # The narrowest category is the last, in a path and among columns.
    steps = [step for text in categories for step in _STEP.split(text)][::-1]
    kind: Kind | None = next(filter(None, map(_named, (*steps, *texts))), None)
    if kind in (None, "other", "led") and chip(line):
        return "driver"
    kind = kind or _by_figures(line) or of_number(line) or _named(line.sheet.name) or "unknown"
    words = " ".join((*steps[:1], *texts)).lower()
    if kind in _UNFIT and _unfit(kind).search(words):
        return "other"
    return _diode(line, f"{' '.join(categories).lower()} {words}") if kind == "diode" else kind


def _diode(line: Line, words: str) -> Kind:
    if "schottky" in words:
        return "diode"
    if "zener" in words or any("zener" in cell.heading.lower() for cell in line.cells("volts")):
        return "zener"
    if re.search(r"\bleds?\b|emitting", words) and re.search(kinds.COLOURS, words):
        return "led"
    return "zener" if of_number(line) == "zener" else "diode"


@lru_cache(maxsize=4096)
def _named(text: str) -> Kind | None:
    """The first kind that a text names. In `LED set resistor 10R`, LED only tells its use."""
    text = text.lower().replace("_", " ").strip()
    for word, english in () if text.isascii() else _CHINESE.items():
        text = text.replace(word, english)
    found = (match.lastgroup for match in _any_word().finditer(text))
    named = [kind for group in found for kind in _WORDS if kind == group]
    if named and named[0] in ("led", "driver", "other"):
        valued = (k for k in named if k in PASSIVES and stated.amounts(text, VALUE_UNITS[k]))
        return next(valued, "driver" if named[0] == "led" and "driver" in named else named[0])
    return next(iter(named), None)


def _by_figures(line: Line) -> Kind | None:
    """The kind of a filled column such as Inductance, or of the unit of its value."""
    for kind, meaning in PASSIVES.items():
        if line.all(meaning):
            return kind
    for text in [cell.amount for cell in line.cells("value")] + line.all("name", "description"):
        fits = [k for k in PASSIVES if text[0].isdigit() and stated.amounts(text, VALUE_UNITS[k])]
        if fits and "hz" not in text.lower():
            # An inductor also states a resistance, and `4u7` may be either of two kinds.
            is_either = fits[:2] == ["inductor", "capacitor"]
            return ("capacitor" if stated.dielectrics(text) else None) if is_either else fits[0]
    return None


def number_text(line: Line) -> str:
    """The maker's number. Where there is no column for it, the name or the value may be it."""
    words = (text for text in line.all("name", "value") if " " not in text and text[0].isalnum())
    return line.first("mpn") or next((word for word in words if part_numbers.kind_of(word)), "")


def of_number(line: Line) -> Kind | None:
    """The kind that its part number orders, if the format is known."""
    number = number_text(line)
    if (found := part_numbers.kind_of(number)) is None:
        return "diode" if number and diode_type(number) else None
    return "other" if any(n.tvs for n in part_numbers.decode(number, found)) else _OF_NUMBER[found]


def chip(line: Line) -> str | None:
    """The name of the built-in driver that the row orders."""
    texts = line.all("mpn") or [text for text in line.all("name", "value") if " " not in text]
    found = next(filter(None, map(_drivers().within, texts)), None)
    return found[1] if found else None


def diode_type(text: str) -> str | None:
    if re.search(r"(?i)schottky|\bsbd\b|肖特基", text) or part_numbers.kind_of(text) == "rectifier":
        return "Schottky"
    other = kinds.other_than_schottky(Component("D", 0, (("description", text),)))
    # Digi-Key's words for a PN junction
    is_plain = re.search(r"(?i)^standard$|\bdiode (?:standard|gen purp)", text)
    return "PN junction" if is_plain or "junction" in other else None


def variety(kind: Kind, text: str) -> str | None:
    """The type of a diode or a transistor, or an LED's colour, if the text names just one."""
    if kind == "diode":
        return diode_type(text)
    text, found = text.lower().replace("_", " "), set()
    if kind == "transistor":
        found = {name for name, pattern in _TRANSISTORS.items() if re.search(pattern, text)}
    elif kind == "led":
        found = set(re.findall(kinds.COLOURS, text))
    return found.pop() if len(found) == 1 else None


@cache
def _any_word() -> re.Pattern[str]:
    groups = "|".join(f"(?P<{kind}>{words})" for kind, words in _WORDS.items())
    return re.compile(rf"\b(?:{groups})\b")


@cache
def _unfit(kind: Kind) -> re.Pattern[str]:
    return re.compile(_UNFIT[kind])


@cache
def _drivers() -> "Names":
    from ledcalc.boards.circuit.drivers import Names

    return Names(())
