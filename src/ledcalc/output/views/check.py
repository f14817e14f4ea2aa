from ledcalc.design.report import Report
from ledcalc.findings.record import SEVERITIES, passes
from ledcalc.output.blocks import Block, Grid, Lead, counted, defaults_remark
from ledcalc.values.units import OHM, show, show_ma


def view(report: Report) -> list[Block]:
    drivers = report.result["drivers"]
    severities = [finding.severity for finding in report.findings]
    counts = [counted(severities.count(name), name) for name in SEVERITIES if name in severities]
    verdict = "Passed" if passes(report.findings) else "Failed"
    rows = [
        [
            driver["ref"] or "-",
            driver["part"],
            show(driver["rset_ohm"], OHM, 6) if driver["rset_ohm"] else "-",
            show_ma(driver["led_ma"]) if driver["led_ma"] is not None else "-",
        ]
        for driver in drivers
    ]
    remarks = [remark for driver in drivers for remark in defaults_remark(driver.get("defaults"))]
    return [
        Lead(f"{verdict}: {counted(len(drivers), 'driver')}, {', '.join(counts) or 'no findings'}"),
        Grid(["Driver", "Part", "RSET", "Current"], "llrr", rows),
        *dict.fromkeys(remarks),
    ]
