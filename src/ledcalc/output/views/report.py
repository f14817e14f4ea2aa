"""The table of `report`, and the wording that its page shares."""

from collections.abc import Sequence
from itertools import groupby

from ledcalc.design.operation import currents
from ledcalc.design.review.margins import Margin, Status
from ledcalc.design.review.review import ReviewReport
from ledcalc.errors import listed
from ledcalc.findings.record import passes
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    bank_list,
    basis_remarks,
    counted,
    span_text,
)
from ledcalc.values.units import (
    AMPERE,
    MILLI,
    PERCENT,
    VOLT,
    Unit,
    plain,
    show,
    show_ma,
    significant,
)

# From the best to the worst.
STATUS_WORDS: dict[Status, str] = {
    "met": "",
    "allowed": "allowed",
    "broken-worst-case": "at risk",
    "broken": "broken",
}


def view(report: ReviewReport) -> list[Block]:
    result, review = report.result, report.detail
    parts = [
        [
            designator_text(line.designators),
            line.role,
            line.value,
            ", ".join(filter(None, (line.tolerance, line.rating, line.dielectric, line.case))),
            line.part_number,
        ]
        for line in review.lines
    ]
    # The limits on one quantity share a line, so that the table fits on a screen.
    quantities: dict[str, list[Margin]] = {}
    for margin in review.margins:
        quantities.setdefault(margin.readings.subject, []).append(margin)
    limits = [_margin_row(group) for group in quantities.values()]
    band, efficiency = band_text(report), efficiency_text(report)
    figures = f"Worst case {band}; {f'{efficiency} efficient' if efficiency else 'no regulation'}"
    unchecked = "; ".join(result["unchecked"])
    return [
        Lead(f"{report.design.part.name}: {verdict(report)}"),
        Line(f"{load_text(report)}, from {span_text(report.design.vin, ' V', 4)}"),
        *([Line(figures)] if band else []),
        *(Line(f"Note: {note.message}") for note in review.advice),
        Grid(["Ref", "Role", "Value", "Specification", "Part number"], "wllwl", parts),
        *([Line(total)] if (total := total_text(report)) else []),
        Grid(["", "Nominal", "Worst case", "Nearest limit", "Margin"], "wrrrr", limits),
        *([Remark(f"Not checked: {unchecked}")] if unchecked else []),
        *basis_remarks(result),
    ]


def verdict(report: ReviewReport) -> str:
    """As `Passed with 1 warning, on the default vin and vf`."""
    severities = [finding.severity for finding in report.findings]
    counts = [counted(severities.count(n), n) for n in ("error", "warning") if n in severities]
    if waived := sum(finding.message.startswith("Waived ") for finding in report.findings):
        counts.append(counted(waived, "waived finding"))
    text = "Passed" if passes(report.findings) else "Failed"
    text += f" with {listed(counts, 'and')}" if counts else ""
    assumed = report.result["assumed"]
    return text + (f", on the default {listed(assumed, 'and')}" if assumed else "")


def load_text(report: ReviewReport) -> str:
    design, each = report.design, show_ma(report.result["per_led_ma"])
    leds = counted(int(sum(bank.fitted for bank in currents.banks(design))), "LED")
    if design.circuit.has_banks:
        banks = bank_list([amperes / MILLI for amperes in currents.full_scale(design)])
        text = f"{leds} at {banks}" if report.result["led_ma"] else "Every bank off"
    elif design.strings > 1:
        text = f"{design.strings} strings of {leds} at {each} per LED"
    else:
        is_string = design.circuit.in_series and design.leds > 1
        text = f"{leds}{' in series' if is_string else ''} at {each}"
    return text + (f", dimmed to {design.level}" if currents.is_dimmed(design) else "")


def band_text(report: ReviewReport) -> str:
    low, high = report.result["min_ma"], report.result["max_ma"]
    if low is None:
        return ""
    text = f"{plain(low)} to {show_ma(high)}"
    if len(set(filter(None, currents.full_scale(report.design)))) > 1:
        return f"{text} over the banks"
    return f"{text} in all" if report.design.strings > 1 else text


def efficiency_text(report: ReviewReport) -> str:
    low, high = report.result["min_efficiency_pct"], report.result["max_efficiency_pct"]
    return "" if low is None or high is None else span_text([low, high], "%")


def price_text(price: float, currency: str) -> str:
    return f"{plain(price, 4)} {currency}".strip()


def total_text(report: ReviewReport) -> str:
    """The price of one board. Currencies are not added together."""
    totals = report.result.get("totals", [])
    if not totals:
        return ""
    text = listed((price_text(total["price"], total["currency"]) for total in totals), "and")
    unpriced = [line for line in report.detail.lines if "unit_price" not in line.purchase]
    names = designator_text([name for line in unpriced for name in line.designators])
    return f"Total: {text}" + (f", without {names} (no price)" if names else "")


def designator_text(names: Sequence[str]) -> str:
    """As `D2-D5, D7`."""

    def run(item: tuple[int, str]) -> object:
        letters = item[1].rstrip("0123456789")
        number = item[1].removeprefix(letters)
        return (letters, int(number) - item[0]) if number else item

    runs = ([name for _, name in group] for _, group in groupby(enumerate(names), run))
    return ", ".join(f"{each[0]}-{each[-1]}" if each[2:] else ", ".join(each) for each in runs)


def quantity(value: float, unit: Unit) -> str:
    """Always in V or mA, so that a column can be compared."""
    if unit is VOLT:
        return f"{plain(round(value, 2))} V"
    if unit is AMPERE:
        return show_ma(round(value / MILLI, 2))
    return show(round(value, 1), unit)


def limit_text(margin: Margin) -> str:
    sign = "≤" if margin.readings.side == "over" else "≥"
    return f"{sign} {quantity(margin.nearest.bound, margin.readings.unit)}"


def room_text(room: float, unit: Unit) -> str:
    if unit is PERCENT:
        return f"{plain(round(room, 1))} points"
    return quantity(significant(room, 3), unit)


def subject_text(margin: Margin) -> str:
    text = margin.readings.subject.removeprefix("the ")
    return text[0].upper() + text[1:]


def _margin_row(group: list[Margin]) -> list[str]:
    """One quantity against its nearest lower limit and its nearest upper limit."""
    unit = group[0].readings.unit

    def room(margin: Margin) -> float:
        return margin.room(margin.nearest)

    def span(values: list[float]) -> str:
        texts = list(dict.fromkeys(quantity(value, unit) for value in values))
        return " to ".join([*(text.split()[0] for text in texts[:-1]), *texts[-1:]]) or "-"

    sides = ([each for each in group if each.readings.side == side] for side in ("under", "over"))
    ends = [min(side, key=room) for side in sides if side]
    nearest = min(ends, key=room)
    status = STATUS_WORDS[max((each.status for each in group), key=list(STATUS_WORDS).index)]
    return [
        subject_text(nearest) + (f": {status}" if status else ""),
        span([end.readings.nominal.measure for end in ends if end.readings.nominal]),
        span([end.readings.worst.measure for end in ends if end.readings.worst]),
        span([end.nearest.bound for end in ends]) if ends[1:] else limit_text(nearest),
        room_text(room(nearest), unit),
    ]
