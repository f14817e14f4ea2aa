"""Choosing a boost converter's inductor."""

from ledcalc.design.document import LISTED, Design
from ledcalc.design.rules import operating, outcome
from ledcalc.design.survey import quick_survey
from ledcalc.parts.records import Boost, Inductor

_DEPEND_ON_INDUCTOR = ("peak-current", "inductor-saturation", "duty-max", "junction-max", "dropout")


def candidates(boost: Boost, max_height: float | None = None) -> list[Inductor]:
    return [
        row
        for row in boost.inductors
        if row.recommended and (max_height is None or row.height <= max_height * (1 + 1e-9))
    ]


def defaults(design: Design, chosen: Design) -> dict[str, object]:
    """The defaults that `design`'s operating point uses, with the inductor as chosen."""
    used = design.defaults(*LISTED)
    return used | {
        key: chosen.given[key] for key in ("inductor", "dcr") if key in used and key in chosen.given
    }


def with_inductor(design: Design, max_height: float | None = None) -> Design:
    """The datasheet's inductor, unless it breaks a limit at full scale.

    Then it is the listed value that breaks the fewest limits, and those by the least.
    """
    boost = design.part.boost
    if boost is None or "inductor" in design.given or design.inductor_part:
        return design
    firsts: dict[float, Inductor] = {}
    for row in candidates(boost, max_height) or candidates(boost):
        firsts.setdefault(row.inductance, row)
    typical, trials = boost.inductance.typ, []
    for row in sorted(firsts.values(), key=lambda r: (r.inductance != typical, -r.inductance)):
        trial = design.replace(inductor=row.inductance, dcr=design.given.get("dcr", row.dcr))
        faults = _faults(trial.undimmed())
        if not any(faults):
            return trial
        trials.append((faults, trial))
    return min(trials, key=lambda pair: pair[0])[1]


def with_larger(design: Design) -> list[Design]:
    """The design with each listed inductance that is larger than its own."""
    rows = candidates(design.part.need_boost())[::-1]  # so that each value's first row counts
    larger = {row.inductance: row.dcr for row in rows if row.inductance > design.inductor * 1.001}
    return [
        design.replace(inductor_part=None, inductor=henries, dcr=dcr)
        for henries, dcr in sorted(larger.items())
    ]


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
