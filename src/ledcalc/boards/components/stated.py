"""The value and the ratings that a text states, picked from the figures in it."""

import re

from ledcalc.boards.components import figures
from ledcalc.boards.components.figures import DECIMAL, RANGE_MARK, SIZE, VALUE_UNITS, Figure, Scan
from ledcalc.errors import InputError, quoted
from ledcalc.values import notation
from ledcalc.values.units import AMPERE, HENRY, METRE, NUMBER, OHM, PERCENT, VOLT, Unit

# In the outline of a text, \0 stands for a figure of the wanted unit, and ; for a rating.
# The halves of `3k 74`, `3 740R`, `2x 7k5`, `1.5/3k` and `10R||10R` are no values.
_SPLIT = (
    r"(?i)(?<![\w.])(?:\d{1,3} ?[ x×*']|(?<!-)\d\d?(?:\.\d+)? ?(?:/|or)) ?\0"
    r"|\0 ?[ ,x×*] ?\d{1,2}(?!\w)|\0 ?(?:[+&∥]|\|\|?|//|and|in par\w*|in ser\w*) ?\0"
)
# A value that shows no unit: a bare number, or one that starts with its decimal letter.
_UNMARKED = (
    rf"(?!0\d){DECIMAL}(?:[eE][+-]?\d\d?|E)?|R(?!{SIZE}\b)\d{{1,3}}|[pnuUkK]\d\d?[FH]?|\dR\d"
)
# The words around such a value must not be a unit, another figure or a sum.
_PLAIN_WORD = r"(?i)(?![kmu]o|.*(?:ohm|kil|meg|mil|micro|thou|each|times|pcs|par|ser|arr))[a-z]{3,}"
_KIND_WORDS = r"(?i)\b(?:res|resistor|cap|capacitor|ind|inductor|smd|smt)\b|^[a-z]+ ?="
_USUAL = re.compile(r"([0-9][0-9.]*[kKMRpnu][0-9FH]*)(?: [0-9]+(?:\.[0-9]+)?(?:%|V|m?A)| X[57]R)*")
_DIELECTRIC = (
    r"(?:(?<![a-z])|(?<=[pnuµ]f))"
    r"([xyz][5-8][p-v]|c[0o]g|np[0o]|tant(?:alum)?|electrolytic)(?![a-z])"
)
SAME_ZENER = 0.06  # two voltages within this share are one: less than the step of E24
_POSSIBLE = (1e-15, 1e12)  # beyond these the arithmetic fails, and no such part exists
_MOST_WINDING_OHMS = 20  # a higher figure is a ferrite bead's impedance


def value(text: str, unit: Unit) -> float | None:
    """The one value that a value field states; None if it has none, an InputError if in doubt.

    It is the only figure that may have this unit. Failing that, it is a number that starts the
    text, sizes and ratings aside. Other words do not matter.
    """
    usual = _USUAL.fullmatch(text)  # most values are this simple, and need no further care
    scan = figures.scan(usual[1] if usual else text)
    own = [figure for figure in scan.figures if unit in figure.units]
    if len(own) == len(scan.figures) == 1 and not (own[0].before or scan.rest):
        return own[0].read(unit)
    outline = _outline(scan, unit)
    # `>1k5` is a range with one end. A capacitor or an inductor may well be given by its minimum.
    if _ranges(scan, unit) or (unit is OHM and re.match(r"[<>≤≥]=? ?[\d\0]", outline)):
        raise InputError(f"{quoted(text)} is a range, not one value")
    values = {figure.read(unit) for figure in own}
    unsized = re.sub(rf"(?i)(?<![\w.,])[rcl]?{SIZE}(?!\w|\.\d| ?[rΩ]\b)", ";", outline)
    if len(values) > 1 or re.search(_SPLIT, unsized):
        raise InputError(f"{quoted(text)} is not one value")
    if values:
        return values.pop()
    # 1210 alone is a resistance; beside another number it is the size.
    word = _unmarked(unsized) or _unmarked(outline)
    return _read_unmarked(word, unit, text) if word else None


def is_possible(number: float, unit: Unit) -> bool:
    """Whether a component can have this figure. Only a resistance may be zero."""
    return _POSSIBLE[0] < number < _POSSIBLE[1] or (number == 0 and unit is OHM)


