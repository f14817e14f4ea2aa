"""The table of `check`: the verdict, the drivers and their components."""

from collections.abc import Callable

from ledcalc.design.calculators.check import CheckReport, DriverRow
from ledcalc.findings.record import SEVERITIES, passes
from ledcalc.output.blocks import Block, Grid, Lead, View, counted, defaults_remark
from ledcalc.output.brevity import small_print
from ledcalc.values.units import OHM, show, show_ma

_BASES = {
    "numbers": "by the datasheet's pin numbers, as the file has no pin names",
    "shape": "by the circuit's shape, as neither pin names nor numbers are known",
}


def verdict(report: CheckReport) -> str:
    severities = [finding.severity for finding in report.findings]
    counts = [counted(severities.count(name), name) for name in SEVERITIES if name in severities]
    rows = report.result["drivers"]
    # A driver has a row for each variant that changes it.
    own = [row for row in rows if not row.get("variant")] or rows
    drivers = counted(sum(row.get("copies", 1) for row in own), "driver")
    word = "Passed" if passes(report.findings) else "Failed"
    return f"{word}: {drivers}, {', '.join(counts) or 'no findings'}"


def view(report: CheckReport) -> View:
    drivers = report.result["drivers"]
    blocks: list[Block] = [Lead(verdict(report))]
    if drivers:
        blocks.append(_summary(drivers))
    if rows := _circuits(drivers):
        blocks.append(Grid(["Driver", "Role", "Ref", "Read as"], "llww", rows))
    remarks = [
        f"{driver['ref']} is traced {_BASES[driver['found_by']]}."
        for driver in drivers
        if driver.get("found_by") in _BASES
    ]
    remarks += (text for driver in drivers for text in driver["remarks"])
    said = small_print({"remarks": list(dict.fromkeys(remarks)), "defaults": {}})
    defaults = (line for driver in drivers for line in defaults_remark(driver["defaults"]))
    return [*blocks, said, *dict.fromkeys(defaults)]


def _leds(driver: DriverRow) -> str:
    leds, strings = driver.get("leds"), driver.get("strings") or 1
    return f"{strings} × {leds}" if leds and strings > 1 else str(leds or "")


def _current(milliamperes: float | None) -> str:
    return "" if milliamperes is None else show_ma(milliamperes)


# A column that is empty for every driver is left out.
_COLUMNS: dict[tuple[str, str], Callable[[DriverRow], str | None]] = {
    ("Driver", "l"): lambda driver: driver["ref"],
    ("Variant", "l"): lambda driver: driver.get("variant"),
    ("Copies", "r"): lambda driver: str(driver["copies"]) if driver.get("copies", 1) > 1 else "",
    ("Part", "l"): lambda driver: driver["part"],
    ("RSET", "r"): lambda driver: show(driver["rset_ohm"], OHM, 6) if driver["rset_ohm"] else "",
    ("Current", "r"): lambda driver: _current(driver["led_ma"]) or "-",
    ("Wanted", "r"): lambda driver: _current(driver["wanted_ma"]),
    ("LEDs", "r"): _leds,
}


def _summary(drivers: list[DriverRow]) -> Grid:
    columns = {key: list(map(cell, drivers)) for key, cell in _COLUMNS.items()}
    if len({driver["file"] for driver in drivers}) > 1:
        columns["File", "w"] = [driver["file"] for driver in drivers]
    kept = {key: [cell or "-" for cell in cells] for key, cells in columns.items() if any(cells)}
    rows = list(zip(*kept.values(), strict=True))
    return Grid([name for name, _ in kept], "".join(align for _, align in kept), rows)


def _circuits(drivers: list[DriverRow]) -> list[tuple[str, ...]]:
    """A line for each role and reading. A copy, a variant or a BOM shows only what differs."""
    from ledcalc.boards.components.names import split

    lines: list[tuple[str, ...]] = []
    shown: set[tuple[str, ...]] = set()
    for driver in drivers:
        name, variant = driver["ref"] or "", driver.get("variant")
        refs: dict[tuple[str, str], list[str]] = {}
        keys = set()
        for row in driver.get("components") or ():
            key = split(name).base, row["role"], split(row["ref"]).base, row["read_as"]
            if key not in shown:
                keys.add(key)
                refs.setdefault((row["role"], row["read_as"] or "?"), []).append(row["ref"])
        shown |= keys
        name += f" ({variant})" if variant else ""
        lines += (
            ("" if index else name, role, " ".join(group), reading)
            for index, ((role, reading), group) in enumerate(refs.items())
        )
    return lines
