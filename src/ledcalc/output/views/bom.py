from ledcalc.boards.inventory import BomReport, BomResult, BomRow
from ledcalc.errors import listed
from ledcalc.output.blocks import Block, Grid, Lead, Line, counted


def view(report: BomReport) -> list[Block]:
    components = report.result["components"]
    groups: dict[tuple[str, str], list[BomRow]] = {}
    for component, label in zip(components, report.detail, strict=True):
        groups.setdefault((label, _reading(component)), []).append(component)
    rows = [[" ".join(row["ref"] for row in group), *key] for key, group in groups.items()]
    marked = [index for index, group in enumerate(groups.values()) if group[0]["driver"]]
    drivers = sum(bool(component["driver"]) for component in components)
    unfitted = sum(not component["fitted"] for component in components)
    lead = f"{counted(len(components), 'component')}, {counted(drivers, 'driver')}"
    return [
        Lead(lead + (f", {unfitted:,} not fitted" if unfitted else "")),
        Line(_source(report.result)),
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
