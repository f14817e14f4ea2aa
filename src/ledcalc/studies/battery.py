"""Run time and efficiency on a battery, and the rules over the supplies that it gives."""

import math
from typing import TypeAlias, TypedDict

from ledcalc.design.components import inductors
from ledcalc.design.document import SUPPLY, Design
from ledcalc.design.operation import remarks
from ledcalc.design.operation.survey import quick_survey
from ledcalc.design.result import Basis, Report, report
from ledcalc.design.rules.judge import judge
from ledcalc.findings.record import Finding
from ledcalc.model.numeric import clip
from ledcalc.studies.discharge import HOUR, Discharge, End
from ledcalc.studies.pack import Pack, PackRow
from ledcalc.values.readers import Span
from ledcalc.values.units import VOLT, plain, show, significant

_ENDING_RULES = {"peak-current", "duty-max", "input-current-limit"}
_JOULES_PER_MWH = 3.6


class ModeHours(TypedDict):
    mode: str
    hours: float


class BatteryResult(PackRow, Basis):
    runtime_h: float
    efficiency_pct: float | None
    end: End
    end_v: float
    used_pct: float
    cutoff_v: float
    cell_mwh: float
    led_mwh: float
    driver_loss_mwh: float
    esr_loss_mwh: float
    modes: list[ModeHours]


BatteryReport: TypeAlias = Report[BatteryResult, Discharge]


def calculate(design: Design, pack: Pack) -> BatteryReport:
    """Run the design down on the battery, and judge it over the supplies that it sees."""
    run = discharge(design, pack)
    modes: list[ModeHours] = [
        {"mode": mode, "hours": seconds / HOUR} for mode, seconds in run.seconds_by_mode.items()
    ]
    defaults = inductors.defaults(design, run.design) | pack.defaults
    defaults.pop("vin", None)
    result: BatteryResult = {
        "runtime_h": run.hours,
        "efficiency_pct": run.efficiency_pct,
        "end": run.end,
        "end_v": run.moments[-1].terminal if run.moments else run.supplies.low,
        "used_pct": 100 * run.drawn,
        **pack.row(),
        "cutoff_v": run.battery.cutoff,
        "cell_mwh": run.spent.cell / _JOULES_PER_MWH,
        "led_mwh": run.spent.led / _JOULES_PER_MWH,
        "driver_loss_mwh": run.spent.driver_loss / _JOULES_PER_MWH,
        "esr_loss_mwh": run.spent.esr_loss / _JOULES_PER_MWH,
        "modes": modes,
        "defaults": defaults | ({} if pack.cutoff else {"cutoff": run.battery.cutoff}),
        "remarks": remarks.typical_point(design) + remarks.of_operating_point(design),
    }
    written = supplied(design, pack, run)
    if design.applies("inductor") and not pack.assumed:
        used = run.design
        if inductors.with_inductor(written).inductor != used.inductor:  # as `check` would choose
            written = written.replace(inductor=used.inductor, dcr=used.dcr)
    return report("battery", written, result, findings(design, pack, run), modes, run)


def discharge(design: Design, pack: Pack) -> Discharge:
    """Run the design down, with an inductor for all the supplies that it may see."""
    battery = pack.battery(design.part)
    volts = [each for _, each in battery.curve]

    def sized_down_to(lowest: float) -> Discharge:
        possible = Span(min(lowest, max(volts)), max(volts))
        return Discharge(inductors.with_inductor(design.replace(vin=possible)), battery)

    lowest = max(min(volts), battery.cutoff)
    run = sized_down_to(pack.cutoff or lowest)
    if run.end == "regulation" and run.design.vin.low < lowest:
        # No inductor reaches the cut-off, and the one that comes nearest may spoil the run itself.
        return max(run, sized_down_to(lowest), key=lambda each: each.hours)
    return run


def _supply_range(pack: Pack, run: Discharge) -> Span:
    """Return the supplies that the part must work at.

    Without a load, it sees the full voltage. A given cut-off counts even if the run ends sooner.
    """
    return Span(min(run.supplies.low, pack.cutoff or math.inf), run.design.vin.high)


def findings(design: Design, pack: Pack, run: Discharge) -> list[Finding]:
    """Judge the design over the supplies of the run, and say why the run ended early."""
    supplied_design = run.design.replace(vin=_supply_range(pack, run), rset=design.rset)
    found = judge(supplied_design, quick_survey(supplied_design)) + _end_findings(run)
    if run.moments and run.end != "regulation":
        return [_with_cutoff_advice(finding) for finding in found]
    if not run.moments:
        return found
    # `battery-regulation` reports the limit that ended the run. A real part may reach it sooner.
    return [
        finding._replace(severity="warning") if finding.rule in _ENDING_RULES else finding
        for finding in found
        if finding.rule != "dropout"
    ]


def _with_cutoff_advice(finding: Finding) -> Finding:
    if finding.rule not in ("dropout", "duty-max"):
        return finding
    return finding._replace(message=f"{finding.message} Here --cutoff sets the lowest supply.")


def supplied(design: Design, pack: Pack, run: Discharge) -> Design:
    """Return the design with a `vin` that covers the discharge.

    The next command then does not size for less.
    """
    if pack.assumed:
        return design
    seen = _supply_range(pack, run)
    # Rounded up, or the end of a run that stopped at a limit would lie just past that limit.
    ends = [
        min(math.ceil(seen.low * 1e3 - 1e-3) / 1e3, pack.cutoff or math.inf, seen.high),
        seen.high,
    ]
    ends += Design.vin.given(design) or ()
    readable = (significant(clip(end, SUPPLY.least, SUPPLY.most)) for end in (min(ends), max(ends)))
    return design.replace(vin=Span(*readable))


def _end_findings(run: Discharge) -> list[Finding]:
    volts = show(run.state.conditions.vin, VOLT, 3)
    if not run.moments:
        cause = f"under the cut-off of {show(run.battery.cutoff, VOLT)}"
        message = (
            f"The full battery gives {volts} under load, "
            f"{cause if run.end == 'cutoff' else 'at which the part does not regulate'}. "
            "Change the number of cells, with --cells, or the load."
        )
        return [Finding("battery-start", "error", message, "the discharge")]
    if run.end != "regulation":
        return []
    left = plain(100 * (run.battery.curve[-1][0] - run.drawn), 3)
    message = (
        f"Regulation is lost at {volts}, before the cut-off, with {left}% of the charge left. "
        "Lower the current or the forward voltage to use it."
    )
    return [Finding("battery-regulation", "warning", message, "the discharge")]
