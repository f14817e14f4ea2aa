"""Choosing an inductor from the datasheet's list."""

import math
from collections.abc import Sequence
from typing import TypedDict

from ledcalc.design.document import LISTED, Design
from ledcalc.design.kinds.stage import stage_of
from ledcalc.design.operation.operating import conditions
from ledcalc.design.operation.survey import quick_survey, survey
from ledcalc.design.rules import operating, outcome
from ledcalc.design.rules.heights import is_too_high
from ledcalc.findings.record import Finding, errata
from ledcalc.model.evaluator import evaluate
from ledcalc.parts.records import Inductor
from ledcalc.values.units import MILLI

_DEPEND_ON_INDUCTOR = ("peak-current", "inductor-saturation", "duty-max", "junction-max", "dropout")


def candidates(design: Design) -> list[Inductor]:
    """The recommended inductors that are low enough."""
    rows = design.circuit.inductors
    return [row for row in rows if row.recommended and not is_too_high(design, row.height)]


def defaults(design: Design, chosen: Design) -> dict[str, object]:
    """The defaults that `design`'s operating point uses, with the inductor as chosen."""
    used = design.defaults(*LISTED)
    return used | {
        key: chosen.given[key] for key in ("inductor", "dcr") if key in used and key in chosen.given
    }


def with_inductor(design: Design) -> Design:
    """Return the design with the datasheet's inductor, unless that breaks a limit at full scale.

    If it does, take the datasheet's value that breaks the fewest limits, and those by the least.
    """
    if not design.applies("inductor") or "inductor" in design.given or design.inductor_part:
        return design
    choices = _choices(design, candidates(design) or candidates(design.replace(max_height=None)))
    typical, trials = design.recommended("inductor").typ, []
    for henries in sorted(choices, key=lambda henries: (henries != typical, -henries)):
        trial = design.replace(inductor=henries, dcr=design.given.get("dcr", choices[henries]))
        trial = with_only_fit(trial)
        faults = _faults(trial.undimmed())
        if not any(faults):
            return trial
        trials.append((faults, trial))
    return min(trials, key=lambda pair: pair[0])[1]


def with_only_fit(design: Design) -> Design:
    """Name the inductor if `max_height` leaves only one, unless the design describes another."""
    if design.max_height is None or design.given.keys() & {"inductor_part", "isat", "inductor_q"}:
        return design
    if "inductor" in design.picks:
        return design
    rows = _fitting(design)
    if len(rows) != 1 or ("dcr" in design.given and not math.isclose(design.dcr, rows[0].dcr)):
        return design
    return design.replace(inductor_part=rows[0].name)


def with_larger(design: Design) -> list[Design]:
    """The design with each of the datasheet's inductances that is larger than its own."""
    return [
        design.replace(inductor_part=None, inductor=henries, dcr=ohms)
        for henries, ohms in sorted(_choices(design, candidates(design)).items())
        if henries > design.inductor * 1.001
    ]


def _choices(design: Design, rows: list[Inductor]) -> dict[float, float]:
    """Each inductance that may be chosen, with the resistance of its first row."""
    ohms = {row.inductance: row.dcr for row in reversed(rows)}
    if design.circuit.lists_every_inductance:
        return ohms
    stated = filter(None, design.recommended("inductor").columns)
    return {henries: design.circuit.usual_dcr(henries) for henries in stated} | ohms


def larger_is_better(design: Design) -> bool:
    """Whether a larger listed inductor would do better, by the measure that chooses one."""
    full = design.undimmed()
    present = _faults(full)
    return any(_faults(trial) < present for trial in with_larger(full))


def _faults(design: Design) -> tuple[int, int, float]:
    """The errors and the warnings that depend on the inductor, and how far past they are."""
    limits = (limit for limit in operating.limits(design) if limit.rule in _DEPEND_ON_INDUCTOR)
    found = outcome.broken(
        each for limit in limits for each in limit.outcomes(*quick_survey(design))
    )
    errors = sum(broken.severity == "error" for broken in found)
    overshoot = sum(broken.overshoot() for broken in found if broken.overshoot)
    return errors, len(found) - errors, overshoot


class InductorRow(TypedDict):
    name: str
    height_mm: float
    dcr_ohm: float
    core_q: float | None
    efficiency_pct: float | None  # at the middle of `vin`; None if the part does not run there


def ranked(design: Design) -> list[InductorRow]:
    """List the inductors of the design's value that do not saturate, the most efficient first."""
    fitting = [] if "inductor" in design.picks else _fitting(design)
    if any(row.saturation for row in fitting):
        peak, _ = stage_of(design).inductor_currents(survey(design))
        fitting = [row for row in fitting if (row.saturation or math.inf) >= (peak or 0)]
    rows = [_row(design, inductor) for inductor in fitting]
    return sorted(rows, key=lambda row: -(row["efficiency_pct"] or 0))


def _fitting(design: Design) -> list[Inductor]:
    rows = candidates(design)
    return [row for row in rows if math.isclose(row.inductance, design.inductor)]


def efficiency(design: Design) -> float | None:
    """Return the efficiency in percent at the middle of `vin`, or None if the part is off there."""
    point = evaluate(design.part, conditions(design, design.vin.middle)).point
    return point.efficiency * 100 if point.running else None


def _row(design: Design, inductor: Inductor) -> InductorRow:
    fitted = design.replace(inductor_part=inductor.name, dcr=None, inductor_q=None)
    return {
        "name": inductor.name,
        "height_mm": inductor.height / MILLI,
        "dcr_ohm": inductor.dcr,
        "core_q": fitted.inductor_q,
        "efficiency_pct": efficiency(fitted),
    }


def errata_notes(design: Design) -> list[Finding]:
    """The errata on the datasheet's list, if it has a doubtful row of the design's inductance."""
    alike = (
        row for row in design.circuit.inductors if math.isclose(row.inductance, design.inductor)
    )
    if all(row.recommended for row in alike):
        return []
    named = design.named_inductor
    return errata(design.part, "inductors", bears=named is not None and not named.recommended)


def best_listed(design: Design, names: Sequence[str]) -> Inductor | None:
    """The first of the ranked candidates; None if the design describes another inductor."""
    if not names or "isat" in design.given or "inductor_q" in design.given:
        return None
    return design.circuit.find_inductor(names[0])


def listed_part(design: Design, names: Sequence[str]) -> Inductor | None:
    """The datasheet's inductor that the design names, or else the best with its resistance."""
    alike = {row.name for row in design.circuit.inductors if math.isclose(row.dcr, design.dcr)}
    return design.named_inductor or best_listed(design, [name for name in names if name in alike])
