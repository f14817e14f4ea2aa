from ledcalc.design.report import Report
from ledcalc.output.blocks import Block, Grid, Lead, Remark, counted


def view(report: Report) -> list[Block]:
    driver, rows = report.detail, report.result["files"]
    steps = [
        ["Fill in", f"{driver.name}_hooks hooks"],
        ["Declare", f"{driver.name}_driver led"],
        ["Call", f"{driver.name}_init(&led, &hooks)"],
        ["Then", driver.call],
    ]
    return [
        Lead(f"{report.design.part.name}: wrote a C99 driver"),
        Grid(["", ""], "lr", [[row["path"], counted(row["lines"], "line")] for row in rows]),
        Grid(["", ""], "ll", steps),
        Remark("The header explains the hooks. Check a capture with `ledcalc replay`."),
    ]
