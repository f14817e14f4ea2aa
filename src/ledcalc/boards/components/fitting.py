"""The many ways of saying that a component is not fitted."""

import re
from functools import lru_cache
from itertools import starmap

from ledcalc.boards.components.kinds import ORDERED, kind_of
from ledcalc.boards.records import Component, Texts

_MARK = (
    r"dn[pfimls]|d\.n\.[pf]\.?|no[ _-]?(?:fit|pop|stuff|load|mount|place)"
    r"|(?:do[ _-]?not|don'?t)[ _-]?(?:fit|place|populate|mount|install|stuff|load|assemble)"
    r"|(?:not[ _-]?|un)(?:fitted|placed|populated|mounted|installed|stuffed|loaded|assembled)"
    r"|nicht best(?:ü|ue)ck(?:t|en)|unbest(?:ü|ue)ckt|non mont[ée]e?|不贴|不焊"
)
# These also mean normally closed, non-polar and nanofarads, so they must stand apart.
_SHORT = r"n[/.]?[cfmp]\.?"
MARK = re.compile(
    rf"(?<![^\W_])(?:{_MARK})(?![^\W_])|^{_SHORT}(?=$|[/_(]| \d)|(?<=[/_(])n[cm]\)?$", re.IGNORECASE
)
# In a remark, "fit if R6 is DNP" and "DNP on rev A" are no marks.
_ALONE = re.compile(
    rf"(?:\d+ )?[(\[*]*(?:(?:{_MARK})[)\]*!.]*(?: ?[-,;:(].*)?|{_SHORT}\)?)", re.IGNORECASE
)
_NO = frozenset(("no", "n", "false", "falsch", "faux", "0", "nein", "non", "нет", "否"))
_NEUTRAL = frozenset(("-", "--", "n/a", "fit", "fitted", "populate", "place", "mount", "ok"))


def is_mark(text: str) -> bool:
    return bool(_ALONE.fullmatch(text))


def _affirms(text: str) -> bool:
    """Whether a cell of a column such as DNP is ticked."""
    return text.lower() not in _NO and text.lower() not in _NEUTRAL


def is_fitted(texts: Texts) -> bool:
    return not any(starmap(_unfits, texts))


def unless_excluded(one: Component) -> Component:
    """A passive that is left out of the BOM is never bought; a pad or a tie needs no buying."""
    if any(map(_affirms, one.all("excluded"))):
        one.fitted &= kind_of(one) not in ORDERED
    return one


@lru_cache(maxsize=1024)
def _unfits(meaning: str, text: str) -> bool:
    if meaning in ("value", "comment", "name"):
        return bool(MARK.search(text))
    if meaning == "dnp":
        return _affirms(text)
    if meaning == "fitted" and text.lower() in (*_NO, "ni"):
        return True
    if meaning == "quantity" and re.fullmatch(r"0+(?:[.,]0*)?", text):
        return True
    if meaning in ("fitted", "quantity", "other", "description", "mpn"):
        # Only a column about fitting may say NC or NP: elsewhere it is as likely a pin or a type.
        return is_mark(text) and (meaning == "fitted" or text.upper() == "NC" or len(text) > 2)
    return False
