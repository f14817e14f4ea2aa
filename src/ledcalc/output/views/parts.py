from ledcalc.design.report import Report
from ledcalc.output.blocks import Block, Grid, Lead, Line, Remark
from ledcalc.parts.records import Figure, Part
from ledcalc.values.units import AMPERE, HENRY, OHM, VOLT, plain, show, show_ma


def view(report: Report) -> list[Block]:
    if report.detail:
        return _part(*report.detail)
    rows = [
        [
            row["name"],
            row["topology"],
            str(row["channels"]),
            plain(row["max_ma"]),
            f"{plain(row['min_vin_v'])}..{plain(row['max_vin_v'])}",
            row["summary"],
        ]
        for row in report.result
    ]
    return [
        Grid(["Part", "Topology", "Channels", "mA", "VIN V", "Dimming"], "llrrrw", rows),
        Remark("`ledcalc parts PART` gives a part's figures, their sources and its errata."),
    ]


def _figure(part: Part, figure: Figure) -> list[str]:
    values = (
        show(getattr(figure, column), figure.unit) if column in figure.stated else ""
        for column in ("min", "typ", "max")
    )
    return [figure.label, *values, figure.source.removeprefix(f"{part.name} ")]


def _part(part: Part, figures: list[Figure]) -> list[Block]:
    blocks: list[Block] = [Lead(f"{part.name}: {part.topology}; {part.summary}")]
    if part.order_codes:
        blocks.append(Line(f"Order as {', '.join(part.order_codes)}"))
    rows = [_figure(part, figure) for figure in figures]
    blocks.append(Grid(["Figure", "Min", "Typ", "Max", "Source"], "wrrrw", rows))
    if part.rset and part.rset.table:
        rows = [[show_ma(row.current * 1e3), show(row.resistance, OHM)] for row in part.rset.table]
        blocks.append(Grid(["Current", f"RSET in {part.rset.table_source}"], "rr", rows))
    if part.boost:
        rows = [
            [
                row.name,
                show(row.inductance, HENRY),
                show(row.dcr, OHM),
                f"{plain(row.height * 1e3)} mm",
                f"{row.vendor}; {row.source}{'' if row.recommended else '; not recommended'}",
            ]
            for row in part.boost.inductors
        ]
        blocks.append(Grid(["Inductor", "Value", "DCR", "Height", "Source"], "lrrrw", rows))
        rows = [
            [row.name, show(row.voltage, VOLT), show(row.current, AMPERE), row.source]
            for row in part.boost.diodes
        ]
        blocks.append(Grid(["Diode", "Voltage", "Current", "Source"], "lrrw", rows))
    for row in part.errata:
        blocks += [Lead(f"Erratum ({row.source})"), Line(f"{row.conflict} {row.reading}")]
    return blocks
