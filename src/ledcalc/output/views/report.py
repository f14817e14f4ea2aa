"""The table of `report`, and the wording that its page shares."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation import currents
from ledcalc.design.review.margins import Margin, Status, on_set_current
from ledcalc.design.review.review import ReviewReport
from ledcalc.errors import listed
from ledcalc.findings.record import passes
from ledcalc.output.blocks import (
    Cut,
    Grid,
    Lead,
    Line,
    Remark,
    Screen,
    Verbose,
    View,
    bank_list,
    counted,
    span_text,
)
from ledcalc.output.brevity import small_print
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
_MOST_LINES = 36
_NEAREST_ROWS = 4


class Quantity(NamedTuple):
    """The limits on one quantity, which share a row."""

    subject: str
    margins: list[Margin]
    nominal: str
    worst: str

    @property
    def nearest(self) -> Margin:
        return min(self.margins, key=lambda m: (-list(STATUS_WORDS).index(m.status), _room(m)))


def view(report: ReviewReport) -> View:
    result, band, efficiency = report.result, band_text(report), efficiency_text(report)
    figures = f"typically {efficiency} efficient" if efficiency else "no regulation"
    unchecked = "; ".join(result["unchecked"])
    return [
        Screen(_MOST_LINES, said=report.detail.advice),
        Lead(f"{report.design.part.name}: {verdict(report)}"),
        Line(f"{load_text(report)}, from {span_text(report.design.vin, ' V', 4)}"),
        *([Line(f"Worst case {band}; {figures}")] if band else []),
        *(Line(f"Note: {note.message}") for note in report.detail.advice),
        _parts(report),
        *([Line(total)] if (total := total_text(report)) else []),
        _margins(report),
        *([Remark(f"Not checked: {unchecked}")] if unchecked else []),
        small_print(result, [stage_of(report.design).caveat if efficiency else ""]),
    ]


def _parts(report: ReviewReport) -> Verbose:
    rows = [
        [
            designator_text(designators),
            role,
            order.value,
            ", ".join(filter(None, (order.tolerance, order.rating, order.dielectric, order.case))),
            order.part_number,
        ]
        for role, designators, order, *_ in report.detail.lines
    ]
    grid = Grid(["Ref", "Role", "Value", "Specification", "Part number"], "wllwl", rows)
    # A part number stands for the specification; without one, it is needed to order the part.
    names = (f"{refs} {value} ({number or needs})" for refs, _, value, needs, number in rows)
    return Verbose([grid], [Line(f"Parts: {'; '.join(names)}")], Cut.PARTS_TABLE)


def _margins(report: ReviewReport) -> Verbose:
    """Return every quantity's row, or the nearest few, or only a sentence on them."""

    def grid(shown: Sequence[Quantity], title: str) -> Grid:
        headers = [title, "Nominal", "Worst case", "Nearest limit", "Margin"]
        return Grid(headers, "wrrrr", list(map(_margin_row, shown)))

    def nearness(each: Quantity) -> float:
        margin = each.nearest
        if margin.status != "met" or each is current:
            return -math.inf
        # A count has no tolerance, so it is safe at its limit.
        is_count = not margin.readings.unit.symbol
        return math.inf if is_count else _room(margin) / (abs(margin.nearest.bound) or 1)

    current = current_row(report)
    groups: dict[str, list[Margin]] = {}
    for margin in report.detail.margins:
        if not (current and margin in current.margins):
            groups.setdefault(margin.readings.subject, []).append(margin)
    every = [*([current] if current else []), *map(_quantity, groups.values())]
    ranked = sorted(every, key=nearness)
    few = [q for q in every if q in ranked[:_NEAREST_ROWS] or q.nearest.status != "met"]
    unmet = [f"{q.subject}: {word}." for q in every if (word := STATUS_WORDS[q.nearest.status])]
    summary = f"{len(every) - len(unmet)} of {len(every)} quantities are within their limits."
    sentence = Remark(" ".join([summary, *unmet]))
    short = Verbose([grid(few, f"{len(few)} of {len(every)} margins")], [sentence], Cut.TABLES)
    return Verbose([grid(every, "")], [short], Cut.SIDE_TABLES)


def current_row(report: ReviewReport) -> Quantity | None:
    """Return the row of the current that is set. Its worst case is the whole band."""
    design, result = report.design, report.result
    margins = on_set_current(design, report.detail.margins)
    if not margins:
        return None
    lit = [amperes for amperes in currents.full_scale(design) if amperes] or [0.0]
    low, high = result["min_ma"], result["max_ma"]
    return Quantity(
        "Total current" if design.strings > 1 else "LED current",
        margins,
        _span([min(lit), max(lit)], AMPERE),
        _span([] if low is None else [low * MILLI, high * MILLI], AMPERE),
    )


def verdict(report: ReviewReport) -> str:
    """Word the verdict, as `Passed with 1 warning, on the default vin and vf`."""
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
    """List designators with their runs shortened, as `D2-D5, D7`."""

    def run(item: tuple[int, str]) -> object:
        letters = item[1].rstrip("0123456789")
        number = item[1].removeprefix(letters)
        return (letters, int(number) - item[0]) if number else item

    runs = ([name for _, name in group] for _, group in groupby(enumerate(names), run))
    return ", ".join(f"{each[0]}-{each[-1]}" if len(each) > 2 else ", ".join(each) for each in runs)


def quantity(value: float, unit: Unit) -> str:
    """Show a value. Voltages are always in V and currents in mA, so that rows can be compared."""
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


def _room(margin: Margin) -> float:
    return margin.room(margin.nearest)


def _span(values: Sequence[float], unit: Unit) -> str:
    texts = list(dict.fromkeys(quantity(value, unit) for value in values))
    return " to ".join([*(text.split()[0] for text in texts[:-1]), *texts[-1:]]) or "-"


def _ends(margins: Sequence[Margin]) -> list[Margin]:
    """Return the nearest lower limit and the nearest upper limit, where there is one."""
    sides = ([each for each in margins if each.readings.side == side] for side in ("under", "over"))
    return [min(side, key=_room) for side in sides if side]


def _quantity(margins: list[Margin]) -> Quantity:
    ends, unit = [end.readings for end in _ends(margins)], margins[0].readings.unit
    return Quantity(
        subject_text(margins[0]),
        margins,
        _span([end.nominal.measure for end in ends if end.nominal], unit),
        _span([end.worst.measure for end in ends if end.worst], unit),
    )


def _margin_row(row: Quantity) -> list[str]:
    nearest, margins = row.nearest, row.margins
    unit, status = nearest.readings.unit, STATUS_WORDS[nearest.status]
    # A limit on the nominal value is marked, or it would seem to hold for the worst case beside it.
    is_nominal = nearest.readings.worst is None
    ends = _ends([each for each in margins if (each.readings.worst is None) == is_nominal])
    bounds = [end.nearest.bound for end in ends]
    limit = _span(bounds, unit) if len(bounds) > 1 else limit_text(nearest)
    return [
        row.subject + (f": {status}" if status else ""),
        row.nominal,
        row.worst,
        limit + (" nom." if is_nominal and row.worst != "-" else ""),
        room_text(_room(nearest), unit),
    ]
