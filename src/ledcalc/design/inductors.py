"""Choosing a boost converter's inductor."""

from ledcalc.design.document import LISTED, Design
from ledcalc.design.rules import operating, outcome
from ledcalc.design.survey import quick_survey
from ledcalc.parts.records import Boost, Inductor

_DEPEND_ON_INDUCTOR = ("peak-current", "inductor-saturation", "duty-max", "junction-max", "dropout")


def is_too_high(height: float, max_height: float | None) -> bool:
    return max_height is not None and height > max_height * (1 + 1e-9)


def candidates(boost: Boost, max_height: float | None = None) -> list[Inductor]:
    return [
        row
        for row in boost.inductors
        if row.recommended and not is_too_high(row.height, max_height)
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
    firsts = _first_of_each_value(candidates(boost, max_height) or candidates(boost))
    typical, trials = boost.inductance.typ, []
    for row in sorted(firsts, key=lambda r: (r.inductance != typical, -r.inductance)):
        trial = design.replace(inductor=row.inductance, dcr=design.given.get("dcr", row.dcr))
        faults = _faults(trial.undimmed())
        if not any(faults):
            return trial
        trials.append((faults, trial))
    return min(trials, key=lambda pair: pair[0])[1]


def with_larger(design: Design) -> list[Design]:
    """The design with each listed inductance that is larger than its own."""
    return [
        design.replace(inductor_part=None, inductor=row.inductance, dcr=row.dcr)
        for row in _first_of_each_value(candidates(design.part.need_boost()))
        if row.inductance > design.inductor * 1.001
    ]


def _first_of_each_value(rows: list[Inductor]) -> list[Inductor]:
    """By rising inductance."""
    firsts: dict[float, Inductor] = {}
    for row in rows:
        firsts.setdefault(row.inductance, row)
    return [firsts[henries] for henries in sorted(firsts)]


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
