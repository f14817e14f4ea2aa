"""The table of `firmware`: the files that were written, and how to call them."""

from ledcalc.output.blocks import Block, Grid, Lead, Remark, counted
from ledcalc.output.firmware.writer import FirmwareReport


def view(report: FirmwareReport) -> list[Block]:
    driver, rows = report.detail, report.result["files"]
    files = [[row["path"] or row["name"], counted(row["lines"], "line")] for row in rows]
    steps = [
        ["Fill in", f"{driver.name}_hooks hooks"],
        ["Declare", f"{driver.name}_driver led"],
        ["Call", f"{driver.name}_init(&led, &hooks)"],
        *(["Then", call] for call in driver.calls),
    ]
    remarks = ["The header explains the hooks. The replay command checks a capture."]
    if report.design.circuit.has_banks and not report.design.has_current:
        remarks.insert(0, "The currents above are only an example; add --ma to get the design's.")
    return [
        Lead(f"{report.design.part.name}: wrote a C99 driver"),
        Grid(["", ""], "lr", files),
        Grid(["", ""], "ll", steps),
        *map(Remark, remarks),
    ]
