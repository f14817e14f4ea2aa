"""What kind of thing a component is, from all the evidence about it."""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import Literal, NamedTuple

from ledcalc.boards.components import part_numbers
from ledcalc.boards.components.names import letters
from ledcalc.boards.records import Component

Kind = Literal[
    "resistor",
    "adjustable",  # a potentiometer, a thermistor or an array: no single known resistance
    "capacitor",
    "inductor",
    "diode",  # of a type that its texts do not give
    "rectifier",
    "zener",  # or a TVS diode
    "led",
    "transistor",
    "connector",
    "switch",
    "battery",
    "probe",  # a test point, a mounting hole or a fiducial
    "tie",
    "jumper",
    "bead",
    "fuse",
    "other",  # a chip, or anything else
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
    "zener": "Z ZD DZ TVS ESD",
    "led": "LED LD HL DL",
    "transistor": "Q T VT TR",
    "connector": "J P CN CON CONN X XP XS",
    "switch": "S SW BTN PB SA KEY",
    "battery": "BT BAT BATT GB",
    "probe": "TP H MH FID",
    "tie": "NT",
    "jumper": "JP SJ SB",
    "bead": "FB",
    "fuse": "F FU",
    "other": "U IC DA DD REF LCD LS RL RLY DISP LOGO DRV DRIVER",
}
_BY_LETTERS = {word: kind for kind, words in _DESIGNATORS.items() for word in words.split()}
_BY_INITIAL: dict[str, Kind] = {"R": "resistor", "C": "capacitor", "L": "inductor", "D": "diode"}
# The kinds that a library tells apart.
STOCKED: dict[str, Kind] = {
    **{kind: kind for kind in ("resistor", "capacitor", "inductor", "zener", "led", "transistor")},
    "diode": "rectifier",
}
# The evidence decides between families, and then words may narrow the family down.
_FAMILIES: dict[Kind, Kind] = {
    "adjustable": "resistor",
    "bead": "inductor",
    "fuse": "inductor",
    **dict.fromkeys(DIODES, "diode"),
}
_NARROWER: dict[Kind, tuple[Kind, ...]] = {
    "resistor": ("adjustable",),
    "inductor": ("bead", "fuse", "inductor", "led"),
    "diode": ("zener", "rectifier", "led"),
    "bead": ("bead", "fuse", "inductor"),
    "jumper": ("tie",),
}

# How a library's name for a footprint or a symbol starts.
_LIBRARY_NAMES: dict[Kind, str] = {
    "resistor": r"r(?:es[cm]?|esistors?)?(?:[_ -]?\d{4}|[_ -]|$)",
    "capacitor": r"c(?:p|ap[cp]?|apacitors?)?(?:[_ -]?\d{4}(?!\d)|[_ -]|$)",
    "inductor": r"(?:l|ind[cm]?|inductors?)(?:[_ -]?\d{4}(?![\da-z])|[_ -]|$)",
    "diode": r"(?:d|diodes?|(?:chip)?leds?)(?:[_ -](?!driver)|$)|led\d|sod-?\d",
    "tie": r"net[-_ ]?tie",
    "jumper": r"(?:solder)?jumper",
}
# The same for the kinds that a designator such as U4 or BOOT does not give away.
_OTHER_NAMES: dict[Kind, str] = {
    "probe": r"test[-_ ]?(?:point|pad)|mounting[-_ ]?hole|fiducial",
    "switch": r"sw[-_]|(?:switch|(?:push[-_ ]?)?button|btn|tact(?:ile)?|[sd]p[sd]t)(?![a-z])",
    "battery": r"batter(?:y|ies)(?![-_ ](?:man|charg|prot))|bat-",
    "connector": r"conn?(?:ectors?)?(?![a-z])|pin[-_ ]?(?:header|socket|hd)|header|terminal"
    r"|f[fp]c(?![a-z])|jst|molex|hirose|usb[-_ ](?:[abc](?![a-z])|micro|mini)",
    "transistor": r"transistor|q_[np]|[np]?-?mosfet",
}
_TRANSISTOR_PINS = ({"G", "D", "S"}, {"B", "C", "E"})
_UNITS: dict[Kind, str] = {
    "resistor": r"[\d.,]+ ?[km]? ?(?:ω|ohms?)(?!.*hz)",
    "capacitor": r"c?[\d.,]+ ?[pnuµm]f(?![a-z])",
    "inductor": r"l?[\d.,]+ ?[nuµm]h(?![a-z])",
}
COLOURS = r"\b(?:white|red|green|blue|amber|yellow)\b"
TVS = r"(?<![a-z])(?:p?tvs|[lp]?esd(?! protected)|transient|transil|sm[a-df]j(?!\d{4}))"
_WORDS: dict[Kind, str] = {
    "tie": r"net[-_ ]?tie",
    "zener": rf"zener|{TVS}|\bbz[xtv]\d|\bmm[35s]z|\b1n(?:47|52)\d\d",
    "rectifier": r"schottky|rectifier|\b(?:mbr|zhcs|bat\d|pmeg|1n\d{4})",
    "led": rf"(?<![a-z])(?:chip)?led|{COLOURS}",
    "adjustable": r"potentiometer|trimmer|trimpot|thermistor|\b[np]tc|\br_pot",
    "bead": r"(?<![a-z])(?:ferrite)?bead|^(?:fb|ferrite)$|(?:\dr|ω|ohms?) ?[@/] ?100 ?mhz",
    "fuse": r"fuse",
    "resistor": r"resistor|\br-(?:eu|us)|^res\b|^[\d.,]+ ?[kr]\d*\b",
    "capacitor": r"capacitor|\bc-(?:eu|us)|^cap\b|^[\d.,]+ ?[pnuµ]\d*\b",
    "inductor": r"inductor|\bl-(?:eu|us)|\d ?[uµ]h\b|^[\d.,]+ ?[nuµ]\d*\b",
    "diode": r"diode",
    "jumper": r"jumper|^(?:jp|sj|jmp)(?![a-z])",
}
# The common rectifiers and switching diodes with a PN junction.
_JUNCTION = (
    r"(?<![a-z0-9])(?:(?:1n|ll|sm|uf|dl|mra)(?:400[1-7]|4148|4448|914|540\d|539\d|493[3-7])"
    r"|mmsd(?:4148|914)|1ss35[25]|ba[vw](?:19|2[01]|56|70|99)|bas(?:16|21|316|516)|murs?\d{3}"
    r"|(?:fr|her)[1-3]0[1-8]|(?:[egru]?s[1-3][abdgjkm]f?|m[1-7])(?![a-z0-9]))"
    r"|(?:standard|fast)[ -]recovery|(?:ultra|super)[ -]?fast|general[ -]purpose rectifier"
    r"|switching diode"
)
_PATTERNS = {"library": _LIBRARY_NAMES, "other": _OTHER_NAMES, "unit": _UNITS, "words": _WORDS}


