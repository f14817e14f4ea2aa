"""A chip capacitor's case size, by its imperial name. 0402 and 0603 are metric names too."""

import re
from functools import lru_cache

METRIC = {
    "0402": "01005", "0603": "0201", "1005": "0402", "1608": "0603", "2012": "0805",
    "2013": "0805", "3216": "1206", "3225": "1210", "4520": "1808", "4532": "1812",
    "5750": "2220",
}  # fmt: skip
IMPERIAL = {name: name for name in METRIC.values()}

# A polarised capacitor's 3216 case is no ceramic chip, and an array holds several capacitors.
_OTHER_TYPES = r"TANT|ELEC|^CP(?![A-Z])|^CPOL|^CAP(?:MP|AE|PM)|ARRAY"
_SIZE = r"(?<![0-9.])(01005|[0-9]{4})(?![0-9]|\.[0-9]| ?[PNU]F\b|V\b)"
# IPC-7351 names, such as CAPC1005X55N, are metric.
_SAID_METRIC = r"([0-9]{4})[ _-]?(?:METRIC|MM\b)|METRIC[ _-]?([0-9]{4})|CAPC([0-9]{4})[XLMN]"


@lru_cache(maxsize=1024)
def in_name(text: str) -> str | None:
    """The size in a footprint's or a package's name; None if it has none, or is ambiguous."""
    name = text.upper().rpartition(":")[2]
    if name in ("201", "402", "603", "805"):  # a spreadsheet has dropped the zero
        return "0" + name
    if re.search(_OTHER_TYPES, name):
        return None
    sizes = set(re.findall(_SIZE, name))
    found = {METRIC[size] for size in sizes if METRIC.get(size) in sizes}  # as in 0603 (1608)
    if found:
        sizes -= {size for size in sizes if METRIC.get(size) in found}
    else:
        metric = {"".join(groups) for groups in re.findall(_SAID_METRIC, name)} & METRIC.keys()
        found, sizes = {METRIC[size] for size in metric}, sizes - metric
        # The M of 0603M may mean metric, or the largest of the three IPC land patterns.
        if re.search(r"(?:0402|0603)M(?![A-Z])", name) and not metric:
            return None
    found.update(filter(None, (IMPERIAL.get(size) or METRIC.get(size) for size in sizes)))
    return found.pop() if len(found) == 1 else None


def in_prose(text: str) -> str | None:
    """The size in a value or a description, where it must be a word with an imperial name."""
    named = IMPERIAL.keys() & set(re.split(r"[ _/,;()-]", text))
    return in_name(text.replace(":", " ")) if named else None
