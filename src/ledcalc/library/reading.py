"""Reading libraries, and finding entries in them. A row is decoded only when it is asked for."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from ledcalc import files
from ledcalc.boards.readers import text_table
from ledcalc.boards.readers.rows import Search, Size
from ledcalc.boards.reading import WORKBOOKS
from ledcalc.errors import InputError
from ledcalc.library import decoding, headings, kinds
from ledcalc.library.cells import Line, Sheet
from ledcalc.library.decoding import Claim
from ledcalc.parts.entry import Conflict, Entry, Kind

FILE_BYTES = 100_000_000
ENTRIES = 250_000  # in all of a design's files together
_SIZE = Size("library", FILE_BYTES, 2 * ENTRIES, 10_000_000)  # a cell may have several lines
_MOST_RIVALS = 10  # of the rows that share a number, so that time stays linear
_ROUNDING = 1e-6

# Tape, reel and plating. Other letters are kept, since a BAT54S is no BAT54.
_PACKING = re.compile(
    r"(?:[-/#, ](?:T&?R\d{0,2}|T/R|CT|TP|REEL\d?|G?T\d|(?:7|13)(?:-F)?|[12][13]5|(?:TR)?PBF)"
    r"|(?<=\w{4})(?:T[13]G|TR))$"
)
# In a passive's number, a last letter that is well after the value and tolerance is its packing.
_LAST_LETTER = re.compile(r"(.*(?:\d{3}|\dR\d|R\d\d)[FGJKMNZ]\w{2,})[A-Z#]")


class Library:
    """The rows of one or more tables, found by number, or by kind and value."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self.sheets = sheets
        self._lines: list[Line] = []
        for sheet in sheets:
            self._lines += sheet.rows
            if len(self._lines) > ENTRIES:
                message = f"more entries than the limit of {ENTRIES:,} for a library"
                raise InputError(message, sheet.file)
        self._decoded: dict[int, Entry] = {}
        self._values: dict[Kind, list[tuple[float, int]]] = {}

    def __len__(self) -> int:
        return len(self._lines)

    def __iter__(self) -> Iterator[Entry]:
        """Every row, usable or not. This decodes them all."""
        return map(self._entry, range(len(self)))

    def find(self, number: str) -> Entry | None:
        """The entry with this part, house or order number, usable or not.

        Case does not matter, nor do the dashes and packing suffix of a maker's number. Of several
        rows, the first is taken that no other makes worse.
        """
        key = number.strip().upper()
        rows = self._exact.get(key) or next(filter(None, map(self._loose.get, _stems(key))), [])
        found = (self._entry(row, rows) for row in rows[:_MOST_RIVALS])
        return min(found, key=lambda entry: bool(entry.unusable), default=None)

    def of_kind(self, kind: Kind) -> list[Entry]:
        """The usable entries of a kind, in the files' order. For passives, `between` is quicker."""
        return self._usable(row for row, its_kind in enumerate(self._kinds) if its_kind == kind)

    def values(self, kind: Kind) -> list[float]:
        """The different values of a kind, rising. Some may have no usable entry."""
        return list(dict.fromkeys(value for value, _ in self._by_value(kind)))

    def between(self, kind: Kind, low: float, high: float) -> list[Entry]:
        """The usable entries with a value in this range, by value and then in the files' order."""
        return self._usable(self._rows_between(kind, low, high))

    def near(self, kind: Kind, value: float) -> list[Entry]:
        return self.between(kind, value, value)

    def first_of(self, kind: Kind, value: float) -> Entry:
        """An entry with one of the `values`: a usable one, if there is any."""
        found = map(self._entry, self._rows_between(kind, value, value))
        return min(found, key=lambda entry: bool(entry.unusable))

    def _rows_between(self, kind: Kind, low: float, high: float) -> list[int]:
        pairs = self._by_value(kind)
        start = bisect_left(pairs, (low * (1 - _ROUNDING), 0))
        end = bisect_right(pairs, (high * (1 + _ROUNDING), len(self)))
        return [row for _, row in pairs[start:end]]

    def _usable(self, rows: Iterable[int]) -> list[Entry]:
        return [entry for entry in map(self._entry, rows) if not entry.unusable]

    def _entry(self, row: int, rivals: Sequence[int] = ()) -> Entry:
        """The row, with a conflict for each figure that a row with the same number makes worse."""
        entry = self._alone(row)

        def conflicts(rows: Sequence[int]) -> Iterator[Conflict]:
            others = (self._alone(other) for other in rows[:_MOST_RIVALS] if other != row)
            return (c for other in others for c in _differences(entry, other) if not c.harmless)

        same, house = (self._exact.get(n.upper(), []) for n in (entry.number, entry.house_number))
        # One house number may stand for several makers' parts, which need only the same value.
        found = [*conflicts(rivals), *conflicts(same)]
        found += (conflict for conflict in conflicts(house) if conflict.figure == "value")
        known = {conflict.figure for conflict in entry.conflicts if not conflict.harmless}
        new = {c.figure: c for c in reversed(found) if c.figure not in known}
        return entry._replace(conflicts=(*entry.conflicts, *new.values())) if new else entry

    def _alone(self, row: int) -> Entry:
        if row not in self._decoded:
            self._decoded[row] = decoding.entry(self._lines[row], self._kind(row))
        return self._decoded[row]

    def _kind(self, row: int) -> Kind:
        """Return a row's kind. A look-up needs only a few, so this does not work out the rest."""
        return self._kinds[row] if "_kinds" in vars(self) else kinds.of_line(self._lines[row])

    @cached_property
    def _kinds(self) -> list[Kind]:
        return list(map(kinds.of_line, self._lines))

    def _by_value(self, kind: Kind) -> list[tuple[float, int]]:
        if kind not in self._values:
            rows = (row for row, its_kind in enumerate(self._kinds) if its_kind == kind)
            pairs = ((decoding.value(self._lines[row], kind), row) for row in rows)
            self._values[kind] = sorted((value, row) for value, row in pairs if value is not None)
        return self._values[kind]

    @cached_property
    def _exact(self) -> dict[str, list[int]]:
        index: dict[str, list[int]] = {}
        for row, line in enumerate(self._lines):
            numbers = [*line.numbers("mpn"), *line.numbers("house"), *line.numbers("order")]
            # Many rows may share a name, so beside a number it counts only as the maker's.
            names = line.all("name")[:1] if not numbers else []
            makers = [] if line.all("mpn") else [kinds.number_text(line)]
            for number in {number.upper() for number in (*numbers, *names, *makers) if number}:
                index.setdefault(number, []).append(row)
        return index

    @cached_property
    def _loose(self) -> dict[str, list[int]]:
        index: dict[str, list[int]] = {}
        for row, line in enumerate(self._lines):
            for stem in {stem for number in line.numbers("mpn") for stem in _stems(number.upper())}:
                index.setdefault(stem, []).append(row)
        return index


