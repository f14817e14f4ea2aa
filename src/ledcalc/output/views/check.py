from itertools import chain

from ledcalc.design.report import Report, Row
from ledcalc.findings.record import SEVERITIES, passes
from ledcalc.output.blocks import Block, Grid, Lead, Remark, counted, defaults_remark
from ledcalc.values.units import OHM, show, show_ma

_BASES = {
    "numbers": "by the datasheet's pin numbers, as the file has no pin names",
    "shape": "by the circuit's shape, as neither pin names nor numbers are known",
}


def verdict(report: Report) -> str:
    severities = [finding.severity for finding in report.findings]
    counts = [counted(severities.count(name), name) for name in SEVERITIES if name in severities]
    drivers = counted(len(report.result["drivers"]), "driver")
    word = "Passed" if passes(report.findings) else "Failed"
    return f"{word}: {drivers}, {', '.join(counts) or 'no findings'}"


def view(report: Report) -> list[Block]:
    drivers = report.result["drivers"]
    blocks: list[Block] = [Lead(verdict(report))]
    if drivers:
        blocks.append(_summary(drivers))
    # A board and its BOM that agree have one circuit to show.
    if rows := list(chain.from_iterable(dict.fromkeys(map(_components, drivers)))):
        blocks.append(Grid(["Driver", "Role", "Ref", "Read as"], "llww", rows))
    remarks = [
        Remark(f"{driver['ref']} is traced {_BASES[driver['found_by']]}.")
        for driver in drivers
        if driver.get("found_by") in _BASES
    ]
    for driver in drivers:
        remarks += (r for r in defaults_remark(driver.get("defaults")) if isinstance(r, Remark))
    return [*blocks, *dict.fromkeys(remarks)]


def _summary(drivers: list[Row]) -> Grid:
    def leds(driver: Row) -> str:
        strings = f"{driver['strings']} × " if (driver.get("strings") or 1) > 1 else ""
        return f"{strings}{driver['leds']}" if driver.get("leds") else "-"

    def current(key: str) -> list[str]:
        return ["-" if driver[key] is None else show_ma(driver[key]) for driver in drivers]

    files = [driver["file"] or "-" for driver in drivers]
    columns = {
        ("Driver", "l"): [driver["ref"] or "-" for driver in drivers],
        ("Part", "l"): [driver["part"] for driver in drivers],
        ("RSET", "r"): [show(d["rset_ohm"], OHM, 6) if d["rset_ohm"] else "-" for d in drivers],
        ("Current", "r"): current("led_ma"),
        ("Wanted", "r"): current("wanted_ma"),
        ("LEDs", "r"): [leds(driver) for driver in drivers],
        ("File", "w"): files if len(set(files)) > 1 else [],
    }
    kept = {
        key: cells for key, cells in columns.items() if set(cells) - {"-"} or key[0] == "Current"
    }
    rows = list(zip(*kept.values(), strict=True))
    return Grid([name for name, _ in kept], "".join(align for _, align in kept), rows)


def _components(driver: Row) -> tuple[tuple[str, ...], ...]:
    """A line per role and reading, with the driver on the first."""
    refs: dict[tuple[str, str], list[str]] = {}
    for one in driver.get("components") or ():
        refs.setdefault((one["role"], one["read_as"] or "?"), []).append(one["ref"])
    return tuple(
        ("" if index else driver["ref"], role, " ".join(group), reading)
        for index, ((role, reading), group) in enumerate(refs.items())
    )
