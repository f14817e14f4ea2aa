"""`ledcalc bom`: what was read from a board's file or, if it is none, from a library."""

import re
from typing import TYPE_CHECKING, TypeAlias, TypedDict

from ledcalc import files
from ledcalc.boards import inventory, reading
from ledcalc.boards.components import fields
from ledcalc.boards.inventory import BomResult
from ledcalc.boards.readers.header import Columns
from ledcalc.boards.records import Source
from ledcalc.design.calculators.check import RatingKeys
from ledcalc.design.result import Report
from ledcalc.errors import InputError

if TYPE_CHECKING:
    from ledcalc.library.reading import Library
    from ledcalc.parts.entry import Entry

_SAMPLE = 50
_DESIGNATOR = r"[A-Za-z]{1,3}\d{1,4}"


class Numbers(TypedDict):
    line: int
    kind: str
    part_number: str | None
    house_number: str | None
    maker: str | None
    order_number: str | None
    read_as: str | None


class LibraryRow(Numbers, RatingKeys):
    type: str | None
    power_w: float | None
    isat_a: float | None
    isat_assumed: bool | None
    dcr_ohm: float | None
    vf_v: float | None
    height_mm: float | None
    price: float | None
    currency: str | None
    stock: int | None
    sheet: str | None
    unused: str | None  # why it cannot be chosen
    doubts: str | None  # its contradictions, and the cells that were not read


class LibraryResult(TypedDict):
    file: str
    format: str
    columns: list[str]  # the headings that are read
    entries: list[LibraryRow]


# The detail is each component's label, or each entry's number.
FileReport: TypeAlias = Report[BomResult | LibraryResult, list[str]]


def read_file(
    path: str, columns: Columns | None = None, variant: str | None = None, as_library: bool = False
) -> FileReport:
    file, is_board = files.display_name(path), bool(variant or any(columns or ()))
    if as_library:
        if is_board:
            raise InputError("--as-library takes no --variant, and no names of columns")
        from ledcalc.library.reading import read

        return _of_library(read([path]), file)
    data = reading.load(path)
    try:
        source = reading.read(data, file, columns)
    except InputError:
        if is_board or (library := _library(data, file)) is None:
            raise
        return _of_library(library, file)
    is_open = source.refs_in_doubt and not is_board
    if is_open and (library := _library(data, file)) and _is_library(source, library):
        return _of_library(library, file)
    return inventory.of_source(source, variant)


def _library(data: bytes, file: str) -> "Library | None":
    if not reading.may_be_table(data, file):
        return None
    from ledcalc.library.reading import in_place_of_bom

    return in_place_of_bom(data, file)


def _is_library(source: Source, library: "Library") -> bool:
    """Whether a table without a heading for designators is a library, and their guess is wrong."""
    from ledcalc.library.buying import has_stock_column

    sheet, refs = library.sheets[0], [listing.ref for listing in source.listings[:_SAMPLE]]
    stock = (sheet.head.names[column] for column in sheet.columns.get("stock", ()))
    is_counted = any(fields.meaning(heading) == "quantity" for heading in stock)
    if has_stock_column(sheet) and not is_counted:
        return True
    # Some BOMs do have R1 or R1001 under `Part No` or `Name`, but none under `Dielectric`.
    meanings = sheet.columns.keys() - {"other", "mpn", "house", "name", "value", "description"}
    explained = {text for line in sheet.rows[: 10 * _SAMPLE] for text in line.all(*meanings)}
    numbers = {ref for ref in refs if not re.fullmatch(_DESIGNATOR, ref) and library.find(ref)}
    return sum(ref in explained or ref in numbers for ref in refs) > len(refs) / 2


def _of_library(library: "Library", file: str) -> FileReport:
    entries = list(library)
    rows = list(map(_row, entries))
    columns = {
        name: None
        for sheet in library.sheets
        for name, meaning in zip(sheet.head.names, sheet.head.meanings, strict=True)
        if meaning != "other"
    }
    result = LibraryResult(file=file, format="library", columns=list(columns), entries=rows)
    return Report("bom", [], result, [], rows, [e.house_number or e.number for e in entries])


def _row(entry: "Entry") -> LibraryRow:
    price = entry.price()
    doubts = [conflict.message for conflict in entry.conflicts]
    doubts += [f"{cell} is not read" for cell in entry.unread]
    values = {entry.kind: entry.value}
    return {
        "line": entry.line,
        "kind": entry.kind,
        "part_number": entry.part_number or None,
        "house_number": entry.house_number or None,
        "maker": entry.maker or None,
        "order_number": entry.orders[0].number if entry.orders else None,
        "read_as": str(entry) or None,
        "value_ohm": values.get("resistor"),
        "value_f": values.get("capacitor"),
        "value_h": values.get("inductor"),
        "tolerance_pct": entry.tolerance,
        "rating_v": values.get("zener", entry.volts),
        "rating_a": entry.amperes,
        "dielectric": entry.dielectric,
        "case": entry.case,
        "type": entry.variety,
        "power_w": entry.watts,
        "isat_a": entry.isat,
        "isat_assumed": entry.isat_assumed or None,
        "dcr_ohm": entry.dcr,
        "vf_v": entry.vf,
        "height_mm": entry.height and round(entry.height * 1000, 6),
        "price": price.each if price else None,
        "currency": price.currency or None if price else None,
        "stock": entry.stock,
        "sheet": entry.sheet or None,
        "unused": entry.unusable or None,
        "doubts": "; ".join(doubts) or None,
    }