def _stems(number: str) -> list[str]:
    """A maker's number without its packing, its dashes and Sumida's NP, which means lead-free."""
    stem = _PACKING.sub("", number[:80]).replace("NP-", "").replace("-", "").replace(" ", "")
    shorter = _LAST_LETTER.fullmatch(stem)
    return [stem, shorter[1]] if shorter else [stem] if stem else []


def _differences(first: Entry, other: Entry) -> Iterator[Conflict]:
    """Yield a conflict for each way in which two rows with one number differ."""
    if first.kind != other.kind and "unknown" not in (first.kind, other.kind):
        yield Conflict("kind", f"it is {first.kind}, but {other.kind} in {other.place}", False)
        return
    theirs = other.figures
    for key, figure in first.figures.items():
        if key in theirs:
            claims = Claim(figure, first.place), Claim(theirs[key], other.place)
            if found := decoding.compare(first.kind, key, *claims):
                yield found


def read(paths: Iterable[str]) -> Library:
    """One library from all of these files."""
    sheets = []
    for path in dict.fromkeys(paths):
        data, file = files.read_bytes(path, FILE_BYTES), files.display_name(path)
        sheets += _sheets(data, file, _search(file))
    return Library(sheets)


def in_place_of_bom(data: bytes, file: str) -> Library | None:
    """The library in a file that could not be read as a BOM. None if it may be a broken BOM."""
    search = _search(file)._replace(at_row=headings.unlike_a_bom)
    try:
        sheets = _sheets(data, file, search)
    except InputError:
        if data.startswith(WORKBOOKS):
            return None
        if text_table.has_header(files.decode(data, file), search):
            raise
        return None
    return Library(sheets)


def _search(file: str) -> Search:
    return Search(headings.at_row, lambda _: None, lambda r: headings.not_found(r, file), _SIZE)


def _sheets(data: bytes, file: str, search: Search) -> list[Sheet]:
    if data.startswith(WORKBOOKS):
        from ledcalc.boards.readers import workbook

        tables = workbook.read(data, file, search)
    else:
        tables = [text_table.read(files.decode(data, file), file, search)]
    sheets = [Sheet(table, file) for table in tables]
    if not any(sheet.rows for sheet in sheets):
        raise InputError("this library has no entries", file)
    return sheets