def _outline(scan: Scan, unit: Unit) -> str:
    """The text with a sign in place of each figure that has a unit."""
    rated = _ranges(scan, VOLT) | _ranges(scan, PERCENT)
    pieces = []
    for index, figure in enumerate(scan.figures):
        if unit in figure.units:
            sign = "\0"
        elif unit is HENRY and re.fullmatch(r"\dR\d", figure.text):
            sign = figure.text  # a maker's code for microhenries, or else a resistance
        elif NUMBER in figure.units and index not in rated:
            sign = figure.text
        else:
            sign = " ? " if figure.units and figure.units[0] in VALUE_UNITS else ";"
        pieces += [figure.before, sign]
    return "".join(pieces) + scan.rest


def _unmarked(outline: str) -> str:
    """The value without a unit that starts an outline, if only plain words follow."""
    outline = re.sub(r"\+/?-|[@±()/]|,(?!\d)|-(?= ?;)|(?<=;) ?-", ";", outline)
    word, *words = re.sub(_KIND_WORDS, ";", outline).replace(";", " ").split() or [""]
    is_plain = all(re.fullmatch(_PLAIN_WORD, w) or dielectrics(w) for w in words)
    return word if is_plain and re.fullmatch(_UNMARKED, word) else ""


def _read_unmarked(word: str, unit: Unit, text: str) -> float | None:
    if word[0] in "pnuUkK":  # u22 is 0u22
        return next(iter(amounts("0" + word, unit)), None)
    if unit is HENRY and "R" in word[1:]:
        return notation.parse(word.replace("R", "u"), unit)
    if unit is OHM:
        if re.fullmatch(r"\d+E\d", word):  # E is both an exponent and a European R
            readings = (word.replace("E", mark) for mark in ("R", "E+"))
            raise InputError(f"{quoted(text)} is ambiguous: it may be {' or '.join(readings)}")
        return notation.parse(word.removesuffix("E"), unit)
    # A spreadsheet's 1E-06 is in farads. 0.1 or 104 could be in any unit, or a marking.
    if word[0] != "R" and word[-1] != "E" and 0 < (number := notation.parse(word, unit)) < 1e-4:
        return number
    raise InputError(f"{quoted(text)} has no unit")


def _ranges(scan: Scan, unit: Unit) -> dict[int, float]:
    """The ends of ranges such as `1.5k..3k` or `10-25V`, by their places among the figures."""
    ends: dict[int, float] = {}
    for index in scan.joined:
        low, high = scan.figures[index - 1 : index + 1]
        if index - 1 not in ends and (found := _ends(low, high, unit)):
            ends[index - 1], ends[index] = found
    return ends


def _ends(low: Figure, high: Figure, unit: Unit) -> tuple[float, float] | None:
    """Return the ends of the range that two joined figures make.

    It is None if they make none. A dash also joins a value to a size or a code.
    """
    first, last, is_dash = low.amount(unit), high.amount(unit), high.before.strip() == "-"
    if first is not None and last is not None:
        return (first, last) if first != last else None
    if first is not None and NUMBER in high.units:
        # The 3000 of `1.5k-3000` is an end, and the 1206 of `1k5-1206` is not.
        is_end = (bare(high.text) or 0) > first >= 1 and not re.fullmatch(SIZE, high.text)
        return (first, first) if not is_dash or (is_end and unit is OHM) else None
    return None if last is None else _ends_from_bare(low, high, last, is_dash)


def _ends_from_bare(
    low: Figure, high: Figure, last: float, is_dash: bool
) -> tuple[float, float] | None:
    number = bare(low.text)
    # The 23 of SOT-23-30V belongs to the word before it.
    if number is None or re.search(r"(?:^|\w)-$", low.before):
        return None
    if is_dash and re.fullmatch(SIZE, low.text):
        return None
    # The first figure shares the prefix of the second, as in 4.7-10uH, or has none: 470-1k.
    digits = bare(re.sub(r"[^\d.,].*", "", high.text)) or 0.0
    if number < digits:
        return last * number / digits, last
    return (number, last) if number < last or not is_dash else None


def amounts(text: str, unit: Unit) -> list[float]:
    """The different amounts with a prefix or a symbol of `unit`, outside ranges and conditions."""
    scan = figures.scan(text)
    ends = _ranges(scan, unit)
    found = (
        f.amount(unit) for i, f in enumerate(scan.figures) if unit in f.units and i not in ends
    )
    return list(dict.fromkeys(amount for amount in found if amount is not None))


def ratings(text: str, unit: Unit, floor: float = 0.0) -> list[float]:
    """The amounts from `floor` up. The ends of a range count only if there is no other amount."""
    if not text.isascii():
        # Chinese and Japanese put no space around a figure. Russian has its own sign for volts.
        text = re.sub(r"(?<=\d) ?В\b", "V", re.sub("[\u3040-\u9fff]", " ", text))
    if found := [amount for amount in amounts(text, unit) if amount >= floor]:
        return found
    return [end for end in _ranges(figures.scan(text), unit).values() if end >= floor]


