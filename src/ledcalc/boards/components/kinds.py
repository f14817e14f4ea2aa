"""What kind of thing a component is, from its designator and the words about it."""

import re
from functools import cache
from typing import Literal

from ledcalc.boards.records import Component

Kind = Literal[
    "resistor",
    "adjustable",  # a potentiometer, a thermistor or an array: no one known resistance
    "capacitor",
    "inductor",
    "diode",  # of a type that its texts do not give
    "rectifier",
    "zener",
    "led",
    "transistor",
    "connector",
    "probe",
    "tie",
    "jumper",
    "bead",  # or a fuse
    "other",
]
DIODES: tuple[Kind, ...] = ("diode", "rectifier", "zener", "led")
# These are on a board only if its BOM lists them, unlike a pad, a tie or a hole.
ORDERED: tuple[Kind, ...] = ("resistor", "capacitor", "inductor", "rectifier")

_DESIGNATORS: dict[Kind, str] = {
    "resistor": "R",
    "adjustable": "RV VR POT RT TH NTC RN RA RP",
    "capacitor": "C",
    "inductor": "L IND INDUCTOR",
    "diode": "D CR VD DS",
    "zener": "Z ZD DZ TVS",
    "led": "LED LD HL DL",
    "transistor": "Q T VT TR",
    "connector": "J P CN CON CONN X XP XS",
    "probe": "TP H MH FID",
    "tie": "NT",
    "jumper": "JP SJ SB",
    "bead": "FB F",
    "other": "U IC DA DD REF LCD LS RL RLY DISP LOGO DRV DRIVER",
}
_LETTERS = re.compile(r"[A-Z]+\$?")
_VOLTAGE = re.compile(r"\d[\d.]* ?[vV]\d?")
_BY_PREFIX = {prefix: kind for kind, names in _DESIGNATORS.items() for prefix in names.split()}
_BY_INITIAL: dict[str, Kind] = {"R": "resistor", "C": "capacitor", "L": "inductor", "D": "diode"}
_WORDS: dict[Kind, str] = {
    "tie": r"net[-_ ]?tie",
    "zener": r"zener|\btvs|\bbz[xtv]\d|\bmm[35s]z|\b1n(?:47|52)\d\d|\bsm[abf]j",
    "rectifier": r"schottky|rectifier|\b(?:mbr|zhcs|bat\d|pmeg|1n\d{4})",
    "led": r"(?<![a-z])(?:chip)?led|\b(?:white|red|green|blue|amber|yellow)\b",
    "adjustable": r"potentiometer|trimmer|trimpot|thermistor|\b[np]tc|\br_pot",
    "bead": r"ferrite ?_?bead",
    "resistor": r"resistor|\br-(?:eu|us)",
    "capacitor": r"capacitor|\bc-(?:eu|us)",
    "inductor": r"inductor|\bl-(?:eu|us)|\d ?[uµμ]h\b",
    "diode": r"diode",
}
# The kinds that words may make of what the designator suggests.
_REFINED: dict[Kind | None, tuple[Kind, ...]] = {
    "resistor": ("adjustable",),
    "inductor": ("bead", "inductor", "led"),
    "diode": ("zener", "rectifier", "led"),
    "bead": ("inductor",),
    "jumper": ("tie",),
    None: tuple(_WORDS),
}


def prefix(ref: str) -> str:
    """The letters of `R5`, `1R5` or `MODULE:R5`."""
    letters = _LETTERS.search(ref.upper().rpartition(":")[2])
    return letters[0] if letters else ""


def kind_of(component: Component) -> Kind:
    letters = prefix(component.ref)
    pins = len({pin.number for pin in component.pins}) if component.pins else 0
    kind = _BY_PREFIX.get(letters)
    if kind is None and pins <= 2:
        kind = _BY_INITIAL.get(letters[:1])  # RSET, COUT
    if kind == "resistor" and pins > 2:
        return "adjustable"
    if kind is None and pins != 2:
        return "other"
    if kind == "inductor" and any(pin.name == "A" for pin in component.pins):
        kind = "diode" if any(pin.name in ("K", "C") for pin in component.pins) else kind
    if kind == "diode" and (letters == "DS" or pins > 2) and _is_display(component):
        return "other"  # its backlight is any number of LEDs
    refined = _refined(component, kind)
    if kind in ("diode", None) and refined != "led" and _VOLTAGE.fullmatch(component.value):
        return "zener"
    return refined or ("other" if kind == "diode" and pins > 4 else kind) or "other"


def _is_display(component: Component) -> bool:
    texts = component.all("value", "comment", "symbol", "description", "footprint")
    return bool(re.search(r"(?i)display|lcd|tft|oled", " ".join(texts)))


def _refined(component: Component, kind: Kind | None) -> Kind | None:
    if kind in _REFINED:
        # The value comes first: a stock symbol or footprint often stands in for another type.
        for text in component.all("value", "comment", "mpn", "symbol", "description", "footprint"):
            for refined, words in _refinements(kind):
                if words.search(text.lower()):
                    return refined
    return None


@cache
def _refinements(kind: Kind | None) -> list[tuple[Kind, re.Pattern[str]]]:
    return [(refined, re.compile(_WORDS[refined])) for refined in _REFINED[kind]]
