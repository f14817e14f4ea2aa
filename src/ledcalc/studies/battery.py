"""Discharging a battery into a design, through the mode changes, to the end."""

import math
from collections import defaultdict
from typing import NamedTuple

from ledcalc.design import inductors, operating, points
from ledcalc.design.document import SUPPLY, Design
from ledcalc.design.report import Report, report
from ledcalc.design.rules.judge import judge
from ledcalc.design.survey import survey
from ledcalc.findings.record import Finding
from ledcalc.model.battery import Battery, settle
from ledcalc.model.evaluator import State
from ledcalc.model.numeric import clip
from ledcalc.studies.pack import Pack
from ledcalc.values.readers import Span
from ledcalc.values.units import VOLT, plain, show, significant

_STEPS = 400  # a multiple of ten, so that the built-in curves' corners fall between steps
_EXACT = 1e-10  # of the capacity: how closely a mode change or the end is found
_ENDING_RULES = {"peak-current", "duty-max", "input-current-limit"}
HOUR = 3600


class Moment(NamedTuple):
    seconds: float
    open_circuit: float
    terminal: float
    mode: str
    efficiency: float


class Discharge:
    """Steps through the charge, and finds each mode change and the end by bisection."""

    def __init__(self, design: Design, battery: Battery) -> None:
        self.part, self.battery = design.part, battery
        self.drawn = 0.0
        self.seconds: dict[str, float] = defaultdict(float)
        self.joules: dict[str, float] = defaultdict(float)
        self.moments: list[Moment] = []
        base = operating.conditions(design, battery.open_circuit(0))
        # The part powers up in its lowest mode, so the supply sags from the open-circuit voltage.
        self.state = settle(self.part, battery, 0.0, base, 0.0)
        self._note()
        for step in range(1, _STEPS + 1):
            target = battery.curve[-1][0] * step / _STEPS
            while self.drawn < target and not self._ending(self.state):
                self._advance(target)
        self.end = self._ending(self.state) or "empty"

    def _ending(self, state: State) -> str | None:
        if state.conditions.vin < self.battery.cutoff:
            return "cutoff"
        return None if state.point.regulated else "regulation"

    def _mode(self, state: State) -> str:
        return points.mode_names(self.part)[points.mode_index(self.part, state)]

    def _at(self, drawn: float) -> State:
        amperes = self.state.point.lit_input_current
        return settle(self.part, self.battery, drawn, self.state.conditions, amperes)

    def _changed(self, state: State) -> bool:
        return bool(self._ending(state)) or self._mode(state) != self._mode(self.state)

    def _advance(self, target: float) -> None:
        low, state = target, self._at(target)
        if self._changed(state):
            low = self.drawn
            while target - low > _EXACT:
                middle = (low + target) / 2
                low, target = (low, middle) if self._changed(self._at(middle)) else (middle, target)
        self._spend((self.drawn + low) / 2, low - self.drawn)
        self.drawn, self.state = low, self._at(low)
        self._note()
        if low != target:
            self.drawn, self.state = target, self._at(target)
            self._note()

    def _spend(self, middle: float, share: float) -> None:
        state = self._at(middle)
        point, vin = state.point, state.conditions.vin
        amperes = max(point.input_current, self.part.enable.shutdown_current.max)
        seconds = share * self.battery.coulombs / amperes
        source = self.battery.open_circuit(middle)
        self.seconds[self._mode(self.state)] += seconds
        self.joules["cell"] += source * amperes * seconds
        self.joules["esr_loss"] += (source - vin) * amperes * seconds
        self.joules["driver_loss"] += (point.loss + vin * (amperes - point.input_current)) * seconds
        self.joules["led"] += point.led_power * seconds

    def _note(self) -> None:
        state, vin = self.state, self.state.conditions.vin
        if not self._ending(state):
            source, elapsed = self.battery.open_circuit(self.drawn), sum(self.seconds.values())
            self.moments.append(
                Moment(elapsed, source, vin, self._mode(state), state.point.efficiency)
            )


def calculate(design: Design, pack: Pack) -> Report:
    battery = pack.battery(design.part)
    volts = [each for _, each in battery.curve]
    reach = Span(min(max(min(volts), battery.cutoff), max(volts)), max(volts))
    whole = inductors.with_inductor(design.replace(vin=reach))
    run = Discharge(whole, battery)
    # The rules judge the supplies that the run met; unloaded, the part also sees the full voltage.
    lowest = min((moment.terminal for moment in run.moments), default=run.state.conditions.vin)
    met = whole.replace(vin=Span(lowest, reach.high))
    findings = judge(met, survey(met)) + _end_findings(run, battery)
    if run.moments and run.end == "regulation":
        # `battery-regulation` speaks for the limit that ended the run, but a real part's may come
        # sooner.
        findings = [
            finding._replace(severity="warning") if finding.rule in _ENDING_RULES else finding
            for finding in findings
            if finding.rule != "dropout"
        ]
    seconds, joules = sum(run.seconds.values()), run.joules
    delivered = joules["led"] + joules["driver_loss"]
    modes = [{"mode": mode, "hours": spent / HOUR} for mode, spent in run.seconds.items()]
    result = {
        "runtime_h": seconds / HOUR,
        "efficiency_pct": 100 * joules["led"] / delivered if delivered else None,
        "end": run.end,
        "end_v": run.moments[-1].terminal if run.moments else lowest,
        "used_pct": 100 * run.drawn,
        **pack.row(),
        "cutoff_v": battery.cutoff,
        **{
            f"{name}_mwh": joules[name] / 3.6 for name in ("cell", "led", "driver_loss", "esr_loss")
        },
        "modes": modes,
        "defaults": {k: v for k, v in inductors.defaults(design, whole).items() if k != "vin"}
        | pack.defaults
        | ({} if pack.cutoff else {"cutoff": battery.cutoff}),
    }
    written = design if pack.assumed else _supplied(design, met.vin)
    return report("battery", written, result, findings, modes, run.moments)


def _supplied(design: Design, met: Span) -> Design:
    """With a `vin` that covers the discharge, so that the next command does not size for less."""
    # Upward, or the end of a run that stopped at a limit would lie just past it.
    ends = [min(math.ceil(met.low * 1e3 - 1e-3) / 1e3, met.high), met.high]
    ends += Design.vin.given(design) or ()
    readable = (significant(clip(end, SUPPLY.least, SUPPLY.most)) for end in (min(ends), max(ends)))
    return design.replace(vin=Span(*readable))


def _end_findings(run: Discharge, battery: Battery) -> list[Finding]:
    volts = show(run.state.conditions.vin, VOLT)
    if not run.moments:
        cause = f"under the cut-off of {show(battery.cutoff, VOLT)}"
        message = (
            f"The full battery gives {volts} under load, "
            f"{cause if run.end == 'cutoff' else 'at which the part does not regulate'}. "
            "Change the number of cells, with --cells, or the load."
        )
        return [Finding("battery-start", "error", message, "the discharge")]
    if run.end != "regulation":
        return []
    left = plain(100 * (battery.curve[-1][0] - run.drawn), 3)
    message = (
        f"Regulation is lost at {volts}, before the cut-off, with {left}% of the charge left. "
        "Lower the current or the forward voltage to use it."
    )
    return [Finding("battery-regulation", "warning", message, "the discharge")]
