"""The many ways of saying that a component is not fitted."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal

from ledcalc.boards.records import Cell, Component, Mark
from ledcalc.errors import listed, quoted

_Verdict = Literal["unfitted", "ambiguous", None]

# After a "not" in French, Italian, Spanish, Portuguese, Dutch or Polish. The endings are spelled
# out, since "no monitor" and "no installation" are no marks.
_VERBS = (
    r"(?:mont|install?|coll?oc|pobl|pop[ou]l|plac|c[âa]bl|[ée]quip)(?:[ée]e?s?|er|are?|a[td][oaie]s?)"
    r"|(?:ge)?plaats(?:en|t)|monteren|gemonteerd|(?:mont|lut)owa(?:[ćc]|n[yae])"
)
_MARK = (
    r"dn[pfimls]|d\.n\.[pf]\.?|no[ _-]?(?:fit|pop|stuff|load|mount|place)"
    r"|(?:do[ _-]?not|don'?t)[ _-]?(?:fit|place|populate|mount|install|stuff|load|assemble)"
    r"|(?:not[ _-]?|un)(?:fitted|placed|populated|mounted|installed|stuffed|loaded|assembled)"
    r"|(?:nicht |un)best(?:ü|ue)ck(?:t|en)|не (?:устан[ао]в|монтир|встановл|монту)[а-яі]+"
    rf"|(?:n(?:on?|[ãa]o|e pas|iet|ie) |nie|sin )(?:{_VERBS})|neosaz(?:ovat|eno?)"
    r"|[不未空免][贴貼焊][装裝片接件]?|[不未]安?[装裝]|不上件|[未非不][実實][装裝]|実装しない"
    r"|미실장|미삽"
)
# These also mean normally closed, non-polar and nanofarads, so they must stand apart.
_SHORT = r"n[/.]?[cfmp]\.?"
_WITHIN = rf"(?i)(?<![^\W_])(?:{_MARK})(?![^\W_])|^{_SHORT}(?=$|[/_(]| \d)|(?<=[/_(])n[cm]\)?$"
# In a remark, "fit if R6 is DNP" and "DNP on rev A" are no marks.
_ALONE = rf"(?i)(?:\d+ )?[(\[*]*(?:(?:{_MARK})[)\]*!.]*(?: ?[-,;:(].*)?|{_SHORT}\)?)"
# Every mark has a word that starts like this. Most BOMs have none, which saves the slow patterns.
_START = re.compile(r"(?<![a-z0-9])(?:d[no.]|n|un|sin )|[^\0-\xff](?<!ω)(?<!μ)")


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_NO = _words("no n false 0 0.0 off nein falsch non faux não nao falso nie nee ne nej")
_NO |= _words("нет ложь 否 無 ✗ ✘ ☐")
_YES = _words("yes y true 1 1.0 x ja wahr oui vrai si sí sì sim tak ano да истина 是 有 ✓ ✔ ☑ ☒")
_NEUTRAL = _words("- -- n/a fit fitted populate populated place mount installed ok none")
# These stand for "not ..." only under a heading about fitting. Elsewhere they may be a type.
_ABBREVIATIONS = _words("np nf nm ni nu n/u n.u. n/i")
_AFTER_OHMS = _words("np nf nm ni nu nc")
_SEPARATORS = str.maketrans("/_-,;()[]*", " " * 10, ".")
_REFUSALS = _ABBREVIATIONS | _words("unused omit omitted open skip exclude ×") | {"not used"}
_HEDGE = r"(?i)mixed|^--.+--$|\?|\$\{|\b(?:tbd|tbc|maybe|opt|option|optional|only|if|no|not)\b"
_ZERO = r"0+(?:[.,]0*)?(?: ?[^\W\d]{1,5}\.?)?"  # as in `0 pcs`
_TYPE_HEADING = r"(?i)type|polar|term|plat|finish|contact|country|origin"
NAMING = ("dnp", "fitted", "other")  # the cells whose mark may name designators
_DESIGNATOR = r"\b[A-Za-z]{1,4}\d{1,4}(?:-[A-Za-z]{1,4}\d{1,4})?\b"


def is_mark(text: str) -> bool:
    return bool(_START.search(text.lower()) and re.fullmatch(_ALONE, text))


def has_mark(text: str) -> bool:
    return bool(_START.search(text.lower()) and re.search(_WITHIN, text))


def answer(text: str) -> bool | None:
    """The yes or no that a cell gives, if it gives one."""
    word = text.strip().lower()
    return True if word in _YES else False if word in _NO else None


def is_ticked(text: str) -> bool:
    """Whether a cell of a column such as DNP has anything but a no."""
    return bool(text) and text.lower() not in _NO and text.lower() not in _NEUTRAL


def reason(mark: Mark) -> str:
    """Describe the cell that a mark is in, for a message."""
    heading, meaning, text, _ = mark.cell
    return text if meaning == "flag" else f"its {heading or 'unnamed'} field is {quoted(text)}"


def not_fitted(components: Sequence[Component]) -> str:
    """A clause that says why the first few of these components are not fitted."""
    clauses = (f"{c.ref} is not fitted ({reason(c.mark)})" for c in components[:3] if c.mark)
    return listed(dict.fromkeys(clauses), "and")


def find_mark(cells: Sequence[Cell]) -> Mark | None:
    """Return the cell that marks a component as not fitted, or None.

    A sure mark outranks an ambiguous one, unless another cell says that the part is fitted.
    """
    marks = [
        Mark(cell, verdict == "unfitted")
        for cell in cells
        if cell.text and (verdict := _verdict(cell))
    ]
    if not marks:
        return None
    mark = max(marks, key=lambda mark: (mark.cell.meaning == "flag", mark.sure))
    # A library's default answer does not outweigh KiCad's flag or a value of DNP.
    is_weak = mark.cell.meaning in ("dnp", "other")
    if is_weak and any(cell.meaning == "fitted" and answer(cell.text) for cell in cells):
        return mark._replace(sure=False)
    return mark


def resistor_mark(cells: Sequence[Cell]) -> Mark | None:
    """A mark in the value, as in `0R/NP`, that on a capacitor would be a unit or a type."""
    for cell in cells:
        if cell.meaning in ("value", "comment", "name") and "N" in (text := cell.text.upper()):
            words = text.replace("N/", "N").translate(_SEPARATORS).split()
            for before, word in pairwise(words):
                is_unit = word == "NF" and before.isdigit() and f"{before} NF" in text
                if word.lower() in _AFTER_OHMS and not (is_unit and before.strip("0")):
                    return None if "nF" in cell.text else Mark(cell)
    return None


def marked_designators(cell: Cell) -> list[str]:
    """The designators of a mark that is for only some of a row, as in `R2 DNP` or `DNP: R2, R3`."""
    if cell.meaning != "dnp" and not has_mark(cell.text):
        return []
    rest = re.sub(rf"{_DESIGNATOR}|\b(?:is|are|and)\b|[,;:=()&-]", " ", cell.text).strip()
    is_list = is_mark(rest) or (cell.meaning == "dnp" and not rest)
    return re.findall(_DESIGNATOR, cell.text) if is_list else []


@lru_cache(maxsize=1024)
def _verdict(cell: Cell) -> _Verdict:
    heading, meaning, text, _ = cell
    if meaning in ("value", "comment", "name"):
        return "unfitted" if has_mark(text) or text.upper() in ("NU", "NI") else None
    if meaning in ("dnp", "fitted"):
        return (_under_dnp if meaning == "dnp" else _under_fitted)(text)
    if meaning == "flag" or (meaning in ("quantity", "ordered") and re.fullmatch(_ZERO, text)):
        return "unfitted"
    if meaning == "config" and _is_left_out(text):
        return "unfitted"
    if meaning in ("unclear", "scoped_dnp"):
        return "ambiguous"
    return (
        None if meaning in ("ignored", "unit", "excluded") else _under_other(heading, meaning, text)
    )


def _is_left_out(config: str) -> bool:
    """Look for a mark as KiBoM does: among the options, and among their words."""
    options = [option.strip() for option in config.split(",")]
    words = [word for option in options for word in option.split()]
    # In `+Lite NC`, the short word is part of a variant's name.
    named = {word for option in options if option[:1] in "+-" for word in option.split()}
    return any(
        is_mark(text) and (len(text) > 2 or text not in named) for text in (*options, *words)
    )


def _under_dnp(text: str) -> _Verdict:
    # A grouped row joins the different cells of its parts, as in `DNP,` or `DNP, No`.
    ticks = {is_ticked(word.strip()) for word in text.split(",")}
    if ticks == {False}:
        return None
    word = text.split(",")[0].strip().lower()
    sure = answer(word) or is_mark(word) or word in _REFUSALS or word.startswith("exclude")
    return "unfitted" if sure and ticks == {True} else "ambiguous"


def _under_fitted(text: str) -> _Verdict:
    words = {word.strip() for word in text.lower().split(",")}
    refused = [word in _NO or word in _REFUSALS or is_mark(word) for word in words]
    if all(refused):
        return "unfitted"
    return "ambiguous" if any(refused) or has_mark(text) or re.search(_HEDGE, text) else None


def _under_other(heading: str, meaning: str, text: str) -> _Verdict:
    """Judge a cell that is not about fitting. There a mark counts if it stands alone."""
    if len(text) == 2 and text.isascii():
        if meaning not in ("other", "description", "mpn", "link", "order", "quantity"):
            return None
        if text.upper() == "NC":
            return "unfitted"
        is_short = text.isupper() and text.lower() in _ABBREVIATIONS
        return "ambiguous" if is_short and not re.search(_TYPE_HEADING, heading) else None
    if is_mark(text):
        return "unfitted"
    # `DNP on rev A` starts like a mark, and `fit if R6 is DNP` does not.
    is_remark = meaning in ("other", "config") and text[:3].upper() != "DNS"
    return (
        "ambiguous"
        if is_remark and " " in text and has_mark(text) and re.match(_WITHIN, text)
        else None
    )
