"""The table of `bom`: what was read from a board's file, or from a library."""

from typing import cast

from ledcalc.boards.inventory import BomResult, BomRow
from ledcalc.errors import listed
from ledcalc.library.inventory import FileReport, LibraryResult, LibraryRow
from ledcalc.output.blocks import Block, Grid, Lead, Line, Remark, counted

_MOST_LISTED = 100  # a longer library is summed up by kind
_MOST_LINES = 5
_COUNTED = {
    "tolerance": "tolerance_pct",
    "voltage": "rating_v",
    "power": "power_w",
    "dielectric": "dielectric",
    "Isat": "isat_a",
    "current": "rating_a",
    "DCR": "dcr_ohm",
    "VF": "vf_v",
    "case": "case",
    "height": "height_mm",
    "price": "price",
    "stock": "stock",
}


def view(report: FileReport) -> list[Block]:
    if "entries" in report.result:
        return _library(cast(LibraryResult, report.result), report.detail)
    return _board(report.result, report.detail)


def _board(result: BomResult, labels: list[str]) -> list[Block]:
    components = result["components"]
    groups: dict[tuple[str, str], list[BomRow]] = {}
    for component, label in zip(components, labels, strict=True):
        groups.setdefault((label, _reading(component)), []).append(component)
    rows = [[" ".join(row["ref"] for row in group), *key] for key, group in groups.items()]
    marked = [index for index, group in enumerate(groups.values()) if group[0]["driver"]]
    drivers = sum(bool(component["driver"]) for component in components)
    unfitted = sum(not component["fitted"] for component in components)
    lead = f"{counted(len(components), 'component')}, {counted(drivers, 'driver')}"
    return [
        Lead(lead + (f", {unfitted:,} not fitted" if unfitted else "")),
        Line(_source(result)),
        Grid(["Designators", "Value", "Read as"], "www", rows, marked),
    ]


def _reading(component: BomRow) -> str:
    fitting = "" if component["fitted"] else f"not fitted ({component['mark']})"
    return ", ".join(filter(None, (fitting, component["read_as"])))


def _source(result: BomResult) -> str:
    text = f"{result['format']}, {'with' if result['connected'] else 'without'} nets"
    if result["variant"]:
        return f"{text}; variant {result['variant']}"
    if result["variants"]:
        return f"{text}; the default build (--variant shows {listed(result['variants'])})"
    return text


def _library(result: LibraryResult, numbers: list[str]) -> list[Block]:
    rows = result["entries"]
    used = [row for row in rows if not row["unused"]]
    blocks: list[Block] = [
        Lead(f"A library of {counted(len(rows), 'row')}: {len(used):,} can be used"),
        Line(f"Columns read: {', '.join(result['columns'])}"),
    ]
    if len(used) > _MOST_LISTED:
        blocks.append(_by_kind(used))
    elif used:
        pairs = zip(numbers, rows, strict=True)
        cells = [[n, row["kind"], row["read_as"] or ""] for n, row in pairs if not row["unused"]]
        blocks.append(Grid(["Number", "Kind", "Read as"], "wlw", cells))
    blocks += _unused(rows) + _doubts(rows)
    if assumed := sum(bool(row["isat_assumed"]) for row in used):
        inductors = counted(assumed, "inductor")
        blocks.append(Remark(f"For {inductors}, the one unlabelled current is taken as Isat."))
    if len(used) > _MOST_LISTED:
        blocks.append(Remark("--format csv lists every row."))
    return blocks


def _by_kind(used: list[LibraryRow]) -> Grid:
    kinds: dict[str, list[LibraryRow]] = {}
    for row in used:
        kinds.setdefault(row["kind"], []).append(row)
    cells = [[kind, f"{len(rows):,}", _stated(rows)] for kind, rows in sorted(kinds.items())]
    return Grid(["Kind", "Entries", "Figures, and how many state them if not all"], "lrw", cells)


def _stated(rows: list[LibraryRow]) -> str:
    counts = {noun: sum(r.get(key) is not None for r in rows) for noun, key in _COUNTED.items()}
    return ", ".join(noun if n == len(rows) else f"{noun} {n:,}" for noun, n in counts.items() if n)


def _unused(rows: list[LibraryRow]) -> list[Block]:
    reasons: dict[str, list[str]] = {}
    for row in rows:
        if row["unused"]:
            reasons.setdefault(row["unused"], []).append(_line(row))
    cells = [
        [
            reason,
            f"{len(lines):,}",
            ", ".join(lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES)),
        ]
        for reason, lines in reasons.items()
    ]
    return [Grid(["Not used, because", "Rows", "Lines"], "wrw", cells)] if cells else []


def _doubts(rows: list[LibraryRow]) -> list[Block]:
    """List the first few doubts, starting with those of the rows that are not used."""
    doubted = sorted((row for row in rows if row["doubts"]), key=lambda row: not row["unused"])
    blocks: list[Block] = [Line(f"Line {_line(r)}: {r['doubts']}.") for r in doubted[:_MOST_LINES]]
    if len(doubted) > _MOST_LINES:
        more = counted(len(doubted) - _MOST_LINES, "more row")
        blocks.append(Line(f"The CSV's column `doubts` has the like for {more}."))
    return blocks


def _line(row: LibraryRow) -> str:
    return f"{row['line']} of {row['sheet']}" if row["sheet"] else str(row["line"])
