"""Splits a line of a CSV capture into cells, and reads one cell."""

import csv
import math
import re
from collections.abc import Sequence
from functools import lru_cache

SECONDS = {
    **dict.fromkeys(("s", "sec", "second", "seconds", "sekunden", "с", "秒"), 1.0),
    **dict.fromkeys(("ms", "msec", "millis", "millisecond", "milliseconds", "мс"), 1e-3),
    **dict.fromkeys(("us", "usec", "micros", "microsecond", "microseconds", "мкс"), 1e-6),
    **dict.fromkeys(("µs", "μs", "µsec", "μsec"), 1e-6),
    **dict.fromkeys(("ns", "nsec", "nanos", "nanosecond", "nanoseconds", "нс"), 1e-9),
    **dict.fromkeys(("ps", "picosecond", "picoseconds"), 1e-12),
}
NO_DATA = ("", "x", "z", "nan")
LEVEL_WORDS = dict.fromkeys(("low", "lo", "l", "false"), 0.0) | dict.fromkeys(
    ("high", "hi", "h", "true"), 1.0
)
ISO_TIME = re.compile(r"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d)(?:[.,](\d{1,18}))?(Z|[+-]\d\d:?\d\d)?")
_NUMBER = re.compile(r"[+-]?(?:\d++(?:[.,]\d*+)?|[.,]\d++)(?:[eE][+-]?\d++)?")
_TIME_UNIT = f"(?i:{'|'.join(SECONDS)})"
_TIME_WITH_UNIT = re.compile(rf"({_NUMBER.pattern})\s*+({_TIME_UNIT})")
_SPACE_BEFORE_UNIT = re.compile(rf"(?<=\d) (?={_TIME_UNIT}(?!\S))")
# A spreadsheet's #DIV/0! or #N/A is not a comment, and neither is a column that is headed #.
_COMMENT = re.compile(r'\s*+"?(#(?![A-Z/0]++[!?]|N/A|"?[,;\t]"?\w)|;\s*+[^\W\d])')
_EMPTY_FIRST_CELL = re.compile(r";[^\s;][^;]*+;++[^;]")
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t])"[^"]*+$')
_CLOSING_QUOTE = re.compile(r'[^"]*+"(?:[,;\t]|$)')
_MOST_CELL_LINES = 10
# Windows programs write infinity in the user's language.
_ABOVE_RANGE = re.compile(
    r"∞|inf(?:ini(?:ty|t[oe]?)?)?|1[.,]#inf0*|unendlich|oneindig|бесконечность|[正无無][无無穷窮限]*大?"
    r"|over(?:[ _-]?(?:range|load|flow))?|o\.?[lr]\.?|ov(?:r|f|fl|l|ld|rng)?|ofl|>.*"
)
_BELOW_RANGE = re.compile(r"ninf(?:inity)?|[负負][无無穷窮限]+大?|under(?:[ _-]?range)?|<.*")


def split(line: str, delimiter: str | None) -> list[str]:
    """Split a line into cells. A delimiter of None is any white space, except as in `5 us`."""
    if delimiter is None:
        return _SPACE_BEFORE_UNIT.sub("", line.replace('"', "")).split()
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    try:
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:  # a cell is over the size limit, so it is not a number anyway
        cells = [line]
    if line.count('"') % 2 and delimiter in cells[-1]:  # a quote that is never closed is text
        return [cell.strip(' "') for cell in line.split(delimiter)]
    return [cell.strip() for cell in cells]


def join_quoted(lines: list[str]) -> list[str]:
    """Joins the lines of a quoted cell. Empty lines take their places, to keep line numbers."""
    joined = list(lines)
    for first, line in enumerate(joined):
        if line.count('"') % 2 and _OPEN_QUOTE.search(line):
            following = range(first + 1, min(first + _MOST_CELL_LINES, len(lines)))
            last = next((n for n in following if '"' in lines[n]), None)
            if last and _CLOSING_QUOTE.match(lines[last]):
                whole = " ".join(lines[first : last + 1])
                joined[first : last + 1] = [whole] + [""] * (last - first)
    return joined


def is_comment(line: str, delimiter: str | None, time_columns: Sequence[int] = ()) -> bool:
    """Whether a line is a comment. One with a time in a time column is not, despite a #."""
    if not _COMMENT.match(line) or (delimiter == ";" and _EMPTY_FIRST_CELL.match(line)):
        return False
    cells = split(line, delimiter)
    return not any(is_time(cells[column]) for column in time_columns if column < len(cells))


def number(cell: str) -> float | None:
    """Return a cell's number, with a decimal point or comma, or None."""
    return float(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def seconds(cell: str) -> float | None:
    """Return a time that carries its unit, such as `2050 us`, in seconds; None for other cells."""
    found = _TIME_WITH_UNIT.fullmatch(cell.replace("−", "-"))
    unit = found and SECONDS.get(found[2].lower())
    return float(found[1].replace(",", ".")) * unit if found and unit else None


@lru_cache(maxsize=4096)  # the first lines are searched many times
def is_time(cell: str) -> bool:
    """Whether the cell could hold a time: a number, with or without a unit, or a date."""
    return bool(_NUMBER.fullmatch(cell) or ISO_TIME.fullmatch(cell)) or seconds(cell) is not None


def is_data(cell: str) -> bool:
    return is_time(cell) or sample(cell) is not None


def level(cell: str) -> float | None:
    """Return a cell's level as `sample` does, and also for a word such as High."""
    return LEVEL_WORDS.get(cell.lower(), sample(cell))


def sample(cell: str) -> float | None:
    """The level or voltage in a cell: nan for no data, ±inf for over-range, and None for text."""
    text = cell.lower().replace("−", "-")
    if text in NO_DATA:
        return math.nan
    if (value := number(text)) is not None:
        return value
    if text[0] in "<>" and number(text[1:].lstrip("= ") or "0") is None:
        return None
    mark = text[text[0] in "+-" :].strip()
    if _BELOW_RANGE.fullmatch(mark):
        return -math.inf
    if _ABOVE_RANGE.fullmatch(mark):
        return -math.inf if text[0] == "-" else math.inf
    return None
