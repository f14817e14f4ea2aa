"""The rules that a library's entries add to a board's components."""

from collections.abc import Iterator
from functools import partial

from ledcalc.boards.circuit.record import Circuit
from ledcalc.design.document import Design
from ledcalc.design.rules import outcome, picks
from ledcalc.design.rules.inquiry import Inquiry
from ledcalc.errors import listed
from ledcalc.findings.record import Finding


def findings(circuit: Circuit, inquiry: Inquiry, built: Design) -> Iterator[Finding]:
    marked = {role: circuit.listed.get(role, []) for role in ("switch", "led")}
    groups = marked | circuit.roles | ({"led": circuit.leds} if circuit.leds else {})
    members, lacking = set(circuit.members()), dict[str, None]()
    for role, component in ((name, each) for name in groups for each in groups[name]):
        if (entry := component.entry) is None:
            continue
        # A Role cell may name the LED's bank. Otherwise it must bear the brightest.
        cell = component.first("role").lower()
        own = cell if role == "led" and cell.startswith("led_") else role
        found = inquiry.findings(partial(picks.rating_outcomes, role=own, entry=entry))
        if component not in members:  # `heights` judges those
            found += outcome.findings(built.part, picks.height_outcomes(built, role, entry))
        yield from circuit.placed(found, component)
        if nouns := picks.unrated(inquiry.cases[0].design, role, entry):
            lacking[f"the {listed(nouns, 'and')} of {entry.number}"] = None
    if lacking:
        message = f"{picks.UNSTATED}{'; '.join(lacking)}."
        yield circuit.finding("not-checked", "note", message, source=picks.SOURCE)


def remarks(circuit: Circuit) -> list[str]:
    entries = (inductor.entry for inductor in circuit.roles.get("inductor", ()))
    return [entry.remark for entry in entries if entry and entry.remark]