class _Evidence(NamedTuple):
    meanings: tuple[str, ...]
    patterns: str
    weight: float


# A footprint is often reused for another kind, so the letter and a word together outweigh it.
_STRONG = (
    _Evidence(("value", "comment", "amount"), "unit", 4),
    _Evidence(("symbol",), "library", 3.25),
    _Evidence(("footprint",), "library", 3),
)
_PIN_NAMES_WEIGHT, _LETTER_WEIGHT, _WORD_WEIGHT = 4, 2, 1.5
# The value comes first, for the same reason.
_WORDED = ("value", "comment", "mpn", "symbol", "description", "footprint")
_VOLTAGE = r"\d[\d.]* ?[vV]\d?"


def kind_of(component: Component) -> Kind:
    """Return the kind that the board gives. Where that is open, a library's entry settles it."""
    kind = _listed_kind(component)
    stocked = STOCKED.get(component.entry.kind) if component.entries and component.entry else None
    if (kind == "diode" and stocked in DIODES) or (kind == "other" and len(component.pins) <= 3):
        return stocked or kind
    return kind


def _listed_kind(component: Component) -> Kind:
    """Weigh its designator, value, symbol, footprint, pins and words."""
    pins = len({pin.number for pin in component.pins}) if component.pins else 0
    prefix = letters(component.ref)
    # RSET and COUT are known by their initials.
    lettered = _BY_LETTERS.get(prefix) or (_BY_INITIAL.get(prefix[:1]) if pins <= 2 else None)
    if lettered in ("inductor", "bead", "fuse"):
        narrowed = _narrowed(component, "bead") or lettered
        if narrowed != "inductor":
            return narrowed  # its value may be in ohms and its footprint a resistor's
    kind = _weighed(component, lettered, pins)
    if kind == "other" or (pins == 1 and kind in (*ORDERED, *DIODES)):
        return _named(component) or kind
    if kind == "jumper" and _is_header(component, pins):
        return "connector"
    if kind == "resistor" and pins > 2:
        return "adjustable"
    if kind == "diode":
        return _diode(component, pins)
    return _narrowed(component, kind) or kind


def _named(component: Component) -> Kind | None:
    """The kind that the names of its pins, symbol or footprint give to an unknown component."""
    if component.pins and {pin.name for pin in component.pins} in _TRANSISTOR_PINS:
        return "transistor"
    names = component.all("symbol", "footprint")
    return next(filter(None, (_first_match("other", name) for name in names)), None)


def _is_header(component: Component, pins: int) -> bool:
    """Whether a JP is a connector, as it often is in Eagle. A shunt also sits on a header."""
    if any("jumper" in text.lower() for text in component.all(*_WORDED)):
        return False
    return pins > 4 or _first_match("other", component.first("symbol", "value")) == "connector"


