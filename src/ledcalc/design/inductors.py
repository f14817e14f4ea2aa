"""Choosing a boost converter's inductor."""

from ledcalc.design.document import LISTED, Design
from ledcalc.design.rules import operating, outcome
from ledcalc.design.survey import survey
from ledcalc.findings.record import faults
from ledcalc.parts.records import Boost, Inductor


def candidates(boost: Boost, max_height: float | None = None) -> list[Inductor]:
    return [
        row
        for row in boost.inductors
        if row.recommended and (max_height is None or row.height <= max_height * (1 + 1e-9))
    ]


def defaults(design: Design, chosen: Design) -> dict[str, object]:
    """The defaults that `design`'s operating point rests on, with the inductor as chosen."""
    used = design.defaults(*LISTED)
    return used | {
        key: chosen.given[key] for key in ("inductor", "dcr") if key in used and key in chosen.given
    }


def with_inductor(design: Design, max_height: float | None = None) -> Design:
    """The datasheet's inductor, unless it breaks a limit that another of its values keeps."""
    boost = design.part.boost
    if boost is None or "inductor" in design.given:
        return design
    firsts: dict[float, Inductor] = {}
    for row in candidates(boost, max_height) or candidates(boost):
        firsts.setdefault(row.inductance, row)
    typical = boost.inductance.typ
    best, fewest = design, None
    for row in sorted(
        firsts.values(), key=lambda row: (row.inductance != typical, -row.inductance)
    ):
        trial = design.replace(inductor=row.inductance, dcr=design.given.get("dcr", row.dcr))
        found = faults(outcome.findings(trial.part, operating.outcomes(trial, survey(trial))))
        if fewest is None or found < fewest:
            best, fewest = trial, found
        if not any(found):
            break
    return best
