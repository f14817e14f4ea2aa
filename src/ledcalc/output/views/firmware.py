from ledcalc.output.blocks import Block, Grid, Lead, Remark, counted
from ledcalc.output.firmware.writer import FirmwareReport


def view(report: FirmwareReport) -> list[Block]:
    driver, rows = report.detail, report.result["files"]
    files = [[row["path"] or row["name"], counted(row["lines"], "line")] for row in rows]
    steps = [
        ["Fill in", f"{driver.name}_hooks hooks"],
        ["Declare", f"{driver.name}_driver led"],
        ["Call", f"{driver.name}_init(&led, &hooks)"],
        ["Then", driver.call],
    ]
    return [
        Lead(f"{report.design.part.name}: wrote a C99 driver"),
        Grid(["", ""], "lr", files),
        Grid(["", ""], "ll", steps),
        Remark("The header explains the hooks. The replay command checks a capture."),
    ]
