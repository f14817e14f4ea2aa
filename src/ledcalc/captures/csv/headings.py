"""Reads the headings of a CSV capture: each column's name, its unit, and whether it is a time."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from ledcalc.captures.csv.cells import SECONDS, number

VOLTS = {
    **dict.fromkeys(("v", "volt", "volts", "voltios", "vdc", "в"), 1.0),
    **dict.fromkeys(("mv", "millivolt", "millivolts", "мв"), 1e-3),
    **dict.fromkeys(("uv", "µv", "μv", "microvolt", "microvolts"), 1e-6),
    "kv": 1e3,
}
TIME_WORDS = {
    *("time", "timestamp", "datetime", "elapsed", "zeit", "temps", "tiempo", "tempo", "tijd"),
    *("tid", "czas", "čas", "время", "时间", "時間", "시간"),
}
_LENGTH_WORDS = {"duration", "dauer", "durée", "width", "period", "interval"}
_COUNTS = ("sample", "samples", "sequence", "index", "ticks", "counter")
_OTHER_UNITS = r"[mµμu]?A|m?W|[kM]?Hz|dB[mV]?|°[CF]|%"
_VOLT_UNITS = f"(?i:{'|'.join(VOLTS)})"
_UNIT = f"(?P<unit>{_VOLT_UNITS}|{_OTHER_UNITS})"
# Without brackets or a word before it, the A of `Kanal A` is part of the name.
_UNIT_FORMS = [
    re.compile(form)
    for form in (
        rf"\s*[(\[{{<（]\s*(?:\w+\s*[:=：]\s*|(?:in|en) )?{_UNIT}\s*[)\]}}>）]",  # 0 (Unit: V)
        rf"(?:[ _](?:in|en|em)[ _]|\s*/\s*(?=\w*[vV]$)|,? [Uu]nits? ?[:=] ?){_UNIT}$",  # C1 in V
        r"(?:\s*[,:-]\s*|[ _]+)(?P<unit>[mµμu]?V|[Vv]olts?|mv)$",  # EN_mV
        r"(?<=^CH\d)(?P<unit>m?V)$",  # Rigol's CH1V
    )
]
_CHANNEL_WORDS = ("channel", "ch", "kanal", "canal", "canale", "voie", "phase")
_BUS = re.compile(r"(?i)[(\[](hex|bin|dec|ascii|\d+ ?: ?\d+)[)\]]|^d\d+ ?[-:~] ?d\d+$")


def words(label: str) -> list[str]:
    return re.findall(r"[^\W_]+", label.lower()) or [""]


def names_time(label: str) -> bool:
    """Whether the label has a word for time, as `Time2` and `CH1 time` have."""
    return any(word.rstrip("0123456789") in TIME_WORDS for word in words(label))


@lru_cache(maxsize=4096)
def may_name_time(label: str) -> bool:
    """Whether the label could head a time. `t`, `X` and `PS` could, but may be channels."""
    found = words(label)
    return names_time(label) or found[0] in ("t", "x") or found[-1] in SECONDS


def names_count(label: str) -> bool:
    return words(label)[0] in _COUNTS


class Heading(NamedTuple):
    """The text above a column."""

    label: str
    unit: str = ""  # from a row of units under the labels

    @property
    def seconds(self) -> float | None:
        """The size of its unit, if that is a unit of time."""
        found = [words(self.unit)[-1], *reversed(words(self.label))]
        return next((SECONDS[word] for word in found if word in SECONDS), None)

    @property
    def may_be_time(self) -> bool:
        is_time = may_name_time(self.label) or words(self.unit)[-1] in SECONDS
        return is_time and (not self.is_count or names_time(self.label))

    @property
    def is_clearly_time(self) -> bool:
        if self.name_and_unit()[1]:
            return False
        # The S of `Channel S` is not a unit.
        *name, last = words(self.label)
        has_unit = bool(name) and last in SECONDS and not self.label[-1].isupper()
        return names_time(self.label) or has_unit or words(self.unit)[-1] in SECONDS

    @property
    def is_length_of_time(self) -> bool:
        return words(self.label)[-1] in _LENGTH_WORDS and not self.name_and_unit()[1]

    @property
    def is_count(self) -> bool:
        return names_count(self.label) or names_count(self.unit)

    @property
    def is_bus(self) -> bool:
        return bool(_BUS.search(self.label)) or words(self.unit) == ["hex"]

    def name_and_unit(self) -> tuple[str, str]:
        """The label without its unit, and the unit in lower case; either may be empty."""
        label = self.label[:200]
        if _is_volts(label) and not self.unit:
            return "", words(label)[0]
        for form in _UNIT_FORMS:
            found = form.search(label)
            name = (label[: found.start()] + label[found.end() :]).strip() if found else ""
            # The V of `Channel V` tells it from the other channels.
            if found and name and not (name.lower() in _CHANNEL_WORDS and label[-2:] == " V"):
                return name, found["unit"].lower()
        unit = re.fullmatch(rf"[(\[]?{_UNIT}[)\]]?", self.unit)
        return label, unit["unit"].lower() if unit else ""


def _is_volts(cell: str) -> bool:
    return " ".join(words(cell)) in VOLTS


def _is_bracketed(cell: str) -> bool:
    return cell.startswith(("(", "[")) and cell.endswith((")", "]"))


def _is_time_unit(cell: str) -> bool:
    return " ".join(words(cell)) in SECONDS or names_count(cell) or _is_bracketed(cell)


def _are_units(labels: Sequence[str], row: Sequence[str], width: int) -> bool:
    """Whether `row` holds the units of the `labels` above it."""
    if len(labels) < max(width, len(row)):
        return False
    if any(may_name_time(a) and _is_time_unit(b) for a, b in zip(labels, row, strict=False)):
        return True
    if labels[0].lower() in ("", "source"):  # Siglent and Rigol
        return any(_is_volts(cell) or cell == "Value" for cell in row)
    only_units = all(_is_bracketed(cell) or _is_volts(cell) for cell in row if cell)
    return only_units and all(number(label) is None for label in labels)


def _heads_a_time(labels: Sequence[str]) -> bool:
    is_time = (names_time(label) or Heading(label).is_clearly_time for label in labels)
    return len(labels) > 1 and any(is_time)


def read_headings(rows: Sequence[Sequence[str]], width: int) -> list[Heading]:
    """The headings in the rows above the samples, for `width` columns or more."""
    labels, units = list(rows[-1]) if rows else [], []
    if len(rows) > 1 and _are_units(rows[-2], rows[-1], width):
        labels, units = list(rows[-2]), labels
    elif len(labels) < width and not _heads_a_time(labels):
        labels = []  # a title
    labels += [""] * (width - len(labels))
    return [Heading(label, unit) for label, unit in zip_longest(labels, units, fillvalue="")]
