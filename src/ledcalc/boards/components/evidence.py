"""Whether a cell under an unknown heading states a rating, and not some other figure."""

import re

from ledcalc.boards.components import stated
from ledcalc.boards.components.kinds import Kind
from ledcalc.boards.components.part_codes import STANDARD_VOLTS
from ledcalc.values.units import FARAD, HENRY, OHM, VOLT

_UNITS = {"resistor": OHM, "capacitor": FARAD, "inductor": HENRY}
_LOW_STANDARD_VOLTS = (2, 2.5)  # among words, these are more often a supply

# Headings: of what the circuit does to the part, of a rating, and of remarks on the part.
_WORKING = (
    r"\b(?:[viu] ?(?:in|out|led|cc|dd|bat|pk|op)|[vu] ?f|in|out|input|output|led|load|test|bias)\b"
    r"|operat|applied|actual|measured|ripple|peak|supply|derat|drop|leak|margin|betrieb"
)
_RATING = (
    r"\brat(?:ed|ing)|\btol|volt|current|\bamp|nenn|spann|spænd|tens[iã]|jänn|strom|courant|corr"
    r"|stroom|virta|prąd|precis|accura|genau|\b(?:wv|wvdc|vdc|v|vz|vrrm|i ?(?:max|rms|dc|r|f|o))\b"
    r"|напр|\bток|допуск|[电電][压圧壓流]|耐[圧壓]|[误誤公容]差|额定|定格|전압|전류|오차"
    r"|power|watt|leistung|puissance|мощн|功率"
)
_REMARKS = (
    r"note|remark|comment|spec|param|info|detail|merkung|примеч|备注|備考|^\W*(?:column)?[ \d]*$"
)
# Cells: about another part, naming a rating, and the words that any list of ratings may have.
_OTHER_PART = (
    r"\b(?:was|were|not|never|avoid|old|previous\w*|former\w*|instead|replac\w+|changed)\b"
)
_NAMED = r"\brat(?:ed|ing)|\bi?sat|\btol|±|\+/-|schottky|zener|\b(?:wv|wvdc|vrrm|vr|vz|irms)\b"
_TERMS = (
    r"\b(?:cap(?:acitor)?|cer(?:amic)?|mlcc|res(?:istor)?|ind(?:uctor)?|diode|chip|sm[dt]|thi(?:ck|n)"
    r"|metal|film|(?:un)?shielded|power|fixed|low|esr|dcr|m?ohms?|ppm|vdc|volts?|sod|sot|rohs|part"
    r"|min(?:imum)?|at least|or (?:more|higher|better)|must be|use)\b"
)


def states_ratings(heading: str, text: str, kind: Kind) -> bool:
    heading, words = heading.lower().replace("_", " "), text.lower()
    if re.search(_WORKING, heading) or re.search(_OTHER_PART, words):
        return False
    repeats_value = kind in _UNITS and stated.amounts(text, _UNITS[kind])
    if repeats_value or stated.dielectrics(text) or re.search(_NAMED, words):
        return True
    if re.search(_RATING, heading):
        return True
    if re.search(r"(?<![^\W_])[^\W\d_]{3}", re.sub(_TERMS, "", words)):
        return False  # prose, which may be about anything
    if volts := stated.ratings(text, VOLT):
        standard = (*STANDARD_VOLTS, *_LOW_STANDARD_VOLTS)
        if kind == "zener" or any(figure in standard for figure in volts):
            return True
        if kind not in ("resistor", "inductor"):
            return False
    # A lone percentage or current may be a tax, a loss or a load.
    is_list = len(re.findall(r"[\d.,]*\d", text)) > 1
    return is_list or bool(re.search(_REMARKS, heading))
