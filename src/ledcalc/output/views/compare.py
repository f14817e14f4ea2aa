"""The table of `compare`: the parts that fit, ranked, and why the others do not."""

import re
from collections import Counter
from collections.abc import Sequence

from ledcalc.design.components import capacitors
from ledcalc.output.blocks import (
    Block,
    Grid,
    Lead,
    Line,
    Remark,
    Verbose,
    View,
    counted,
    fixed,
    span_text,
)
from ledcalc.output.brevity import small_print
from ledcalc.output.views.battery import pack_text
from ledcalc.output.views.shared import calibration_remark
from ledcalc.parts.circuit import ROLES
from ledcalc.studies.compare import CompareReport, CompareResult, PartRow
from ledcalc.values.units import OHM, plain, show, show_ma

_MISFIT_HEADERS = ("Does not fit", "Because")
_WIDTH = 80


def need_text(result: CompareResult) -> str:
    if "cell" in result:
        supply = pack_text(result["cell"], result["cells"], result["capacity_mah"], result)
    else:
        supply = span_text([result["min_vin_v"], result["max_vin_v"]], " V", 6)
    return f"{counted(result['leds'], 'LED')} at {show_ma(result['led_ma'])} on {supply}"


def view(report: CompareReport) -> View:
    result = report.result
    fitting = [row for row in result["parts"] if row["fits"]]
    others = [row for row in result["parts"] if not row["fits"]]
    answer = f"{report.design.part.name} is best" if fitting else "No part fits"
    blocks: list[Block | Verbose] = [Lead(f"{answer} for {need_text(result)}")]
    if fitting:
        best = next(index for index, row in enumerate(fitting) if row["part"] == result["best"])
        if best:
            blocks.append(Line("The parts that rank above it have warnings"))
        headers = ["Fits", "mA", "Worst case mA", "Eff. %", "Hours", "RSET", "Warnings"]
        blocks.append(Grid(headers, "lrrrrrw", list(map(_figures, fitting)), [best]))
        blocks.append(_needs(fitting, result["best"]))
    if others:
        blocks.append(_misfits(others))
    basis = (
        "run time" if "cell" in result else "efficiency, for equal times across the supply range"
    )
    return [
        *blocks,
        Remark(
            f"Ranked by {basis}, at exactly the wanted current or the nearest step. "
            "The worst case is each LED's, at full scale."
        ),
        *_caveat(report),
        small_print(result),
    ]


def _needs(rows: Sequence[PartRow], best: str | None) -> Grid:
    """Return the components and the dimming of each part. Parts that are alike share a line."""
    alike: dict[tuple[str, str], list[str]] = {}
    for row in rows:
        alike.setdefault((_components(row), row["dimming"]), []).append(row["part"])
    cells = [[", ".join(names), *needs] for needs, names in alike.items()]
    marked = [index for index, names in enumerate(alike.values()) if best in names]
    return Grid(["Part", "Besides CIN and COUT", "Dimming"], "www", cells, marked)


def _misfits(rows: Sequence[PartRow]) -> Verbose:
    """One line for each part, unless --verbose asks for every reason in full."""
    room = _WIDTH - 2 - max(len(_MISFIT_HEADERS[0]), *(len(row["part"]) for row in rows))
    whole = [[row["part"], row["reason"]] for row in rows]
    brief = [[row["part"], _brief_reason(row, room)] for row in rows]
    return Verbose([Grid(_MISFIT_HEADERS, "lw", whole)], [Grid(_MISFIT_HEADERS, "lw", brief)])


def _brief_reason(row: PartRow, room: int) -> str:
    """Return the first reason, or else its first clause and its rule, or else the rule alone."""
    first, rule = row["reason"].split(". ")[0].rstrip("."), row["errors"][0]
    texts = (f"{first}.", f"{re.split('[,;:] ', first)[0]} ({rule}).")
    return next((text for text in texts if len(text) <= room), f"It breaks {rule}.")


def _caveat(report: CompareReport) -> list[Verbose]:
    each = [remark for design in report.detail for remark in calibration_remark(design)]
    once = Remark("A boost's efficiency is an estimate, so a point or two decides nothing.")
    return [Verbose(list(dict.fromkeys(each)), [once])] if each else []


def _figures(row: PartRow) -> list[str]:
    return [
        row["part"] + (f", {row['strings']} strings" if (row["strings"] or 1) > 1 else ""),
        plain(row["level_ma"] or 0),
        span_text([row["min_ma"] or 0, row["max_ma"] or 0], ""),
        fixed(row["efficiency_pct"], 1),
        fixed(row["runtime_h"], 1),
        show(row["rset_ohm"], OHM) if row["rset_ohm"] else "-",
        " ".join(row["warnings"]) or "-",
    ]


def _noun(role: str) -> str:
    """Return a role's noun without its article, so that two of a kind are counted together."""
    return capacitors.noun(ROLES[role]).removeprefix("a ")


def _components(row: PartRow) -> str:
    counts = Counter(_noun(role) for role in row["extra_components"])
    text = ", ".join(noun if count == 1 else counted(count, noun) for noun, count in counts.items())
    if ohms := row["ballast_ohm"]:
        return text.replace("ballasts", f"ballasts of {show(ohms, OHM)}")
    return text or "-"
