from ledcalc.design.report import Report
from ledcalc.output.blocks import Block, Grid, Lead, Line, counted


def view(report: Report) -> list[Block]:
    result, components = report.result, report.result["components"]
    groups: dict[tuple[str, str], list[str]] = {}
    for one in components:
        reading = ", ".join(filter(None, ("" if one["fitted"] else "not fitted", one["read_as"])))
        groups.setdefault((report.detail[one["ref"]], reading), []).append(one["ref"])
    rows = [[" ".join(refs), value, reading] for (value, reading), refs in groups.items()]
    drivers = [one for one in components if one["driver"]]
    refs = {one["ref"] for one in drivers}
    marked = [index for index, group in enumerate(groups.values()) if refs.intersection(group)]
    unfitted = sum(not one["fitted"] for one in components)
    lead = f"{counted(len(components), 'component')}, {counted(len(drivers), 'driver')}"
    return [
        Lead(lead + (f", {unfitted:,} not fitted" if unfitted else "")),
        Line(f"{result['format']}, {'with' if result['connected'] else 'without'} nets"),
        Grid(["Designators", "Value", "Read as"], "www", rows, marked),
    ]
