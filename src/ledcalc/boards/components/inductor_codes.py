"""The inductance code in the part number of any maker's inductor: `4R7M`, `101M` or `R68M`."""

import re

from ledcalc.boards.components import part_codes

_POINT = r"[0-9]R[0-9]|R[0-9]{2}"  # R is the decimal point, in microhenries
# A last digit over 1 is left out, as 102 is 1 mH for some makers and 1 µH for others. R100 is
# 0.1 µH, unless the R ends a group of letters. Sumida's NP means lead-free.
_ZEROS = r"(?<![0-9-]R)(?<!^R)[1-9][0-9][01]"
_WITH_TOLERANCE = rf"(?<![0-9.])(?:({_POINT})[GJKMNWY]|({_ZEROS})(?:[JKMWY]|N(?!P)))"
_WITHOUT_TOLERANCE = r"(?:^|(?<=[A-Z-]))([1-9]R[0-9])(?![0-9])|(?:^|(?<=-))(R[0-9]{2})(?:$|-)"
# A word that has a unit in it, such as 100NH or 6U8-600MA, is a value and no part number.
_HAS_UNIT = r"(?<![A-Z0-9])[0-9.]+(?:[NUM]H|MA|MM|[KM]HZ|M?OHMS?|[NU][0-9]*)(?![A-Z0-9])"
# The code of a ferrite bead or a common-mode choke looks the same, but is an impedance.
_IMPEDANCE_SERIES = (
    r"(?:BL[AM]|BKP?|CI[CMS]|FBM[HJ]|[FH]CM|HCB|M[GHUZ]|M[MP]Z|[GNPS]B[KQY]|UPB|U?[GP]Z|SRF|ACM)"
    r"-?[0-9]"
)
# A series that is named after its size, such as 0603WL or S1210, may count in nanohenries.
_NAMED_BY_SIZE = r"(?:PE-?|[PS])?[0-9]{4}(?!AS-H-)"
_SHORTEST_IN_PROSE = 8
# A capacitor's number may hold the same codes, so only a known series shows an inductor, or the
# usual shape of its number: letters, a size, and a code of 20% or 30%.
_SERIES = re.compile(
    r"(?<![A-Z0-9])(?:(?:LQ[GHMPW]|DFE|NR[HSV]?|CBC|BR[CL]|VL(?:S|F|CF)|SLF|CLF|SPM|ML[FGK]|TFM"
    r"|NL[CF]?V|SR[NPRU]|SDR|IHLP|IFSC|CDRH?|SWPA|MWSA|WPN|SD[FW]L|FNR|ASPI|AIML"
    r"|LB(?:C|R|MF)|CBMF|CKP|FHW|CM[IP]|MGF[IL]|FSLM)-?\d"
    r"(?:[\dA-Z]{3}|\dD\d|\d[BT])|744\d{5}"
    r"|(?![RC]|MLC)[A-Z]{2,6}\d{2,6}[A-Z]{0,4}-?(?:(?<=-)[1-9]\d[01]M|(?:\dR\d|R\d\d)[MN]))"
)


def is_inductor_series(text: str) -> bool:
    """Whether a text is surely an inductor's number, whether or not its code is understood."""
    return bool(_SERIES.search(text.upper()))


def find(text: str) -> list[tuple[str, float]]:
    """Each word of `text` that holds exactly one such code, with its inductance."""
    words = text.split()
    if len(words) > 1:
        words = [word for word in words if len(word) >= _SHORTEST_IN_PROSE]
    return [(word, value) for word in words if (value := _inductance(word.strip("(),;")))]


def _inductance(word: str) -> float | None:
    # 100m alone may be 100 mH.
    if not re.fullmatch(r"(?![0-9]+m$)[#\w=/+-]{3,40}", word, re.ASCII):
        return None
    word = word.upper()
    matches = re.findall(_WITH_TOLERANCE, word) or re.findall(_WITHOUT_TOLERANCE, word)
    found = {first or second for first, second in matches}
    if len(found) != 1 or (re.search(_HAS_UNIT, word) and not _is_series_with_n(word)):
        return None
    (code,) = found
    if re.match(_IMPEDANCE_SERIES, word) or ("R" not in code and re.match(_NAMED_BY_SIZE, word)):
        return None
    return part_codes.microhenries(code)


def _is_series_with_n(word: str) -> bool:
    """Whether a final N is the 30% of `CDRH3D16-100N`, and not the nano of `L-0603-100N`."""
    return bool(re.match(r"(?!IND)[A-Z]{2,}[0-9][0-9A-Z]*-[0-9]{3}N$", word))