def _weighed(component: Component, lettered: Kind | None, pins: int) -> Kind:
    """The family with the most evidence. The designator's kind is kept if it is of that family."""
    family = lettered and _FAMILIES.get(lettered, lettered)
    scores = _strong_scores(component, pins)
    if family and scores.keys() <= {family}:
        return lettered or family
    if not (family or scores) and pins <= 2 and (ordered := _ordered(component)):
        return _FAMILIES.get(ordered, ordered)
    if not (family or scores or pins == 2):
        return "other"  # a chip's description may mention LEDs or resistors
    scores[family or "other"] += _LETTER_WEIGHT if family else 0
    for kind in _worded_families(component):
        scores[kind] += _WORD_WEIGHT
    best = max(scores, key=scores.__getitem__)
    return lettered if lettered and best == family else best


def _worded_families(component: Component) -> list[Kind]:
    texts = [_folded(text) for text in component.all("value", "comment", "mpn", "description")]
    # A symbol or a footprint that was strong evidence must not count a second time.
    named = (_folded(text) for text in component.all("symbol", "footprint"))
    texts += (text for text in named if not _first_match("library", text))
    kinds = (kind for kind in _WORDS if any(map(_pattern("words", kind).search, texts)))
    return list(dict.fromkeys(_FAMILIES.get(kind, kind) for kind in kinds))


def _ordered(component: Component) -> Kind | None:
    """The kind that its part number orders. If other evidence differs, that is a conflict."""
    return next(
        filter(None, map(part_numbers.kind_of, component.all("value", "comment", "mpn"))), None
    )


def _strong_scores(component: Component, pins: int) -> defaultdict[Kind, float]:
    scores: defaultdict[Kind, float] = defaultdict(float)
    if pins > 3:
        return scores
    for meanings, patterns, weight in _STRONG:
        if (text := component.first(*meanings)) and (kind := _first_match(patterns, text)):
            scores[kind] += weight
    names = {pin.name for pin in component.pins} if pins else set()
    if "A" in names and not names.isdisjoint(("K", "C")) and "B" not in names:
        scores["diode"] += _PIN_NAMES_WEIGHT
    return scores


@lru_cache(maxsize=256)
def _first_match(patterns: str, text: str) -> Kind | None:
    """The kind that a text starts with. In `Library:Name`, the name outranks the library."""
    for part in reversed(_folded(text).split(":")):
        if found := _any_pattern(patterns).match(part):
            return next(kind for kind in _PATTERNS[patterns] if kind == found.lastgroup)
    return None


def _diode(component: Component, pins: int) -> Kind:
    may_be_display = letters(component.ref) == "DS" or pins > 2
    if may_be_display and re.search(r"(?i)display|lcd|tft|oled", " ".join(component.all(*_WORDED))):
        return "other"  # its backlight is any number of LEDs
    narrowed = _narrowed(component, "diode")
    if narrowed != "led" and re.fullmatch(_VOLTAGE, component.value):
        return "zener"
    return narrowed or ("other" if pins > 4 else "diode")


def other_than_schottky(diode: Component) -> str:
    """What a diode is, if its texts show that it is no Schottky. A symbol may be borrowed."""
    if diode.entry and diode.entry.schottky is not None:
        return "" if diode.entry.schottky else "a PN junction diode"
    texts = [_folded(text) for text in diode.all("mpn", "value", "comment", "name", "description")]
    for text in texts:
        ordered = part_numbers.kind_of(text)
        if ordered == "rectifier" or re.search(r"schottky|\bsbd\b|\bmbr|\bbat\d|\bpmeg", text):
            break
        if ordered == "zener" or _pattern("words", "zener").search(text):
            return "a Zener"
        if re.search(_JUNCTION, text):
            return "a PN junction diode"
    return ""


def _narrowed(component: Component, kind: Kind) -> Kind | None:
    for text in component.all(*_WORDED) if kind in _NARROWER else ():
        if narrower := _narrowed_by(text, kind):
            return narrower
    return None


@lru_cache(maxsize=1024)
def _narrowed_by(text: str, kind: Kind) -> Kind | None:
    folded = _folded(text)
    for narrower in _NARROWER[kind]:
        if _pattern("words", narrower).search(folded):
            return narrower
    ordered = part_numbers.kind_of(text)
    return ordered if ordered in _NARROWER[kind] else None


def _folded(text: str) -> str:
    """Return a text in lower case, with one sign for micro. Patterns with both compile slowly."""
    return text.lower().replace("μ", "µ")


@cache
def _pattern(patterns: str, kind: Kind) -> re.Pattern[str]:
    return re.compile(_PATTERNS[patterns][kind])


@cache
def _any_pattern(patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(f"(?P<{k}>{form})" for k, form in _PATTERNS[patterns].items()))