def in_column(text: str, unit: Unit) -> list[float]:
    """The ratings in a cell whose column gives the unit, such as `16`, `25V 10V` or `16/25V`."""
    pieces = re.split(rf"[/;|@]|, | or | (?=\d)|{RANGE_MARK}", figures.plain(text))
    numbers = (bare(piece.strip()) for piece in pieces if not re.match(r" ?0\d", piece))
    return ratings(text, unit) + [number for number in numbers if number]


def bare(text: str) -> float | None:
    """Read a cell that is only a number, whose column gives the unit; None for any other."""
    number = re.fullmatch(rf"(?:±|\+/?-)? ?({DECIMAL})", text)
    return float(number[1].replace(",", ".")) if number else None


def saturation(text: str) -> float | None:
    """A current that the text itself calls the saturation current; of two, the lower."""
    if "sat" not in text.lower():
        return None
    amperes = rf"(?:\d+a\d|{DECIMAL} ?m?a)"
    current = rf"({amperes}(?: ?[/~-] ?{amperes}(?! ?\(?i?r))?)(?!\w|\.\d)"
    text = figures.plain(text)
    after = re.search(rf"(?i)sat[a-z]*\W{{0,3}}(?:current\W{{0,3}})?{current}", text)
    before = re.search(rf"(?i)(?<![\w.])(?<!\d,){current} ?\(?i?sat", text)
    # In `1A sat 2A rms`, each name follows its figure.
    is_other = after and re.match(r"(?i) ?\(?i?(?:rms|rated|dc|r\b)", text[after.end() :])
    named = (before or after) if is_other else (after or before)
    return min(ratings(named[1], AMPERE), default=None) if named else None


def winding_ohms(text: str) -> float | None:
    """An inductor's highest stated resistance. It must say ohms, as 6R8 is an inductance."""
    text = re.sub(r"(?i)(?<=dcr)(\W{1,3}[\d.,]+ ?m?)R\b", r" \1Ω", text)
    spelled = (
        f for f in figures.scan(text).figures if f.text.lower().endswith(("ω", "ohm", "ohms"))
    )
    # No winding has megohms, so MOHM is in capitals only by a tool's habit.
    ohms = (figure._replace(text=figure.text.lower()).amount(OHM) for figure in spelled)
    return max((n for n in ohms if n is not None and n < _MOST_WINDING_OHMS), default=None)


def forward_drop(text: str) -> tuple[float | None, float | None]:
    """A diode's forward voltage and its test current, from `450mV@1A` or `Vf=0.45V`."""
    volts, amperes = rf"(?<![\w.,~-])({DECIMAL} ?m?v)", rf"({DECIMAL} ?m?a)\b"
    at = rf" ?(?:@|at) ?(?:if ?= ?)?{amperes}"
    text = text.lower().replace("＠", "@")
    found = re.findall(rf"\bvf\W{{0,3}}{volts}(?:{at}|\b(?![~-]))", text)
    found = found or re.findall(volts + at, text)
    if len(found) != 1:
        return None, None
    return parsed(found[0][0], VOLT), parsed(found[0][1], AMPERE)


def height(text: str) -> float | None:
    """A height that the text names, as in `H=1mm`, or the last of three sizes, as in `3x3x1mm`."""
    text, length = text.lower(), rf"(?<![\d.,])({DECIMAL}) ?mm"
    if "mm" not in text:
        return None
    found = (
        re.findall(rf"\b(?:h|height)(?: max\.?)?[ =:≤<]{{0,3}}{length}", text)
        or re.findall(rf"{length}(?: max\.?)? (?:high|height|tall|thick(?! film)|h)\b", text)
        or re.findall(rf"\d ?(?:mm)? ?[x×*] ?{DECIMAL} ?(?:mm)? ?[x×*] ?{length}", text)
    )
    return parsed(f"{found[0]} mm", METRE) if len(set(found)) == 1 else None


def parsed(text: str, unit: Unit) -> float | None:
    """The amount in a text that is one figure. None if it is ambiguous, as `1,200 mA` is."""
    try:
        return notation.parse(text, unit) if text else None
    except InputError:
        return None


def dielectrics(text: str) -> list[str]:
    return [
        name.upper().replace("O", "0") if len(name) == 3 else re.sub("tant$", "tantalum", name)
        for name in re.findall(_DIELECTRIC, text.lower())
    ]
